//! Censors some data once.

use serde::{Deserialize, Serialize};
use tacita_diagnostic::Result;
use tacita_engine::{Outputs, RelationKind};
use tacita_logic::Fact;

use super::record::Record;
use crate::breach::Breach;
use crate::images::{Images, Wanted};
use crate::job::{Decoded, Job};
use crate::rules::compile;
use crate::source::{Minimality, Source};

/// What a censor is to report, besides the published and the hidden facts.
#[derive(Clone, Copy, Debug, Default)]
pub struct CensorRequest {
    /// Which violations are hidden.
    pub minimality: Minimality,
    /// For [`Censored::hiding`].
    pub with_rules: bool,
    /// For [`Censored::record`].
    pub with_record: bool,
    /// For [`Censored::images`].
    pub with_images: bool,
    /// For [`Censored::closure`].
    pub with_closure: bool,
    /// Report each fact in one process only, so that the counts of all processes add up.
    pub is_partitioned: bool,
}

/// The result of [`censor`]. Facts come in chunks, in no order and with repeats.
pub struct Censored {
    /// The facts to publish.
    pub published: Vec<Vec<Fact>>,
    /// Each hidden fact once, with its round, from 1. Helper facts are among them.
    pub hidden: Vec<(Fact, u32)>,
    /// The closure, if only asserted facts are published. Otherwise it is the two lists above.
    pub closure: Option<Vec<Vec<Fact>>>,
    /// The new facts, published or not.
    pub replacements: Vec<NewFact>,
    /// In a release, the rules that public facts alone break.
    pub breaches: Vec<Breach>,
    /// Which rule hides which fact in which round.
    pub hiding: Option<Vec<Hiding>>,
    /// What it takes to explain the censor.
    pub record: Option<Record>,
    /// What it takes to search for a larger censor.
    pub images: Option<Images>,
}

/// A fact that `REPLACE` has made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct NewFact {
    /// The asserted fact that it is to stand in for.
    pub old: Fact,
    /// The number of the rule.
    pub rule: u32,
    /// The same fact with the new value.
    pub new: Fact,
}

/// A change in the number of ways in which a rule hides a fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hiding {
    /// The fact.
    pub fact: Fact,
    /// The round in which the violation is found, from 0.
    pub round: u32,
    /// The number of the rule.
    pub rule: u32,
    /// The change. A derivation can be made and taken back within a round.
    pub change: i32,
}

/// Compiles the program that runs the rounds to their end.
pub fn censor(source: Source<'_>, request: CensorRequest) -> Result<Job<Censored>> {
    let (asserted_only, is_release) = (source.asserted_only, source.release.is_some());
    let with_closure = asserted_only && request.with_closure;
    let has_replacements = source.theory.replacing().next().is_some();
    let (compiled, gates) = compile(source, request.minimality, |compiler| {
        compiler.rounds()?;
        let builder = &mut compiler.builder;
        if has_replacements {
            builder.relation("replacement")?.is_output = true;
        }
        if is_release {
            builder.relation("breach")?.is_output = true;
        }
        builder.relation("hidden")?.is_traced = true;
        builder.relation("hide")?.is_traced = request.with_rules;
        for name in std::iter::once("published").chain(with_closure.then_some("whole_closure")) {
            let relation = builder.relation(name)?;
            relation.is_output = true;
            if request.is_partitioned {
                relation.kind = RelationKind::Stored;
            }
        }
        if request.with_record {
            Record::request(builder, asserted_only)?;
        }
        request.with_images.then(|| compiler.images(Wanted::default())).transpose()
    })?;
    Ok(Job::new(compiled, move |outputs| {
        let hidden = |[s, p, o, round, _]: [u32; 5]| (Fact::from([s, p, o]), round);
        Ok(Censored {
            published: outputs.take("published")?.decode(Fact::from)?,
            hidden: outputs.take("hidden")?.decode(hidden)?.concat(),
            breaches: breaches(outputs, is_release)?,
            closure: with_closure
                .then(|| outputs.take("whole_closure")?.decode(Fact::from))
                .transpose()?,
            replacements: if has_replacements { new_facts(outputs)? } else { Vec::new() },
            hiding: request.with_rules.then(|| hiding(outputs)).transpose()?,
            record: request
                .with_record
                .then(|| Record::take(outputs, asserted_only))
                .transpose()?,
            images: gates.clone().map(|gates| gates.filled(outputs)).transpose()?,
        })
    }))
}

pub(super) fn breaches(outputs: &mut Outputs, is_release: bool) -> Decoded<Vec<Breach>> {
    let chunks = is_release.then(|| outputs.take("breach")?.decode(Breach::of_row)).transpose()?;
    Ok(chunks.unwrap_or_default().concat())
}

fn hiding(outputs: &mut Outputs) -> Decoded<Vec<Hiding>> {
    let change = |[rule, s, p, o, round, change]: [u32; 6]| Hiding {
        fact: Fact::from([s, p, o]),
        round,
        rule,
        change: change.cast_signed(),
    };
    Ok(outputs.take("hide")?.decode(change)?.into_iter().flatten().collect())
}

fn new_facts(outputs: &mut Outputs) -> Decoded<Vec<NewFact>> {
    let new_fact = |[rule, s, p, old, _, _, new]: [u32; 7]| NewFact {
        old: Fact::from([s, p, old]),
        rule,
        new: Fact::from([s, p, new]),
    };
    Ok(outputs.take("replacement")?.decode(new_fact)?.concat())
}
