//! Interprets the stateless part of a plan.

use std::hint::select_unpredictable;
use std::sync::Arc;

use super::rows::{Narrow, Row};
use crate::fused::plan::{Node, NodeId, Op, Operand, Pipe, Plan, Target};
use crate::runtime::{Control, Diff, Function, Meter};

/// Enough to span the repeats among the facts of one subject, and small enough to stay in cache.
const RECENT_BITS: u32 = 12;

/// Takes the rows that come out of the pipes.
pub(super) trait Sink {
    fn accept(&mut self, target: Target, row: &[u32], diff: Diff);
}

pub(super) struct Interpreter {
    /// A stack of frames, one for each view that the current row has entered.
    registers: Vec<u32>,
    /// An empty slot has the tag 0, which no view has.
    recent: Vec<Narrow>,
    meter: Meter,
    functions: Vec<Function>,
}

/// The frame of one node, and what a row in it can reach.
struct Frame<'a> {
    plan: &'a Plan,
    base: usize,
    end: usize,
    diff: Diff,
}

impl Interpreter {
    pub fn new(plan: &Plan, control: &Arc<Control>) -> Self {
        Self {
            registers: vec![0; plan.registers],
            recent: Vec::new(),
            meter: Meter::new(control),
            functions: control.functions.clone(),
        }
    }

    /// Where to put a row before calling [`Self::route`].
    #[inline]
    pub fn row_mut(&mut self, width: usize) -> &mut [u32] {
        &mut self.registers[..width]
    }

    /// Sends the row through all pipes of its node.
    pub fn route(&mut self, plan: &Plan, node: NodeId, diff: Diff, sink: &mut impl Sink) {
        self.enter(plan, &plan.nodes[node], 0, diff, sink);
    }

    #[inline(never)]
    fn enter(&mut self, plan: &Plan, node: &Node, base: usize, diff: Diff, sink: &mut impl Sink) {
        let frame = Frame { plan, base, end: base + node.frame, diff };
        for &pipe in node.dispatch.pipes(&self.registers[base..]) {
            self.follow(&frame, &node.pipes[pipe as usize], 0, sink);
        }
    }

    /// Goes on after an op that can yield several rows. Most pipes have none, and cost no call.
    #[inline(never)]
    fn resume(&mut self, frame: &Frame<'_>, pipe: &Pipe, after: usize, sink: &mut impl Sink) {
        self.follow(frame, pipe, after + 1, sink);
    }

    /// Runs a pipe from its op number `first` on.
    #[inline(always)]
    fn follow(&mut self, frame: &Frame<'_>, pipe: &Pipe, first: usize, sink: &mut impl Sink) {
        let Frame { plan, base, end, diff } = *frame;
        for (at, op) in pipe.ops.iter().enumerate().skip(first) {
            let goes_on = match op {
                Op::Compare { left, right, is_equal } => {
                    (self.read(base, *left) == self.read(base, *right)) == *is_equal
                }
                Op::Contains { index, key, is_wanted } => {
                    plan.indexes[*index].get(self.key(base, key)).is_some() == *is_wanted
                }
                Op::Test { function, args, is_wanted } => {
                    (self.call(frame, *function, args) != 0) == *is_wanted
                }
                Op::Call { function, args, out } => {
                    self.registers[base + *out as usize] = self.call(frame, *function, args);
                    true
                }
                Op::Lookup { index, key, out } => {
                    let index = &plan.indexes[*index];
                    let mut values = index.get(self.key(base, key)).unwrap_or_default();
                    while let Some((value, rest)) = values.split_at_checked(index.value_width) {
                        self.write(base, *out, value);
                        self.resume(frame, pipe, at, sink);
                        values = rest;
                    }
                    false
                }
                Op::SkipRecent { view, row } => {
                    !self.is_recent(Narrow::key(*view, &row.map(|word| self.read(base, word))))
                }
                Op::Negate => {
                    return self.resume(&Frame { diff: -diff, ..*frame }, pipe, at, sink);
                }
                _ => return self.follow_set_op(frame, pipe, at, sink),
            };
            if !goes_on {
                return;
            }
        }
        let row = self.gather(frame, &pipe.row);
        let Target::View(view) = pipe.target else { return sink.accept(pipe.target, row, diff) };
        self.enter(plan, &plan.nodes[view], end, diff, sink);
    }

