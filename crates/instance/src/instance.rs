//! An ontology, a policy and data, read and checked.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use tacita_check::Names;
use tacita_cluster::Processes;
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_logic::{Fact, Term, Theory};
use tacita_policy::Policy;
use tacita_rdf::{Dataset, Document, Format, Graphs, Prefixes, SortedFacts};

use crate::evaluator::Evaluator;
use crate::form::Form;
use crate::pseudonyms::Pseudonyms;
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
    /// What a release keeps of the files.
    pub form: Form,
    /// The names that readers of a release see.
    pub pseudonyms: Arc<Pseudonyms>,
    /// The name and the SHA-256 of the policy's file.
    pub policy_digest: Option<(String, [u8; 32])>,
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

    /// Refuses facts that a syntax cannot hold.
    pub fn check_format(&self, facts: &SortedFacts, graphs: &Graphs, format: Format) -> Result<()> {
        let (prefixes, dictionary) = (&self.form.prefixes, &*self.terms.read());
        self.pool.install(|| Dataset { facts, graphs, prefixes, dictionary }.check(format))
    }

    /// Writes facts in their graphs. In a cluster, `out` of process 0 gets those of all processes,
    /// as N-Triples.
    pub fn write(
        &self,
        facts: &SortedFacts,
        graphs: &Graphs,
        format: Format,
        out: impl Write + Send,
    ) -> io::Result<()> {
        let (prefixes, dictionary) = (&self.form.prefixes, &*self.terms.read());
        match self.processes.cluster() {
            Some(cluster) => cluster.write_merged(dictionary, facts, out),
            None => self
                .pool
                .install(|| Dataset { facts, graphs, prefixes, dictionary }.write(format, out)),
        }
    }
}

/// The warning that an ontology file asserts a hidden fact at this place.
pub fn unsafe_ontology(place: Place) -> Diagnostic {
    let cause = "this ontology file asserts a hidden fact, so it is not safe to publish";
    Diagnostic::warning(cause).at(place).remedy("move its facts about individuals to a data file")
}
