//! The names of RDF, RDFS and OWL that never occur in a fact.

use tacita_logic::Predicate;

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
const OWL: &str = "http://www.w3.org/2002/07/owl#";
const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

/// Why no fact has this class or property, whose IRI is `iri`; `None` if a fact can.
pub fn why_never_a_fact(predicate: Predicate, iri: &str) -> Option<&'static str> {
    use Predicate::{Class, Property};
    let (namespace, name) = iri.split_at(iri.find('#')? + 1);
    match (predicate, namespace, name) {
        (Class(_), OWL, "Thing" | "Nothing")
        | (Property(_), OWL, "sameAs" | "differentFrom" | "versionInfo" | "deprecated")
        | (Property(_), OWL, "priorVersion" | "backwardCompatibleWith" | "incompatibleWith") => {
            None
        }
        (Class(_), RDFS, "Resource") => Some("the class of all individuals is written owl:Thing"),
        (Class(_), RDF, "Statement")
        | (Class(_), OWL, "Axiom" | "Annotation")
        | (Property(_), RDF, "subject" | "predicate" | "object" | "reifies")
        | (Property(_), OWL, "annotatedSource" | "annotatedProperty" | "annotatedTarget") => {
            Some("reified statements are dropped from the data, and are never published")
        }
        (Class(_), OWL, "NamedIndividual") => {
            Some("declarations of individuals are dropped from the data, and are never published")
        }
        (Class(_), RDF, "type") => Some("it is a property, and takes a member and a class"),
        (_, OWL | SWRL, _)
        | (Class(_), RDF, "Property")
        | (Class(_), RDFS, "Class" | "Datatype")
        | (Property(_), RDFS, "subClassOf" | "subPropertyOf" | "domain" | "range") => {
            Some("this vocabulary belongs to the ontology, which is public")
        }
        _ => None,
    }
}
