//! Tests of the policy readers, through their public interface.
#![cfg(test)]

mod facts;
mod filters;
mod forms;
mod mutations;
mod patterns;
mod refusals;

use tacita_diagnostic::{Diagnostic, Place, Result, Source};
use tacita_logic::{Arg, Atom, Pattern, Variable};
use tacita_policy::Policy;
use tacita_rdf::Dictionary;

const NAMESPACE: &str = "http://example.org/";

/// Reads either form, with `:` declared.
fn read(text: &str, dictionary: &mut Dictionary) -> Result<Policy> {
    let is_json = text.starts_with(['{', '[']);
    let text = if is_json { text.to_owned() } else { format!("PREFIX : <{NAMESPACE}>\n{text}") };
    tacita_policy::parse(&Source::new("test", text), Some(NAMESPACE), dictionary)
}

fn underlined(place: &Place) -> &str {
    let Place::Span(source, span) = place else { panic!("{place} is no span") };
    &source.text[span.clone()]
}

fn assert_refused(error: &Diagnostic, culprit: &str, cause: &str) {
    let details = error.details();
    assert!(details.message.contains(cause), "no `{cause}` in {error}");
    assert_eq!(underlined(details.place.as_ref().unwrap()), culprit, "{error}");
    assert!(details.remedy.is_some(), "{error}");
}

/// Each rule on a line, with its variables renamed in order of appearance: `?` marks a named one.
fn show(policy: &Policy, dictionary: &Dictionary) -> Vec<String> {
    let term = |term| policy.prefixes.show(dictionary, term);
    let lines = policy.rules.iter().map(|rule| {
        let mut seen: Vec<Variable> = Vec::new();
        let mut arg = |arg| match arg {
            Arg::Constant(constant) => term(constant),
            Arg::Variable(variable) => {
                if !seen.contains(&variable) {
                    seen.push(variable);
                }
                let mark = if rule.named.contains(&variable) { '?' } else { '_' };
                format!("{mark}{}", seen.iter().position(|&other| other == variable).unwrap())
            }
        };
        let mut pattern = |pattern: &Pattern| {
            let mut call = |name: &str, args: Vec<Arg>| {
                format!("{name}({})", args.into_iter().map(&mut arg).collect::<Vec<_>>().join(","))
            };
            let mut atom =
                |atom: &Atom| call(&term(atom.predicate().term()), atom.args().collect());
            let mut parts: Vec<String> = pattern.atoms.iter().map(&mut atom).collect();
            parts.extend(pattern.wildcards.iter().map(|one| call("any", one.args().into())));
            parts.extend(
                pattern.paths.iter().map(|path| call(&path.text, vec![path.from, path.to])),
            );
            parts.extend(pattern.tests.iter().map(|test| call("test", test.args())));
            parts.join(" ")
        };
        let mut sides = vec![pattern(&rule.body)];
        if !rule.condition.is_empty() {
            sides[0] += &format!(" when {}", pattern(&rule.condition));
        }
        sides.extend(rule.heads.iter().map(pattern));
        sides.join(" | ")
    });
    lines.collect()
}

#[track_caller]
fn assert_reads(text: &str, expected: &str) {
    let mut dictionary = Dictionary::new();
    let policy = read(text, &mut dictionary).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(show(&policy, &dictionary).join("\n"), expected, "{text}");
}
