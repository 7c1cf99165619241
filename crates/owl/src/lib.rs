//! Translates OWL 2 in RDF into the axioms of Tacita, and tells schema from facts.
//!
//! [`translate`] works in four steps:
//!
//! 1. `facts::sift` moves the schema triples of all documents into one graph.
//! 2. `read` parses each axiom of that graph, and `normal` puts it into normal form.
//! 3. `facts::same_as` adds the equivalences that `owl:sameAs` facts state.
//! 4. `facts::settle` takes out what only turned out to be schema, and the annotations.

mod axioms;
mod classifier;
mod expression;
mod facts;
mod files;
mod graph;
mod header;
mod marks;
mod normal;
mod read;
mod refusal;
mod repeats;
mod report;
mod show;
mod swrl;
mod verdict;
mod vocabulary;
mod word;

use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Fact, Ontology};
use tacita_rdf::{Dictionary, Document};

pub use classifier::{Classifier, Memory};
pub use refusal::{Refusal, Refused};
pub use verdict::Verdict;
pub use vocabulary::Vocabulary;

use crate::axioms::Translator;
use crate::files::Files;
use crate::marks::Marks;
use crate::report::Report;

/// What the schema triples of all files say.
#[derive(Clone, Debug)]
pub struct Translation {
    /// The axioms in normal form.
    pub ontology: Ontology,
    /// The schema triples of data files that go to the output, each once.
    pub passed_on: Vec<Fact>,
    /// The names that the axioms and declarations use.
    pub vocabulary: Vocabulary,
    /// What `:` means in a JSON policy that does not say.
    pub default_namespace: Option<String>,
    /// Judges triples that arrive later.
    pub classifier: Classifier,
    /// What could hide a leak. The rest is of use only if the caller waives all that apply.
    pub refusals: Vec<Refusal>,
    /// What was dropped, or used only in part.
    pub warnings: Vec<Diagnostic>,
}

/// Takes the schema out of the documents and translates it. They are left with their facts,
/// among them the helper facts that axioms about individuals become.
///
/// Whatever could hide a leak is left out, and listed in [`Translation::refusals`]. Input past a
/// limit is an error, after which the documents are of no further use.
pub fn translate(
    ontologies: &mut [Document],
    data: &mut [Document],
    dictionary: &mut Dictionary,
) -> Result<Translation> {
    let mut files = Files::new(ontologies, data, dictionary);
    let mut report = Report::default();
    let mut marks = Marks::default();
    let graph = facts::sift(&mut files, &mut marks, &mut report);
    header::check_imports(&graph, &files, &mut report);
    swrl::refuse_rules(&graph, &files, &mut report);

    let mut schema = Translator::new(&graph, &files, &mut marks, &mut report).run()?;
    schema.vocabulary.mark(&mut marks);
    facts::same_as(&files, &mut schema.normal, &mut marks, &mut report)?;
    facts::settle(&mut files, &mut schema, &mut marks, &mut report);

    Ok(Translation {
        default_namespace: header::default_namespace(&graph, &files, &schema.vocabulary),
        ontology: schema.normal.ontology,
        passed_on: schema.passed_on,
        vocabulary: schema.vocabulary,
        classifier: Classifier::new(marks),
        refusals: std::mem::take(&mut report.refusals),
        warnings: report.into_warnings(),
    })
}
