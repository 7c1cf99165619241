//! `tacita compile`.

use itertools::Itertools;

use crate::support::{read, repository};
use crate::workbench::{HOSPITAL, Workbench};

fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        rest =
            rest.split_once(part).unwrap_or_else(|| panic!("no {part:?} in its place in {text}")).1;
    }
}

#[test]
fn the_policy_comes_first_and_in_its_own_words() {
    let program = Workbench::new().succeed(&format!("compile {HOSPITAL}")).stdout;
    let first = program.lines().find(|line| line.starts_with("% ===="));
    assert_eq!(first, Some("% ==== Rule 0: no-homes-of-minors"));
    assert_in_order(
        &program,
        &[
            "% WHEN   { ?person a :Minor }\n",
            "% HIDE   { ?patient a :Minor ; :affectedBy [] }\n",
            " is met by: x a :Minor | x :hasPediatrician []\n",
            "rule1.q1.body(?patient) :- closure.member(",
            "% UNLESS { ?person a :Minor }\n",
            "rule3.q1.violated(?person) :- rule3.q1.body(?person), !rule3.head(?person).\n",
            "% ==== datalog/algorithm3.dl\n",
            "next hidden(F) :- hide(_, F).\n",
            "% ==== datalog/publish.dl\n",
            ".output published.",
            "% ==== Tables\n",
            "closure.domain(:hasPediatrician, :Minor).",
        ],
    );
}

#[test]
fn a_json_rule_and_a_filter_are_shown_as_written() {
    let bench = Workbench::new();
    let program = bench.succeed("compile --ontology hospital.ttl --policy hospital.json").stdout;
    assert_in_order(&program, &["% ==== Rule 0", "\"body\":", ".body(", "% ==== Rule 1"]);
    bench.write("p.policy", "RULE r HIDE { ?who <x:age> ?age FILTER(?age < 18) }");
    let program = bench.succeed("compile --policy p.policy").stdout;
    assert_in_order(&program, &["% filter 0 is: ?age < 18\n", "filter(0, (?age))"]);
}

#[test]
fn the_program_follows_the_semantics_and_not_the_resources() {
    let bench = Workbench::new();
    let program = |flags| bench.succeed(&format!("compile {HOSPITAL} {flags}")).stdout;
    assert_eq!(program("--workers 3 --engine collections"), program(""));
    assert_ne!(program("--semantics ampv"), program(""));
    assert!(program("--asserted-only").contains("% ==== datalog/asserted-only.dl"));
}

#[test]
fn the_text_of_a_rule_stays_in_its_comment() {
    let bench = Workbench::new();
    bench.write("p.policy", "RULE \"a\\nb\" HIDE { ?x <x:p> '''one\nhidden(F).\u{1b}[2J''' }");
    let program = bench.succeed("compile --policy p.policy").stdout;
    assert!(program.contains("\n% hidden(F). [2J''' }\n"), "{program}");
}

/// A name is searched for without its numbers, and without the name of its template's instance.
#[test]
fn every_relation_can_be_found_in_the_datalog_folder() {
    let files =
        std::fs::read_dir(repository("datalog")).unwrap().map(|entry| entry.unwrap().path());
    let text = files.filter(|path| path.is_file()).map(read).join("\n");
    let bench = Workbench::new();
    bench.write_prefixed(
        "p.policy",
        "RULE r HIDE { ?a :p ?b . ?b :p ?c . ?c :p ?d } UNLESS { ?a :q [] . ?d :q [] }
         RULE s HIDE { ?a ?p ?b FILTER(?b < ?c) } WHEN { ?a :p+ ?d ; :q ?c VALUES ?d { :k } }
         UNLESS { ?a :q ?e FILTER(?e > 1) }",
    );
    bench.write_prefixed("q.policy", "RULE r HIDE { ?a :p ?b } REPLACE ?b WITH (ROUND(?b))");
    for flags in [
        "p.policy --semantics optimal",
        "p.policy --semantics ampv --asserted-only",
        "q.policy --asserted-only",
    ] {
        let program = bench.succeed(&format!("compile --policy {flags}")).stdout;
        let declarations =
            program.lines().filter(|line| line.starts_with('.') && line.contains('('));
        let names = declarations.map(|line| line.split([' ', '(']).nth(1).unwrap()).collect_vec();
        assert!(names.len() > 40);
        for name in names {
            let last =
                name.rsplit('.').next().unwrap().trim_end_matches(|c: char| c.is_ascii_digit());
            let is_defined = [format!("{last}("), format!("{last}N("), format!("{last}K(")];
            assert!(is_defined.iter().any(|sought| text.contains(sought)), "{name}");
        }
    }
}
