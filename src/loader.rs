//! Reads the files of an instance.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Instant;

use foldhash::HashSet;
use rayon::prelude::*;
use tacita_check::Names;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Predicate, Theory, TheoryOptions};
use tacita_policy::Policy;
use tacita_rdf::{Dictionary, Document, Prefixes, ReadOptions, read, read_with_progress};

use crate::instance::{Instance, Settings};
use crate::terms::Terms;
use crate::{Error, Format, Input, Warning};

/// The channels between workers grow with the square of their number.
pub(crate) const MAX_WORKERS: usize = 256;

/// Says which files make up an [`Instance`], and how to read them.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    pub(crate) ontologies: Vec<Input>,
    pub(crate) policy: Option<Input>,
    pub(crate) data: Vec<Input>,
    pub(crate) reading: ReadOptions,
    pub(crate) theory: TheoryOptions,
    pub(crate) settings: Settings,
    pub(crate) cluster: Option<Arc<tacita_cluster::Cluster>>,
}

impl Loader {
    /// No files yet, strict reading, and a worker for each core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an ontology file.
    pub fn ontology(mut self, input: impl Into<Input>) -> Self {
        self.ontologies.push(input.into());
        self
    }

    /// Sets the policy, in either form.
    pub fn policy(mut self, input: impl Into<Input>) -> Self {
        self.policy = Some(input.into());
        self
    }

    /// Adds a data file.
    pub fn data(mut self, input: impl Into<Input>) -> Self {
        self.data.push(input.into());
        self
    }

    /// Sets the syntax of all data files. By default their names and contents decide.
    pub fn format(mut self, format: Format) -> Self {
        self.reading.format = Some(format.internal());
        self
    }

    /// Keeps invalid IRIs in the data as they are, with a warning.
    pub fn lenient(mut self, is_on: bool) -> Self {
        self.reading.lenient = is_on;
        self
    }

    /// Drops the lines of the data that cannot be read, with a warning.
    pub fn skip_invalid(mut self, is_on: bool) -> Self {
        self.reading.skip_invalid = is_on;
        self
    }

    /// Goes on, with a warning, when part of the ontology cannot be honoured. That part can leak.
    pub fn allow_unsupported(mut self, is_on: bool) -> Self {
        self.theory.allow_unsupported = is_on;
        self
    }

    /// Hides facts that contradict the ontology, where they would be refused.
    pub fn hide_contradictions(mut self, is_on: bool) -> Self {
        self.theory.hide_contradictions = is_on;
        self
    }

    /// Publishes asserted facts only, and judges the policy's heads on those.
    pub fn asserted_only(mut self, is_on: bool) -> Self {
        self.settings.asserted_only = is_on;
        self
    }

    /// Sets the number of threads, from 1 to 256. It changes no result.
    pub fn workers(mut self, count: usize) -> Self {
        self.settings.workers = count;
        self
    }

    /// Sets the length in bytes of the longest line or literal.
    pub fn max_line_bytes(mut self, most: usize) -> Self {
        self.reading.max_line_bytes = most;
        self
    }

    /// Sets the most matches that one rule may list.
    pub fn max_images(mut self, most: u64) -> Self {
        self.settings.max_images = Some(most);
        self
    }

    /// Sets the most derivations by one axiom beyond OWL 2 QL.
    pub fn max_derivations(mut self, most: u64) -> Self {
        self.settings.max_derivations = Some(most);
        self
    }

    /// Reads all files.
    ///
    /// # Errors
    /// If a file cannot be read, or holds anything that Tacita could not honour.
    pub fn load(&self) -> std::result::Result<Instance, Error> {
        Ok(self.load_with_progress(&|_| {})?)
    }

