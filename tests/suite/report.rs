//! `tacita censor --report`.

use std::fmt::Write;

use itertools::Itertools;
use tacita::{Input, Semantics};

use crate::browser;
use crate::support::{new_loader, read, repository, tacita};

fn report(policy: Input, data: String) -> String {
    let instance = new_loader().policy(policy).data(Input::text("d.ttl", data)).load().unwrap();
    let mut bytes = Vec::new();
    instance.explainer(Semantics::Mpv).unwrap().write_report(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The text of a section, with one space in place of its tags.
fn section(page: &str, id: &str) -> String {
    let (_, rest) = page.split_once(&format!("<section id=\"{id}\"")).unwrap();
    let pieces = rest.split_once("</section>").unwrap().0.split('<');
    pieces.flat_map(|piece| piece.split_once('>').unwrap().1.split_whitespace()).join(" ")
}

#[test]
fn the_hospital() {
    let (data, folder) = (repository("data"), tempfile::tempdir().unwrap());
    let path = folder.path().join("report.html");
    let censor = "censor hospital.nt --ontology hospital.ttl --policy hospital.policy";
    let run = tacita(&data, &format!("{censor} --report {}", path.display()));
    assert_eq!((run.exit, run.stdout), (0, tacita(&data, censor).stdout));
    #[cfg(unix)]
    assert_eq!(std::os::unix::fs::MetadataExt::mode(&path.metadata().unwrap()) & 0o777, 0o600);
    let page = read(path);
    for (id, expected) in [
        ("warnings", "None"),
        ("rules", "no-diagnoses-of-minors 4 1 diagnoses-need-consent 2 1"),
        ("rules", "no-homes-of-minors 1 1 guardians-of-minors-only 1 2"),
        ("triggers", "Facts no-diagnoses-of-minors guardians-of-minors-only 1"),
        ("classes", ":Minor 1 1 50.0%"),
        ("properties", ":takes 2 1 66.7%"),
        ("examples", "allowed only if :ann a :Minor, which is hidden (round 1)"),
    ] {
        assert!(section(&page, id).contains(expected), "{}", section(&page, id));
    }
    assert_eq!(tacita(&data, &format!("{censor} --report hospital.nt")).exit, 2);
}

#[test]
fn only_a_rule_that_took_a_head_away_is_said_to_set_off_another() {
    let policy = "PREFIX : <urn:x:>
        RULE bystander HIDE { ?x a :Ok, :Other }
        RULE culprit   HIDE { ?x a :Ok, :Secret }
        RULE victim    HIDE { ?x :after ?y } UNLESS { ?y a :Ok }
        RULE idle      HIDE { ?x a :Secret, :Other }";
    let data =
        "@prefix : <urn:x:> . :a a :Ok, :Other . :b a :Ok, :Secret . :c :after :b . :d :after :b .";
    let page = report(Input::text("p.policy", policy), data.to_owned());
    assert!(section(&page, "triggers").ends_with("Facts culprit victim 2"));
    assert!(section(&page, "rules").ends_with("came first. idle"));
    assert!(section(&page, "warnings").contains("idle"), "the warnings of `check` are there");
}

#[test]
fn its_size_has_a_bound() {
    let (mut policy, mut data) =
        ("PREFIX : <urn:x:>\n".to_owned(), "@prefix : <urn:x:> .\n".to_owned());
    let long = "'".repeat(2000);
    for n in 0..120 {
        writeln!(policy, "RULE r{n} HIDE {{ ?x :p{n} ?a, \"a{long}\" ; :q ?b }}").unwrap();
        writeln!(data, ":s{n} :p{n} \"a{long}\", \"b{long}\" ; :q \"c{long}\" .").unwrap();
    }
    let page = report(Input::text("p.policy", policy), data);
    assert!(page.len() < 2_000_000, "{} bytes", page.len());
    assert!(section(&page, "rules").contains("20 more rules are not shown"));
    assert!(section(&page, "properties").contains("81 more"));
    assert!(section(&page, "examples").ends_with("more rules are not shown."));
}

#[test]
#[ignore = "needs Chromium"]
fn markup_stays_text_in_a_browser() {
    const MARKUP: &str =
        "</code></text></svg></pre><img src=x><script>document.title=1</script>&amp;";
    let rules = serde_json::json!({"prefixes": {"": "urn:x:"}, "rules": [
        {"name": format!("<b>first</b>{MARKUP}"), "body": "Q(x,y) :- :says(x,y), :Ok(x).", "head": "false"},
        {"name": "<i>second</i>", "body": "Q(x,y) :- :after(x,y).", "head": "Q(y) :- :Ok(y)."},
        {"name": "<u>idle</u>", "body": "Q(x) :- :Unknown(x).", "head": "false"},
    ]});
    let data = format!(
        "<urn:x:a> a <urn:x:Ok>, <urn:x:&lt;b&gt;'> ; <urn:x:says> \"{MARKUP}\" .
         <script:alert(1)> <urn:x:after> <urn:x:a> ."
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html");
    std::fs::write(&path, report(Input::text("<s>.json", rules.to_string()), data)).unwrap();
    let page = browser::open(&format!("file://{}", path.display()));
    assert_eq!(page.console, Vec::<String>::new(), "nothing is blocked, and the style is let in");
    for element in ["<img", "<script", "<b>", "<i>", "<u>", "<s>"] {
        assert!(!page.dom.contains(element), "{element} in {}", page.dom);
    }
    let markup = MARKUP.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    for (id, expected) in [
        ("rules", markup.as_str()),
        ("examples", &format!(":says \"{markup}\"")),
        ("examples", "&lt;script:alert(1)&gt; :after :a is hidden"),
        ("classes", "&lt;urn:x:&amp;lt;b&amp;gt;'&gt;"),
        ("triggers", "&lt;i&gt;second&lt;/i&gt;"),
        ("warnings", "&lt;s&gt;.json"),
    ] {
        assert!(section(&page.dom, id).contains(expected), "{expected} in {}", page.dom);
    }
}
