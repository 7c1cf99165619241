//! Violations and derivations as a short tree of sentences.

use std::collections::BTreeSet;
use std::fmt;

use itertools::Itertools;

use crate::account::{Axiom, Basis, Derivation, Location, Member, Reason, Rule, Violation};

/// A longer cascade shows this many steps at its start, and at its end.
const STEPS_SHOWN: (usize, usize) = (4, 2);
/// The most facts in a derivation that is shown step by step.
const MAX_FACTS: usize = 8;
/// The most axioms or asserted facts in a list.
const MAX_LISTED: usize = 6;

/// The lines of a tree, each with its depth, parents first.
pub(crate) struct Outline<'a> {
    pub lines: Vec<(usize, String)>,
    derivations: &'a [Derivation],
}

impl<'a> Outline<'a> {
    pub fn new(root: String, derivations: &'a [Derivation]) -> Self {
        let mut outline = Self { lines: Vec::new(), derivations };
        outline.add(0, root);
        outline
    }

    /// Adds a line. Text from a file must not move the cursor of a terminal.
    pub fn add(&mut self, depth: usize, line: impl AsRef<str>) {
        self.lines.push((depth, line.as_ref().replace(char::is_control, " ")));
    }

    /// Adds a cascade under the root, which names its first fact.
    pub fn cascade(&mut self, steps: &[Reason]) {
        let (first, last) = STEPS_SHOWN;
        let left_out = steps.len().saturating_sub(first + last);
        let mut depth = 1;
        for (position, step) in steps.iter().enumerate() {
            if left_out > 1 && (first..=first + left_out).contains(&position) {
                if position < first + left_out {
                    continue;
                }
                self.add(
                    depth,
                    format!("… and so on for {left_out} steps (--json has them), back to"),
                );
                self.add(depth + 1, hidden(step));
                depth += 2;
            }
            self.origin(depth, step.derivation);
            self.add(depth, format!("{}{}", title(&step.violation.rule), binding(&step.violation)));
            let (own, others): (Vec<_>, Vec<_>) =
                step.violation.image.iter().partition(|m| m.derivation == step.derivation);
            own.iter().for_each(|member| self.axioms(depth + 1, "matched by", &member.axioms));
            others.iter().for_each(|member| self.member(depth + 1, "together with ", member));
            self.condition(depth + 1, &step.violation);
            depth = self.head(depth + 1, step, step.cause.map(|cause| &steps[cause])) + 1;
            if step.cause.is_some_and(|cause| cause <= position) {
                self.add(depth, "as explained above");
            }
        }
    }

    /// Adds a violation in data of which nothing is hidden, under the root.
    pub fn violation(&mut self, violation: &Violation) {
        violation.image.iter().for_each(|member| self.member(1, "", member));
        self.condition(1, violation);
        match excuse(violation) {
            Some(excuse) => self.add(1, format!("{excuse}, which does not follow")),
            None => self.add(1, "never allowed"),
        }
    }

    fn condition(&mut self, depth: usize, violation: &Violation) {
        let Some(condition) = &violation.condition else { return };
        self.add(depth, format!("when {}", condition.pattern));
        condition
            .facts
            .iter()
            .take(MAX_LISTED)
            .for_each(|member| self.member(depth + 1, "", member));
        self.rest(depth + 1, condition.facts.len());
        self.axioms(depth + 1, "by", &condition.axioms);
    }

    /// Says why the head fails, and returns the depth of the line that names the cause.
    fn head(&mut self, depth: usize, step: &Reason, cause: Option<&Reason>) -> usize {
        let Some(excuse) = excuse(&step.violation) else { return depth };
        let Some(support) = &step.support else {
            self.add(depth, format!("{excuse}, which does not follow"));
            return depth;
        };
        let fate = match cause {
            Some(cause) if cause.fact.full == support.full => format!("is hidden{}", round(cause)),
            Some(_) => "no longer follows".to_owned(),
            None => "is no longer published".to_owned(),
        };
        let mut last = depth;
        if matches!(&step.violation.heads[..], [head] if *head == support.short) {
            self.add(depth, format!("{excuse}, which {fate}"));
        } else {
            self.add(depth, excuse);
            last += 1;
            self.add(last, format!("that needs {}, which {fate}", support.short));
        }
        if let Some(cause) = cause.filter(|cause| cause.fact.full != support.full) {
            last += 1;
            self.add(last, format!("because {}", hidden(cause)));
        }
        last
    }

    /// Says where the fact of the parent line comes from.
    pub fn origin(&mut self, depth: usize, derivation: usize) {
        match &self.derivations[derivation].basis {
            Basis::Assertion(location) => self.add(depth, format!("asserted{}", at(location))),
            _ => self.basis(depth, derivation),
        }
    }

    fn member(&mut self, depth: usize, lead: &str, member: &Member) {
        self.fact(depth, lead, member.derivation);
        self.axioms(depth + 1, "matched by", &member.axioms);
    }

