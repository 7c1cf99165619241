//! A real ontology that goes far beyond OWL 2 QL: Records in Contexts.

use crate::support::outside_data;
use crate::workbench::Workbench;

const RICO: &str = "PREFIX rico: <https://www.ica.org/standards/RiC/ontology#>\n";

/// Nothing says that Ida is a person. But she is the target of a teaching relation, a chain makes
/// that `rico:hasOrHadStudent`, and only persons are students.
const DATA: &str = "
    :lessons a rico:TeachingRelation ; rico:relationHasSource :otto ; rico:relationHasTarget :ida .
    :ida :sealedUntil 2070 .
    :letter a rico:Record ; :sealedUntil 2040 .";

#[test]
#[ignore = "needs outside data"]
fn a_person_whom_only_a_chain_gives_away_is_hidden() {
    let bench = Workbench::new();
    std::fs::copy(outside_data("ontologies/RiC-O_1-1.rdf"), bench.path("o.rdf")).unwrap();
    let rule = "RULE sealed HIDE { ?x a rico:Person ; :sealedUntil [] }";
    bench.write_prefixed("a.policy", &format!("{RICO}{rule}"));
    bench.write_prefixed("d.ttl", &format!("{RICO}{DATA}"));
    let files = "--ontology o.rdf --policy a.policy";

    let ended = bench.succeed(&format!("censor d.ttl {files} -o out.nt --hidden hidden.nt"));
    assert_eq!(ended.stderr.matches("warning").count(), 1, "{}", ended.stderr);
    let person = "/ida> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> \
                  <https://www.ica.org/standards/RiC/ontology#Person>";
    let (published, hidden) = (bench.read("out.nt"), bench.read("hidden.nt"));
    assert!(hidden.contains(person) && hidden.contains("\"2070\""), "{hidden}");
    assert!(hidden.contains("#relationHasTarget> <http://example.org/ida>"), "{hidden}");
    assert!(published.contains("\"2040\"") && !published.contains(person), "{published}");
    let axioms = bench.succeed(&format!("check d.ttl {files} --list-axioms")).stdout;
    assert!(axioms.contains(":hasOrHadStudent owl:propertyChainAxiom"), "{axioms}");

    // Without the class of the relation the chain does not apply, and nothing else tells.
    let data = DATA.replace("a rico:TeachingRelation ;", "");
    bench.write_prefixed("d.ttl", &format!("{RICO}{data}"));
    assert!(bench.succeed(&format!("censor d.ttl {files}")).stdout.contains("\"2070\""));
}
