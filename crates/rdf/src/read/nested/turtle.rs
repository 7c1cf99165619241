//! Turtle and TriG, fed to oxttl a line at a time so that each triple has its line.

use oxttl::TriGParser;
use oxttl::trig::LowLevelTriGParser;
use tacita_diagnostic::Result;

use super::interner::Interner;
use super::labels::WrittenLabels;
use crate::compression::Bytes;
use crate::input::read_failure;
use crate::read::Format;
use crate::read::blocks::{Blocks, lines, without_mark};
use crate::read::builder::Builder;
use crate::read::fault::Fault;
use crate::read::turtle_filter::{TurtleFilter, is_quoted};

struct Reader {
    parser: LowLevelTriGParser,
    filter: TurtleFilter,
    /// Filtered text. A long string waits here until it ends, or oxttl would rescan it each line.
    waiting: Vec<u8>,
    /// The first line of `waiting`.
    waiting_since: u64,
    labels: WrittenLabels,
    interner: Interner,
    line: u64,
}

pub(crate) fn read(bytes: Bytes, builder: &mut Builder) -> Result<()> {
    let mut reader = Reader {
        parser: TriGParser::new().lenient().low_level(),
        filter: TurtleFilter::default(),
        waiting: Vec::new(),
        waiting_since: 1,
        labels: WrittenLabels::default(),
        interner: Interner::default(),
        line: 0,
    };
    let (mut blocks, mut buffer) = (Blocks::new(bytes, builder.options), Vec::new());
    while let Some(block) =
        blocks.next(&mut buffer).map_err(|error| read_failure(&builder.document.name, &error))?
    {
        reader.labels.note_all(block);
        lines(block).try_for_each(|(line, end)| reader.read_line(line, end, builder))?;
    }
    reader.finish(builder)
}

impl Reader {
    fn read_line(&mut self, mut line: &[u8], end: &[u8], builder: &mut Builder) -> Result<()> {
        self.line += 1;
        let limit = builder.options.max_line_bytes;
        if self.waiting.len() + line.len() > limit {
            let what = if self.waiting.is_empty() { "the line" } else { "a literal" };
            return Err(builder.refusal(Fault::too_long(what, limit), self.waiting_since));
        }
        if !self.filter.is_in_string() {
            line = without_mark(line);
        }
        let filtered = self.filter.line(line, &mut self.waiting);
        filtered.map_err(|fault| builder.refusal(fault, self.line))?;
        for _ in 0..std::mem::take(&mut self.filter.annotations) {
            builder.report(Fault::quoted(), self.line)?;
        }
        if self.filter.is_in_string() {
            self.waiting.extend_from_slice(end);
            return Ok(());
        }
        self.waiting.push(b'\n');
        self.parser.extend_from_slice(&self.waiting);
        self.waiting.clear();
        self.waiting_since = self.line + 1;
        self.drain(builder)
    }

    fn drain(&mut self, builder: &mut Builder) -> Result<()> {
        while let Some(quad) = self.parser.parse_next() {
            let quad = quad.map_err(|error| {
                let line = self.line.min(error.location().start.line + 1);
                builder.refusal(Fault::syntax(error.message()), line)
            })?;
            if builder.format == Format::Turtle && !quad.graph_name.is_default_graph() {
                return Err(builder.refusal(Fault::syntax("Turtle has no graphs"), self.line));
            } else if is_quoted(&quad) {
                builder.report(Fault::quoted(), self.line)?;
            } else {
                self.interner.add(builder, &self.labels, quad, self.line)?;
            }
        }
        Ok(())
    }

    fn finish(mut self, builder: &mut Builder) -> Result<()> {
        if self.filter.is_in_string() {
            let fault = Fault::syntax("a long string is never closed");
            return Err(builder.refusal(fault, self.waiting_since));
        }
        if !self.filter.is_closed() {
            let fault = Fault::syntax("the file ends inside a quoted triple or an annotation");
            return Err(builder.refusal(fault, self.line));
        }
        self.parser.end();
        self.drain(builder)?;
        for (prefix, namespace) in self.parser.prefixes() {
            builder.document.prefixes.insert(prefix, namespace);
        }
        Ok(())
    }
}
