//! Finds the violations in data as it stands.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_logic::Fact;

use super::censor::breaches;
use super::record::Record;
use crate::breach::Breach;
use crate::job::Job;
use crate::rules::compile;
use crate::source::{Minimality, Source};

/// The result of [`verify`].
pub struct Violations {
    /// The number of each violated rule with each fact of its violations, sorted and distinct.
    pub involved: Vec<(usize, Fact)>,
    /// What it takes to explain them, if that was asked for.
    pub record: Record,
    /// In a release, the rules that public facts alone break.
    pub breaches: Vec<Breach>,
}

/// Compiles one pass of Algorithm 3, with no rounds, so that nothing is ever hidden.
///
/// Images are compared as under `ampv`, where no rule's violations displace those of another. A
/// reader infers all that follows, so [`Source::asserted_only`] has no effect, and no
/// value is replaced.
pub fn verify(source: Source<'_>, with_record: bool) -> Result<Job<Violations>> {
    let source = Source { asserted_only: false, ..source };
    let is_release = source.release.is_some();
    let (compiled, ()) = compile(source, Minimality::PerBinding, |compiler| {
        compiler.builder.relation("hide")?.is_output = true;
        if is_release {
            compiler.builder.relation("breach")?.is_output = true;
        }
        if with_record { Record::request(&mut compiler.builder, false) } else { Ok(()) }
    })?;
    Ok(Job::new(compiled, move |outputs| {
        let rows =
            outputs.take("hide")?.decode(|[rule, s, p, o]| (rule as usize, [s, p, o].into()))?;
        let involved = rows.into_iter().flatten().sorted_unstable().dedup().collect();
        let record = if with_record { Record::take(outputs, false)? } else { Record::default() };
        Ok(Violations { involved, record, breaches: breaches(outputs, is_release)? })
    }))
}
