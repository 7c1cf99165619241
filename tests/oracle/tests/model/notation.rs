//! The paper's notation for atoms and rules, as JSON policies have it.

use tacita_oracle::{Argument, Atom, Facts, Name, Pattern, Rule, Term};

pub fn name(text: &str) -> Name {
    match Term::parse(text) {
        Some(Term::Iri(name)) => name,
        _ => text.trim_start_matches(':').to_owned().leak(),
    }
}

/// Splits `p(a,b), C(a)` into atoms over words.
fn atoms(text: &str) -> Vec<(Name, Vec<&str>)> {
    let calls = text.split(')').filter_map(|call| call.split_once('('));
    let atom = |(predicate, words): (&str, _)| {
        let predicate = name(predicate.trim_start_matches([',', ' ']));
        (predicate, str::split(words, ',').filter(|word| !word.is_empty()).collect())
    };
    calls.map(atom).collect()
}

fn atom<T: Copy>(predicate: Name, arguments: Vec<T>) -> Atom<T> {
    Atom { predicate, subject: arguments[0], object: arguments.get(1).copied() }
}

/// Reads `a`, `_:n`, `7`, `07` or `7.0`.
pub fn term(word: &str) -> Term {
    let number = |datatype| {
        Term::parse(&format!("\"{word}\"^^<http://www.w3.org/2001/XMLSchema#{datatype}>"))
    };
    let blank = Term::parse(word).filter(|term| term.is_blank());
    blank
        .or_else(|| number("integer"))
        .or_else(|| number("decimal"))
        .unwrap_or_else(|| Term::Iri(name(word)))
}

/// Reads a variable `?0`, a blank node `_1`, or a term.
pub fn argument(word: &str) -> Argument {
    match word.split_at(1) {
        ("?", number) => Argument::Named(number.parse().unwrap()),
        ("_", number) => Argument::Existential(number.parse().unwrap()),
        _ => Argument::Constant(term(word)),
    }
}

/// Reads `p(?0,_1), C(a)`.
pub fn pattern(text: &str) -> Pattern {
    let atoms = atoms(text).into_iter();
    Pattern::new(atoms.map(|(p, words)| atom(p, words.into_iter().map(argument).collect())))
}

/// Reads `p(a,b), C(a), v(a,7), v(a,07)`.
pub fn facts(text: &str) -> Facts {
    atoms(text)
        .into_iter()
        .map(|(p, words)| atom(p, words.into_iter().map(term).collect()))
        .collect()
}

/// Reads `Q(x) :- :p(x,y), :C(:a).` and a head like it, or `false`.
pub fn rule(title: &str, body: &str, head: &str) -> Rule {
    let mut variables: Vec<(bool, String)> = Vec::new();
    let mut pattern = |text: &str, in_head: bool| {
        let (listed, conjunction) = text.split_once(":-")?;
        let named = atoms(listed).remove(0).1;
        let mut argument = |word: &str| {
            if word.starts_with([':', '<']) {
                return Argument::Constant(Term::Iri(name(word)));
            }
            let is_named = named.contains(&word);
            let key = (in_head && !is_named, word.to_owned());
            let number =
                variables.iter().position(|other| *other == key).unwrap_or(variables.len());
            if number == variables.len() {
                variables.push(key);
            }
            if is_named { Argument::Named(number) } else { Argument::Existential(number) }
        };
        let atoms = atoms(conjunction).into_iter();
        Some(Pattern::new(
            atoms.map(|(p, words)| atom(p, words.into_iter().map(&mut argument).collect())),
        ))
    };
    let body = pattern(body, false).unwrap();
    Rule::new(title, body, pattern(head, true).into_iter().collect())
}

pub fn policy(json: &str) -> Vec<Rule> {
    let document: serde_json::Value = serde_json::from_str(json).unwrap();
    let read = |object: &serde_json::Value| {
        let [title, body, head] = ["name", "body", "head"].map(|key| object[key].as_str().unwrap());
        rule(title, body, head)
    };
    document["rules"].as_array().unwrap().iter().map(read).collect()
}
