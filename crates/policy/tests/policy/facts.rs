//! Facts as typed on a command line.

use tacita_diagnostic::{Result, Source};
use tacita_logic::{Arg, Term};
use tacita_policy::parse_triple;
use tacita_rdf::{Dictionary, Prefixes};

use crate::{NAMESPACE, assert_refused};

fn respell(text: &str) -> Result<String> {
    let (mut prefixes, mut dictionary) = (Prefixes::default(), Dictionary::new());
    prefixes.insert("", NAMESPACE);
    dictionary.intern(oxrdf::BlankNodeRef::new_unchecked("b").into())?;
    let args = parse_triple(&Source::new("--fact", text), &prefixes, &mut dictionary)?;
    let shown = args.map(|arg| match arg {
        Arg::Constant(Term::TYPE) => "a".to_owned(),
        Arg::Constant(term) => prefixes.show(&dictionary, term),
        Arg::Variable(variable) => format!("?{}", variable.0),
    });
    Ok(shown.join(" "))
}

#[test]
fn terms_keep_their_spelling() {
    assert_eq!(respell("<http://example.org/ann> rdf:type :Minor.").unwrap(), ":ann a :Minor");
    assert_eq!(respell("?x ?p ?x").unwrap(), "?0 ?1 ?0");
    assert_eq!(respell("_:b a _:b").unwrap(), "_:b a _:b");
    assert_eq!(respell(":ann :age 017 .").unwrap(), ":ann :age \"017\"^^xsd:integer");
}

#[test]
fn mistakes_are_underlined() {
    for (text, culprit, cause) in [
        (":ann :age", "", "found the end"),
        ("17 a :Minor", "17", "expected an IRI"),
        (":ann _:b :Minor", "_:b", "a property"),
        ("_:c a :Minor", "_:c", "no data file"),
        (":ann a ex:Minor", "ex:Minor", "not declared"),
        (":ann a :Minor, :Patient", ",", "the end of the fact"),
    ] {
        assert_refused(&respell(text).unwrap_err(), culprit, cause);
    }
}
