//! Spells out `^p`, `p/q` and `p|q` as plain patterns.

use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Arg, Link, Term};

use crate::builder::{PatternBuilder, Variables};
use crate::path::Expression;
use crate::reader::{Reader, Written};
use crate::text::Span;

/// The most alternatives that one block stands for, and the most rules that one written rule does.
pub const MAX_ALTERNATIVES: usize = 256;

/// One triple pattern with a path, on its way into the alternatives of its block.
pub struct Expansion<'r, 'a> {
    pub reader: &'r Reader<'a>,
    pub variables: &'r mut Variables,
    /// Where the pattern is written.
    pub span: &'r Span,
}

impl Expansion<'_, '_> {
    /// Adds the path between two terms to each alternative.
    pub fn add(
        &mut self,
        mut all: Vec<PatternBuilder>,
        path: &Expression,
        [from, to]: [&Written<Arg>; 2],
    ) -> Result<Vec<PatternBuilder>> {
        let (reader, span) = (self.reader, self.span);
        match path {
            Expression::Inverse(inner) => return self.add(all, inner, [to, from]),
            Expression::Sequence(steps) => {
                let mut start = from.clone();
                for step in &steps[..steps.len() - 1] {
                    let between = self.variables.fresh("[]".to_owned()).into();
                    let end = Written { value: between, span: span.clone() };
                    all = self.add(all, step, [&start, &end])?;
                    start = end;
                }
                return self.add(all, &steps[steps.len() - 1], [&start, to]);
            }
            Expression::Alternatives(choices) => {
                let before = std::mem::take(&mut all);
                for choice in choices {
                    all.extend(self.add(before.clone(), choice, [from, to])?);
                    if all.len() > MAX_ALTERNATIVES {
                        return Err(too_many_alternatives(reader, span));
                    }
                }
            }
            Expression::Link(Written { value: Link::Subclass, span: own })
            | Expression::Repeated { span: own, .. } => {
                all.iter_mut().try_for_each(|one| one.path(reader, span, from, (path, own), to))?;
            }
            Expression::Link(Written { value, span: own }) => {
                let property =
                    if let Link::Property(property) = value { *property } else { Term::TYPE };
                let property = Written { value: property.into(), span: own.clone() };
                all.iter_mut().try_for_each(|one| one.triple(reader, span, from, &property, to))?;
            }
        }
        Ok(all)
    }
}

pub fn too_many_alternatives(reader: &Reader, span: &Span) -> Diagnostic {
    reader
        .text
        .refuse(span, format!("this rule is past the limit of {MAX_ALTERNATIVES} alternatives"))
        .note("each | and each UNION in WHEN multiplies them")
        .remedy("write a variable, and list its properties or classes with VALUES")
}
