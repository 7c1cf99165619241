//! Finds the OWL 2 QL axioms by which a few facts entail a pattern.
//!
//! A rewriting does not remember the axioms that it was made with. So the pattern is matched again
//! as it was written, on the facts and the unnamed individuals that the ontology adds to them.

use foldhash::HashMap;
use itertools::Itertools;
use tacita_logic::{Arg, Atom, AxiomId, Concept, Fact, Pattern, Predicate, Role, Term, Variable};

use crate::{Evidence, Rule};

/// The most partial matches that are tried. The axioms are for reading, and not worth a long wait.
const MAX_TRIES: usize = 100_000;
const THING: Concept = Concept::Class(Term::THING);

/// Axioms, each with the position of the fact that it starts from.
pub type Citations = Vec<(usize, AxiomId)>;

/// A term, or the unnamed individual that these roles lead to from it.
#[derive(Clone, PartialEq, Eq)]
struct Node(Term, Vec<Role>);

struct Chase<'a> {
    evidence: &'a Evidence<'a>,
    /// Each object is replaced by its value.
    facts: Vec<Fact>,
    nodes: HashMap<Variable, Node>,
    tries_left: usize,
}

impl Evidence<'_> {
    /// The axioms by which `facts` entail the atoms, given the terms of some variables.
    pub(crate) fn cite(
        &self,
        atoms: &[Atom],
        binding: impl Iterator<Item = (Variable, Term)>,
        facts: &[Fact],
    ) -> Citations {
        let facts =
            facts.iter().map(|f| Fact { object: self.values.value(f.object), ..*f }).collect();
        let nodes = binding.map(|(variable, term)| (variable, Node(term, Vec::new()))).collect();
        let mut chase = Chase { evidence: self, facts, nodes, tries_left: MAX_TRIES };
        chase.solve(atoms).unwrap_or_default()
    }
}

impl Rule<'_> {
    /// The axioms by which some facts entail the body under a binding.
    pub(crate) fn cite(
        &self,
        evidence: &Evidence<'_>,
        binding: &[Term],
        image: &[Fact],
    ) -> Citations {
        let binding = self.dependency.named.iter().copied().zip(binding.iter().copied());
        evidence.cite(&fixed_atoms(&self.dependency.body, binding.clone()), binding, image)
    }
}

/// The atoms of a pattern, with the wildcards whose property or class a binding gives.
pub(crate) fn fixed_atoms(
    pattern: &Pattern,
    binding: impl Iterator<Item = (Variable, Term)> + Clone,
) -> Vec<Atom> {
    let term = |arg: Arg| match arg {
        Arg::Constant(term) => Some(term),
        Arg::Variable(variable) => {
            binding.clone().find(|bound| bound.0 == variable).map(|bound| bound.1)
        }
    };
    let fixed = pattern.wildcards.iter().filter_map(|wildcard| match term(wildcard.property)? {
        Term::TYPE => Some(Atom::Class(term(wildcard.object)?, wildcard.subject)),
        property => Some(Atom::Property(property, wildcard.subject, wildcard.object)),
    });
    pattern.atoms.iter().copied().chain(fixed).collect()
}

