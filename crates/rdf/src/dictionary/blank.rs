//! Blank nodes: their scope, and the labels that are made up for them.
//!
//! The first node with a written label is stored as `_:label`. Any other node is stored as
//! `_:label#scope`, which no file can spell, and gets a made-up label when it is first written.

use std::collections::BTreeSet;
use std::sync::{Mutex, OnceLock, PoisonError};

use foldhash::HashMap;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Term, TermKind};

use super::store::Store;

/// A made-up label is this, as many `x` as it takes to differ from all written ones, and a number.
const STEM: &str = "_:anon";

/// The file that a blank node belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scope(u32);

/// The blank nodes that have some written label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Labelled {
    /// No file uses the label.
    None,
    /// One file does.
    One(Term),
    /// Several files do.
    Ambiguous,
}

#[derive(Debug, Default)]
pub(super) struct Blanks {
    scopes: u32,
    /// The nodes that cannot keep a written label, each with its made-up one once it is written.
    labels: HashMap<Term, OnceLock<Box<str>>>,
    /// The paddings of the written labels that look made up.
    taken_paddings: BTreeSet<usize>,
    /// Fixed when the first label is made up.
    padding: OnceLock<usize>,
    numbered: Mutex<Vec<Term>>,
}

/// The count of `x` and the digits in a label that looks made up.
fn split_made_up(text: &str) -> Option<(usize, &str)> {
    let padded = text.strip_prefix(STEM)?;
    let digits = padded.trim_start_matches('x');
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then_some((padded.len() - digits.len(), digits))
}

impl Blanks {
    fn fixed_padding(&self) -> usize {
        let first_free = || (0..).find(|padding| !self.taken_paddings.contains(padding));
        *self.padding.get_or_init(|| first_free().unwrap_or_default())
    }

    pub fn needs_label(&self, node: Term) -> bool {
        self.labels.contains_key(&node)
    }

    pub fn keeps_all_labels(&self) -> bool {
        self.labels.is_empty()
    }

    pub fn waits_for_label(&self, term: Term) -> bool {
        term.kind() == TermKind::Blank
            && self.labels.get(&term).is_some_and(|label| label.get().is_none())
    }

    pub fn made_up_label(&self, node: Term) -> Option<&str> {
        self.labels.get(&node)?.get().map(AsRef::as_ref)
    }

    pub fn with_made_up_label(&self, text: &str) -> Option<Term> {
        let number: usize = split_made_up(text)?.1.parse().ok()?;
        let numbered = self.numbered.lock().unwrap_or_else(PoisonError::into_inner);
        let node = *numbered.get(number.checked_sub(1)?)?;
        (self.made_up_label(node) == Some(text)).then_some(node)
    }

    pub fn new_scope(&mut self) -> Scope {
        self.scopes += 1;
        Scope(self.scopes)
    }

    pub fn intern_written(&mut self, store: &mut Store, text: &str, scope: Scope) -> Result<Term> {
        let padding = split_made_up(text).map(|(padding, _)| padding);
        if padding.is_some() && padding.as_ref() == self.padding.get() {
            return self.intern_unlabelled(store, text, scope);
        }
        let (first, is_new) = store.insert(text, TermKind::Blank)?;
        if is_new {
            store.set_link(first, scope.0);
            self.taken_paddings.extend(padding);
        } else if store.link(first) != scope.0 {
            // Both nodes lose the label, so that the order of the files does not matter.
            self.labels.entry(first).or_default();
            return self.intern_unlabelled(store, text, scope);
        }
        Ok(first)
    }

    pub fn intern_unlabelled(
        &mut self,
        store: &mut Store,
        key: &str,
        scope: Scope,
    ) -> Result<Term> {
        let (node, _) = store.insert(&format!("{key}#{}", scope.0), TermKind::Blank)?;
        self.labels.entry(node).or_default();
        Ok(node)
    }

    /// The one node with this written label, whichever file has it. It is added if none does.
    pub fn intern_in_any_file(&mut self, store: &mut Store, text: &str) -> Result<Term> {
        match self.find_written(store, text) {
            Labelled::None => self.intern_written(store, text, Scope(0)),
            Labelled::One(node) => Ok(node),
            Labelled::Ambiguous => Err(Diagnostic::refused(format!(
                "several files use the blank node label {text}, so it names no single node"
            ))
            .remedy("give the nodes different labels, or IRIs")),
        }
    }

    /// The nodes with a written label, given with `_:`.
    pub fn find_written(&self, store: &Store, text: &str) -> Labelled {
        // A written label that could clash with earlier made-up ones is stored under a scoped key.
        let late = || split_made_up(text).and_then(|_| store.find(&format!("{text}#0")));
        match store.find(text) {
            Some(node) if self.needs_label(node) => Labelled::Ambiguous,
            first => first.or_else(late).map_or(Labelled::None, Labelled::One),
        }
    }

    pub fn make_up_labels(&self, terms: impl IntoIterator<Item = Term>) {
        if self.labels.is_empty() {
            return;
        }
        let waiting: std::collections::BTreeMap<Term, _> = terms
            .into_iter()
            .filter(|term| term.kind() == TermKind::Blank)
            .filter_map(|node| Some((node, self.labels.get(&node)?)))
            .filter(|(_, label)| label.get().is_none())
            .collect();
        let mut numbered = self.numbered.lock().unwrap_or_else(PoisonError::into_inner);
        for (node, label) in waiting {
            let padding = self.fixed_padding();
            label.get_or_init(|| {
                numbered.push(node);
                format!("{STEM}{}{}", "x".repeat(padding), numbered.len()).into()
            });
        }
    }

    pub fn fix_label_form(&self) {
        if !self.labels.is_empty() {
            self.fixed_padding();
        }
    }
}
