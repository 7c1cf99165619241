//! How much a hidden fact is worth keeping from the text of a release.

use foldhash::HashSet;
use tacita_logic::{Fact, Term};

use crate::dump::Dump;
use crate::echo::Repeated;

/// How the name of every suggested rule starts.
const SUGGESTED: &str = "echo-";

/// The highest first. Of several hidden facts with one value, the highest answers for an echo, so
/// that accepting a code does not accept a name that is spelled alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// The owner's own rules hide it.
    Secret,
    /// Only suggested rules hide it, and those take harmless values with them.
    Bystander,
    /// `--accept-echo-of` accepts its echoes.
    Accepted,
}

/// Tells the standing of hidden facts.
pub struct Standings<'a> {
    dump: &'a Dump<'a>,
    accepted: Vec<Term>,
    /// The numbers of the suggested rules in the policy.
    suggested: HashSet<usize>,
}

impl<'a> Standings<'a> {
    /// `accepted` has the properties of `--accept-echo-of`.
    pub fn new(dump: &'a Dump<'a>, accepted: Vec<Term>) -> Self {
        let rules = dump.censor.instance.theory.dependencies.iter().enumerate();
        let suggested = rules.filter(|(_, rule)| rule.name.starts_with(SUGGESTED));
        Self { dump, accepted, suggested: suggested.map(|(number, _)| number).collect() }
    }

    pub fn of(&self, hidden: Fact, repeated: Repeated) -> Standing {
        let path = || self.dump.records.path(hidden);
        let is_bystander = || {
            let mut rules = self.dump.rules_hiding(hidden).peekable();
            rules.peek().is_some() && rules.all(|rule| self.suggested.contains(&rule))
        };
        if repeated == Repeated::OldName {
            Standing::Secret
        } else if self.accepted.iter().any(|property| path().contains(property)) {
            Standing::Accepted
        } else if !self.suggested.is_empty() && is_bystander() {
            Standing::Bystander
        } else {
            Standing::Secret
        }
    }
}
