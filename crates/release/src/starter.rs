//! A first policy for some data. It names classes and properties, and no value.

use std::cmp::Reverse;

use foldhash::HashMap;
use itertools::Itertools;
use rayon::prelude::*;
use tacita_diagnostic::counted;
use tacita_instance::Instance;
use tacita_logic::{Fact, Predicate, Term, TermKind};
use tacita_rdf::Dictionary;

use crate::personal::{is_encoded, is_free_text, is_wrapper, personal_sort};
use crate::words::{local_name, name_words};

const INTRODUCTION: &str = "\
# What is secret. The rules below are guesses: keep, narrow or delete each, and add your own.
# `tacita check` looks for mistakes, and `tacita publish` for echoes.
#
#   RULE no-notes       HIDE { ?x :note [] }
#   RULE minors         HIDE { ?x :diagnosis [] } WHEN { ?x a :Minor }
#   RULE with-consent   HIDE { ?x :photo [] } UNLESS { ?x :consentsTo :publication }";

/// The text of the policy, and the number of its draft rules.
pub fn starting_policy(instance: &Instance) -> (String, usize) {
    let dictionary = instance.terms.read();
    let facts = instance.censored_facts();
    let mut facts = facts.collect_vec();
    facts.par_sort_unstable();
    facts.dedup();
    let by_values = sorts_by_values(&facts, &dictionary);
    let sort_of =
        |name: Predicate, iri| personal_sort(iri).or_else(|| by_values.get(&name.term()).copied());
    let counts = facts
        .iter()
        .map(|fact| fact.predicate())
        .filter(|name| name.term().kind() == TermKind::Iri)
        .counts();
    let names = counts
        .into_iter()
        .filter_map(|(name, count)| Some((name, dictionary.iri_of(name.term())?, count)));
    let names = names.sorted_by_key(|&(_, iri, count)| (Reverse(count), iri)).collect_vec();
    // An IRI that --lenient has let through must not end a comment.
    let show = |iri: &str| instance.prefixes.show_iri(iri).replace(char::is_control, " ");

    let shown = names.iter().map(|name| show(name.1)).collect_vec();
    let is_used = |prefix: &str| shown.iter().any(|name| name.split(':').next() == Some(prefix));
    let prefixes = instance.prefixes.iter().filter(|(prefix, _)| is_used(prefix));
    let mut parts = vec![INTRODUCTION.to_owned()];
    parts.push(
        prefixes.map(|(prefix, namespace)| format!("PREFIX {prefix}: <{namespace}>")).join("\n"),
    );

    let (classes, properties): (Vec<_>, Vec<_>) =
        names.into_iter().partition(|name| matches!(name.0, Predicate::Class(_)));
    let mut taken = Vec::new();
    for &(property, iri, count) in
        properties.iter().sorted_by_key(|name| (sort_of(name.0, name.1), name.1))
    {
        let Some(sort) = sort_of(property, iri) else { continue };
        let name = name_words(local_name(iri)).split_whitespace().join("-");
        let number = taken.iter().filter(|other| **other == name).count();
        let suffix = if number > 0 { format!("-{}", number + 1) } else { String::new() };
        let facts = counted(count as u64, "fact");
        parts.push(format!(
            "# Looks like {sort} ({facts}).\nRULE {name}{suffix}\nHIDE {{ ?x {} [] }}",
            show(iri)
        ));
        taken.push(name);
    }
    for (title, rows) in [
        ("classes of the data, with their members", classes),
        ("properties of the data, with their facts", properties),
    ] {
        let rows = rows.iter().map(|(_, iri, count)| format!("\n# {count:>9}  {}", show(iri)));
        parts.push(format!("# The {title}:{}", rows.format("")));
    }
    parts.retain(|part| !part.is_empty());
    (parts.join("\n\n") + "\n", taken.len())
}

/// The properties that hold prose or encoded files, directly or in a wrapper.
fn sorts_by_values(facts: &[Fact], dictionary: &Dictionary) -> HashMap<Term, &'static str> {
    let (mut sorts, mut wrappers) = (HashMap::default(), HashMap::default());
    for (sort, has) in
        [("free text", is_free_text as fn(&str) -> bool), ("an encoded file", is_encoded)]
    {
        for fact in facts
            .iter()
            .filter(|fact| fact.object.is_literal() && has(dictionary.text(fact.object)))
        {
            if fact.subject.is_blank() && dictionary.iri_of(fact.property).is_some_and(is_wrapper) {
                wrappers.insert(fact.subject, sort);
            } else {
                sorts.insert(fact.property, sort);
            }
        }
    }
    sorts.extend(
        facts.iter().filter_map(|link| Some((link.property, *wrappers.get(&link.object)?))),
    );
    sorts.retain(|property, _| !dictionary.iri_of(*property).is_some_and(is_wrapper));
    sorts
}
