//! Lets every process follow the updates that only process 0 reads, and learn what they change.

use tacita_cluster::Cluster;
use tacita_datalog::{Change, Halt};
use tacita_diagnostic::Result;

use super::{to_bytes, to_words};

/// Gives every process the outcome of one read by process 0: some bytes, none at the end of the
/// file, or `None` while it is quiet. All of them then parse the same transactions.
pub(crate) fn relay(
    cluster: &Cluster,
    buffer: &mut [u8],
    read: impl FnOnce(&mut [u8]) -> Result<Option<usize>>,
) -> Result<Option<usize>> {
    let count = if cluster.process() == 0 { read(buffer)? } else { None };
    let message = cluster.broadcast(count.map_or(Vec::new(), |n| [&buffer[..n], &[0]].concat()))?;
    Ok(message.split_last().map(|(_, bytes)| {
        buffer[..bytes.len()].copy_from_slice(bytes);
        bytes.len()
    }))
}

/// Gives every process the changes of all, so that each decides a transaction in the same way.
pub(crate) fn share_changes(
    cluster: &Cluster,
    own: Vec<Change>,
) -> std::result::Result<Vec<Change>, Halt> {
    let words = own.into_iter().flat_map(|Change { epoch, output, is_added, row: [a, b, c] }| {
        [epoch, output.into(), is_added.into(), a, b, c]
    });
    let all = cluster
        .share(to_bytes(words))
        .map_err(|lost| Halt::Failed(lost.details().message.clone()))?;
    let change = |&[epoch, output, is_added, a, b, c]: &[u32; 6]| Change {
        epoch,
        output: output as u16,
        is_added: is_added != 0,
        row: [a, b, c],
    };
    Ok(to_words(&all).as_chunks().0.iter().map(change).collect())
}
