//! The axiom that a triple states.

use tacita_logic::Term;

use super::{Fault, Parsed, Reader};
use crate::expression::{Class, Form};
use crate::graph::is_blank;
use crate::word::{Node, Part, Relation, Word};

impl Reader<'_> {
    /// Reads the axiom that starts at a triple. An expression that no axiom uses states none.
    pub fn axiom(&mut self, triple: usize) -> Parsed<Option<Form>> {
        let subject = self.graph.triples[triple].fact.subject;
        let object = self.take(triple)?;
        Ok(Some(match self.graph.triples[triple].word {
            Word::States(relation) => self.relation(subject, relation, object)?,
            Word::Has(characteristic) => Form::Has(characteristic, self.role(subject)?),
            Word::Builds(_) if is_blank(subject) => return self.class(subject).map(|_| None),
            Word::Builds(constructor) => {
                Form::EquivalentClasses(self.class(subject)?, self.definition(triple, constructor)?)
            }
            _ => return Err(Fault::Malformed("this is only a part of one".into())),
        }))
    }

    /// Reads the anonymous class that a triple gives to an individual.
    pub fn membership(&mut self, triple: usize) -> Parsed<Class> {
        self.individual(self.graph.triples[triple].fact.subject)?;
        let class = self.take(triple)?;
        self.class(class)
    }

    fn relation(&mut self, subject: Term, relation: Relation, object: Term) -> Parsed<Form> {
        let having = |role| Class::at_least(1, role, Class::Thing);
        Ok(match relation {
            Relation::SubClass => Form::SubClass(self.class(subject)?, self.class(object)?),
            Relation::EquivalentClass => {
                Form::EquivalentClasses(self.class(subject)?, self.class(object)?)
            }
            Relation::DisjointClass => {
                Form::DisjointClasses(vec![self.class(subject)?, self.class(object)?])
            }
            Relation::DisjointUnion => {
                Form::DisjointUnion(self.class(subject)?, self.list(object, Self::class)?)
            }
            Relation::SubProperty => Form::SubRole(self.role(subject)?, self.role(object)?),
            Relation::EquivalentProperty => {
                Form::EquivalentRoles(self.role(subject)?, self.role(object)?)
            }
            Relation::DisjointProperty => {
                Form::DisjointRoles(vec![self.role(subject)?, self.role(object)?])
            }
            Relation::Inverse => {
                Form::EquivalentRoles(self.role(subject)?, self.role(object)?.inverse())
            }
            Relation::Domain => Form::SubClass(having(self.role(subject)?), self.class(object)?),
            // OWL says of itself that these values are lists.
            Relation::Range
                if self.files.word(subject).takes_list()
                    && self.files.word(object) == Word::List =>
            {
                Form::SubClass(Class::Nothing, Class::Thing)
            }
            Relation::Range => {
                Form::SubClass(having(self.role(subject)?.inverse()), self.class(object)?)
            }
            Relation::Chain => Form::Chain(self.roles(object)?, self.role(subject)?),
            Relation::Key => Form::Key(self.class(subject)?, self.roles(object)?),
            Relation::Members => self.group(subject, object)?,
            Relation::DistinctMembers => {
                self.claim(subject)?;
                Form::Different(self.list(object, Self::individual)?)
            }
            Relation::SourceIndividual => self.negative_assertion(subject, object)?,
        })
    }

    fn roles(&mut self, list: Term) -> Parsed<Vec<tacita_logic::Role>> {
        match self.list(list, Self::role)? {
            roles if roles.is_empty() => Err(Fault::Malformed("it lists no property".into())),
            roles => Ok(roles),
        }
    }

    fn group(&mut self, node: Term, list: Term) -> Parsed<Form> {
        self.claim(node)?;
        let kinds = [Node::AllDisjointClasses, Node::AllDisjointProperties, Node::AllDifferent];
        match kinds.map(|kind| self.graph.has(node, Word::Node(kind))) {
            [true, false, false] => self.list(list, Self::class).map(Form::DisjointClasses),
            [false, true, false] => self.list(list, Self::role).map(Form::DisjointRoles),
            [false, false, true] => self.list(list, Self::individual).map(Form::Different),
            _ => Err(Fault::Malformed(
                "owl:members needs one type: owl:AllDisjointClasses, owl:AllDisjointProperties \
                 or owl:AllDifferent"
                    .into(),
            )),
        }
    }

    fn negative_assertion(&mut self, node: Term, source: Term) -> Parsed<Form> {
        self.claim(node)?;
        let property =
            self.only(node, Word::Part(Part::AssertionProperty), "owl:assertionProperty")?;
        let target =
            self.only(node, Word::Part(Part::Target), "owl:targetIndividual or owl:targetValue")?;
        Ok(Form::Unrelated(self.role(property)?, self.individual(source)?, self.value(target)?))
    }
}
