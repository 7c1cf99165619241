//! Validates the quads of a lenient parser, and adds them to a document.

use foldhash::HashMap;
use oxrdf::{BlankNodeRef, Literal, Quad, TermRef};
use tacita_diagnostic::Result;
use tacita_logic::{Fact, Term};

use super::labels::WrittenLabels;
use crate::dictionary::spelling;
use crate::dictionary::value::Meaning;
use crate::read::DEFAULT_GRAPH;
use crate::read::builder::Builder;
use crate::read::fault::Fault;
use crate::read::quad::terms_of;

/// Takes the quads of a lenient parser into a document.
#[derive(Default)]
pub(super) struct Interner {
    /// The nodes with no label that can be written, by the parser's name for them.
    unlabelled: HashMap<String, Term>,
    /// By term index, whether the term has been found valid.
    is_valid: Vec<bool>,
    text: String,
}

impl Interner {
    pub fn add(
        &mut self,
        builder: &mut Builder,
        labels: &WrittenLabels,
        mut quad: Quad,
        line: u64,
    ) -> Result<()> {
        if let oxrdf::Term::Literal(literal) = &mut quad.object
            && literal.language() == Some("")
        {
            // `xml:lang=""` cancels an outer language.
            *literal = Literal::new_simple_literal(literal.value());
        }
        let mut known = [None; 4];
        let mut worst: Option<Fault> = None;
        for (term, known) in terms_of(&quad).zip(&mut known) {
            *known = self.find_valid(builder, term);
            let faults =
                worst.into_iter().chain(known.map_or_else(|| Fault::of_term(term), |_| None));
            worst = faults.rev().max_by_key(|fault| builder.options.verdict(fault.kind));
        }
        let is_valid = worst.is_none();
        if !worst.map_or(Ok(true), |fault| builder.report(fault, line))? {
            return Ok(());
        }
        let mut terms = [DEFAULT_GRAPH; 4];
        let count = if builder.options.keep_graphs { 4 } else { 3 };
        for (at, term) in terms_of(&quad).enumerate().take(count) {
            terms[at] = match (known[at], term) {
                (Some(term), _) => term,
                (None, TermRef::BlankNode(node)) => self.blank(builder, labels, node)?,
                (None, term) => self.intern(builder, term, is_valid)?,
            };
        }
        let [subject, property, object, graph] = terms;
        builder.push(Fact::new(subject, property, object), graph, line);
        Ok(())
    }

    fn spell(&mut self, term: TermRef<'_>) -> &str {
        self.text.clear();
        spelling::push(&mut self.text, term);
        &self.text
    }

    fn find_valid(&mut self, builder: &Builder, term: TermRef<'_>) -> Option<Term> {
        let found = builder.dictionary.find_text(self.spell(term))?;
        self.is_valid.get(found.index())?.then_some(found)
    }

    fn intern(&mut self, builder: &mut Builder, term: TermRef<'_>, is_valid: bool) -> Result<Term> {
        let text = self.spell(term);
        let term = builder.dictionary.intern_text(text, &Meaning::of(text))?;
        self.is_valid.resize(self.is_valid.len().max(term.index() + 1), false);
        self.is_valid[term.index()] |= is_valid;
        Ok(term)
    }

    fn blank(
        &mut self,
        builder: &mut Builder,
        labels: &WrittenLabels,
        node: BlankNodeRef<'_>,
    ) -> Result<Term> {
        if labels.can_keep(node.as_str()) {
            return builder.dictionary.written_blank(self.spell(node.into()), builder.scope);
        }
        if let Some(term) = self.unlabelled.get(node.as_str()) {
            return Ok(*term);
        }
        let key = format!("_:#{}", self.unlabelled.len() + 1);
        let term = builder.dictionary.unlabelled_blank(&key, builder.scope)?;
        self.unlabelled.insert(node.as_str().to_owned(), term);
        Ok(term)
    }
}
