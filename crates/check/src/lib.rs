//! Finds the mistakes in a policy that is valid.
//!
//! False alarms teach people to ignore warnings, so each check stays silent when in doubt.

mod duplicates;
mod escapes;
mod frozen;
mod idle;
mod names;
mod spelling;
mod variables;

use foldhash::HashSet;
use tacita_diagnostic::{Diagnostic, Place};
use tacita_logic::{Atom, Predicate, Rewriter, Rule, Term, Theory};
use tacita_owl::Vocabulary;
use tacita_policy::{AtomSpans, Policy, RuleSpans};
use tacita_rdf::{Dictionary, Prefixes};

/// The names that the ontology and the data use.
#[derive(Clone, Debug)]
pub struct Names {
    /// Those of the axioms and declarations.
    pub vocabulary: Vocabulary,
    /// The classes and properties of the asserted facts.
    pub asserted: HashSet<Predicate>,
    /// The size of the dictionary before the policy was read. Later terms occur only there.
    pub term_count: usize,
    /// Whether an ontology file was given.
    pub has_ontology: bool,
    /// Whether a data file was given.
    pub has_data: bool,
}

/// A policy, and what it is checked against.
#[derive(Clone, Copy)]
pub struct Checker<'a> {
    /// The policy.
    pub policy: &'a Policy,
    /// The policy together with the ontology.
    pub theory: &'a Theory,
    /// The names in all other files.
    pub names: &'a Names,
    /// The terms of all files.
    pub dictionary: &'a Dictionary,
    /// How messages shorten IRIs.
    pub prefixes: &'a Prefixes,
    /// Only asserted facts are published.
    pub asserted_only: bool,
}

/// A rule, with its position in the policy and the places of its parts.
#[derive(Clone, Copy)]
struct Located<'a> {
    index: usize,
    rule: &'a Rule,
    spans: &'a RuleSpans,
}

impl<'a> Checker<'a> {
    /// Every warning but those of [`Self::unknown_names`], rule by rule. `unmatched` has the
    /// positions of the rules whose body matches nothing in the data.
    pub fn doubts(self, unmatched: &[usize]) -> Vec<Diagnostic> {
        let rewriter = Rewriter::new(&self.theory.hierarchy);
        let public = Rewriter::new(self.theory.public_hierarchy());
        let mut earlier = duplicates::Earlier::new(self, &rewriter);
        let mut settled = self.properties_in_bodies();
        let mut warnings = Vec::new();
        for rule in self.rules() {
            if let Some(warning) = self.impossible_body(rule).or_else(|| earlier.repeated(rule)) {
                warnings.push(warning);
                continue;
            }
            warnings.extend(self.unnamed_individuals(rule, &rewriter));
            warnings.extend(self.superproperties(rule, &mut settled));
            warnings.extend(variables::misspelt(rule));
            warnings.extend(self.entailed_head(rule, &public));
            warnings.extend(variables::cross_product(rule));
            if unmatched.contains(&rule.index) && !self.has_unknown_name(rule) {
                warnings.push(idle::unmatched(rule));
            }
            warnings.extend(self.annotations(rule));
        }
        warnings
    }

    fn rules(self) -> impl Iterator<Item = Located<'a>> {
        let rules = self.policy.rules.iter().zip(&self.policy.spans).enumerate();
        rules.map(|(index, (rule, spans))| Located { index, rule, spans })
    }

    fn show(self, term: Term) -> String {
        self.prefixes.show(self.dictionary, term)
    }
}

impl<'a> Located<'a> {
    fn body(self) -> impl Iterator<Item = (Atom, &'a AtomSpans)> + Clone {
        self.rule.body.atoms.iter().copied().zip(&self.spans.body.atoms)
    }

    fn heads(self) -> impl Iterator<Item = impl Iterator<Item = (Atom, &'a AtomSpans)> + Clone> {
        let heads = self.rule.heads.iter().zip(&self.spans.heads);
        heads.map(|(head, spans)| head.atoms.iter().copied().zip(&spans.atoms))
    }
}

fn warning(code: &'static str, place: &Place, message: String) -> Diagnostic {
    Diagnostic::warning(message).code(code).at(place.clone())
}

/// The text from the first of these atoms to the last.
fn extent(atoms: &[AtomSpans]) -> Option<Place> {
    let spans = atoms.iter().filter_map(|spans| match &spans.atom {
        Place::Span(source, span) => Some((source, span.clone())),
        _ => None,
    });
    let whole =
        spans.reduce(|(source, a), (_, b)| (source, a.start.min(b.start)..a.end.max(b.end)));
    whole.map(|(source, span)| source.place(span))
}

/// A line of evidence that quotes an axiom.
fn quote(text: &str, place: Option<&Place>) -> String {
    place.map_or_else(|| text.to_owned(), |place| format!("{place}: {text}"))
}
