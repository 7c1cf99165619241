//! The pieces that the page is made of. All text from a file goes through [`text`].

use std::fmt;

use indicatif::HumanCount;

use crate::explain::outline::clip;

const MAX_NAME_CHARS: usize = 120;
/// A bar that stands for anything at all is at least this wide, in percent.
const THINNEST: f64 = 0.5;

/// Text that cannot be taken for markup, cut to at most this many characters.
pub fn text(raw: &str, most: usize) -> String {
    let printable = clip(raw, most).replace(char::is_control, " ");
    quick_xml::escape::escape(printable).into_owned()
}

/// The name of a file, a rule, a class or a property.
pub fn name(raw: &str) -> String {
    format!("<code>{}</code>", text(raw, MAX_NAME_CHARS))
}

pub fn number(count: usize) -> HumanCount {
    HumanCount(count as u64)
}

/// A percentage that is never rounded to none or to all.
pub fn share(part: usize, whole: usize) -> String {
    match percent(part, whole) {
        _ if part == 0 => "0%".to_owned(),
        _ if part == whole => "100%".to_owned(),
        ..0.1 => "&lt;0.1%".to_owned(),
        99.9.. => "&gt;99.9%".to_owned(),
        share => format!("{share:.1}%"),
    }
}

fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}

/// Says how many items of a list are left out, if any are.
pub fn more(f: &mut fmt::Formatter<'_>, all: usize, shown: usize, noun: &str) -> fmt::Result {
    match all.saturating_sub(shown) {
        0 => Ok(()),
        1 => write!(f, r#"<p class="note">One more {noun} is not shown.</p>"#),
        left => write!(f, r#"<p class="note">{} more {noun}s are not shown.</p>"#, number(left)),
    }
}

/// Hidden and then published facts, as parts of a width that stands for `whole`.
pub struct Bar {
    pub hidden: usize,
    pub published: usize,
    pub whole: usize,
}

impl fmt::Display for Bar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(r#"<svg class="bar" aria-hidden="true">"#)?;
        let mut start = 0.0;
        for (class, count) in [("hidden", self.hidden), ("published", self.published)] {
            if count > 0 {
                let width = percent(count, self.whole).max(THINNEST);
                write!(
                    f,
                    r#"<rect class="{class}" x="{start:.2}%" width="{width:.2}%" height="100%"/>"#
                )?;
                start += width;
            }
        }
        f.write_str("</svg>")
    }
}
