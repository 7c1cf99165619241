//! Which triples of an ontology file are annotations, and so not facts.

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_logic::{Concept, Fact, Predicate, Term};
use tacita_rdf::Dictionary;

use super::hierarchy::subproperties;
use crate::Vocabulary;
use crate::axioms::Schema;
use crate::files::{Files, retain};
use crate::graph::is_blank;
use crate::marks::{Mark, Marks};
use crate::word::{Word, is_built_in};

/// Takes the annotations out of the ontology files.
pub(super) fn remove(files: &mut Files, schema: &mut Schema, marks: &Marks) {
    let (documents, data) = files.documents.split_at_mut(files.ontology_count);
    let facts = documents.iter().flat_map(|document| &document.statements).map(|s| s.fact);
    let facts: Vec<Fact> = facts.unique().collect();
    let mut judge = Judge {
        vocabulary: &schema.vocabulary,
        marks,
        dictionary: files.dictionary,
        consequential: consequential(schema),
        members: facts.iter().filter(|f| f.property == Term::TYPE).map(|f| f.subject).collect(),
        values: HashSet::default(),
    };
    let annotations = judge.annotations(&facts);
    let only_here = documents.iter().filter(|one| data.iter().all(|other| other.name != one.name));
    let facts = only_here.flat_map(|document| &document.statements).map(|s| s.fact);
    let for_good = facts.filter(|fact| annotations.contains(fact)).map(|f| f.property).collect();
    for document in documents {
        retain(document, |statement| !annotations.contains(&statement.fact));
    }
    let set_aside = annotations.iter().filter(|fact| fact.property != Term::TYPE);
    let of_individuals = set_aside.clone().filter(|fact| !judge.is_schema(fact.subject));
    schema.vocabulary.set_aside_of_individuals = of_individuals.map(|f| f.property).collect();
    schema.vocabulary.set_aside_for_good = for_good;
    schema.vocabulary.set_aside = set_aside.map(|fact| fact.property).collect();
}

/// The properties from which a reader can infer more than another annotation.
fn consequential(schema: &Schema) -> HashSet<Term> {
    let (ontology, vocabulary) = (&schema.normal.ontology, &schema.vocabulary);
    let with_domain = ontology.concepts.iter().filter_map(|inclusion| match inclusion.narrow {
        Concept::Some(role) => Some(role.property),
        Concept::Class(_) => None,
    });
    let premises = ontology.horn.iter().flat_map(|horn| &horn.premises.atoms);
    let in_premises = premises.filter_map(|atom| match atom.predicate() {
        Predicate::Property(property) => Some(property),
        Predicate::Class(_) => None,
    });
    let typing = ontology.typing.iter().map(|(role, _)| role.property);
    let declared = vocabulary.object_properties.iter().chain(&vocabulary.data_properties).copied();
    let tops = with_domain.chain(in_premises).chain(typing).chain(declared);
    HashSet::from_iter(subproperties(ontology, tops.chain([Term::SAME_AS, Term::DIFFERENT_FROM])))
}

struct Judge<'a> {
    vocabulary: &'a Vocabulary,
    marks: &'a Marks,
    dictionary: &'a Dictionary,
    consequential: HashSet<Term>,
    /// The subjects of class assertions. A class among them is an individual too.
    members: HashSet<Term>,
    /// The blank nodes that only annotations point at.
    values: HashSet<Term>,
}

impl Judge<'_> {
    fn annotations(&mut self, facts: &[Fact]) -> HashSet<Fact> {
        let mut references: HashMap<Term, usize> = HashMap::default();
        for fact in facts.iter().filter(|fact| is_blank(fact.object)) {
            *references.entry(fact.object).or_default() += 1;
        }
        let about_blanks = facts.iter().copied().filter(|fact| is_blank(fact.subject));
        let mut about = about_blanks.into_group_map_by(|fact| fact.subject);
        let mut annotations = HashSet::default();
        let mut pending = facts.to_vec();
        while let Some(fact) = pending.pop() {
            if self.is_annotation(fact)
                && annotations.insert(fact)
                && let Some(count) = references.get_mut(&fact.object)
            {
                *count -= 1;
                if *count == 0 {
                    self.values.insert(fact.object);
                    pending.extend(about.remove(&fact.object).unwrap_or_default());
                }
            }
        }
        annotations
    }

    fn is_schema(&self, term: Term) -> bool {
        self.marks.has(term, Mark::STRUCTURE | Mark::DESCRIBED | Mark::CLASS | Mark::PROPERTY)
            || self.values.contains(&term)
            || self.dictionary.iri_of(term).is_some_and(is_built_in)
    }

    fn is_annotation(&self, Fact { subject, property, object }: Fact) -> bool {
        let Self { vocabulary, marks, .. } = self;
        if self.consequential.contains(&property) || object.is_helper() {
            return false;
        }
        if marks.has(subject, Mark::STRUCTURE | Mark::DESCRIBED) {
            return true;
        }
        let is_incidental = self.values.contains(&subject)
            || self.dictionary.iri_of(subject).is_some_and(is_built_in);
        if property == Term::TYPE {
            return is_incidental && !vocabulary.classes.contains(&object);
        }
        let is_individual =
            self.members.contains(&subject) || vocabulary.individuals.contains(&subject);
        let is_schema_name = marks.has(subject, Mark::CLASS | Mark::PROPERTY) && !is_individual;
        Word::of(property, self.dictionary) == Word::Annotation
            || vocabulary.annotation_properties.contains(&property)
            || !vocabulary.properties.contains(&property) && (is_incidental || is_schema_name)
    }
}
