//! The echoes that the owner of the data has read and accepted.

use tacita_diagnostic::Diagnostic;
use tacita_logic::Term;

use crate::dump::Dump;
use crate::echo::Echo;
use crate::standing::{Standing, Standings};

/// Which echoes are no findings. A property is a prefixed name or an IRI.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Accept {
    under: Vec<String>,
    of: Vec<String>,
}

impl Accept {
    /// No echo.
    pub fn none() -> Self {
        Self::default()
    }

    /// Every echo, so that there is no search.
    pub fn all() -> Self {
        Self::none().under("all")
    }

    /// Also the echoes with this property in their path.
    pub fn under(mut self, property: impl Into<String>) -> Self {
        self.under.push(property.into());
        self
    }

    /// Also the echoes of what is hidden with this property in its path.
    pub fn of(mut self, property: impl Into<String>) -> Self {
        self.of.push(property.into());
        self
    }

    pub(crate) fn is_all(&self) -> bool {
        self.under.iter().any(|name| name == "all")
    }

    /// A caution for each name that no file has, and that so accepts nothing.
    pub(crate) fn unknown_names(&self, dump: &Dump<'_>) -> Vec<Diagnostic> {
        let names = self
            .under
            .iter()
            .chain(&self.of)
            .filter(|name| *name != "all" && find(name, dump).is_none());
        let caution = |name| {
            Diagnostic::caution(format!(
                "no file has the property {name}, so no echo is accepted for it"
            ))
            .remedy("write it as a finding does")
        };
        names.map(caution).collect()
    }

    /// The standing of each hidden fact.
    pub(crate) fn standings<'a>(&self, dump: &'a Dump<'a>) -> Standings<'a> {
        Standings::new(dump, self.of.iter().filter_map(|name| find(name, dump)).collect())
    }

    /// The accepted echoes, and the others.
    pub(crate) fn partition(&self, echoes: Vec<Echo>, dump: &Dump<'_>) -> (Vec<Echo>, Vec<Echo>) {
        let under: Vec<_> = self.under.iter().filter_map(|name| find(name, dump)).collect();
        let standings = self.standings(dump);
        echoes.into_iter().partition(|echo| {
            let path = echo
                .site
                .fact()
                .map_or_else(|| dump.hidden_path(echo), |fact| dump.records.path(fact));
            standings.of(echo.hidden, echo.repeated) == Standing::Accepted
                || path.iter().any(|property| under.contains(property))
        })
    }
}

fn find(name: &str, dump: &Dump<'_>) -> Option<Term> {
    dump.dictionary.find_iri(&dump.censor.instance.prefixes.expand(name))
}
