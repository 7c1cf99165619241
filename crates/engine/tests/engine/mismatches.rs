//! What does not fit is an error, and never an empty result.

use std::sync::Arc;

use tacita_engine::{Checked, Halt, Live, Setup, run_batch};

use crate::support::{ENGINES, checked, parse, setup};

const COPY: &str = "result(A, B) :- edge(A, B).";

#[test]
fn faulty_programs() {
    for (rules, cause) in [
        ("result(A, B) :- edge(A, B), !result(B, A).", "its own negation"),
        ("result(A, C) :- edge(A, _).", "not bound"),
        ("result(A, A) :- edge(A, _), even(B).", "not bound"),
        ("result(A, A) :- edge(A).", "has 2 columns"),
        ("result(A, A) :- egde(A, A).", "not declared"),
        ("edge(A, A) :- result(A, _).", "no derived relation"),
        ("next result(A, B) :- edge(A, B).", "must feed itself"),
        ("next result(A, B) :- edge(A, B). result(A, B) :- result(B, A).", "also recursive"),
    ] {
        let error = Checked::new(parse(rules)).unwrap_err().to_string();
        assert!(error.contains(cause), "{rules}: {error}");
    }
}

#[test]
fn an_output_that_is_unknown_taken_twice_or_of_another_width() {
    for engine in ENGINES {
        let program = checked(COPY);
        assert!(program.output("edge").is_err() && program.input("result").is_err());
        let mut outputs = run_batch(&program, setup(engine, 1), &|_, _| {}).unwrap();
        assert!(outputs.take("resutl").is_err());
        assert!(outputs.take("result").unwrap().decode(|[a, b, c]| a + b + c).is_err());
        assert!(outputs.take("result").is_err());
    }
}

#[test]
fn a_row_of_another_width() {
    for engine in ENGINES {
        let program = checked(COPY);
        let edge = program.input("edge").unwrap();
        let outcome = run_batch(&program, setup(engine, 2), &|_, feed| feed.push(edge, &[1]));
        assert!(matches!(outcome, Err(Halt::Mismatch(_))), "{outcome:?}");
        let mut live = Live::start(&program, setup(engine, 2), Arc::new(|_, _| {})).unwrap();
        live.update(edge, &[1, 2, 3], true);
        assert!(matches!(live.settle(), Err(Halt::Mismatch(_))));
    }
}

#[test]
fn a_function_or_a_limit_that_the_setup_lacks() {
    for rules in
        ["result(A, B) :- edge(A, _), half(A, B).", "@limit(pairs) result(A, B) :- edge(A, B)."]
    {
        let outcome = run_batch(&checked(rules), Setup::default(), &|_, _| {});
        assert!(matches!(outcome, Err(Halt::Mismatch(_))), "{outcome:?}");
    }
}
