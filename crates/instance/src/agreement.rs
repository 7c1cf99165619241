//! Checks that all processes are doing the same job.

use std::io::{self, Write};

use sha2::{Digest, Sha256};
use tacita_cluster::digest;
use tacita_compile::Compiled;
use tacita_diagnostic::{Result, Source};
use tacita_logic::TheoryOptions;

use crate::instance::Instance;

/// Hashes what is written to it.
#[derive(Default)]
struct Hasher(Sha256);

impl Write for Hasher {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Instance {
    /// Compares what was read, and how.
    pub(crate) fn agree_on_inputs(
        &self,
        options: TheoryOptions,
        policy: Option<&Source>,
    ) -> Result<()> {
        let Some(cluster) = self.processes.cluster() else { return Ok(()) };
        let mut files = Sha256::new_with_prefix(self.terms.read().all_text());
        self.documents.iter().for_each(|document| files.update(document.checksum.to_le_bytes()));
        cluster.agree(&[
            ("the number of workers", digest(&self.settings.workers.to_string())),
            ("the engine", digest(&format!("{:?}", self.settings.engine))),
            ("their flags", digest(&format!("{:?} {options:?}", self.settings))),
            ("the policy", digest(policy.map_or("", |policy| &policy.text))),
            ("the ontology or the data", files.finalize().into()),
        ])
    }

    /// Compares the programs, which also covers the semantics and what is reported.
    pub(crate) fn agree_on_program(&self, program: &Compiled) -> Result<()> {
        let Some(cluster) = self.processes.cluster() else { return Ok(()) };
        let mut hasher = Hasher::default();
        program.write_identity(&mut hasher).ok();
        cluster.agree(&[("the compiled program", hasher.0.finalize().into())])
    }
}
