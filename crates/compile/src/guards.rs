//! Compiles what a conjunction asks besides its own goals: its condition, its lists and its tests.
//!
//! None of that is in an image, so it only restricts the bindings. A condition is matched on the
//! whole closure, outside the rounds.

use itertools::Itertools;
use tacita_engine::{Literal, RelationKind};
use tacita_logic::{Conjunction, List, Test};

use crate::builder::Builder;
use crate::conjunct::{Conjunct, ConjunctKind, literals};
use crate::goals::Resolver;
use crate::syntax::{arg, holds};

/// Adds the relations that the guards of one conjunction need.
pub struct GuardCompiler<'a> {
    pub builder: &'a mut Builder,
    pub resolver: Resolver<'a>,
    /// Qualifies the names of those relations.
    pub name: &'a str,
    /// The limit of the rule.
    pub limit: &'a str,
    /// The name of the facts that the condition is matched on.
    pub facts: &'static str,
}

impl Builder {
    /// The compiler of guards that are matched on the whole closure.
    pub fn guard<'a>(
        &'a mut self,
        resolver: Resolver<'a>,
        name: &'a str,
        limit: &'a str,
    ) -> GuardCompiler<'a> {
        GuardCompiler { builder: self, resolver, name, limit, facts: "query" }
    }
}

impl GuardCompiler<'_> {
    /// The guards of a conjunction. `given` binds the variables of its own goals, and its free ones.
    pub fn guards(&mut self, all: &Conjunction, given: &[Conjunct]) -> Vec<Conjunct> {
        let mut guards = self.builder.in_closure(self.facts, self.resolver, &all.condition);
        guards.extend(all.tests.iter().filter_map(Test::list).map(|list| self.list(list)));
        let binders = [given, &guards].concat();
        let is_narrow = |test: &&Test| {
            binders.iter().any(|one| test.variables().iter().all(|v| one.variables.contains(v)))
        };
        // A test on one literal goes first, so that it can narrow where a path starts.
        let (narrow, wide): (Vec<_>, Vec<_>) = all.tests.iter().partition(is_narrow);
        guards.extend(narrow.into_iter().flat_map(|test| self.test(test, &binders)));
        let needed = (all.answer.iter().filter_map(|arg| arg.variable()))
            .chain(given.iter().flat_map(|goal| goal.variables.clone()))
            .chain(wide.iter().flat_map(|test| test.variables()));
        self.paths(&all.paths, &mut guards, given, &needed.collect_vec());
        let binders = given.iter().chain(&guards).filter(|one| one.binds()).cloned().collect_vec();
        guards.extend(wide.into_iter().flat_map(|test| self.test(test, &binders)));
        guards
    }

    /// The literals of `given`, and then those of the guards.
    pub fn guarded(&mut self, all: &Conjunction, given: &[Conjunct]) -> Vec<Literal> {
        literals(given.iter().chain(&self.guards(all, given)))
    }

    /// Declares a view with a name that no other has.
    pub fn view(&mut self, part: &str, width: usize) -> String {
        let names = (1..).map(|number| format!("{}.{part}{number}", self.name));
        let mut unused = names.filter(|name| !self.builder.program.relations.contains_key(name));
        let name = unused.next().unwrap_or_default();
        self.builder.view(&name, width);
        name
    }

    fn test(&mut self, test: &Test, binders: &[Conjunct]) -> Vec<Conjunct> {
        match *test {
            Test::Filter(ref filter) => self.filter(filter, &test.variables(), binders),
            Test::Distinct(a, b) => {
                vec![Conjunct::new(ConjunctKind::Test, Literal::Differs(arg(a), arg(b)), [a, b])]
            }
            Test::Among(_) => Vec::new(),
        }
    }

    fn list(&mut self, list: &List) -> Conjunct {
        let name =
            self.builder.lists.get(&list.terms).cloned().filter(|known| {
                self.builder.program.relations[known].columns.len() == list.args.len()
            });
        let name = name.unwrap_or_else(|| {
            let name = self.view("values", list.args.len());
            self.builder.view(&name, list.args.len()).kind = RelationKind::Table;
            self.builder.table(&name).extend(list.rows().sorted().dedup().flatten().map(|t| t.0));
            self.builder.lists.insert(list.terms.clone(), name.clone());
            name
        });
        let args = list.args.iter().copied();
        Conjunct::new(ConjunctKind::List, holds(&name, args.clone().map(arg)), args)
    }
}
