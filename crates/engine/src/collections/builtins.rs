//! The literals that read no relation: each gives rows for its outputs, given its inputs.

use std::sync::Arc;

use itertools::Itertools;

use super::bindings::{Bindings, Row, Solver, Time};
use crate::checked::FlatLiteral;
use crate::runtime::{Control, Meter};

/// Extends bindings by a built-in whose inputs they bind.
pub(super) fn apply<'s, T: Time>(
    bindings: Bindings<'s, T>,
    literal: &FlatLiteral,
    limit: Option<u32>,
    control: &Arc<Control>,
) -> Bindings<'s, T> {
    if let FlatLiteral::Subset { ref set, element, .. } = *literal {
        // A set of n has 2^n - 2 proper, non-empty subsets. They count before they are made.
        let mut meter = Meter::new(control);
        bindings.instantiate(set).inspect(move |(set, _, diff)| {
            meter.count(limit, *diff as i64 * ((1 << members(set, element).len()) - 2).max(0));
        });
    }
    bindings.extend(&literal.inputs(), &literal.outputs(), solver(literal, control))
}

fn solver(literal: &FlatLiteral, control: &Control) -> Solver {
    let test = |holds: bool| Vec::from_iter(holds.then(Row::new));
    let width = literal.outputs().len();
    match *literal {
        FlatLiteral::Atom { .. } => control.mismatch("an atom is taken for a built-in"),
        FlatLiteral::Differs(..) => Box::new(move |words| test(words[0] != words[1])),
        FlatLiteral::Test { function, is_positive, .. } => {
            let function = Arc::clone(&control.functions[function]);
            Box::new(move |words| test((function(words) != 0) == is_positive))
        }
        FlatLiteral::Function { function, .. } => {
            let function = Arc::clone(&control.functions[function]);
            Box::new(move |words| vec![Row::from_elem(function(words), 1)])
        }
        FlatLiteral::MakeSet { element, .. } => {
            Box::new(move |words| vec![set_of(words.chunks(element).collect(), width)])
        }
        FlatLiteral::Member { .. } => {
            Box::new(move |set| members(set, width).into_iter().map(Row::from).collect())
        }
        FlatLiteral::Subset { element, .. } => Box::new(move |set| {
            let members = members(set, element);
            let subsets =
                (1..members.len()).flat_map(|size| members.iter().copied().combinations(size));
            subsets.map(|subset| set_of(subset, width)).collect()
        }),
    }
}

/// A set is its members in order, padded with zeros.
fn set_of(members: Vec<&[u32]>, width: usize) -> Row {
    members.into_iter().sorted().dedup().flatten().copied().pad_using(width, |_| 0).collect()
}

fn members(set: &[u32], element: usize) -> Vec<&[u32]> {
    set.chunks(element).take_while(|member| member.iter().any(|&word| word != 0)).collect()
}
