//! Reads the first bytes of a stream, and puts them back.

use std::io::{self, Cursor, Read};

use crate::compression::Bytes;

/// The next `count` bytes, or all that are left.
pub(crate) fn take(bytes: &mut Bytes, count: usize) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    bytes.take(count as u64).read_to_end(&mut head)?;
    Ok(head)
}

pub(crate) fn put_back(head: Vec<u8>, rest: Bytes<'_>) -> Bytes<'_> {
    Box::new(Cursor::new(head).chain(rest))
}
