//! The functions that `base.dl` declares.

use std::sync::Arc;

use tacita_datalog::Function;
use tacita_logic::Term;

/// The functions that every program needs, given the term that stands for the value of each term.
pub fn base_functions(
    value: impl Fn(Term) -> Term + Clone + Send + Sync + 'static,
) -> Vec<(&'static str, Function)> {
    let value = move |word| value(Term(word)).0;
    let of_written = value.clone();
    let spelling = move |written, value| if of_written(written) == value { written } else { value };
    vec![
        ("value", Arc::new(move |words| value(words[0]))),
        ("spelling", Arc::new(move |words| spelling(words[0], words[1]))),
        ("literal", Arc::new(|words| Term(words[0]).is_literal().into())),
        ("helper", Arc::new(|words| Term(words[0]).is_helper().into())),
    ]
}
