//! The state of a stream.

use std::borrow::Cow;
use std::io;

use tacita_censor::{Semantics, minimality, require_rounds};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Instance;
use tacita_rdf::SortedFacts;

use crate::data::Data;
use crate::dataflow::{Dataflow, Program};
use crate::notices::Notices;
use crate::published::Published;
use crate::window::Window;

/// A censor that follows changes to the data. The thread that makes it is one of its workers.
pub struct Stream {
    /// What it started from. Its documents have no statements left.
    pub instance: Instance,
    pub(crate) notices: Notices,
    pub(crate) data: Data,
    pub(crate) program: Program,
    /// Or why the stream has ended.
    pub(crate) dataflow: Result<Dataflow>,
    pub(crate) published: Published,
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
        let (dataflow, first) = Dataflow::start(&instance, &program, data.facts())?;
        if let Some(refusal) = instance.contradiction(&program.job.compiled, &first.contradictions)
        {
            return Err(refusal);
        }
        let notices = Notices::new(&instance, &first.added)?;
        for document in &mut instance.documents {
            (document.statements, document.graphs) = Default::default();
        }
        instance.terms.read().fix_label_form();
        let published = Published::new(&instance, first.added)?;
        Ok(Self {
            instance,
            notices,
            data,
            program,
            dataflow: Ok(dataflow),
            published,
            window: Window::OPEN,
        })
    }

    /// The published facts as they are now, with the axioms that are passed on.
    pub fn sorted(&self) -> Cow<'_, SortedFacts> {
        self.published.sorted(&self.instance)
    }

    /// Writes [`Self::sorted`] as canonical N-Triples.
    pub fn write_published(&self, out: impl io::Write + Send) -> io::Result<()> {
        self.instance.write_merged(&self.sorted(), out)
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
