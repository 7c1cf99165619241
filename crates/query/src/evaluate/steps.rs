//! Turns triple patterns into the steps of a join, with the unnamed individuals rewritten away.

use foldhash::HashMap;
use itertools::Itertools;
use spargebra::algebra::PropertyPathExpression;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{
    Arg, Atom, Concept, Conjunction, Goal, MAX_REWRITINGS, Term, TermKind, Variable,
};

use super::relation::{Relation, SAME};
use super::translator::Translator;
use crate::limits::too_large;
use crate::parse::is_blank;

/// The most triple patterns that may be linked by unnamed individuals.
const MAX_LINKED: usize = 64;

/// One operand of a join.
pub enum JoinStep {
    /// The facts themselves, for a pattern with a variable as its class or property.
    Facts([Arg; 3]),
    /// The position of a relation, a subject and an object. A unary goal has no subject.
    Related(usize, Option<Arg>, Arg),
    Path(Arg, PropertyPathExpression, Arg),
    /// The values of `named` in any of the `rewritings`, each once. `plain` is the pattern as
    /// written: values that match it come once per match instead, as SPARQL's bags require.
    Certain {
        named: Vec<Variable>,
        rewritings: Vec<Vec<JoinStep>>,
        plain: Option<Vec<JoinStep>>,
    },
}

impl JoinStep {
    /// The variables that it binds.
    pub fn variables(&self) -> Vec<Variable> {
        let args = match self {
            Self::Facts(args) => args.to_vec(),
            Self::Related(_, from, to) => from.iter().chain([to]).copied().collect(),
            Self::Path(from, _, to) => vec![*from, *to],
            Self::Certain { named, .. } => return named.clone(),
        };
        args.into_iter().filter_map(Arg::variable).collect()
    }
}

