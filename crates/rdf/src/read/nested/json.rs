//! JSON-LD, with bounds on what makes its parser recurse.

use std::io::{BufRead, BufReader};

use tacita_diagnostic::Diagnostic;

use super::json_keywords::Keywords;
use super::json_prefixes::PrefixFinder;
use super::prescan::{self, Findings, Prescanner, Stop};
use crate::compression::Bytes;
use crate::read::builder::Builder;
use crate::read::fault::Fault;
use crate::read::options::{MAX_CONTEXT_KEYS, MAX_JSON_STRING_BYTES};

/// Enough for [`MAX_CONTEXT_KEYS`] and [`MAX_DEPTH`]. Only the part in use takes memory.
const STACK_BYTES: usize = 512 << 20;
/// The parser keeps a copy of an object for each level around it, so this is lower than elsewhere.
const MAX_DEPTH: usize = 128;
/// Enough of a string to tell `@context` or a blank node label. In a context, all is kept.
const KEPT_BYTES: usize = 40;

pub(crate) fn read(bytes: Bytes, builder: &mut Builder) -> Result<(), Diagnostic> {
    let scanner =
        Scanner { max_string_bytes: builder.options.max_line_bytes, ..Scanner::default() };
    let prescanner = JsonPrescanner { bytes: BufReader::with_capacity(1 << 16, bytes), scanner };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let parser =
            thread.spawn_scoped(scope, || prescan::read(prescanner, builder)).map_err(|error| {
                Diagnostic::environment(format!("cannot start a thread to read JSON-LD: {error}"))
            })?;
        parser.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

struct JsonPrescanner<'a> {
    bytes: BufReader<Bytes<'a>>,
    scanner: Scanner,
}

impl Prescanner for JsonPrescanner<'_> {
    /// A piece starts with any line end it has, so the parser is never ahead of the line count.
    fn next_piece(&mut self, piece: &mut Vec<u8>, findings: &mut Findings) -> Result<bool, Stop> {
        let buffer = self.bytes.fill_buf().map_err(Stop::Io)?;
        let Some(rest) = buffer.get(1..) else { return Ok(false) };
        let length = 1 + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        piece.extend_from_slice(&buffer[..length]);
        self.bytes.consume(length);
        piece.iter().try_for_each(|byte| self.scanner.scan(*byte, findings))?;
        Ok(true)
    }
}

#[derive(Default)]
struct Scanner {
    max_string_bytes: usize,
    depth: usize,
    previous: u8,
    is_in_string: bool,
    is_escaped: bool,
    string_start: Vec<u8>,
    string_bytes: usize,
    /// The depth of the `@context` key whose value is being read, and the keys in that value.
    context: Option<(usize, usize)>,
    keywords: Keywords,
    prefixes: PrefixFinder,
    /// A string has ended, and it is not yet known to be a key or a value.
    has_string: bool,
}

impl Scanner {
    fn scan(&mut self, byte: u8, findings: &mut Findings) -> Result<(), Fault> {
        let previous = std::mem::replace(&mut self.previous, byte);
        if self.is_in_string {
            return self.scan_string(byte, findings);
        }
        match byte {
            b'\n' if previous == b'\r' => {}
            b'\n' | b'\r' => findings.line_ends += 1,
            b'"' => {
                (self.is_in_string, self.string_bytes) = (true, 0);
                self.string_start.clear();
            }
            b':' => self.scan_key(findings)?,
            b'[' | b'{' if self.depth == MAX_DEPTH => return Err(Fault::too_deep(MAX_DEPTH)),
            b'[' | b'{' => self.depth += 1,
            b']' | b'}' | b',' => {
                if std::mem::take(&mut self.has_string) {
                    let fault = self.keywords.value(&self.string_start, self.context.is_some());
                    findings.dropped.extend(fault);
                    if self.context.is_some()
                        && let Some((prefix, namespace)) = self.prefixes.value(&self.string_start)
                    {
                        findings.prefixes.entry(prefix).or_insert(namespace);
                    }
                }
                self.context = self.context.filter(|(depth, _)| *depth < self.depth);
                self.depth = self.depth.saturating_sub(usize::from(byte != b','));
                if byte != b',' {
                    self.keywords.close(self.depth);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn scan_string(&mut self, byte: u8, findings: &mut Findings) -> Result<(), Fault> {
        if byte == b'"' && !self.is_escaped {
            (self.is_in_string, self.has_string) = (false, true);
            findings.labels.note(self.string_start.strip_prefix(b"_:").unwrap_or_default());
            return Ok(());
        }
        self.is_escaped = byte == b'\\' && !self.is_escaped;
        self.string_bytes += 1;
        if self.string_bytes <= KEPT_BYTES || self.context.is_some() {
            self.string_start.push(byte);
        }
        if self.string_bytes > self.max_string_bytes {
            Err(Fault::too_long("a string", self.max_string_bytes))
        } else if self.string_bytes > MAX_JSON_STRING_BYTES {
            let limit = MAX_JSON_STRING_BYTES >> 20;
            Err(Fault::syntax(format!("a string is longer than the limit of {limit} MiB")))
        } else {
            Ok(())
        }
    }

    fn scan_key(&mut self, findings: &mut Findings) -> Result<(), Fault> {
        self.has_string = false;
        self.prefixes.key(&self.string_start);
        let fault = self.keywords.key(&self.string_start, self.depth);
        // No fact is lost with such a key in a context.
        findings.dropped.extend(fault.filter(|_| self.context.is_none()));
        // A key with an escape could spell `@context` too.
        let may_be_context = self.string_start == b"@context"
            || self.string_start.starts_with(b"\\u0040")
            || self.string_start.starts_with(b"@") && self.string_start.contains(&b'\\');
        match &mut self.context {
            Some((_, MAX_CONTEXT_KEYS)) => {
                return Err(Fault::syntax(format!(
                    "a context has more than the limit of {MAX_CONTEXT_KEYS} keys"
                )));
            }
            Some((_, keys)) => *keys += 1,
            None => self.context = may_be_context.then_some((self.depth, 0)),
        }
        Ok(())
    }
}
