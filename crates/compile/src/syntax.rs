//! Shorthands for writing Datalog.

use itertools::Itertools;
use tacita_engine::{Atom, Expr, Literal};
use tacita_logic::{self as logic, Arg, Term, Variable};

pub fn name(name: &str) -> Expr {
    Expr::Variable(name.to_owned())
}

pub fn number(number: usize) -> Expr {
    Expr::Number(number as u32)
}

pub fn term(term: Term) -> Expr {
    Expr::Symbol(term.0)
}

pub fn variable(variable: Variable) -> Expr {
    Expr::Variable(format!("X{}", variable.0))
}

/// The number of the variable that [`variable`] gave this name.
pub fn variable_number(name: &str) -> Option<usize> {
    name.strip_prefix('X')?.parse().ok()
}

/// Arguments as a template of the fixed rules takes them.
pub fn template_argument(args: impl IntoIterator<Item = Arg>) -> String {
    let text = |arg| match arg {
        Arg::Variable(Variable(number)) => format!("X{number}"),
        Arg::Constant(Term(word)) => format!("term:{word}"),
    };
    args.into_iter().map(text).join(", ")
}

pub fn variables(all: &[Variable]) -> Vec<Expr> {
    all.iter().copied().map(variable).collect()
}

pub fn arg(arg: Arg) -> Expr {
    match arg {
        Arg::Variable(named) => variable(named),
        Arg::Constant(constant) => term(constant),
    }
}

pub fn holds(relation: &str, args: impl IntoIterator<Item = Expr>) -> Literal {
    Literal::Holds(Atom::new(relation, args))
}

pub fn fails(relation: &str, args: impl IntoIterator<Item = Expr>) -> Literal {
    Literal::Fails(Atom::new(relation, args))
}

/// The fact that an atom states. `object` replaces the object of a property.
pub fn fact(atom: logic::Atom, object: Option<Expr>) -> Expr {
    Expr::Tuple(match atom {
        logic::Atom::Class(class, member) => vec![arg(member), term(Term::TYPE), term(class)],
        logic::Atom::Property(property, from, to) => {
            vec![arg(from), term(property), object.unwrap_or_else(|| arg(to))]
        }
    })
}
