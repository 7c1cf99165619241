//! Fills the tables of `wildcards.dl`.

use itertools::Itertools;
use tacita_logic::{
    Arg, Conjunction, End, Goal, Implication, Predicate, Term, Test, Theory, Wildcard, Witness,
};

use crate::builder::Builder;
use crate::heads::are_true;
use crate::source::Passes;

impl Builder {
    /// Says which names are not [`Term::UNLISTED`].
    pub fn list_names(&mut self, theory: &Theory) {
        let names =
            theory.activation.predicates.keys().filter(|name| name.term() != Term::UNLISTED);
        self.list_by_kind("listed", names.copied());
    }

    /// Makes the facts of this name meet the goal with a number in one more way.
    pub fn implication(&mut self, facts: &str, goal: u32, implication: Implication) {
        let Implication { of, subject, property, object, .. } = implication;
        let [subject, object] = [subject, object].map(|end| match end {
            End::Subject => 0,
            End::Object => 1,
            End::Fixed(term) => term.0,
        });
        let kind = if matches!(of, Predicate::Class(_)) { "class" } else { "property" };
        if of.term() == Term::UNLISTED {
            self.table(&format!("{facts}.unlisted_{kind}_implies")).extend([goal, subject, object]);
        } else {
            let row = [of.term().0, goal, subject, object, property.0];
            self.table(&format!("{facts}.{kind}_implies")).extend(row);
        }
    }
}

/// Thins out the witnesses of a body that is one wildcard. Those whose property fails a test go,
/// and of those that the rule cannot tell apart, the first stays. `in_head` has what heads read.
pub fn thin_out(
    witnesses: &mut Vec<Witness>,
    body: &Conjunction,
    in_head: &[Arg],
    passes: Passes<'_>,
) {
    let [Goal::Wildcard(wildcard)] = body.goals[..] else { return };
    let Wildcard { subject, property, object } = wildcard;
    let on_property = |test: &&Test| test.variables().iter().map(|v| Arg::from(*v)).eq([property]);
    let (own, others): (Vec<_>, Vec<_>) = body.tests.iter().partition(on_property);
    let read = (body.condition.iter().flat_map(Goal::args))
        .chain(body.paths.iter().flat_map(|path| [path.from, path.to]))
        .chain(others.iter().flat_map(|test| test.variables()).map(Arg::from))
        .chain(in_head.iter().copied())
        .chain(wildcard.args().into_iter().duplicates())
        .collect_vec();
    let is_read = |arg: Arg| arg.variable().is_none() || read.contains(&arg);
    let is_kept = |name: Term| {
        let named = |test: &&Test| test.map(|arg| if arg == property { name.into() } else { arg });
        // Only a list can tell that no name yet to come will pass.
        let tests = own.iter().filter(|test| name != Term::UNLISTED || test.list().is_some());
        are_true(&tests.map(named).collect_vec(), passes)
    };
    let mut verdicts = foldhash::HashMap::default();
    let mut seen = foldhash::HashSet::default();
    witnesses.retain(|witness| {
        let Witness::Implying(found) = *witness else { return true };
        let ends = [(subject, found.subject), (object, found.object)];
        let visible = ends.map(|(arg, end)| is_read(arg).then_some(end));
        *verdicts.entry(found.property).or_insert_with(|| is_kept(found.property))
            && seen.insert((
                found.of,
                visible,
                is_read(property).then_some(found.property),
                found.is_reflexive,
            ))
    });
}
