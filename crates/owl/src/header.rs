//! What ontology headers say: imports and the default namespace.

use std::cmp::Reverse;

use foldhash::HashSet;
use itertools::Itertools;
use tacita_diagnostic::Diagnostic;

use crate::Vocabulary;
use crate::files::Files;
use crate::graph::Graph;
use crate::refusal::Refused;
use crate::report::Report;
use crate::word::{Entity, Word, is_built_in};

/// Refuses an import that names no given ontology. RDF, RDFS and OWL themselves are built in.
pub(crate) fn check_imports(graph: &Graph, files: &Files, report: &mut Report) {
    let name = |term| Some(files.dictionary.iri_of(term)?.trim_end_matches(['#', '/']));
    let given = graph.triples.iter().filter_map(|triple| match triple.word {
        Word::Declares(Entity::Ontology) => name(triple.fact.subject),
        Word::VersionIri => name(triple.fact.object),
        _ => None,
    });
    let given: HashSet<_> = given.collect();
    let imports = graph.triples.iter().filter(|triple| triple.word == Word::Imports);
    for import in imports.sorted_by_key(|triple| triple.origin).unique_by(|t| t.fact.object) {
        let target = import.fact.object;
        if !name(target).is_some_and(|iri| given.contains(iri) || is_built_in(&format!("{iri}#"))) {
            let iri = files.dictionary.iri_of(target);
            let refused = iri.map_or(Refused::Axiom, |iri| Refused::Import(iri.to_owned()));
            let target = files.dictionary.text(target);
            let refusal = Diagnostic::refused(format!("the import {target} is missing"))
                .at(files.place(import.origin))
                .note("no given file declares this ontology, and nothing is ever fetched");
            report.refuse(refused, refusal.remedy("download it and pass it with --ontology"));
        }
    }
}

/// The first `:` prefix of an ontology file. Failing that, the namespace that most names have
/// among those under an ontology's IRI, or else among all.
pub(crate) fn default_namespace(
    graph: &Graph,
    files: &Files,
    vocabulary: &Vocabulary,
) -> Option<String> {
    let iri = |term| files.dictionary.iri_of(term);
    let declared = |documents: &[&mut tacita_rdf::Document]| {
        let mut namespaces = documents.iter().filter_map(|document| document.prefixes.get(""));
        namespaces.find(|namespace| !is_built_in(namespace)).map(str::to_owned)
    };
    let (ontologies, data) = files.documents.split_at(files.ontology_count);
    let headers = graph.triples.iter().filter(|t| t.word == Word::Declares(Entity::Ontology));
    let own = headers.min_by_key(|t| t.origin).and_then(|header| iri(header.fact.subject));
    let commonest = || {
        let names = vocabulary.classes.iter().chain(&vocabulary.properties);
        let names = names.filter_map(|&name| iri(name)).filter(|name| !is_built_in(name));
        let counts = names.filter_map(|name| Some(&name[..=name.rfind(['#', '/', ':'])?])).counts();
        let best = counts.into_iter().max_by_key(|&(namespace, count)| {
            (own.is_some_and(|own| namespace.starts_with(own)), count, Reverse(namespace))
        });
        best.map(|(namespace, _)| namespace.to_owned())
    };
    let from_header =
        || own.map(|own| format!("{own}{}", if own.ends_with(['#', '/']) { "" } else { "#" }));
    declared(ontologies).or_else(commonest).or_else(from_header).or_else(|| declared(data))
}
