//! What the search for echoes finds, and what it passes over.

use tacita::{Accept, Input, Release, Semantics};

use crate::support::new_loader;

const PREFIXES: &str = "PREFIX : <http://example.org/> PREFIX p: <http://example.org/p/> \
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";
const ONTOLOGY: &str = r#":D7 a rdfs:Class ; rdfs:label "ovarian cancer" ."#;

/// Reads the release of some data in which `:secret` is hidden, and what `more` rules say.
fn with_release<T>(data: &str, more: &str, accept: &Accept, read: impl Fn(Release<'_>) -> T) -> T {
    let text = |name, text: &str| Input::text(name, format!("{PREFIXES}{text}"));
    let loader =
        new_loader().release(true).workers(1).pseudonymise("http://example.org/p/").key([7; 16]);
    let loader = loader.ontology(text("o.ttl", ONTOLOGY)).data(text("data.trig", data));
    let rules = format!("RULE r HIDE {{ ?x :secret [] }} {more}");
    let instance = loader.policy(text("rules.policy", &rules)).load().unwrap();
    read(instance.publish(Semantics::Mpv, accept).unwrap())
}

/// `accepted` has flags, as a finding gives them.
fn findings(data: &str, more: &str, accepted: &[&str]) -> Vec<String> {
    let accept =
        accepted.iter().fold(Accept::none(), |accept, flag| match flag.split_once(' ').unwrap() {
            ("--accept-echo", property) => accept.under(property),
            (_, property) => accept.of(property),
        });
    with_release(data, more, &accept, |release| {
        release.findings().iter().map(ToString::to_string).collect()
    })
}

fn cautions(data: &str, more: &str) -> String {
    with_release(data, more, &Accept::all(), |release| {
        release.warnings().iter().map(ToString::to_string).collect()
    })
}

#[test]
fn each_kind_of_echo_is_found_and_its_rule_mends_it() {
    for (data, said) in [
        (r#":a :secret "Quill" ; :note "Ms QUILL, admitted" ."#, ":note"),
        (r#":a :secret "Renée O'Brien" ; :note "<p>Renee <b>O&apos;Brien</b></p>" ."#, ":note"),
        (r#":a :secret "AB+" ; :note "group AB+" ."#, ":note"),
        (r#":a :secret 4.5 ; :note 4.5 ."#, ":note"),
        (r#":a :secret "😀😀😀" ; :note "😀😀😀" ."#, ":note"),
        (r#":a :secret "555-123-4567" ; :note "call 5551234567" ."#, ":note"),
        (r#":a :secret <http://o.example/id/77> ; :note "see http://o.example/id/77" ."#, ":note"),
        (r#":a :secret <mailto:ann@o.example> . :far :note "write to ann@o.example" ."#, ":note"),
        (
            "p:ann :secret 1 . :log :see <http://o.example/?u=http%3A%2F%2Fexample.org%2Fp%2Fann&x=1> .",
            "pseudonym",
        ),
        (r#":a :secret 39.980 ; :lat 39.98 ."#, ":lat"),
        (r#":a :secret "Quill" ; :ward :w . :w :note "Quill" ."#, ":note"),
        (
            r#":a :secret [ :family "Quill" ] . :v :of [ :link :a ; :display [ :value "Quill" ] ] ."#,
            ":of/:display/:value",
        ),
        (r#":a :secret _:h . :b :secret _:h ; :note "in Elm" . _:h :street "Elm" ."#, ":note"),
        (r#":a :secret ("one" "Quill") ; :notes ("x" "y" "Quill") ."#, ":notes/rdf:rest/rdf:first"),
        (r#":a :secret "1971-04-02T10:00:00"^^xsd:dateTime ; :note "born in 1971" ."#, "the year"),
        (r#":a :secret "Heron Hollow" . :far :note "at heron hollow" ."#, ":note"),
        (r#":a :secret "Leeds" ; :livesIn :Leeds ."#, "published link"),
        (":a :secret :flu ; :treatedFor :flu .", "a hidden object"),
        (":a :secret :bob . :bob :advises :a .", "backwards"),
        (r#":a :secret :epilepsy ; :note "has epilepsy" ."#, "the name of a hidden object"),
        (r#":a :secret :D7 ; :note "Ovarian cancer, stage 2" ."#, "ovarian cancer"),
        (r#"p:mrn-4471 :secret 1 . :v :of p:mrn-4471 ; :note "file MRN 4471" ."#, "pseudonym"),
        (r#"p:12 :secret 1 . :far :note "see http://example.org/p/12." ."#, "pseudonym"),
    ] {
        let found = findings(data, "", &[]);
        assert!(found.len() == 1 && found[0].contains(said), "{data}: {found:?}");
        let part = |lead| found[0].lines().find_map(|line| Some(line.split_once(lead)?.1)).unwrap();
        assert_eq!(findings(data, part("to hide them: "), &[]), [""; 0], "{data}");
        assert_eq!(findings(data, "", &[part("to keep them: ")]), [""; 0], "{data}");
    }
}

#[test]
fn names_of_nodes_and_graphs_are_texts() {
    for data in [
        r#":AdaQuill :secret "Quill" ; :ward :w ."#,
        r#"<http://example.org/ada%20quill#me> :secret "Ada Quill" ; :ward :w ."#,
        r#"<http://example.org/people/quill/record> :secret "Quill" ; :ward :w ."#,
        r#":a :secret "Quill" . :visit-quill :of :a ."#,
        r#":a :secret "Quill" ; :has _:quill . _:quill :ward :w ."#,
        r#":a :secret "Quill" . :file-quill { :a :ward :w }"#,
    ] {
        assert_eq!(findings(data, "", &[]).len(), 1, "{data}");
    }
}

#[test]
fn what_gives_nothing_away_is_passed_over() {
    let everybody: String =
        (0..150).map(|n| format!(r#":n{n} :secret "active" ; :status "active" ."#)).collect();
    for data in [
        r#":a :secret "Quill" ; :note "Quillon" ."#,
        r#":a :secret "Quill" ; :ward :w . :b :ward :w ; :note "Quill" ."#,
        r#":a :secret "Quill" , :b . :b :note "Quill" ."#,
        r#":a :secret true , "AB" , 12 ; :other true , "AB" , 12 ."#,
        r#"p:quill :secret "Quill" ; :ward :w ."#,
        r#":a :secret "Heron Hollow" . :file-heron-hollow { :a :secret 1 }"#,
        &everybody,
    ] {
        assert_eq!(findings(data, "", &[]), [""; 0], "{data}");
    }
    let years = "RULE y HIDE { ?x :born ?d } REPLACE ?d WITH (SUBSTR(STR(?d), 1, 4))";
    assert_eq!(findings(r#":a :born "1971-04-02" ; :note "in 1971" ."#, years, &[]), [""; 0]);
    assert_eq!(findings(r#":a :born "1971-04-02" ; :note "1971-04-02" ."#, years, &[]).len(), 1);
}

#[test]
fn a_name_comes_before_a_code_and_a_code_before_a_url() {
    let data = r#":a :secret [ :system "http://codes.example/x" ; :use "official" ; :family "Quill" ] ;
        :a1 "http://codes.example/x" ; :a2 "official" ; :a3 "Quill" ."#;
    let found = findings(data, "", &[]);
    assert!(
        found.iter().zip([":a3", ":a2", ":a1"]).all(|(one, path)| one.contains(path))
            && found.len() == 3
    );
}

#[test]
fn accepting_a_code_word_leaves_a_name_under_the_same_property() {
    let data = r#":a :secret [ :use "home" ; :family "Quill" ] ; :note "at home" ."#;
    assert!(findings(data, "", &[])[0].contains("keep them: --accept-echo-of :use"));
    assert_eq!(findings(data, "", &["--accept-echo-of :use"]), [""; 0]);
    let data = data.replace("at home", "Quill is at home");
    assert!(findings(&data, "", &["--accept-echo-of :use"])[0].contains("Quill"));
}

#[test]
fn accepting_a_code_word_leaves_a_name_that_is_spelled_alike() {
    for hidden in [r#":use "home" ; :family "Home""#, r#":family "Home" ; :use "home""#] {
        let on_record = format!(r#":a :secret [ {hidden} ] ; :note "Mrs Home" ."#);
        assert!(findings(&on_record, "", &["--accept-echo-of :use"])[0].contains(r#""Home""#));
    }
    let apart = r#":a :secret [ :use "home" ] ; :note "Mrs Home" ; :sees :b . :b :secret "Home" ."#;
    assert!(findings(apart, "", &["--accept-echo-of :use"])[0].contains(r#""Home""#));
}

#[test]
fn what_only_a_suggested_rule_hides_is_likely_harmless() {
    let data = r#":a :secret "Quill" ; :display "Quill", "Urinalysis" ; :test "Urinalysis" ."#;
    let rule = "RULE echo-display HIDE { ?x :display [] }";
    let harmless = "likely harmless; to keep them: --accept-echo-of :display";
    assert!(findings(data, rule, &[])[0].contains(harmless));
    assert_eq!(findings(data, rule, &["--accept-echo-of :display"]), [""; 0]);
    assert!(!findings(data, "RULE own HIDE { ?x :display [] }", &[])[0].contains(harmless));

    let both = r#":a :display "Quill" ; :secret "Quill" ; :test "Quill" ."#;
    for accepted in [&[][..], &["--accept-echo-of :display"]] {
        let found = findings(both, rule, accepted).concat();
        assert!(found.contains("which rule r hides") && !found.contains(harmless), "{found}");
    }
}

#[test]
fn what_a_dropped_record_leaves_behind_gets_a_caution() {
    let row = |prefix: &str, step: usize| -> String {
        let property = |n| if n == 4 { ":secret" } else { ":ward" };
        (0..9).map(|n| format!("{prefix}n{} {} :w .", n * step, property(n))).collect()
    };
    let gaps = cautions(&row(":", 1), "");
    assert!(gaps.contains("n0> to 8 are numbered in a row, so the gaps show 1 dropped"), "{gaps}");
    assert_eq!(cautions(&row(":", 3), ""), "");
    assert_eq!(cautions(&row("p:", 1), ""), "");

    let meeting = r#":meeting :secret :when, :ann . :when :start "2016" . :ann a :Person ."#;
    let orphans = cautions(&format!("{meeting} :ward :has :ann ."), "");
    assert!(
        orphans.contains("1 node that only dropped records linked to, such as :when"),
        "{orphans}"
    );
}

#[test]
fn a_suggested_rule_spares_what_it_can() {
    let others: String = (0..30).map(|n| format!(r#":n{n} a :Person ; :id "n{n}" ."#)).collect();
    let rule = |data: &str, more| findings(&format!("{others} {data}"), more, &[]).concat();
    let by_class = rule(r#":a a :Case ; :secret "Quill" ; :id "Quill" ."#, "");
    assert!(by_class.contains("WHEN { ?x a :Case }  # 1 fact"), "{by_class}");
    let by_name = rule(r#":a a :Person ; :secret "Quill" ; :id "Quill" ."#, "");
    assert!(by_name.contains("VALUES ?x { :a } }  # 1 fact"), "{by_name}");
    let by_way = rule(r#":a :secret "Quill" ; :file [ :id "Quill" ] ."#, "");
    assert!(by_way.contains("WHEN { [] :file ?x }  # 1 fact"), "{by_way}");
    let years =
        "RULE y HIDE { ?n :value ?d } WHEN { [] :birth ?n } REPLACE ?d WITH (SUBSTR(?d, 1, 4))";
    let below = rule(r#":a :birth [ :value "1971-04-02" ; :time "1971-04-02T10:00" ] ."#, years);
    assert!(below.contains("HIDE { ?x :time [] }"), "{below}");
}

#[test]
fn what_is_no_echo_and_still_tells_gets_a_caution() {
    let scan = format!(r#":a :secret 1 ; :scan [ :value "{}" ] ."#, "JVBERi0x".repeat(40));
    assert!(cautions(&scan, "").contains("1 encoded file under :scan"));
    let class = cautions(":a a :ResetCommand .", "RULE c HIDE { ?x a :Command }");
    assert!(class.contains(":ResetCommand rdfs:subClassOf :Command"), "{class}");

    let patients = |healthy: usize| -> String {
        let diagnosis =
            |n| [":diagnosis :hiv", ":diagnosis :flu", ""][if n < 24 { n % 2 } else { 2 }];
        (0..24 + healthy)
            .map(|n| format!(":n{n} a :Patient ; :ward :w ; {} .", diagnosis(n)))
            .collect()
    };
    let rule = "RULE d HIDE { ?x :diagnosis :hiv }";
    assert!(
        cautions(&patients(0), rule)
            .contains("lacking :diagnosis marks the 12 members of :Patient")
    );
    assert_eq!(cautions(&patients(8), rule), "");
    assert_eq!(cautions(&patients(0), "RULE d HIDE { ?x :diagnosis [] }"), "");
    let classless =
        cautions(&patients(0), "RULE d HIDE { ?x a :Patient } WHEN { ?x :diagnosis :hiv }");
    assert!(classless.contains("having no class marks the 12 nodes"), "{classless}");
}

#[test]
fn suggested_rules_can_all_be_added() {
    let data = r#":a :secret "Quill" ; :note "Quill" ; rdfs:note "Quill" ."#;
    let taken = "RULE echo-note HIDE { ?x :other [] }";
    let found = findings(data, taken, &[]).join("\n");
    let rules = found.lines().filter_map(|line| Some(line.split_once("to hide them: ")?.1));
    assert_eq!(
        findings(data, &rules.fold(taken.to_owned(), |all, rule| format!("{all}\n{rule}")), &[]),
        [""; 0]
    );
}

#[test]
fn an_old_name_that_stays_is_pointed_out() {
    assert!(
        cautions("p:ann :age 3 . :x a p:ann .", "")
            .contains("leaves 1 individual alone, such as p:ann")
    );
    let as_text = "RULE t HIDE { ?x :doctor ?d FILTER(isIRI(?d)) } REPLACE ?d WITH (STR(?d))";
    assert!(findings(":a :doctor p:bob .", as_text, &[])[0].contains("old name of p:bob"));
}
