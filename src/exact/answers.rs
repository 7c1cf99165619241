//! The answers to a union of patterns under `iga` and `ga`.

use itertools::Itertools;
use tacita_compile::{Presence, Wanted};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_exact::Scope;
use tacita_logic::{Activation, Arg, Conjunction, MAX_REWRITINGS, Predicate, Rewriter, Term};
use tacita_query::{Answers, Query, Union};

use super::ground::{Witnesses, ground};
use crate::{CensorOptions, Instance, Semantics};

/// Stands for a selected variable that a branch does not bind.
const UNBOUND: Term = Term::stranger(0);

impl Instance {
    /// The answers under `iga` or `ga`, each once.
    pub(crate) fn certain_answers(
        &self,
        query: &Query,
        options: &CensorOptions,
    ) -> Result<Answers> {
        let union = query.union(&mut self.terms.write())?;
        let rows = self.certain_rows(&union, options)?;
        let dictionary = self.terms.read();
        dictionary.label_blanks(rows.iter().flatten().copied());
        let cell = |term| (term != UNBOUND).then(|| dictionary.term(term));
        Ok(union.answers(rows.into_iter().map(|row| row.into_iter().map(cell).collect()).collect()))
    }

    /// A literal is given by its value: its spellings could be those of hidden facts.
    fn certain_rows(&self, query: &Union, options: &CensorOptions) -> Result<Vec<Vec<Term>>> {
        let (presence, semantics) = (self.presence(), options.semantics);
        let rewriter = Rewriter::new(self.theory.public_hierarchy());
        let rewritings = rewritings(query, &rewriter, semantics)?;
        let uncopied = self.check_axioms(query, &presence, semantics)?;
        let asked = Vec::from_iter(uncopied.map(|_| Term::SAME_AS));
        let (images, mut outputs) =
            self.images(&presence, Wanted { query: &rewritings, asked: &asked })?;
        if let Some(predicate) = uncopied.filter(|_| !outputs.take("asked_fact").is_empty()) {
            let name = self.show(predicate.term());
            return Err(beyond(semantics, &format!("needs owl:sameAs to copy facts of {name}")));
        }

        let (circuit, candidates, nodes) = self.pool.install(|| {
            let witnesses = Witnesses::take(&mut outputs);
            let facts = witnesses.facts();
            ground(&images, witnesses, &mut outputs, &facts, |mut built, tables| {
                let keys = || tables.keys(images.answers);
                let nodes = keys().map(|key| built.gate(images.answers, key)).collect();
                let candidates = keys().map(|key| key.iter().copied().map(Term).collect_vec());
                (built.circuit, candidates.collect_vec(), nodes)
            })
        });
        let scope = if semantics == Semantics::Ga { Scope::Each } else { Scope::Intersection };
        let search = |deadline| tacita_exact::certain(circuit, nodes, scope, deadline);
        let holds = self.search(options.budget, search)?;
        Ok(candidates
            .into_iter()
            .zip(holds)
            .filter_map(|(row, holds)| holds.then_some(row))
            .collect())
    }

    /// Every optimal censor is closed under the axioms that the policy activates. Refuses a query
    /// that another axiom could add answers to. Returns a class or property of the query that
    /// equalities would add facts to, if the data has any.
    fn check_axioms(
        &self,
        query: &Union,
        presence: &Presence,
        semantics: Semantics,
    ) -> Result<Option<Predicate>> {
        let (theory, rewriter) = (&self.theory, Rewriter::new(&self.theory.hierarchy));
        let atoms =
            query.branches.iter().flat_map(|branch| &branch.pattern.atoms).map(|atom| (0, *atom));
        let needed = Activation::new(&theory.ontology, &rewriter, theory.copying, atoms);
        let possible = presence.in_closure(theory, &rewriter);
        let is_new = |predicate: &Predicate| !theory.activation.predicates.contains_key(predicate);
        let mut uncopied =
            needed.predicates.keys().copied().find(|p| is_new(p) && possible.contains(*p));
        let horns = needed.axioms.iter().map(|active| &active.horn);
        for horn in horns.filter(|horn| theory.ontology.axiom(horn.axiom).is_public) {
            let concluded = horn.conclusion.predicate();
            let can_match =
                |all: Vec<Conjunction>| all.iter().any(|r| possible.can_match(&rewriter, r));
            if !is_new(&concluded) || !rewriter.rewrite(&horn.premises, &[]).map_or(true, can_match)
            {
                continue;
            }
            if horn.axiom == theory.copying {
                uncopied.get_or_insert(concluded);
                continue;
            }
            let axiom = theory.ontology.axiom(horn.axiom);
            let refusal = beyond(semantics, &format!("needs the axiom `{}`", axiom.text));
            return Err(axiom.place.iter().cloned().fold(refusal, Diagnostic::at));
        }
        Ok(uncopied)
    }
}

fn rewritings(
    query: &Union,
    rewriter: &Rewriter<'_>,
    semantics: Semantics,
) -> Result<Vec<Conjunction>> {
    let mut all = Vec::new();
    for branch in &query.branches {
        let rewritings = rewriter.rewrite(&branch.pattern, &branch.named).map_err(|_| {
            Diagnostic::refused(format!(
                "the query is past the limit of {MAX_REWRITINGS} rewritings"
            ))
            .remedy("use fewer blank nodes in one pattern, or select more of its variables")
        })?;
        all.extend(rewritings.into_iter().map(|rewriting| {
            let answer = branch.answer.iter().map(|selected| {
                let position = branch.named.iter().position(|named| Some(*named) == *selected);
                position.map_or(Arg::Constant(UNBOUND), |position| rewriting.answer[position])
            });
            Conjunction { answer: answer.collect(), ..rewriting }
        }));
    }
    if all.iter().any(|rewriting| rewriting.free_variables().count() > 0) {
        return Err(cannot_answer(semantics, "selects a variable that can be any term at all")
            .note(
                "the ontology alone says what is asked of it, by owl:Thing or a reflexive property",
            )
            .remedy("give the variable a class, or use --semantics optimal"));
    }
    Ok(all)
}

fn cannot_answer(semantics: Semantics, cause: &str) -> Diagnostic {
    Diagnostic::refused(format!("`{}` cannot answer a query that {cause}", semantics.name()))
}

fn beyond(semantics: Semantics, cause: &str) -> Diagnostic {
    cannot_answer(semantics, cause)
        .note("beyond OWL 2 QL, it reasons only about what the policy depends on")
        .remedy("use --semantics optimal or mpv")
}
