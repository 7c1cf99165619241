//! Checks a program, and numbers all that it names.

use itertools::Itertools;

use super::flat::{FlatRule, Names};
use super::flatten::{flatten, row_width};
use super::strata::{Component, components};
use crate::program::{Program, ProgramError, Relation, RelationKind};

/// The most words in a row that is fed from outside, or reported by a live run.
pub(crate) const MAX_INPUT_WORDS: usize = 3;

/// The input that holds one empty row. Rules with no atom to start from start from it.
pub(crate) const UNIT: InputId = InputId(0);

/// An input of a [`Checked`] program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InputId(pub(crate) u32);

/// An output of a [`Checked`] program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct OutputId(pub(crate) u16);

/// A program that either engine can run. Relations go by their position in the program.
#[derive(Debug)]
pub struct Checked {
    program: Program,
    /// The words in a row of each relation.
    pub(crate) widths: Vec<usize>,
    /// The rules for each relation.
    pub(crate) rules: Vec<Vec<FlatRule>>,
    /// The derived relations, each after all that it reads.
    pub(crate) components: Vec<Component>,
    pub(crate) inputs: Vec<usize>,
    /// The relations that are reported or traced.
    pub(crate) outputs: Vec<usize>,
    pub(crate) names: Names,
}

impl Checked {
    /// Checks a program.
    pub fn new(program: Program) -> Result<Self, ProgramError> {
        Self::check(program).map_err(ProgramError)
    }

    fn check(program: Program) -> Result<Self, String> {
        let relations = &program.relations;
        let widths: Vec<_> = relations.values().map(|r| row_width(&program, r)).try_collect()?;
        let (mut rules, mut names) = (vec![Vec::new(); relations.len()], Names::default());
        for (position, rule) in program.rules.iter().enumerate() {
            let flat = flatten(&program, position, &mut names);
            let flat = flat.map_err(|cause| rule.fault(&cause))?;
            rules[flat.head.relation].push(flat);
        }
        let inputs = relations.values().positions(|r| r.kind == RelationKind::Input).collect_vec();
        if inputs.iter().any(|&input| widths[input] > MAX_INPUT_WORDS) {
            return Err(format!("an input is wider than {MAX_INPUT_WORDS} words"));
        }
        let outputs = relations.values().positions(|r| r.is_output || r.is_traced).collect_vec();
        if outputs.iter().any(|&output| !relations[output].kind.is_derived()) {
            return Err("only a derived relation can be reported".to_owned());
        }
        let components = components(&program, &rules)?;
        Ok(Self { program, widths, rules, components, inputs, outputs, names })
    }

    /// The program as it was given.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The input of this name.
    pub fn input(&self, name: &str) -> Result<InputId, ProgramError> {
        let found = self.numbered_inputs().find(|(_, relation)| self.name(*relation) == name);
        found.map(|(input, _)| input).ok_or_else(|| ProgramError(format!("{name} is no input")))
    }

    /// The output of this name, for a live run.
    pub fn output(&self, name: &str) -> Result<OutputId, ProgramError> {
        let position = self.outputs.iter().position(|&relation| self.name(relation) == name);
        let output = position.and_then(|position| position.try_into().ok()).map(OutputId);
        output.ok_or_else(|| ProgramError(format!("{name} is no output")))
    }

    /// Each input with its relation. Their numbers follow that of [`UNIT`].
    pub(crate) fn numbered_inputs(&self) -> impl Iterator<Item = (InputId, usize)> {
        (UNIT.0 + 1..).map(InputId).zip(self.inputs.iter().copied())
    }

    pub(crate) fn relation(&self, relation: usize) -> &Relation {
        &self.program.relations[relation]
    }

    pub(crate) fn name(&self, relation: usize) -> &str {
        self.program.name(relation)
    }
}
