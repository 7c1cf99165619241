//! The images of bodies and heads, as formulas over facts.
//!
//! A *gate* is a formula over facts for each row of terms, its *key*. The gate of a goal holds if
//! any witness is published. Any other gate holds if all inputs of some row of its joins do.

use tacita_engine::Outputs;
use tacita_logic::{Fact, Term};

use crate::job::Decoded;

/// The gates of all rules, and the witnesses of their goals.
#[derive(Clone, Debug, Default)]
pub struct Images {
    /// The gates that are made of joins. One reads only goals and other gates, never itself.
    pub gates: Vec<Gate>,
    /// The rules.
    pub implications: Vec<Implication>,
    /// The gate whose keys are the answers of the query over the closure.
    pub answers: usize,
    /// A goal, the terms that a witness gives it with the last repeated up to three, and that witness.
    /// They come in chunks, in no order and with repeats.
    pub witnesses: Vec<Vec<([u32; 4], Fact)>>,
    /// The facts of the classes and properties in [`crate::Wanted::asked`].
    pub asked: Vec<Fact>,
}

/// A formula for each key.
#[derive(Clone, Debug)]
pub struct Gate {
    /// The number of terms in a key.
    pub key_width: usize,
    /// The alternatives.
    pub joins: Vec<Join>,
}

/// One way for a gate to hold. Its rows start with a key of that gate.
#[derive(Clone, Debug)]
pub struct Join {
    pub(super) relation: String,
    /// The number of words in a row. A join with no columns has one, which is 0.
    pub width: usize,
    /// The words of its rows, in chunks of whole rows, in no order and with repeats.
    pub rows: Vec<Vec<u32>>,
    /// What must hold for a row to count, each with its key.
    pub inputs: Vec<(GateInput, Vec<Operand>)>,
}

/// An input of a join.
#[derive(Clone, Copy, Debug)]
pub enum GateInput {
    /// The goal with this number.
    Goal(u32),
    /// The gate at this position.
    Gate(usize),
}

/// A term of an input's key.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    /// The term in this column of the join's row.
    Column(usize),
    /// A fixed term.
    Constant(Term),
}

/// For each key of the gate `body`: if that holds, the gate `head` must.
#[derive(Clone, Copy, Debug)]
pub struct Implication {
    /// The number of the rule.
    pub rule: usize,
    /// The gate of its body.
    pub body: usize,
    /// The gate of its head.
    pub head: usize,
}

impl Images {
    /// Takes the rows of the joins and the witnesses from the outputs of a run.
    pub(crate) fn filled(mut self, outputs: &mut Outputs) -> Decoded<Self> {
        for join in self.gates.iter_mut().flat_map(|gate| &mut gate.joins) {
            join.rows = outputs.take(&join.relation)?.into_words(join.width)?;
        }
        let member = |[goal, a, s, p, o]: [u32; 5]| ([goal, a, a, a], Fact::from([s, p, o]));
        let edge = |[goal, a, b, s, p, o]: [u32; 6]| ([goal, a, b, b], Fact::from([s, p, o]));
        let triple = |[goal, a, b, c, s, p, o]: [u32; 7]| ([goal, a, b, c], Fact::from([s, p, o]));
        self.witnesses = outputs.take("image.member")?.decode(member)?;
        self.witnesses.extend(outputs.take("image.edge")?.decode(edge)?);
        self.witnesses.extend(outputs.take("image.triple")?.decode(triple)?);
        self.asked = outputs.take("asked_fact")?.decode(Fact::from)?.concat();
        Ok(self)
    }
}
