//! What filters say of terms.

use spareval::{QueryEvaluator, QueryResults};
use spargebra::SparqlParser;
use tacita_diagnostic::Source;
use tacita_logic::{Arg, FilterId, Pattern, Test};
use tacita_policy::parse_triple;
use tacita_rdf::Dictionary;

use crate::{NAMESPACE, assert_reads, read};

/// The value of an expression over `?x` and `?y`; `None` if it passes in a body and not in a head.
fn verdict(expression: &str, values: [&str; 2]) -> Option<bool> {
    let mut dictionary = Dictionary::new();
    let filter = format!("FILTER({expression})");
    let text = format!("RULE r HIDE {{ ?x :p ?y {filter} }} UNLESS {{ {filter} }}");
    let policy = read(&text, &mut dictionary).unwrap_or_else(|error| panic!("{error}"));
    let terms = values.map(|value| {
        let source = Source::new("fact", format!(":s :p {value}"));
        match parse_triple(&source, &policy.prefixes, &mut dictionary).unwrap() {
            [.., Arg::Constant(object)] => object,
            _ => panic!("{value} is a variable"),
        }
    });
    let term = |arg: Arg| match arg {
        Arg::Variable(variable) => terms[variable.0 as usize],
        Arg::Constant(term) => term,
    };
    let passes = |pattern: &Pattern| {
        pattern.tests.iter().all(|test| {
            let terms: Vec<_> = test.args().into_iter().map(term).collect();
            match test {
                Test::Filter(filter) => policy.filters.passes(filter.id, &terms, &dictionary),
                _ => terms[0] != terms[1],
            }
        })
    };
    let (body, head) = (passes(&policy.rules[0].body), passes(&policy.rules[0].heads[0]));
    assert!(body || !head, "{expression} fails open");
    (body == head).then_some(body)
}

#[test]
fn errors_fail_closed() {
    let huge = "1".repeat(40);
    for (expression, value, expected) in [
        ("?x < 18", "17", Some(true)),
        ("?x<18&&?x>3", "'18'^^xsd:byte", Some(false)),
        ("?x < 18", "'unknown'", None),
        ("!(?x >= 18)", "'unknown'", None),
        ("?x < 18", "'NaN'^^xsd:double", None),
        ("?x < 18", ":a", None),
        ("?x < 18", "'300'^^xsd:byte", None),
        ("?x < 18", "17.9999999999999999999999", None),
        ("isNumeric(?x) && ?x > 18", &huge, None),
        ("?x > 18", "10000000000000000000", Some(true)),
        ("?x < 10000000000000000000", "1e30", Some(false)),
        ("?x * 2 > 0", "9223372036854775807", None),
        ("?x -1 = -1", "0", Some(true)),
        ("?x NOT IN ()", ":a", Some(true)),
        ("STR(?x) = '017' && DATATYPE(?x) = xsd:byte", "'017'^^xsd:byte", Some(true)),
        ("sameTerm(?x, 17)", "'17'^^xsd:byte", Some(false)),
        ("sameTerm(?x, 1.7e1)", "17", None),
        ("?x >= 6.1", "'6.1'^^xsd:float", Some(true)),
        ("HOURS(?x) = 12", "'2020-01-01T12:00:00+02:00'^^xsd:dateTime", Some(true)),
        ("?x NOT IN (:a, :b)", ":b", Some(false)),
        ("?x != :a", "'a'^^:t", Some(true)),
    ] {
        assert_eq!(verdict(expression, [value; 2]), expected, "{expression} on {value}");
    }
}