    #[inline(never)]
    fn follow_set_op(&mut self, frame: &Frame<'_>, pipe: &Pipe, at: usize, sink: &mut impl Sink) {
        let mut go_on = |this: &mut Self, out: u32, value: &[u32]| {
            this.write(frame.base, out, value);
            this.resume(frame, pipe, at, sink);
        };
        match &pipe.ops[at] {
            Op::MakeSet { members, element, width, out } => {
                let mut members: Vec<_> = self.gather(frame, members).chunks(*element).collect();
                members.sort_unstable();
                members.dedup();
                let mut set = members.concat();
                set.resize(*width, 0);
                go_on(self, *out, &set);
            }
            Op::Members { set, element, out } => {
                let set = self.gather(frame, set).to_vec();
                members(&set, *element).for_each(|member| go_on(self, *out, member));
            }
            Op::Subsets { set, element, out, limit } => {
                let set = self.gather(frame, set).to_vec();
                let whole = (1_u32 << members(&set, *element).count()) - 1;
                let mut subset = Vec::with_capacity(set.len());
                for mask in 1..whole {
                    let chosen = members(&set, *element).zip(0..).filter(|m| mask >> m.1 & 1 == 1);
                    subset.clear();
                    subset.extend(chosen.flat_map(|(member, _)| member));
                    subset.resize(set.len(), 0);
                    self.meter.count(*limit, frame.diff.into());
                    go_on(self, *out, &subset);
                }
            }
            other => unreachable!("{other:?} is no operation on a set"),
        }
    }

    #[inline(always)]
    fn call(&mut self, frame: &Frame<'_>, function: usize, args: &[Operand]) -> u32 {
        if let [only] = *args {
            return self.functions[function](&[self.read(frame.base, only)]);
        }
        self.gather(frame, args);
        self.functions[function](&self.registers[frame.end..][..args.len()])
    }

    #[inline]
    fn is_recent(&mut self, row: Narrow) -> bool {
        if self.recent.is_empty() {
            self.recent.resize(1 << RECENT_BITS, Narrow::value(&[]));
        }
        let slot = row.hash() >> (u64::BITS - RECENT_BITS);
        std::mem::replace(&mut self.recent[slot as usize], row) == row
    }

    #[inline]
    fn read(&self, base: usize, operand: Operand) -> u32 {
        read(&self.registers[base..], operand)
    }

    #[inline]
    fn key(&self, base: usize, key: &[Operand; 2]) -> [u32; 2] {
        [self.read(base, key[0]), self.read(base, key[1])]
    }

    #[inline]
    fn write(&mut self, base: usize, out: u32, words: &[u32]) {
        match words {
            [word] => self.registers[base + out as usize] = *word,
            _ => self.registers[base + out as usize..][..words.len()].copy_from_slice(words),
        }
    }

    /// Lays the operands out right after the frame, where the frame of a view would start.
    #[inline(always)]
    fn gather(&mut self, frame: &Frame<'_>, operands: &[Operand]) -> &[u32] {
        let (own, free) = self.registers.split_at_mut(frame.end);
        let (own, gathered) = (&own[frame.base..], &mut free[..operands.len()]);
        let fill = |(slot, operand): (&mut u32, &Operand)| *slot = read(own, *operand);
        // Facts are most rows, and need no loop.
        match (gathered.as_mut_array::<3>(), operands.as_array::<3>()) {
            (Some(slots), Some(operands)) => slots.iter_mut().zip(operands).for_each(fill),
            _ => gathered.iter_mut().zip(operands).for_each(fill),
        }
        gathered
    }
}

/// Has no branch on the kind of operand, which the processor would often guess wrong.
#[inline(always)]
fn read(frame: &[u32], operand: Operand) -> u32 {
    let (Operand::Register(word) | Operand::Constant(word)) = operand;
    let is_register = matches!(operand, Operand::Register(_));
    let Some(&held) = frame.get(select_unpredictable(is_register, word, 0) as usize) else {
        // An empty frame is fine for a constant, but a wrong word could publish a secret.
        assert!(!is_register, "a pipe reads past its frame");
        return word;
    };
    select_unpredictable(is_register, held, word)
}

/// The members of a set, which end where its padding starts.
fn members(set: &[u32], element: usize) -> impl Iterator<Item = &[u32]> {
    set.chunks(element).take_while(|member| member.iter().any(|&word| word != 0))
}
