//! Matches a pattern in the chase one atom at a time, keeping the minimal images of each binding.

use foldhash::HashMap;

use super::chase::{Chase, NodeId, Source};
use super::set::{Set, keep_minimal};
use crate::{Argument, Atom, Pattern, Role, Term, Values, Variable};

/// The node of each variable.
pub(crate) type Row = [NodeId; 32];
/// Each binding under which a pattern holds, with its minimal images.
pub(crate) type Matches = HashMap<Row, Vec<Set>>;
/// A set of variables, one bit each.
pub(crate) type Variables = u32;

const UNBOUND: NodeId = NodeId::MAX;
pub(crate) const UNBOUND_ROW: Row = [UNBOUND; 32];

pub(crate) fn bits(variables: impl IntoIterator<Item = Variable>) -> Variables {
    variables.into_iter().fold(0, |set, variable| set | 1 << variable)
}

fn members(mut set: Variables) -> impl Iterator<Item = Variable> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

fn variables_of(atoms: &[Atom<Argument>]) -> Variables {
    bits(atoms.iter().flat_map(|atom| atom.arguments()).filter_map(Argument::variable))
}

fn filtered(pattern: &Pattern) -> Variables {
    bits(pattern.filters.iter().flat_map(|filter| filter.variables()))
}

fn listed(pattern: &Pattern) -> Variables {
    let columns = pattern.values.iter().flat_map(|values| &values.columns);
    bits(columns.filter_map(|column| column.variable()))
}

/// Every variable of the pattern.
pub(crate) fn mentioned(pattern: &Pattern) -> Variables {
    variables_of(&pattern.atoms) | filtered(pattern) | listed(pattern)
}

/// The row with the variables of `unwanted` unbound.
pub(crate) fn forget(mut row: Row, unwanted: Variables) -> Row {
    members(unwanted).for_each(|variable| row[variable] = UNBOUND);
    row
}

/// The atoms, in groups that share no variable.
pub(crate) fn components(pattern: &Pattern) -> Vec<Vec<Atom<Argument>>> {
    let mut groups: Vec<Vec<_>> = Vec::new();
    for &atom in &pattern.atoms {
        let own = variables_of(&[atom]);
        let touched = groups.extract_if(.., |group| variables_of(group) & own != 0);
        let merged = touched.flatten().chain([atom]).collect();
        groups.push(merged);
    }
    groups
}

/// What to look for.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pattern: &'a Pattern,
    /// The variables to bind, to named terms. Those that the seeds bind are reported too.
    wanted: Variables,
    /// What a filter counts as when it fails with an error.
    on_error: bool,
    /// The only facts to use. Images are then not kept.
    within: Option<&'a Set>,
    /// An atom that must follow from one of these facts.
    resting_on: Option<(Atom<Argument>, &'a Set)>,
}

impl<'a> Search<'a> {
    pub(crate) fn body(pattern: &'a Pattern) -> Self {
        Self::selecting(pattern, &pattern.named_variables()).passing_errors()
    }

    pub(crate) fn head(pattern: &'a Pattern) -> Self {
        Self::selecting(pattern, &[])
    }

    pub(crate) fn selecting(pattern: &'a Pattern, wanted: &[Variable]) -> Self {
        assert!(pattern.links.is_empty(), "only an expansion of {pattern} can be matched");
        let wanted = bits(wanted.iter().copied());
        Self { pattern, wanted, on_error: false, within: None, resting_on: None }
    }

    pub(crate) fn passing_errors(self) -> Self {
        Self { on_error: true, ..self }
    }

    pub(crate) fn resting_on(self, atom: Atom<Argument>, facts: &'a Set) -> Self {
        Self { resting_on: Some((atom, facts)), ..self }
    }

