//! The echoes that the owner of the data has read and accepted.

use tacita_diagnostic::Diagnostic;
use tacita_logic::Term;

use crate::dump::Dump;
use crate::echo::Echo;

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

    /// The accepted echoes, and the others.
    pub(crate) fn partition(&self, echoes: Vec<Echo>, dump: &Dump<'_>) -> (Vec<Echo>, Vec<Echo>) {
        let find = |name: &String| find(name, dump);
        let [under, of] =
            [&self.under, &self.of].map(|names| names.iter().filter_map(find).collect::<Vec<_>>());
        let meets =
            |path: &[Term], listed: &[Term]| path.iter().any(|property| listed.contains(property));
        echoes.into_iter().partition(|echo| {
            let hidden_path = dump.hidden_path(echo);
            let path = echo.site.fact().map(|fact| dump.records.path(fact));
            meets(&hidden_path, &of) || meets(path.as_ref().unwrap_or(&hidden_path), &under)
        })
    }
}

fn find(name: &str, dump: &Dump<'_>) -> Option<Term> {
    dump.dictionary.find_iri(&dump.censor.instance.prefixes.expand(name))
}
