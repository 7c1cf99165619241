//! Queries under `iga` and `ga`.

use std::time::Duration;

use fastrand::Rng;
use tacita::{CensorOptions, ErrorKind, Input, Semantics};
use tacita_oracle::Argument::{Existential, Named};
use tacita_oracle::{Answers, Facts, Features, Instance, Model, Pattern, Query};

use crate::exact::{drawn, written};
use crate::query_random::rows_of;
use crate::support::{folders, new_loader, read, repository, seed_count, seeds, tacita};

fn ask(
    instance: &tacita::Instance,
    text: &str,
    options: impl Into<CensorOptions>,
) -> Result<tacita::Answers, tacita::Error> {
    instance.query(&tacita::Query::parse(Input::text("query.rq", text)).unwrap(), options)
}

/// The product's answers, in the oracle's terms.
pub fn answers(
    instance: &tacita::Instance,
    query: &Query,
    semantics: Semantics,
) -> Result<Answers, tacita::Error> {
    Ok(rows_of(&ask(instance, &query.sparql(), semantics)?).into_iter().collect())
}

/// The answers as TSV, to a query in which `:` is `urn:x:`.
fn table(instance: &tacita::Instance, text: &str, semantics: Semantics) -> String {
    let mut bytes = Vec::new();
    let answers = ask(instance, &format!("PREFIX : <urn:x:> {text}"), semantics).unwrap();
    answers.write(Default::default(), &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn every_case_gives_its_intersection_as_answers() {
    for case in folders(&repository("tests/cases")) {
        let files = new_loader().ontology(case.join("ontology.ttl")).data(case.join("data.nt"));
        let instance = files.policy(case.join("rules.policy")).workers(1).load().unwrap();
        // One branch for each fact, which a variable of its own stands for.
        let closure = read(case.join("closure.nt"));
        let branches = closure.lines().enumerate().map(|(number, line)| {
            format!("{{ {line} ?fact{number} {} }}", line.split_once(' ').unwrap().1)
        });
        let query = format!("SELECT * {{ {} }}", Vec::from_iter(branches).join(" UNION "));
        let answers = ask(&instance, &query, Semantics::Iga).unwrap();
        let is_bound = |name: String| {
            let column = answers.variables().iter().position(|v| v.as_str() == name).unwrap();
            answers.rows().any(|row| row[column].is_some())
        };
        let found = closure.lines().enumerate().filter(|(n, _)| is_bound(format!("fact{n}")));
        let found: String = found.map(|(_, line)| format!("{line}\n")).collect();
        assert_eq!(found, read(case.join("iga.nt")), "{case:?}");
    }
}

/// A query that some censors answer in one way and some in another: a union of hidden facts, in
/// which individuals may be existential.
fn about(hidden: &Facts, rng: &mut Rng) -> Query {
    let is_ask = rng.bool();
    let chosen = rng.choose_multiple(hidden, 3).into_iter().enumerate();
    let branches = chosen.map(|(number, fact)| {
        let mut atom = fact.map(|term| tacita_oracle::Argument::Constant(term.canonical()));
        atom.subject = if is_ask { Existential(2 * number + 1) } else { Named(0) };
        if fact
            .object
            .is_some_and(|term| matches!(term, tacita_oracle::Term::Blank(_)) || rng.bool())
        {
            atom.object = Some(Existential(2 * number + 2));
        }
        Pattern::new([atom])
    });
    Query { branches: branches.collect(), select: if is_ask { Vec::new() } else { vec![0] } }
}

#[derive(Debug, Default)]
struct Tally {
    compared: u64,
    refused: u64,
    /// The queries with more answers under `ga`.
    apart: u64,
}

impl Tally {
    fn compare(&mut self, drawn: &(Instance, Model, tacita::Instance), query: &Query, seed: u64) {
        let (instance, model, loaded) = drawn;
        let expected = [model.iga_answers(query).unwrap(), model.ga_answers(query).unwrap()];
        for (semantics, expected) in [Semantics::Iga, Semantics::Ga].into_iter().zip(&expected) {
            let context = || format!("seed {seed}, {semantics:?}\n{}\n{instance}", query.sparql());
            match answers(loaded, query, semantics) {
                Ok(actual) => assert_eq!(actual, *expected, "{}", context()),
                Err(error) => {
                    assert!(error.to_string().contains("cannot answer"), "{error}\n{}", context());
                    self.refused += 1;
                    return;
                }
            }
        }
        self.compared += 1;
        self.apart += u64::from(expected[0] != expected[1]);
    }
}

pub fn agree_with_the_oracle(features: Features, count: u64) {
    let mut tally = Tally::default();
    for seed in seeds(count) {
        let Some(drawn) = drawn(seed, features) else { continue };
        let (Ok(mpv), Ok(_)) = (drawn.1.censor(Default::default()), drawn.2.censor(Semantics::Mpv))
        else {
            continue;
        };
        let mut rng = Rng::with_seed(seed);
        let mut query = match seed % 2 == 0 || mpv.hidden.is_empty() {
            true => drawn.0.random_query(&mut rng),
            false => about(&mpv.hidden, &mut rng),
        };
        query.branches.iter_mut().for_each(|branch| branch.filters.clear());
        tally.compare(&drawn, &query, seed);
    }
    let most_refused = if features == Features::QL { 0 } else { tally.compared / 2 };
    assert!(tally.refused <= most_refused && tally.apart > seed_count(count) / 100, "{tally:?}");
}

#[test]
fn iga_and_ga_agree_with_the_oracle() {
    [Features::QL, Features::ALL]
        .into_iter()
        .for_each(|features| agree_with_the_oracle(features, 25));
}

#[test]
#[ignore = "takes minutes"]
fn iga_and_ga_agree_on_thousands_of_instances() {
    for features in [Features::QL, Features::HORN, Features::ALL] {
        agree_with_the_oracle(features, 700);
    }
}

#[test]
fn the_intersection_can_lack_what_every_optimal_censor_has() {
    let case = repository("tests/cases/iga-not-a-censor");
    let folder = tempfile::tempdir().unwrap();
    let query = folder.path().join("query.rq");
    for (pattern, expected) in [
        (":a a :C", ["true\n", "true\n"]),
        ("[] a :B", ["false\n", "true\n"]),
        ("{ :b a :B } UNION { :c a :B }", ["false\n", "true\n"]),
        (":b a :B", ["false\n", "false\n"]),
    ] {
        std::fs::write(&query, format!("PREFIX : <http://example.org/> ASK {{ {pattern} }}"))
            .unwrap();
        for (semantics, expected) in ["iga", "ga"].into_iter().zip(expected) {
            let files = "data.nt --policy rules.policy --query";
            let run = tacita(
                &case,
                &format!("query --semantics {semantics} {files} {}", query.display()),
            );
            assert_eq!(run.stdout, expected, "{pattern} under {semantics}: {}", run.stderr);
        }
    }
}

#[test]
fn answers_tell_nothing_of_hidden_nodes_or_spellings() {
    let data = "[] a :Secret ; :age 007 . [] :age 07 , 8 .";
    let instance = written(
        data,
        "RULE r HIDE { ?x a :Secret } RULE s HIDE { ?x :age 7 } UNLESS { ?x :age 8 }",
    );
    let found = table(&instance.load().unwrap(), "SELECT ?x ?n { ?x :age ?n }", Semantics::Ga);
    assert_eq!(found, "?x\t?n\n_:anon1\t7\n_:anon1\t8\n");
}

#[test]
fn optimal_answers_follow_the_preference() {
    let instance = written(":a a :A , :B .", "RULE r HIDE { ?x a :A , :B }").load().unwrap();
    for (preferred, expected) in [(":A", false), (":B", true)] {
        let options = CensorOptions::new(Semantics::Optimal).prefer(preferred);
        let answers = ask(&instance, "ASK { [] a <urn:x:B> }", options).unwrap();
        assert_eq!(answers.boolean(), Some(expected));
    }
}

#[test]
fn what_cannot_be_answered_exactly_is_refused() {
    let data = "@prefix owl: <http://www.w3.org/2002/07/owl#> .
        :t a owl:TransitiveProperty . :r a owl:ReflexiveProperty .
        :a :t :b ; :p :c ; owl:sameAs :d ; a :A , :B .";
    let instance = written(data, "RULE r HIDE { ?x a :A , :B }").load().unwrap();
    for (pattern, cause) in [
        ("?x :t ?y", "TransitiveProperty"),
        ("?x :p ?y", "owl:sameAs to copy facts of :p"),
        ("?x :r ?y", "any term at all"),
        ("?x a :A FILTER (?x != :a)", "FILTER"),
    ] {
        let text = format!("PREFIX : <urn:x:> SELECT DISTINCT ?x {{ {pattern} }}");
        let error = ask(&instance, &text, Semantics::Ga).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Refused);
        assert!(error.to_string().contains(cause), "{error}");
    }
    let options = CensorOptions::new(Semantics::Iga).budget(Duration::ZERO);
    let error = ask(&instance, "ASK { [] a <urn:x:A> }", options).unwrap_err();
    assert!(error.to_string().contains("past its budget"), "{error}");
}
