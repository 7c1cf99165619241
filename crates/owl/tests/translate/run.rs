//! Translates Turtle, and prints the result in a short notation.
#![allow(clippy::unwrap_used)]

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_logic::{Arg, Atom, Concept, Fact, Pattern, Role, Term};
use tacita_owl::{Translation, translate};
use tacita_rdf::{Dictionary, Document, Format, Prefixes, parse_str};

pub const NAMESPACE: &str = "http://example.org/";

pub struct Translated {
    pub dictionary: Dictionary,
    pub documents: Vec<Document>,
    pub translation: Translation,
}

fn prefixes() -> Prefixes {
    let mut prefixes = Prefixes::default();
    prefixes.insert("", NAMESPACE);
    prefixes.insert("swrl", "http://www.w3.org/2003/11/swrl#");
    prefixes
}

pub fn parse(name: &str, turtle: &str, dictionary: &mut Dictionary) -> Document {
    let header =
        prefixes().iter().map(|(name, iri)| format!("@prefix {name}: <{iri}> .")).join(" ");
    parse_str(name, &format!("{header} {turtle}"), Format::Turtle, dictionary).unwrap()
}

pub fn try_run(ontology: &str, data: &[&str]) -> Result<Translated> {
    let mut dictionary = Dictionary::new();
    let mut documents = vec![parse("ontology.ttl", ontology, &mut dictionary)];
    documents.extend(data.iter().map(|text| parse("data.ttl", text, &mut dictionary)));
    let (ontologies, data) = documents.split_at_mut(1);
    let translation = translate(ontologies, data, &mut dictionary)?;
    Ok(Translated { dictionary, documents, translation })
}

pub fn run(ontology: &str, data: &str) -> Translated {
    let run = try_run(ontology, &[data]).map_err(|error| format!("{ontology} {data}: {error}"));
    let run = run.unwrap();
    assert_eq!(run.translation.refusals, [], "{ontology} {data}");
    run
}

impl Translated {
    pub fn term(&self, term: Term) -> String {
        match prefixes().show(&self.dictionary, term) {
            _ if term.is_helper() => format!("H{}", term.index()),
            _ if term.is_blank() => "_".into(),
            text => text.trim_start_matches(':').into(),
        }
    }

    fn fact(&self, fact: Fact) -> String {
        fact.terms().map(|term| self.term(term)).join(" ").replace("rdf:type", "a")
    }

    /// The facts that are left in all documents, sorted.
    pub fn facts(&self) -> Vec<String> {
        let statements = self.documents.iter().flat_map(|document| &document.statements);
        statements.map(|statement| self.fact(statement.fact)).sorted().collect()
    }

    pub fn passed_on(&self) -> Vec<String> {
        self.translation.passed_on.iter().map(|fact| self.fact(*fact)).sorted().collect()
    }

    pub fn warnings(&self) -> Vec<String> {
        self.translation.warnings.iter().map(ToString::to_string).collect()
    }

    fn role(&self, role: Role) -> String {
        format!("{}{}", self.term(role.property), if role.is_inverse { "⁻" } else { "" })
    }

    fn concept(&self, concept: Concept) -> String {
        match concept {
            Concept::Class(class) => self.term(class),
            Concept::Some(role) => format!("∃{}", self.role(role)),
        }
    }

    fn arg(&self, arg: Arg) -> String {
        match arg {
            Arg::Variable(variable) => variable.0.to_string(),
            Arg::Constant(term) => self.term(term),
        }
    }

    fn atom(&self, atom: Atom) -> String {
        let args = atom.args().map(|arg| self.arg(arg)).join(",");
        format!("{}({args})", self.term(atom.predicate().term()))
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        let tests = pattern
            .tests
            .iter()
            .map(|c| c.args().into_iter().map(|arg| self.arg(arg)).collect::<Vec<_>>().join("≠"));
        pattern.atoms.iter().map(|atom| self.atom(*atom)).chain(tests).join(" ")
    }

    /// The normal form, sorted.
    pub fn axioms(&self) -> Vec<String> {
        let ontology = &self.translation.ontology;
        let mut lines = Vec::new();
        for inclusion in &ontology.concepts {
            lines.push([inclusion.narrow, inclusion.broad].map(|c| self.concept(c)).join(" ⊑ "));
        }
        for inclusion in &ontology.roles {
            lines.push([inclusion.narrow, inclusion.broad].map(|role| self.role(role)).join(" < "));
        }
        for horn in &ontology.horn {
            lines.push(format!(
                "{} → {}",
                self.pattern(&horn.premises),
                self.atom(horn.conclusion)
            ));
        }
        lines
            .extend(ontology.reflexive.iter().map(|(p, _)| format!("reflexive {}", self.term(*p))));
        lines
            .extend(ontology.typing.iter().map(|(role, _)| format!("typing {}", self.role(*role))));
        lines.extend(
            ontology.negative.iter().map(|n| format!("never {}", self.pattern(&n.pattern))),
        );
        lines.sort();
        lines
    }
}
