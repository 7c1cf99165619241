//! Finds one censor.

use itertools::Itertools;

use crate::budget::{OutOfTime, solve_all};
use crate::growth::Growth;
use crate::parts::Parts;
use crate::{Circuit, Deadline, Node, TooHard};

/// Takes all facts of a circuit in the given order, and keeps each one if some censor holds it and
/// those kept so far. Returns which were kept: an optimal censor, if there is any censor.
pub fn optimal(
    circuit: Circuit,
    mut facts: Vec<Node>,
    deadline: Deadline,
) -> Result<Vec<bool>, TooHard> {
    let Some(circuit) = circuit.settled(&mut facts) else { return Ok(vec![false; facts.len()]) };
    let parts = Parts::new(&circuit);
    let open = facts.iter().enumerate().filter(|(_, fact)| fact.constant().is_none());
    let open = open.map(|(position, fact)| (parts.of(*fact), position)).sorted().collect_vec();
    let kept = solve_all(open.chunk_by(|a, b| a.0 == b.0).collect(), |members| {
        let mut own = members.iter().map(|(_, position)| facts[*position]).collect_vec();
        let part = parts.extract(&[members[0].0], &mut own);
        keep_in_turn(&part, &own, deadline).map_err(|OutOfTime| TooHard::of(&part))
    })?;
    let mut is_kept = facts.iter().map(|fact| *fact == Node::TRUE).collect_vec();
    for ((_, position), verdict) in open.iter().zip(kept.into_iter().flatten()) {
        is_kept[*position] = verdict;
    }
    Ok(is_kept)
}

fn keep_in_turn(
    part: &Circuit,
    facts: &[Node],
    deadline: Deadline,
) -> Result<Vec<bool>, OutOfTime> {
    match Growth::new(&part.wiring(), &[], deadline)? {
        Some(mut growth) => facts.iter().map(|fact| growth.offer(*fact)).collect(),
        None => Ok(vec![false; facts.len()]),
    }
}

/// Whether any set of facts meets all requirements.
pub fn has_censor(circuit: Circuit, deadline: Deadline) -> Result<bool, TooHard> {
    let Some(circuit) = circuit.settled(&mut []) else { return Ok(false) };
    let parts = Parts::new(&circuit);
    let verdicts = solve_all(parts.constrained().collect(), |part| {
        let part = parts.extract(&[part], &mut []);
        let found = Growth::new(&part.wiring(), &[], deadline).map(|growth| growth.is_some());
        found.map_err(|OutOfTime| TooHard::of(&part))
    })?;
    Ok(!verdicts.contains(&false))
}