    /// Whether `atom` may match where it holds for this reason.
    fn accepts(self, atom: Atom<Argument>, source: &Source) -> bool {
        let required = self.resting_on.filter(|&(other, _)| other == atom);
        match source {
            Source::Ontology => required.is_none() && !self.pattern.nontrivial.contains(&atom),
            Source::AnyOf(facts) => required.is_none_or(|(_, required)| facts.meets(required)),
        }
    }

    pub(crate) fn within(self, facts: &'a Set) -> Self {
        Self { within: Some(facts), ..self }
    }

    /// Adds to `found` what each of `images` becomes when it must also yield an atom of `source`.
    fn extend(self, images: &[Set], source: &Source, row: Row, found: &mut Matches) {
        match (source, self.within) {
            (Source::AnyOf(facts), Some(allowed)) if !facts.meets(allowed) => {}
            (Source::AnyOf(facts), None) => {
                let extended = found.entry(row).or_default();
                for image in images {
                    if image.meets(facts) {
                        extended.push(image.clone());
                    } else {
                        extended.extend(facts.members().map(|fact| image.with(fact)));
                    }
                }
            }
            _ => found.entry(row).or_default().extend_from_slice(images),
        }
    }
}

fn minimised(mut matches: Matches) -> Matches {
    matches.values_mut().for_each(keep_minimal);
    matches
}

fn bind_to_each(matches: &Matches, variable: Variable, nodes: &[NodeId]) -> Matches {
    let mut bound = Matches::default();
    for (&(mut row), images) in matches {
        for &node in nodes {
            row[variable] = node;
            bound.insert(row, images.clone());
        }
    }
    bound
}

