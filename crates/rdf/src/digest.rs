//! The SHA-256 of bytes as they pass.

use std::io::{self, Read, Write};

use sha2::{Digest, Sha256};

/// A reader or a writer that hashes its bytes, if it is asked to.
pub(crate) struct Hashed<T> {
    inner: T,
    hasher: Option<Sha256>,
    is_at_end: bool,
}

impl<T> Hashed<T> {
    pub fn new(inner: T, with_digest: bool) -> Self {
        Self { inner, hasher: with_digest.then(Sha256::new), is_at_end: false }
    }

    /// The digest of the bytes so far.
    pub fn digest(self) -> Option<[u8; 32]> {
        self.hasher.map(|hasher| hasher.finalize().into())
    }

    fn update(&mut self, bytes: &[u8]) {
        if let Some(hasher) = &mut self.hasher {
            hasher.update(bytes);
        }
    }
}

impl<R: Read> Hashed<R> {
    /// The digest of all bytes, with any that a decoder or a parser has left unread.
    pub fn digest_to_end(mut self) -> io::Result<Option<[u8; 32]>> {
        // A terminal would wait for a second end of file.
        if self.hasher.is_some() && !self.is_at_end {
            io::copy(&mut self, &mut io::sink())?;
        }
        Ok(self.digest())
    }
}

impl<R: Read> Read for Hashed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.is_at_end |= count == 0 && !buffer.is_empty();
        self.update(&buffer[..count]);
        Ok(count)
    }
}

impl<W: Write> Write for Hashed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.inner.write(bytes)?;
        self.update(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
