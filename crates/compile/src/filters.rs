//! Compiles a filter, so that it is tried on each spelling of its values.

use itertools::Itertools;
use tacita_engine::{Atom, Expr, Literal};
use tacita_logic::{Arg, Filter, Goal, Operand, Quantifier, Variable};

use crate::conjunct::{Conjunct, ConjunctKind, literals};
use crate::guards::GuardCompiler;
use crate::syntax::{arg, fails, holds, name, variables};

impl GuardCompiler<'_> {
    /// The literals for a filter whose outcome depends on `columns`, which `binders` bind.
    pub fn filter(
        &mut self,
        filter: &Filter,
        columns: &[Variable],
        binders: &[Conjunct],
    ) -> Vec<Conjunct> {
        let conjunct = |literal, args: Vec<Arg>| Conjunct::new(ConjunctKind::Test, literal, args);
        let operands = filter.operands.iter().map(|operand| operand.arg).collect_vec();
        let on_values = conjunct(Literal::Holds(call(filter, &[])), operands);
        let spellings = (filter.operands.iter().enumerate())
            .filter_map(|(at, operand)| Some((at, self.spellings(at, operand, filter.quantifier)?)))
            .collect_vec();
        if spellings.is_empty() {
            return vec![on_values];
        }
        let needs_all = filter.quantifier == Quantifier::All;
        let relation = self.view(if needs_all { "fails" } else { "passes" }, columns.len());
        let matches = self.matches(columns, binders);
        self.builder.comment("The filter, on each spelling of its values.");
        for spelled in spellings.iter().powerset() {
            if spelled.is_empty() && filter.quantifier != Quantifier::Any {
                continue;
            }
            let is_bound = spelled.len() == 1 && filter.operands.len() == 1;
            let mut body = Vec::from_iter((!is_bound).then(|| matches.clone()));
            body.extend(spelled.iter().map(|(_, literal)| literal.clone()));
            let call = call(filter, &spelled.iter().map(|(at, _)| *at).collect_vec());
            body.push(if needs_all { Literal::Fails(call) } else { Literal::Holds(call) });
            self.builder.rule(Atom::new(&relation, variables(columns)), body, None);
        }
        let args = columns.iter().copied().map(Arg::from).collect_vec();
        if needs_all {
            vec![on_values, conjunct(fails(&relation, variables(columns)), args)]
        } else {
            vec![conjunct(holds(&relation, variables(columns)), args)]
        }
    }

    /// The literal that gives the spellings of the operand at a position, unless it is no literal.
    fn spellings(
        &mut self,
        at: usize,
        operand: &Operand,
        quantifier: Quantifier,
    ) -> Option<Literal> {
        let resolver = self.resolver;
        let can_spell = |goal: &&Goal| {
            let takers = resolver.witnesses(goal).into_iter().filter_map(|w| w.positions()[1]);
            takers.unique().any(|position| goal.args().nth(position) == Some(operand.arg))
        };
        let sources = operand.sources.iter().filter(can_spell).collect_vec();
        let key = operand.key.iter().filter_map(|arg| arg.variable()).unique().collect_vec();
        let relation = (!sources.is_empty()).then(|| self.view("spelled", key.len() + 1))?;
        let row = Atom::new(relation, variables(&key).into_iter().chain([written(at)]));
        for source in sources {
            let goal = self.builder.broadest_goal("query", resolver, source);
            let mut body = vec![
                goal.met_by(Expr::Tuple(vec![Expr::Any, Expr::Any, name("O")])),
                holds("spelling", [name("O"), arg(operand.arg), written(at)]),
            ];
            if quantifier != Quantifier::AnyWritten {
                body.push(Literal::Differs(written(at), arg(operand.arg)));
            }
            self.builder.rule(row.clone(), body, None);
        }
        Some(Literal::Holds(row))
    }

    /// A literal that holds of these variables in every match, and binds them.
    fn matches(&mut self, columns: &[Variable], binders: &[Conjunct]) -> Literal {
        let has_all = |one: &&Conjunct| columns.iter().all(|v| one.variables.contains(v));
        binders.iter().find(has_all).map(|one| one.literal.clone()).unwrap_or_else(|| {
            let row = Atom::new(self.view("tested", columns.len()), variables(columns));
            // The rule makes this join too, and must not be charged for it twice.
            let limit = self.builder.limit_like(self.limit, &row.relation);
            self.builder.rule(row.clone(), literals(binders), Some(&limit));
            Literal::Holds(row)
        })
    }
}

fn written(operand: usize) -> Expr {
    name(&format!("Written{}", operand + 1))
}

/// The filter on the spellings of the operands at these positions, and on the values of the others.
fn call(filter: &Filter, spelled: &[usize]) -> Atom {
    let operands = filter.operands.iter().enumerate();
    let operands =
        operands.map(|(at, one)| if spelled.contains(&at) { written(at) } else { arg(one.arg) });
    Atom::new("filter", [Expr::Number(filter.id.0), Expr::Tuple(operands.collect())])
}
