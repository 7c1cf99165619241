//! The checkpoint: lines of JSON, which hold positions and fingerprints and no data.
//!
//! The first line says how far the run has come. It has a fixed width and is overwritten in place,
//! by one write within one sector. The second describes the run. Each further line is a cut.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use tacita_censor::Semantics;
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_instance::Loader;
use tacita_rdf::{OutputFile, write_failure};

use super::fingerprint::{Prefix, RunIdentity};

/// The version of the format.
const VERSION: u64 = 1;
const FIRST_LINE_BYTES: usize = 200;
/// How often a busy stream saves its progress.
const PERIOD: Duration = Duration::from_millis(200);
const START_AFRESH: &str = "or remove the checkpoint to start afresh";

/// How many transactions are done, and how many bytes of updates and deltas they make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Progress {
    pub transactions: u64,
    pub updates: u64,
    pub deltas: u64,
}

#[derive(Serialize, Deserialize)]
struct FirstLine {
    version: u64,
    #[serde(flatten)]
    progress: Progress,
    /// Of the consumed part of the updates.
    fingerprint: String,
}

/// The offset at which a run of rows was ended by a pause, or by the end of the file.
#[derive(Serialize, Deserialize)]
struct Cut {
    cut: u64,
}

/// How far a stream has come, and on which inputs.
pub struct Checkpoint {
    path: PathBuf,
    run: RunIdentity,
    prefix: Prefix,
    resumed: Option<Progress>,
    /// The cuts of earlier runs.
    pub cuts: Vec<u64>,
    file: Option<File>,
    saved: Progress,
    saved_at: Instant,
}

impl Checkpoint {
    /// Reads the checkpoint, if there is one, and refuses it if any input has changed.
    pub fn open(
        path: &Path,
        loader: &Loader,
        semantics: Semantics,
        updates: &Path,
    ) -> Result<Self> {
        let mut checkpoint = Self {
            path: path.to_owned(),
            prefix: Prefix::open(updates)?,
            run: RunIdentity::of(loader, semantics)?,
            resumed: None,
            cuts: Vec::new(),
            file: None,
            saved: Progress::default(),
            saved_at: Instant::now(),
        };
        if let Some(file) = super::reopen::open_if_there(path)? {
            checkpoint.resume(file, updates)?;
        }
        Ok(checkpoint)
    }

    /// Refuses paths that a run could not carry on with: that of the checkpoint, and of the other
    /// `records`.
    pub fn check_paths(path: &Path, records: &[&Path]) -> Result<()> {
        let mut resumed = std::iter::once(&path).chain(records);
        if let Some(path) = resumed.find(|path| tacita_rdf::is_packed(&path.to_string_lossy(), &[]))
        {
            let cause =
                format!("--checkpoint cannot carry on with the compressed {}", path.display());
            return Err(Diagnostic::usage(cause).remedy("write it as plain text"));
        }
        if path.as_os_str() == "-" || path.metadata().is_ok_and(|m| !m.is_file()) {
            return Err(Diagnostic::usage("--checkpoint must name a file").remedy("give a path"));
        }
        Ok(())
    }

