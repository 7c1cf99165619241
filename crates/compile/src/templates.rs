//! Expands the `.template` and `.use` lines of the fixed rules, which the engine does not know.

use itertools::Itertools;
use tacita_rules::FILES;

/// Plain Datalog from one file, with each line where it is in that file.
pub struct Piece {
    /// The position in [`FILES`].
    pub file: usize,
    pub text: String,
}

/// The pieces that make up a template, or a file less its templates, each after those that it uses.
pub fn expand(name: &str, arguments: &[&str]) -> Result<Vec<Piece>, String> {
    let (file, parameters, lines) = find(name).ok_or(format!("there is no template {name}"))?;
    if parameters.len() != arguments.len() {
        return Err(format!("{name} takes {} arguments", parameters.len()));
    }
    // The longest first, so that `$rule` cannot replace the start of `$rules`.
    let pairs = parameters.iter().zip(arguments).sorted_by_key(|pair| usize::MAX - pair.0.len());
    let mut body = lines.join("\n");
    for (parameter, argument) in pairs {
        body = body.replace(&format!("${parameter}"), argument);
    }
    let (mut pieces, mut text) = (Vec::new(), String::new());
    for line in body.lines() {
        match call(line, ".use ") {
            Some((used, arguments)) => pieces.extend(expand(used, &arguments)?),
            None => text += line,
        }
        text += "\n";
    }
    pieces.push(Piece { file, text });
    Ok(pieces)
}

/// The file, the parameters and the lines of a template. The file's other lines are left blank.
fn find(name: &str) -> Option<(usize, Vec<&'static str>, Vec<&'static str>)> {
    FILES.iter().enumerate().find_map(|(position, file)| {
        let mut templates = file.text.lines().filter_map(|line| call(line, ".template "));
        let (wanted, parameters) = match templates.find(|(other, _)| *other == name) {
            Some((_, parameters)) => (Some(name), parameters),
            None if file.name.strip_suffix(".dl") == Some(name) => (None, Vec::new()),
            None => return None,
        };
        let mut current = None;
        let lines = file.text.lines().map(|line| {
            let opened = call(line, ".template ").map(|(opened, _)| opened);
            let is_marker = opened.is_some() || line == ".end.";
            if is_marker {
                current = opened;
            }
            if current == wanted && !is_marker { line } else { "" }
        });
        Some((position, parameters, lines.collect()))
    })
}

/// Reads `KEYWORD name(a, b).` or `KEYWORD name.`
fn call<'a>(line: &'a str, keyword: &str) -> Option<(&'a str, Vec<&'a str>)> {
    let call = line.strip_prefix(keyword)?.strip_suffix('.')?;
    Some(match call.strip_suffix(')').and_then(|call| call.split_once('(')) {
        Some((name, arguments)) => (name, arguments.split(',').map(str::trim).collect()),
        None => (call, Vec::new()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_use_is_an_error() {
        let pieces = expand("goals", &["some"]).unwrap();
        assert!(pieces.iter().any(|piece| piece.text.contains("some.member(")));
        assert!(expand("goals", &[]).is_err() && expand("gaols", &["some"]).is_err());
    }

    #[test]
    fn a_file_is_expanded_without_its_templates() {
        let text = expand("algorithm3", &[]).unwrap().pop().unwrap().text;
        assert!(text.contains("hide(R, F) :-") && !text.contains("next hidden"));
    }
}
