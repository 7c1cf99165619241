//! Corners of the policy language that the random instances do not reach, and how it is reported.

use std::time::{Duration, SystemTime};

use itertools::Itertools;
use tacita::{ErrorKind, Input, Semantics};

use crate::support::{new_loader, published, tacita};
use crate::workbench::Workbench;

const FILES: &str = "d.ttl --ontology o.ttl --policy p.policy";
const ROUNDED: &str = "HIDE { ?site :lat ?degrees } WHEN { ?site a :Nest }
    REPLACE ?degrees WITH (ROUND(?degrees))";
const EMBARGO: &str = "HIDE { ?x :text [] } WHEN { ?x :year ?y FILTER(?y > YEAR(NOW())) }";

fn files(ontology: &str, rule: &str, data: &str) -> Workbench {
    let bench = Workbench::new();
    bench.write_prefixed("o.ttl", &format!(":Any a owl:Class . {ontology}"));
    bench.write_prefixed("p.policy", &format!("RULE r {rule}"));
    bench.write_prefixed("d.ttl", data);
    bench
}

/// The asserted facts that are published, by their local names.
fn kept(ontology: &str, rule: &str, data: &str) -> String {
    let run = files(ontology, rule, data).succeed(&format!("censor {FILES} --asserted-only"));
    let local = |term: &str| match term.strip_prefix('"') {
        Some(literal) => literal.split('"').next().unwrap().to_owned(),
        None => term.trim_end_matches('>').rsplit(['/', '#']).next().unwrap().to_owned(),
    };
    run.stdout.lines().map(|line| line.split(' ').take(3).map(local).join(" ")).join(", ")
}

#[test]
fn a_variable_property_covers_all_but_the_loops_of_a_reflexive_one() {
    let data = ":ann a :Spy ; :knows :bob . :bob :knows :cy .";
    for value in ["[]", "?value"] {
        let rule = format!("HIDE {{ ?x ?p {value} }} WHEN {{ ?x a :Spy }}");
        assert_eq!(kept(":knows a owl:ReflexiveProperty .", &rule, data), "bob knows cy");
    }
}

#[test]
fn a_variable_class_covers_a_subproperty_of_type() {
    let ontology = ":kind rdfs:subPropertyOf <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> .";
    let rule = "HIDE { ?x a ?class } WHEN { ?x :under :cover }";
    let data = ":ann :under :cover ; :kind :Spy . :bob :kind :Cook .";
    assert_eq!(kept(ontology, rule, data), "ann under cover, bob kind Cook");
}

#[test]
fn the_object_of_a_variable_property_can_have_another_name() {
    // The equality is a violation on its own, so the facts about the other name stay.
    let rule = "HIDE { [] ?p :ann }";
    assert_eq!(kept("", rule, ":ann owl:sameAs :a . :b :met :a, :ann ."), "b met a");
    let (ontology, data) = (":mother a owl:FunctionalProperty .", ":k :mother :ann, :a .");
    assert_eq!(kept(ontology, rule, &format!("{data} :b :met :a, :ann .")), "b met a, k mother a");
    let bench = files(ontology, rule, &format!("{data} :b a :a ."));
    bench.fail(&format!("censor {FILES}"), 3, &[":ann owl:sameAs :a"]);
}

#[test]
fn a_path_over_equality_covers_every_name() {
    let rule = "HIDE { ?x ?p [] } WHEN { :ann owl:sameAs* ?x }";
    let data = ":a owl:sameAs :ann, :b . :ann :age 7 . :b :tel 555 . :cy :age 8 .";
    assert_eq!(kept("", rule, data), "cy age 8");
}

#[test]
fn a_condition_sees_the_annotations_of_a_file_that_is_data_too() {
    let rule = "HIDE { ?x :has ?code } WHEN { ?code :under+ :Top }";
    let bench = files(":Low a owl:Class ; :under :Top .", rule, ":ann :has :Low .");
    let blind = bench.succeed(&format!("censor {FILES}"));
    assert!(blind.stdout.contains("ann") && blind.stderr.contains("W12"), "{blind:?}");
    let seeing = bench.succeed(&format!("censor o.ttl {FILES}"));
    assert!(!seeing.stdout.contains("ann") && !seeing.stderr.contains("W12"), "{seeing:?}");
}

#[test]
fn a_replacement_that_hides_its_own_results_gets_a_warning() {
    for (expression, is_idle) in [("?v + 1", true), ("ROUND(?v)", false)] {
        let rule = format!("HIDE {{ ?x :lat|:long ?v }} REPLACE ?v WITH ({expression})");
        let bench = files("", &rule, ":s :lat 51.4 ; :long 2.6 .");
        let run = bench.succeed(&format!("censor {FILES} --asserted-only"));
        assert_eq!(run.stderr.matches("replaces nothing").count(), usize::from(is_idle));
        assert_eq!(run.stdout.is_empty(), is_idle);
        assert!(bench.succeed(&format!("check {FILES}")).stderr.contains("checked 1 rule:"));
    }
}

#[test]
fn a_date_for_now_is_its_midnight_in_its_zone() {
    let rule = "HIDE { ?x :text [] } WHEN { ?x :until ?t FILTER(?t > NOW()) }";
    let until = "'2029-12-31T23:00:00Z'^^<http://www.w3.org/2001/XMLSchema#dateTime>";
    let bench = files("", rule, &format!(":a :text 'secret' ; :until {until} ."));
    for (now, is_shown) in [("2030-01-01", true), ("2030-01-01+02:00", false)] {
        let run = bench.succeed(&format!("censor {FILES} --now {now}"));
        assert_eq!(run.stdout.contains("secret"), is_shown, "{now}");
    }
}

