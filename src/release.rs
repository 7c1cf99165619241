//! The data less its secrets, in the form in which it came.

use std::fmt;
use std::io::Write;

use tacita_diagnostic::Diagnostic;

use crate::{Accept, CensorOptions, Error, Format, Instance, Stats, Warning};

/// A release that has been searched for echoes: published terms that repeat a hidden fact.
pub struct Release<'a>(tacita_release::Release<'a>);

impl Instance {
    /// Computes the release of files that were loaded with [`crate::Loader::release`], and searches
    /// it for echoes. Those that `accept` covers are no findings.
    ///
    /// ```
    /// use tacita::{Accept, Format, Loader, Semantics};
    ///
    /// let loader = Loader::new().ontology("data/clinic/clinic.ttl").data("data/clinic/patients.ttl");
    /// let instance = loader.policy("data/clinic/first.policy").release(true).load()?;
    /// let release = instance.publish(Semantics::Mpv, &Accept::none())?;
    /// assert!(release.findings()[0].to_string().contains(":summary"));
    /// assert!(release.write(Format::Turtle, std::io::sink()).is_err());
    /// # Ok::<(), tacita::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::censor`], but a finding is none here.
    pub fn publish(
        &self,
        options: impl Into<CensorOptions>,
        accept: &Accept,
    ) -> Result<Release<'_>, Error> {
        Ok(Release(tacita_release::Release::new(&self.inner, &options.into().0, accept)?))
    }
}

impl Release<'_> {
    /// What must be reviewed before it can be written, the gravest first. They quote secrets.
    pub fn findings(&self) -> Vec<Error> {
        self.0.findings().into_iter().map(Error::from).collect()
    }

    /// Those of [`crate::Censor::warnings`], and cautions on what could give a secret away without
    /// being an echo.
    pub fn warnings(&self) -> Vec<Warning> {
        Warning::all(self.0.censor.warnings().iter().chain(&self.0.cautions))
    }

    /// Counts the facts.
    pub fn stats(&self) -> Stats {
        self.0.censor.stats()
    }

    /// Writes it, with the graphs and the prefixes of the data. A syntax without graphs gets their
    /// union. `out` needs no buffer.
    ///
    /// # Errors
    /// If it has a finding or the syntax cannot hold it, and then nothing is written. If `out` fails.
    pub fn write(&self, format: Format, out: impl Write + Send) -> Result<(), Error> {
        Diagnostic::all(self.0.gravest_findings()).map_or(Ok(()), Err)?;
        let tacita_censor::Censor { instance, published, graphs, .. } = &self.0.censor;
        instance.check_format(published, graphs, format.internal())?;
        let written = instance.write(published, graphs, format.internal(), out);
        Ok(written.map_err(|error| tacita_rdf::write_failure("the release", &error))?)
    }
}

/// Shows no facts: they may be secrets.
impl fmt::Debug for Release<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Release").finish_non_exhaustive()
    }
}
