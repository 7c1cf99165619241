//! W04 and W08: variables that fail to tie patterns together.

use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, Place};
use tacita_logic::{Arg, Pattern, Variable};

use crate::located::Located;
use crate::report::{extent, warning};
use crate::spelling;

/// W04: the variables of a head that look like one of the body, and are not.
pub fn misspelt(located: Located<'_>) -> Vec<Diagnostic> {
    let rule = located.rule;
    let name = |v: Variable| rule.variable_names[v.0 as usize].trim_start_matches(['?', '_', ':']);
    let mut warnings = Vec::new();
    for (head, atoms) in rule.heads.iter().zip(located.heads()) {
        let uses = head.variables().counts();
        let args = atoms.flat_map(|(atom, spans)| atom.args().zip(&spans.args));
        let variables = args.filter_map(|(arg, place)| Some((arg.variable()?, place)));
        for (variable, place) in variables.unique_by(|(variable, _)| *variable) {
            let written = text(place);
            if rule.named.contains(&variable) || written == "_" || written.starts_with('[') {
                continue;
            }
            // A blank node is meant to match anything, so it is suspect only with exactly the name
            // of a variable of the body.
            let can_be_typo = uses[&variable] == 1 && !written.starts_with("_:");
            let distance = |meant: &Variable| match name(*meant) == name(variable) {
                true => Some(0),
                false if can_be_typo => {
                    typo_distance(name(variable), name(*meant), uses.contains_key(meant))
                }
                false => None,
            };
            let ranked = rule.named.iter().filter_map(|meant| Some((distance(meant)?, *meant)));
            let Some(meant) = ranked.min().map(|(_, meant)| name(meant)) else { continue };
            let is_json = rule.variable_names[variable.0 as usize].starts_with("_:")
                && !written.starts_with("_:");
            let label = match (is_json, meant == name(variable)) {
                (true, true) => "to mean the body's, list it in the Q(…) of the head".to_owned(),
                (true, false) => format!("did you mean {meant}?"),
                (false, _) => format!("did you mean ?{meant}?"),
            };
            let message =
                format!("{written} is not tied to the body, so any individual satisfies it");
            warnings.push(warning("W04", place, message).label(label));
        }
    }
    warnings
}

/// W04: the variables that only a list of a head has, so that the list asks nothing of them.
pub fn untied_lists(located: Located<'_>) -> impl Iterator<Item = Diagnostic> {
    let rule = located.rule;
    rule.heads.iter().zip(&located.spans.heads).flat_map(move |(head, spans)| {
        let untied = spans.listed.iter().filter(move |(variable, _)| {
            !rule.named.contains(variable)
                && head.variables().filter(|v| v == variable).count() == 1
        });
        untied.map(|(_, place)| {
            let message =
                format!("{} is not tied to the body, so any row satisfies it", text(place));
            warning("W04", place, message).remedy("list a variable of HIDE or WHEN")
        })
    })
}

/// The edits from one name to the other, if they look like an accident. Those from `?x` to `?y`
/// and from `?doctor1` to `?doctor2` do not.
fn typo_distance(written: &str, meant: &str, is_meant_used: bool) -> Option<usize> {
    let [stem, meant_stem] = [written, meant].map(|name| name.trim_end_matches(char::is_numeric));
    let most = match written.chars().count().max(meant.chars().count()) {
        ..3 => 0,
        6.. if !is_meant_used => 2,
        _ => 1,
    };
    spelling::edits(written, meant, most).filter(|_| stem != meant_stem)
}

fn text(place: &Place) -> &str {
    match place {
        Place::Span(source, span) => &source.text[span.clone()],
        _ => "",
    }
}

/// W08: a body whose atoms fall into groups that nothing connects.
pub fn cross_product(located: Located<'_>) -> Option<Diagnostic> {
    let body = &located.rule.body;
    let mut atoms = located.body().filter(|(atom, _)| atom.variables().count() > 0);
    // A shared constant connects two patterns if it is their subject, but not their object.
    let ties = body
        .atoms
        .iter()
        .map(|atom| atom.args().take(1).chain(atom.variables().map(Arg::from)).collect_vec());
    let mut ties = ties.chain(links(body)).chain(links(&located.rule.condition)).collect_vec();
    let mut reached = atoms.next()?.0.variables().map(Arg::from).collect_vec();
    while let Some(at) = ties.iter().position(|tie| tie.iter().any(|arg| reached.contains(arg))) {
        reached.extend(ties.swap_remove(at));
    }
    let (_, apart) =
        atoms.find(|(atom, _)| atom.variables().any(|v| !reached.contains(&v.into())))?;
    let message = format!("the body of rule {} is a cross product", located.rule.name);
    let found = warning("W08", &apart.atom, message)
        .label("nothing connects this to the first pattern")
        .note("every match of one part is paired with every match of the other")
        .remedy("join them with a variable, or write a rule for each");
    Some(found)
}

/// The variables of each pattern, path and test of a block.
fn links(block: &Pattern) -> impl Iterator<Item = Vec<Arg>> {
    let goals = block.goals().map(|goal| goal.variables().collect_vec());
    let paths = block.paths.iter().map(|path| path.variables().collect_vec());
    let tests = block.tests.iter().map(|test| test.variables());
    goals.chain(paths).chain(tests).map(|all| all.into_iter().map(Arg::from).collect())
}

/// W08: a condition whose variables no other block has.
pub fn untied_condition(located: Located<'_>) -> Option<Diagnostic> {
    let rule = located.rule;
    let own = rule.condition.variables().filter(|v| rule.named.contains(v)).collect_vec();
    let mut others = std::iter::once(&rule.body).chain(&rule.heads).flat_map(Pattern::variables);
    let name = &rule.variable_names[own.first()?.0 as usize];
    (!others.any(|variable| own.contains(&variable))).then(|| {
        let place = extent(&located.spans.condition.atoms).unwrap_or_else(|| rule.place.clone());
        warning(
            "W08",
            &place,
            format!("the condition of rule {} shares no variable with its body", rule.name),
        )
        .note(format!(
            "one match for {name}, anywhere, makes the rule hide every match of its body"
        ))
        .remedy("use a variable of HIDE here, or write [] if that is what is meant")
    })
}
