//! A line of JSON for each transaction.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::time::Duration;

use tacita_diagnostic::Result;
use tacita_rdf::OutputFile;
use tacita_rdf::patch::Update;

use crate::outcome::Outcome;

/// The version of the format.
const VERSION: u32 = 1;

pub(super) struct Log {
    out: OutputFile,
    /// The number of transactions that have their line from an earlier run.
    logged: u64,
}

impl Log {
    /// Keeps the lines of the first `resumed` transactions.
    pub fn open(path: &Path, resumed: u64) -> Result<Self> {
        let (mut logged, mut bytes) = (0, 0);
        if !OutputFile::is_file(path) {
            logged = resumed;
        } else if resumed > 0
            && let Some(file) = super::reopen::open_if_there(path)?
        {
            let (mut file, mut line) = (BufReader::new(file), Vec::new());
            while logged < resumed {
                line.clear();
                file.read_until(b'\n', &mut line)
                    .map_err(|e| super::reopen::unreadable(path, &e))?;
                if !line.starts_with(start(logged + 1).as_bytes()) || !line.ends_with(b"\n") {
                    break;
                }
                (logged, bytes) = (logged + 1, bytes + line.len() as u64);
            }
        }
        Ok(Self { out: OutputFile::growing(path, true, bytes)?, logged })
    }

    pub fn write(&mut self, group: &[(Update, Outcome)], elapsed: Duration) -> Result<()> {
        let micros = elapsed.as_micros();
        self.out.write_with(|out| {
            for (update, outcome) in group.iter().filter(|(u, _)| u.number > self.logged) {
                let (status, added, removed) = match outcome {
                    Outcome::Applied(delta) => ("applied", delta.rows.added.len(), delta.rows.removed.len()),
                    Outcome::Aborted => ("aborted", 0, 0),
                    Outcome::Rejected(_) | Outcome::Failed(_) => ("rejected", 0, 0),
                };
                writeln!(
                    out,
                    r#"{}"status":"{status}","added":{added},"removed":{removed},"micros":{micros},"version":{VERSION}}}"#,
                    start(update.number),
                )?;
            }
            out.flush()
        })
    }

    pub fn finish(self) -> Result<()> {
        self.out.commit()
    }
}

/// How the line of a transaction starts.
fn start(number: u64) -> String {
    format!(r#"{{"transaction":{number},"#)
}
