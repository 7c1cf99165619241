//! The rules of a theory, ready to be matched on one closure.

use std::borrow::Cow;

use foldhash::HashMap;
use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_logic::{
    Arg, Atom, Condition, Conjunction, Dependency, Horn, Origin, Pattern, Predicate, Rewriter,
    Term, Theory, Variable,
};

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
            let individuals = dependency.horn().map(Horn::individuals).unwrap_or_default();
            let mut rule = Rule::new(number, Cow::Borrowed(dependency), rewriter, closure);
            rule.keep_to_individuals(&individuals);
            all.push(rule);
        }
        let has_equals = closure.has(Predicate::Property(Term::SAME_AS));
        let copied = theory.activation.predicates.keys();
        for &predicate in copied.filter(|p| has_equals && closure.has(**p)) {
            for dependency in copying(theory, predicate, rewriter)? {
                let number = theory.dependencies.len();
                let mut rule = Rule::new(number, Cow::Owned(dependency), rewriter, closure);
                rule.keep_to_individuals(&[FROM, TO]);
                all.push(rule);
            }
        }
        all.retain(|rule| !rule.bodies.is_empty());
        let (mut reading, mut deriving) = <(HashMap<_, Vec<_>>, HashMap<_, Vec<_>>)>::default();
        for (position, rule) in all.iter_mut().enumerate() {
            let horn = rule.dependency.horn();
            let witnesses = rule.bodies.iter().flat_map(|body| body.witnesses.iter().flatten());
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
            let conditions = rewriting.with_strangers().conditions;
            Query::new(Conjunction { conditions, ..rewriting.clone() }, rewriter, closure)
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
            let (parts, conditions) = head.split(&shared);
            let tests = Pattern { atoms: Vec::new(), conditions };
            parts.iter().chain([&tests]).map(queries).try_collect()
        };
        self.heads = self.dependency.heads.iter().map(parts).try_collect()?;
        Ok(())
    }
}

const FROM: Arg = Arg::Variable(Variable(0));
const TO: Arg = Arg::Variable(Variable(1));
const OTHER: Arg = Arg::Variable(Variable(2));

/// The rules that copy facts of one class or property to an equal individual.
fn copying(theory: &Theory, copied: Predicate, rewriter: &Rewriter<'_>) -> Result<Vec<Dependency>> {
    let originals = match copied {
        Predicate::Property(Term::SAME_AS) => Vec::new(),
        Predicate::Class(class) => vec![Atom::Class(class, FROM)],
        Predicate::Property(p) => {
            vec![Atom::Property(p, FROM, OTHER), Atom::Property(p, OTHER, FROM)]
        }
    };
    let rule = |original: Atom| {
        let atoms = vec![Atom::Property(Term::SAME_AS, FROM, TO), original];
        let body = Pattern { atoms, conditions: vec![Condition::Distinct(FROM, TO)] };
        let conclusion = original.map(|arg| if arg == FROM { TO } else { arg });
        let mut rule = Dependency {
            name: theory.ontology.axiom(theory.copying).text.clone(),
            place: None,
            origin: Origin::Horn(Horn {
                premises: body.clone(),
                conclusion,
                axiom: theory.copying,
            }),
            named: body.variables().unique().collect(),
            body,
            rewritings: Vec::new(),
            heads: vec![Pattern::from_iter([conclusion])],
        };
        rule.rewritings =
            rewriter.rewrite(&rule.body, &rule.named).map_err(|_| rule.too_many_rewritings())?;
        Ok(rule)
    };
    originals.into_iter().map(rule).collect()
}
