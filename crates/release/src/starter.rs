//! A first policy for some data. It names classes and properties, and no value.

use std::cmp::Reverse;

use itertools::Itertools;
use tacita_diagnostic::counted;
use tacita_instance::Instance;
use tacita_logic::{Predicate, TermKind};

use crate::personal::personal_sort;
use crate::words::{local_name, name_words};

const INTRODUCTION: &str = "\
# What is secret. The rules below are guesses from the names of properties: keep, narrow or delete
# each, and add your own. `tacita check` looks for mistakes, and `tacita publish` for echoes.
#
#   RULE no-notes       HIDE { ?x :note [] }
#   RULE minors         HIDE { ?x :diagnosis [] } WHEN { ?x a :Minor }
#   RULE with-consent   HIDE { ?x :photo [] } UNLESS { ?x :consentsTo :publication }";

/// The text of the policy, and the number of its draft rules.
pub fn starting_policy(instance: &Instance) -> (String, usize) {
    let dictionary = instance.terms.read();
    let facts = instance.censored_documents().iter().flat_map(|d| &d.statements).map(|s| s.fact);
    let counts = facts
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
    for &(_, iri, count) in properties.iter().sorted_by_key(|name| (personal_sort(name.1), name.1))
    {
        let Some(sort) = personal_sort(iri) else { continue };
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
