//! Which name was meant.

/// Longer names are not compared: the distance costs the product of two lengths.
const LONGEST: usize = 200;

/// The edits between two names, ignoring case, if there are at most `most`.
pub fn edits(a: &str, b: &str, most: usize) -> Option<usize> {
    // An edit changes the presence of at most two characters, which rules out most names cheaply.
    let letters = |name: &str| {
        name.bytes().filter(u8::is_ascii).fold(0u128, |set, c| set | 1 << c.to_ascii_lowercase())
    };
    let is_possible = a.len() <= LONGEST
        && a.chars().count().abs_diff(b.chars().count()) <= most
        && (letters(a) ^ letters(b)).count_ones() as usize <= 2 * most;
    let distance = is_possible.then(|| strsim::osa_distance(&a.to_lowercase(), &b.to_lowercase()));
    distance.filter(|distance| *distance <= most)
}

/// The candidate that an IRI is most likely a slip for: one with a similar local name in the same
/// namespace, or with the same local name in another.
pub fn nearest<'a>(iri: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (namespace, local) = split(iri);
    let most = (local.chars().count() / 3).clamp(1, 3);
    let ranked = candidates.filter(|candidate| *candidate != iri).filter_map(|candidate| {
        let (other_namespace, other) = split(candidate);
        let is_elsewhere = other_namespace != namespace;
        let distance = edits(local, other, if is_elsewhere { 0 } else { most })?;
        let is_akin = distance < local.chars().count();
        is_akin.then_some((distance, is_elsewhere, candidate))
    });
    ranked.min().map(|(.., candidate)| candidate)
}

fn split(iri: &str) -> (&str, &str) {
    let end = iri.bytes().rposition(|byte| matches!(byte, b'#' | b'/' | b':'));
    iri.split_at(end.map_or(0, |at| at + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_near_names_only() {
        let known = ["a:Minor", "a:Mayor", "b:Doctor", "a:x", "a:Größe"];
        for (written, meant) in [
            ("a:Minr", Some("a:Minor")),
            ("a:mINOR", Some("a:Minor")),
            ("a:Mnior", Some("a:Minor")),
            ("a:Doctor", Some("b:Doctor")),
            ("a:Gröse", Some("a:Größe")),
            ("a:Doctr", None),
            ("a:Nurse", None),
            ("a:y", None),
        ] {
            assert_eq!(nearest(written, known.into_iter()), meant, "{written}");
        }
    }
}
