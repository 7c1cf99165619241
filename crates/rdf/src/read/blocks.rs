//! A stream of bytes as blocks of whole lines. A line ends in LF, CRLF or CR.

use std::io::{self, Read};

use memchr::{memchr2, memrchr2};

use super::ReadOptions;
use crate::compression::Bytes;

pub(super) struct Blocks<'a> {
    bytes: Bytes<'a>,
    /// The start of a line that the last block cut off.
    rest: Vec<u8>,
    block_bytes: usize,
    max_line_bytes: usize,
    is_done: bool,
}

impl<'a> Blocks<'a> {
    pub fn new(bytes: Bytes<'a>, options: &ReadOptions) -> Self {
        let (block_bytes, max_line_bytes) = (options.block_bytes.max(1), options.max_line_bytes);
        Self { bytes, rest: Vec::new(), block_bytes, max_line_bytes, is_done: false }
    }

    /// The next block, held in `buffer`, or `None` at the end.
    ///
    /// A line over the limit ends the stream. It is truncated, but stays over the limit so that the
    /// caller refuses it.
    pub fn next<'b>(&mut self, buffer: &'b mut Vec<u8>) -> io::Result<Option<&'b [u8]>> {
        if self.is_done {
            return Ok(None);
        }
        // The buffer keeps its length between blocks, so that it is zeroed only once.
        let mut filled = self.rest.len();
        buffer.resize(buffer.len().max(filled), 0);
        buffer[..filled].copy_from_slice(&self.rest);
        self.rest.clear();
        self.is_done = true;
        loop {
            let (searched, wanted) = (filled.saturating_sub(1), filled + self.block_bytes);
            buffer.resize(buffer.len().max(wanted), 0);
            filled += fill(&mut self.bytes, &mut buffer[filled..wanted])?;
            if filled < wanted {
                break;
            }
            // A final CR waits, since LF may follow.
            let settled = filled - usize::from(buffer[filled - 1] == b'\r');
            if let Some(at) = memrchr2(b'\n', b'\r', &buffer[searched..settled]) {
                self.rest.extend_from_slice(&buffer[searched + at + 1..filled]);
                self.is_done = false;
                filled = searched + at + 1;
                break;
            }
            if settled > self.max_line_bytes {
                break;
            }
        }
        Ok(Some(&buffer[..filled]))
    }
}

fn fill(bytes: &mut Bytes, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match bytes.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}

/// Each line of a block, and its line end.
pub(crate) fn lines(mut block: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    std::iter::from_fn(move || {
        if block.is_empty() {
            return None;
        }
        let (line, rest) = block.split_at(memchr2(b'\n', b'\r', block).unwrap_or(block.len()));
        let end;
        (end, block) = rest.split_at(if rest.starts_with(b"\r\n") { 2 } else { rest.len().min(1) });
        Some((line, end))
    })
}

/// Drops the byte-order mark that joining two files leaves at the start of a line.
pub(crate) fn without_mark(line: &[u8]) -> &[u8] {
    line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line)
}
