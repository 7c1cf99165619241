//! Extends the program of a censor so that it outputs the images of bodies and heads, factored.
//!
//! A *gate* is a formula over facts for each row of terms, its *key*. The gate of a goal holds if
//! any witness is published. Any other gate holds if all inputs of some row of its joins do.

mod factors;
mod rules;

use tacita_diagnostic::Result;
use tacita_logic::{Conjunction, Rewriter, Term, Theory};

use crate::builder::Builder;
use crate::goals::Resolver;
use crate::{Compiled, Limit, Presence};

/// How to read the outputs as formulas.
///
/// `image_member(goal, term, fact)` and `image_edge(goal, term, term, fact)` hold the witnesses.
#[derive(Debug, Default)]
pub struct Images {
    /// The gates that are made of joins. One reads only goals and other gates, never itself.
    pub gates: Vec<Gate>,
    /// The rules.
    pub implications: Vec<Implication>,
    /// The gate whose keys are the answers of the query over the closure.
    pub answers: usize,
}

/// A formula for each key.
#[derive(Debug)]
pub struct Gate {
    /// The number of terms in a key.
    pub key_width: usize,
    /// The alternatives.
    pub joins: Vec<Join>,
}

/// An output whose rows start with a key of its gate.
#[derive(Debug)]
pub struct Join {
    /// The name of the output.
    pub relation: String,
    /// The number of its columns.
    pub width: usize,
    /// What must hold for a row to count, each with its key.
    pub inputs: Vec<(Source, Vec<Operand>)>,
}

/// An input of a join.
#[derive(Clone, Copy, Debug)]
pub enum Source {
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

/// What to output besides the images of the rules.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted<'a> {
    /// The rewritings of a query, with no free variables.
    pub query: &'a [Conjunction],
    /// The classes and properties whose facts go to the output `asked_fact`.
    pub asked: &'a [Term],
}

struct Imager<'a> {
    builder: Builder,
    images: Images,
    theory: &'a Theory,
    resolver: Resolver<'a>,
    /// Resolves goals over the axioms that readers get to see.
    public: Resolver<'a>,
}

/// Adds the outputs of [`Images`] to a program that was compiled for this theory and presence.
pub fn add_images(
    compiled: &mut Compiled,
    theory: &Theory,
    presence: &Presence,
    wanted: Wanted<'_>,
) -> Result<Images> {
    let rewriters = [&theory.hierarchy, theory.public_hierarchy()].map(Rewriter::new);
    let possible = &presence.in_closure(theory, &rewriters[0]);
    let [resolver, public] = rewriters.each_ref().map(|rewriter| Resolver { rewriter, possible });
    let mut builder = Builder::new(theory.dependencies.len());
    std::mem::swap(&mut builder.program, &mut compiled.program);
    std::mem::swap(&mut builder.limits, &mut compiled.limits);
    builder.include(tacita_rules::GOALS, &["image"])?;
    builder.include(tacita_rules::IMAGES, &[])?;
    builder.list("asked", wanted.asked.iter().copied());

    let mut imager = Imager { builder, images: Images::default(), theory, resolver, public };
    imager.rules()?;
    imager.query(wanted.query);
    (compiled.program, compiled.limits) = imager.builder.finish()?;
    Ok(imager.images)
}

impl Imager<'_> {
    fn query(&mut self, rewritings: &[Conjunction]) {
        let gate = self.gate(rewritings.first().map_or(0, |first| first.answer.len()));
        let limit = self.builder.limit(Limit::Answers);
        for rewriting in rewritings {
            if let Some(product) = self.product(self.public, rewriting) {
                self.define(gate, &rewriting.answer, product, limit);
            }
        }
        self.images.answers = gate;
    }
}
