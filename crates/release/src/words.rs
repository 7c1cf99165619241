//! Texts as words, so that they match whatever their letter case, accents and punctuation.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Appends the words of a text in lower case, each between spaces. One text has another as whole
/// words just if this form of it contains that of the other.
pub fn push_words(out: &mut String, text: &str) {
    let folded: Cow<'_, str> = match text.is_ascii() {
        true => text.into(),
        // Upper case first, so that ß meets SS.
        false => text
            .nfkd()
            .filter(|c| !is_accent(*c) && !is_invisible(*c))
            .flat_map(char::to_uppercase)
            .collect(),
    };
    let (mut previous, mut rest) = (' ', folded.chars().peekable());
    end_word(out);
    while let Some(c) = rest.next() {
        let is_before_time =
            c == 'T' && previous.is_ascii_digit() && rest.peek().is_some_and(char::is_ascii_digit);
        if c.is_ascii_alphanumeric() && !is_before_time {
            out.push(c.to_ascii_lowercase());
        } else if is_a_word(c) {
            end_word(out);
            out.extend([c, ' ']);
        } else if c.is_ascii() || !c.is_alphanumeric() && !is_combining_mark(c) {
            end_word(out);
        } else {
            out.extend(c.to_lowercase());
        }
        previous = c;
    }
    end_word(out);
}

/// The form that [`push_words`] gives.
pub fn words(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    push_words(&mut out, text);
    out
}

/// Appends the words of a literal, and after a `|` each other way to read it: without its markup,
/// without percent-encoding, and with its groups of digits as one number.
pub fn push_literal(out: &mut String, text: &str) {
    let start = out.len();
    push_words(out, text);
    if text.contains(['<', '&', '%']) {
        let outside_tags =
            text.split('<').map(|piece| piece.split_once('>').map_or(piece, |p| p.1));
        let shown = outside_tags.collect::<Vec<_>>().join(" ");
        let shown = html_escape::decode_html_entities(&shown);
        out.push('|');
        push_words(out, &percent_decode_str(&shown).decode_utf8_lossy());
    }
    if let Some(joined) = join_digits(&out[start..]) {
        out.extend(["|", &joined]);
    }
}

/// Words with no space between two digits, if there is one, as in a telephone number.
pub fn join_digits(words: &str) -> Option<String> {
    let bytes = words.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let is_gap = |at: usize| bytes[at] == b' ' && at > 0 && is_digit(at - 1) && is_digit(at + 1);
    let kept = words.char_indices().filter(|(at, _)| !is_gap(*at)).map(|(_, c)| c);
    (0..bytes.len()).any(is_gap).then(|| kept.collect())
}

/// Appends the words of a part of an IRI: as it is written, and taken apart at its capitals.
pub fn push_name(out: &mut String, name: &str) {
    let name = percent_decode_str(name).decode_utf8_lossy();
    push_words(out, &name);
    if let Cow::Owned(spaced) = split_at_capitals(&name) {
        out.push('|');
        push_words(out, &spaced);
    }
}

/// Whether a value is too short to be an echo.
pub fn is_short(text: &str) -> bool {
    text.chars().nth(2).is_none()
}

/// The words of a part of an IRI, as a text would have them.
pub fn name_words(name: &str) -> String {
    words(&split_at_capitals(&percent_decode_str(name).decode_utf8_lossy()))
}

/// What follows the last `#`, `/` or `:` of an IRI, unless that is only a stock ending.
pub fn local_name(iri: &str) -> &str {
    &without_ending(iri)[local_name_start(iri)..]
}

/// Where the local name starts.
pub fn local_name_start(iri: &str) -> usize {
    let separator =
        without_ending(iri).bytes().rposition(|byte| matches!(byte, b'#' | b'/' | b':'));
    separator.map_or(0, |at| at + 1)
}

fn without_ending(iri: &str) -> &str {
    let stem = ["#this", "#me", "#i", "#id"].iter().find_map(|end| iri.strip_suffix(end));
    stem.unwrap_or(iri).trim_end_matches(['#', '/'])
}

/// What lies between the host of an IRI and its local name, if that is a path.
pub fn parent_path(iri: &str) -> &str {
    let before = &iri[..local_name_start(iri)];
    // The third slash ends the host.
    before.splitn(4, '/').nth(3).filter(|_| before.ends_with('/')).unwrap_or_default()
}

fn split_at_capitals(name: &str) -> Cow<'_, str> {
    let pairs = name.chars().zip(name.char_indices().skip(1));
    let starts = pairs.filter(|(before, (_, c))| before.is_lowercase() && c.is_uppercase());
    let (mut spaced, mut copied) = (String::new(), 0);
    for (_, (start, _)) in starts {
        spaced.extend([&name[copied..start], " "]);
        copied = start;
    }
    if copied == 0 { name.into() } else { (spaced + &name[copied..]).into() }
}

fn end_word(out: &mut String) {
    if !out.ends_with(' ') {
        out.push(' ');
    }
}

/// In other scripts, a combining mark is a vowel or tells two words apart.
fn is_accent(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}')
}

/// Soft hyphens, and characters of no width.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{fe0f}' | '\u{feff}')
}

/// Thai, Lao, Burmese, Hangul, Khmer, kana and Han do not set every word apart, so each character
/// counts as one. So does a pictograph.
fn is_a_word(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{11ff}' | '\u{1780}'..='\u{17ff}' | '\u{2600}'..='\u{27bf}'
        | '\u{3040}'..='\u{9fff}' | '\u{1f300}'..='\u{1faff}' | '\u{20000}'..='\u{323af}')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn has(text: &str, part: &str) -> bool {
        let mut out = String::new();
        push_literal(&mut out, text);
        out.contains(&words(part))
    }

    #[test]
    fn a_text_has_whole_words_in_any_spelling() {
        assert!(has("<b>QUILL</b>, admitted", "Quill"));
        assert!(has("Ada <b>Quill</b>", "ada quill"));
        assert!(has("Mr O&apos;Brien and Ren&#233;e", "O'Brien"));
        assert!(has("Mr O&apos;Brien and Ren&#233;e", "Renée"));
        assert!(has("ELMSTRASSE 4", "Elmstraße"));
        assert!(has("ΟΔΥΣΣΕΥΣ", "Οδυσσεύς"));
        assert!(has("tel. 03-5555-6473", "(03) 5555 6473"));
        assert!(has("1974-12-25T14:35:45", "1974-12-25"));
        assert!(has("患者は山田太郎です", "山田太郎"));
        assert!(has("김철수는 왔다", "김철수"));
        assert!(has("Ann Qu\u{ad}ill came", "Ann Quill") && has("q=Ann%20Quill", "Ann Quill"));
        assert!(has("call 555-123-4567", "5551234567"));
        assert!(!has("Quillon", "Quill"));
        assert!(!has("139.98", "39.98"));
    }

    #[test]
    fn a_name_is_taken_apart() {
        let mut out = String::new();
        push_name(&mut out, local_name("http://example.org/people/AdaMcQuill%20Jr#me"));
        assert_eq!(out, " adamcquill jr | ada mc quill jr ");
    }
}
