//! An ontology, a policy and data, read and checked.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use tacita_check::Names;
use tacita_diagnostic::Place;
use tacita_logic::{Fact, Term, Theory};
use tacita_policy::Policy;
use tacita_rdf::{Document, Prefixes};

use crate::Warning;
use crate::terms::Terms;

/// An ontology, a policy and data, as a [`crate::Loader`] has read them.
pub struct Instance {
    pub(crate) terms: Terms,
    pub(crate) theory: Theory,
    pub(crate) policy: Policy,
    /// The names that the ontology and the data used when they were read.
    pub(crate) names: Names,
    /// For messages: those of all files, the policy's first.
    pub(crate) prefixes: Prefixes,
    /// The asserted facts, by file: the ontologies and then the data.
    pub(crate) documents: Vec<Document>,
    pub(crate) ontology_count: usize,
    /// The axioms of data files that go to the output.
    pub(crate) passed_on: Vec<Fact>,
    /// Judges the triples of a stream.
    pub(crate) classifier: tacita_owl::Classifier,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) settings: Settings,
    /// The other processes that share this job, each with its own part of the data.
    pub(crate) cluster: Option<Arc<tacita_cluster::Cluster>>,
    pub(crate) pool: Arc<rayon::ThreadPool>,
    pub(crate) load_time: Duration,
}

/// How the jobs on an instance are run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub workers: usize,
    pub asserted_only: bool,
    pub max_images: Option<u64>,
    pub max_derivations: Option<u64>,
}

impl Instance {
    /// What was dropped, waived or doubtful in the files.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The asserted facts, with repeats.
    pub(crate) fn facts(&self) -> impl Iterator<Item = Fact> {
        self.documents.iter().flat_map(|document| document.statements.iter().map(|s| s.fact))
    }

    /// The first asserted fact that passes a test, and its line.
    pub(crate) fn find_asserted(&self, is_wanted: impl Fn(Fact) -> bool) -> Option<(Fact, Place)> {
        self.documents.iter().find_map(|document| {
            let statement =
                document.statements.iter().find(|statement| is_wanted(statement.fact))?;
            Some((statement.fact, Place::Line(Arc::clone(&document.name), statement.line.into())))
        })
    }

    /// A term with a prefixed name, for messages.
    pub(crate) fn show(&self, term: Term) -> String {
        self.prefixes.show(&self.terms.read(), term)
    }

    /// A fact with prefixed names, for messages.
    pub(crate) fn show_fact(&self, fact: Fact) -> String {
        self.prefixes.show_fact(&self.terms.read(), fact)
    }

    /// The name of a rule by its number in a compiled program.
    pub(crate) fn rule_name(&self, rule: usize) -> &str {
        let copying = || &self.theory.ontology.axiom(self.theory.copying).text;
        self.theory.dependencies.get(rule).map_or_else(copying, |rule| &rule.name)
    }
}

/// Shows no facts: they may be secrets.
impl fmt::Debug for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files: Vec<_> = self.documents.iter().map(|document| &document.name).collect();
        f.debug_struct("Instance").field("files", &files).finish_non_exhaustive()
    }
}
