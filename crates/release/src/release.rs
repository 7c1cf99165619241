//! A release, with what its owner must review first.

use std::time::Instant;

use itertools::Itertools;
use serde_json::{Value, json};
use tacita_censor::{Censor, Options};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Instance;
use tacita_logic::Fact;

use crate::accept::Accept;
use crate::dump::Dump;
use crate::remedy::Adviser;
use crate::review::Echoes;

/// So many findings fill a screen.
const SHOWN: usize = 5;

/// A release that has been searched for echoes. It is fit to give out only if it has no finding.
pub struct Release<'a> {
    /// Its facts.
    pub censor: Censor<'a>,
    /// The facts of the data that it hides.
    pub withheld: Vec<Fact>,
    /// The echoes that are findings, the gravest first.
    pub echoes: Vec<Echoes>,
    /// Those that its owner has accepted.
    pub accepted: Vec<Echoes>,
    /// What else could give a secret away, and stops no release.
    pub cautions: Vec<Diagnostic>,
    /// Whether the search was skipped.
    pub accepts_all: bool,
}

impl<'a> Release<'a> {
    /// Computes the release, and searches it.
    pub fn new(instance: &'a Instance, options: &Options, accept: &Accept) -> Result<Self> {
        if !instance.settings.release {
            return Err(Diagnostic::usage("these files were not loaded for a release")
                .remedy("pass --release"));
        }
        let options = Options { counts_rules: true, keeps_findings: true, ..options.clone() };
        let mut censor = Censor::new(instance, &options)?;
        let (started, accepts_all) = (Instant::now(), accept.is_all());
        let search = || -> Result<_> {
            let dictionary = instance.terms.read();
            let dump = Dump::new(&censor, &dictionary);
            let (adviser, standings) = (Adviser::new(&dump), accept.standings(&dump));
            let echoes = || if accepts_all { Ok(Vec::new()) } else { dump.echoes(&standings) };
            let (echoes, cautions) = rayon::join(echoes, || dump.cautions(&adviser));
            let cautions = [accept.unknown_names(&dump), cautions].concat();
            let (accepted, open) = accept.partition(echoes?, &dump);
            Ok((
                [accepted, open].map(|echoes| dump.review(echoes, &adviser, &standings)),
                cautions,
                dump.hidden,
            ))
        };
        let ([accepted, echoes], cautions, withheld) = instance.pool.install(search)?;
        censor.phases.push(("echoes", started.elapsed()));
        Ok(Self { censor, withheld, echoes, accepted, cautions, accepts_all })
    }

    /// Every finding, the gravest first.
    pub fn findings(&self) -> Vec<Diagnostic> {
        self.censor.findings().into_iter().chain(self.echoes.iter().map(Echoes::finding)).collect()
    }

    /// The gravest findings, which fill at most a screen. Of those that one rule mends, only the
    /// first is among them.
    pub fn gravest_findings(&self) -> Vec<Diagnostic> {
        let distinct = self.echoes.iter().unique_by(|echoes| &echoes.remedy).map(|first| {
            let paths = self.echoes.iter().filter(|other| other.remedy == first.remedy).count() - 1;
            let mut first = first.clone();
            if paths > 0 {
                first.message += &format!(
                    " (and more under {})",
                    tacita_diagnostic::counted(paths as u64, "other path")
                );
            }
            first.finding()
        });
        self.censor.findings().into_iter().chain(distinct).take(SHOWN).collect()
    }

    /// The figures of the censor, with the findings and the accepted echoes. It quotes secrets.
    pub fn stats_json(&self) -> Value {
        let echoes = |all: &[Echoes]| -> Value {
            let one = |e: &Echoes| {
                json!({
                    "path": e.path, "count": e.count, "message": e.message, "example": e.example,
                    "remedy": e.remedy.to_string(), "accept_echo": e.property,
                    "accept_echo_of": e.faint_sources, "values": e.values,
                })
            };
            all.iter().map(one).collect()
        };
        let breaches = self.censor.findings().into_iter().map(|finding| {
            let details = finding.details();
            json!({"message": details.message, "place": details.place.as_ref().map(ToString::to_string)})
        });
        let mut stats = self.censor.stats_json();
        stats["hidden_asserted"] = self.withheld.len().into();
        stats["breaches"] = breaches.collect();
        stats["cautions"] = self.cautions.iter().map(|one| &*one.details().message).collect();
        stats["echoes_searched"] = (!self.accepts_all).into();
        stats["echoes"] = echoes(&self.echoes);
        stats["accepted_echoes"] = echoes(&self.accepted);
        stats
    }
}
