//! The variables of one rule, and the blocks that can see them.

use foldhash::HashMap;
use tacita_diagnostic::Result;
use tacita_logic::Variable;

use crate::builder::{Side, Variables};
use crate::text::{Span, Text};

/// What the blocks of one rule share.
#[derive(Default)]
pub struct Scope {
    pub variables: Variables,
    /// The named variables that a pattern or a list of the body has.
    in_body: Vec<Variable>,
    /// The same for each side of the condition.
    in_sides: Vec<Vec<Variable>>,
    /// Where each blank node label is used.
    labels: HashMap<String, Side>,
    /// The existential variables of the current block, by how they are written.
    local: HashMap<String, Variable>,
}

impl Scope {
    /// Starts a block.
    pub fn enter(&mut self, side: Side) {
        self.local.clear();
        if side == Side::Condition {
            self.in_sides.push(Vec::new());
        }
    }

    /// The variable that a pattern or a list of the current block writes as `name`.
    pub fn bind(&mut self, name: String, side: Side, text: &Text, span: &Span) -> Result<Variable> {
        let known = self.variables.find_named(&name);
        if side == Side::Head {
            return match known {
                Some(variable) => self.check_shared(variable, text, span),
                None => Ok(self.existential(name)),
            };
        }
        let variable = known.unwrap_or_else(|| self.variables.fresh_named(name));
        self.in_sides.last_mut().unwrap_or(&mut self.in_body).push(variable);
        Ok(variable)
    }

    /// The variable of a blank node label in the current block.
    pub fn blank(
        &mut self,
        label: String,
        side: Side,
        text: &Text,
        span: &Span,
    ) -> Result<Variable> {
        let first = *self.labels.entry(label.clone()).or_insert(side);
        if first != side {
            let cause =
                format!("{label} is used in both {} and {}", first.keyword(), side.keyword());
            return Err(text
                .refuse(span, cause)
                .note("a blank node stands for some individual within its own block only")
                .remedy("use a ?variable in both to mean the same one, or else another label"));
        }
        Ok(self.existential(label))
    }

    /// The variable that a filter of the current block mentions. Those of the body are looked up
    /// after the condition has been read.
    pub fn tested(&self, name: &str, side: Side, text: &Text, span: &Span) -> Result<Variable> {
        let own = self.in_sides.last().filter(|_| side == Side::Condition);
        let found = match (self.variables.find_named(name), own) {
            (Some(variable), None) => return self.check_shared(variable, text, span),
            (Some(variable), Some(own)) => {
                Some(variable).filter(|v| own.contains(v) || self.in_body.contains(v))
            }
            (None, _) => self.local.get(name).copied(),
        };
        found.ok_or_else(|| {
            let blocks = match (side, self.in_sides.is_empty()) {
                (Side::Body, true) => "HIDE",
                (Side::Body, false) => "HIDE or of WHEN",
                (Side::Head, false) => "this block, of HIDE or of WHEN",
                _ => "this block or of HIDE",
            };
            text.refuse(span, format!("{name} occurs in no pattern of {blocks}"))
                .remedy("check its spelling, or add a pattern that gives it a value")
        })
    }

    /// Refuses a variable that has no value if some side of the condition is what holds.
    fn check_shared(&self, variable: Variable, text: &Text, span: &Span) -> Result<Variable> {
        if self.in_body.contains(&variable)
            || self.in_sides.iter().all(|own| own.contains(&variable))
        {
            return Ok(variable);
        }
        let name = self.variables.name(variable);
        Err(text
            .refuse(span, format!("only some sides of the UNION in WHEN give {name} a value"))
            .remedy("use it in every side, or write a rule for each side"))
    }

    fn existential(&mut self, name: String) -> Variable {
        *self.local.entry(name).or_insert_with_key(|name| self.variables.fresh(name.clone()))
    }
}
