//! Finds the prefixes in every context of a JSON-LD document.
//!
//! The parser tells only those that are in scope, and it reads far ahead of the quads it gives.

/// Sees the keys and the string values within contexts, in order.
#[derive(Default)]
pub(super) struct PrefixFinder {
    key: Vec<u8>,
    /// The last key that is no keyword: the term whose definition is being read.
    term: Vec<u8>,
}

impl PrefixFinder {
    pub fn key(&mut self, key: &[u8]) {
        key.clone_into(&mut self.key);
        if !key.starts_with(b"@") {
            key.clone_into(&mut self.term);
        }
    }

    /// The prefix and the namespace, if the value defines a term as an IRI that ends like one.
    pub fn value(&self, value: &[u8]) -> Option<(String, String)> {
        let term = str::from_utf8(&self.term).ok()?;
        let namespace = str::from_utf8(value).ok()?.replace("\\/", "/");
        let is_prefix = (self.key == self.term || self.key == b"@id")
            && !term.is_empty()
            && !term.contains([':', '/', '\\'])
            && namespace.ends_with([':', '/', '#', '?', '@', '[', ']'])
            && oxiri::Iri::parse(namespace.as_str()).is_ok();
        is_prefix.then(|| (term.to_owned(), namespace))
    }
}
