//! Rules, in both forms that a policy can have.

use std::collections::BTreeMap;
use std::{fmt, iter};

use itertools::Itertools;

use super::pattern::{Argument, Pattern, Variable};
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
    /// The sides of `UNLESS`. A denial has none.
    pub heads: Vec<Pattern>,
}

impl Rule {
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        iter::once(&self.body).chain(&self.heads)
    }

    /// The paper's form, which has no filters, unions or literals.
    pub(crate) fn json(&self) -> Option<String> {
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
        if self.heads.is_empty() {
            return Ok(());
        }
        writeln!(f, "UNLESS {}", self.heads.iter().format(" UNION "))
    }
}
