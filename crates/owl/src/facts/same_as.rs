//! Between classes or properties, `owl:sameAs` is also an equivalence.

use foldhash::{HashMap, HashSet};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Axiom, Fact, Role, Term};

use super::hierarchy::subproperties;
use crate::expression::{Class, Form};
use crate::files::{Files, Origin};
use crate::graph::is_blank;
use crate::marks::{Mark, Marks};
use crate::normal::{Normal, Normaliser, TooLarge};
use crate::refusal::Refused;
use crate::report::Report;
use crate::word::Word;

type Link = (Fact, Origin);

/// Adds an equivalence for each name that a chain of such facts links to a class or property.
pub(crate) fn same_as(
    files: &Files,
    normal: &mut Normal,
    marks: &mut Marks,
    report: &mut Report,
) -> Result<()> {
    let equating = subproperties(&normal.ontology, [Term::SAME_AS]);
    equating.iter().for_each(|&property| marks.set(property, Mark::EQUATES));
    if !equating.iter().any(|&property| marks.has(property, Mark::FACT_PROPERTY)) {
        return Ok(());
    }
    let is_link = |fact: Fact| marks.has(fact.property, Mark::EQUATES) && !fact.object.is_literal();
    let links: Vec<Link> = files.statements().filter(|(fact, _)| is_link(*fact)).collect();
    let (mut classes, mut properties) = (Vec::new(), Vec::new());
    for &(fact, origin) in &links {
        for end in [fact.subject, fact.object] {
            let is_new = !marks.has(end, Mark::EQUATED);
            marks.set(end, Mark::EQUATED);
            if is_reserved(end, files.word(end), marks) {
                let message = format!("this triple gives {} another name", files.show(end));
                let refusal = Diagnostic::refused(message).at(files.place(origin));
                let remedy = "remove it, or use owl:equivalentClass for an anonymous class";
                report.refuse(Refused::Axiom, refusal.note(files.show_fact(fact)).remedy(remedy));
                continue;
            }
            if !is_new {
                continue;
            }
            let is_built_in = end == Term::THING || end == Term::NOTHING;
            classes.extend((is_built_in || marks.has(end, Mark::ANY_CLASS)).then_some(end));
            properties.extend(marks.has(end, Mark::ANY_PROPERTY).then_some(end));
        }
    }
    if classes.is_empty() && properties.is_empty() {
        return Ok(());
    }

    let mut neighbours: HashMap<Term, Vec<(Term, usize)>> = HashMap::default();
    for (index, (fact, _)) in links.iter().enumerate() {
        neighbours.entry(fact.subject).or_default().push((fact.object, index));
        neighbours.entry(fact.object).or_default().push((fact.subject, index));
    }
    for (starts, are_classes) in [(classes, true), (properties, false)] {
        let is_name = |term| !is_blank(term) || are_classes;
        let is_usable = |term| !is_reserved(term, files.word(term), marks);
        for (one, other, link) in spanning_pairs(&starts, &neighbours, is_name, is_usable) {
            let (form, mark) = if are_classes {
                (Form::EquivalentClasses(class(one, files), class(other, files)), Mark::CLASS)
            } else {
                (Form::EquivalentRoles(Role::forward(one), Role::forward(other)), Mark::PROPERTY)
            };
            marks.set(other, mark);
            add(&form, links[link], files, normal, report)?;
        }
    }
    Ok(())
}

/// Whether another name for the term would let facts state axioms.
pub(crate) fn is_reserved(term: Term, word: Word, marks: &Marks) -> bool {
    word.is_reserved_property()
        || matches!(word, Word::Has(_) | Word::Reifies)
        || marks.has(term, Mark::EXPRESSION)
}

fn class(name: Term, files: &Files) -> Class {
    match files.word(name) {
        Word::Thing => Class::Thing,
        Word::Nothing => Class::Nothing,
        word if word.is_schema_class() || word == Word::NamedIndividual => Class::Reserved(name),
        _ => Class::Named(name),
    }
}

/// Pairs that connect all names reachable from the starts, each with the link to its second name.
fn spanning_pairs(
    starts: &[Term],
    neighbours: &HashMap<Term, Vec<(Term, usize)>>,
    is_name: impl Fn(Term) -> bool,
    is_usable: impl Fn(Term) -> bool,
) -> Vec<(Term, Term, usize)> {
    let (mut pairs, mut seen) = (Vec::new(), HashSet::default());
    for &start in starts {
        let mut pending = Vec::from_iter(seen.insert(start).then_some((start, start)));
        while let Some((node, last_name)) = pending.pop() {
            for &(next, link) in neighbours.get(&node).into_iter().flatten() {
                if is_usable(next) && seen.insert(next) {
                    pairs.extend(is_name(next).then_some((last_name, next, link)));
                    pending.push((next, if is_name(next) { next } else { last_name }));
                }
            }
        }
    }
    pairs
}

fn add(
    form: &Form,
    (fact, origin): Link,
    files: &Files,
    normal: &mut Normal,
    report: &mut Report,
) -> Result<()> {
    let axiom = normal.ontology.add_axiom(Axiom {
        text: files.show_fact(fact),
        place: Some(files.place(origin)),
        // In a data file the triple is a fact, which the policy may hide.
        is_public: files.is_ontology(origin.document),
    });
    let outcome = Normaliser::new(normal, files, None, axiom).run(form);
    let outcome = outcome.map_err(|TooLarge(cause)| Diagnostic::refused(cause))?;
    outcome.report(axiom, &mut normal.ontology, files, report);
    Ok(())
}
