//! The `console` blocks of the README and the docs, run as tests.
//!
//! The blocks of a page run in order, in one copy of `data/`. Each line after `$ ` goes to `sh`,
//! with the lines that continue it after a `\` or in a here-document. The lines up to the next
//! command are what it prints. There, `...` is any number of lines and `[..]` any text in one.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use crate::support::{read, repository, run};
use crate::workbench::Workbench;

#[derive(Debug, PartialEq)]
struct Example<'a> {
    line: usize,
    command: String,
    expected: Vec<&'a str>,
}

fn examples(page: &str) -> Vec<Example<'_>> {
    let (mut examples, mut is_inside) = (Vec::<Example<'_>>::new(), false);
    let mut lines = page.lines().zip(1..);
    while let Some((text, line)) = lines.next() {
        if text.trim_start().starts_with("```") {
            assert!(text == "```console" || text.trim() != "```console", "line {line} is indented");
            is_inside = text == "```console";
        } else if let (true, Some(first)) = (is_inside, text.strip_prefix("$ ")) {
            let mut command = first.to_owned();
            let end = first.split_once("<<").map(|(_, end)| end.trim_matches([' ', '\'']));
            while command.ends_with('\\')
                || end.is_some_and(|e| !command.ends_with(&format!("\n{e}")))
            {
                command = format!("{command}\n{}", lines.next().unwrap().0);
            }
            examples.push(Example { line, command, expected: Vec::new() });
        } else if is_inside {
            examples.last_mut().expect("a block starts with a command").expected.push(text);
        }
    }
    examples
}

fn lines_match(expected: &[&str], actual: &[&str]) -> bool {
    match (expected, actual) {
        (["...", rest @ ..], _) => (0..=actual.len()).any(|at| lines_match(rest, &actual[at..])),
        ([pattern, rest @ ..], [line, more @ ..]) => {
            line_matches(pattern.trim_end(), line.trim_end()) && lines_match(rest, more)
        }
        _ => expected.is_empty() && actual.is_empty(),
    }
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("[..]") else { return pattern == line };
    line.strip_prefix(start).is_some_and(|line| {
        (0..=line.len()).filter_map(|at| line.get(at..)).any(|end| line_matches(rest, end))
    })
}

/// Runs the examples of a page, and describes those that print something else.
fn failures(page: &Path) -> Vec<String> {
    let (bench, text) = (Workbench::new(), read(page));
    // So that an example can also be written for the root of the repository.
    std::os::unix::fs::symlink(".", bench.path("data")).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_tacita")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut exit = 0;
    let failures = examples(&text).into_iter().filter_map(|Example { line, command, expected }| {
        let script = format!("exec 2>&1; (exit {exit})\n{command}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script]).current_dir(bench.folder());
        let ended = run(shell.env("PATH", &path).env("LC_ALL", "C"));
        exit = ended.exit;
        let actual: Vec<_> = ended.stdout.trim_end().lines().collect();
        let length = expected.iter().rposition(|line| !line.is_empty()).map_or(0, |at| at + 1);
        (!lines_match(&expected[..length], &actual))
            .then(|| format!("{}:{line}: $ {command}\n{}", page.display(), ended.stdout))
    });
    failures.collect()
}

#[test]
fn every_example_prints_what_the_docs_say() {
    let entries = std::fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = entries.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let pages: Vec<_> = pages.chain([repository("README.md")]).collect();
    assert!(pages.iter().any(|page| !examples(&read(page)).is_empty()));
    let failures: Vec<_> = pages.iter().flat_map(|page| failures(page)).collect();
    assert!(failures.is_empty(), "these print something else:\n\n{}", failures.join("\n"));
}

#[test]
fn a_wrong_example_is_caught() {
    let bench = Workbench::new();
    for (block, is_right) in [
        ("$ seq 4\n1\n...\n4", true),
        ("$ echo one \\\n  two >&2\no[..] t[..]", true),
        ("$ cat > a <<'END'\nx\nEND\n$ cat a; false\nx\n$ echo $?\n1", true),
        ("$ seq 2\n1", false),
        ("$ seq 2\n...\n3", false),
        ("$ echo one\n[..]x", false),
        ("$ no-such-command", false),
    ] {
        bench.write("page.md", format!("```sh\n$ echo unseen\n```\n```console\n{block}\n```\n"));
        assert_eq!(failures(&bench.path("page.md")).is_empty(), is_right, "{block}");
    }
}
