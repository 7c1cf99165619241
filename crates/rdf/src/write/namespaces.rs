//! The prefix for an IRI, and which prefixes have been used.
//!
//! An unused prefix can give away a secret. So a writer formats its facts twice: first to no
//! output, which marks exactly the prefixes that it uses, and then after their declarations.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use oxiri::Iri;

/// Prefixes, sorted by namespace.
pub(super) struct Namespaces<'a>(Vec<Entry<'a>>);

struct Entry<'a> {
    prefix: &'a str,
    namespace: &'a str,
    /// The entry with the longest other namespace that this one starts with.
    parent: Option<usize>,
    is_used: AtomicBool,
}

impl<'a> Namespaces<'a> {
    /// Of several prefixes for one namespace, the shortest is kept.
    pub fn new(prefixes: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let mut prefixes: Vec<_> = prefixes.filter(|(_, iri)| Iri::parse(*iri).is_ok()).collect();
        prefixes.sort_unstable_by_key(|&(prefix, namespace)| (namespace, prefix.len(), prefix));
        prefixes.dedup_by_key(|(_, namespace)| *namespace);
        let mut all = Self(Vec::new());
        for (prefix, namespace) in prefixes {
            let parent = all.matches(namespace).next();
            all.0.push(Entry { prefix, namespace, parent, is_used: AtomicBool::new(false) });
        }
        all
    }

    /// The entries whose namespace starts the IRI, longest first.
    fn matches(&self, iri: &str) -> impl Iterator<Item = usize> {
        // Whatever sorts between a namespace and an IRI in it starts with that namespace too.
        let last = self.0.partition_point(|entry| entry.namespace <= iri).checked_sub(1);
        std::iter::successors(last, |at| self.0[*at].parent)
            .skip_while(move |at| !iri.starts_with(self.0[*at].namespace))
    }

    /// The prefix and the shortest local name that `is_allowed`. The prefix now counts as used.
    pub fn split<'i>(
        &self,
        iri: &'i str,
        is_allowed: impl Fn(&str, &str) -> bool,
    ) -> Option<(&'a str, &'i str)> {
        for at in self.matches(iri) {
            let entry = &self.0[at];
            let local = &iri[entry.namespace.len()..];
            if is_allowed(entry.prefix, local) {
                // Storing only once keeps the flag from bouncing between cores.
                if !entry.is_used.load(Relaxed) {
                    entry.is_used.store(true, Relaxed);
                }
                return Some((entry.prefix, local));
            }
        }
        None
    }

    /// Each used prefix with its namespace, in the order of the prefixes.
    pub fn used(&self) -> Vec<(&'a str, &'a str)> {
        let used = self.0.iter().filter(|entry| entry.is_used.load(Relaxed));
        let mut used: Vec<_> = used.map(|entry| (entry.prefix, entry.namespace)).collect();
        used.sort_unstable();
        used
    }
}