impl Chase<'_> {
    /// The term that a row gives to a named variable.
    pub(crate) fn value(&self, row: &Row, variable: Variable) -> Term {
        match self.nodes[usize::from(row[variable])].term {
            Some(term) => term,
            None => unreachable!("a search binds wanted and filtered variables to named terms"),
        }
    }

    /// Every way to extend one of `seeds`, which must all bind the same variables.
    pub(crate) fn search(
        &mut self,
        search: Search,
        seeds: impl IntoIterator<Item = Row>,
    ) -> Matches {
        let mut matches: Matches =
            seeds.into_iter().map(|row| (row, vec![Set::default()])).collect();
        let Some(first) = matches.keys().next() else { return matches };
        let given = bits((0..first.len()).filter(|&variable| first[variable] != UNBOUND));
        let pattern = search.pattern;
        let bound = given | listed(pattern);
        let named = bound | search.wanted | filtered(pattern);
        for term in pattern.landmarks() {
            self.node(term);
        }
        for values in &pattern.values {
            matches = self.join_values(&matches, values);
        }
        for atoms in components(pattern) {
            if matches.is_empty() {
                return matches;
            }
            matches = self.join_component(search, matches, atoms, bound, named);
        }
        for variable in members(named & !bound & !variables_of(&pattern.atoms)) {
            matches = bind_to_each(&matches, variable, &self.named);
        }
        if pattern.filters.is_empty() && pattern.values.is_empty() {
            return matches;
        }
        let mut passed = Matches::default();
        for (row, images) in matches {
            let mut outcomes =
                (pattern.filters.iter()).map(|filter| filter.evaluate(|x| self.value(&row, x)));
            if outcomes.all(|outcome| outcome.unwrap_or(search.on_error)) {
                passed
                    .entry(forget(row, named & !given & !search.wanted))
                    .or_default()
                    .extend(images);
            }
        }
        minimised(passed)
    }

    fn join_values(&mut self, matches: &Matches, values: &Values) -> Matches {
        let mut found = Matches::default();
        for terms in &values.rows {
            let nodes: Vec<NodeId> = terms.iter().map(|&term| self.node(term)).collect();
            for (&(mut row), images) in matches {
                let mut cells = values.columns.iter().zip(terms).zip(&nodes);
                let fits = cells.all(|((&column, term), &node)| match column {
                    Argument::Constant(constant) => constant.canonical() == term.canonical(),
                    Argument::Named(x) | Argument::Existential(x) => {
                        [UNBOUND, node].contains(&std::mem::replace(&mut row[x], node))
                    }
                });
                if fits {
                    found.insert(row, images.clone());
                }
            }
        }
        found
    }

    fn join_component(
        &mut self,
        search: Search,
        matches: Matches,
        atoms: Vec<Atom<Argument>>,
        given: Variables,
        named: Variables,
    ) -> Matches {
        let own = variables_of(&atoms);
        let has_constant = atoms.iter().flat_map(|a| a.arguments()).any(|a| a.variable().is_none());
        if has_constant || own & given != 0 {
            return self.join_connected(search, matches, atoms, given, named);
        }
        if let Some(start) = members(own & named).next() {
            let started = bind_to_each(&matches, start, &self.named);
            return self.join_connected(search, started, atoms, 1 << start, named);
        }
        // Some variable is on a named term, or else on the topmost unnamed individual of the match.
        let tops = [self.named.as_slice(), &self.detached].concat();
        let mut found = Matches::default();
        for start in members(own) {
            let started = bind_to_each(&matches, start, &tops);
            for (row, images) in
                self.join_connected(search, started, atoms.clone(), 1 << start, named)
            {
                found.entry(row).or_default().extend(images);
            }
        }
        minimised(found)
    }

    fn join_connected(
        &mut self,
        search: Search,
        mut matches: Matches,
        mut atoms: Vec<Atom<Argument>>,
        mut bound: Variables,
        named: Variables,
    ) -> Matches {
        while !matches.is_empty() {
            let is_known =
                |argument: &Argument| argument.variable().is_none_or(|x| bound >> x & 1 == 1);
            let readiness = |&position: &usize| {
                let known = atoms[position].arguments().filter(is_known).count();
                (known > 0, known == atoms[position].arguments().count())
            };
            let Some(next) = (0..atoms.len()).max_by_key(readiness) else { break };
            let atom = atoms.swap_remove(next);
            let role = Role::new(atom.predicate);
            let step = match atom.object {
                Some(object) if !is_known(&atom.subject) => {
                    (object, role.inverted(), Some(atom.subject))
                }
                object => (atom.subject, role, object),
            };
            bound |= variables_of(&[atom]);
            let finished = variables_of(&[atom]) & !named & !variables_of(&atoms);
            matches = self.join_atom(search, &matches, atom, step, named, finished);
        }
        matches
    }

    /// Joins with one atom, read from an end that is bound. Without a `to` it is a class atom.
    fn join_atom(
        &mut self,
        search: Search,
        matches: &Matches,
        atom: Atom<Argument>,
        (from, role, to): (Argument, Role, Option<Argument>),
        named: Variables,
        finished: Variables,
    ) -> Matches {
        let mut found = Matches::default();
        for (&row, images) in matches {
            let mut locate = |argument| match argument {
                Argument::Constant(term) => self.node(term),
                Argument::Named(x) | Argument::Existential(x) => row[x],
            };
            let (start, end) = (locate(from), to.map(&mut locate));
            let Some(end) = end else {
                let classes = &self.nodes[usize::from(start)].classes;
                if let Some((_, source)) = classes.iter().find(|(name, _)| *name == role.property)
                    && search.accepts(atom, source)
                {
                    search.extend(images, source, forget(row, finished), &mut found);
                }
                continue;
            };
            self.visit(start);
            for &((target, label), ref source) in &self.nodes[usize::from(start)].edges {
                if (end != UNBOUND && end != target)
                    || label != role
                    || !search.accepts(atom, source)
                {
                    continue;
                }
                let mut row = row;
                if let Some(x) = to.and_then(Argument::variable) {
                    if named >> x & 1 == 1 && self.nodes[usize::from(target)].term.is_none() {
                        continue;
                    }
                    row[x] = target;
                }
                search.extend(images, source, forget(row, finished), &mut found);
            }
        }
        minimised(found)
    }
}
