//! The characters of names, which Turtle takes from XML 1.0, fifth edition.

/// `PN_CHARS_BASE` of Turtle.
fn is_letter(c: char) -> bool {
    matches!(c, 'A'..='Z' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}'
        | '\u{f8}'..='\u{2ff}' | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}'
        | '\u{200c}'..='\u{200d}' | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}'
        | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}'
        | '\u{10000}'..='\u{effff}')
}

/// `NameStartChar` of XML, less the colon.
pub(super) fn is_name_start(c: char) -> bool {
    is_letter(c) || c == '_'
}

/// `NameChar` of XML, less the colon.
pub(super) fn is_name_char(c: char) -> bool {
    is_name_start(c)
        || matches!(c, '-' | '.' | '0'..='9' | '\u{b7}' | '\u{300}'..='\u{36f}')
        || matches!(c, '\u{203f}' | '\u{2040}')
}

/// `NCName` of XML.
pub(super) fn is_xml_name(name: &str) -> bool {
    name.starts_with(is_name_start) && name.chars().all(is_name_char)
}

/// `PN_PREFIX` of Turtle, or the empty prefix.
pub(super) fn is_turtle_prefix(name: &str) -> bool {
    name.is_empty() || is_xml_name(name) && !name.starts_with('_') && !name.ends_with('.')
}

/// `BLANK_NODE_LABEL` of Turtle, without its `_:`.
pub(super) fn is_blank_label(label: &str) -> bool {
    label.starts_with(|c: char| is_name_start(c) || c.is_ascii_digit())
        && label.chars().all(is_name_char)
        && !label.ends_with('.')
}
