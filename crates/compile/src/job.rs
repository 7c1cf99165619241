//! A program that runs once, and the way to read its outputs.

use tacita_engine::{Feed, Halt, InputId, Outputs, ProgramError, Share, run_batch};
use tacita_logic::{Fact, Term};

use crate::compiled::{Compiled, Contradiction};
use crate::host::{Host, Stop};

/// The outcome of reading outputs. An error is a mismatch between a job and its program.
pub(crate) type Decoded<T> = Result<T, ProgramError>;

type Decoder<T> = Box<dyn Fn(&mut Outputs) -> Decoded<T>>;

/// A program whose result is a `T`.
pub struct Job<T> {
    /// The program.
    pub compiled: Compiled,
    decode: Decoder<T>,
}

impl<T> Job<T> {
    pub(crate) fn new(
        compiled: Compiled,
        decode: impl Fn(&mut Outputs) -> Decoded<T> + 'static,
    ) -> Self {
        Self { compiled, decode: Box::new(decode) }
    }

    /// Runs the program. Each worker calls `asserted` for its share of the facts. For a release,
    /// those of the ontology files are not among them, but in `public`.
    ///
    /// The result means nothing if there are contradictions, in this process or in any other.
    pub fn run<Facts: Iterator<Item = Fact>>(
        &self,
        host: Host<impl Fn(Term) -> Term + Clone + Send + Sync + 'static>,
        asserted: impl Fn(Share) -> Facts + Sync,
        public: &[Fact],
    ) -> Result<(T, Vec<Contradiction>), Stop> {
        let (program, setup) = (&self.compiled.program, self.compiled.setup(host));
        let run = || -> Result<_, Halt> {
            let input = program.input("asserted")?;
            let public_input = self.compiled.public_input(public)?;
            let mut outputs = run_batch(program, setup, &|share, feed| {
                public_input.into_iter().for_each(|input| push_all(feed, input, share.of(public)));
                asserted(share).for_each(|fact| feed.push(input, &<[u32; 3]>::from(fact)));
            })?;
            let contradictions = outputs.take("clash")?.decode(Contradiction::of_row)?.concat();
            Ok(((self.decode)(&mut outputs)?, contradictions))
        };
        run().map_err(|halt| self.compiled.stop(halt))
    }
}

impl Compiled {
    /// The input for public facts, if there are any. Only the program of a release has one.
    pub(crate) fn public_input(&self, public: &[Fact]) -> Decoded<Option<InputId>> {
        (!public.is_empty()).then(|| self.program.input("ontology_fact")).transpose()
    }
}

pub(crate) fn push_all(feed: &mut dyn Feed, input: InputId, facts: &[Fact]) {
    facts.iter().for_each(|&fact| feed.push(input, &<[u32; 3]>::from(fact)));
}
