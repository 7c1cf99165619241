//! One job, shared by several processes.
//!
//! Every process reads all files into the same dictionary, so that terms have the same numbers
//! everywhere, and keeps the facts of its own part. They then run the same code in step. Without a
//! cluster, the functions here do nothing.

mod agreement;
mod merge;
mod relay;

use tacita_cluster::Cluster;
use tacita_diagnostic::Result;
use tacita_logic::Fact;
use tacita_rdf::Part;

pub(crate) use agreement::digest;
pub(crate) use relay::{relay, share_changes};

use crate::Instance;

/// The facts that a process keeps.
pub(crate) fn part(cluster: &Cluster) -> Part {
    Part { index: cluster.process(), count: cluster.size() }
}

pub(crate) fn to_bytes(words: impl IntoIterator<Item = u32>) -> Vec<u8> {
    words.into_iter().flat_map(u32::to_le_bytes).collect()
}

pub(crate) fn to_words(bytes: &[u8]) -> Vec<u32> {
    bytes.as_chunks().0.iter().map(|word| u32::from_le_bytes(*word)).collect()
}

impl Instance {
    /// Gives process 0 the rows of all processes, and the others none.
    pub(crate) fn gather(&self, chunks: Vec<Vec<u32>>) -> Result<Vec<Vec<u32>>> {
        let Some(cluster) = &self.cluster else { return Ok(chunks) };
        let parts = cluster.gather(to_bytes(chunks.into_iter().flatten()))?;
        Ok(parts.into_iter().map(|part| to_words(&part)).collect())
    }

    /// Gives every process the rows of all.
    pub(crate) fn share(&self, chunks: Vec<Vec<u32>>) -> Result<Vec<Vec<u32>>> {
        let Some(cluster) = &self.cluster else { return Ok(chunks) };
        Ok(vec![to_words(&cluster.share(to_bytes(chunks.into_iter().flatten()))?)])
    }

    /// The sum of a count over all processes.
    pub(crate) fn total(&self, own: usize) -> Result<usize> {
        let Some(cluster) = &self.cluster else { return Ok(own) };
        let counts = cluster.share((own as u64).to_le_bytes().into())?;
        Ok(counts.as_chunks().0.iter().map(|count| u64::from_le_bytes(*count) as usize).sum())
    }

    /// Labels the blank nodes in the facts of all processes, in the same way in each.
    pub(crate) fn label_together(&self, facts: &[Vec<Fact>]) -> Result<()> {
        if self.cluster.is_some() {
            let own = self.terms.read().with_unlabelled_nodes(facts.iter().flatten().copied());
            let all = self.share(vec![own.into_iter().flat_map(<[u32; 3]>::from).collect()])?;
            self.terms.read().label_blanks_in(crate::run::into_facts(all).into_iter().flatten());
        }
        Ok(())
    }

    /// Drops the facts that were kept only to read the ontology, and leaves the axioms that are
    /// passed on to process 0.
    pub(crate) fn keep_own_part(&mut self) -> Result<()> {
        let Some(part) = self.cluster.as_deref().map(part) else { return Ok(()) };
        for document in &mut self.documents[self.ontology_count..] {
            let mut statements = document.statements.iter();
            document.graphs.retain(|_| statements.next().is_some_and(|s| part.owns(s.fact)));
            document.statements.retain(|statement| part.owns(statement.fact));
            document.statements.shrink_to_fit();
        }
        let own = self.passed_on.iter().flat_map(|&fact| <[u32; 3]>::from(fact)).collect();
        self.passed_on = crate::run::into_facts(self.gather(vec![own])?).concat();
        self.passed_on.sort_unstable();
        self.passed_on.dedup();
        Ok(())
    }

    /// Whether this process answers for an asserted fact. Every process holds the ontologies whole.
    pub(crate) fn owns(&self, fact: Fact) -> bool {
        self.cluster.as_deref().is_none_or(|cluster| part(cluster).owns(fact))
    }
}
