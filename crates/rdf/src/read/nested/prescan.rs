//! Runs a parser that pulls its own input, behind a prescanner that checks the input first.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use oxrdfio::{RdfFormat, RdfParseError, RdfParser};
use tacita_diagnostic::Diagnostic;

use super::interner::Interner;
use super::labels::WrittenLabels;
use crate::input::read_failure;
use crate::read::builder::Builder;
use crate::read::fault::Fault;

/// Why a prescanner gives no more input.
pub(super) enum Stop {
    Fault(Fault),
    Io(io::Error),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// What a prescanner has learnt of the input so far.
#[derive(Default)]
pub(super) struct Findings {
    pub line_ends: u64,
    pub labels: WrittenLabels,
    /// What the parser is about to drop silently.
    pub dropped: Vec<Fault>,
    /// The first meaning of each prefix, wherever in the document it is declared.
    pub prefixes: BTreeMap<String, String>,
    stop: Option<Stop>,
}

pub(super) trait Prescanner {
    /// Appends the next small piece of input. Returns false at the end.
    fn next_piece(&mut self, piece: &mut Vec<u8>, findings: &mut Findings) -> Result<bool, Stop>;
}

struct Prescanned<'a, P> {
    prescanner: P,
    piece: Cursor<Vec<u8>>,
    findings: &'a RefCell<Findings>,
}

impl<P: Prescanner> Read for Prescanned<'_, P> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.piece.position() == self.piece.get_ref().len() as u64 {
            self.piece.set_position(0);
            self.piece.get_mut().clear();
            let findings = &mut *self.findings.borrow_mut();
            match self.prescanner.next_piece(self.piece.get_mut(), findings) {
                Ok(true) => {}
                Ok(false) => break,
                Err(stop) => {
                    findings.stop = Some(stop);
                    return Err(io::ErrorKind::InvalidData.into());
                }
            }
        }
        self.piece.read(buffer)
    }
}

pub(super) fn read(prescanner: impl Prescanner, builder: &mut Builder) -> Result<(), Diagnostic> {
    let findings = RefCell::new(Findings::default());
    let input = Prescanned { prescanner, piece: Cursor::default(), findings: &findings };
    let mut parser = RdfParser::from(RdfFormat::from(builder.format)).lenient().for_reader(input);
    let mut interner = Interner::default();
    let mut outer = Vec::new();
    loop {
        let quad = parser.next();
        let findings = &mut *findings.borrow_mut();
        let line = findings.line_ends + 1;
        for fault in findings.dropped.drain(..) {
            builder.report(fault, line)?;
        }
        match (findings.stop.take(), quad) {
            (Some(Stop::Io(error)), _) => return Err(read_failure(&builder.document.name, &error)),
            (Some(Stop::Fault(fault)), _) => return Err(builder.refusal(fault, line)),
            (None, Some(Err(error))) => return Err(builder.refusal(fault_of(&error), line)),
            (None, Some(Ok(quad))) => interner.add(builder, &findings.labels, quad, line)?,
            (None, None) => break,
        }
        // Prefixes go out of scope as the document ends, and the outer ones are known by now.
        if builder.document.statements.len() == 1 {
            outer =
                parser.prefixes().map(|(name, iri)| (name.to_owned(), iri.to_owned())).collect();
        }
    }
    for (prefix, namespace) in findings.take().prefixes.into_iter().chain(outer) {
        builder.document.prefixes.insert(prefix, namespace);
    }
    Ok(())
}

fn fault_of(error: &RdfParseError) -> Fault {
    let message = error.to_string();
    if message.contains("LoadDocumentCallback") {
        Fault::new(crate::read::fault::FaultKind::RemoteContext, "the context is in another file")
    } else {
        Fault::syntax(message)
    }
}
