//! Random `VALUES`.

use itertools::Itertools;

use super::{Block, Draft, visible};
use crate::random::vocabulary::LATE_PROPERTY;
use crate::{Argument, Path, Pattern, Rule, TYPE, Term, Values, Variable};

impl Draft<'_, '_, '_> {
    /// Now and then, lists the terms of a variable that nothing else binds yet.
    pub(super) fn list_a_new_variable(&mut self, block: &mut Block) {
        if self.draw.features.values && self.draw.chance(8) {
            let terms = [self.draw.iri(), self.draw.iri()];
            let columns = vec![self.stop(terms[0], block)];
            block.pattern.values.push(Values { columns, rows: terms.map(|t| vec![t]).to_vec() });
        }
    }

    /// Lists terms for variables that have no list yet, in any block.
    pub(super) fn add_values(&mut self, rule: &mut Rule) {
        for block in 0..rule.patterns().count() {
            if !self.draw.features.values || !self.draw.chance(18) {
                continue;
            }
            let lists = rule.patterns().flat_map(|pattern| &pattern.values);
            let listed = lists.flat_map(|values| values.columns.clone()).collect_vec();
            let mut variables = visible(rule, block, Pattern::named_variables);
            variables.retain(|&x| !listed.contains(&Argument::Named(x)));
            self.draw.rng.shuffle(&mut variables);
            if self.draw.chance(50) {
                variables.sort_by_key(|&x| !is_property(rule, x));
            }
            variables.truncate(self.draw.pick(&[1, 1, 2, 2, 3]));
            let mut rows = Vec::new();
            for row in 0..self.draw.rng.usize(1..=3) {
                let likeness = if row == 0 { 90 } else { 30 };
                rows.push(variables.iter().map(|&x| self.listed_term(rule, x, likeness)).collect());
            }
            let columns = variables.into_iter().map(Argument::Named).collect_vec();
            if let Some(pattern) = rule.patterns_mut().nth(block).filter(|_| !columns.is_empty()) {
                pattern.values.push(Values { columns, rows });
            }
        }
    }

    fn listed_term(&mut self, rule: &Rule, x: Variable, likeness: u8) -> Term {
        let features = self.draw.features;
        match self.term_for(rule, x, likeness) {
            // Which classes a listed `rdf:type` depends on is open.
            Term::Iri(TYPE) if features.horn || features.equality => {
                Term::Iri(self.draw.property())
            }
            term => self.draw.respelt(term),
        }
    }

    /// A constant of the kind that the variable takes. So many times in a hundred it is the term
    /// that the variable was drawn at.
    pub(super) fn term_for(&mut self, rule: &Rule, x: Variable, likeness: u8) -> Term {
        match self.witnesses.get(&x).copied() {
            None | Some(Term::Blank(_)) => self.draw.iri(),
            Some(witness) if self.draw.chance(likeness) => witness,
            Some(_) if is_property(rule, x) => {
                let property = self.draw.property();
                Term::Iri(self.draw.pick(&[TYPE, LATE_PROPERTY, property, property]))
            }
            Some(witness) if witness.is_literal() => self.draw.canonical_literal(),
            Some(witness) if self.draw.is_class(witness) => Term::Iri(self.draw.class()),
            Some(_) => self.draw.iri(),
        }
    }
}

pub(super) fn is_property(rule: &Rule, x: Variable) -> bool {
    rule.has_path(|path| *path == Path::Variable(x))
}
