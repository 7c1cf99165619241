//! The triples that one fact implies: the witnesses of a pattern with a variable property or class.
//!
//! They are found upwards from each class and property, so they fill one table, and the variable
//! costs no rule for each name that it stands for.

use itertools::Itertools;

use crate::hierarchy::Reached;
use crate::{Arg, Concept, Fact, Hierarchy, Predicate, Role, Term, Wildcard};

/// Each fact of a class or property implies this triple.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Implication {
    /// The class or property of the facts.
    pub of: Predicate,
    /// The subject of the triple.
    pub subject: End,
    /// Its property.
    pub property: Term,
    /// Its object.
    pub object: End,
    /// Whether the property is reflexive, so that the ontology alone entails its loops.
    pub is_reflexive: bool,
}

/// Where an end of an implied triple comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum End {
    /// The subject of the fact.
    Subject,
    /// Its object, or its class.
    Object,
    /// A class, or [`Term::SOMETHING`].
    Fixed(Term),
}

type Triple = (End, Term, End);

const SOMETHING: End = End::Fixed(Term::SOMETHING);
const THING: Concept = Concept::Class(Term::THING);

impl Implication {
    /// The subject, object and property that a fact implies, unless they hold of everything.
    pub(crate) fn ends(self, fact: Fact) -> Option<[Term; 3]> {
        let [subject, object] = [self.subject, self.object].map(|end| match end {
            End::Subject => fact.subject,
            End::Object => fact.object,
            End::Fixed(term) => term,
        });
        (!self.is_reflexive || fact.subject != fact.object).then_some([
            subject,
            object,
            self.property,
        ])
    }
}

impl Hierarchy {
    /// The ways in which a fact of a class or property can meet a wildcard, the fact itself first.
    pub(crate) fn implications(&self, of: Predicate, wildcard: Wildcard) -> Vec<Implication> {
        let is_open = |arg: Arg| arg == Term::SOMETHING.into();
        let open = [is_open(wildcard.subject), is_open(wildcard.object)];
        let mut triples = self.edges_implied(of);
        for (end, concept) in [End::Subject, End::Object].into_iter().zip(Concept::of(of)) {
            triples.extend(self.implied_by_membership(end, concept, open));
        }
        let opened = |end, is_open| if is_open { SOMETHING } else { end };
        let implications = triples.into_iter().map(|(subject, property, object)| Implication {
            of,
            subject: opened(subject, open[0]),
            property,
            // The class of the fact itself need not be listed.
            object: opened(if of == class_of(object) { End::Object } else { object }, open[1]),
            is_reflexive: self.is_reflexive(property),
        });
        let fits = |found: &Implication| match wildcard.property {
            Arg::Constant(property) => found.property == property,
            Arg::Variable(_) => !found.property.is_helper(),
        };
        implications.filter(fits).unique().collect()
    }

    /// The classes that an unnamed individual can be in, and the properties that can lead to one.
    pub(crate) fn names_of_unnamed(&self) -> Vec<Predicate> {
        let (mut concepts, mut properties) = (Reached::default(), Vec::new());
        for generator in self.generators() {
            self.extend_above(&mut concepts, Concept::Some(generator.inverse()));
            properties.extend(self.roles_above(generator).iter().map(|role| role.property));
        }
        let classes =
            concepts.iter().filter(|c| !self.is_universal(**c)).filter_map(|c| c.named_class());
        let properties = properties.into_iter().filter(|property| !property.is_helper()).unique();
        classes.map(Predicate::Class).chain(properties.map(Predicate::Property)).collect()
    }

    /// The triples between the two ends of a fact. They count for an open end too: that everyone
    /// knows someone does not give away whom.
    fn edges_implied(&self, of: Predicate) -> Vec<Triple> {
        let Predicate::Property(property) = of else { return Vec::new() };
        let triple = |property, is_inverse| match is_inverse {
            false => (End::Subject, property, End::Object),
            true => (End::Object, property, End::Subject),
        };
        let mut triples = Vec::new();
        for role in self.roles_above(Role::forward(property)) {
            triples.push(triple(role.property, role.is_inverse));
            let typing = self.typing().iter().filter(|typing| typing.property == role.property);
            triples.extend(typing.map(|t| triple(Term::TYPE, t.is_inverse != role.is_inverse)));
        }
        triples
    }

    /// The triples that follow if one end of a fact is in a concept, and not otherwise.
    fn implied_by_membership(&self, end: End, concept: Concept, open: [bool; 2]) -> Vec<Triple> {
        let mut above = self.concepts_above(concept);
        above.retain(|concept| !self.is_universal(*concept));
        let mut members = above.clone();
        if open[0] {
            let anyway = self.inhabited_with(THING);
            members.extend(self.inhabited_with(concept).difference(&anyway));
        }
        let classes = members.iter().filter_map(|concept| concept.named_class());
        let mut triples = classes.map(|class| (end, Term::TYPE, End::Fixed(class))).collect_vec();
        for concept in if open[1] { &members } else { &above } {
            if let Concept::Some(role) = *concept
                && open[usize::from(!role.is_inverse)]
            {
                triples.push((end, role.property, end));
            }
        }
        triples
    }

    /// The concepts that have a member, named or not, if this one has.
    fn inhabited_with(&self, concept: Concept) -> Reached<Concept> {
        let (mut found, mut next) = (self.concepts_above(concept), 0);
        while let Some(&concept) = found.get_index(next) {
            if let Concept::Some(role) = concept {
                self.extend_above(&mut found, Concept::Some(role.inverse()));
            }
            next += 1;
        }
        found
    }
}

fn class_of(end: End) -> Predicate {
    Predicate::Class(if let End::Fixed(class) = end { class } else { Term::SOMETHING })
}
