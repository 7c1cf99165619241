//! Finds the violations in data as it stands.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_logic::Fact;

use super::record::Record;
use crate::job::Job;
use crate::rules::compile;
use crate::source::{Minimality, Source};

/// The result of [`verify`].
pub struct Violations {
    /// The number of each violated rule with each fact of its violations, sorted and distinct.
    pub involved: Vec<(usize, Fact)>,
    /// What it takes to explain them.
    pub record: Record,
}

/// Compiles one pass of Algorithm 3, with no rounds, so that nothing is ever hidden.
///
/// Images are compared as under `ampv`, where no rule's violations displace those of another. A
/// reader infers all that follows, so [`Source::asserted_only`] has no effect.
pub fn verify(source: Source<'_>) -> Result<Job<Violations>> {
    let source = Source { asserted_only: false, ..source };
    let (compiled, ()) = compile(source, Minimality::PerBinding, |compiler| {
        compiler.builder.relation("hide")?.is_output = true;
        Record::request(&mut compiler.builder, false)
    })?;
    Ok(Job::new(compiled, |outputs| {
        let rows =
            outputs.take("hide")?.decode(|[rule, s, p, o]| (rule as usize, [s, p, o].into()))?;
        let involved = rows.into_iter().flatten().sorted_unstable().dedup().collect();
        Ok(Violations { involved, record: Record::take(outputs, false)? })
    }))
}
