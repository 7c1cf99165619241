//! `REGEX` and `REPLACE` with a constant pattern, compiled once.
//!
//! The evaluator would compile the pattern again for every term, and would turn a mistake in it
//! into an error on every term instead of a message.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term};
use regex::{Regex, RegexBuilder};
use spareval::QueryEvaluator;
use sparopt::algebra::{Expression, Function};

type Apply = fn(&Regex, &[Term]) -> Option<Term>;

/// The compiled patterns of one filter, as functions of its evaluator.
#[derive(Default)]
pub struct Regexes {
    evaluator: QueryEvaluator,
    count: usize,
}

impl Regexes {
    /// If the call has a constant pattern, turns it into a call of the compiled pattern.
    pub fn compile(
        &mut self,
        function: &mut Function,
        args: &mut Vec<Expression>,
    ) -> Result<(), String> {
        let (apply, flags_at): (Apply, _) = match function {
            Function::Regex => (is_match, 2),
            Function::Replace => (replace, 3),
            _ => return Ok(()),
        };
        let pattern = args.get(1).and_then(constant);
        let flags = args.get(flags_at).map_or(Some(""), constant);
        let Some((pattern, flags)) = pattern.zip(flags) else { return Ok(()) };
        let regex = build(pattern, flags)?;
        args.truncate(flags_at);
        args.remove(1);
        self.count += 1;
        let name = NamedNode::new_unchecked(format!("regex:{}", self.count));
        self.evaluator = std::mem::take(&mut self.evaluator)
            .with_custom_function(name.clone(), move |args| apply(&regex, args));
        *function = Function::Custom(name);
        Ok(())
    }

    pub fn into_evaluator(self) -> QueryEvaluator {
        self.evaluator
    }
}

fn build(pattern: &str, flags: &str) -> Result<Regex, String> {
    if let Some(flag) = flags.chars().find(|&flag| !"smixq".contains(flag)) {
        return Err(format!("unknown flag `{flag}`"));
    }
    let pattern = if flags.contains('q') { &regex::escape(pattern) } else { pattern };
    RegexBuilder::new(pattern)
        .dot_matches_new_line(flags.contains('s'))
        .multi_line(flags.contains('m'))
        .case_insensitive(flags.contains('i'))
        .ignore_whitespace(flags.contains('x'))
        .build()
        .map_err(|error| {
            let message = error.to_string();
            message.lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned()
        })
}

fn constant(expression: &Expression) -> Option<&str> {
    let Expression::Literal(literal) = expression else { return None };
    plain(literal)
}

fn plain(literal: &Literal) -> Option<&str> {
    (literal.datatype() == xsd::STRING).then(|| literal.value())
}

/// The text of a string, with or without a language.
fn string(literal: &Literal) -> Option<&str> {
    literal.language().map_or_else(|| plain(literal), |_| Some(literal.value()))
}

fn is_match(regex: &Regex, args: &[Term]) -> Option<Term> {
    let [Term::Literal(text)] = args else { return None };
    Some(Literal::from(regex.is_match(string(text)?)).into())
}

fn replace(regex: &Regex, args: &[Term]) -> Option<Term> {
    let [Term::Literal(text), Term::Literal(replacement)] = args else { return None };
    let replaced = regex.replace_all(string(text)?, plain(replacement)?);
    Some(Term::Literal(match text.language() {
        Some(tag) => Literal::new_language_tagged_literal_unchecked(replaced, tag),
        None => Literal::new_simple_literal(replaced),
    }))
}
