//! Fingerprints that show whether the inputs of a run have changed.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

use serde::{Deserialize, Serialize};
use tacita_censor::Semantics;
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_instance::{Ignored, Loader};
use tacita_rdf::Input;
use twox_hash::XxHash3_128;

use crate::updates::Text;

const CHUNK_BYTES: usize = 1 << 18;

/// All that decides the deltas, but for the updates.
#[derive(Serialize, Deserialize)]
pub(super) struct RunIdentity {
    options: Vec<String>,
    inputs: Vec<File>,
}

#[derive(Serialize, Deserialize)]
struct File {
    role: String,
    name: String,
    fingerprint: String,
}

impl RunIdentity {
    pub fn of(loader: &Loader, semantics: Semantics) -> Result<Self> {
        let flags = [
            ("--asserted-only", loader.settings.asserted_only),
            ("--release", loader.settings.release),
            ("--hide-contradictions", loader.theory.hide_contradictions),
            ("--allow-unsupported", loader.theory.allow_unsupported),
            ("--lenient", loader.reading.lenient),
            ("--skip-invalid", loader.reading.skip_invalid),
        ];
        let mut options = vec![format!("--semantics {semantics}")];
        options.extend(flags.iter().filter(|flag| flag.1).map(|flag| flag.0.to_owned()));
        options.extend(loader.reading.format.map(|format| format!("--format {format}")));
        let now = loader.settings.now.and_then(|now| now.date_time());
        options.extend(now.map(|now| format!("--now {now}")));
        options
            .extend(loader.pseudonymised.iter().map(|prefix| format!("--pseudonymise {prefix}")));
        if let Some(key) = &loader.key {
            options.push(format!("a key whose fingerprint is {}", key.fingerprint()?));
        }
        options.extend(waivers(&loader.ignored));
        let roles = [
            ("ontology", &loader.ontologies[..]),
            ("policy", loader.policy.as_slice()),
            ("data", &loader.data[..]),
        ];
        let inputs = roles.into_iter().flat_map(|(role, all)| all.iter().map(move |i| (role, i)));
        let inputs = inputs.map(|(role, input)| {
            let name = input.name().to_string();
            Ok(File { role: role.to_owned(), fingerprint: of_file(input)?, name })
        });
        Ok(Self { options, inputs: inputs.collect::<Result<_>>()? })
    }

    /// What has changed since an earlier run. Files may have moved.
    pub fn change_since(&self, earlier: &Self) -> Option<Diagnostic> {
        if self.options != earlier.options {
            let refusal = Diagnostic::refused("the options differ from those of the checkpoint");
            return Some(
                refusal.note(format!("it was written with {}", earlier.options.join(" "))),
            );
        }
        if !self.inputs.iter().map(|f| &f.role).eq(earlier.inputs.iter().map(|f| &f.role)) {
            let refusal = Diagnostic::refused("the files differ from those of the checkpoint");
            let names = earlier.inputs.iter().map(|file| format!("{}: {}", file.role, file.name));
            return Some(names.fold(refusal, Diagnostic::note));
        }
        let mut pairs = self.inputs.iter().zip(&earlier.inputs);
        let (file, _) = pairs.find(|(now, then)| now.fingerprint != then.fingerprint)?;
        let cause = format!("the {} has changed since the checkpoint was written", file.role);
        Some(Diagnostic::refused(cause).at(Place::File(file.name.as_str().into())))
    }
}

/// The waivers of single refusals, in one order. Folders are left out, as files may move.
fn waivers(ignored: &Ignored) -> BTreeSet<String> {
    let imports = ignored.imports.iter().map(|iri| format!("--ignore-import {iri}"));
    let axioms = ignored.axioms.iter().map(|axiom| {
        let name = axiom.file.file_name().unwrap_or_default();
        format!("--ignore-axiom {}:{}", name.display(), axiom.line)
    });
    imports.chain(axioms).collect()
}

/// Refuses an input that a run which resumes could not read again.
fn require_file(input: &Input) -> Result<&Path> {
    match input {
        Input::Path(path) if path.metadata().map_or(true, |m| m.is_file()) => Ok(path),
        _ => Err(Diagnostic::usage(format!(
            "--checkpoint needs to read {} again after a crash",
            input.name()
        ))
        .remedy("give a file, not a pipe")),
    }
}

fn of_file(input: &Input) -> Result<String> {
    let path = require_file(input)?;
    let (mut hasher, mut buffer) = (XxHash3_128::new(), vec![0; CHUNK_BYTES]);
    let hashed = std::fs::File::open(path).and_then(|mut file| {
        while let count @ 1.. = file.read(&mut buffer)? {
            hasher.write(&buffer[..count]);
        }
        Ok(digest(&hasher))
    });
    hashed.map_err(|error| super::reopen::unreadable(path, &error))
}

fn digest(hasher: &XxHash3_128) -> String {
    format!("{:032x}", hasher.finish_128())
}

/// The fingerprint of a growing part of the updates. It reads them apart from the stream, which
/// therefore pays nothing for each transaction.
pub(super) struct Prefix {
    text: Text,
    hasher: XxHash3_128,
    hashed: u64,
    buffer: Vec<u8>,
    /// The part of the buffer that has yet to be hashed.
    unhashed: std::ops::Range<usize>,
}

impl Prefix {
    pub fn open(updates: &Path) -> Result<Self> {
        let text = Text::open(require_file(&Input::path(updates))?, false)?;
        let buffer = vec![0; CHUNK_BYTES];
        Ok(Self { text, hasher: XxHash3_128::new(), hashed: 0, buffer, unhashed: 0..0 })
    }

    /// The fingerprint of the first `length` bytes, or of all if there are fewer. No call asks for
    /// fewer than the one before.
    pub fn up_to(&mut self, length: u64) -> Result<String> {
        while self.hashed < length {
            if self.unhashed.is_empty() {
                let Some(count @ 1..) = self.text.read(&mut self.buffer)? else { break };
                self.unhashed = 0..count;
            }
            let count = (length - self.hashed).min(self.unhashed.len() as u64);
            self.hasher.write(&self.buffer[self.unhashed.start..][..count as usize]);
            self.unhashed.start += count as usize;
            self.hashed += count;
        }
        Ok(digest(&self.hasher))
    }
}
