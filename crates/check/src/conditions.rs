//! W11: a pattern in `HIDE` that only says where the rule applies, and costs most of what it hides.

use foldhash::HashSet;
use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, counted};
use tacita_logic::{Arg, Atom, Fact, Pattern, Predicate, Rewriter, Rule, Variable};

use crate::checker::Checker;
use crate::located::Located;
use crate::report::warning;

/// A pattern hides far more than another if it hides this many times as many facts,
const FACTOR: usize = 3;
/// and at least this many.
const FEWEST_FACTS: usize = 10;

impl Checker<'_> {
    /// Whether some rule could get the warning W11, which takes a run on the data to tell.
    pub fn has_likely_conditions(self) -> bool {
        self.rules().any(|located| {
            located.body().any(|(atom, _)| looks_like_condition(atom, &located.rule.body))
        })
    }

    /// `involved` has each rule with each fact of its violations, sorted.
    pub(crate) fn likely_condition(
        self,
        located: Located<'_>,
        involved: &[(usize, Fact)],
        rewriter: &Rewriter<'_>,
    ) -> Option<Diagnostic> {
        let body = &located.rule.body;
        let own = &involved[involved.partition_point(|row| row.0 < located.index)..];
        let own = own.iter().take_while(|row| row.0 == located.index && !row.1.is_helper());
        let by_predicate = own.counts_by(|(_, fact)| fact.predicate());
        let counts = body.atoms.iter().map(|atom| {
            let matching = matching_predicates(*atom, located.rule, rewriter);
            matching.iter().filter_map(|predicate| by_predicate.get(predicate)).sum::<usize>()
        });
        let counts = counts.collect_vec();
        let is_likely = |at: &usize| looks_like_condition(body.atoms[*at], body);
        let secrets = (0..counts.len()).filter(|at| !is_likely(at)).map(|at| counts[at]);
        let usual = secrets.max().or_else(|| counts.iter().copied().min())?;
        let is_costly = |at: &usize| counts[*at] >= FEWEST_FACTS.max(FACTOR * usual);
        let moved = (0..counts.len()).filter(is_likely).filter(is_costly).collect_vec();
        let worst = moved
            .iter()
            .copied()
            .max_by_key(|at| counts[*at])
            .filter(|_| moved.len() < counts.len())?;
        let others =
            (0..counts.len()).filter(|at| !moved.contains(at)).map(|at| counts[at]).max()?;
        let message = format!(
            "this pattern of rule {} hides {}, and looks like a condition",
            located.rule.name,
            counted(counts[worst] as u64, "fact"),
        );
        let found = warning("W11", &located.spans.body.atoms[worst].atom, message)
            .label(format!("the rest of the rule needs only {others}"));
        let remedy =
            "if these facts are no secret, move the pattern to WHEN, which gives up nothing";
        Some(match self.alternatives(located).nth(1) {
            Some(_) => found.remedy(remedy),
            None => found.remedy(format!("{remedy}:\n{}", self.rewritten(located, &moved))),
        })
    }

    /// The text of the rule, with the atoms at these positions in its condition.
    fn rewritten(self, located: Located<'_>, moved: &[usize]) -> String {
        let rule = located.rule;
        let (mut body, mut condition) = (rule.body.clone(), rule.condition.clone());
        condition.atoms.splice(0..0, moved.iter().map(|at| rule.body.atoms[*at]));
        moved.iter().rev().for_each(|at| _ = body.atoms.remove(*at));
        let in_body = body.goals().flat_map(|goal| goal.variables()).collect_vec();
        condition.tests.extend(
            body.tests.extract_if(.., |test| !test.variables().iter().any(|v| in_body.contains(v))),
        );
        let show = |arg: Arg| match arg {
            Arg::Constant(term) => self.show(term),
            Arg::Variable(variable) => {
                let is_shared =
                    [&body, &condition].iter().all(|block| block.variables().contains(&variable));
                variable_name(rule, variable, is_shared)
            }
        };
        let heads = rule
            .heads
            .iter()
            .enumerate()
            .map(|(at, head)| (if at == 0 { "UNLESS" } else { "UNION" }, head));
        let blocks = [("HIDE", &body), ("WHEN", &condition)].into_iter().chain(heads);
        let blocks = blocks.map(|(keyword, block)| {
            format!("{keyword:6} {{ {} }}", self.policy.show(block, &show))
        });
        format!("RULE {}\n{}", rule.place.text().unwrap_or(&rule.name), blocks.format("\n"))
    }
}

/// Whether the atom narrows what other atoms are about, and gives no value of that: a class, a fixed
/// object, or a link from something of which nothing else is said.
fn looks_like_condition(atom: Atom, body: &Pattern) -> bool {
    let is_shared =
        |arg: Arg| body.atoms.iter().filter(|other| other.args().contains(&arg)).count() > 1;
    body.atoms.len() > 1
        && match atom {
            Atom::Class(..) | Atom::Property(_, _, Arg::Constant(_)) => true,
            Atom::Property(_, subject, object) => !is_shared(subject) && is_shared(object),
        }
}

/// The classes and properties whose facts can match an atom of a body.
fn matching_predicates(atom: Atom, rule: &Rule, rewriter: &Rewriter<'_>) -> HashSet<Predicate> {
    let uses = rule.body.variables().counts();
    let named = atom.variables().filter(|v| rule.named.contains(v) || uses[v] > 1).collect_vec();
    let rewritings = rewriter.rewrite(&Pattern::from_iter([atom]), &named).unwrap_or_default();
    let goals = rewritings.iter().flat_map(|rewriting| &rewriting.goals);
    goals.flat_map(|goal| rewriter.witnesses(goal)).map(|witness| witness.predicate()).collect()
}

/// A name for a variable in the rewritten rule. Blocks can share only `?variables`.
fn variable_name(rule: &Rule, variable: Variable, is_shared: bool) -> String {
    let written = &rule.variable_names[variable.0 as usize];
    let uses = rule.heads.iter().chain([&rule.body, &rule.condition]).flat_map(Pattern::variables);
    if written.starts_with('?') || uses.filter(|other| *other == variable).count() == 1 {
        return written.clone();
    }
    let sigil = if is_shared { "?" } else { "_:" };
    let names =
        (variable.0..).step_by(rule.variable_names.len()).map(|n| format!("{sigil}node{n}"));
    names.into_iter().find(|name| !rule.variable_names.contains(name)).unwrap_or_default()
}
