//! The rules of a theory, ready to be matched on one closure.

use std::borrow::Cow;

use foldhash::HashMap;
use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_logic::{Arg, Conjunction, Dependency, Pattern, Predicate, Rewriter, Term, Theory};

use crate::index::Index;
use crate::query::Query;

/// A rule of the policy, an axiom in the form of one, or one way of copying between equals.
pub struct Rule<'a> {
    /// Its number in the compiled program. All ways of copying share the last.
    pub number: usize,
    /// What it says.
    pub dependency: Cow<'a, Dependency>,
    pub(crate) bodies: Vec<Query>,
    /// The positions in a binding of the variables that the heads use.
    pub(crate) shared: Vec<usize>,
    /// A head holds if each of its parts has a rewriting that matches.
    pub(crate) heads: Vec<Vec<Vec<Query>>>,
}

/// The rules whose bodies can match, by the classes and properties that they read and derive.
pub struct Rules<'a> {
    pub all: Vec<Rule<'a>>,
    reading: HashMap<Predicate, Vec<usize>>,
    deriving: HashMap<Predicate, Vec<usize>>,
}

impl<'a> Rules<'a> {
    pub fn new(theory: &'a Theory, rewriter: &Rewriter<'_>, closure: &Index) -> Result<Self> {
        let public = Rewriter::new(theory.public_hierarchy());
        let mut all = Vec::new();
        for (number, dependency) in theory.dependencies.iter().enumerate() {
            all.push(Rule::new(number, Cow::Borrowed(dependency), rewriter, closure));
        }
        let has_equals = closure.has(Predicate::Property(Term::SAME_AS));
        for predicate in theory.copied().filter(|copied| has_equals && closure.has(*copied)) {
            for dependency in theory.copying_rules(predicate, rewriter)? {
                all.push(Rule::new(
                    theory.copying_number(),
                    Cow::Owned(dependency),
                    rewriter,
                    closure,
                ));
            }
        }
        all.iter_mut()
            .for_each(|rule| rule.keep_to_individuals(&theory.individuals(&rule.dependency)));
        all.retain(|rule| !rule.bodies.is_empty());
        let (mut reading, mut deriving) = <(HashMap<_, Vec<_>>, HashMap<_, Vec<_>>)>::default();
        for (position, rule) in all.iter_mut().enumerate() {
            let horn = rule.dependency.horn();
            let witnesses =
                rule.bodies.iter().flat_map(|body| body.image_witnesses().iter().flatten());
            for predicate in witnesses.map(|witness| witness.predicate()).unique() {
                reading.entry(predicate).or_default().push(position);
            }
            if let Some(horn) = horn {
                deriving.entry(horn.conclusion.predicate()).or_default().push(position);
            }
            rule.rewrite_heads(if horn.is_some() { rewriter } else { &public }, closure)?;
        }
        Ok(Self { all, reading, deriving })
    }

    /// The positions of the rules that can have a fact of this class or property in an image.
    pub fn reading(&self, predicate: Predicate) -> &[usize] {
        self.reading.get(&predicate).map_or(&[], Vec::as_slice)
    }

    /// The axioms that conclude facts of this class or property.
    pub fn deriving(&self, predicate: Predicate) -> impl Iterator<Item = &Rule<'a>> {
        self.deriving.get(&predicate).into_iter().flatten().map(|position| &self.all[*position])
    }
}

impl<'a> Rule<'a> {
    fn new(
        number: usize,
        dependency: Cow<'a, Dependency>,
        rewriter: &Rewriter<'_>,
        closure: &Index,
    ) -> Self {
        let bodies = dependency.rewritings.iter().filter(|r| !r.goals.is_empty());
        let bodies = bodies.filter_map(|rewriting| {
            let tests = rewriting.with_fresh_constants().tests;
            Query::new(Conjunction { tests, ..rewriting.clone() }, rewriter, closure)
        });
        let used = dependency.head_variables();
        let shared = dependency.named.iter().positions(|named| used.contains(named)).collect();
        Self { number, bodies: bodies.collect(), dependency, shared, heads: Vec::new() }
    }

    fn keep_to_individuals(&mut self, args: &[Arg]) {
        for body in &mut self.bodies {
            let rewritten = |arg: &Arg| self.dependency.rewritten(&body.conjunction, *arg);
            body.individuals = args.iter().map(rewritten).collect();
        }
    }

    fn rewrite_heads(&mut self, rewriter: &Rewriter<'_>, closure: &Index) -> Result<()> {
        let shared = self.dependency.head_variables();
        let queries = |part: &Pattern| -> Result<Vec<Query>> {
            let rewritings = rewriter.rewrite(part, &shared);
            let rewritings = rewritings.map_err(|_| self.dependency.too_many_rewritings())?;
            Ok(rewritings.into_iter().filter_map(|r| Query::new(r, rewriter, closure)).collect())
        };
        let parts = |head: &Pattern| {
            let (parts, tests) = head.split(&shared);
            let tests = Pattern::new(Vec::new(), tests);
            parts.iter().chain([&tests]).map(queries).try_collect()
        };
        self.heads = self.dependency.heads.iter().map(parts).try_collect()?;
        Ok(())
    }
}
