//! A differential trace with its batcher, for an operator that owns both.

use std::rc::Rc;

use differential_dataflow::batcher::{Batcher, Extract};
use differential_dataflow::trace::implementations::spine_fueled::{Spine, SpineBatch};
use differential_dataflow::trace::{Description, Span, Trace, TraceReader};
use timely::dataflow::operators::generic::OperatorInfo;
use timely::progress::frontier::AntichainRef;
use timely::progress::{Antichain, Timestamp};

/// All updates that a port has had: those at complete times in the trace, the rest in the batcher.
pub(super) struct Arrangement<B: Extract<Output: SpineBatch>> {
    batcher: B,
    trace: Spine<Rc<B::Output>>,
    /// Where the trace ends. It moves only when there are updates, so no batch is empty.
    upper: Antichain<B::Time>,
}

/// The batches of an arrangement at one frontier.
pub(super) struct Sealed<B> {
    pub older: Vec<Rc<B>>,
    pub fresh: Option<Rc<B>>,
}

impl<T: Timestamp, B> Arrangement<B>
where
    B: Extract<Time = T, Output: SpineBatch<Time = T> + 'static>,
{
    pub fn new(batcher: B, owner: OperatorInfo) -> Self {
        let upper = Antichain::from_elem(T::minimum());
        Self { batcher, trace: Spine::new(owner, None, None), upper }
    }

    pub fn push<C>(&mut self, updates: &mut C)
    where
        B: Batcher<C>,
    {
        self.batcher.insert(updates);
    }

    /// Makes a batch of the updates that `frontier` has passed. `waiting` gets the times of the
    /// rest.
    pub fn seal(
        &mut self,
        frontier: AntichainRef<'_, T>,
        waiting: &mut Antichain<T>,
    ) -> Sealed<B::Output> {
        let (fresh, retained) = self.batcher.extract(frontier);
        waiting.extend(retained.iter().cloned());
        let (mut older, fresh) = (Vec::new(), fresh.map(Rc::new));
        self.trace.map_spans(|span| older.extend(span.inner.clone()));
        // After the last time, nothing will look a row up again.
        if fresh.is_some() && !frontier.is_empty() {
            let lower = std::mem::replace(&mut self.upper, frontier.to_owned());
            let since = Antichain::from_elem(T::minimum());
            let description = Description::new(lower, frontier.to_owned(), since);
            self.trace.set_logical_compaction(frontier);
            self.trace.set_physical_compaction(frontier);
            self.trace.insert(Span::new(description, fresh.clone()));
        }
        Sealed { older, fresh }
    }
}
