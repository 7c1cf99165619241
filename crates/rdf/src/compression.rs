//! The compressed formats: known by content when read, and by name when written.

use std::io::{self, Read};

/// A source of bytes that any thread may read.
pub(crate) type Bytes<'a> = Box<dyn Read + Send + 'a>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Compression {
    /// How many bytes [`Self::of_content`] needs.
    pub const MAGIC_BYTES: usize = 6;

    pub fn of_content(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // Parallel compressors start with a skippable frame.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    /// Reads every member of an archive. One that is cut short is an error.
    pub fn decoder(self, archive: Bytes<'_>) -> io::Result<Bytes<'_>> {
        Ok(match self {
            Self::Gzip => Box::new(flate2::read::MultiGzDecoder::new(archive)),
            Self::Bzip2 => Box::new(bzip2::read::MultiBzDecoder::new(archive)),
            Self::Xz => Box::new(liblzma::read::XzDecoder::new_multi_decoder(archive)),
            Self::Zstd => Box::new(zstd::Decoder::new(archive)?),
        })
    }
}
