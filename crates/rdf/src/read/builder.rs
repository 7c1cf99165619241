//! A document while it is read, and the messages about it.

use std::sync::Arc;

use tacita_diagnostic::{Diagnostic, Place, Result, counted};
use tacita_logic::{Fact, Term};

use super::fault::{Fault, FaultKind, Verdict};
use super::part::PartFilter;
use super::{DEFAULT_GRAPH, Document, Format, ReadOptions, Statement};
use crate::dictionary::Scope;
use crate::{Dictionary, Prefixes};

/// How many faults of one sort a warning shows.
const SHOWN: usize = 5;

#[derive(Default)]
struct Tally {
    count: u64,
    first: Vec<(u64, String)>,
}

pub(super) struct Builder<'a> {
    pub document: Document,
    pub format: Format,
    pub options: &'a ReadOptions,
    pub dictionary: &'a mut Dictionary,
    pub scope: Scope,
    part_filter: Option<PartFilter>,
    kept: Tally,
    skipped: Tally,
    quoted: Tally,
}

impl<'a> Builder<'a> {
    pub fn new(
        name: Arc<str>,
        format: Format,
        options: &'a ReadOptions,
        dictionary: &'a mut Dictionary,
    ) -> Self {
        Self {
            document: Document { name, format: Some(format), ..Document::default() },
            format,
            options,
            scope: dictionary.new_scope(),
            dictionary,
            part_filter: options.part.map(PartFilter::new),
            kept: Tally::default(),
            skipped: Tally::default(),
            quoted: Tally::default(),
        }
    }

    #[inline]
    pub fn push(&mut self, fact: Fact, graph: Term, line: u64) {
        if self
            .part_filter
            .as_mut()
            .is_some_and(|filter| !filter.passes(fact, graph, self.dictionary))
        {
            return;
        }
        let Document { statements, graphs, .. } = &mut self.document;
        if graph != DEFAULT_GRAPH || !graphs.is_empty() {
            graphs.resize(statements.len(), DEFAULT_GRAPH);
            graphs.push(graph);
        }
        statements.push(Statement { fact, line: line.try_into().unwrap_or(u32::MAX) });
    }

    /// Counts a fault that the options waive, and says whether its statement is kept.
    pub fn report(&mut self, fault: Fault, line: u64) -> Result<bool> {
        let verdict = self.options.verdict(fault.kind);
        let tally = match verdict {
            Verdict::Refuse => return Err(self.refusal(fault, line)),
            Verdict::Keep => &mut self.kept,
            Verdict::Drop if fault.kind == FaultKind::Quoted => &mut self.quoted,
            Verdict::Drop => &mut self.skipped,
        };
        tally.count += 1;
        if tally.first.len() < SHOWN {
            tally.first.push((line, fault.cause));
        }
        Ok(verdict == Verdict::Keep)
    }

    pub fn refusal(&self, fault: Fault, line: u64) -> Diagnostic {
        let is_data = !self.options.is_ontology;
        let waivers = if is_data {
            ", or pass --lenient to keep such terms as they are, or --skip-invalid to drop them"
        } else {
            ""
        };
        let remedy = match fault.kind {
            _ if fault.is_encoding() => {
                "save the file as UTF-8, for example with `iconv -f WINDOWS-1252 -t UTF-8`"
                    .to_owned()
            }
            FaultKind::TooLong => "raise the limit with --max-line-bytes".to_owned(),
            FaultKind::TooDeep => "save the file as N-Triples, which needs no nesting".to_owned(),
            FaultKind::RemoteContext => {
                "nothing is ever fetched: copy the @context into the file".to_owned()
            }
            FaultKind::InvalidTerm => format!("correct the term{waivers}"),
            FaultKind::RelativeIri => format!("write the IRI in full or declare a base{waivers}"),
            FaultKind::Unreadable if is_data => {
                "correct the line, or pass --skip-invalid to drop such lines".to_owned()
            }
            FaultKind::Syntax if is_data && self.options.skip_invalid => {
                "correct the file: --skip-invalid gets past a syntax error only in N-Triples and \
                 N-Quads, where each line stands alone"
                    .to_owned()
            }
            _ => "correct the file".to_owned(),
        };
        let is_guess = is_data && self.options.format.is_none();
        let note = match fault.kind {
            FaultKind::Unreadable | FaultKind::Syntax if is_guess && !fault.is_encoding() => {
                format!("read as {}; --format names another syntax", self.format)
            }
            _ => format!("read as {}", self.format),
        };
        let place = Place::Line(Arc::clone(&self.document.name), line);
        Diagnostic::refused(fault.cause).at(place).note(note).remedy(remedy)
    }

    pub fn finish(mut self) -> Document {
        self.document.checksum = self.part_filter.as_ref().map_or(0, |filter| filter.checksum);
        let name = &self.document.name;
        // Exporters declare namespaces in these two even when they have nothing to say.
        let has_no_prefix = matches!(self.format, Format::RdfXml | Format::JsonLd)
            || self.document.prefixes == Prefixes::default();
        let is_blank = self.document.statements.is_empty() && has_no_prefix;
        if self.options.is_ontology && is_blank {
            let warning = Diagnostic::warning("this ontology file is empty")
                .at(Place::File(Arc::clone(name)))
                .remedy("export it again: what its axioms let a reader infer is not hidden");
            self.document.warnings.push(warning);
        }
        let tallies = [
            (self.kept, "kept", "statement", " with an invalid term"),
            (self.skipped, "skipped", "unreadable statement", ""),
            (
                self.quoted,
                "dropped",
                "statement",
                " with a quoted triple, which could restate a hidden fact",
            ),
        ];
        for (Tally { count, first }, verb, noun, rest) in tallies {
            if count == 0 {
                continue;
            }
            let warning = Diagnostic::warning(format!("{verb} {}{rest}", counted(count, noun)));
            let notes = first.into_iter().map(|(line, cause)| match cause.as_str() {
                "" => format!("{name}:{line}"),
                cause => format!("{name}:{line}: {cause}"),
            });
            let warning = notes.fold(warning, Diagnostic::note);
            self.document.warnings.push(warning.at(Place::File(Arc::clone(name))));
        }
        self.document
    }
}
