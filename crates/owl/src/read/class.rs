//! Class expressions and data ranges.

use itertools::Itertools;
use tacita_logic::{Role, Term};

use super::{Fault, Parsed, Reader};
use crate::expression::Class;
use crate::graph::is_blank;
use crate::word::{Bound, Constructor, Entity, Node, Part, Word};

impl Reader<'_> {
    pub fn class(&mut self, node: Term) -> Parsed<Class> {
        if node.is_literal() {
            return Err(self.misplaced(node, "a class"));
        }
        if !is_blank(node) {
            return Ok(self.named_class(node));
        }
        let graph = self.graph;
        let definitions = graph.about(node).filter_map(|triple| match graph.triples[triple].word {
            Word::Builds(constructor) => Some((triple, constructor)),
            _ => None,
        });
        match definitions.at_most_one() {
            Ok(Some((triple, constructor))) => {
                self.nested(node, |reader| reader.definition(triple, constructor))
            }
            Ok(None) if graph.has(node, Word::Part(Part::OnProperty)) => {
                Err(Fault::Malformed("a restriction does not say what it requires".into()))
            }
            Ok(None) => Err(self.misplaced(node, "a class")),
            Err(_) => Err(Fault::Malformed("one anonymous class has several definitions".into())),
        }
    }

    fn named_class(&mut self, name: Term) -> Class {
        let is_declared = |entity| self.graph.has(name, Word::Declares(entity));
        match self.files.word(name) {
            Word::Thing => Class::Thing,
            Word::Nothing => Class::Nothing,
            Word::Literal | Word::Datatype => Class::Datatype(Some(name)),
            Word::NamedIndividual | Word::Statement | Word::Swrl => Class::Reserved(name),
            word if word.is_schema_class() => Class::Reserved(name),
            _ if is_declared(Entity::Datatype) && !is_declared(Entity::Class) => {
                Class::Datatype(Some(name))
            }
            _ => {
                self.vocabulary.classes.insert(name);
                Class::Named(name)
            }
        }
    }

    /// The class of a restriction's values, where `rdfs:Literal` excludes nothing.
    fn filler(&mut self, node: Term) -> Parsed<Class> {
        if self.files.word(node) == Word::Literal { Ok(Class::Thing) } else { self.class(node) }
    }

    /// The expression that a triple builds, with the other triples about its subject.
    pub(super) fn definition(&mut self, triple: usize, constructor: Constructor) -> Parsed<Class> {
        let node = self.graph.triples[triple].fact.subject;
        let object = self.take(triple)?;
        Ok(match constructor {
            Constructor::Intersection => Class::and(self.list(object, Self::class)?),
            Constructor::Union => Class::or(self.list(object, Self::class)?),
            Constructor::Complement => self.class(object)?.complement(),
            Constructor::OneOf => match self.list(object, Self::value)? {
                values if values.is_empty() => Class::Nothing,
                values => Class::OneOf(values.into_iter().unique().collect()),
            },
            Constructor::SomeValues => Class::at_least(1, self.on(node)?, self.filler(object)?),
            Constructor::AllValues => Class::only(self.on(node)?, self.filler(object)?),
            Constructor::HasValue => Class::Value(self.on(node)?, self.value(object)?),
            Constructor::HasSelf if matches!(self.lexical(object), Some("true" | "1")) => {
                Class::Itself(self.on(node)?)
            }
            Constructor::HasSelf => return Err(self.misplaced(object, "true")),
            Constructor::Count(bound) => {
                if self.graph.has(node, Word::Part(Part::Qualifier)) {
                    let cause = "owl:onClass and owl:onDataRange need a qualified cardinality";
                    return Err(Fault::Malformed(cause.into()));
                }
                self.cardinality(node, bound, object, Class::Thing)?
            }
            Constructor::QualifiedCount(bound) => {
                let name = "owl:onClass or owl:onDataRange";
                let qualifier = self.only(node, Word::Part(Part::Qualifier), name)?;
                let filler = self.filler(qualifier)?;
                self.cardinality(node, bound, object, filler)?
            }
            Constructor::OnDatatype => {
                let facets = self.only(node, Word::Part(Part::Facets), "owl:withRestrictions")?;
                self.list(facets, Self::claim)?;
                self.class(object).map(|_| Class::Datatype(None))?
            }
            Constructor::DatatypeComplement => self.class(object).map(|_| Class::Datatype(None))?,
        })
    }

    /// The property of a restriction.
    fn on(&mut self, node: Term) -> Parsed<Role> {
        if !is_blank(node) {
            for triple in self.graph.with(node, Word::Node(Node::Restriction)) {
                self.take(triple)?;
            }
        }
        let property = self.only(node, Word::Part(Part::OnProperty), "owl:onProperty")?;
        self.role(property)
    }

    fn cardinality(&mut self, node: Term, bound: Bound, count: Term, of: Class) -> Parsed<Class> {
        let number = self.lexical(count).and_then(|digits| digits.trim().parse().ok());
        let number = number.ok_or_else(|| self.misplaced(count, "a whole number"))?;
        let role = self.on(node)?;
        Ok(match bound {
            Bound::Min => Class::at_least(number, role, of),
            Bound::Max => Class::at_most(number, role, of),
            Bound::Exact => {
                // The copy counts, or nested copies would double in size without limit.
                self.weigh(&of)?;
                let at_least = Class::at_least(number, role, of.clone());
                Class::and(vec![at_least, Class::at_most(number, role, of)])
            }
        })
    }

    /// Counts the parts of a copied expression towards the limit.
    fn weigh(&mut self, class: &Class) -> Parsed<()> {
        match class {
            Class::And(members) | Class::Or(members) => {
                members.iter().try_for_each(|member| self.weigh(member))?;
            }
            Class::Not(inner)
            | Class::AtLeast(_, _, inner)
            | Class::AtMost(_, _, inner)
            | Class::Only(_, inner) => self.weigh(inner)?,
            Class::OneOf(values) => self.count(values.len())?,
            _ => {}
        }
        self.count(1)
    }

    /// The text between the quotes of a literal.
    fn lexical(&self, literal: Term) -> Option<&str> {
        self.files.dictionary.text(literal).strip_prefix('"')?.split('"').next()
    }
}
