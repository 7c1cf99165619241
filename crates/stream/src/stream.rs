//! The state of a stream.

use std::borrow::Cow;
use std::io;

use tacita_censor::{Semantics, minimality, require_rounds};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Instance;
use tacita_rdf::{Format, Graphs, SortedFacts};

use crate::data::Data;
use crate::dataflow::{Dataflow, Program};
use crate::notices::Notices;
use crate::published::Published;
use crate::release::Release;
use crate::window::Window;

/// A censor that follows changes to the data. The thread that makes it is one of its workers.
pub struct Stream {
    /// What it started from. Only its public documents have statements left.
    pub instance: Instance,
    pub(crate) notices: Notices,
    pub(crate) data: Data,
    pub(crate) program: Program,
    /// Or why the stream has ended.
    pub(crate) dataflow: Result<Dataflow>,
    pub(crate) published: Published,
    pub(crate) release: Option<Release>,
    pub(crate) window: Window,
}

impl Stream {
    /// Refuses a semantics that cannot be kept current.
    pub fn check_semantics(semantics: Semantics) -> Result<()> {
        require_rounds(semantics, "be kept current under updates")
    }

    /// Computes the censor, and keeps it ready for changes to the data.
    pub fn new(mut instance: Instance, semantics: Semantics) -> Result<Self> {
        Self::check_semantics(semantics)?;
        // The default limits count the statements, which are about to go.
        instance.settings.max_images = Some(instance.most_images());
        instance.settings.max_derivations = Some(instance.most_derivations());
        let data = Data::new(&instance);
        let program = Program::for_data(&instance, minimality(semantics))?;
        let (dataflow, mut first) = Dataflow::start(&instance, &program, data.facts())?;
        if let Some(refusal) = instance.contradiction(&program.job.compiled, &first.contradictions)
        {
            return Err(refusal);
        }
        Diagnostic::all(instance.breach_findings(&first.breaches)).map_or(Ok(()), Err)?;
        let mut notices = Notices::new(&instance, &first.added)?;
        let release = instance.settings.release.then(|| Release::new(&instance, &first));
        notices.breach(first.breaches, &instance);
        let public = instance.documents.len() - instance.censored_documents().len();
        instance.form.graphs = Graphs::default();
        for document in &mut instance.documents[public..] {
            (document.statements, document.graphs) = Default::default();
        }
        instance.terms.read().fix_label_form();
        first.added.extend(&instance.passed_on);
        instance.pseudonyms.apply(&mut first.added, &instance.terms.read());
        if let Some(release) = &release {
            release.graphs(&instance).label(first.added.iter().copied(), &instance.terms.read());
        }
        let published = Published::new(&instance, first.added)?;
        Ok(Self {
            instance,
            notices,
            data,
            program,
            dataflow: Ok(dataflow),
            published,
            release,
            window: Window::OPEN,
        })
    }

    /// The published facts as they are now, with the axioms that are passed on.
    pub fn sorted(&self) -> Cow<'_, SortedFacts> {
        self.published.sorted(&self.instance)
    }

    /// In a release, their graphs.
    pub fn graphs(&self) -> Graphs {
        self.release.as_ref().map(|release| release.graphs(&self.instance)).unwrap_or_default()
    }

    /// Writes [`Self::sorted`] as canonical N-Triples, or N-Quads if they have graphs.
    pub fn write_published(&self, out: impl io::Write + Send) -> io::Result<()> {
        self.instance.write(&self.sorted(), &self.graphs(), Format::NQuads, out)
    }

    /// The warnings since the last call.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.notices.pending)
    }

    /// The count of each sort of row of which only the first few were warned of.
    pub fn warning_totals(&self) -> impl Iterator<Item = Diagnostic> {
        self.notices.totals()
    }
}
