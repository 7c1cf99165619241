//! The JSON form, and its agreement with the `.policy` form.

use std::path::{Path, PathBuf};

use tacita_diagnostic::Source;
use tacita_logic::{Arg, Atom, Pattern, Rule, Variable};
use tacita_rdf::{Dictionary, read_text};

use crate::{assert_reads, assert_refused, read, underlined};

#[test]
fn queries_name_the_variables_that_they_list() {
    for (body, head, expected) in [
        ("Q(x) :- :A(x).", "Q(x) :- :p(x,y).", ":A(?0) | :p(?0,_1)"),
        ("Q(x) :- :p(x,y)", "Q(x) :- :q(x,y)", ":p(?0,_1) | :q(?0,_2)"),
        ("Q(x, y) :- :p(x,y)", "Q(y) :- :q(x,y)", ":p(?0,?1) | :q(_2,?1)"),
        ("Q():-:p(_,_),rdf:type(a, :A)", "false", ":p(_0,_1) :A(_2)"),
        ("q(?x) :- <http://example.org/p>(x, :b).", "FALSE.", ":p(?0,:b)"),
        (r#"Q() :- :p(x, \"a,)\"@EN)"#, "false", r#":p(_0,"a,)"@en)"#),
        ("Q() :- :p(x, 01)", "false", r#":p(_0,"1"^^xsd:integer)"#),
    ] {
        assert_reads(&format!(r#"{{"body": "{body}", "head": "{head}"}}"#), expected);
    }
}

#[test]
fn unnamed_rules_are_numbered_by_position() {
    let rule = r#""body": "Q() :- :A(x)", "head": "false""#;
    let text = format!(r#"[{{{rule}}}, {{"name": "n", {rule}}}, {{{rule}}}]"#);
    let rules = read(&text, &mut Dictionary::new()).unwrap().rules;
    assert!(rules.iter().map(|rule| &rule.name).eq(["rule-1", "n", "rule-3"]));
}

#[test]
fn spans_reach_inside_strings_past_escapes() {
    let text = r#"{"head": "false", "body": "Q() :-\n:p(x, \"é\ud83d\ude00\"), :\u0041(x)"}"#;
    let atoms = &read(text, &mut Dictionary::new()).unwrap().spans[0].body.atoms;
    assert_eq!(underlined(&atoms[0].args[1]), r#"\"é\ud83d\ude00\""#);
    assert_eq!(underlined(&atoms[1].predicate), r":\u0041");
    assert_eq!(underlined(&atoms[1].atom), r":\u0041(x)");
}

#[test]
fn content_tells_the_form_before_the_name_does() {
    let parse =
        |name, text| tacita_policy::parse(&Source::new(name, text), None, &mut Dictionary::new());
    let json = r#" {"body": "Q() :- <a:A>(x)", "head": "false"}"#;
    assert!(parse("a.policy", json).is_ok());
    assert!(parse("a.json", "rule r HIDE { [] a <a:A> }").is_ok());
    assert_refused(&parse("a.json", "oops").unwrap_err(), "o", "invalid JSON");
    let no_namespace = parse("a.json", r#"{"body": "Q() :- :A(x)", "head": "false"}"#);
    assert_refused(&no_namespace.unwrap_err(), ":A", "not declared");
}

#[test]
fn the_json_example_has_every_rule_that_needs_no_condition() {
    let data = root().join("data");
    let [mut rules, json] = rules_of([&data.join("hospital.policy"), &data.join("hospital.json")]);
    rules.retain(|rule| rule.condition.atoms.is_empty());
    assert_same_rules(&data, [rules, json]);
}

#[test]
fn the_rules_in_the_manual_are_valid() {
    let manual = std::fs::read_to_string(root().join("docs/policies.md")).unwrap();
    let blocks = manual.split("```").filter_map(|block| {
        block.strip_prefix("sparql\n").or_else(|| block.strip_prefix("json\n"))
    });
    let read = |block| read(block, &mut Dictionary::new()).unwrap_or_else(|e| panic!("{e}"));
    assert!(blocks.flat_map(|block| read(block).rules).count() > 0);
}

#[test]
#[ignore = "needs outside data"]
fn every_case_says_the_same_in_both_forms() {
    let shared =
        root().join(std::env::var("TACITA_TEST_DATA").unwrap_or_else(|_| "../shared".into()));
    let entries = shared.join("cases").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut folders: Vec<PathBuf> = entries.filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty());
    folders.push(shared.join("owl2bench"));
    for folder in folders {
        let rules = rules_of([&folder.join("rules.policy"), &folder.join("policy.json")]);
        assert_same_rules(&folder, rules);
    }
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn rules_of(paths: [&Path; 2]) -> [Vec<Rule>; 2] {
    let mut dictionary = Dictionary::new();
    paths.map(|path| {
        tacita_policy::parse(&read_text(path).unwrap(), None, &mut dictionary).unwrap().rules
    })
}

fn assert_same_rules(folder: &Path, [left, right]: [Vec<Rule>; 2]) {
    assert_eq!(left.len(), right.len(), "{folder:?}");
    for (left, right) in left.iter().zip(&right) {
        assert_eq!(left.name, right.name, "{folder:?}");
        let is_same = has_renaming([left, right], &mut Vec::new());
        assert!(is_same, "{folder:?}: {left:?} is not {right:?}");
    }
}

/// Tries every one-to-one renaming of the left variables that starts with `renaming`.
fn has_renaming([left, right]: [&Rule; 2], renaming: &mut Vec<Variable>) -> bool {
    if renaming.len() == left.variable_names.len() {
        let rename = |arg: Arg| arg.variable().map_or(arg, |v| renaming[v.0 as usize].into());
        return sides(left, rename) == sides(right, |arg| arg);
    }
    let is_named = left.named.contains(&Variable(renaming.len() as u32));
    (0..right.variable_names.len() as u32).map(Variable).any(|target| {
        if renaming.contains(&target) || right.named.contains(&target) != is_named {
            return false;
        }
        renaming.push(target);
        let is_found = has_renaming([left, right], renaming);
        renaming.pop();
        is_found
    })
}

fn sides(rule: &Rule, rename: impl Fn(Arg) -> Arg) -> Vec<std::collections::BTreeSet<Atom>> {
    let atoms = |pattern: &Pattern| pattern.atoms.iter().map(|atom| atom.map(&rename)).collect();
    [&rule.body].into_iter().chain(&rule.heads).map(atoms).collect()
}
