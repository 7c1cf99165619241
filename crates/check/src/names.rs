//! W01: names that occur in no other file.

use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, Place};
use tacita_logic::{Arg, Atom, Concept, Predicate, Role, Term, TermKind};
use tacita_policy::AtomSpans;

use crate::checker::Checker;
use crate::located::Located;
use crate::report::warning;
use crate::spelling;

/// Only so many unknown names get a suggestion, since each costs a pass over the known ones.
const MOST_SUGGESTIONS: usize = 20;

/// Data uses these without any ontology that declares them.
const ANNOTATIONS: [&str; 4] = ["label", "comment", "seeAlso", "isDefinedBy"];
const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";

/// What a rule takes a name for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Use {
    Class,
    Property,
    Individual,
}

impl Use {
    fn noun(self) -> &'static str {
        match self {
            Self::Class => "a class",
            Self::Property => "a property",
            Self::Individual => "an individual",
        }
    }
}

fn uses((atom, spans): (Atom, &AtomSpans)) -> impl Iterator<Item = (Term, Use, &Place)> {
    let predicate = match atom.predicate() {
        Predicate::Class(class) => (class, Use::Class, &spans.predicate),
        Predicate::Property(property) => (property, Use::Property, &spans.predicate),
    };
    let constants = atom.args().zip(&spans.args).filter_map(|(arg, place)| match arg {
        Arg::Constant(term) if term.kind() == TermKind::Iri => Some((term, Use::Individual, place)),
        _ => None,
    });
    std::iter::once(predicate).chain(constants)
}

/// The names in wildcards, paths and lists. One that is no step can be a class or property too.
fn mentions(rule: Located<'_>) -> impl Iterator<Item = (Term, Use, &Place)> {
    let blocks = [&rule.spans.body, &rule.spans.condition].into_iter().chain(&rule.spans.heads);
    blocks.flat_map(|block| &block.mentions).map(|mention| {
        (
            mention.term,
            if mention.is_property { Use::Property } else { Use::Individual },
            &mention.place,
        )
    })
}

impl Checker<'_> {
    /// The warnings W01.
    pub(crate) fn unknown_names(self) -> Vec<Diagnostic> {
        let all = self.rules().flat_map(|rule| {
            let is_alone = self.alternatives(rule).nth(1).is_none();
            let effect =
                if is_alone { "this rule hides nothing" } else { "this alternative hides nothing" };
            let matched =
                rule.body().chain(rule.condition()).flat_map(uses).map(move |name| (name, effect));
            let heads =
                rule.heads().flatten().flat_map(uses).map(|name| (name, "this head never holds"));
            matched.chain(heads).chain(mentions(rule).map(|name| (name, "it matches nothing")))
        });
        let unknown = all.filter(|&((name, taken, _), _)| !self.is_known(name, taken));
        // The same slip in a head and in a body has different effects, so each gets a warning.
        let unknown = unknown.unique_by(|&((name, taken, _), effect)| (name, taken, effect));
        let warnings = unknown.enumerate().map(|(count, ((name, taken, place), effect))| {
            self.unknown(name, taken, place, effect, count < MOST_SUGGESTIONS)
        });
        warnings.collect()
    }

    pub(crate) fn has_unknown_name(self, rule: Located<'_>) -> bool {
        let mut names = rule.body().chain(rule.condition()).flat_map(uses).chain(mentions(rule));
        names.any(|(name, taken, _)| !self.is_known(name, taken))
    }

    /// A stream can start from an empty file, which says nothing of the names to come.
    fn has_facts(self) -> bool {
        self.names.has_data && !self.names.asserted.is_empty()
    }

    fn is_known(self, name: Term, taken: Use) -> bool {
        let has_no_source = !self.has_facts()
            && (!self.names.has_ontology || taken == Use::Individual || self.is_annotation(name));
        has_no_source || self.occurs_as(name, taken)
    }

    fn is_annotation(self, name: Term) -> bool {
        let local = self.dictionary.iri_of(name).and_then(|iri| iri.strip_prefix(RDFS));
        local.is_some_and(|local| ANNOTATIONS.contains(&local))
    }

    fn occurs_as(self, name: Term, taken: Use) -> bool {
        let (names, hierarchy) = (self.names, &self.theory.hierarchy);
        // The hierarchy also has the names that only an `owl:sameAs` fact ties to the ontology.
        match taken {
            Use::Individual => name.index() < names.term_count,
            Use::Class => {
                [Term::THING, Term::NOTHING].contains(&name)
                    || names.vocabulary.classes.contains(&name)
                    || names.asserted.contains(&Predicate::Class(name))
                    || hierarchy.concepts_below([Concept::Class(name)]).len() > 1
                    || !self.theory.ontology.typing.is_empty() && name.index() < names.term_count
            }
            Use::Property => {
                [Term::SAME_AS, Term::DIFFERENT_FROM].contains(&name)
                    || names.vocabulary.properties.contains(&name)
                    || names.vocabulary.set_aside.contains(&name)
                    || names.asserted.contains(&Predicate::Property(name))
                    || hierarchy.roles_below(Role::forward(name)).len() > 1
            }
        }
    }

    fn unknown(
        self,
        name: Term,
        taken: Use,
        place: &Place,
        effect: &str,
        suggests: bool,
    ) -> Diagnostic {
        let (shown, noun) = (self.show(name), taken.noun());
        let effect = if self.has_facts() {
            format!("so {effect}")
        } else {
            format!("so {effect} unless the data has it")
        };
        let actual = [Use::Class, Use::Property].into_iter().find(|u| self.occurs_as(name, *u));
        let cause = match (actual, self.occurs_as(name, Use::Individual), self.has_facts()) {
            (Some(actual), ..) => format!("is {} and is used here as {noun}", actual.noun()),
            (None, true, _) => format!("is nowhere else used as {noun}"),
            (None, false, true) => "occurs in neither the ontology nor the data".to_owned(),
            (None, false, false) => "does not occur in the ontology".to_owned(),
        };
        let found = warning("W01", place, format!("{shown} {cause}, {effect}"));
        match (suggests.then(|| self.suggestion(name, taken)).flatten(), actual) {
            (Some(meant), None) => found.label(format!("did you mean {meant}?")),
            (_, Some(Use::Class)) => found.remedy(format!("match its members with ?x a {shown}")),
            (_, Some(_)) => found.remedy(format!("match its subjects with ?x {shown} []")),
            (None, None) => found.remedy("check its spelling and its prefix"),
        }
    }

    fn suggestion(self, name: Term, taken: Use) -> Option<String> {
        let (names, iri) = (self.names, self.dictionary.iri_of(name)?);
        let among = |declared: &std::collections::BTreeSet<Term>, kind: fn(Term) -> Predicate| {
            let asserted = names.asserted.iter().filter(|p| **p == kind(p.term()));
            let known = declared.iter().copied().chain(asserted.map(|p| p.term()));
            spelling::nearest(iri, known.filter_map(|term| self.dictionary.iri_of(term)))
        };
        let meant = match taken {
            Use::Class => among(&names.vocabulary.classes, Predicate::Class),
            Use::Property => among(&names.vocabulary.properties, Predicate::Property),
            Use::Individual => {
                // The text of a term depends on its index alone.
                let terms = (0..names.term_count as u32).map(|at| Term::new(TermKind::Iri, at));
                spelling::nearest(iri, terms.filter_map(|term| self.dictionary.iri_of(term)))
            }
        };
        meant.map(|meant| self.prefixes.show_iri(meant))
    }
}
