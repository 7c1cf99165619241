//! An ontology, a policy and data, read and checked.

use std::fmt;

use crate::Warning;

/// An ontology, a policy and data, as a [`crate::Loader`] has read them.
pub struct Instance {
    pub(crate) inner: tacita_instance::Instance,
    pub(crate) warnings: Vec<Warning>,
}

impl Instance {
    /// What was dropped, waived or doubtful in the files.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Shows no facts: they may be secrets.
impl fmt::Debug for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files: Vec<_> = self.inner.documents.iter().map(|document| &document.name).collect();
        f.debug_struct("Instance").field("files", &files).finish_non_exhaustive()
    }
}