impl Translator<'_> {
    /// The steps of a basic graph pattern. `is_set` says that only distinct solutions count.
    pub fn steps(&mut self, triples: &[TriplePattern], is_set: bool) -> Result<Vec<JoinStep>> {
        let (mut steps, mut atoms) = (Vec::new(), Vec::new());
        for triple in triples {
            let property = match &triple.predicate {
                NamedNodePattern::NamedNode(iri) => iri.clone().into(),
                NamedNodePattern::Variable(name) => name.clone().into(),
            };
            match [&triple.subject, &property, &triple.object].map(|term| self.arg(term)) {
                [member, Arg::Constant(Term::TYPE), Arg::Constant(class)]
                    if class.kind() == TermKind::Iri =>
                {
                    atoms.push(Atom::Class(class, member));
                }
                [from, Arg::Constant(property), to] if property != Term::TYPE => {
                    atoms.push(Atom::Property(property, from, to));
                }
                args => steps.push(JoinStep::Facts(args)),
            }
        }
        let mentions = atoms.iter().flat_map(|atom| atom.variables()).counts();
        let existential = mentions.into_iter().filter(|(variable, count)| {
            let name = &self.variables[variable.0 as usize];
            (is_set || is_blank(name)) && self.survey.mentions.get(name) == Some(count)
        });
        let existential = existential.map(|(variable, _)| variable).collect_vec();
        for linked in components(atoms, &existential) {
            steps.extend(self.component(&linked, &existential, is_set)?);
        }
        Ok(steps)
    }

    pub fn arg(&mut self, term: &TermPattern) -> Arg {
        let constant = match term {
            TermPattern::Variable(name) => return self.number(name).into(),
            TermPattern::NamedNode(iri) => iri.into(),
            TermPattern::BlankNode(node) => node.into(),
            TermPattern::Literal(literal) => literal.into(),
        };
        Arg::Constant(self.terms.intern(constant)[1])
    }

    fn component(
        &mut self,
        atoms: &[Atom],
        existential: &[Variable],
        is_set: bool,
    ) -> Result<Vec<JoinStep>> {
        let variables = atoms.iter().flat_map(|atom| atom.variables()).unique();
        let (projected_out, named): (Vec<_>, Vec<_>) =
            variables.partition(|v| existential.contains(v));
        let mut plain = None;
        if !is_set && !projected_out.is_empty() {
            let steps = atoms.iter().map(|&atom| self.component(&[atom], &[], true));
            let steps = steps.flatten_ok().collect::<Result<_>>()?;
            if !self.may_be_unnamed(atoms, &projected_out, &named) {
                return Ok(steps);
            }
            plain = Some(steps);
        }
        if atoms.len() > MAX_LINKED {
            return Err(too_large(&format!("{MAX_LINKED} triple patterns linked by blank nodes")));
        }
        self.terms.meter.hold(0);
        let rewritten =
            self.rewriter.rewrite(&atoms.iter().copied().collect(), &named).map_err(|_| {
                Diagnostic::refused(format!(
                    "the query is past the limit of {MAX_REWRITINGS} rewritings"
                ))
                .remedy("use fewer blank nodes in one pattern, or select more of its variables")
            })?;
        let mut rewritings: Vec<_> =
            rewritten.iter().filter_map(|r| self.conjunction(r, &named)).collect();
        // No rewriting can match, so emit a join that is empty and still mentions `named`.
        if rewritings.is_empty() {
            let [a, b] = [Term::THING, Term::NOTHING].map(Arg::Constant);
            let never =
                named.iter().map(|&variable| JoinStep::Related(SAME, None, variable.into()));
            return Ok(never.chain([JoinStep::Related(SAME, Some(a), b)]).collect());
        }
        Ok(match rewritings.pop_if(|_| plain.is_none() && (is_set || projected_out.is_empty())) {
            Some(only) if rewritings.is_empty() => only,
            last => {
                rewritings.extend(last);
                vec![JoinStep::Certain { named, rewritings, plain }]
            }
        })
    }

    /// Whether the ontology can supply a match for one of the `projected_out` variables.
    fn may_be_unnamed(
        &self,
        atoms: &[Atom],
        projected_out: &[Variable],
        named: &[Variable],
    ) -> bool {
        let hierarchy = self.rewriter.hierarchy;
        let is_trivial = |atom: &Atom| match *atom {
            Atom::Class(class, _) => hierarchy.is_universal(Concept::Class(class)),
            Atom::Property(property, ..) => hierarchy.is_reflexive(property),
        };
        let all_named = Conjunction {
            answer: projected_out.iter().chain(named).map(|&variable| variable.into()).collect(),
            goals: atoms.iter().map(|&atom| atom.into()).collect(),
            ..Conjunction::default()
        };
        atoms.iter().any(is_trivial)
            || (0..projected_out.len())
                .any(|at| !self.rewriter.demands_for_answer(&all_named, at).is_empty())
    }

    /// The steps of one rewriting, unless it has no match. Its variables outside `named` are
    /// replaced by fresh ones.
    fn conjunction(
        &mut self,
        rewriting: &Conjunction,
        named: &[Variable],
    ) -> Option<Vec<JoinStep>> {
        let mut renamed = HashMap::default();
        let mut steps = Vec::new();
        for goal in &rewriting.goals {
            let position = self.relation(goal)?;
            let goal = goal.map(|arg| match arg.variable().filter(|v| !named.contains(v)) {
                Some(other) => (*renamed.entry(other).or_insert_with(|| self.fresh())).into(),
                None => arg,
            });
            steps.push(match goal {
                Goal::Member(_, member) => JoinStep::Related(position, None, member),
                Goal::Edge(_, from, to) => JoinStep::Related(position, Some(from), to),
                Goal::Wildcard(_) => unreachable!("{}", super::relation::NO_WILDCARDS),
            });
        }
        for (&variable, &arg) in named.iter().zip(&rewriting.answer) {
            if arg != variable.into() || !rewriting.binds(variable) {
                steps.push(JoinStep::Related(SAME, Some(arg), variable.into()));
            }
        }
        Some(steps)
    }

    /// The position of the relation of a goal, unless it is empty.
    fn relation(&mut self, goal: &Goal) -> Option<usize> {
        self.terms.meter.hold(0);
        let shape = goal.map(|_| Arg::Constant(Term::THING));
        let position = *self.goals.entry(shape).or_insert_with(|| {
            self.relations.push(Relation::of_goal(goal, &self.rewriter, self.index));
            self.relations.len() - 1
        });
        (!self.relations[position].is_empty(self.index)).then_some(position)
    }
}

/// The groups of atoms that share existential variables. Each can be rewritten on its own.
fn components(mut atoms: Vec<Atom>, existential: &[Variable]) -> Vec<Vec<Atom>> {
    let mut components = Vec::new();
    while !atoms.is_empty() {
        let (mut linked, mut next) = (vec![atoms.remove(0)], 0);
        while let Some(&atom) = linked.get(next) {
            let links = atom.variables().filter(|v| existential.contains(v)).collect_vec();
            linked.extend(
                atoms.extract_if(.., |other| other.variables().any(|v| links.contains(&v))),
            );
            next += 1;
        }
        components.push(linked);
    }
    components
}
