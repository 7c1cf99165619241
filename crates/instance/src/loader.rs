//! Reads the files of an instance.

use std::sync::Arc;
use std::time::{Instant, SystemTime};

use foldhash::HashSet;
use rayon::prelude::*;
use tacita_check::Names;
use tacita_cluster::Processes;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Predicate, Theory, TheoryOptions};
use tacita_policy::Policy;
use tacita_rdf::{Dictionary, Document, Input, Prefixes, ReadOptions, read, read_with_progress};

use crate::clock::{Lifetime, Now};
use crate::evaluator::Evaluator;
use crate::form::Form;
use crate::instance::Instance;
use crate::pseudonyms::{Hash, Key, Pseudonyms};
use crate::refusals::Ignored;
use crate::settings::{MAX_WORKERS, Settings};
use crate::terms::Terms;

/// Which files make up an [`Instance`], and how to read them.
#[derive(Clone, Debug, Default)]
pub struct Loader {
    /// The ontology files.
    pub ontologies: Vec<Input>,
    /// The policy, in either form.
    pub policy: Option<Input>,
    /// The data files.
    pub data: Vec<Input>,
    /// How the data is read.
    pub reading: ReadOptions,
    /// How the ontology bears on the policy.
    pub theory: TheoryOptions,
    /// The refusals that are waived one by one.
    pub ignored: Ignored,
    /// How jobs are run.
    pub settings: Settings,
    /// In a release, the IRIs under these prefixes get new names.
    pub pseudonymised: Vec<String>,
    /// The key for that.
    pub key: Option<Key>,
    /// How long the run lasts.
    pub lifetime: Lifetime,
    /// The processes that share its jobs.
    pub processes: Processes,
}

impl Loader {
    /// Reads all files, telling `progress` of the bytes of data read so far.
    pub fn load(&self, progress: &(dyn Fn(u64) + Sync)) -> Result<Instance> {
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
        let (started, start_time) = (Instant::now(), SystemTime::now());
        let hash = self.hash()?;
        let (source, digest) =
            self.policy.as_ref().map(Input::read_text_with_digest).transpose()?.unzip();
        // A slip in the policy should not wait for a dump to be read.
        if let Some(source) = &source {
            let policy =
                tacita_policy::parse(source, Some("urn:default:"), &mut Dictionary::new())?;
            self.lifetime.check(&policy, self.settings.now)?;
        }
        let mut dictionary = Dictionary::new();
        let (mut documents, ontology_terms) = self.read_documents(&mut dictionary, progress)?;
        let (ontologies, data) = documents.split_at_mut(self.ontologies.len());
        let is_release = self.settings.release;
        let mut form = if is_release { Form::new(ontologies, data) } else { Form::default() };
        let translation = tacita_owl::translate(ontologies, data, &mut dictionary)?;
        form.settle(data, &translation.passed_on, &dictionary);
        let namespace = translation.default_namespace.as_deref();
        let mut prefixes = Prefixes::default();
        documents.iter().rev().for_each(|document| prefixes.extend(&document.prefixes));
        let mut policy_terms = Dictionary::new();
        if let Some(source) = source.as_ref().filter(|_| hash.is_some()) {
            prefixes.extend(&tacita_policy::parse(source, namespace, &mut policy_terms)?.prefixes);
        }
        let mut pseudonyms = Pseudonyms::new(&self.pseudonymised, hash, &prefixes);
        pseudonyms.restore(
            &policy_terms,
            &mut documents[self.ontologies.len()..],
            &mut dictionary,
        )?;
        let names = Names {
            vocabulary: translation.vocabulary,
            asserted: predicates(&documents),
            term_count: dictionary.len(),
            has_ontology: !self.ontologies.is_empty(),
            has_data: !self.data.is_empty(),
        };
        let policy = match &source {
            Some(source) => tacita_policy::parse(source, namespace, &mut dictionary)?,
            None => Policy::default(),
        };
        let theory = Theory::new(translation.ontology, &policy.rules, self.theory)?;

        prefixes.extend(&policy.prefixes);
        let mut warnings: Vec<_> =
            documents.iter_mut().flat_map(|d| d.warnings.drain(..)).collect();
        warnings.extend(translation.warnings);
        let terms = Terms::new(dictionary);
        let mut instance = Instance {
            evaluator: Arc::new(Evaluator::new(terms.clone(), policy.filters.clone())),
            terms,
            theory,
            policy,
            names,
            prefixes,
            documents,
            ontology_count: self.ontologies.len(),
            passed_on: translation.passed_on,
            form,
            pseudonyms: Arc::default(),
            policy_digest: source.as_ref().map(|source| source.name.clone()).zip(digest),
            classifier: translation.classifier,
            warnings,
            settings: Settings {
                asserted_only: self.settings.asserted_only || is_release,
                ..self.settings
            },
            waivers: Vec::new(),
            processes: self.processes.clone(),
            pool,
            load_time: started.elapsed(),
        };
        instance.agree_on_inputs(self.theory, source.as_deref())?;
        instance.add_implied_equivalences(self.theory)?;
        instance.waive(translation.refusals, &self.ignored, [&self.ontologies, &self.data])?;
        let urgent = instance.checker(&instance.terms.read()).urgent_warnings();
        instance.warnings.extend(urgent);
        instance.set_clock(start_time)?;
        instance.prepare_expressions()?;
        instance.theory.activation.admit(instance.names.asserted.iter().copied());
        instance.warnings.extend(instance.ill_typed_warnings());
        let Instance { names, terms, warnings, .. } = &mut instance;
        warnings.extend(pseudonyms.assign(names, ontology_terms, &mut terms.write())?);
        instance.pseudonyms = Arc::new(pseudonyms);
        instance.keep_own_part()?;
        Ok(instance)
    }

