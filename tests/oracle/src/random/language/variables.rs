//! Variables as properties and classes.

use super::{Block, Draft};
use crate::instance::atom::Predicate;
use crate::{Argument, Link, Path, TYPE, Term};

impl Draft<'_, '_, '_> {
    /// Under a subproperty of `rdf:type` any term can become a class, which the model cannot list.
    pub(super) fn may_open(&self) -> bool {
        self.draw.features.variable_predicates && self.setting.ontology.type_properties.is_empty()
    }

    /// Puts a variable in the place of the class or property of one atom.
    pub(super) fn open_an_atom(&mut self, block: &mut Block) {
        let Some(position) = self.draw.rng.choice(0..block.pattern.atoms.len()) else { return };
        let atom = block.pattern.atoms[position];
        let mut blanks = atom.arguments().filter(|a| matches!(a, Argument::Existential(_)));
        // Which matches of a blank node the ontology entails of every individual is open.
        let is_unclear = |blank| {
            let is_shared = block.pattern.places().filter(|&other| other == blank).count() > 1;
            self.trivial.iter().any(|p| is_shared || matches!(p, Predicate::Property(_)))
        };
        if !self.may_open() || blanks.any(is_unclear) {
            return;
        }
        block.pattern.atoms.remove(position);
        let name = Term::Iri(atom.predicate);
        let (path, object) = match atom.object {
            Some(object) => (Path::Variable(self.variable(name)), object),
            None => match self.draw.rng.u8(..10) {
                0 => (Path::Type, self.blank()),
                1 => (Path::Variable(self.variable(Term::Iri(TYPE))), Argument::Constant(name)),
                2 | 3 => (Path::Variable(self.variable(Term::Iri(TYPE))), self.stop(name, block)),
                _ => (Path::Type, self.stop(name, block)),
            },
        };
        block.pattern.links.push(Link::new(atom.subject, path, object));
    }
}
