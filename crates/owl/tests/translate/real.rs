//! Ontologies that others wrote.
#![allow(clippy::unwrap_used)]

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use tacita_logic::{Concept, Role};
use tacita_owl::{Translation, translate};
use tacita_rdf::{Dictionary, Format, parse_str};

/// Prints the inclusions that the reference reads, with each helper named by what defines it.
const REFERENCE: &str = r#"
import logic, pathlib, sys
ontology = logic.read_ontology(pathlib.Path(sys.argv[1]))
role = lambda r: f"{r[0]}{r[1]}"
concept = lambda c: c[1] if c[0] == "class" else "some " + role(c[1])
for a, b in ontology.concepts: print(concept(a), concept(b))
for a, b in ontology.roles: print(role(a), role(b))
"#;

/// A path in the folder of outside data, which `TACITA_TEST_DATA` names.
fn outside_data(path: &str) -> PathBuf {
    let folder = std::env::var("TACITA_TEST_DATA").unwrap_or_else(|_| "../shared".into());
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder).join(path)
}

fn read(path: &str, format: Format) -> (Translation, Dictionary) {
    let text = std::fs::read_to_string(outside_data(path)).unwrap();
    let mut dictionary = Dictionary::new();
    let document = parse_str(path, &text, format, &mut dictionary).unwrap();
    (translate(&mut [document], &mut [], &mut dictionary).unwrap(), dictionary)
}

#[test]
#[ignore = "needs outside data"]
fn the_archival_ontology_gives_one_warning() {
    let (translation, _) = read("ontologies/RiC-O_1-1.rdf", Format::RdfXml);
    assert_eq!(translation.warnings.len(), 1, "{:#?}", translation.warnings);
    let ontology = &translation.ontology;
    let rules = |word| {
        ontology.horn.iter().filter(|horn| ontology.axiom(horn.axiom).text.contains(word)).count()
    };
    assert_eq!(
        ["propertyChainAxiom", "TransitiveProperty", "hasSelf"].map(rules),
        [121, 28, 2 * 49]
    );
}

#[test]
#[ignore = "needs outside data"]
fn the_full_benchmark_ontology_passes() {
    let (translation, _) = read("owl2bench/full-ontology.owl", Format::RdfXml);
    assert_eq!(translation.warnings, []);
    assert_eq!(translation.ontology.reflexive.len(), 1);
    assert_eq!(translation.default_namespace.unwrap(), "https://kracr.iiitd.edu.in/OWL2Bench#");
}

#[test]
#[ignore = "needs outside data"]
fn the_benchmark_ontology_reads_as_in_the_reference() {
    let path = "owl2bench/paper-ontology.ttl";
    let (Translation { ontology, warnings, .. }, dictionary) = read(path, Format::Turtle);
    assert_eq!((warnings, &ontology.horn), (vec![], &vec![]));
    let plain = |role: Role| {
        format!(
            "{}{}",
            dictionary.text(role.property),
            if role.is_inverse { "True" } else { "False" }
        )
    };
    let role = |role: Role| {
        let helper = Role::forward(role.property);
        let above = ontology.roles.iter().find(|r| r.narrow == helper && role.property.is_helper());
        let range = ontology.concepts.iter().find(|c| c.narrow == Concept::Some(helper.inverse()));
        match (above, range.map(|inclusion| inclusion.broad)) {
            (Some(above), Some(Concept::Class(filler))) => {
                let direction = if role.is_inverse { "True" } else { "False" };
                format!("aux{}{}{direction}", plain(above.broad), dictionary.text(filler))
            }
            _ => plain(role),
        }
    };
    let concept = |concept| match concept {
        Concept::Class(class) => dictionary.text(class).to_owned(),
        Concept::Some(some) => format!("some {}", role(some)),
    };
    let positive = ontology.concepts.iter();
    let positive =
        positive.filter(|c| !matches!(c.broad, Concept::Class(class) if class.is_helper()));
    let roles = ontology.roles.iter().map(|r| [r.narrow, r.broad]);
    let roles = roles.flat_map(|pair| [pair, pair.map(Role::inverse)]).map(|pair| pair.map(role));
    let pairs = positive.map(|c| [c.narrow, c.broad].map(concept)).chain(roles);
    let found: BTreeSet<String> = pairs.map(|pair| pair.join(" ")).collect();

    let mut python = Command::new("python3");
    python.args(["-B", "-c", REFERENCE]).arg(outside_data(path));
    let output = python.current_dir(outside_data("reference")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let expected = String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect();
    assert_eq!(found.symmetric_difference(&expected).collect::<Vec<_>>(), [""; 0]);
}