    fn resume(&mut self, mut file: File, updates: &Path) -> Result<()> {
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)
            .map_err(|error| super::reopen::unreadable(&self.path, &error))?;
        if bytes.is_empty() {
            return Ok(());
        }
        let name = |path: &Path| Place::File(path.to_string_lossy().into());
        let (first, run, cuts) = parse(&bytes).map_err(|cause| {
            let remedy = format!("name another file, {START_AFRESH}");
            Diagnostic::refused(cause).at(name(&self.path)).remedy(remedy)
        })?;
        let mut change = self.run.change_since(&run);
        if change.is_none() && self.prefix.up_to(first.progress.updates)? != first.fingerprint {
            let cause =
                "the updates that were applied have changed since the checkpoint was written";
            change = Some(Diagnostic::refused(cause).at(name(updates)));
        }
        if let Some(change) = change {
            let change = change.note(format!("the checkpoint is {}", self.path.display()));
            return Err(change.remedy(format!("undo the change, {START_AFRESH}")));
        }
        (self.resumed, self.saved, self.cuts) = (Some(first.progress), first.progress, cuts);
        Ok(())
    }

    /// How far an earlier run is known to have come.
    pub(super) fn resumed(&self) -> Option<Progress> {
        self.resumed
    }

    /// Writes the whole file, and keeps it open for changes.
    pub(super) fn begin(&mut self) -> Result<()> {
        let first = self.first_line()?;
        let mut out = OutputFile::create(&self.path, true)?;
        out.write_with(|out| {
            out.write_all(first.as_bytes())?;
            out.write_all(line(&self.run).as_bytes())?;
            self.cuts.iter().try_for_each(|&cut| out.write_all(line(&Cut { cut }).as_bytes()))
        })?;
        out.commit()?;
        let file = File::options().write(true).open(&self.path);
        self.file = Some(file.map_err(|error| self.failure(&error))?);
        Ok(())
    }

    /// Records a cut, unless an earlier run has.
    pub(super) fn cut(&mut self, cut: u64) -> Result<()> {
        if self.cuts.last().is_some_and(|last| cut <= *last) {
            return Ok(());
        }
        self.write(SeekFrom::End(0), &line(&Cut { cut }))
    }

    pub(super) fn is_due(&self) -> bool {
        self.saved_at.elapsed() >= PERIOD
    }

    /// Records progress, once the deltas and the log have it.
    pub(super) fn save(&mut self, progress: Progress) -> Result<()> {
        if progress.transactions <= self.saved.transactions {
            return Ok(());
        }
        (self.saved, self.saved_at) = (progress, Instant::now());
        let first = self.first_line()?;
        self.write(SeekFrom::Start(0), &first)
    }

    fn first_line(&mut self) -> Result<String> {
        let fingerprint = self.prefix.up_to(self.saved.updates)?;
        let first = line(&FirstLine { version: VERSION, progress: self.saved, fingerprint });
        Ok(format!("{:1$}\n", first.trim_end(), FIRST_LINE_BYTES - 1))
    }

    fn write(&mut self, at: SeekFrom, text: &str) -> Result<()> {
        let Some(file) = &mut self.file else { return Ok(()) };
        let written = file.seek(at).and_then(|_| file.write_all(text.as_bytes()));
        written.map_err(|error| self.failure(&error))
    }

    fn failure(&self, error: &io::Error) -> Diagnostic {
        write_failure(&self.path.to_string_lossy(), error)
    }
}

fn line(value: &impl Serialize) -> String {
    format!("{}\n", serde_json::json!(value))
}

fn parse(bytes: &[u8]) -> std::result::Result<(FirstLine, RunIdentity, Vec<u64>), String> {
    let damaged = |_| "this is not a checkpoint, or it is damaged".to_owned();
    // A line with no end was being written at the crash, before the delta that needs it.
    let mut lines = bytes.split_inclusive(|byte| *byte == b'\n').filter(|l| l.ends_with(b"\n"));
    let first = lines.next().unwrap_or(bytes);
    let first: serde_json::Value = serde_json::from_slice(first).map_err(damaged)?;
    if let Some(version) = first["version"].as_u64().filter(|version| *version != VERSION) {
        return Err(format!(
            "the checkpoint has version {version}, and this program reads {VERSION}"
        ));
    }
    let first = serde_json::from_value(first).map_err(damaged)?;
    let run = serde_json::from_slice(lines.next().unwrap_or_default()).map_err(damaged)?;
    let cuts = lines.map(|line| serde_json::from_slice(line).map(|Cut { cut }| cut));
    Ok((first, run, cuts.collect::<serde_json::Result<_>>().map_err(damaged)?))
}
