//! Reads a file of updates, and hands over the transactions in groups as they come.

use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tacita_cluster::Processes;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_rdf::patch::{Parser, Update};
use tacita_rdf::{Input, ReadOptions, is_packed, read_failure, unpack};

use crate::tail::Tail;

/// How long a followed file must be quiet to end a run of rows outside any block.
const QUIET: Duration = Duration::from_millis(100);
/// About a full speculative batch of small transactions.
const CHUNK_BYTES: usize = 1 << 18;

/// What [`Updates::read`] found.
pub enum Next {
    /// Whole transactions, perhaps none, and when the last of their rows was read.
    Group(Vec<Update>, Instant),
    /// All that has been written so far has been handed over, and nothing has come for a moment.
    Quiet,
    /// There will be no more.
    End,
}

/// The text of an updates file, in UTF-8.
pub(crate) struct Text {
    name: Arc<str>,
    follows: bool,
    is_at_start: bool,
    /// One of these is there: the second once the file has turned out to need unpacking.
    plain: Option<Tail>,
    unpacked: Option<Box<dyn Read + Send>>,
}

impl Text {
    pub fn open(path: &Path, follows: bool) -> Result<Self> {
        let name = Input::path(path).name();
        let tail = Tail::open(path, follows).map_err(|error| read_failure(&name, &error))?;
        Ok(Self { name, follows, is_at_start: true, plain: Some(tail), unpacked: None })
    }

    /// Reads some bytes, or none at the end. Gives `None` if the file is quiet.
    pub fn read(&mut self, buffer: &mut [u8]) -> Result<Option<usize>> {
        self.try_read(buffer).map_err(|error| read_failure(&self.name, &error))
    }

    fn try_read(&mut self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
        if let Some(tail) = &mut self.plain {
            let Some(count) = tail.read_within(buffer, QUIET)? else { return Ok(None) };
            let head = &buffer[..count];
            let is_packed = std::mem::take(&mut self.is_at_start) && is_packed(&self.name, head);
            let Some(tail) = self.plain.take_if(|_| is_packed) else { return Ok(Some(count)) };
            if self.follows {
                let refusal = Diagnostic::refused("a compressed or UTF-16 file cannot be followed");
                return Err(io::Error::other(
                    refusal.remedy("write plain UTF-8, or drop --follow"),
                ));
            }
            let bytes = Box::new(Cursor::new(head.to_vec()).chain(tail));
            self.unpacked = Some(unpack(&self.name, bytes)?);
        }
        self.unpacked.as_mut().map_or(Ok(0), |bytes| bytes.read(buffer)).map(Some)
    }
}

/// The transactions of a file, a pipe or standard input.
pub struct Updates {
    /// In a cluster, process 0 reads the bytes and the others get them from it.
    processes: Processes,
    text: Text,
    parser: Parser,
    buffer: Vec<u8>,
    read_at: Instant,
    /// How the file has ended. That is told after the transactions before it.
    ending: Option<Result<()>>,
}

impl Updates {
    /// Opens a path, or standard input for `-`. If it `follows`, a file or a named pipe has no end.
    pub fn open(path: &Path, follows: bool, options: &ReadOptions) -> Result<Self> {
        Ok(Self::of(Text::open(path, follows)?, options))
    }

    /// The updates at `path` for a process that gets their bytes from another, and opens nothing.
    pub fn relayed(path: &Path, follows: bool, options: &ReadOptions) -> Self {
        let name = Input::path(path).name();
        Self::of(Text { name, follows, is_at_start: true, plain: None, unpacked: None }, options)
    }

    fn of(text: Text, options: &ReadOptions) -> Self {
        let parser = Parser::new(Arc::clone(&text.name), options.clone());
        Self {
            processes: Processes::default(),
            text,
            parser,
            buffer: vec![0; CHUNK_BYTES],
            read_at: Instant::now(),
            ending: None,
        }
    }

    /// Joins the other processes, if there are any. All of them then end runs of rows where the
    /// checkpoint of process 0 says that an earlier run did.
    pub fn join(&mut self, processes: &Processes, cuts: &[u64]) -> Result<()> {
        self.parser.repeat_cuts(processes.broadcast(cuts.to_vec())?);
        self.processes = processes.clone();
        Ok(())
    }

    /// Waits for transactions, but only a moment, so that the caller can stop between calls.
    pub fn read(&mut self) -> Result<Next> {
        if let Some(ending) = &self.ending {
            return ending.clone().map(|()| Next::End);
        }
        let count = self.processes.relay(&mut self.buffer, |buffer| self.text.read(buffer))?;
        match count {
            None if self.text.follows => self.parser.cut(),
            None => {}
            Some(0) => self.ending = Some(self.parser.finish()),
            Some(count) => {
                self.read_at = Instant::now();
                self.ending = self.parser.feed(&self.buffer[..count]).err().map(Err);
            }
        }
        let group = self.parser.take();
        Ok(if count.is_none() && group.is_empty() {
            Next::Quiet
        } else {
            Next::Group(group, self.read_at)
        })
    }
}
