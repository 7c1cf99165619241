//! Two processes prove to each other that they know the secret, without sending it.

use std::io::{self, Read, Write};
use std::net::TcpStream;

use hmac::{Hmac, KeyInit, Mac};
use sha2::{Digest, Sha256};

const MAGIC: [u8; 8] = *b"tacita\0\x01";

/// Goes up whenever a message between processes changes its form.
const PROTOCOL: &str = "2";

/// Rows are hashed and laid out by the machine, so the architecture has to match too.
const VERSION: [&str; 3] = [env!("CARGO_PKG_VERSION"), PROTOCOL, std::env::consts::ARCH];

/// What a process says of itself and of a socket.
#[derive(Clone, Copy, Debug)]
pub struct Hello {
    pub process: u16,
    pub size: u16,
    /// Whether the socket is a link, and not for the dataflow.
    pub is_link: bool,
}

#[derive(Debug)]
pub enum Failure {
    /// The other side is gone, silent, or not Tacita.
    NoPeer,
    /// It is Tacita, but differs in this.
    Differs(&'static str),
}

impl From<io::Error> for Failure {
    fn from(_: io::Error) -> Self {
        Self::NoPeer
    }
}

const HELLO_BYTES: usize = 8 + 32 + 32 + 5;

impl Hello {
    fn encode(self) -> io::Result<Vec<u8>> {
        let mut nonce = [0; 32];
        getrandom::fill(&mut nonce).map_err(|error| io::Error::other(error.to_string()))?;
        let version = Sha256::digest(VERSION.join(" "));
        let (process, size) = (self.process.to_le_bytes(), self.size.to_le_bytes());
        Ok([&MAGIC[..], &version, &nonce, &process, &size, &[self.is_link.into()]].concat())
    }

    fn decode(bytes: &[u8; HELLO_BYTES]) -> Self {
        let [.., a, b, c, d, is_link] = *bytes;
        Self {
            process: u16::from_le_bytes([a, b]),
            size: u16::from_le_bytes([c, d]),
            is_link: is_link != 0,
        }
    }
}

/// Exchanges greetings and proofs, and returns the other side's greeting.
pub fn shake(
    socket: &mut TcpStream,
    own: Hello,
    secret: &[u8],
    is_caller: bool,
) -> Result<Hello, Failure> {
    let (mine, mut theirs) = (own.encode()?, [0; HELLO_BYTES]);
    socket.write_all(&mine)?;
    socket.read_exact(&mut theirs)?;
    if !theirs.starts_with(&MAGIC) {
        return Err(Failure::NoPeer);
    }
    if theirs[..40] != mine[..40] {
        return Err(Failure::Differs("the version of Tacita, or the kind of machine"));
    }
    // A proof names its sender's role and both nonces, so it cannot be replayed or sent back.
    let proof = |is_caller: bool, sender: &[u8], receiver: &[u8]| {
        let mac = Hmac::<Sha256>::new_from_slice(secret).map_err(|_| Failure::NoPeer)?;
        Ok::<_, Failure>(
            mac.chain_update([u8::from(is_caller)]).chain_update(sender).chain_update(receiver),
        )
    };
    socket.write_all(&proof(is_caller, &mine, &theirs)?.finalize().into_bytes())?;
    let mut received = [0; 32];
    socket.read_exact(&mut received)?;
    proof(!is_caller, &theirs, &mine)?
        .verify_slice(&received)
        .map_err(|_| Failure::Differs("the secret"))?;
    let other = Hello::decode(&theirs);
    if other.size == own.size { Ok(other) } else { Err(Failure::Differs("the list of hosts")) }
}
