//! Reads an expression, and makes tests of a filter once its variables are known.

use oxrdf::{Literal, NamedNode};
use spargebra::algebra::{Expression, Function};
use tacita_diagnostic::Result;
use tacita_logic::{self as logic, Arg, MAX_OPERANDS, Quantifier, Test};
use tacita_rdf::Dictionary;

use super::evaluate::{Filter, Filters, Purpose};
use super::lower::lower;
use super::pieces::{self, Piece};
use super::{expression, split};
use crate::builder::Side;
use crate::reader::{Reader, Written};

/// A filter whose variables are still to be looked up in its rule.
pub struct WrittenFilter<'a> {
    filter: Filter,
    parsed: Expression,
    /// The names of its variables.
    pub operands: Vec<Written<&'a str>>,
}

/// Reads what follows `FILTER`.
pub fn parse<'a>(reader: &mut Reader<'a>, side: Side) -> Result<Vec<WrittenFilter<'a>>> {
    let pieces = pieces::read(reader)?;
    // A syntax error is best reported on the whole, which also shows that no part is empty.
    expression::parse(reader, &pieces, false)?;
    let purpose = if side == Side::Head { Purpose::Excuse } else { Purpose::Match };
    let part = |pieces: &[Piece<'a>]| {
        let (operands, span) = (split::variables(pieces), expression::span(pieces));
        if operands.len() > MAX_OPERANDS {
            return Err(pieces::past_limit(reader, &span, MAX_OPERANDS, "variables"));
        }
        let names: Vec<_> = operands.iter().map(|operand| operand.value).collect();
        let (filter, parsed) = prepare(reader, pieces, &names, purpose)?;
        if operands.is_empty() && filter.now.is_none() {
            return Err(reader
                .text
                .refuse(&span, "this test has no variable, so its outcome never changes")
                .remedy("test a ?variable, or remove it"));
        }
        Ok(WrittenFilter { filter, parsed, operands })
    };
    split::conjuncts(&pieces).into_iter().map(part).collect()
}

/// Reads what follows `WITH`, where the variable with this name is replaced.
pub fn parse_replacement(reader: &mut Reader, name: &str) -> Result<Filter> {
    let pieces = pieces::read(reader)?;
    expression::parse(reader, &pieces, false)?;
    if let Some(other) = split::variables(&pieces).iter().find(|other| other.value != name) {
        return Err(reader
            .text
            .refuse(&other.span, format!("the new value can depend on ?{name} alone"))
            .remedy("write a rule for each case, and tell the cases apart in WHEN"));
    }
    Ok(prepare(reader, split::unwrapped(&pieces), &[name], Purpose::Replace)?.0)
}

fn prepare(
    reader: &Reader,
    pieces: &[Piece],
    names: &[&str],
    purpose: Purpose,
) -> Result<(Filter, Expression)> {
    let (span, parsed) = (expression::span(pieces), expression::parse(reader, pieces, false)?);
    let (text, datatype) = spelled(&parsed).filter(|_| purpose == Purpose::Replace).unzip();
    let mut forms = vec![lower(reader, text.as_ref().unwrap_or(&parsed), names, &span)?];
    if purpose != Purpose::Replace && pieces.iter().any(|piece| piece.canonical.is_some()) {
        forms.push(lower(reader, &expression::parse(reader, pieces, true)?, names, &span)?);
    }
    let now = pieces.iter().find(|piece| piece.token.is("NOW"));
    let filter = Filter {
        text: reader.text.as_str()[span].to_owned(),
        purpose,
        forms,
        datatype,
        equality: equality(&parsed).filter(|_| names.len() == 2),
        now: now.map(|piece| reader.text.place(&piece.token.span)),
    };
    Ok((filter, parsed))
}

impl WrittenFilter<'_> {
    /// The tests that it stands for, on one argument for each of its operands.
    pub fn tests(
        self,
        args: &[Arg],
        filters: &mut Filters,
        dictionary: &mut Dictionary,
    ) -> Result<Vec<Test>> {
        let is_match = self.filter.purpose == Purpose::Match;
        // The rewriter cannot see into a filter, and must know that `?x :knows ?x` is ruled out.
        // An inequality also needs no evaluator, which counts where a rule reads every fact.
        if let Expression::Not(inner) = &self.parsed
            && let Some(iris) = compared_iris(inner).filter(|_| is_match)
        {
            let differs =
                |iri: &NamedNode| Ok(Test::Distinct(args[0], dictionary.iri(iri.as_str())?.into()));
            return iris.into_iter().map(differs).collect();
        }
        let is_inequality = is_match && self.filter.equality == Some(false);
        let quantifier = match () {
            () if is_inequality || compares_only_iris(&self.parsed) => Quantifier::Canonical,
            () if is_match => Quantifier::Any,
            () => Quantifier::All,
        };
        let operands = args.iter().copied().map(Into::into).collect();
        let filter = logic::Filter { id: filters.push(self.filter), operands, quantifier };
        let distinct = is_inequality.then(|| Test::Distinct(args[0], args[1]));
        Ok(distinct.into_iter().chain([Test::Filter(filter)]).collect())
    }
}

/// The text and the datatype of a typed constant, or of `STRDT(…, :datatype)`.
fn spelled(expression: &Expression) -> Option<(Expression, NamedNode)> {
    match expression {
        Expression::Literal(constant) if constant.language().is_none() => {
            Some((Literal::from(constant.value()).into(), constant.datatype().into_owned()))
        }
        Expression::FunctionCall(Function::StrDt, args) => match &args[..] {
            [text, Expression::NamedNode(datatype)] => Some((text.clone(), datatype.clone())),
            _ => None,
        },
        _ => None,
    }
}

/// True for `?x = ?y`, false for `?x != ?y`, and `None` for anything else.
fn equality(expression: &Expression) -> Option<bool> {
    match expression {
        Expression::Not(inner) => equality(inner).map(|is_equality| !is_equality),
        Expression::Equal(left, right) => {
            matches!((&**left, &**right), (Expression::Variable(_), Expression::Variable(_)))
                .then_some(true)
        }
        _ => None,
    }
}

/// The IRIs of `?x = :a` or of `?x IN (:a, :b)`.
fn compared_iris(expression: &Expression) -> Option<Vec<&NamedNode>> {
    let (left, right) = match expression {
        Expression::Equal(left, right) => (left, std::slice::from_ref(&**right)),
        Expression::In(left, items) if !items.is_empty() => (left, &items[..]),
        _ => return None,
    };
    matches!(**left, Expression::Variable(_)).then_some(())?;
    right
        .iter()
        .map(|item| if let Expression::NamedNode(iri) = item { Some(iri) } else { None })
        .collect()
}

fn compares_only_iris(expression: &Expression) -> bool {
    match expression {
        Expression::Not(inner) => compares_only_iris(inner),
        Expression::And(left, right) | Expression::Or(left, right) => {
            compares_only_iris(left) && compares_only_iris(right)
        }
        _ => compared_iris(expression).is_some(),
    }
}