impl Chase<'_> {
    fn solve(&mut self, atoms: &[Atom]) -> Option<Citations> {
        self.tries_left = self.tries_left.checked_sub(1)?;
        let known = |atom: &Atom| atom.args().map(|arg| self.node(arg).is_some()).collect_vec();
        let reached = atoms.iter().position(|atom| !known(atom).contains(&false));
        let Some(at) = reached.or_else(|| atoms.iter().position(|a| known(a).contains(&true)))
        else {
            return if atoms.is_empty() { Some(Vec::new()) } else { self.anchor(atoms) };
        };
        let rest = [&atoms[..at], &atoms[at + 1..]].concat();
        let (ways, end) = match atoms[at] {
            Atom::Class(class, member) => {
                let node = self.node(member)?;
                (vec![(self.membership(&node, Concept::Class(class))?, node)], member)
            }
            Atom::Property(property, from, to) => {
                let is_inverse = self.node(from).is_none();
                let (start, end) = if is_inverse { (to, from) } else { (from, to) };
                (self.neighbours(&self.node(start)?, Role { property, is_inverse }), end)
            }
        };
        let mut ways = ways.into_iter().sorted_by_key(|(cited, _)| cited.len());
        ways.find_map(|(cited, node)| Some([cited, self.solve_with(end, node, &rest)?].concat()))
    }

    fn solve_with(&mut self, arg: Arg, node: Node, atoms: &[Atom]) -> Option<Citations> {
        let (Arg::Variable(variable), None) = (arg, self.node(arg)) else {
            return self.node(arg).filter(|known| *known == node).and_then(|_| self.solve(atoms));
        };
        self.nodes.insert(variable, node);
        let cited = self.solve(atoms);
        self.nodes.remove(&variable);
        cited
    }

    /// Matches atoms of which no argument is known. Unnamed individuals that the same role leads to
    /// have identical subtrees, so only one is tried for each role.
    fn anchor(&mut self, atoms: &[Atom]) -> Option<Citations> {
        let terms = self.facts.iter().flat_map(|fact| [fact.subject, fact.object]);
        let terms = terms.chain([Term::fresh_constant(0)]).unique();
        let mut nodes = terms.map(|term| Node(term, Vec::new())).collect_vec();
        let mut next = 0;
        while let Some(node) = nodes.get(next).cloned() {
            let mut variables = atoms.iter().flat_map(|atom| atom.variables()).unique();
            if let Some(cited) =
                variables.find_map(|v| self.solve_with(v.into(), node.clone(), atoms))
            {
                return Some(cited);
            }
            let mut children = self.children(&node);
            children.retain(|child| nodes.iter().all(|other| other.1.last() != child.1.last()));
            nodes.extend(children);
            next += 1;
        }
        None
    }

    fn node(&self, arg: Arg) -> Option<Node> {
        match arg {
            Arg::Constant(term) => Some(Node(term, Vec::new())),
            Arg::Variable(variable) => self.nodes.get(&variable).cloned(),
        }
    }

    /// The role and the other end of each fact about a term, with its position.
    fn edges(&self, term: Term) -> impl Iterator<Item = (usize, Role, Term)> {
        let facts = self.facts.iter().enumerate().filter(|(_, fact)| fact.property != Term::TYPE);
        let ends = facts.flat_map(|(at, fact)| {
            let role = Role::forward(fact.property);
            [
                (fact.subject, (at, role, fact.object)),
                (fact.object, (at, role.inverse(), fact.subject)),
            ]
        });
        ends.filter(move |(start, _)| *start == term).map(|(_, edge)| edge)
    }

    /// What is known of a node before any axiom, with the position of the fact that says so.
    fn concepts(&self, Node(term, path): &Node) -> Vec<(usize, Concept)> {
        if let Some(role) = path.last() {
            return vec![(0, Concept::Some(role.inverse())), (0, THING)];
        }
        let classes =
            self.facts.iter().enumerate().filter_map(|(at, fact)| match fact.predicate() {
                Predicate::Class(class) if fact.subject == *term => {
                    Some((at, Concept::Class(class)))
                }
                _ => None,
            });
        let roles = self.edges(*term).map(|(at, role, _)| (at, Concept::Some(role)));
        classes.chain(roles).chain([(0, THING)]).collect()
    }

    fn membership(&self, node: &Node, concept: Concept) -> Option<Citations> {
        let hierarchy = &self.evidence.theory.hierarchy;
        let chain = |(at, start)| Some((at, hierarchy.concept_chain(start, concept)?));
        let chains = self.concepts(node).into_iter().filter_map(chain);
        let (at, axioms) = chains.min_by_key(|(_, axioms)| axioms.len())?;
        self.cite_with_existence(node, at, axioms)
    }

    /// Cites the axioms by which a node exists, and then these. They start from the same fact, or
    /// from the one at `position` if the node is named.
    fn cite_with_existence(
        &self,
        node: &Node,
        position: usize,
        axioms: Vec<AxiomId>,
    ) -> Option<Citations> {
        let mut cited = match node.1.split_last() {
            Some((role, path)) => {
                self.membership(&Node(node.0, path.to_vec()), Concept::Some(*role))?
            }
            None => Vec::new(),
        };
        let position = cited.first().map_or(position, |(at, _)| *at);
        cited.extend(axioms.into_iter().map(|axiom| (position, axiom)));
        Some(cited)
    }

    fn children(&self, node: &Node) -> Vec<Node> {
        let hierarchy = &self.evidence.theory.hierarchy;
        let above = self.concepts(node).into_iter().flat_map(|(_, c)| hierarchy.concepts_above(c));
        let child = |concept| match concept {
            Concept::Some(role) if hierarchy.is_generator(role) => {
                Some(Node(node.0, [&node.1[..], &[role]].concat()))
            }
            _ => None,
        };
        above.unique().filter_map(child).collect()
    }

    /// The nodes that a role leads to.
    fn neighbours(&self, node: &Node, role: Role) -> Vec<(Citations, Node)> {
        let chain = |narrow| self.evidence.theory.hierarchy.role_chain(narrow, role);
        let mut found = Vec::new();
        let mut add = |lower: &Node, at, axioms: Option<Vec<AxiomId>>, end: Node| {
            found.extend(
                axioms
                    .and_then(|axioms| self.cite_with_existence(lower, at, axioms))
                    .map(|c| (c, end)),
            );
        };
        match node.1.split_last() {
            Some((last, path)) => add(node, 0, chain(last.inverse()), Node(node.0, path.to_vec())),
            None => self.edges(node.0).for_each(|(at, narrow, end)| {
                add(node, at, chain(narrow), Node(end, Vec::new()));
            }),
        }
        for child in self.children(node) {
            add(&child, 0, child.1.last().copied().and_then(chain), child.clone());
        }
        add(node, 0, self.reflexivity(role.property), node.clone());
        found
    }

    /// The axioms by which a property leads from everything to itself, if it does.
    fn reflexivity(&self, property: Term) -> Option<Vec<AxiomId>> {
        let (theory, role) = (self.evidence.theory, Role::forward(property));
        let mut ways = theory.ontology.reflexive.iter().cartesian_product([role, role.inverse()]);
        ways.find_map(|(&(narrow, axiom), broad)| {
            Some([vec![axiom], theory.hierarchy.role_chain(Role::forward(narrow), broad)?].concat())
        })
    }
}
