//! Statements on lines: what fits stays on one, and the rest is broken and indented.

use tacita_logic::{Fact, Term};

use super::nesting::{Form, Nesting};
use super::terms::Spelling;
use crate::write::graph::by_property;

pub(super) const INDENT: &str = "    ";
/// The bytes of a line, before its last punctuation.
const WIDTH: usize = 78;

pub(super) struct Layout<'a> {
    pub spelling: Spelling<'a>,
    pub nesting: Nesting<'a>,
}

/// A part of a statement is formatted on one line first, and broken if that is refused: `None`.
#[derive(Clone, Copy)]
enum Mode {
    /// On one line. It is refused once the text is longer than this.
    Flat { limit: usize },
    /// On lines that are indented from this level. It is never refused.
    Broken { level: usize },
}

impl Layout<'_> {
    /// Appends a subject with its facts, and says whether that is [`Self::is_short`].
    pub fn push_statement(&self, text: &mut String, facts: &[Fact], level: usize) -> bool {
        let is_short = self.fit(text, level, |text, mode| self.statement(text, facts, mode));
        text.push_str(" .\n");
        is_short
    }

    /// Whether a statement fits on a line. `text` is scratch space, and is left as it was.
    pub fn is_short(&self, text: &mut String, facts: &[Fact], level: usize) -> bool {
        let start = text.len();
        let limit = start + WIDTH - level * INDENT.len();
        let is_short = self.statement(text, facts, Mode::Flat { limit }).is_some();
        text.truncate(start);
        is_short
    }

    /// Appends a part on the current line if it fits, and says whether it did.
    fn fit(
        &self,
        text: &mut String,
        level: usize,
        part: impl Fn(&mut String, Mode) -> Option<()>,
    ) -> bool {
        let start = text.len();
        let column = text.bytes().rev().take(WIDTH).take_while(|byte| *byte != b'\n').count();
        let fits = part(text, Mode::Flat { limit: start + WIDTH - column }).is_some();
        if !fits {
            text.truncate(start);
            part(text, Mode::Broken { level });
        }
        fits
    }

    fn statement(&self, text: &mut String, facts: &[Fact], mode: Mode) -> Option<()> {
        if self.nesting.is_unlabelled(facts[0].subject) {
            text.push_str("[]");
        } else {
            self.spelling.push(text, facts[0].subject);
        }
        text.push(' ');
        self.properties(text, facts, mode, mode)
    }

    /// `first` is the mode of the line that the first property is on.
    fn properties(&self, text: &mut String, facts: &[Fact], mode: Mode, first: Mode) -> Option<()> {
        for (at, run) in by_property(facts).enumerate() {
            if at > 0 {
                text.push_str(" ;");
                mode.deeper().separate(text);
            }
            self.spelling.push_property(text, run[0].property);
            text.push(' ');
            // Brackets close under the start of their line, unless more properties follow there.
            let line = if at == 0 && run.len() == facts.len() { first } else { mode.deeper() };
            match line {
                Mode::Broken { level } if run.len() > 1 => {
                    self.fit(text, level, |text, mode| self.objects(text, run, mode));
                }
                _ => self.objects(text, run, line)?,
            }
        }
        Some(())
    }

    /// When broken, each object after the first starts a line.
    fn objects(&self, text: &mut String, run: &[Fact], mut mode: Mode) -> Option<()> {
        let further = mode.deeper();
        for (at, fact) in run.iter().enumerate() {
            if at > 0 {
                // As in `], [`: brackets that have a line of their own share it with the next.
                let follows_brackets = text
                    .strip_suffix([']', ')'])
                    .is_some_and(|before| before.trim_end_matches(' ').ends_with('\n'));
                text.push(',');
                if follows_brackets && self.nesting.is_nested(fact.object) {
                    text.push(' ');
                    self.compound(text, fact.object, mode)?;
                    continue;
                }
                mode = further;
                mode.separate(text);
            }
            self.object(text, fact.object, mode)?;
        }
        Some(())
    }

    fn object(&self, text: &mut String, object: Term, mode: Mode) -> Option<()> {
        let start = text.len();
        match (self.nesting.form(object), mode) {
            (Form::Plain, _) => self.spelling.push(text, object),
            (_, Mode::Flat { .. }) => self.compound(text, object, mode)?,
            (_, Mode::Broken { level }) => {
                self.fit(text, level, |text, mode| self.compound(text, object, mode));
            }
        }
        let is_refused = matches!(mode, Mode::Flat { .. }) && text[start..].contains('\n');
        if is_refused { None } else { mode.admit(text) }
    }

    /// A nested node or a list.
    fn compound(&self, text: &mut String, node: Term, mode: Mode) -> Option<()> {
        mode.admit(text)?;
        let (start, inner) = (text.len(), mode.deeper());
        let close = if let Form::Brackets(facts) = self.nesting.form(node) {
            text.push('[');
            if !facts.is_empty() {
                inner.separate(text);
                self.properties(text, facts, mode, inner)?;
            }
            ']'
        } else {
            text.push('(');
            for member in self.nesting.members(node) {
                inner.separate(text);
                self.object(text, member, inner)?;
            }
            ')'
        };
        if text.len() > start + 1 {
            mode.separate(text);
        }
        text.push(close);
        mode.admit(text)
    }
}

impl Mode {
    fn admit(self, text: &str) -> Option<()> {
        match self {
            Self::Flat { limit } if text.len() > limit => None,
            _ => Some(()),
        }
    }

    fn deeper(self) -> Self {
        match self {
            Self::Flat { .. } => self,
            Self::Broken { level } => Self::Broken { level: level + 1 },
        }
    }

    /// Appends a space, or starts a line.
    fn separate(self, text: &mut String) {
        match self {
            Self::Flat { .. } => text.push(' '),
            Self::Broken { level } => {
                text.push('\n');
                text.extend(std::iter::repeat_n(INDENT, level));
            }
        }
    }
}
