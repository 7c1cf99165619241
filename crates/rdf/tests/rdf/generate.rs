//! Random lines of N-Quads, valid and nearly so.

use fastrand::Rng;

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

pub fn some(rng: &mut Rng, choices: &[&str]) -> String {
    (0..rng.usize(..4)).map(|_| pick(rng, choices)).collect()
}

fn iri(rng: &mut Rng) -> String {
    let start = ["http://e.org/", "https://e.org:8/a/long/shared/path/", "urn:", "http://[::1]/"];
    let parts = ["a", "b", "/", "?", "%41", "é", "\\u0061", "~", "(", ".", "0123456789"];
    format!("<{}{}{}>", pick(rng, &start), some(rng, &parts), pick(rng, &["", "#", "#x"]))
}

fn node(rng: &mut Rng) -> String {
    match rng.u8(..4) {
        0 => format!("_:{}{}", pick(rng, &["a", "0", "_"]), some(rng, &["b", "-", ".c", "é", "_"])),
        _ => iri(rng),
    }
}

fn literal(rng: &mut Rng) -> String {
    let parts = [
        "1", "0", "a", " ", "\t", "\\t", "\\n", "\\\"", "\\\\", "\\'", "\\u0041", "\\u0000", "é",
        "\u{7f}", "\u{fffe}", "\u{fffd}", "😀", "<", ">", "#", "^^", "@", ".",
    ];
    let suffixes = [
        "",
        "",
        "@en",
        "@en-GB",
        "@de-1996",
        "^^<http://www.w3.org/2001/XMLSchema#string>",
        "^^<http://www.w3.org/2001/XMLSchema#int>",
        "^^<urn:type>",
    ];
    format!("\"{}\"{}", some(rng, &parts), pick(rng, &suffixes))
}

pub fn valid_line(rng: &mut Rng, with_graph: bool) -> String {
    let object = if rng.bool() { literal(rng) } else { node(rng) };
    let mut terms = vec![node(rng), iri(rng), object];
    terms.extend((with_graph && rng.bool()).then(|| node(rng)));
    let line = terms.join(pick(rng, &[" ", " ", " ", "\t", "  "]));
    line + pick(rng, &[" .", " .", " .", ".", " . ", " . # note"])
}

/// A valid line with a byte or two changed, but never to a line end.
pub fn damaged_line(rng: &mut Rng, with_graph: bool) -> Vec<u8> {
    let mut line = valid_line(rng, with_graph).into_bytes();
    for _ in 0..rng.usize(1..3) {
        let at = rng.usize(..line.len().max(1));
        let byte = if rng.u8(..8) == 0 { rng.u8(14..) } else { rng.u8(b' '..=b'~') };
        match rng.u8(..8) {
            0 => line.truncate(at),
            1..3 if !line.is_empty() => _ = line.remove(at),
            _ => line.insert(at, byte),
        }
    }
    line
}
