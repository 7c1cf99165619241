//! What the processes of a job do together. One that is alone does it all by itself.

use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::Fact;
use tacita_rdf::{Dictionary, Part};

use crate::cluster::Cluster;

/// The processes that share a job. By default, this one alone.
///
/// All of them must make the same calls in the same order.
#[derive(Clone, Debug, Default)]
pub struct Processes(Option<Arc<Cluster>>);

/// What processes compare in place of a text.
pub fn digest(text: &str) -> [u8; 32] {
    Sha256::digest(text).into()
}

impl From<Cluster> for Processes {
    fn from(cluster: Cluster) -> Self {
        Self(Some(Arc::new(cluster)))
    }
}

impl Processes {
    /// The connections, unless this process is alone.
    pub fn cluster(&self) -> Option<&Cluster> {
        self.0.as_deref()
    }

    /// Whether there are other processes.
    pub fn is_shared(&self) -> bool {
        self.0.is_some()
    }

    /// The facts that this process keeps, unless it keeps all.
    pub fn part(&self) -> Option<Part> {
        self.cluster().map(|cluster| Part { index: cluster.process(), count: cluster.size() })
    }

    /// Whether this process answers for an asserted fact.
    pub fn owns(&self, fact: Fact) -> bool {
        self.part().is_none_or(|part| part.owns(fact))
    }

    /// Gives process 0 the items of all processes, in their order, and the others none.
    pub fn gather<T: Serialize + DeserializeOwned>(&self, own: Vec<T>) -> Result<Vec<T>> {
        let Some(cluster) = self.cluster() else { return Ok(own) };
        let mut all = Vec::new();
        for message in cluster.gather(encode(own)?)? {
            all.append(&mut decode(&message)?);
        }
        Ok(all)
    }

    /// Gives every process the items of process 0.
    pub fn broadcast<T: Serialize + DeserializeOwned>(&self, own: Vec<T>) -> Result<Vec<T>> {
        let Some(cluster) = self.cluster() else { return Ok(own) };
        decode(&cluster.broadcast(encode(own)?)?)
    }

    /// Gives every process the items of all.
    pub fn share<T: Serialize + DeserializeOwned>(&self, own: Vec<T>) -> Result<Vec<T>> {
        self.broadcast(self.gather(own)?)
    }

    /// The sum of a count over all processes.
    pub fn total(&self, own: usize) -> Result<usize> {
        if self.is_shared() { Ok(self.share(vec![own])?.into_iter().sum()) } else { Ok(own) }
    }

    /// Labels the blank nodes in the facts of all processes, in the same way in each.
    pub fn label_together(&self, dictionary: &Dictionary, facts: &[Vec<Fact>]) -> Result<()> {
        if self.is_shared() {
            let own = dictionary.with_unlabelled_nodes(facts.iter().flatten().copied());
            dictionary.label_blanks_in(self.share(own)?);
        }
        Ok(())
    }

    /// Ends the job. No process leaves before process 0 has its outputs in place.
    pub fn finish(&self) -> Result<()> {
        match self.cluster().map(|cluster| (cluster.process(), cluster.broadcast(Vec::new()))) {
            Some((1.., Err(lost))) => Err(lost),
            _ => Ok(()),
        }
    }
}

pub(crate) fn encode(items: impl Serialize) -> Result<Vec<u8>> {
    bincode::serialize(&items).map_err(garbled)
}

pub(crate) fn decode<T: DeserializeOwned>(message: &[u8]) -> Result<Vec<T>> {
    bincode::deserialize(message).map_err(garbled)
}

fn garbled(cause: bincode::Error) -> Diagnostic {
    Diagnostic::environment(format!("a message between the processes is garbled: {cause}"))
        .remedy("give every process the same version of Tacita")
}
