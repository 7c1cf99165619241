//! Conjunctions: bodies, conditions, heads and the branches of a query.

use std::fmt;

use itertools::Itertools;

use super::argument::{Argument, Variable};
use super::atom::Atom;
use super::filter::Filter;
use super::path::{Link, Path};
use super::term::{Term, prefixed};
use super::values::Values;

/// A conjunction. `Display` writes it as a SPARQL group.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pattern {
    /// The triple patterns with one named class or property.
    pub atoms: Vec<Atom<Argument>>,
    /// The other triple patterns.
    pub links: Vec<Link>,
    /// The lists of terms.
    pub values: Vec<Values>,
    /// The filters.
    pub filters: Vec<Filter>,
    /// The atoms that pass over what the ontology entails of every individual.
    pub(crate) nontrivial: Vec<Atom<Argument>>,
}

impl Pattern {
    /// A pattern of atoms alone.
    pub fn new(atoms: impl IntoIterator<Item = Atom<Argument>>) -> Self {
        Self { atoms: atoms.into_iter().collect(), ..Self::default() }
    }

    /// A pattern of links alone.
    pub fn linking(links: impl IntoIterator<Item = Link>) -> Self {
        Self { links: links.into_iter().collect(), ..Self::default() }
    }

    /// The `?variables` outside the filters, in ascending order.
    pub fn named_variables(&self) -> Vec<Variable> {
        let named = self.arguments().filter(|argument| matches!(argument, Argument::Named(_)));
        named.filter_map(Argument::variable).sorted().dedup().collect()
    }

    /// The arguments of the triple patterns, once for each place.
    pub(crate) fn places(&self) -> impl Iterator<Item = Argument> {
        let in_atoms = self.atoms.iter().flat_map(|atom| atom.arguments());
        in_atoms.chain(self.links.iter().flat_map(Link::arguments))
    }

    /// The arguments of the triple patterns and of the lists.
    pub(crate) fn arguments(&self) -> impl Iterator<Item = Argument> {
        self.places().chain(self.values.iter().flat_map(|values| values.columns.iter().copied()))
    }

    /// The terms that the pattern tells apart.
    pub(crate) fn landmarks(&self) -> Vec<Term> {
        let mut terms = Vec::new();
        for argument in self.arguments() {
            if let Argument::Constant(term) = argument {
                terms.push(term);
            }
        }
        terms.extend(self.filters.iter().flat_map(|filter| filter.landmarks()));
        terms.extend(self.values.iter().flat_map(|values| values.rows.iter().flatten()));
        terms
    }

    /// The conjunction of both.
    pub(crate) fn and(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.atoms.extend_from_slice(&other.atoms);
        both.links.extend_from_slice(&other.links);
        both.values.extend_from_slice(&other.values);
        both.filters.extend_from_slice(&other.filters);
        both.nontrivial.extend_from_slice(&other.nontrivial);
        both
    }

    /// The conjunction of two unions, as one union.
    pub(crate) fn products(left: &[Self], right: &[Self]) -> Vec<Self> {
        left.iter().cartesian_product(right).map(|(a, b)| a.and(b)).collect()
    }

    /// The union that the pattern becomes when each link gives way to a union of its own.
    pub(crate) fn substituting(&self, mut union: impl FnMut(&Link) -> Vec<Self>) -> Vec<Self> {
        let rest = vec![Self { links: Vec::new(), ..self.clone() }];
        self.links.iter().fold(rest, |sides, link| Self::products(&sides, &union(link)))
    }
}

impl Link {
    /// The union that the link is short for, with no `^`, `/` or `|` outside a repetition. The
    /// blank nodes in the middle of sequences are numbered from `fresh`.
    pub(crate) fn unfolded(&self, fresh: &mut Variable) -> Vec<Pattern> {
        let (subject, object) = (self.subject, self.object);
        let part = |from, path: &Path, to, fresh: &mut Variable| {
            Self::new(from, path.clone(), to).unfolded(fresh)
        };
        match (&self.path, object) {
            (Path::Property(name), _) => {
                vec![Pattern::new([Atom::property(name, subject, object)])]
            }
            (Path::Type, Argument::Constant(Term::Iri(class))) => {
                vec![Pattern::new([Atom::class(class, subject)])]
            }
            (Path::Inverse(path), _) => part(object, path, subject, fresh),
            (Path::Either(a, b), _) => {
                [part(subject, a, object, fresh), part(subject, b, object, fresh)].concat()
            }
            (Path::Sequence(a, b), _) => {
                let middle = Argument::Existential(*fresh);
                *fresh += 1;
                Pattern::products(&part(subject, a, middle, fresh), &part(middle, b, object, fresh))
            }
            _ => vec![Pattern::linking([self.clone()])],
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let triples = self.atoms.iter().map(|atom| match atom.object {
            None => format!("{} a {}", atom.subject, prefixed(atom.predicate)),
            Some(object) => format!("{} {} {object}", atom.subject, prefixed(atom.predicate)),
        });
        write!(f, "{{ {}", triples.chain(self.links.iter().map(Link::to_string)).format(" . "))?;
        self.values.iter().try_for_each(|values| write!(f, " {values}"))?;
        self.filters.iter().try_for_each(|filter| write!(f, " {filter}"))?;
        f.write_str(" }")
    }
}
