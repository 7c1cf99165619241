//! Rules, in both forms that a policy can have.

use std::collections::BTreeMap;
use std::{fmt, iter};

use itertools::Itertools;

use super::argument::{Argument, Variable};
use super::path::Path;
use super::pattern::Pattern;
use super::replacement::Replacement;
use super::term::{Name, Term};

/// Values for named variables.
pub type Binding = BTreeMap<Variable, Term>;

/// If the body can be inferred, one of the heads must be. `Display` writes the `.policy` form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// Its name in the policy. A rule that an axiom adds is named by the axiom's Turtle.
    pub name: String,
    /// `HIDE`
    pub body: Pattern,
    /// The sides of `WHEN`. A rule that applies everywhere has none.
    pub conditions: Vec<Pattern>,
    /// The sides of `UNLESS`. A denial has none.
    pub heads: Vec<Pattern>,
    /// `REPLACE`
    pub replacement: Option<Replacement>,
}

impl Rule {
    /// A rule with no condition and no replacement.
    pub fn new(name: &str, body: Pattern, heads: Vec<Pattern>) -> Self {
        Self { name: name.to_owned(), body, conditions: Vec::new(), heads, replacement: None }
    }

    /// The body, the sides of the condition, and the heads.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        iter::once(&self.body).chain(&self.conditions).chain(&self.heads)
    }

    /// The same patterns, to be changed.
    pub fn patterns_mut(&mut self) -> impl Iterator<Item = &mut Pattern> {
        iter::once(&mut self.body).chain(&mut self.conditions).chain(&mut self.heads)
    }

    /// Whether it has only a body and heads, made of atoms and of filters on values.
    pub fn is_plain(&self) -> bool {
        let is_plain = |pattern: &Pattern| {
            let sees_spellings = pattern.filters.iter().any(|filter| filter.sees_spellings());
            pattern.links.is_empty() && pattern.values.is_empty() && !sees_spellings
        };
        self.conditions.is_empty() && self.replacement.is_none() && self.patterns().all(is_plain)
    }

    /// Whether one of its paths has a part that passes `test`.
    pub fn has_path(&self, test: impl Fn(&Path) -> bool) -> bool {
        let links = self.patterns().flat_map(|pattern| &pattern.links);
        links.flat_map(|link| link.path.parts()).any(test)
    }

    /// The rules that it is short for, with no `^`, `/` or `|` outside a repetition. Each has a
    /// condition, if only the empty one.
    pub(crate) fn unfolded(&self) -> Vec<Self> {
        let variables = self.patterns().flat_map(Pattern::arguments).filter_map(Argument::variable);
        let mut fresh = variables.max().map_or(0, |last| last + 1);
        let bodies = self.body.substituting(|link| link.unfolded(&mut fresh));
        let unfold = |side: &Pattern| {
            let mut fresh = fresh;
            side.substituting(|link| link.unfolded(&mut fresh))
        };
        let heads = self.heads.iter().flat_map(unfold).collect();
        let mut rest = Self { heads, conditions: vec![Pattern::default()], ..self.clone() };
        if !self.conditions.is_empty() {
            rest.conditions = self.conditions.iter().flat_map(unfold).collect();
        }
        bodies.into_iter().map(|body| Self { body, ..rest.clone() }).collect()
    }

    /// The paper's form, which has only plain rules with no filters, unions or literals.
    pub(crate) fn json(&self) -> Option<String> {
        if !self.is_plain() {
            return None;
        }
        let named = self.body.named_variables();
        let head = match self.heads.as_slice() {
            [] => "false".to_owned(),
            [head] => conjunctive_query(head, &named)?,
            _ => return None,
        };
        let (name, body) = (&self.name, conjunctive_query(&self.body, &named)?);
        Some(format!(r#"{{"name": "{name}", "body": "{body}", "head": "{head}"}}"#))
    }
}

fn conjunctive_query(pattern: &Pattern, named: &[Variable]) -> Option<String> {
    if !pattern.filters.is_empty() {
        return None;
    }
    let iri = |name: Name| {
        if name.contains(':') { Term::Iri(name).to_string() } else { format!(":{name}") }
    };
    let argument = |argument: Argument| match argument {
        Argument::Constant(Term::Iri(name)) => Some(iri(name)),
        other => other.variable().map(|variable| format!("x{variable}")),
    };
    let mut atoms = Vec::new();
    for atom in &pattern.atoms {
        let arguments: Option<Vec<_>> = atom.arguments().map(argument).collect();
        atoms.push(format!("{}({})", iri(atom.predicate), arguments?.join(",")));
    }
    let listed = pattern.named_variables().into_iter().filter(|x| named.contains(x));
    Some(format!("Q({}) :- {}.", listed.map(|x| format!("x{x}")).join(","), atoms.join(", ")))
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "RULE {}\nHIDE   {}", self.name, self.body)?;
        for (keyword, sides) in [("WHEN  ", &self.conditions), ("UNLESS", &self.heads)] {
            if !sides.is_empty() {
                writeln!(f, "{keyword} {}", sides.iter().format(" UNION "))?;
            }
        }
        self.replacement.iter().try_for_each(|replacement| writeln!(f, "{replacement}"))
    }
}
