//! Queries over what a reader has.

use std::sync::Arc;

use foldhash::HashSet;
use tacita_diagnostic::Result;
use tacita_exact::{Scope, certain_answers};
use tacita_instance::Instance;
use tacita_logic::{Fact, Origin};
use tacita_query::{Answers, Limits, Query, Store};

use crate::censor::Censor;
use crate::options::Options;
use crate::semantics::Semantics;

/// The certain answers over the ontology and what a semantics publishes.
pub fn answer(instance: &Instance, query: &Query, options: &Options) -> Result<Answers> {
    let scope = match options.semantics {
        Semantics::Iga => Scope::Intersection,
        Semantics::Ga => Scope::Each,
        _ => return Censor::new(instance, options)?.answer(query),
    };
    options.check(instance.settings.asserted_only)?;
    if has_secrets(instance) {
        return certain_answers(instance, query, scope, options.budget);
    }
    // With nothing to hide there is one censor, and the reader knows every axiom.
    Censor::new(instance, &Options::new(Semantics::Mpv))?.answer(query)
}

fn has_secrets(instance: &Instance) -> bool {
    let has_rule =
        instance.theory.dependencies.iter().any(|r| !matches!(r.origin, Origin::Horn(_)));
    has_rule || instance.settings.release
}

/// What a reader has from other files: the memberships in anonymous classes, which are never
/// written, and beside a release all facts of the ontology.
pub fn unwritten_facts(instance: &Instance, is_hidden: impl Fn(Fact) -> bool) -> Vec<Fact> {
    if instance.settings.release {
        return instance.public_facts();
    }
    let documents = &instance.documents;
    let known = if has_secrets(instance) { instance.ontology_count } else { documents.len() };
    let asserted = documents[..known].iter().flat_map(|d| &d.statements).map(|s| s.fact);
    asserted.filter(|&fact| fact.is_helper() && !is_hidden(fact)).collect()
}

/// Indexes what a reader has: the `published` facts, which have their labels, the
/// [`unwritten_facts`] and the axioms.
pub fn reader_store(
    instance: &Instance,
    published: impl Iterator<Item = Fact> + Clone + Send,
    unwritten: &[Fact],
) -> Result<Store> {
    let axioms: HashSet<Fact> = instance.passed_on.iter().copied().collect();
    let facts = published.filter(|fact| axioms.is_empty() || !axioms.contains(fact));
    let (has_secrets, is_closed) = (has_secrets(instance), !instance.settings.asserted_only);
    instance.pool.install(|| {
        let dictionary = instance.terms.read();
        dictionary.label_blanks_in(unwritten.iter().copied());
        let facts = facts.chain(unwritten.iter().copied());
        let is_known = |axiom: &tacita_logic::Axiom| axiom.is_public || !has_secrets;
        Store::new(&dictionary, facts, &instance.theory.ontology, is_known, is_closed)
    })
}

impl Censor<'_> {
    /// The certain answers over the ontology and the published facts.
    pub fn answer(&self, query: &Query) -> Result<Answers> {
        let settings = self.instance.settings;
        let (derivations, workers, engine) =
            (settings.max_derivations, settings.workers, settings.engine);
        Ok(self
            .store()?
            .answer(query, &Limits { derivations, workers, engine, ..Limits::default() })?)
    }

    /// The index of the published facts. The first call builds it.
    pub fn store(&self) -> Result<Arc<Store>> {
        let build = || {
            let hidden = self.hidden.iter().map(|hidden| hidden.0);
            let hidden: HashSet<Fact> = hidden.filter(|fact| fact.is_helper()).collect();
            let unwritten = unwritten_facts(self.instance, |fact| hidden.contains(&fact));
            reader_store(self.instance, self.published.iter(), &unwritten).map(Arc::new)
        };
        self.store.get_or_init(build).clone()
    }
}
