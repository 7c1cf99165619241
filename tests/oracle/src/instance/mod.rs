//! An ontology, a policy and data, and the files that hold them.

pub(crate) mod argument;
pub(crate) mod atom;
pub(crate) mod axiom;
pub(crate) mod filter;
pub(crate) mod path;
pub(crate) mod pattern;
pub(crate) mod query;
pub(crate) mod replacement;
pub(crate) mod rule;
pub(crate) mod term;
pub(crate) mod transaction;
pub(crate) mod values;

use std::collections::BTreeSet;
use std::fmt;

use itertools::Itertools;

use crate::{Axiom, DIFFERENT_FROM, Facts, Features, NAMESPACE, Rule, SAME_AS, ntriples};
use term::{OWL, RDF, prefixed};

/// Everything that one run reads. `Display` prints its three files, for a failure report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// The ontology.
    pub axioms: Vec<Axiom>,
    /// The facts in the ontology file. They have no blank nodes.
    pub ontology_facts: Facts,
    /// The policy.
    pub rules: Vec<Rule>,
    /// The data.
    pub facts: Facts,
    /// What random facts and queries for this instance may use.
    pub(crate) features: Features,
}

impl Instance {
    /// An instance written by hand.
    pub fn new(axioms: Vec<Axiom>, rules: Vec<Rule>, facts: Facts) -> Self {
        Self { axioms, ontology_facts: Facts::new(), rules, facts, features: Features::QL }
    }

    /// The same ontology and policy over other data.
    pub fn with_facts(&self, facts: Facts) -> Self {
        Self { facts, ..self.clone() }
    }

    /// Whether a rule has `REPLACE`, so that a run needs `--asserted-only`.
    pub fn replaces(&self) -> bool {
        self.rules.iter().any(|rule| rule.replacement.is_some())
    }

    /// The ontology, as a `.ttl` file.
    pub fn ontology_turtle(&self) -> String {
        let prefixes = [
            ("", NAMESPACE),
            ("owl", OWL),
            ("rdf", RDF),
            ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
            ("xsd", "http://www.w3.org/2001/XMLSchema#"),
        ];
        let prefixes =
            prefixes.iter().map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> .\n"));
        let axioms = self.axioms.iter().map(|axiom| format!("{axiom}\n"));
        prefixes
            .chain(axioms)
            .chain(self.declarations())
            .chain([ntriples(&self.ontology_facts)])
            .collect()
    }

    /// Declares the properties of the ontology file's facts, so that none is read as an annotation.
    fn declarations(&self) -> BTreeSet<String> {
        let mut declarations = BTreeSet::new();
        for fact in &self.ontology_facts {
            if let Some(object) = fact.object
                && ![SAME_AS, DIFFERENT_FROM].contains(&fact.predicate)
            {
                let kind = if object.is_literal() { "Datatype" } else { "Object" };
                declarations
                    .insert(format!("{} a owl:{kind}Property .\n", prefixed(fact.predicate)));
            }
        }
        declarations
    }

    /// The policy, as a `.policy` file.
    pub fn policy_text(&self) -> String {
        format!("{}\n{}", sparql_prefixes(), self.rules.iter().format("\n"))
    }

    /// The policy as a `.json` file, if that form can say it.
    pub fn policy_json(&self) -> Option<String> {
        let rules = self.rules.iter().map(Rule::json).collect::<Option<Vec<_>>>()?.join(",\n  ");
        Some(format!("{{\"prefixes\": {{\"\": \"{NAMESPACE}\"}}, \"rules\": [\n  {rules}\n]}}\n"))
    }

    /// The data, as an `.nt` file.
    pub fn data_ntriples(&self) -> String {
        ntriples(&self.facts)
    }
}

fn sparql_prefixes() -> String {
    format!("PREFIX : <{NAMESPACE}>\nPREFIX owl: <{OWL}>\n")
}

impl fmt::Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "# ontology.ttl\n{}", self.ontology_turtle())?;
        writeln!(f, "# rules.policy\n{}", self.policy_text())?;
        write!(f, "# data.nt\n{}", self.data_ntriples())
    }
}