#[test]
fn a_path_needs_no_constant_at_either_end() {
    let data = ":a :in :b . :b :in :c . :a :met :a, :c, :d .";
    for (path, met) in
        [(":in+", "a met a, a met d"), (":in*", "a met d"), (":in?", "a met c, a met d")]
    {
        let rule = format!("HIDE {{ ?x :met ?y }} WHEN {{ ?x {path} ?y }}");
        assert_eq!(kept("", &rule, data), format!("a in b, {met}, b in c"), "{path}");
    }
}

#[test]
fn a_variable_property_can_be_replaced() {
    let rule = "HIDE { :nest ?p ?v VALUES ?p { :lat :long } } REPLACE ?v WITH (ROUND(?v))";
    let data = ":nest :lat 51.4 ; :long 2.6 ; :height 7.5 .";
    assert_eq!(kept("", rule, data), "nest height 7.5, nest lat 51, nest long 3");
}

#[test]
fn a_replacement_merges_no_individuals() {
    let rule = "HIDE { ?x :home ?place } REPLACE ?place WITH (:somewhere)";
    assert_eq!(kept("", rule, ":ann :home :york ."), "ann home somewhere");
    assert_eq!(kept(":home a owl:FunctionalProperty .", rule, ":ann :home :york ."), "");
    let key = ":home rdfs:subPropertyOf :id . :id a owl:InverseFunctionalProperty .";
    for rule in [rule, &rule.replace(":home", "?p")] {
        let bench = files(key, rule, ":ann :home :york .");
        bench.fail(&format!("censor {FILES} --asserted-only"), 3, &["REPLACE", "p.policy:1"]);
    }
}

#[test]
fn a_replacement_needs_asserted_only_to_censor() {
    let bench = files("", ROUNDED, ":s a :Nest ; :lat 51.0 .");
    bench.fail(&format!("censor {FILES} -o out.nt"), 3, &["REPLACE", "--asserted-only"]);
    bench.succeed(&format!("verify {FILES}"));
    bench.succeed(&format!("check {FILES}"));
    // A value that is round already matches nothing, which is a warning.
    bench.write_prefixed("d.ttl", ":s a :Nest ; :lat 51.4 .");
    bench.succeed(&format!("check {FILES} --deny-warnings"));
}

#[test]
fn a_condition_and_a_replacement_are_explained_and_reported() {
    let bench = files("", ROUNDED, ":s a :Nest ; :lat 51.4 .");
    let mut explain = crate::support::command(bench.folder());
    explain
        .args(format!("explain {FILES} --asserted-only").split(' '))
        .args(["--fact", ":s :lat 51.4"]);
    let text = crate::support::run(&mut explain).stdout;
    for part in ["when", ":s a :Nest", "replaced by"] {
        assert!(text.contains(part), "no {part:?} in {text}");
    }
    bench.succeed(&format!("censor {FILES} --asserted-only --report r.html --stats s.json"));
    assert!(bench.read("s.json").contains("\"replaced\": 1"));
    let page = bench.read("r.html");
    assert!(page.contains("Replaced") && page.contains("when :s a :Nest"), "{page}");
}

#[test]
fn the_rule_that_a_warning_prints_keeps_the_condition() {
    let members = (0..12).map(|n| format!(":work{n} :by :ann .")).join(" ");
    let bench =
        files("", "HIDE { [] :by ?p . ?p :born [] }", &format!("{members} :ann :born 1990 ."));
    let json = bench.succeed(&format!("check {FILES} --json")).stdout;
    let warning = &serde_json::from_str::<serde_json::Value>(&json).unwrap()["warnings"][0];
    assert_eq!(warning["code"], "W11");
    bench.write_prefixed(
        "p.policy",
        warning["remedy"].as_str().unwrap().split_once('\n').unwrap().1,
    );
    bench.succeed(&format!("check {FILES} --deny-warnings"));
    let output = bench.succeed(&format!("censor {FILES}")).stdout;
    assert!(output.lines().count() == 12 && !output.contains("born"), "{output}");
}

#[test]
fn the_library_takes_a_time_and_refuses_to_follow_one() {
    let prefixed = |name, text: &str| Input::text(name, format!("PREFIX : <e:> {text}"));
    let at = |days: u64| {
        new_loader()
            .policy(prefixed("p.policy", &format!("RULE r {EMBARGO}")))
            .data(prefixed("d.ttl", ":a :text 'secret' ; :year 1971 ."))
            .now(SystemTime::UNIX_EPOCH + Duration::from_secs(days * 24 * 3600))
            .load()
            .unwrap()
    };
    let is_shown = |days| published(&at(days).censor(Semantics::Mpv).unwrap()).contains("secret");
    assert_eq!([364, 365].map(is_shown), [false, true]);
    let refusal = at(0).into_stream(Semantics::Mpv).err().unwrap();
    assert!(refusal.kind() == ErrorKind::Refused && refusal.to_string().contains("NOW()"));
}

#[test]
fn a_checkpoint_belongs_to_one_time() {
    let bench = files("", EMBARGO, ":a :text 'secret' ; :year 2030 .");
    bench.write("u.rdfp", "");
    let stream = format!("stream {FILES} --updates u.rdfp --deltas out.rdfp --checkpoint state");
    bench.fail(&stream, 3, &["--now"]);
    bench.succeed(&format!("{stream} --now 2029-01-01"));
    bench.succeed(&format!("{stream} --now 2029-01-01"));
    let later = tacita(bench.folder(), &format!("{stream} --now 2031-01-01"));
    assert_eq!(later.exit, 3, "{later:?}");
}
