//! Gives each relation of a program its collection: stratum by stratum, and round by round.

use differential_dataflow::AsCollection;
use differential_dataflow::collection::concatenate;
use differential_dataflow::operators::iterate::Variable;
use itertools::Itertools;
use timely::dataflow::ProbeHandle;
use timely::dataflow::operators::ToStream;
use timely::dataflow::operators::core::Exchange;
use timely::order::Product;

use super::bindings::{Row, Rows, Time};
use super::relations::Relations;
use crate::checked::{Component, InputId, OutputId, Stratum, UNIT};
use crate::program::RelationKind;
use crate::runtime::{Change, Epoch, InputStream, Local};

/// Builds a program, and collects the rows of its outputs. A batch run has only epoch 0.
pub(crate) fn render_batch(local: &Local, inputs: InputStream<'_, Epoch>) {
    let (relations, program) = (render(local, inputs), &local.control.program);
    let in_rounds = program.components.iter().filter(|component| component.has_rounds);
    let in_rounds = in_rounds.flat_map(Component::relations).collect_vec();
    for &relation in &program.outputs {
        // The rounds have reported their traces themselves.
        if !(program.relation(relation).is_traced && in_rounds.contains(&relation)) {
            collect(local, relation, relations.get(relation).consolidate(), |_| 0);
        }
    }
}

/// Builds a program, and sends the changes to its outputs to the first worker of each process.
pub(crate) fn render_live(
    local: &Local,
    inputs: InputStream<'_, Epoch>,
    probe: &ProbeHandle<Epoch>,
) {
    let (relations, gatherer) = (render(local, inputs), local.gatherer() as u64);
    for (output, &relation) in (0..).map(OutputId).zip(&local.control.program.outputs) {
        let changes = local.changes.clone();
        let gathered = relations.get(relation).consolidate().inner.exchange(move |_| gatherer);
        let record = move |&(ref row, epoch, diff): &(Row, Epoch, isize)| {
            let row = std::array::from_fn(|at| row.get(at).copied().unwrap_or(0));
            changes.borrow_mut().push(Change { epoch, output, is_added: diff > 0, row });
        };
        gathered.as_collection().inspect(record).probe_with(probe);
    }
}

fn render<'s>(local: &Local, inputs: InputStream<'s, Epoch>) -> Relations<'s, Epoch> {
    let mut relations = given_relations(local, inputs);
    for component in &local.control.program.components {
        if component.has_rounds {
            rounds(&mut relations, component);
        } else {
            component.strata.iter().for_each(|stratum| least_fixpoint(&mut relations, stratum));
        }
    }
    relations
}

/// The inputs and the tables.
fn given_relations<'s>(local: &Local, inputs: InputStream<'s, Epoch>) -> Relations<'s, Epoch> {
    let (program, inputs) = (&local.control.program, inputs.as_collection());
    // All inputs share one stream, on which a row starts with the number of its own.
    let input = |InputId(input), width| {
        let own = move |row: [u32; 4]| (row[0] == input).then(|| (row[1..][..width].into(), 1_i32));
        inputs.clone().explode(own).distinct()
    };
    let mut relations = Relations::new(local, input(UNIT, 0));
    for (number, relation) in program.numbered_inputs() {
        relations.insert(relation, input(number, program.widths[relation]));
    }
    for (relation, table) in program.program().relations.values().enumerate() {
        if table.kind == RelationKind::Table {
            let rows = table.rows.chunks(program.widths[relation].max(1));
            let own = rows.skip(local.index).step_by(local.peers);
            let updates = own.map(|row| (Row::from(row), 0, 1)).collect_vec();
            relations
                .insert(relation, updates.to_stream(inputs.scope()).as_collection().distinct());
        }
    }
    relations
}

/// Evaluates the strata of a component round after round, until a round changes nothing.
///
/// What the `next` rules derive in one round holds in the following one, and in round 0 nothing
/// does.
fn rounds(outer: &mut Relations<'_, Epoch>, component: &Component) {
    outer.scope().iterative::<u32, _, _>(|scope| {
        let mut inner = outer.enter(scope, component.relations());
        let mut feedback = Vec::new();
        for relation in component.relations().filter(|&relation| outer.has_next_rules(relation)) {
            let (variable, from_last_round) = Variable::new(scope, Product::new(0, 1));
            inner.insert(relation, from_last_round);
            feedback.push((relation, variable));
        }
        component.strata.iter().for_each(|stratum| least_fixpoint(&mut inner, stratum));
        for (relation, variable) in feedback {
            variable.set(concatenate(scope, inner.derive_next(relation)).distinct());
        }
        for relation in component.relations() {
            if inner.local.control.program.relation(relation).is_traced {
                collect(&inner.local, relation, inner.get(relation), |time| time.inner);
            }
            outer.insert(relation, inner.get(relation).leave(outer.scope()));
        }
    });
}

/// Adds to the relations of a stratum all that their rules derive within a round.
fn least_fixpoint<T: Time>(outer: &mut Relations<'_, T>, stratum: &Stratum) {
    if !stratum.is_recursive {
        let relation = stratum.relations[0];
        // The head of a `next` rule starts with what the last round gave it.
        let rows = outer.remove(relation).into_iter().chain(outer.derive_now(relation));
        return outer.insert(relation, concatenate(outer.scope(), rows).distinct());
    }
    outer.scope().iterative::<u32, _, _>(|scope| {
        let mut inner = outer.enter(scope, stratum.relations.iter().copied());
        let mut feedback = Vec::new();
        for &relation in &stratum.relations {
            let (variable, so_far) = Variable::new(scope, Product::new(Default::default(), 1));
            inner.insert(relation, so_far);
            feedback.push((relation, variable));
        }
        for (relation, variable) in feedback {
            let rows = concatenate(scope, inner.derive_now(relation)).distinct();
            variable.set(rows.clone());
            outer.insert(relation, rows.leave(outer.scope()));
        }
    });
}

/// Reports the updates to a relation as an output of a batch run.
fn collect<T: Time>(local: &Local, relation: usize, rows: Rows<'_, T>, round: fn(&T) -> u32) {
    let (program, collector) = (&local.control.program, local.collector.clone());
    let output = program.outputs.partition_point(|&other| other < relation);
    let is_traced = program.relation(relation).is_traced;
    rows.inspect(move |(row, time, diff)| {
        collector.borrow_mut().push(output, row, is_traced.then(|| (round(time), *diff as i32)));
    });
}
