//! Diagnostics as terminal text.

use std::fmt;

use codespan_reporting::diagnostic::{Diagnostic as Report, Label, Severity};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;

use crate::{Diagnostic, Kind, Place, Source};

/// Longer lines are named and not shown: they would fill the terminal.
const LONGEST_SHOWN_LINE: usize = 500;

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = self.details();
        let severity =
            if details.kind == Kind::Warning { Severity::Warning } else { Severity::Error };
        let mut report = Report::new(severity).with_message(&details.message);
        report.code = details.code.map(str::to_owned);
        let mut file = SimpleFile::new("", "");
        match &details.place {
            Some(Place::Span(source, span)) if is_short(source, span) => {
                file = SimpleFile::new(&source.name, &source.text);
                let label = details.label.as_deref().unwrap_or_default();
                report.labels.push(Label::primary((), span.clone()).with_message(label));
            }
            place => {
                if let Some(place) = place {
                    report.message = format!("{place}: {}", details.message);
                }
                report.notes.extend(details.label.clone());
            }
        }
        report.notes.extend(details.notes.iter().cloned());
        report.notes.extend(details.remedy.iter().map(|remedy| format!("help: {remedy}")));
        let text = term::emit_into_string(&term::Config::default(), &file, &report)
            .unwrap_or_else(|_| details.message.clone());
        // The library has no such severities.
        let text = match details.kind {
            Kind::Finding => text.replacen("error", "finding", 1),
            Kind::Caution => text.replacen("error", "caution", 1),
            _ => text,
        };
        // Messages quote the user's files, whose control characters must not reach a terminal.
        text.trim_end().chars().try_for_each(|c| match c {
            '\n' => writeln!(f),
            c if c.is_control() || reorders(c) => write!(f, "{}", c.escape_unicode()),
            c => write!(f, "{c}"),
        })?;
        details.further.iter().try_for_each(|next| write!(f, "\n{next}"))
    }
}

/// Whether a character changes the direction of the text after it.
fn reorders(c: char) -> bool {
    matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn is_short(source: &Source, span: &std::ops::Range<usize>) -> bool {
    let start = source.text[..span.start].rfind('\n').map_or(0, |at| at + 1);
    let end = source.text[span.end..].find('\n').map_or(source.text.len(), |at| span.end + at);
    source.text[start..end].lines().all(|line| line.len() <= LONGEST_SHOWN_LINE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn underlines_the_source() {
        let source = Source::new("a.policy", "RULE r\nHIDE { ?x a :Minr }\n");
        let warning = Diagnostic::warning("unknown name").code("W01").label("here");
        let text = warning.at(source.place(19..24)).to_string();
        assert!(text.starts_with("warning[W01]: unknown name"), "{text}");
        assert!(text.contains("a.policy:2:13") && text.contains("^^^^^ here"), "{text}");
    }

    #[test]
    fn names_a_long_line_without_showing_it() {
        let source = Source::new("a.policy", "x".repeat(10_000));
        let text = Diagnostic::refused("bad").at(source.place(7..8)).to_string();
        assert_eq!(text, "error: a.policy:1:8: bad");
    }

    #[test]
    fn shows_several_one_after_the_other() {
        let [a, b, c] = ["a", "b", "c"].map(Diagnostic::refused);
        let nested = Diagnostic::all(vec![a, b]).into_iter().chain([c]).collect();
        let text = Diagnostic::all(nested).map(|all| all.to_string());
        assert_eq!(text.as_deref(), Some("error: a\nerror: b\nerror: c"));
        assert_eq!(Diagnostic::all(Vec::new()), None);
    }

    #[test]
    fn escapes_control_characters() {
        let text = Diagnostic::refused("bad \u{1b}[2J").to_string();
        assert_eq!(text, "error: bad \\u{1b}[2J");
    }
}
