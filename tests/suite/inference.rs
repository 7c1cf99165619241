//! Ways around a policy that the random instances do not take.

use tacita::{Error, Input, Semantics};

use crate::support::{new_loader, published};

fn censor(ontology: &str, rule: &str, data: &str) -> Result<String, Error> {
    let prefixes = "PREFIX : <e:> PREFIX owl: <http://www.w3.org/2002/07/owl#>\n";
    let file = |name, text: &str| Input::text(name, format!("{prefixes}{text}"));
    let loader = new_loader().ontology(file("o.ttl", ontology)).data(file("d.ttl", data));
    let instance = loader.policy(file("p.policy", &format!("RULE r {rule}"))).load()?;
    Ok(published(&instance.censor(Semantics::Mpv)?))
}

#[test]
fn a_derived_equality_between_classes_or_properties_is_refused() {
    let ontology = ":p a owl:FunctionalProperty .";
    for (rule, data) in [
        ("HIDE { ?x a :S }", ":k :p :S, :T . :a a :T ."),
        ("HIDE { ?x :S [] }", ":k :p :S, :T . :a :T :b ."),
    ] {
        let message = censor(ontology, rule, data).unwrap_err().to_string();
        assert!(message.contains(":S owl:sameAs :T"), "{message}");
    }
}

#[test]
fn an_asserted_equality_between_classes_is_an_equivalence() {
    let data = ":S owl:sameAs :T . :U owl:sameAs :T . :a a :U ; :q 'kept' .";
    let output = censor(":S a owl:Class .", "HIDE { ?x a :S }", data).unwrap();
    assert!(output.contains("kept") && !output.contains("#type"), "{output}");
}

#[test]
fn made_up_labels_do_not_follow_hidden_links() {
    let visits = |first, second| {
        let data = format!(
            ":ann :visit [ :of [ :is :{first} ] ] . :bob :visit [ :of [ :is :{second} ] ] ."
        );
        censor(":visit a owl:ObjectProperty .", "HIDE { ?x :visit [] }", &data).unwrap()
    };
    assert!(visits("flu", "gout").contains("_:anon4"));
    assert_eq!(visits("flu", "gout"), visits("gout", "flu"));
}

#[test]
fn an_inequality_rules_out_reflexive_pairs() {
    let rule = "HIDE { ?x :knows ?y FILTER(?x != ?y) }";
    let output =
        censor(":knows a owl:ReflexiveProperty .", rule, ":a :knows :b ; :q :a .").unwrap();
    assert_eq!(output, "<e:a> <e:knows> <e:a> .\n<e:a> <e:q> <e:a> .\n");
}

#[test]
fn a_hidden_copy_takes_its_original_and_the_equality_along() {
    let data = ":a :p :c ; :q 1 . :c owl:sameAs :b .";
    let output = censor(":p a owl:ObjectProperty .", "HIDE { ?x :p :b }", data).unwrap();
    assert!(output.lines().count() == 1 && output.contains("<e:q>"), "{output}");
}

#[test]
fn a_violation_of_copying_spares_a_larger_one() {
    let rules = "HIDE { :b a :S }
        RULE larger HIDE { ?x owl:sameAs ?y ; a :S ; :q ?z } UNLESS { :b a :S }";
    let output = censor(":S a owl:Class .", rules, ":c a :S ; owl:sameAs :b ; :q :z .").unwrap();
    assert_eq!(output, "<e:b> <e:q> <e:z> .\n<e:c> <e:q> <e:z> .\n");
}
