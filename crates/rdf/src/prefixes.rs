//! Short names for messages.

use std::collections::BTreeMap;

use tacita_logic::{Fact, Term};

use crate::Dictionary;
use crate::dictionary::spelling;

const STANDARD: [(&str, &str); 4] = [
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

/// Prefixes and their namespaces. The default has `owl`, `rdf`, `rdfs` and `xsd`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prefixes(BTreeMap<String, String>);

impl Default for Prefixes {
    fn default() -> Self {
        Self(STANDARD.map(|(prefix, namespace)| (prefix.into(), namespace.into())).into())
    }
}

impl Prefixes {
    /// Declares a prefix, given without its colon, in place of any earlier meaning.
    pub fn insert(&mut self, prefix: impl Into<String>, namespace: impl Into<String>) {
        self.0.insert(prefix.into(), namespace.into());
    }

    /// The namespace of a prefix.
    pub fn get(&self, prefix: &str) -> Option<&str> {
        self.0.get(prefix).map(String::as_str)
    }

    /// Declares all prefixes of `other`, which win over these.
    pub fn extend(&mut self, other: &Self) {
        self.0.extend(other.0.clone());
    }

    /// Each prefix with its namespace, in the order of the prefixes.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()))
    }

    /// Whether an IRI is in one of the namespaces.
    pub fn covers(&self, iri: &str) -> bool {
        self.0.values().any(|namespace| iri.starts_with(namespace))
    }

    /// The IRI for a name on the command line: a prefixed name, or an IRI with or without brackets.
    pub fn expand(&self, name: &str) -> String {
        let prefixed = name.split_once(':').filter(|(_, local)| !local.starts_with("//"));
        let expanded =
            prefixed.and_then(|(prefix, local)| Some([self.get(prefix)?, local].concat()));
        expanded.unwrap_or_else(|| name.trim_start_matches('<').trim_end_matches('>').to_owned())
    }

    /// An IRI as its shortest prefixed name, or else in brackets.
    pub fn show_iri(&self, iri: &str) -> String {
        self.iter()
            .filter_map(|(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace)?)))
            .filter(|(_, local)| is_local_name(local))
            .min_by_key(|(prefix, local)| (local.len(), prefix.len()))
            .map_or_else(|| format!("<{iri}>"), |(prefix, local)| format!("{prefix}:{local}"))
    }

    /// A term in Turtle, with a prefixed name where one fits.
    pub fn show(&self, dictionary: &Dictionary, term: Term) -> String {
        let text = dictionary.text(term);
        if let Some(iri) = dictionary.iri_of(term) {
            self.show_iri(iri)
        } else if let Some((lexical, datatype)) = spelling::split_typed(text) {
            format!("\"{lexical}\"^^{}", self.show_iri(datatype))
        } else if dictionary.waits_for_label(term) {
            "[]".to_owned()
        } else {
            text.to_owned()
        }
    }

    /// A fact in Turtle, without the final dot.
    pub fn show_fact(&self, dictionary: &Dictionary, fact: Fact) -> String {
        let [subject, property, object] = fact.terms().map(|term| self.show(dictionary, term));
        let property = if fact.property == Term::TYPE { "a" } else { &property };
        format!("{subject} {property} {object}")
    }
}

fn is_local_name(local: &str) -> bool {
    local.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '.'))
        && !local.starts_with(['-', '.'])
        && !local.ends_with('.')
}
