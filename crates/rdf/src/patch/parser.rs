//! Bytes to lines, and lines to transactions.

use std::collections::VecDeque;
use std::mem::take;
use std::sync::Arc;

use tacita_diagnostic::{Diagnostic, Place, Result};

use super::row::{Row, read_edit};
use super::{Fate, Update, Waiver};
use crate::ReadOptions;
use crate::read::blocks::{lines, without_mark};
use crate::read::fault::{Fault, FaultKind, Verdict};

/// Reads a patch in pieces of any size. A line counts once its end has come.
#[derive(Debug)]
pub struct Parser {
    file: Arc<str>,
    options: ReadOptions,
    /// The start of a line whose end has yet to come.
    partial: Vec<u8>,
    is_after_cr: bool,
    /// The number of bytes and of lines so far.
    offset: u64,
    line: u64,
    /// The transaction that has not ended, and whether it began with `TX`.
    open: Option<Update>,
    is_in_block: bool,
    count: u64,
    cuts: VecDeque<u64>,
    done: Vec<Update>,
}

impl Parser {
    /// A parser at the start of the file with this name.
    pub fn new(file: Arc<str>, options: ReadOptions) -> Self {
        Self {
            file,
            options,
            partial: Vec::new(),
            is_after_cr: false,
            offset: 0,
            line: 0,
            open: None,
            is_in_block: false,
            count: 0,
            cuts: VecDeque::new(),
            done: Vec::new(),
        }
    }

    /// Ends runs of rows where an earlier reading did: the [`Update::end`] of each cut one.
    pub fn repeat_cuts(&mut self, ends: impl IntoIterator<Item = u64>) {
        self.cuts.extend(ends);
    }

    /// Reads the next bytes. After an error nothing more can be read.
    pub fn feed(&mut self, mut bytes: &[u8]) -> Result<()> {
        if !bytes.is_empty() && take(&mut self.is_after_cr) && bytes[0] == b'\n' {
            bytes = &bytes[1..];
            self.offset += 1;
        }
        for (text, end) in lines(bytes) {
            let most = self.options.max_line_bytes;
            if self.partial.len() + text.len() > most {
                return Err(Diagnostic::refused(Fault::too_long("the line", most).cause)
                    .at(Place::Line(Arc::clone(&self.file), self.line + 1))
                    .remedy("raise the limit with --max-line-bytes"));
            }
            self.offset += text.len() as u64;
            if end.is_empty() {
                self.partial.extend(text);
            } else if self.partial.is_empty() {
                self.read_line(text);
            } else {
                self.partial.extend(text);
                self.read_partial();
            }
            self.offset += end.len() as u64;
            self.is_after_cr = end == b"\r";
        }
        Ok(())
    }

    /// Ends the run of rows outside any block, if there is one.
    pub fn cut(&mut self) {
        if let (Some(run), false) = (&mut self.open, self.is_in_block) {
            run.is_cut = true;
            self.close();
        }
    }

    /// Reads what is left at the end of the file, and refuses an unfinished block.
    pub fn finish(&mut self) -> Result<()> {
        self.read_partial();
        self.cut();
        let Some(block) = self.open.take() else { return Ok(()) };
        let refusal = format!("transaction {} is not finished, so it is not applied", block.number);
        Err(Diagnostic::refused(refusal)
            .at(block.place(block.line))
            .remedy("end the block with `TC .`, or pass --follow to wait for the rest"))
    }

    /// The transactions that have ended since the last call.
    pub fn take(&mut self) -> Vec<Update> {
        take(&mut self.done)
    }

    fn read_partial(&mut self) {
        let line = take(&mut self.partial);
        self.read_line(&line);
    }

    fn read_line(&mut self, text: &[u8]) {
        self.line += 1;
        match Row::of(without_mark(text)) {
            Row::Ignored => return,
            Row::Begin => {
                if self.is_in_block {
                    self.refuse("a block begins inside another", "end the first with `TC .`");
                }
                self.close();
                self.current();
                self.is_in_block = true;
            }
            row @ (Row::Commit | Row::Abort) => {
                if !self.is_in_block {
                    self.refuse(
                        "this row ends a block, and none has begun",
                        "begin one with `TX .`",
                    );
                } else if matches!(row, Row::Abort) {
                    self.current().fate = Fate::Aborted;
                }
                self.current();
                self.close();
            }
            Row::Edit(is_added, text) => self.read_edit(is_added, text),
            Row::Unknown => self.refuse(
                "this is not a row of RDF Patch",
                "write one row a line, starting with A, D, TX, TC, TA, H, PA or PD",
            ),
        }
        while self.cuts.pop_front_if(|end| *end <= self.offset).is_some() {
            self.cut();
        }
    }

    fn read_edit(&mut self, is_added: bool, text: &[u8]) {
        let (line, options) = (self.line, self.options.clone());
        let update = self.current();
        let Err(fault) = read_edit(update, is_added, text, line, &options) else { return };
        let waiver = match (options.verdict(fault.kind), fault.kind) {
            (Verdict::Keep, _) => Waiver::Kept,
            (Verdict::Drop, FaultKind::Quoted) => Waiver::Restating,
            (Verdict::Drop, _) => Waiver::Skipped,
            (Verdict::Refuse, FaultKind::InvalidTerm | FaultKind::RelativeIri) => {
                let remedy = "correct the term, or pass --lenient to keep such terms as they are, \
                              or --skip-invalid to drop such rows";
                return self.refuse(&fault.cause, remedy);
            }
            (Verdict::Refuse, _) => {
                return self.refuse(&fault.cause, "write the terms as in N-Quads, and then a dot");
            }
        };
        update.waived.push((waiver, line, fault.cause));
    }

    /// The transaction of the current row, which begins here if none is open.
    fn current(&mut self) -> &mut Update {
        let update = self.open.get_or_insert_with(|| {
            self.count += 1;
            Update::new(Arc::clone(&self.file), self.count, self.line)
        });
        update.end = self.offset;
        update
    }

    fn refuse(&mut self, cause: &str, remedy: &str) {
        let line = self.line;
        let update = self.current();
        if update.fate == Fate::Committed {
            let refusal = Diagnostic::refused(cause).at(update.place(line)).remedy(remedy);
            update.fate = Fate::Malformed(refusal);
        }
    }

    fn close(&mut self) {
        self.done.extend(self.open.take());
        self.is_in_block = false;
    }
}
