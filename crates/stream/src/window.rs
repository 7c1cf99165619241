//! How many transactions go through the dataflow at once.

/// The most transactions in one speculative batch.
const MAX_SIZE: usize = 1024;

/// How many transactions the next speculative batch may hold.
pub(crate) struct Window {
    pub size: usize,
    /// So many must yet go one by one, as one of them may pass a limit.
    suspects: usize,
}

impl Window {
    pub const OPEN: Self = Self { size: MAX_SIZE, suspects: 0 };

    pub fn one_by_one(suspects: usize) -> Self {
        Self { size: 1, suspects }
    }

    /// After a rollback it shrinks to the transactions that stood, so that waste stays in
    /// proportion to progress. Otherwise it doubles.
    pub fn adapt(&mut self, consistent: usize, is_rolled_back: bool) {
        self.suspects = self.suspects.saturating_sub(consistent + usize::from(is_rolled_back));
        let size = if is_rolled_back { consistent } else { 2 * self.size };
        self.size = if self.suspects > 0 { 1 } else { size.clamp(1, MAX_SIZE) };
    }
}
