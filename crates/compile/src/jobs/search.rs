//! Gives the images that the exact semantics search through.

use tacita_diagnostic::Result;

use crate::images::{Images, Wanted};
use crate::job::Job;
use crate::rules::compile;
use crate::source::{Minimality, Source};

/// Compiles the program that gives the images of all bodies and heads, and runs no rounds.
pub fn search(source: Source<'_>, wanted: Wanted<'_>) -> Result<Job<Images>> {
    let (compiled, gates) =
        compile(source, Minimality::default(), |compiler| compiler.images(wanted))?;
    Ok(Job::new(compiled, move |outputs| gates.clone().filled(outputs)))
}
