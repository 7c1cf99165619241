//! An ontology, a policy and data, read and checked.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use tacita_check::Names;
use tacita_cluster::Processes;
use tacita_diagnostic::{Diagnostic, Place};
use tacita_logic::{Fact, Term, Theory};
use tacita_policy::Policy;
use tacita_rdf::{Document, Prefixes, SortedFacts};

use crate::evaluator::Evaluator;
use crate::settings::Settings;
use crate::terms::Terms;
use crate::waiver::Waiver;

/// An ontology, a policy and data, as a [`crate::Loader`] has read them.
pub struct Instance {
    /// The terms of all files.
    pub terms: Terms,
    /// The axioms and the rules.
    pub theory: Theory,
    /// The rules as they are written.
    pub policy: Policy,
    /// Evaluates their expressions.
    pub evaluator: Arc<Evaluator>,
    /// The names that the ontology and the data used when they were read.
    pub names: Names,
    /// For messages: those of all files, the policy's first.
    pub prefixes: Prefixes,
    /// The asserted facts, by file: the ontologies and then the data.
    pub documents: Vec<Document>,
    /// How many of the documents are ontologies.
    pub ontology_count: usize,
    /// The axioms of data files that go to the output.
    pub passed_on: Vec<Fact>,
    /// Judges the triples of a stream.
    pub classifier: tacita_owl::Classifier,
    /// What was dropped, waived or doubtful in the files.
    pub warnings: Vec<Diagnostic>,
    /// Every refusal that was waived.
    pub waivers: Vec<Waiver>,
    /// How jobs are run.
    pub settings: Settings,
    /// The processes that share the jobs. Each has the ontologies whole, and its part of the data.
    pub processes: Processes,
    /// The threads for all that is not dataflow.
    pub pool: Arc<rayon::ThreadPool>,
    /// How long reading took.
    pub load_time: Duration,
}

impl Instance {
    /// The asserted facts, with repeats.
    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        self.documents.iter().flat_map(|document| document.statements.iter().map(|s| s.fact))
    }

    /// The first asserted fact that passes a test, and its line.
    pub fn find_asserted(&self, is_wanted: impl Fn(Fact) -> bool) -> Option<(Fact, Place)> {
        self.documents.iter().find_map(|document| {
            let statement =
                document.statements.iter().find(|statement| is_wanted(statement.fact))?;
            Some((statement.fact, Place::Line(Arc::clone(&document.name), statement.line.into())))
        })
    }

    /// A term with a prefixed name, for messages.
    pub fn show(&self, term: Term) -> String {
        self.prefixes.show(&self.terms.read(), term)
    }

    /// A fact with prefixed names, for messages.
    pub fn show_fact(&self, fact: Fact) -> String {
        self.prefixes.show_fact(&self.terms.read(), fact)
    }

    /// Puts facts in output order, each once.
    pub fn sorted(&self, facts: Vec<Vec<Fact>>) -> SortedFacts {
        self.pool.install(|| SortedFacts::new(&self.terms.read(), facts))
    }

    /// Writes the facts of all processes as canonical N-Triples. Only `out` of process 0 gets them.
    pub fn write_merged(&self, own: &SortedFacts, out: impl Write + Send) -> io::Result<()> {
        match self.processes.cluster() {
            Some(cluster) => cluster.write_merged(&self.terms.read(), own, out),
            None => self.pool.install(|| own.write(&self.terms.read(), out)),
        }
    }
}

/// The warning that an ontology file asserts a hidden fact at this place.
pub fn unsafe_ontology(place: Place) -> Diagnostic {
    let cause = "this ontology file asserts a hidden fact, so it is not safe to publish";
    Diagnostic::warning(cause).at(place).remedy("move its facts about individuals to a data file")
}
