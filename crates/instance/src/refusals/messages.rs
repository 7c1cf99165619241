//! Lists all refusals of a run, each with the flag that waives it.

use tacita_diagnostic::{Diagnostic, Place, counted};
use tacita_owl::{Refusal, Refused};

use super::flags::{IGNORE_AXIOM, IGNORE_IMPORT, written};
use crate::waiver::{ALLOW_UNSUPPORTED, Waiver};

/// How many refused axioms are shown in full.
const IN_FULL: usize = 10;
/// How many entries a list has, at one line each.
const IN_BRIEF: usize = 50;
/// How many refusals that `--allow-unsupported` waives get a warning of their own.
const WARNED: usize = 20;

/// The name and the value of the flag that waives this refusal and no other line.
pub(super) fn narrowest(refusal: &Refusal) -> Option<(&'static str, String)> {
    match (&refusal.refused, &refusal.cause.details().place) {
        (Refused::Import(iri), _) => Some((IGNORE_IMPORT, iri.clone())),
        (Refused::Remainder, _) => None,
        (_, Some(Place::Line(file, line))) => Some((IGNORE_AXIOM, format!("{file}:{line}"))),
        _ => None,
    }
}

fn flag(refusal: &Refusal) -> String {
    narrowest(refusal).map_or(ALLOW_UNSUPPORTED.to_owned(), |(name, value)| written(name, &value))
}

/// The error for the refusals that nothing waives, if there are any.
pub(super) fn refuse(refusals: &[Refusal]) -> Option<Diagnostic> {
    let (imports, axioms): (Vec<_>, Vec<_>) =
        refusals.iter().partition(|refusal| matches!(refusal.refused, Refused::Import(_)));
    let mut errors = match imports[..] {
        [] => Vec::new(),
        [only] => vec![in_full(only)],
        [first, ..] => {
            let cause = Diagnostic::refused(format!("{} imports are missing", imports.len()))
                .at_known(first.cause.details().place.as_ref())
                .note("no given file declares these ontologies, and nothing is ever fetched");
            let place = |cause: &Diagnostic| cause.details().place.as_ref().map(Place::to_string);
            vec![in_brief(cause, &imports, |cause| place(cause).unwrap_or_default()).remedy(
                "download each and pass it with --ontology, or waive it as shown and risk a leak",
            )]
        }
    };
    let (first, rest) = axioms.split_at(axioms.len().min(IN_FULL));
    errors.extend(first.iter().copied().map(in_full));
    if !rest.is_empty() {
        let more = counted(rest.len() as u64, "more refusal");
        let cause = Diagnostic::refused(format!("{more} of axioms"));
        errors.push(
            in_brief(cause, rest, |cause| cause.details().message.clone())
                .remedy("correct each, or waive it as shown and risk a leak"),
        );
    }
    let last = errors.pop()?;
    let remedy = last.details().remedy.clone().unwrap_or_default();
    errors.push(match remedy.contains(ALLOW_UNSUPPORTED) {
        true => last,
        false => last.remedy(format!("{remedy}; {ALLOW_UNSUPPORTED} waives every refusal")),
    });
    Diagnostic::all(errors)
}

fn in_full(refusal: &Refusal) -> Diagnostic {
    let remedy = refusal.cause.details().remedy.as_deref().unwrap_or("remove it");
    let waiver = flag(refusal);
    refusal
        .cause
        .clone()
        .remedy(format!("{remedy}, or pass {waiver} to go on without it and risk a leak"))
}

/// Adds a line for each refusal: its waiver, and a remark.
fn in_brief(
    mut list: Diagnostic,
    refusals: &[&Refusal],
    remark: impl Fn(&Diagnostic) -> String,
) -> Diagnostic {
    for refusal in refusals.iter().take(IN_BRIEF) {
        list = list.note(format!("{}  ({})", flag(refusal), remark(&refusal.cause)));
    }
    match refusals.len().saturating_sub(IN_BRIEF) {
        0 => list,
        unshown => list.note(format!("and {unshown} more")),
    }
}

/// The warnings for what `--allow-unsupported` lets through. Who names a refusal has seen it.
pub(super) fn warnings(waivers: &[Waiver]) -> Vec<Diagnostic> {
    let mut unseen = waivers.iter().filter(|waiver| !waiver.is_individual());
    let mut warnings: Vec<_> = unseen.by_ref().take(WARNED).map(|w| w.cause.clone()).collect();
    if let unshown @ 1.. = unseen.count() {
        let more = counted(unshown as u64, "more refusal");
        warnings.push(Diagnostic::warning(format!("{ALLOW_UNSUPPORTED} waived {more}")));
    }
    warnings
}

/// The warning for a flag that waives nothing.
pub(super) fn idle(flag: &str, reason: &str) -> Diagnostic {
    Diagnostic::warning(format!("{flag} waives nothing: {reason}")).remedy("correct or remove it")
}
