//! In a cluster, a triple of the data that is refused may be in the part of one process only.

use std::sync::Arc;

use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_owl::{Refusal, Refused};

use crate::instance::Instance;

impl Instance {
    /// The refusals of data files that any process has, with repeats, so that all decide alike.
    pub(super) fn refusals_of_all_parts(&self, own: &[Refusal]) -> Result<Vec<Refusal>> {
        if !self.processes.is_shared() {
            return Ok(Vec::new());
        }
        // A file goes by its position, as each process has its own path to it.
        let data = &self.documents[self.ontology_count..];
        let sent = own.iter().filter_map(|Refusal { cause, refused }| {
            let is_remainder = match refused {
                Refused::Axiom => false,
                Refused::Remainder => true,
                Refused::Import(_) | Refused::Omission(_) => return None,
            };
            let cause = cause.details().clone();
            let place = cause.place?;
            let file = data.iter().position(|file| *file.name == *place.file())?;
            Some((is_remainder, file, place.line(), cause.message, cause.notes, cause.remedy))
        });
        let mut all = Vec::new();
        for (is_remainder, file, line, message, notes, remedy) in
            self.processes.share(sent.collect())?
        {
            let mut cause = Diagnostic::refused(message).details().clone();
            (cause.notes, cause.remedy) = (notes, remedy);
            cause.place = data.get(file).map(|file| match line {
                Some(line) => Place::Line(Arc::clone(&file.name), line),
                None => Place::File(Arc::clone(&file.name)),
            });
            let refused = if is_remainder { Refused::Remainder } else { Refused::Axiom };
            all.push(Refusal { cause: cause.into(), refused });
        }
        Ok(all)
    }
}