    fn fact(&mut self, depth: usize, lead: &str, derivation: usize) {
        let Derivation { fact, basis } = &self.derivations[derivation];
        let line = if let Basis::Assertion(place) = basis { at(place) } else { String::new() };
        self.add(depth, format!("{lead}{}{line}", fact.short));
        self.basis(depth + 1, derivation);
    }

    fn basis(&mut self, depth: usize, derivation: usize) {
        let (axioms, premises) = match &self.derivations[derivation].basis {
            Basis::Assertion(_) => return,
            Basis::Replacement { rule, of } => {
                return self.add(depth, format!("made by {} from {}", title(rule), of.short));
            }
            Basis::Unknown => {
                return self.add(depth, "follows by axioms, in too many steps to search");
            }
            Basis::Axioms { axioms, premises } => (axioms, premises),
        };
        let used = self.used_by(derivation);
        if used.len() > MAX_FACTS {
            return self.summary(depth, &used);
        }
        if premises.is_empty() {
            self.add(depth, "holds of everything");
        }
        for (position, premise) in premises.iter().enumerate() {
            self.fact(depth, if position == 0 { "follows from " } else { "and " }, *premise);
        }
        self.axioms(depth, "by", axioms);
    }

    /// Gives only the asserted facts and the axioms of a long derivation.
    fn summary(&mut self, depth: usize, used: &[usize]) {
        let (mut asserted, mut cited) = (Vec::new(), Vec::new());
        for &position in used {
            match &self.derivations[position].basis {
                Basis::Axioms { axioms, .. } => cited.extend(axioms),
                _ => asserted.push(position),
            }
        }
        self.add(depth, format!("follows in {} steps from", used.len() - asserted.len()));
        asserted.iter().take(MAX_LISTED).for_each(|position| self.fact(depth + 1, "", *position));
        self.rest(depth + 1, asserted.len());
        self.axioms(depth, "by", &cited.into_iter().unique_by(|a| &a.text).cloned().collect_vec());
    }

    /// A derivation, and all that it rests on, in order.
    fn used_by(&self, derivation: usize) -> Vec<usize> {
        let (mut open, mut used) = (BTreeSet::from([derivation]), Vec::new());
        while let Some(last) = open.pop_last() {
            if let Basis::Axioms { premises, .. } = &self.derivations[last].basis {
                open.extend(premises);
            }
            used.push(last);
        }
        used.reverse();
        used
    }

    fn axioms(&mut self, depth: usize, lead: &str, axioms: &[Axiom]) {
        for axiom in axioms.iter().take(MAX_LISTED) {
            self.add(depth, format!("{lead} {}{}", axiom.text, at(&axiom.location)));
        }
        self.rest(depth, axioms.len());
    }

    fn rest(&mut self, depth: usize, count: usize) {
        if count > MAX_LISTED {
            self.add(depth, format!("… and {} more (--json has them)", count - MAX_LISTED));
        }
    }
}

impl fmt::Display for Outline<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, (depth, line)) in self.lines.iter().enumerate() {
            for level in 1..=*depth {
                let next = self.lines[position + 1..].iter().find(|later| later.0 <= level);
                f.write_str(match (level == *depth, next.is_some_and(|next| next.0 == level)) {
                    (true, true) => "├─ ",
                    (true, false) => "└─ ",
                    (false, true) => "│  ",
                    (false, false) => "   ",
                })?;
            }
            writeln!(f, "{line}")?;
        }
        Ok(())
    }
}

/// The sentence that the fact of a step is hidden.
pub(crate) fn hidden(step: &Reason) -> String {
    format!("{} is hidden{}", step.fact.short, round(step))
}

fn round(step: &Reason) -> String {
    step.round.map(|round| format!(" (round {round})")).unwrap_or_default()
}

/// How a sentence names a rule.
pub(crate) fn title(rule: &Rule) -> String {
    if rule.is_axiom {
        format!("the axiom `{}`{}", rule.name, at(&rule.location))
    } else {
        format!("rule {}", rule.name)
    }
}

/// The end of a sentence about a rule: `, with ?x = :ann`.
pub(crate) fn binding(violation: &Violation) -> String {
    let pairs = violation.binding.iter().map(|bound| match &bound.term {
        Some(term) => format!("{} = {}", bound.variable, term.short),
        None => format!("any {}", bound.variable),
    });
    if violation.binding.is_empty() {
        String::new()
    } else {
        format!(", with {}", pairs.format(", "))
    }
}

fn excuse(violation: &Violation) -> Option<String> {
    let heads = match &violation.heads[..] {
        [] => return None,
        [head] => head.clone(),
        heads => heads.iter().map(|head| format!("{{ {head} }}")).join(" or "),
    };
    Some(if violation.rule.is_axiom {
        format!("a reader would derive {heads}")
    } else {
        format!("allowed only if {heads}")
    })
}

fn at(location: &Location) -> String {
    match (&location.file, location.line) {
        (Some(file), Some(line)) => format!(" ({file}:{line})"),
        (Some(file), None) => format!(" ({file})"),
        (None, _) => String::new(),
    }
}
