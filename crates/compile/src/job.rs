//! A program that runs once, and the way to read its outputs.

use tacita_engine::{Halt, Outputs, ProgramError, Share, run_batch};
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

    /// Runs the program. Each worker calls `asserted` for its share of the facts.
    ///
    /// The result means nothing if there are contradictions, in this process or in any other.
    pub fn run<Facts: Iterator<Item = Fact>>(
        &self,
        host: Host<impl Fn(Term) -> Term + Clone + Send + Sync + 'static>,
        asserted: impl Fn(Share) -> Facts + Sync,
    ) -> Result<(T, Vec<Contradiction>), Stop> {
        let (program, setup) = (&self.compiled.program, self.compiled.setup(host));
        let run = || -> Result<_, Halt> {
            let input = program.input("asserted")?;
            let mut outputs = run_batch(program, setup, &|share, feed| {
                asserted(share).for_each(|fact| feed.push(input, &<[u32; 3]>::from(fact)));
            })?;
            let contradictions = outputs.take("clash")?.decode(Contradiction::of_row)?.concat();
            Ok(((self.decode)(&mut outputs)?, contradictions))
        };
        run().map_err(|halt| self.compiled.stop(halt))
    }
}
