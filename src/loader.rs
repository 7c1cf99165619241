//! Reads the files of an instance.

use std::path::Path;
use std::time::SystemTime;

use crate::{Engine, Error, Format, Input, Instance, Warning};

/// Says which files make up an [`Instance`], and how to read them.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader(tacita_instance::Loader);

impl Loader {
    /// No files yet, strict reading, and a worker for each core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an ontology file.
    pub fn ontology(mut self, input: impl Into<Input>) -> Self {
        self.0.ontologies.push(input.into().0);
        self
    }

    /// Sets the policy, in either form.
    pub fn policy(mut self, input: impl Into<Input>) -> Self {
        self.0.policy = Some(input.into().0);
        self
    }

    /// Adds a data file.
    pub fn data(mut self, input: impl Into<Input>) -> Self {
        self.0.data.push(input.into().0);
        self
    }

    /// Sets the syntax of all data files. By default their names and contents decide.
    pub fn format(mut self, format: Format) -> Self {
        self.0.reading.format = Some(format.internal());
        self
    }

    /// Keeps invalid IRIs in the data as they are, with a warning.
    pub fn lenient(mut self, is_on: bool) -> Self {
        self.0.reading.lenient = is_on;
        self
    }

    /// Drops the lines of the data that cannot be read, with a warning.
    pub fn skip_invalid(mut self, is_on: bool) -> Self {
        self.0.reading.skip_invalid = is_on;
        self
    }

    /// Goes on, with a warning, when part of the ontology cannot be honoured. That part can leak.
    pub fn allow_unsupported(mut self, is_on: bool) -> Self {
        self.0.theory.allow_unsupported = is_on;
        self
    }

    /// Goes on without an import that no given file satisfies. Its axioms can leak.
    pub fn ignore_import(mut self, iri: impl Into<String>) -> Self {
        self.0.ignored.imports.push(iri.into());
        self
    }

    /// Goes on without the axiom that is refused at a line, which can leak. `file` is the name of
    /// an input, or any path to its file.
    pub fn ignore_axiom(mut self, file: impl AsRef<Path>, line: u64) -> Self {
        let file = file.as_ref().to_owned();
        self.0.ignored.axioms.push(tacita_instance::AxiomLine { file, line });
        self
    }

    /// Hides facts that contradict the ontology, where they would be refused.
    pub fn hide_contradictions(mut self, is_on: bool) -> Self {
        self.0.theory.hide_contradictions = is_on;
        self
    }

    /// Publishes asserted facts only, and judges the policy's heads on those.
    pub fn asserted_only(mut self, is_on: bool) -> Self {
        self.0.settings.asserted_only = is_on;
        self
    }

    /// Makes every job work on the release. That has only asserted facts of the data, in their
    /// graphs, and none of a blank node that is cut off. The facts of ontology files are public.
    pub fn release(mut self, is_on: bool) -> Self {
        self.0.settings.release = is_on;
        self
    }

    /// In the release, replaces what follows this prefix in each IRI by a hash under [`Self::key`].
    /// It can be called for several prefixes.
    pub fn pseudonymise(mut self, prefix: impl Into<String>) -> Self {
        self.0.pseudonymised.push(prefix.into());
        self
    }

    /// Sets the secret key for pseudonyms, of at least 16 bytes.
    pub fn key(mut self, key: impl AsRef<[u8]>) -> Self {
        self.0.key = Some(tacita_instance::Key::Bytes(key.as_ref().into()));
        self
    }

    /// Sets the value of `NOW()` in the policy, which is otherwise the start of [`Self::load`].
    pub fn now(mut self, time: SystemTime) -> Self {
        self.0.settings.now = Some(tacita_instance::Now::System(time));
        self
    }

    /// Sets the number of threads, from 1 to 256. It changes no result.
    pub fn workers(mut self, count: usize) -> Self {
        self.0.settings.workers = count;
        self
    }

    /// Sets the engine. It changes no result.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.0.settings.engine = engine;
        self
    }

    /// Sets the length in bytes of the longest line or literal.
    pub fn max_line_bytes(mut self, most: usize) -> Self {
        self.0.reading.max_line_bytes = most;
        self
    }

    /// Sets the most matches that one rule may list.
    pub fn max_images(mut self, most: u64) -> Self {
        self.0.settings.max_images = Some(most);
        self
    }

    /// Sets the most derivations by one axiom beyond OWL 2 QL.
    pub fn max_derivations(mut self, most: u64) -> Self {
        self.0.settings.max_derivations = Some(most);
        self
    }

    /// Reads all files.
    ///
    /// # Errors
    /// If a file cannot be read, or holds anything that Tacita could not honour.
    pub fn load(&self) -> Result<Instance, Error> {
        let inner = self.0.load(&|_| {})?;
        Ok(Instance { warnings: Warning::all(&inner.warnings), inner })
    }
}
