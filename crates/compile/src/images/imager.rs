//! Adds `search.dl` and the gates to a program.

use tacita_diagnostic::Result;
use tacita_logic::{Conjunction, Term, Theory};

use super::gates::Images;
use crate::builder::Builder;
use crate::compiled::{Limit, Section};
use crate::goals::Resolver;
use crate::rules::Compiler;

/// What to output besides the images of the rules.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted<'a> {
    /// The rewritings of a query, with no free variables.
    pub query: &'a [Conjunction],
    /// The classes and properties whose facts go to [`Images::asked`].
    pub asked: &'a [Term],
}

pub(super) struct Imager<'a> {
    pub builder: &'a mut Builder,
    pub images: Images,
    pub theory: &'a Theory,
    pub resolver: Resolver<'a>,
    /// Resolves goals over the axioms that readers get to see.
    pub public: Resolver<'a>,
}

impl Compiler<'_> {
    /// Makes the program output all images. Returns their gates, which have no rows yet.
    pub fn images(&mut self, wanted: Wanted<'_>) -> Result<Images> {
        let (builder, resolver, public) = (&mut self.builder, self.resolver, self.public);
        builder.include("search")?;
        for output in ["image.member", "image.edge", "image.triple", "asked_fact"] {
            builder.relation(output)?.is_output = true;
        }
        builder.list("asked", wanted.asked.iter().copied());
        let mut imager =
            Imager { builder, images: Images::default(), theory: self.theory, resolver, public };
        imager.rules()?;
        imager.query(wanted.query);
        Ok(imager.images)
    }
}

impl Imager<'_> {
    fn query(&mut self, rewritings: &[Conjunction]) {
        self.builder.section(Section::Job);
        let gate = self.gate(rewritings.first().map_or(0, |first| first.answer.len()));
        let limit = self.builder.limit("answers".to_owned(), Limit::Answers);
        for rewriting in rewritings {
            if let Some(product) = self.product(self.public, rewriting, None, &limit) {
                self.define(gate, &rewriting.answer, product, &limit);
            }
        }
        self.images.answers = gate;
    }
}
