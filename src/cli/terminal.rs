//! Results go to standard output. Progress, warnings and summaries go to standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tacita_diagnostic::Result;
use tacita_rdf::OutputFile;

/// Writes a line. A closed standard error is no reason to stop.
pub fn say(message: impl Display) {
    writeln!(std::io::stderr().lock(), "{message}").ok();
}

/// Writes a result to standard output, whole.
pub fn print(write: impl FnOnce(&mut OutputFile) -> io::Result<()>) -> Result<()> {
    let mut out = OutputFile::stdout()?;
    out.write_with(write)?;
    out.commit()
}

/// Shows what is being done, on a terminal only, until it is dropped.
pub fn progress(activity: &'static str, bytes: Option<u64>) -> ProgressBar {
    let template = match bytes {
        Some(_) => "{msg} {wide_bar} {bytes}/{total_bytes} ({eta})",
        None => "{spinner} {msg} ({elapsed})",
    };
    let bar = bytes.map_or_else(ProgressBar::no_length, ProgressBar::new);
    let bar = bar.with_message(activity).with_finish(ProgressFinish::AndClear);
    if let (Ok(style), false) = (ProgressStyle::with_template(template), bar.is_hidden()) {
        bar.set_style(style);
        bar.enable_steady_tick(Duration::from_millis(100));
    }
    bar
}

/// A number with separators and its noun: `1 fact`, `12,345 facts`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", indicatif::HumanCount(number as u64), if number == 1 { "" } else { "s" })
}
