//! What a dataflow reports, beyond the censor, so that its result can be explained.

use itertools::Itertools;
use tacita_compile::faulty_rules;
use tacita_datalog::{Outputs, Program, RelationKind};
use tacita_diagnostic::Result;
use tacita_explain::{Evidence, Facts, Values};
use tacita_logic::{Fact, FilterId, Term};

use crate::Instance;

/// Unlike what is published, this has the helper facts.
const CLOSURE: &str = "closure_about";
const SUPPORT: &str = "support_fact";

/// The closure of a run and, where it is another set, what heads were judged on.
#[derive(Default)]
pub(crate) struct Record {
    closure: Vec<Vec<u32>>,
    support: Option<Vec<Vec<u32>>>,
}

impl Record {
    /// Makes a program report what [`Self::take`] needs.
    pub fn request(program: &mut Program, asserted_only: bool) -> Result<()> {
        program.relation_mut(CLOSURE).map_err(faulty_rules)?.is_output = true;
        if asserted_only {
            // A view would be traced inside the recursion that feeds it, where rounds are not counted.
            let support = program.relation_mut(SUPPORT).map_err(faulty_rules)?;
            (support.kind, support.is_traced) = (RelationKind::Stored, true);
        }
        Ok(())
    }

    pub fn take(outputs: &mut Outputs, asserted_only: bool) -> Self {
        let support = asserted_only.then(|| outputs.take(SUPPORT));
        Self { closure: outputs.take(CLOSURE), support }
    }

    /// Indexes the record, given each hidden fact with its round.
    pub fn index<'a>(self, instance: &'a Instance, hidden: &[(Fact, u32)]) -> Result<Evidence<'a>> {
        let facts_of = |chunk: Vec<u32>| {
            chunk.as_chunks().0.iter().map(|&[_, s, p, o]| Fact::from([s, p, o])).collect_vec()
        };
        let facts = Facts {
            asserted: &mut instance.facts(),
            closure: &mut self.closure.into_iter().flat_map(facts_of),
            hidden,
            support: self.support.as_deref().map(lifetimes),
        };
        Evidence::new(&instance.theory, Dictionary(instance), facts)
    }
}

/// Each fact of a trace that only loses facts, with the round that took it away, if one did.
fn lifetimes(trace: &[Vec<u32>]) -> Vec<(Fact, Option<u32>)> {
    let rows = trace.iter().flat_map(|chunk| chunk.as_chunks::<5>().0).sorted_unstable();
    let lifetime = |changes: &[&[u32; 5]]| {
        let mut count = 0;
        let mut rounds = changes.chunk_by(|a, b| a[3] == b[3]);
        let last = rounds.find(|round| {
            count += round.iter().map(|row| row[4].cast_signed()).sum::<i32>();
            count == 0
        });
        let [s, p, o, ..] = *changes[0];
        (Fact::from([s, p, o]), last.map(|round| round[0][3]))
    };
    rows.as_slice().chunk_by(|a, b| a[..3] == b[..3]).map(lifetime).collect()
}

struct Dictionary<'a>(&'a Instance);

impl Values for Dictionary<'_> {
    fn value(&self, term: Term) -> Term {
        self.0.terms.value(term)
    }

    fn passes(&self, filter: FilterId, left: Term, right: Term) -> bool {
        self.0.terms.passes(&self.0.policy.filters, filter, left, right)
    }
}
