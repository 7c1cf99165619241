//! The public facts of a release, and what to say when they break a rule.

use itertools::Itertools;
use tacita_compile::{Breach, BreachKind, Presence, ReleaseSource};
use tacita_diagnostic::{Diagnostic, Place};
use tacita_logic::Fact;
use tacita_rdf::{Document, Format};

use crate::instance::Instance;

impl Instance {
    /// The files whose facts can be published or hidden: all, or for a release those of the data.
    pub fn censored_documents(&self) -> &[Document] {
        &self.documents[self.public_documents().len()..]
    }

    /// Their facts, with repeats.
    pub fn censored_facts(&self) -> impl Iterator<Item = Fact> {
        self.censored_documents().iter().flat_map(Document::facts)
    }

    fn public_documents(&self) -> &[Document] {
        &self.documents[..if self.settings.release { self.ontology_count } else { 0 }]
    }

    /// The asserted facts that readers have without the release, with repeats.
    pub fn public_facts(&self) -> Vec<Fact> {
        self.public_documents().iter().flat_map(Document::facts).collect()
    }

    pub(crate) fn release_source(&self) -> Option<ReleaseSource> {
        let predicates = self.public_facts().into_iter().map(Fact::predicate);
        let (public, dropped_links) =
            (Presence::Only(predicates.collect()), self.form.dropped_links.clone());
        self.settings.release.then_some(ReleaseSource { public, dropped_links })
    }

    /// The syntax of an output of the release, and a warning if that loses its graphs.
    pub fn output_format(
        asked: Option<Format>,
        name: &str,
        has_graphs: bool,
    ) -> (Format, Option<Diagnostic>) {
        let by_default = if has_graphs { Format::NQuads } else { Format::NTriples };
        let format = asked.or_else(|| Format::of_name(name)).unwrap_or(by_default);
        let warning =
            Diagnostic::warning(format!("{format} has no graphs, so the release is their union"))
                .remedy("to keep them, write N-Quads, TriG or JSON-LD");
        (format, (has_graphs && !format.has_graphs()).then_some(warning))
    }

    /// A warning for each rule that public facts alone break, unless it has a finding.
    pub fn breach_warnings(&self, breaches: &[Breach]) -> Vec<Diagnostic> {
        let stopping: Vec<_> =
            breaches.iter().filter(|b| b.is_finding()).map(|b| b.rule).unique().collect();
        self.describe(breaches.iter().filter(|breach| !stopping.contains(&breach.rule)))
    }

    /// A finding for each such rule in whose breach the data has a part.
    pub fn breach_findings(&self, breaches: &[Breach]) -> Vec<Diagnostic> {
        self.describe(breaches.iter().filter(|breach| breach.is_finding()))
    }

    fn describe<'a>(&self, breaches: impl Iterator<Item = &'a Breach>) -> Vec<Diagnostic> {
        let key = |breach: &&Breach| (&self.theory.dependencies[breach.rule].name, breach.kind);
        let of_rules = breaches.into_group_map_by(key).into_values();
        // The same files give the same message, however their terms were numbered.
        let order = |b: &&Breach| (b.rule, b.kind, b.terms.map(|term| self.show(term)));
        let firsts = of_rules.filter_map(|own| own.into_iter().min_by_key(order));
        firsts.sorted_by_key(order).map(|breach| self.message(breach)).collect()
    }

    fn message(&self, breach: &Breach) -> Diagnostic {
        let rule = self.theory.dependencies[breach.rule].title();
        let message = match breach.kind {
            BreachKind::Public => Diagnostic::warning(format!(
                "{rule} also matches what follows from an ontology file, which readers have whatever is hidden"
            )),
            BreachKind::Asserted => Diagnostic::finding(format!(
                "{rule} cannot hide a fact of the data, because an ontology file makes it public"
            )),
            BreachKind::Condition => Diagnostic::finding(format!(
                "{rule} cannot hide a fact of an ontology file, and the release shows that the rule applies to it"
            )),
        };
        let message = message
            .remedy("if such facts are secret, move them from the ontology file to the data");
        let [subject, object] = breach.terms;
        let statements = self.public_documents().iter();
        let statements = statements.flat_map(|d| d.statements.iter().map(move |s| (d, s)));
        let likeness = |fact: Fact| [subject, object].map(|term| fact.terms().contains(&term));
        match statements.rev().max_by_key(|(_, statement)| likeness(statement.fact)) {
            Some((document, statement)) => message
                .at(Place::Line(document.name.clone(), statement.line.into()))
                .note(self.show_fact(statement.fact)),
            None => message,
        }
    }
}
