//! What only censoring shows.

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_compile::jobs::NewFact;
use tacita_diagnostic::{Diagnostic, Place, counted};
use tacita_instance::unsafe_ontology;
use tacita_logic::{Fact, Term};
use tacita_rdf::Document;

use crate::censor::Censor;

impl Censor<'_> {
    /// What its owner should know of the result.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let breaches = self.instance.breach_warnings(&self.breaches);
        [self.unsafe_ontologies(), self.copies_in_ontologies(), breaches, self.idle_replacements()]
            .concat()
    }

    /// The warning that blank nodes keep their facts, though the links to them are hidden.
    pub fn cut_off_nodes(&self) -> Option<Diagnostic> {
        let hidden = self.hidden.iter().map(|hidden| hidden.0.object);
        let severed: HashSet<Term> = hidden.filter(|object| object.is_blank()).collect();
        let facts = self.published.iter().take_while(|_| !severed.is_empty());
        let (mut links, mut described) = (HashMap::<_, Vec<_>>::default(), HashSet::default());
        for fact in facts {
            if fact.object.is_blank() {
                links.entry(fact.subject).or_default().push(fact.object);
            }
            described.extend(severed.get(&fact.subject).copied());
        }
        let linked: HashSet<Term> = links.values().flatten().chain(&severed).copied().collect();
        let mut reached = links.keys().copied().filter(|node| !linked.contains(node)).collect_vec();
        while let Some(node) = reached.pop() {
            described.remove(&node);
            reached.extend(links.remove(&node).unwrap_or_default());
        }
        let nodes = counted(described.len() as u64, "blank node");
        let warning = Diagnostic::warning(format!(
            "the output keeps the facts of {nodes} whose links are hidden"
        ))
        .remedy("`tacita publish` hides what hangs from a hidden link");
        (!described.is_empty()).then_some(warning)
    }

    /// The rules that make new facts, of which none is published.
    fn idle_replacements(&self) -> Vec<Diagnostic> {
        let rule = |new: &NewFact| &self.instance.theory.dependencies[new.rule as usize];
        let working: HashSet<&str> = self.replaced().map(|new| &*rule(new).name).collect();
        let idle = self.replacements.iter().map(rule).filter(|one| !working.contains(&*one.name));
        let warnings = idle.unique_by(|one| &one.name).filter_map(|one| {
            let message = format!("{} replaces nothing: every new value is hidden too", one.title());
            let found = Diagnostic::warning(message)
                .at(one.replacement.as_ref()?.place.clone())
                .remedy("make the expression leave its own results as they are; `tacita explain` says what hides one");
            Some(found)
        });
        warnings.collect()
    }

    /// In a release, the ontology files that repeat a hidden fact in a way that makes it no public
    /// one: as an annotation, or with blank nodes of their own because they are given as data too.
    fn copies_in_ontologies(&self) -> Vec<Diagnostic> {
        let (ontologies, data) = self.instance.documents.split_at(self.instance.ontology_count);
        let copies = ontologies.iter().zip(&self.instance.form.annotations).filter(
            |(ontology, annotations)| {
                let twins = data.iter().filter(|document| document.name == ontology.name);
                let facts: HashSet<Fact> =
                    twins.flat_map(Document::facts).chain(annotations.iter().copied()).collect();
                !facts.is_empty() && self.hidden.iter().any(|hidden| facts.contains(&hidden.0))
            },
        );
        copies.map(|(ontology, _)| unsafe_ontology(Place::File(ontology.name.clone()))).collect()
    }

    /// The ontology files that assert a hidden fact.
    fn unsafe_ontologies(&self) -> Vec<Diagnostic> {
        let ontologies = &self.instance.documents[..self.instance.ontology_count];
        let asserted: HashSet<Fact> =
            ontologies.iter().flat_map(|d| &d.statements).map(|s| s.fact).collect();
        let hidden: HashSet<Fact> =
            self.hidden.iter().map(|h| h.0).filter(|f| asserted.contains(f)).collect();
        let warnings = ontologies.iter().filter_map(|document| {
            let first =
                document.statements.iter().find(|statement| hidden.contains(&statement.fact))?;
            Some(unsafe_ontology(Place::Line(document.name.clone(), first.line.into())))
        });
        warnings.collect()
    }
}
