//! Literals by value, and the release of terms.

use fastrand::Rng;
use oxrdf::{Literal, NamedNode};
use tacita_logic::{Term, TermKind};
use tacita_rdf::{Dictionary, Prefixes};

/// `"17 int"` is 17 as an `xsd:int`.
fn literal(short: &str) -> oxrdf::Term {
    let (lexical, name) = short.rsplit_once(' ').unwrap();
    let datatype = NamedNode::new_unchecked(format!("http://www.w3.org/2001/XMLSchema#{name}"));
    Literal::new_typed_literal(lexical, datatype).into()
}

fn intern(dictionary: &mut Dictionary, short: &str) -> Term {
    dictionary.intern(literal(short).as_ref()).unwrap()
}

/// Each row is one value, with its canonical spelling first.
const VALUES: &[&[&str]] = &[
    &[
        "17 integer",
        "017 integer",
        "+17 byte",
        "17.0 decimal",
        "17. decimal",
        "1.7E1 double",
        "17 float",
    ],
    &["0 integer", "-0 integer", "-0.0 double", ".0 decimal", "-0 nonNegativeInteger"],
    &["-128 integer", "-128 byte", "-1.28e2 float"],
    &["0.5 decimal", ".50 decimal", "5e-1 double", "0.5 float"],
    &["0.1 decimal"],
    &[
        "1.0E-1 double",
        "0.1 double",
        "0.1000000000000000055511151231257827021181583404541015625 decimal",
    ],
    &["1.0000000149011612E-1 double", "0.1 float"],
    &["9007199254740992 integer", "9007199254740993 double"],
    &["9007199254740993 integer"],
    &["18446744073709551615 decimal", "18446744073709551615 unsignedLong"],
    &["1.0E22 double", "10000000000000000000000 integer"],
    &["100000000000000000000000 integer", "0100000000000000000000000.0 decimal"],
    &["1.0E23 double"],
    &[
        "-1000000000000000000000000000000000000000001 integer",
        "-1000000000000000000000000000000000000000001 negativeInteger",
    ],
    &["INF double", "+INF float", "1e999 double"],
    &["-INF double", "-INF float"],
    &["NaN double", "NaN float"],
    &["true boolean", "1 boolean"],
    &["false boolean", "0 boolean"],
    &["1 integer"],
    &[
        "2020-01-01T00:00:00Z dateTime",
        "2019-12-31T19:00:00.000-05:00 dateTime",
        "2019-12-31T24:00:00+00:00 dateTimeStamp",
    ],
    &["2020-01-01T00:00:00 dateTime", "2019-12-31T24:00:00 dateTime"],
    &["2020-01-01 date"],
    &["2020-01-01Z date", "2020-01-01+00:00 date"],
    &["2020-01-01-11:00 date", "2020-01-02+13:00 date"],
    &["2020-01-02+12:00 date", "2020-01-01-12:00 date"],
    &["2020-01-01-03:30 date"],
    &["23:00:00Z time", "00:00:00+01:00 time"],
    &["P1D dayTimeDuration", "PT24H duration"],
    &["P1Y yearMonthDuration", "P12M duration"],
    &["P1Y1D duration", "P12MT24H duration"],
    &["PT0S dayTimeDuration", "P0M yearMonthDuration", "-P0D duration"],
    &["2020Z gYear", "2020+00:00 gYear"],
];

#[test]
fn spellings_share_a_value_and_stay_as_written() {
    let mut dictionary = Dictionary::new();
    for spellings in VALUES {
        for spelling in spellings.iter().rev() {
            let term = intern(&mut dictionary, spelling);
            let value = dictionary.value(term);
            assert_eq!(term.kind(), TermKind::Value, "{spelling}");
            assert_eq!(dictionary.term(term), literal(spelling));
            assert_eq!(dictionary.term(value), literal(spellings[0]), "{spelling}");
            assert_eq!(dictionary.value(value), value);
            assert_eq!(dictionary.find_value(literal(spellings[0]).as_ref()), Some(value));
        }
    }
    let unknown = literal("0017 short");
    assert_eq!(dictionary.find(unknown.as_ref()), None);
    assert_eq!(
        dictionary.find_value(unknown.as_ref()),
        Some(intern(&mut dictionary, "17 integer"))
    );
}

#[test]
fn a_double_equals_its_exact_digits_only() {
    let rng = &mut Rng::with_seed(3);
    let mut dictionary = Dictionary::new();
    for _ in 0..2000 {
        let number = (rng.i64(..) >> rng.u32(..63)) as f64 * 2f64.powi(rng.i32(-80..80));
        let digits = format!("{number:.90}");
        let [double, exact, near] = [
            format!("{number:e} double"),
            format!("{digits} decimal"),
            format!("{digits}1 decimal"),
        ]
        .map(|short| intern(&mut dictionary, &short))
        .map(|term| dictionary.value(term));
        assert!(double == exact && double != near, "{number:e}");
    }
}

#[test]
fn ill_typed_literals_match_only_themselves() {
    let numbers = ["128 byte", "-1 unsignedInt", "0 positiveInteger", "1.0 integer", " 1 integer"];
    let words = [" integer", ". decimal", "1e1 decimal", "inf double", "e double", "TRUE boolean"];
    let times = ["2020-02-30 date", "2020-01-01T00:00:00 dateTimeStamp", "P1Y dayTimeDuration"];
    for short in numbers.iter().chain(&words).chain(&times) {
        assert_eq!(intern(&mut Dictionary::new(), short).kind(), TermKind::Text, "{short}");
    }
}

#[test]
fn releasing_keeps_live_terms_and_reuses_the_rest() {
    let rng = &mut Rng::with_seed(4);
    let mut dictionary = Dictionary::new();
    let mut live: Vec<(Term, String, u32)> = Vec::new();
    for round in 0..20_000 {
        let number = round / 8 + rng.u32(..4);
        let short = format!("{}{number} integer", "0".repeat(rng.usize(..3)));
        let term = intern(&mut dictionary, &short);
        if live.iter().all(|(other, ..)| *other != term) {
            live.push((term, short, number));
        }
        if live.len() > 20 {
            let (term, short, number) = live.swap_remove(rng.usize(..live.len()));
            assert_eq!(dictionary.term(term), literal(&short));
            assert_eq!(
                dictionary.term(dictionary.value(term)),
                literal(&format!("{number} integer"))
            );
            dictionary.release(term);
        }
    }
    assert!(dictionary.len() <= Term::BUILT_IN.len() + 42, "{}", dictionary.len());
    dictionary.release(Term::TYPE);
    assert_eq!(dictionary.iri_of(Term::TYPE), Some(Term::BUILT_IN[0].1));
}

#[test]
fn shows_terms_with_the_closest_prefix() {
    let (mut dictionary, mut prefixes) = (Dictionary::new(), Prefixes::default());
    prefixes.insert("", "http://e.org/");
    let subject = dictionary.iri("http://e.org/ann").unwrap();
    let object = dictionary.iri("http://e.org/a/b").unwrap();
    let fact = tacita_logic::Fact::new(subject, Term::TYPE, object);
    assert_eq!(prefixes.show_fact(&dictionary, fact), ":ann a <http://e.org/a/b>");
    let number = intern(&mut dictionary, "07 int");
    assert_eq!(prefixes.show(&dictionary, number), "\"07\"^^xsd:int");
}
