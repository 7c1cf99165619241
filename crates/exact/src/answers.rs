//! The answers to a union of patterns under `iga` and `ga`.

use std::time::Duration;

use itertools::Itertools;
use tacita_compile::{Presence, Wanted, jobs};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Instance;
use tacita_logic::{Activation, Arg, Conjunction, MAX_REWRITINGS, Predicate, Rewriter, Term};
use tacita_query::{Answers, Query, Union};

use crate::certain::{Scope, certain};
use crate::ground::{ground, witness_facts};
use crate::search::within_budget;

/// Stands for a selected variable that a branch does not bind.
const UNBOUND: Term = Term::fresh_constant(0);

/// The answers that hold in a scope, each once.
pub fn certain_answers(
    instance: &Instance,
    query: &Query,
    scope: Scope,
    budget: Duration,
) -> Result<Answers> {
    let union = query.union(&mut instance.terms.write())?;
    let theory = &instance.theory;
    let atoms = union.branches.iter().flat_map(|branch| &branch.pattern.atoms);
    let wanted = atoms.map(|atom| (0, atom.predicate()));
    let rewriter = Rewriter::new(&theory.hierarchy);
    let needed = Activation::new(&theory.ontology, &rewriter, theory.copying, wanted);
    let rows = certain_rows(instance, &union, &needed, scope, budget)?;
    let dictionary = instance.terms.read();
    dictionary.label_blanks(rows.iter().flatten().copied());
    let cell = |term| (term != UNBOUND).then(|| dictionary.term(term));
    let mut answers =
        union.answers(rows.into_iter().map(|row| row.into_iter().map(cell).collect()).collect());
    answers.warnings = theory.ontology.omissions_in_query(&needed, |axiom| axiom.is_public);
    Ok(answers)
}

/// A literal is given by its value: its spellings could be those of hidden facts.
fn certain_rows(
    instance: &Instance,
    query: &Union,
    needed: &Activation,
    scope: Scope,
    budget: Duration,
) -> Result<Vec<Vec<Term>>> {
    let presence = instance.presence();
    let rewriter = Rewriter::new(instance.theory.public_hierarchy());
    let rewritings = rewritings(query, &rewriter, scope)?;
    let uncopied = check_axioms(instance, needed, &presence, scope)?;
    let asked = Vec::from_iter(uncopied.map(|_| Term::SAME_AS));
    let wanted = Wanted { query: &rewritings, asked: &asked };
    let images =
        instance.run(instance.compile(&presence, |source| jobs::search(source, wanted))?)?;
    if let Some(predicate) = uncopied.filter(|_| !images.asked.is_empty()) {
        let name = instance.show(predicate.term());
        return Err(beyond(scope, &format!("needs owl:sameAs to copy facts of {name}")));
    }

    let (circuit, candidates, nodes) = instance.pool.install(|| {
        let (facts, answers) = (witness_facts(&images), images.answers);
        ground(images, &facts, |mut built, tables| {
            let keys = || tables.keys(answers);
            let nodes = keys().map(|key| built.gate(answers, key)).collect();
            let candidates = keys().map(|key| key.iter().copied().map(Term).collect_vec());
            (built.circuit, candidates.collect_vec(), nodes)
        })
    });
    let holds =
        within_budget(instance, budget, |deadline| certain(circuit, nodes, scope, deadline))?;
    Ok(candidates.into_iter().zip(holds).filter_map(|(row, holds)| holds.then_some(row)).collect())
}

/// Every optimal censor is closed under the axioms that the policy activates. Refuses a query
/// that another axiom could add answers to. Returns a class or property of the query that
/// equalities would add facts to, if the data has any.
fn check_axioms(
    instance: &Instance,
    needed: &Activation,
    presence: &Presence,
    scope: Scope,
) -> Result<Option<Predicate>> {
    let (theory, rewriter) = (&instance.theory, Rewriter::new(&instance.theory.hierarchy));
    let possible = presence.in_closure(theory, &rewriter);
    let is_new = |predicate: &Predicate| !theory.activation.covers(*predicate);
    let mut uncopied =
        needed.predicates.keys().copied().find(|p| is_new(p) && possible.contains(*p));
    let horns = needed.axioms.iter().map(|active| &active.horn);
    for horn in horns.filter(|horn| theory.ontology.axiom(horn.axiom).is_public) {
        let concluded = horn.conclusion.predicate();
        let can_match =
            |all: Vec<Conjunction>| all.iter().any(|r| possible.can_match(&rewriter, r));
        if !is_new(&concluded) || !rewriter.rewrite(&horn.premises, &[]).map_or(true, can_match) {
            continue;
        }
        if horn.axiom == theory.copying {
            uncopied.get_or_insert(concluded);
            continue;
        }
        let axiom = theory.ontology.axiom(horn.axiom);
        let refusal = beyond(scope, &format!("needs the axiom `{}`", axiom.text));
        return Err(refusal.at_known(axiom.place.as_ref()));
    }
    Ok(uncopied)
}

fn rewritings(query: &Union, rewriter: &Rewriter<'_>, scope: Scope) -> Result<Vec<Conjunction>> {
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
        return Err(cannot_answer(scope, "selects a variable that can be any term at all")
            .note(
                "the ontology alone says what is asked of it, by owl:Thing or a reflexive property",
            )
            .remedy("give the variable a class, or use --semantics optimal"));
    }
    Ok(all)
}

fn cannot_answer(scope: Scope, cause: &str) -> Diagnostic {
    let semantics = match scope {
        Scope::Each => "ga",
        Scope::Intersection => "iga",
    };
    Diagnostic::refused(format!("`{semantics}` cannot answer a query that {cause}"))
}

fn beyond(scope: Scope, cause: &str) -> Diagnostic {
    cannot_answer(scope, cause)
        .note("beyond OWL 2 QL, it reasons only about what the policy depends on")
        .remedy("use --semantics optimal or mpv")
}