    /// [`Self::load`], telling `progress` of the bytes of data read so far.
    pub(crate) fn load_with_progress(&self, progress: &(dyn Fn(u64) + Sync)) -> Result<Instance> {
        let workers = self.settings.workers;
        if !(1..=MAX_WORKERS).contains(&workers) {
            return Err(Diagnostic::usage(format!("{workers} workers are not possible"))
                .remedy(format!("ask for 1 to {MAX_WORKERS}")));
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(workers).build();
        let pool =
            pool.map_err(|e| Diagnostic::environment(format!("cannot start a worker: {e}")))?;
        let pool = Arc::new(pool);
        pool.install(|| self.read_all(Arc::clone(&pool), progress))
    }

    fn read_all(
        &self,
        pool: Arc<rayon::ThreadPool>,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<Instance> {
        let started = Instant::now();
        let source = self.policy.as_ref().map(|policy| policy.0.read_text()).transpose()?;
        // A slip in the policy should not wait for a dump to be read.
        if let Some(source) = &source {
            tacita_policy::parse(source, Some("urn:default:"), &mut Dictionary::new())?;
        }
        let mut dictionary = Dictionary::new();
        let mut documents = self.read_documents(&mut dictionary, progress)?;
        let (ontologies, data) = documents.split_at_mut(self.ontologies.len());
        let allow_unsupported = self.theory.allow_unsupported;
        let translation =
            tacita_owl::translate(ontologies, data, &mut dictionary, allow_unsupported)?;
        let names = Names {
            vocabulary: translation.vocabulary,
            asserted: predicates(&documents),
            term_count: dictionary.len(),
            has_ontology: !self.ontologies.is_empty(),
            has_data: !self.data.is_empty(),
        };
        let namespace = translation.default_namespace.as_deref();
        let policy = match &source {
            Some(source) => tacita_policy::parse(source, namespace, &mut dictionary)?,
            None => Policy::default(),
        };
        let mut theory = Theory::new(translation.ontology, &policy.rules, self.theory)?;

        let mut prefixes = Prefixes::default();
        documents.iter().rev().for_each(|document| prefixes.extend(&document.prefixes));
        prefixes.extend(&policy.prefixes);
        let mut warnings: Vec<_> =
            documents.iter_mut().flat_map(|d| d.warnings.drain(..)).collect();
        warnings.extend(translation.warnings);
        warnings.append(&mut theory.warnings);
        let mut instance = Instance {
            terms: Terms::new(dictionary),
            theory,
            policy,
            names,
            prefixes,
            documents,
            ontology_count: self.ontologies.len(),
            passed_on: translation.passed_on,
            classifier: translation.classifier,
            warnings: warnings.into_iter().map(Warning).collect(),
            settings: self.settings,
            cluster: self.cluster.clone(),
            pool,
            load_time: started.elapsed(),
        };
        instance.agree_on_inputs(self, source.as_deref())?;
        let unknown = instance.checker(&instance.terms.read()).unknown_names();
        instance.warnings.extend(unknown.into_iter().map(Warning));
        instance.warnings.extend(instance.ill_typed_warnings());
        instance.keep_own_part()?;
        Ok(instance)
    }

    fn read_documents(
        &self,
        dictionary: &mut Dictionary,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<Vec<Document>> {
        let part = self.cluster.as_deref().map(crate::cluster::part);
        let reading = ReadOptions { part, ..self.reading.clone() };
        // An ontology is its own only part, which keeps it whole and gives it a checksum.
        let part = part.map(|_| tacita_rdf::Part { index: 0, count: 1 });
        let strict =
            ReadOptions { max_line_bytes: reading.max_line_bytes, part, ..ReadOptions::ontology() };
        let ontologies = self.ontologies.iter().map(|input| read(&input.0, &strict, dictionary));
        let mut documents = ontologies.collect::<Result<Vec<_>>>()?;
        // A stream must know which graphs hold a fact.
        let reading = ReadOptions { keep_graphs: true, ..self.reading.clone() };
        let mut done = 0;
        for Input(input) in &self.data {
            documents
                .push(read_with_progress(input, &reading, dictionary, &|n| progress(done + n))?);
            done += input.size().unwrap_or(0);
        }
        Ok(documents)
    }
}

/// The classes and properties of the facts in these documents.
fn predicates(documents: &[Document]) -> HashSet<Predicate> {
    let chunks = documents.par_iter().flat_map(|document| document.statements.par_chunks(1 << 16));
    let found = chunks.map(|chunk| chunk.iter().map(|s| s.fact.predicate()).collect());
    found.reduce(HashSet::default, |mut all, more: HashSet<_>| {
        all.extend(more);
        all
    })
}

impl Default for Settings {
    fn default() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Self {
            workers: cores.min(MAX_WORKERS),
            asserted_only: false,
            max_images: None,
            max_derivations: None,
        }
    }
}
