//! Every refusal underlines its culprit, and gives a cause and a remedy.

use tacita_logic::{MAX_BODY_ATOMS, MAX_HEAD_ATOMS};
use tacita_rdf::Dictionary;

use crate::{assert_refused, read};

/// Each line holds a text, the culprit in it and the cause, between `@@`. `wrap` replaces `…`.
fn check(wrap: &str, table: &str) {
    for line in table.lines().filter(|line| !line.trim().is_empty()) {
        let [text, culprit, cause] = line.split("@@").map(str::trim).collect::<Vec<_>>()[..] else {
            panic!("bad line: {line}")
        };
        let error = read(&wrap.replace('…', text), &mut Dictionary::new()).expect_err(text);
        assert_refused(&error, culprit, cause);
    }
}

#[test]
fn patterns() {
    let table = r#"
        ?x ?p ?y . ?x a :A              @@ ?x a :A   @@ one pattern
        ?x :p ?y ; a ?c                 @@ a ?c      @@ one pattern
        ?x a "A"                        @@ "A"       @@ cannot be a literal
        ?x :p/:q+ ?y                    @@ :q+       @@ only be used in WHEN
        ?x (:p|:q)* ?y                  @@ (:p|:q)*  @@ only be used in WHEN
        ?x :p? ?y                       @@ :p?       @@ only be used in WHEN
        ?x :p{1,2} ?y                   @@ {         @@ count its steps
        ?x !:p ?y                       @@ !         @@ negated
        ?x :p/?q ?y                     @@ ?q        @@ cannot hold a variable
        ?x ?q+ ?y                       @@ ?q        @@ cannot hold a variable
        ?x (:p|:q ?y                    @@ ?y        @@ expected `)`
        ?x :p| ?y                       @@ ?y        @@ cannot hold a variable
        ?x :p ?y VALUES ?y { }          @@ { }       @@ empty
        ?x :p ?y VALUES ?y { UNDEF }    @@ UNDEF     @@ not supported
        ?x :p ?y VALUES ?y { 1, 2 }     @@ ,         @@ a term
        ?x :p ?y VALUES ?y { [] }       @@ [         @@ a term
        ?x :p ?y VALUES { 1 }           @@ {         @@ a ?variable
        ?x :p ?y VALUES (?x ?y) { (1) } @@ )         @@ a term
        VALUES ?y { 1 }                 @@ { VALUES ?y { 1 } } @@ no pattern
        ?x :p ?y OPTIONAL { ?x a :A }   @@ OPTIONAL  @@ not supported
        ?x :p ?y ; minus { ?x a :A }    @@ minus     @@ negation
        { ?x a :A } UNION { ?x a :B }   @@ {         @@ UNION
        ?x :p (1)                       @@ (         @@ list
        << ?x :p ?y >> :q 1             @@ <<        @@ quoted triple
        ?x rdfs:subClassOf :A           @@ rdfs:subClassOf     @@ only be used in WHEN
        ?x a owl:Class                  @@ owl:Class           @@ no fact
        ?x a owl:NamedIndividual        @@ owl:NamedIndividual @@ no fact
        ?x a rdfs:Resource              @@ rdfs:Resource       @@ no fact
        ?x rdf:subject :a               @@ rdf:subject         @@ no fact
        ?x a :terms#A                   @@ :terms#   @@ start a comment
        ?x a ex:A                       @@ ex:A      @@ not declared
        ?x a <A>                        @@ <A>       @@ invalid IRI
        ?x a <a:b c>                    @@ <         @@ holds a space
        ?x a :A ?x a :B                 @@ ?x        @@ expected `.`
        ?x :p "a                        @@ "         @@ never closed
        ?x :p "\q"                      @@ \q        @@ invalid escape
        ?x :p "\uD800"                  @@ \uD800    @@ invalid escape
        ?x :p "a"@en-                   @@ @en-      @@ language tag
        ?x :p ~                         @@ ~         @@ unexpected character
        [] .                            @@ .         @@ a property
                                        @@ {  }      @@ no pattern
        FILTER(?x)                      @@ { FILTER(?x) } @@ no pattern
    "#;
    check("RULE r HIDE { … }", table);
}

#[test]
fn rules() {
    let table = r#"
        UNION { ?x a :B }               @@ UNION     @@ not supported in HIDE
        WHEN { }                        @@ { }       @@ empty WHEN
        WHEN { _:b a :B }               @@ _:b       @@ both HIDE and WHEN
        WHEN { _:c a :B } UNLESS { _:c a :C } @@ _:c @@ both WHEN and UNLESS
        WHEN { ?x rdfs:subPropertyOf+ :q } @@ rdfs:subPropertyOf @@ no fact
        WHEN { ?x :q ?y } UNION { ?x a :B } UNLESS { ?y a :C } @@ ?y @@ only some sides
        WHEN { ?x :q ?y } UNION { FILTER(?y) } @@ ?y @@ occurs in no pattern
        UNLESS { ?x a :B } WHEN { }     @@ WHEN      @@ expected RULE
        UNLESS { ?x ?p :a }             @@ ?p        @@ property must be an IRI
        UNLESS { ?x a [] }              @@ []        @@ class must be an IRI
        UNLESS { ?x :p+ :a }            @@ :p+       @@ only be used in WHEN
        UNLESS { }                      @@ { }       @@ empty UNLESS
        UNLESS { ?x a :B } UNION {}     @@ {}        @@ empty UNLESS
        UNLESS { _:b a :B }             @@ _:b       @@ both HIDE and UNLESS
        UNLESS { ?x a :B } UNLESS { }   @@ UNLESS    @@ expected RULE
        UNLES { ?x a :B }               @@ UNLES     @@ expected RULE
        UNLESS { ?x a :B                @@           @@ found the end
        UNLESS { ?x :q ?y } UNION { FILTER(?y) } @@ ?y @@ occurs in no pattern
        FILTER(?x)                      @@ FILTER    @@ expected RULE
        RULE "r" HIDE { ?x a :B }       @@ "r"       @@ two rules
        RULE "" HIDE { ?x a :B }        @@ ""        @@ empty
        RULE HIDE { ?x a :B }           @@ HIDE      @@ name of the rule
        @prefix a: <a:>                 @@ @prefix   @@ expected RULE
        PREFIX a:b <a:>                 @@ a:b       @@ a prefix
    "#;
    check("RULE r HIDE { ?x :p _:b } …", table);
}

#[test]
fn filters() {
    let table = r#"
        (?z < 1)                        @@ ?z        @@ occurs in no pattern
        (1 < 2)                         @@ 1 < 2     @@ no variable
        (?x<rand()&&?x>0)               @@ rand      @@ not deterministic
        (?x = UUID())                   @@ UUID      @@ not deterministic
        (?x = STRUUID())                @@ STRUUID   @@ not deterministic
        (?x = BNODE())                  @@ BNODE     @@ not deterministic
        (NOT EXISTS { ?x a :A })        @@ EXISTS    @@ not supported
        NOT EXISTS { ?x a :A }          @@ EXISTS    @@ not supported
        (COUNT(?x) > 1)                 @@ COUNT     @@ no function
        :f(?x)                          @@ :f        @@ no function
        xsd:date(?x, 1)                 @@ xsd:date(?x, 1) @@ one argument
        (_:b = ?x)                      @@ _:b       @@ blank node
        (?x 18)                         @@ 18        @@ malformed
        (?x < || ABS(?x) > 1)           @@ ||        @@ malformed
        (CONCAT(?x) ?y)                 @@ ?y        @@ malformed
        (?x < 1                         @@ }         @@ more of the expression
        ?x < 1                          @@ ?x        @@ expected `(`
        REGEX(?x, "(")                  @@ REGEX(?x, "(") @@ unclosed group
        REGEX(?x, "a", "g")             @@ REGEX(?x, "a", "g") @@ unknown flag
        (?x < 0.1234567890123456789)    @@ 0.1234567890123456789 @@ too many digits
        (?x < "2020"^^xsd:date)         @@ "2020"^^xsd:date @@ no value
    "#;
    check("RULE r HIDE { ?x :p ?y FILTER … }", table);
}

#[test]
fn replacements() {
    let table = r#"
        { ?x :p ?v ; a :A } REPLACE ?v WITH (1) @@ ?v    @@ one pattern
        { ?x :p/:q ?v } REPLACE ?v WITH (1)     @@ ?v    @@ one pattern
        { ?x :p|^:q ?v } REPLACE ?v WITH (1)    @@ ?v    @@ as its object
        { ?v :p ?v } REPLACE ?v WITH (1)        @@ ?v    @@ as its object
        { ?v a :A } REPLACE ?v WITH (1)         @@ ?v    @@ as its object
        { ?x :p ?v } REPLACE ?w WITH (1)        @@ ?w    @@ as its object
        { ?x :p ?v } REPLACE :p WITH (1)        @@ :p    @@ the ?variable
        { ?x :p ?v } REPLACE ?v (1)             @@ (     @@ expected `WITH`
        { ?x :p ?v } REPLACE ?v WITH 1          @@ 1     @@ expected `(`
        { ?x :p ?v } REPLACE ?v WITH (?v + ?x)  @@ ?x    @@ ?v alone
        { ?x :p ?v } REPLACE ?v WITH (RAND())   @@ RAND  @@ not deterministic
        { ?x :p ?v } REPLACE ?v WITH (1) UNLESS @@ UNLESS @@ expected RULE
    "#;
    check("RULE r HIDE …", table);
}

#[test]
fn paths_lists_and_alternatives_are_limited() {
    let joined = |count: usize, gap: &str, item: &str| {
        (0..count).map(|n| item.replace('N', &n.to_string())).collect::<Vec<_>>().join(gap)
    };
    type Writer<'a> = &'a dyn Fn(usize) -> String;
    let sized: [(Writer, usize, &str); 9] = [
        (&|n| format!("{{ ?x ({})+ :a }}", joined(n, "|", ":pN")), 256, "properties"),
        (&|n| format!("{{ ?x {}:p{} :a }}", "(".repeat(n), ")+".repeat(n)), 16, "levels"),
        (&|n| format!("{{ ?x {} :a }}", joined(n, "/", ":p")), 16, "atoms"),
        (&|n| format!("{{ VALUES ?x {{ {} }} }}", joined(n, " ", "N")), 100_000, "terms"),
        (
            &|n| {
                format!("{{ VALUES ({}) {{ ({}) }} }}", joined(n, " ", "?vN"), joined(n, " ", "N"))
            },
            8,
            "variables",
        ),
        (
            &|n| format!("{{ ?x :p {} FILTER({}) }}", joined(n, ",", "?vN"), joined(n, "+", "?vN")),
            8,
            "variables",
        ),
        (&|n| joined(n, " UNION ", "{ ?x a :AN }"), 256, "alternatives"),
        (&|n| format!("{{ {} }}", joined(n, " . ", "?x :p|:q ?vN")), 8, "alternatives"),
        (
            &|n| format!("{{ ?x a :A }} UNLESS {{ {} }}", joined(n, " . ", "?x :p|:q ?vN")),
            8,
            "alternatives",
        ),
    ];
    for (condition, most, what) in sized {
        let rule = |n| {
            read(
                &format!("RULE r HIDE {{ ?x a :A }} WHEN {}", condition(n)),
                &mut Dictionary::new(),
            )
        };
        assert!(rule(most).is_ok(), "{most} {what}");
        let error = rule(most + 1).unwrap_err().to_string();
        assert!(error.contains("past the limit") && error.contains(what), "{error}");
    }
    let product =
        format!("RULE r HIDE {{ ?x {0} [] }} WHEN {{ ?x {0} [] }}", joined(17, "|", ":pN"));
    assert_refused(&read(&product, &mut Dictionary::new()).unwrap_err(), "r", "256 alternatives");
}

#[test]
fn json() {
    let table = r#"
        {"body": "Q() :- :A(x)"}                @@ {"body": "Q() :- :A(x)"} @@ no "head"
        {"head": "false"}                       @@ {"head": "false"} @@ no "body"
        {"head": "false", "Body": ""}           @@ "Body"      @@ unknown key
        {"head": "false", "h\u0065ad": ""}      @@ "h\u0065ad" @@ twice
        {"body": "Q() :- :A(x)", "head": false} @@ false       @@ expected a string
        {"rules": [], "body": ""}               @@ "body"      @@ unknown key
        {"rules": {}}                           @@ {}          @@ an array
        {"prefixes": {"a": "a:", "a": "b:"}}    @@ "a"         @@ twice
        {"prefixes": {"a:": "a:"}}              @@ "a:"        @@ colon
        {"prefixes": {"a": "b"}}                @@ "b"         @@ invalid IRI
        [1]                                     @@ 1           @@ an object
        [] x                                    @@ x           @@ invalid JSON
    "#;
    check("…", table);
    let table = r#"
        Q(y) :- :A(y)           @@ y         @@ not in the Q(…) of the body
        Q(x) :- :A(z)           @@ x         @@ occurs in no atom
        Q(x) :- A(x)            @@ A         @@ a class or a property
        Q(x) :- :p(x, x, x)     @@ ,         @@ expected `)`
        Q(x) :- :A(x) :B(x)     @@ :B        @@ expected `,`
        Q(x) :- :A(x). :B(x)    @@ :B        @@ expected `,`
        Q(x) :- rdf:type(x, c)  @@ c         @@ class must be an IRI
        Q(x) :- rdf:type(x)     @@ rdf:type  @@ no fact
        Q(:a) :- :A(x)          @@ :a        @@ a variable
        false, :A(x)            @@ ,         @@ nothing after
                                @@           @@ found the end
    "#;
    check(r#"{"body": "Q(x) :- :p(x, y)", "head": "…"}"#, table);
}

#[test]
fn a_policy_needs_a_rule() {
    for text in ["", "# RULE r", "[]", r#"{"rules": []}"#, r#"{"prefixes": {}}"#] {
        let error = read(text, &mut Dictionary::new()).unwrap_err();
        assert!(error.to_string().contains("no rule"), "{error}");
    }
}

#[test]
fn atoms_are_limited_on_each_side() {
    let rule = |body: usize, head: usize| {
        let [body, head] = [body, head].map(|atoms| "?x a :A . ".repeat(atoms - 1) + "?x a :Z");
        read(&format!("RULE r HIDE {{ {body} }} UNLESS {{ {head} }}"), &mut Dictionary::new())
    };
    assert!(rule(MAX_BODY_ATOMS, MAX_HEAD_ATOMS).is_ok());
    assert_refused(&rule(MAX_BODY_ATOMS + 1, 1).unwrap_err(), "?x a :Z", "limit of 8");
    assert_refused(&rule(1, MAX_HEAD_ATOMS + 1).unwrap_err(), "?x a :Z", "limit of 16");
}

#[test]
fn deep_input_is_refused_without_recursing_or_backtracking() {
    let filter = |expression: String| format!("RULE r HIDE {{ ?x a :A FILTER({expression}) }}");
    let many = |text: &str| text.repeat(200_000);
    for (text, cause) in [
        (format!("RULE r HIDE {{ {}", many("[ :p ")), "limit of 8"),
        (many("[") + &many("]"), "an object"),
        (filter(many("(")), "nesting"),
        (filter("?x + ".repeat(17) + "1"), "nesting"),
        (filter(many("!")), "operators"),
        (filter(many("?x + ")), "operators"),
        (filter(format!("?x IN ({})", many(":a,"))), "expanded"),
        (filter("!REGEX(".repeat(14)), "expanded"),
        (filter("(".repeat(7) + "?x" + &" IN (1, 2, 3, 4, 5, 6))".repeat(7)), "expanded"),
    ] {
        let error = read(&text, &mut Dictionary::new()).unwrap_err();
        assert!(error.details().message.contains(cause), "{error}");
    }
}
