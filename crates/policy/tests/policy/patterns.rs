//! What the `.policy` form accepts, and what it means.

use tacita_rdf::Dictionary;

use crate::{assert_reads, read, underlined};

#[test]
fn abbreviations_expand_as_in_sparql() {
    for (patterns, expected) in [
        ("?x a :A, :B ; rdf:type :C ;; :p $x ; .", ":A(?0) :B(?0) :C(?0) :p(?0,?0)"),
        ("[] :p [ ] . _:b :p _:b.", ":p(_0,_1) :p(_2,_2)"),
        ("?x :p [ :q [ a :A ; ] ], ?y", ":p(?0,_1) :q(_1,_2) :A(_2) :p(?0,?3)"),
        ("[ :p ?x ] :q ?y . [ a :A ]", ":p(_0,?1) :q(_0,?2) :A(_3)"),
        ("?x :p _:x", ":p(?0,_1)"),
        ("?x :p :a.b. ?x :p :c.", ":p(?0,:a.b) :p(?0,:c)"),
        ("?x :p 1.?x :p :é # , :b\r, :c", ":p(?0,\"1\"^^xsd:integer) :p(?0,:é) :p(?0,:c)"),
        (r"?x :a\#b%20 <http://example.org/\u0041>", "<http://example.org/a#b%20>(?0,:A)"),
        ("?x owl:sameAs ?y ; a owl:Thing", "owl:sameAs(?0,?1) owl:Thing(?0)"),
    ] {
        assert_reads(&format!("RULE r HIDE {{ {patterns} }}"), expected);
    }
}

#[test]
fn literals_are_given_by_value() {
    for (spellings, expected) in [
        (r#"17, +017, 17.0, 1.7e1, 17.E0, "17"^^xsd:byte"#, r#""17"^^xsd:integer"#),
        ("-.5, -5e-1", r#""-0.5"^^xsd:decimal"#),
        (r#"true, TRUE, '1'^^xsd:boolean"#, r#""true"^^xsd:boolean"#),
        (r#""a"@EN-gb, 'a'@en-GB"#, r#""a"@en-gb"#),
        ("'''#\"\n''', \"\\u0023\\\"\\n\", '\\U00000023\"\\n'^^xsd:string", r##""#\"\n""##),
        (r#""", '', """""""#, r#""""#),
    ] {
        let atoms = vec![format!(":p(?0,{expected})"); spellings.split(", ").count()];
        assert_reads(&format!("RULE r HIDE {{ ?x :p {spellings} }}"), &atoms.join(" "));
    }
}

#[test]
fn alternatives_share_only_the_named_variables_of_the_body() {
    assert_reads(
        "rule r hide { ?x :p [] } unless { ?x :q ?y, _:b . ?y a :A } Union { ?x :q ?y, _:b }",
        ":p(?0,_1) | :q(?0,_2) :q(?0,_3) :A(_2) | :q(?0,_4) :q(?0,_5)",
    );
}

#[test]
fn paths_that_repeat_nothing_are_short_for_patterns() {
    for (rule, expected) in [
        ("HIDE { ?x ^:p/:q/a :A }", ":p(_0,?1) :q(_0,_2) :A(_2)"),
        ("HIDE { ?x ^(:p/:q) ?y }", ":p(?0,_1) :q(_1,?2)"),
        ("HIDE { ?x :p|:q/:r [] }", ":p(?0,_1)\n:q(?0,_1) :r(_1,_2)"),
        ("HIDE { ?x a :A } UNLESS { ?x :p|^:p :b }", ":A(?0) | :p(?0,:b) | :p(:b,?0)"),
        (
            "HIDE { ?x a :A } WHEN { ?x :p|:q 'a' }",
            ":A(?0) when :p(?0,\"a\")\n:A(?0) when :q(?0,\"a\")",
        ),
        ("HIDE { ?x a :A } WHEN { ?x :p/(:q|^:r)+ :b }", ":A(?0) when :p(?0,_1) (:q|^:r)+(_1,:b)"),
    ] {
        assert_reads(&format!("RULE r {rule}"), expected);
    }
}

#[test]
fn blocks_share_their_variables() {
    assert_reads(
        "RULE r HIDE { ?x ?p ?v FILTER(?v > ?most) } when { ?x :most ?most VALUES ?g { :a } }
         UNLESS { ?g :allows ?p, ?other }",
        "any(?0,?1,?2) test(?1,?3) when :most(?0,?3) test(?4) | :allows(?4,?2) :allows(?4,_5)",
    );
}

#[test]
fn declarations_apply_to_what_follows_them() {
    assert_reads(
        "RULE a HIDE { ?x a :A } BASE <http://b.example/x/y> prefix : <../z#>
         RULE b HIDE { ?x a :A, <B> }",
        "<http://example.org/A>(?0)\n:A(?0) <http://b.example/x/B>(?0)",
    );
}

#[test]
fn names_are_words_or_strings() {
    let names = ["no-minors", "164.502_b", "hide", "\"Art. 9 (1)\""];
    let text = names.map(|name| format!("RULE {name} HIDE {{ $x :p _:b, [] }}")).join("\n");
    let policy = read(&text, &mut Dictionary::new()).unwrap();
    for (rule, name) in policy.rules.iter().zip(names) {
        assert_eq!((&*rule.name, underlined(&rule.place)), (name.trim_matches('"'), name));
        assert_eq!(rule.variable_names, ["?x", "_:b", "[]"]);
    }
}

#[test]
fn spans_cover_each_atom_and_its_parts() {
    let text = "RULE r HIDE { ?x a :A ; :p 'é'@fr, [ ] } UNLESS { [ :q ?x ] FILTER(?x != :b) }";
    let spans = &read(text, &mut Dictionary::new()).unwrap().spans[0];
    let atoms = spans.body.atoms.iter().chain(&spans.heads[0].atoms);
    let found: Vec<Vec<&str>> = atoms
        .map(|at| [&at.atom, &at.predicate].into_iter().chain(&at.args).map(underlined).collect())
        .collect();
    let expected: [&[&str]; 4] = [
        &["?x a :A", ":A", "?x"],
        &[":p 'é'@fr", ":p", "?x", "'é'@fr"],
        &["[ ]", ":p", "?x", "[ ]"],
        &[":q ?x", ":q", "[", "?x"],
    ];
    assert_eq!(found, expected);
}
