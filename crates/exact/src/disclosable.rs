//! Whether some facts can be published together at all.

use std::time::Duration;

use foldhash::HashSet;
use itertools::Itertools;
use oxrdf::{TermRef, TripleRef};
use tacita_compile::{Wanted, jobs};
use tacita_diagnostic::Result;
use tacita_instance::Instance;
use tacita_logic::{Fact, Term};

use crate::ground::{ground, witness_facts};
use crate::optimal::has_censor;
use crate::search::within_budget;

/// Whether some censor holds all of these triples. One outside the closure is in no censor.
pub fn disclosable(
    instance: &Instance,
    triples: &[TripleRef<'_>],
    budget: Duration,
) -> Result<bool> {
    let facts = triples.iter().map(|triple| fact_of(instance, *triple));
    let facts =
        facts.filter(|fact| !instance.theory.hierarchy.holds_of_everything(*fact)).collect_vec();
    let asked = facts.iter().map(|fact| fact.predicate().term()).collect_vec();
    let wanted = Wanted { asked: &asked, ..Wanted::default() };
    let images = instance
        .run(instance.compile(&instance.presence(), |source| jobs::search(source, wanted))?)?;
    let given: HashSet<_> = facts.into_iter().collect();
    if !given.is_subset(&images.asked.iter().copied().collect()) {
        return Ok(false);
    }
    let circuit = instance.pool.install(|| {
        let mut others = witness_facts(&images);
        others.retain(|fact| !given.contains(fact));
        ground(images, &others, |built, _| built.circuit)
    });
    within_budget(instance, budget, |deadline| has_censor(circuit, deadline))
}

/// A term that no file has becomes a fresh constant, which is in no fact of the closure.
fn fact_of(instance: &Instance, triple: TripleRef<'_>) -> Fact {
    let terms: [TermRef<'_>; 3] = [triple.subject.into(), triple.predicate.into(), triple.object];
    let dictionary = instance.terms.read();
    let [subject, property, object] = terms.map(|term| {
        let first = terms.iter().take_while(|other| **other != term).count();
        dictionary.find(term).unwrap_or(Term::fresh_constant(first as u32))
    });
    Fact::new(subject, property, object)
}
