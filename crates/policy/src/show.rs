//! Patterns as text, for messages.

use itertools::Itertools;
use tacita_logic::{Arg, Atom, List, Pattern, Quantifier, Term, Test};

use crate::policy::Policy;

/// The most rows of a list that are shown.
const MOST_ROWS: usize = 5;

impl Policy {
    /// A pattern of this policy or of an axiom, with `show` for its terms and variables.
    pub fn show(&self, pattern: &Pattern, show: &dyn Fn(Arg) -> String) -> String {
        let triple =
            |subject, verb: &str, object| format!("{} {verb} {}", show(subject), show(object));
        let verb = |arg: Arg| if arg == Term::TYPE.into() { "a".to_owned() } else { show(arg) };
        let atoms = pattern.atoms.iter().map(|atom| match *atom {
            Atom::Class(class, member) => triple(member, "a", class.into()),
            Atom::Property(property, from, to) => triple(from, &show(property.into()), to),
        });
        let wildcards =
            pattern.wildcards.iter().map(|w| triple(w.subject, &verb(w.property), w.object));
        let paths = pattern.paths.iter().map(|path| triple(path.from, &path.text, path.to));
        // The rewriter is told of the inequality in a filter or in rdfs:subClassOf once more.
        let is_repeated = |ends: [Arg; 2]| {
            pattern.tests.iter().any(|test| matches!(test, Test::Filter(_)) && test.args() == ends)
                || pattern.paths.iter().any(|path| [path.from, path.to] == ends)
        };
        let tests = pattern.tests.iter().filter_map(|test| match *test {
            Test::Filter(ref filter) => (filter.quantifier != Quantifier::AnyWritten)
                .then(|| format!("FILTER({})", self.filters.text(filter.id))),
            Test::Distinct(a, b) => {
                (!is_repeated([a, b])).then(|| format!("FILTER({})", triple(a, "!=", b)))
            }
            Test::Among(ref list) => Some(show_list(list, show)),
        });
        atoms.chain(wildcards).chain(paths).chain(tests).join(" . ")
    }
}

fn show_list(list: &List, show: &dyn Fn(Arg) -> String) -> String {
    let row = |args: Vec<Arg>| match &args[..] {
        [only] => show(*only),
        _ => format!("({})", args.into_iter().map(show).format(" ")),
    };
    let rows = list.rows().map(|terms| row(terms.iter().copied().map(Arg::from).collect()));
    let more = list.rows().nth(MOST_ROWS).map(|_| "…".to_owned());
    format!(
        "VALUES {} {{ {} }}",
        row(list.args.clone()),
        rows.take(MOST_ROWS).chain(more).format(" ")
    )
}
