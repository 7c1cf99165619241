//! Other encodings to UTF-8. What does not decode is refused, never replaced.

use std::io::{self, Cursor, Read};

use tacita_diagnostic::Diagnostic;

use super::peek::{put_back, take};
use crate::compression::Bytes;

/// Enough for an XML declaration.
const HEAD_BYTES: usize = 256;
const CHUNK_BYTES: usize = 1 << 16;

#[derive(Clone, Copy)]
enum Encoding {
    Utf16(fn([u8; 2]) -> u16),
    Latin1,
}

pub(super) fn to_utf8(mut bytes: Bytes<'_>) -> io::Result<Bytes<'_>> {
    let mut head = take(&mut bytes, HEAD_BYTES)?;
    let (little, big) = (Encoding::Utf16(u16::from_le_bytes), Encoding::Utf16(u16::from_be_bytes));
    let (mark, encoding) = match head[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(refusal("the file is in UTF-32"));
        }
        [0xef, 0xbb, 0xbf, ..] => (3, None),
        [0xff, 0xfe, ..] => (2, Some(little)),
        [0xfe, 0xff, ..] => (2, Some(big)),
        // Every syntax starts with ASCII, so zero bytes give away UTF-16 that has no mark.
        [1..=0x7f, 0, 1..=0xff, 0, ..] => (0, Some(little)),
        [0, 1..=0x7f, 0, 1..=0xff, ..] => (0, Some(big)),
        _ => (0, declares_latin1(&head).then_some(Encoding::Latin1)),
    };
    head.drain(..mark);
    let bytes = put_back(head, bytes);
    Ok(match encoding {
        Some(encoding) => Box::new(Transcoder { bytes, encoding, decoded: Cursor::default() }),
        None => bytes,
    })
}

fn declares_latin1(head: &[u8]) -> bool {
    let head = String::from_utf8_lossy(head).to_lowercase().replace('\'', "\"");
    let declaration = head.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
    declaration.is_some_and(|(declaration, _)| declaration.contains("\"iso-8859-1\""))
}

fn refusal(message: &str) -> io::Error {
    io::Error::other(Diagnostic::refused(message).remedy("save the file as UTF-8"))
}

struct Transcoder<'a> {
    bytes: Bytes<'a>,
    encoding: Encoding,
    decoded: Cursor<String>,
}

impl Transcoder<'_> {
    fn decode_chunk(&mut self) -> io::Result<String> {
        let mut chunk = take(&mut self.bytes, CHUNK_BYTES)?;
        let Encoding::Utf16(unit) = self.encoding else {
            return Ok(chunk.into_iter().map(char::from).collect());
        };
        let splits_pair = chunk.last_chunk().is_some_and(|last| unit(*last) >> 10 == 0xd800 >> 10);
        if splits_pair {
            chunk.extend(take(&mut self.bytes, 2)?);
        }
        let (units, odd) = chunk.as_chunks();
        char::decode_utf16(units.iter().copied().map(unit))
            .collect::<Result<String, _>>()
            .ok()
            .filter(|_| odd.is_empty())
            .ok_or_else(|| refusal("the text is not valid UTF-16"))
    }
}

impl Read for Transcoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            self.decoded = Cursor::new(self.decode_chunk()?);
        }
        self.decoded.read(buffer)
    }
}