    /// The hash for pseudonyms, if there are to be any.
    fn hash(&self) -> Result<Option<Hash>> {
        let (cause, remedy) = match (&self.pseudonymised[..], &self.key) {
            ([], None) => return Ok(None),
            ([], Some(_)) => ("--key-file has no use without --pseudonymise", "name a prefix"),
            (_, None) => ("--pseudonymise needs a key", "pass --key-file"),
            _ if !self.settings.release => ("only a release has pseudonyms", "pass --release"),
            (_, Some(key)) => return key.open().map(Some),
        };
        Err(Diagnostic::usage(cause).remedy(remedy))
    }

    /// Also gives the number of terms before the data.
    fn read_documents(
        &self,
        dictionary: &mut Dictionary,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<(Vec<Document>, usize)> {
        let part = self.processes.part();
        let reading = ReadOptions { part, ..self.reading.clone() };
        // An ontology is its own only part, which keeps it whole and gives it a checksum.
        let part = part.map(|_| tacita_rdf::Part { index: 0, count: 1 });
        let strict = ReadOptions {
            max_line_bytes: reading.max_line_bytes,
            part,
            with_digest: reading.with_digest,
            ..ReadOptions::ontology()
        };
        let ontologies = self.ontologies.iter().map(|input| read(input, &strict, dictionary));
        let mut documents = ontologies.collect::<Result<Vec<_>>>()?;
        let ontology_terms = dictionary.len();
        // A stream must know which graphs hold a fact.
        let reading = ReadOptions { keep_graphs: true, ..self.reading.clone() };
        let mut done = 0;
        for input in &self.data {
            documents
                .push(read_with_progress(input, &reading, dictionary, &|n| progress(done + n))?);
            done += input.size().unwrap_or(0);
        }
        Ok((documents, ontology_terms))
    }
}

impl Instance {
    /// Gives `NOW()` its value, which in a cluster is that of process 0.
    fn set_clock(&mut self, started: SystemTime) -> Result<()> {
        if self.policy.filters.use_of_now().is_some() {
            let own = self.settings.now.unwrap_or(Now::System(started)).date_time();
            let own = own.ok_or_else(|| Diagnostic::usage("the time for NOW() is out of range"))?;
            let first = self.processes.broadcast(vec![own.to_string()])?;
            self.policy.filters.now = first.first().and_then(|text| text.parse().ok());
        }
        Ok(())
    }

    /// In a cluster, drops the facts that were kept only to read the ontology, and leaves the
    /// axioms that are passed on to process 0.
    fn keep_own_part(&mut self) -> Result<()> {
        let Some(part) = self.processes.part() else { return Ok(()) };
        for document in &mut self.documents[self.ontology_count..] {
            let mut statements = document.statements.iter();
            document.graphs.retain(|_| statements.next().is_some_and(|s| part.owns(s.fact)));
            document.statements.retain(|statement| part.owns(statement.fact));
            document.statements.shrink_to_fit();
        }
        self.passed_on = self.processes.gather(std::mem::take(&mut self.passed_on))?;
        self.passed_on.sort_unstable();
        self.passed_on.dedup();
        Ok(())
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