#[test]
fn agrees_with_a_sparql_query() {
    let tests = [
        "?x = ?y",
        "?x != ?y",
        "!(?y != ?x)",
        "?x < 18",
        "?x - ?y < 18 || STR(?x) = ?y",
        "?y != :a",
        "?y >= 2.5 || isIRI(?y)",
        "?x IN (:a, 17, 'Flu')",
        "?y NOT IN (2.5)",
        "IF(BOUND(?x), -?x + 2 * +?x - 1 / 2, 0) > 16",
        "COALESCE(?y <= 2.5, sameTerm(?y, :a)) && isLiteral(?y) || ?y = true",
        "xsd:integer(?y) = 17",
        "REGEX(?x, '^f.u', 'i')",
        "!REGEX(?y, '.', 'q')",
        "REGEX('Flu', ?y)",
        r"REPLACE(?x, '(l)\\w', '$1') = 'fl'@en",
    ];
    let values =
        [":a", ":b", "17", "2.5", "'17'", "'Flu'", "'flu'@en", "true", "'a'^^:t", "'b'^^:t"];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let count = rng.usize(1..=3);
        let parts: Vec<_> =
            (0..count).map(|_| format!("({})", rng.choice(tests).unwrap())).collect();
        let expression = parts.join(" && ");
        let pair @ [x, y] = [(); 2].map(|()| rng.choice(values).unwrap());
        let query = format!(
            "PREFIX : <{NAMESPACE}> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
             SELECT ?v {{ VALUES (?x ?y) {{ ({x} {y}) }} BIND({expression} AS ?v) }}"
        );
        assert_eq!(verdict(&expression, pair), only_answer(&query), "{query}");
    }
}

fn only_answer(query: &str) -> Option<bool> {
    let query = SparqlParser::new().parse_query(query).unwrap();
    let (evaluator, data) = (QueryEvaluator::new().without_optimizations(), oxrdf::Dataset::new());
    let Ok(QueryResults::Solutions(mut rows)) = evaluator.prepare(&query).execute(&data) else {
        panic!("no solutions")
    };
    rows.next().unwrap().unwrap().get("v").map(|v| *v == oxrdf::Literal::from(true).into())
}

#[test]
fn a_filter_may_stand_anywhere_in_its_block() {
    assert_reads(
        "RULE r HIDE { FILTER isIRI(?y) . ?x :p ?y ; FILTER(?x != ?y) }
         UNLESS { FILTER(?x = :a) } UNION { FILTER($z != ?x) ?y :q ?z }",
        ":p(?0,?1) test(?1) test(?0,?1) test(?0,?1) | test(?0) | :q(?1,_2) test(_2,?0)",
    );
}

#[test]
fn each_part_keeps_its_text() {
    let text = "RULE r HIDE { ?x :p ?y FILTER(((?x != ?y) && (?y > 1 && ?y<5))) }";
    let filters = read(text, &mut Dictionary::new()).unwrap().filters;
    assert_eq!([0, 1].map(|id| filters.text(FilterId(id))), ["?x != ?y", "?y > 1 && ?y<5"]);
}

#[test]
fn the_deepest_filters_fit_the_stack_of_a_thread() {
    for deepest in [
        format!("?x{} = 15", " + 1".repeat(15)),
        format!("{}?x{} = 0", "ABS(".repeat(15), ")".repeat(15)),
        format!("{}!?x", "?x || ".repeat(63)),
    ] {
        let thread = std::thread::spawn(move || verdict(&deepest, ["0"; 2]));
        assert_eq!(thread.join().unwrap(), Some(true));
    }
}

#[test]
fn every_deterministic_function_of_sparql_is_accepted() {
    let by_arity = [
        "ABS BOUND CEIL DATATYPE DAY ENCODE_FOR_URI FLOOR HOURS IRI isBlank isIRI isLiteral \
         isNumeric isURI LANG LCASE MD5 MINUTES MONTH ROUND SECONDS SHA1 SHA256 SHA384 SHA512 STR \
         STRLEN TIMEZONE TZ UCASE URI YEAR xsd:boolean xsd:dateTime xsd:double xsd:string",
        "COALESCE CONCAT CONTAINS LANGMATCHES REGEX sameTerm STRAFTER STRBEFORE STRDT STRENDS \
         STRLANG STRSTARTS SUBSTR",
        "IF REPLACE REGEX SUBSTR",
    ];
    for (extra, functions) in by_arity.into_iter().enumerate() {
        for function in functions.split(' ') {
            let call = format!("{function} ( ?x{} )", " , ?x".repeat(extra));
            assert_eq!(verdict(&format!("{call} || true"), ["'i'"; 2]), Some(true));
        }
    }
}
