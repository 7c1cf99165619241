//! A parsed expression in the evaluator's terms, within the limits that keep it safe to run.

use oxrdf::Variable;
use spargebra::algebra::{Expression as Parsed, Function};
use sparopt::algebra::Expression;
use tacita_diagnostic::Result;

use super::evaluate::{Input, Lowered};
use super::pieces::{MAX_NESTING, MAX_SIZE, past_limit};
use super::regexes::Regexes;
use crate::reader::Reader;
use crate::text::Span;

/// `operands` are the names of the expression's variables.
pub fn lower(reader: &Reader, parsed: &Parsed, operands: &[&str], span: &Span) -> Result<Lowered> {
    let (regexes, inputs) = Default::default();
    let mut lowering = Lowering { reader, span, operands, regexes, inputs, size: 0 };
    let expression = lowering.expression(parsed, 0)?;
    Ok(Lowered {
        expression,
        evaluator: lowering.regexes.into_evaluator(),
        inputs: lowering.inputs,
    })
}

struct Lowering<'r, 'a> {
    reader: &'r Reader<'a>,
    span: &'r Span,
    operands: &'r [&'r str],
    regexes: Regexes,
    inputs: Vec<(Variable, Input)>,
    size: usize,
}

impl Lowering<'_, '_> {
    fn expression(&mut self, parsed: &Parsed, depth: usize) -> Result<Expression> {
        if depth > MAX_NESTING {
            return Err(past_limit(self.reader, self.span, MAX_NESTING, "levels of nesting"));
        }
        self.grow(1)?;
        let depth = depth + 1;
        let mut one = |operand| self.expression(operand, depth).map(Box::new);
        Ok(match parsed {
            Parsed::NamedNode(iri) => iri.clone().into(),
            Parsed::Literal(literal) => literal.clone().into(),
            Parsed::Variable(variable) => self.operand(variable, Input::Operand).into(),
            Parsed::Bound(variable) => Expression::Bound(self.operand(variable, Input::Operand)),
            Parsed::Not(a) => Expression::Not(one(a)?),
            Parsed::UnaryPlus(a) => Expression::UnaryPlus(one(a)?),
            Parsed::UnaryMinus(a) => Expression::UnaryMinus(one(a)?),
            Parsed::Equal(a, b) => Expression::Equal(one(a)?, one(b)?),
            Parsed::SameTerm(a, b) => Expression::SameTerm(one(a)?, one(b)?),
            Parsed::Greater(a, b) => Expression::Greater(one(a)?, one(b)?),
            Parsed::GreaterOrEqual(a, b) => Expression::GreaterOrEqual(one(a)?, one(b)?),
            Parsed::Less(a, b) => Expression::Less(one(a)?, one(b)?),
            Parsed::LessOrEqual(a, b) => Expression::LessOrEqual(one(a)?, one(b)?),
            Parsed::Add(a, b) => Expression::Add(one(a)?, one(b)?),
            Parsed::Subtract(a, b) => Expression::Subtract(one(a)?, one(b)?),
            Parsed::Multiply(a, b) => Expression::Multiply(one(a)?, one(b)?),
            Parsed::Divide(a, b) => Expression::Divide(one(a)?, one(b)?),
            Parsed::If(a, b, c) => Expression::If(one(a)?, one(b)?, one(c)?),
            Parsed::And(..) => Expression::And(self.all(chain(parsed), depth)?),
            Parsed::Or(..) => Expression::Or(self.all(chain(parsed), depth)?),
            Parsed::Coalesce(args) => Expression::Coalesce(self.all(args, depth)?),
            Parsed::In(left, items) => self.membership(left, items, depth)?,
            Parsed::FunctionCall(function, args) => self.call(function.clone(), args, depth)?,
            Parsed::Exists(_) => {
                return self.refuse("EXISTS is not supported".into(), "use UNLESS");
            }
        })
    }

    fn all<'p>(
        &mut self,
        operands: impl IntoIterator<Item = &'p Parsed>,
        depth: usize,
    ) -> Result<Vec<Expression>> {
        operands.into_iter().map(|operand| self.expression(operand, depth)).collect()
    }

    /// `a IN (b, c)` is `a = b || a = c`.
    fn membership(&mut self, left: &Parsed, items: &[Parsed], depth: usize) -> Result<Expression> {
        let before = self.size;
        let left = self.expression(left, depth + 1)?;
        self.grow((self.size - before) * items.len())?;
        let equals = |item| Expression::Equal(Box::new(left.clone()), Box::new(item));
        Ok(Expression::Or(self.all(items, depth + 1)?.into_iter().map(equals).collect()))
    }

    fn call(
        &mut self,
        mut function: Function,
        args: &[Parsed],
        depth: usize,
    ) -> Result<Expression> {
        match (&function, args) {
            (Function::Now, _) => return Ok(self.input(Input::Now).into()),
            (Function::Str, [Parsed::Variable(of)]) => {
                return Ok(self.operand(of, Input::Text).into());
            }
            (Function::Datatype, [Parsed::Variable(of)]) => {
                return Ok(self.operand(of, Input::Datatype).into());
            }
            _ => {}
        }
        if let Function::Custom(datatype) = &function
            && args.len() != 1
        {
            let message = format!("a cast to {datatype} takes one argument");
            return self.refuse(message, "write it as in xsd:date(?x)");
        }
        let mut args = self.all(args, depth)?;
        match self.regexes.compile(&mut function, &mut args) {
            Ok(()) => Ok(Expression::FunctionCall(function, args)),
            Err(cause) => self.refuse(
                format!("invalid regular expression: {cause}"),
                "the flags are s, m, i, x and q; there is no look-around or back-reference",
            ),
        }
    }

    fn operand(&mut self, variable: &Variable, part: fn(usize) -> Input) -> Variable {
        self.input(part(
            self.operands.iter().take_while(|name| **name != variable.as_str()).count(),
        ))
    }

    fn input(&mut self, input: Input) -> Variable {
        let variable = Variable::new_unchecked(format!("{input:?}"));
        if self.inputs.iter().all(|(_, known)| *known != input) {
            self.inputs.push((variable.clone(), input));
        }
        variable
    }

    fn grow(&mut self, nodes: usize) -> Result<()> {
        self.size += nodes;
        if self.size > MAX_SIZE {
            return Err(past_limit(self.reader, self.span, MAX_SIZE, "tokens when expanded"));
        }
        Ok(())
    }

    fn refuse(&self, message: String, remedy: &str) -> Result<Expression> {
        Err(self.reader.text.refuse(self.span, message).remedy(remedy))
    }
}

/// The operands of `a && b && …` or of `a || b || …`, which the parser nests to the left.
fn chain(mut rest: &Parsed) -> Vec<&Parsed> {
    let operator = std::mem::discriminant(rest);
    let mut operands = Vec::new();
    while let Parsed::And(left, right) | Parsed::Or(left, right) = rest
        && std::mem::discriminant(rest) == operator
    {
        operands.push(&**right);
        rest = left;
    }
    operands.push(rest);
    operands.reverse();
    operands
}
