//! What a program reports, beyond its result, so that the result can be explained.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_engine::{Outputs, RelationKind};
use tacita_logic::Fact;

use crate::builder::Builder;
use crate::job::Decoded;

const CLOSURE: &str = "closure.by_predicate";
const PUBLIC: &str = "public_fact";
const SUPPORT: &str = "support.candidate";

/// The closure of a run and, where it is another set, what heads were judged on.
#[derive(Default)]
pub struct Record {
    /// The closure with its helper facts, and without what holds of everything. It has repeats.
    pub closure: Vec<Vec<Fact>>,
    /// If only asserted facts are published: the facts that support heads, each with the round that
    /// takes it away, if one does.
    pub support: Option<Vec<(Fact, Option<u32>)>>,
    /// In a release, the public facts that can be in an image.
    pub public: Vec<Fact>,
}

impl Record {
    /// Makes a program report what [`Self::take`] needs.
    pub(super) fn request(builder: &mut Builder, asserted_only: bool) -> Result<()> {
        builder.relation(CLOSURE)?.is_output = true;
        builder.relation(PUBLIC)?.is_output = true;
        if asserted_only {
            let support = builder.relation(SUPPORT)?;
            (support.kind, support.is_traced) = (RelationKind::Stored, true);
        }
        Ok(())
    }

    pub(super) fn take(outputs: &mut Outputs, asserted_only: bool) -> Decoded<Self> {
        let closure = outputs.take(CLOSURE)?.decode(|[_, s, p, o]| Fact::from([s, p, o]))?;
        let trace = asserted_only.then(|| outputs.take(SUPPORT)?.decode(|row| row)).transpose()?;
        let public = outputs.take(PUBLIC)?.decode(Fact::from)?.concat();
        Ok(Self { closure, support: trace.map(lifetimes), public })
    }
}

/// Each fact of a trace that only loses facts, with the round that took it away, if one did.
fn lifetimes(trace: Vec<Vec<[u32; 5]>>) -> Vec<(Fact, Option<u32>)> {
    let rows = trace.into_iter().flatten().sorted_unstable();
    let lifetime = |changes: &[[u32; 5]]| {
        let mut count = 0;
        let mut rounds = changes.chunk_by(|a, b| a[3] == b[3]);
        let last = rounds.find(|round| {
            count += round.iter().map(|row| row[4].cast_signed()).sum::<i32>();
            count == 0
        });
        let [s, p, o, ..] = changes[0];
        (Fact::from([s, p, o]), last.map(|round| round[0][3]))
    };
    rows.as_slice().chunk_by(|a, b| a[..3] == b[..3]).map(lifetime).collect()
}
