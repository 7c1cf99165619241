//! One block of lines, parsed without the dictionary.

use oxrdf::{GraphName, Quad};
use oxttl::{NQuadsParser, TurtleSyntaxError};
use tacita_diagnostic::Diagnostic;
use tacita_logic::{Fact, Term};

use super::canonical;
use super::local_terms::LocalTerms;
use crate::dictionary::{WARM_TERMS, spelling};
use crate::read::blocks::{lines, without_mark};
use crate::read::builder::Builder;
use crate::read::fault::{Fault, FaultKind, Verdict};
use crate::read::quad::terms_of;
use crate::read::turtle_filter::{TurtleFilter, is_quoted};
use crate::read::{DEFAULT_GRAPH, Format, ReadOptions};

struct LocalQuad {
    triple: [u32; 3],
    graph: Option<u32>,
    line: u32,
}

pub(super) struct Block<'a> {
    has_graphs: bool,
    options: &'a ReadOptions,
    terms: LocalTerms,
    rows: Vec<LocalQuad>,
    faults: Vec<(Fault, u32)>,
    /// The number of the current line within the block, and at last the count of lines.
    line: u32,
}

impl<'a> Block<'a> {
    pub fn new(format: Format, options: &'a ReadOptions) -> Self {
        let (terms, rows, faults) = Default::default();
        Self { has_graphs: format == Format::NQuads, options, terms, rows, faults, line: 0 }
    }

    /// Parses up to the first fault that will be refused.
    pub fn parse(&mut self, text: &[u8]) {
        self.terms.clear();
        self.rows.clear();
        self.line = 0;
        for (line, _) in lines(text) {
            self.line += 1;
            let known = self.terms.len();
            let fault = if line.len() > self.options.max_line_bytes {
                Fault::too_long("the line", self.options.max_line_bytes)
            } else if self.parse_canonical(line).is_some() {
                continue;
            } else {
                self.terms.truncate(known);
                let Err(fault) = self.parse_unusual(line) else { continue };
                fault
            };
            let verdict = self.options.verdict(fault.kind);
            self.faults.push((fault, self.line));
            if verdict == Verdict::Refuse {
                return;
            }
        }
    }

    #[inline]
    fn parse_canonical(&mut self, line: &[u8]) -> Option<()> {
        let [subject, property, object, graph] = canonical::split(line)?;
        let mut number = |term| self.terms.number(term, canonical::validate);
        let triple = [number(subject)?, number(property)?, number(object)?];
        let graph = match graph {
            [] => None,
            _ if !self.has_graphs => return None,
            _ if self.options.keep_graphs => Some(number(graph)?),
            _ => canonical::validate(graph).map(|_| None)?,
        };
        self.rows.push(LocalQuad { triple, graph, line: self.line });
        Some(())
    }

    /// A statement with a fault is added too, if the options keep it.
    fn parse_unusual(&mut self, line: &[u8]) -> Result<(), Fault> {
        let line = without_mark(line);
        if matches!(line.iter().find(|byte| !b" \t".contains(byte)), None | Some(b'#')) {
            return Ok(());
        }
        let (quad, fault) = parse_statement(line)?;
        let Some(quad) = quad else { return Ok(()) };
        if !self.has_graphs && quad.graph_name != GraphName::DefaultGraph {
            return Err(unreadable("a triple has three terms, and this line has four"));
        }
        if fault.as_ref().is_none_or(|fault| self.options.verdict(fault.kind) == Verdict::Keep) {
            self.push(&quad);
        }
        fault.map_or(Ok(()), Err)
    }

    fn push(&mut self, quad: &Quad) {
        let mut numbers = terms_of(quad).map(|term| self.terms.push(&spelling::of(term)));
        let triple = [(); 3].map(|()| numbers.next().unwrap_or_default());
        let graph = if self.options.keep_graphs { numbers.next() } else { None };
        self.rows.push(LocalQuad { triple, graph, line: self.line });
    }

    /// Hands over the statements and faults, and counts the block's lines.
    pub fn merge_into(
        &mut self,
        builder: &mut Builder,
        lines_before: &mut u64,
    ) -> Result<(), Diagnostic> {
        for (fault, line) in self.faults.drain(..) {
            builder.report(fault, *lines_before + u64::from(line))?;
        }
        let mut terms = Vec::with_capacity(self.terms.len());
        for (text, meaning) in self.terms.iter_from(0) {
            if terms.len() % WARM_TERMS == 0 {
                builder.dictionary.warm(self.terms.iter_from(terms.len()).map(|(text, _)| text));
            }
            terms.push(if text.starts_with('_') {
                builder.dictionary.written_blank(text, builder.scope)
            } else {
                builder.dictionary.intern_text(text, meaning)
            }?);
        }
        let term = |number: u32| -> Term { terms[number as usize] };
        for LocalQuad { triple: [subject, property, object], graph, line } in self.rows.drain(..) {
            let fact = Fact::new(term(subject), term(property), term(object));
            builder.push(fact, graph.map_or(DEFAULT_GRAPH, term), *lines_before + u64::from(line));
        }
        *lines_before += u64::from(self.line);
        Ok(())
    }
}

fn unreadable(cause: &str) -> Fault {
    Fault::new(FaultKind::Unreadable, cause)
}

/// The quad on a line, if any, and the fault of one that only a lenient parser reads.
pub(crate) fn parse_statement(line: &[u8]) -> Result<(Option<Quad>, Option<Fault>), Fault> {
    let error = match parse_line(NQuadsParser::new(), line) {
        Ok(quad) => return Ok((quad, None)),
        Err(error) => error,
    };
    match parse_line(NQuadsParser::new().lenient(), line) {
        Ok(quad) => {
            let fault = quad.iter().flat_map(terms_of).find_map(Fault::of_term);
            let other = || Fault::new(FaultKind::InvalidTerm, error.message());
            Ok((quad, Some(fault.unwrap_or_else(other))))
        }
        Err(error) => check_rdf_12(line, || unreadable(error.message())).map(|()| (None, None)),
    }
}

fn parse_line(parser: NQuadsParser, line: &[u8]) -> Result<Option<Quad>, TurtleSyntaxError> {
    // At the end of its input oxttl forgives a missing dot, which is how a cut line looks.
    let line = [line, b"\n"].concat();
    parser.for_slice(&line).try_fold(None, |_, quad| quad.map(Some))
}

/// Tells a line of RDF 1.2 or RDF-star from one that is plainly wrong.
fn check_rdf_12(line: &[u8], otherwise: impl FnOnce() -> Fault) -> Result<(), Fault> {
    let (mut filter, mut kept) = (TurtleFilter::default(), Vec::new());
    match filter.line(line, &mut kept) {
        Err(fault) if fault.kind == FaultKind::TooDeep => return Err(fault),
        Ok(()) if filter.is_closed() => {}
        _ => return Err(otherwise()),
    }
    match parse_line(NQuadsParser::new().lenient(), &kept) {
        Ok(Some(quad)) if is_quoted(&quad) => Err(Fault::quoted()),
        Ok(None) if line.starts_with(b"VERSION") => Ok(()),
        _ => Err(otherwise()),
    }
}
