//! Properties and classes as the names of XML elements.

use std::collections::BTreeMap;

use foldhash::HashMap;
use tacita_logic::{Fact, Term};

use crate::write::graph::{Graph, distinct};
use crate::write::names::{is_name_char, is_name_start, is_xml_name};
use crate::write::namespaces::Namespaces;
use crate::{Dictionary, Prefixes};

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/// The local names in [`RDF`] that belong to the syntax: RDF/XML, sections 7.2.2 to 7.2.6.
const RESERVED: &str = "RDF ID about parseType resource nodeID datatype Description \
    li aboutEach aboutEachPrefix bagID";
/// No document may declare these.
const XML_NAMESPACES: [&str; 2] =
    ["http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2000/xmlns/"];

/// The qualified names of a document.
pub(super) struct ElementNames<'a> {
    /// Every property, and the classes that a declared prefix covers.
    pub names: HashMap<Term, String>,
    /// The prefixes of those names, with their namespaces.
    pub prefixes: BTreeMap<String, &'a str>,
}

impl<'a> ElementNames<'a> {
    pub fn new(graphs: &[Graph], prefixes: &'a Prefixes, dictionary: &'a Dictionary) -> Self {
        let others = prefixes.iter().filter(|(prefix, iri)| can_declare(prefix, iri));
        let namespaces = Namespaces::new(others.chain([("rdf", RDF)]));
        let iri_of = |term| dictionary.iri_of(term).filter(|iri| !is_reserved(iri));
        let declared = |term| {
            let (prefix, local) = namespaces.split(iri_of(term)?, |_, local| is_xml_name(local))?;
            Some(qualified(prefix, local))
        };
        let mut names = HashMap::default();
        let classes = graphs.iter().flat_map(Graph::descriptions).filter_map(first_class);
        for class in distinct(dictionary, classes.map(|fact| fact.object)) {
            names.extend(declared(class).map(|name| (class, name)));
        }
        let mut undeclared = BTreeMap::<_, Vec<_>>::new();
        let facts = graphs.iter().flat_map(|graph| &graph.facts);
        for property in distinct(dictionary, facts.map(|fact| fact.property)) {
            if let Some(name) = declared(property) {
                names.insert(property, name);
            } else if let Some((namespace, local)) = iri_of(property).and_then(split) {
                undeclared.entry(namespace).or_default().push((property, local));
            }
        }
        let used = namespaces.used().into_iter().chain([("rdf", RDF)]);
        let mut prefixes: BTreeMap<_, _> = used.map(|(name, iri)| (name.to_owned(), iri)).collect();
        let mut made_up = (1_usize..).map(|number| format!("ns{number}"));
        for (namespace, properties) in undeclared {
            let prefix = made_up.find(|name| !prefixes.contains_key(name)).unwrap_or_default();
            names.extend(properties.iter().map(|(term, local)| (*term, qualified(&prefix, local))));
            prefixes.insert(prefix, namespace);
        }
        Self { names, prefixes }
    }
}

/// The fact whose class may name the element of a description.
pub(super) fn first_class(description: &[Fact]) -> Option<&Fact> {
    description.iter().find(|fact| fact.property == Term::TYPE)
}

/// Why a property cannot name an element, if it cannot.
pub(in crate::write) fn property_fault(iri: &str) -> Option<&'static str> {
    match split(iri) {
        None => Some("does not end in an XML name"),
        Some((namespace, _)) if is_reserved(iri) || XML_NAMESPACES.contains(&namespace) => {
            Some("is reserved by the syntax")
        }
        Some(_) => None,
    }
}

/// `Char` of XML 1.0. No character reference can stand for another.
pub(in crate::write) fn is_xml_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

fn can_declare(prefix: &str, namespace: &str) -> bool {
    (prefix.is_empty() || is_xml_name(prefix))
        && prefix != "rdf"
        && !prefix.to_ascii_lowercase().starts_with("xml")
        && !namespace.starts_with(RDF)
        && !XML_NAMESPACES.contains(&namespace)
}

fn is_reserved(iri: &str) -> bool {
    iri.strip_prefix(RDF).is_some_and(|local| RESERVED.split(' ').any(|name| name == local))
}

/// The namespace, and the longest XML name that the IRI ends in.
fn split(iri: &str) -> Option<(&str, &str)> {
    let end = iri.trim_end_matches(is_name_char).len();
    Some(iri.split_at(end + iri[end..].find(is_name_start)?))
}

fn qualified(prefix: &str, local: &str) -> String {
    if prefix.is_empty() { local.to_owned() } else { format!("{prefix}:{local}") }
}
