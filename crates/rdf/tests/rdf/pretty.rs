//! The exact text of each syntax.

use tacita_rdf::Format;

use crate::rewrite;

const PREFIXES: &str = "@prefix : <http://e.org/> . @prefix secret: <http://e.org/secret/> .
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n";

fn pretty(text: &str, format: Format) -> String {
    rewrite("a.trig", &format!("{PREFIXES}{text}"), &[], format).unwrap()
}

#[track_caller]
fn assert_stays(text: &str) {
    assert_eq!(pretty(text, Format::TriG), text);
}

#[test]
fn turtle_is_grouped_and_nested() {
    assert_stays(
        r#"@prefix : <http://e.org/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

:ann a :Patient, :Person ;
    :address [ :city "Rome"@it ; :zip 100 ] ;
    :born "1990-01-01"^^xsd:date ;
    :contact [
        a :Person ;
        :name "Robert Chalmers, who has a name that fills the line" ;
        :phone [ :kind :mobile ]
    ] ;
    :dose -1.50, "01"^^xsd:integer, 1E3, true, () ;
    :knows <http://e.org/people/a-long-name-that-fills-the-line>,
        <http://e.org/people/bob>,
        :x\(1\) ;
    :note """She said "no"
and \""yes\"""" ;
    :steps (
        "a first step, which has a long description"
        ( 1 2 )
        [ :after "a second step" ]
        []
    ) .

:p2 :ward :w1 .
:p3 a :Patient ; :ward :w1 .

:p4 :address [
    :city "Rome" ;
    :street "a street with a name that is too long for the rest of the line"
] .

[] :about :ann .
"#,
    );
}

#[test]
fn nodes_keep_their_labels_where_nesting_would_lose_something() {
    assert_stays(
        "@prefix : <http://e.org/> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .

:a :broken [ rdf:first 1 ; rdf:rest :b ] ; :p _:shared .
:b :graph _:graph ; :other _:both ; :p _:shared .
_:list rdf:first 1 ; rdf:rest ( 2 _:list ) .
_:shared :p 1 .

:g {
    :a :p [ :q 1 ] .
    _:both :p 1 .
}

_:graph {
    :a :p 1 .
}
",
    );
}

#[test]
fn a_cycle_needs_one_label() {
    let text = pretty("_:a :p 1 . _:b :p _:c . _:c :below _:a ; :p _:b .", Format::Turtle);
    assert_eq!(text, "@prefix : <http://e.org/> .\n\n_:c :below [ :p 1 ] ; :p [ :p _:c ] .\n");
}

#[test]
fn brackets_share_a_line() {
    let long = "x".repeat(70);
    let text = pretty(
        &format!("<a:s> <a:p> _:a, _:b . _:a <a:p> '{long}' . _:b <a:p> 1 ."),
        Format::Turtle,
    );
    assert_eq!(text, format!("<a:s> <a:p> [\n    <a:p> \"{long}\"\n], [\n    <a:p> 1\n] .\n"));
}

const SMALL: &str = r#":ann a :Patient ; :age 7 ; :knows :bob, _:1 ; <urn:x:note> " a\r\n<b> "@en .
    :g { :bob a :Patient }"#;

#[test]
fn rdf_xml_has_an_element_for_each_subject() {
    let expected = r#"<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF
    xmlns="http://e.org/"
    xmlns:ns1="urn:x:"
    xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
  <Patient rdf:about="http://e.org/ann">
    <age rdf:datatype="http://www.w3.org/2001/XMLSchema#integer">7</age>
    <knows rdf:resource="http://e.org/bob"/>
    <knows rdf:nodeID="_1"/>
    <ns1:note xml:lang="en"> a&#13;
&lt;b&gt; </ns1:note>
  </Patient>
  <Patient rdf:about="http://e.org/bob"/>
</rdf:RDF>
"#;
    assert_eq!(pretty(SMALL, Format::RdfXml), expected);
}

#[test]
fn json_ld_is_flattened_and_compacted() {
    let expected = r#"{
  "@context": {
    "@vocab": "http://e.org/",
    "xsd": "http://www.w3.org/2001/XMLSchema#"
  },
  "@graph": [
    {
      "@id": "http://e.org/ann",
      "@type": "Patient",
      "age": { "@value": "7", "@type": "xsd:integer" },
      "knows": [
        { "@id": "http://e.org/bob" },
        { "@id": "_:1" }
      ],
      "urn:x:note": { "@value": " a\r\n<b> ", "@language": "en" }
    },
    {
      "@id": "http://e.org/g",
      "@graph": [
        {
          "@id": "http://e.org/bob",
          "@type": "Patient"
        }
      ]
    }
  ]
}
"#;
    assert_eq!(pretty(SMALL, Format::JsonLd), expected);
}
