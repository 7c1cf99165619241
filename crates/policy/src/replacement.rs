//! `REPLACE ?value WITH (expression)`, at the end of a rule.

use tacita_diagnostic::Result;
use tacita_logic::{Arg, Filter, Pattern, Quantifier, Replacement, Test};

use crate::builder::{PatternBuilder, Variables};
use crate::filter::{self, Filters};
use crate::lexer::Kind;
use crate::reader::Reader;

const SHAPE: &str = "write HIDE { ?x :lat ?value } REPLACE ?value WITH (ROUND(?value))";

/// Reads it if it comes next, and makes the bodies match only the values that it changes.
pub fn parse(
    reader: &mut Reader,
    variables: &Variables,
    bodies: &mut [PatternBuilder],
    filters: &mut Filters,
) -> Result<Option<Replacement>> {
    let keyword = reader.lexer.peek()?.span;
    if !reader.eat("REPLACE")? {
        return Ok(None);
    }
    let token = reader.lexer.next()?;
    let Kind::Variable(name) = token.kind else {
        return Err(reader.unexpected(&token, "the ?variable to replace").remedy(SHAPE));
    };
    let value = variables.find_named(&format!("?{name}")).map(Arg::from);
    let Some(value) =
        value.filter(|value| bodies.iter().all(|b| is_sole_object(*value, &b.pattern)))
    else {
        return Err(reader
            .text
            .refuse(
                &token.span,
                format!("REPLACE needs a HIDE of one pattern, with ?{name} as its object"),
            )
            .remedy(format!("{SHAPE}; put any other pattern in WHEN")));
    };
    reader.expect("WITH", SHAPE)?;
    let expression = filters.push(filter::parse_replacement(reader, name)?);
    let changes =
        Filter { id: expression, operands: vec![value.into()], quantifier: Quantifier::AnyWritten };
    bodies.iter_mut().for_each(|body| body.pattern.tests.push(Test::Filter(changes.clone())));
    Ok(Some(Replacement { expression, place: reader.text.place(&reader.since(&keyword)) }))
}

fn is_sole_object(value: Arg, body: &Pattern) -> bool {
    let mut goals = body.goals();
    let (Some(goal), None) = (goals.next(), goals.next()) else { return false };
    goal.args().enumerate().all(|(position, arg)| (position == 1) == (arg == value))
        && goal.args().count() > 1
}
