//! Whether some facts can be published together at all.

use std::time::Duration;

use foldhash::HashSet;
use itertools::Itertools;
use oxrdf::vocab::rdf;
use oxrdf::{TermRef, TripleRef};
use tacita_compile::Wanted;
use tacita_diagnostic::Result;
use tacita_logic::{Concept, Fact};

use super::ground::{Witnesses, ground};
use crate::run::into_facts;
use crate::{CensorOptions, Error, Instance, Semantics};

impl Instance {
    /// Whether some censor holds all of these facts, so that they can be published together.
    ///
    /// A fact outside the closure is in no censor. The search has
    /// [`CensorOptions::DEFAULT_BUDGET`].
    ///
    /// ```
    /// # use tacita::{Loader, Semantics};
    /// # let instance = Loader::new().ontology("data/hospital.ttl")
    /// #     .policy("data/hospital.policy").data("data/hospital.nt").load()?;
    /// let censor = instance.censor(Semantics::Optimal)?;
    /// let mut facts: Vec<_> = censor.published().collect();
    /// assert!(instance.disclosable(&facts)?);
    /// facts.extend(censor.hidden().next());
    /// assert!(!instance.disclosable(&facts)?);
    /// # Ok::<(), tacita::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::censor`] under [`Semantics::Optimal`].
    pub fn disclosable<'t>(
        &self,
        triples: impl IntoIterator<Item = impl Into<TripleRef<'t>>>,
    ) -> std::result::Result<bool, Error> {
        let triples = triples.into_iter().map(Into::into).filter(|t| !self.is_trivial(*t));
        let facts = triples.map(|triple| self.find_fact(triple)).collect_vec();
        Ok(self.one_censor_holds(&facts, CensorOptions::DEFAULT_BUDGET)?)
    }

    /// `None` stands for a fact with a term that no file has.
    fn one_censor_holds(&self, facts: &[Option<Fact>], budget: Duration) -> Result<bool> {
        CensorOptions::new(Semantics::Optimal).check(self)?;
        let asked = facts.iter().flatten().map(|fact| fact.predicate().term()).collect_vec();
        let (images, mut outputs) =
            self.images(&self.presence(), Wanted { asked: &asked, ..Wanted::default() })?;
        let present = into_facts(outputs.take("asked_fact"));
        let present: HashSet<_> = present.into_iter().flatten().collect();
        if !facts.iter().all(|fact| fact.is_some_and(|fact| present.contains(&fact))) {
            return Ok(false);
        }
        let given: HashSet<_> = facts.iter().flatten().collect();
        let circuit = self.pool.install(|| {
            let witnesses = Witnesses::take(&mut outputs);
            let mut others = witnesses.facts();
            others.retain(|fact| !given.contains(fact));
            ground(&images, witnesses, &mut outputs, &others, |built, _| built.circuit)
        });
        self.search(budget, |deadline| tacita_exact::has_censor(circuit, deadline))
    }

    fn find_fact(&self, triple: TripleRef<'_>) -> Option<Fact> {
        let find = |term: TermRef<'_>| self.terms.read().find(term);
        let (subject, property) = (find(triple.subject.into())?, find(triple.predicate.into())?);
        Some(Fact::new(subject, property, find(triple.object)?))
    }

    /// Whether the ontology says this of everything.
    fn is_trivial(&self, triple: TripleRef<'_>) -> bool {
        let (hierarchy, dictionary) = (&self.theory.hierarchy, self.terms.read());
        if triple.predicate == rdf::TYPE {
            let class = dictionary.find(triple.object);
            return class.is_some_and(|class| hierarchy.is_universal(Concept::Class(class)));
        }
        let property = dictionary.find(triple.predicate.into());
        triple.object == triple.subject.into()
            && property.is_some_and(|p| hierarchy.is_reflexive(p))
    }
}
