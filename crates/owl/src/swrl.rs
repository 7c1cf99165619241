//! SWRL rules, which are refused one by one.

use foldhash::HashSet;
use tacita_diagnostic::Diagnostic;

use crate::files::Files;
use crate::graph::{Graph, Triple};
use crate::refusal::Refused;
use crate::report::Report;
use crate::verdict::key;
use crate::word::Word;

/// Refuses each rule at its first line, and then the atoms that belong to no rule.
pub(crate) fn refuse_rules(graph: &Graph, files: &Files, report: &mut Report) {
    let is_one_of = |triple: &Triple, names: &[&str]| {
        let iri = files.dictionary.iri_of(key(triple.fact).0).unwrap_or_default();
        iri.rsplit_once('#').is_some_and(|(_, local)| names.contains(&local))
    };
    let is_swrl = |triple: &&Triple| triple.word == Word::Swrl && !is_one_of(triple, &["Variable"]);
    let mut triples: Vec<_> = graph.triples.iter().filter(is_swrl).collect();
    let is_rule = |triple: &Triple| is_one_of(triple, &["Imp", "body", "head"]);
    triples.sort_by_cached_key(|triple| (!is_rule(triple), triple.origin));

    let (mut rules, mut parts) = (HashSet::default(), HashSet::default());
    for triple in triples {
        let node = triple.fact.subject;
        // A rule that another one points at is still a rule of its own.
        if !is_rule(triple) && parts.contains(&node) || !rules.insert(node) {
            continue;
        }
        let cause = Diagnostic::refused("SWRL rules are not supported")
            .at(files.place(triple.origin))
            .note(files.show_fact(triple.fact))
            .remedy("state the rule as OWL axioms, such as a property chain");
        report.refuse(Refused::Axiom, cause);
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            if parts.insert(node) {
                let links = [Word::Swrl, Word::First, Word::Rest];
                pending.extend(links.into_iter().flat_map(|word| graph.objects(node, word)));
            }
        }
    }
}
