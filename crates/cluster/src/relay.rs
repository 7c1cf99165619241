//! Lets every process follow the updates that only process 0 reads.

use tacita_diagnostic::Result;

use crate::processes::Processes;

impl Processes {
    /// Gives every process the outcome of one read by process 0: some bytes, none at the end of the
    /// file, or `None` while it is quiet. All of them then parse the same transactions.
    pub fn relay(
        &self,
        buffer: &mut [u8],
        read: impl FnOnce(&mut [u8]) -> Result<Option<usize>>,
    ) -> Result<Option<usize>> {
        let Some(cluster) = self.cluster() else { return read(buffer) };
        let count = if cluster.process() == 0 { read(buffer)? } else { None };
        // The extra byte tells the end of the file from a pause.
        let message =
            cluster.broadcast(count.map_or(Vec::new(), |n| [&buffer[..n], &[0]].concat()))?;
        Ok(message.split_last().map(|(_, bytes)| {
            buffer[..bytes.len()].copy_from_slice(bytes);
            bytes.len()
        }))
    }
}
