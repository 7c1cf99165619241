//! The pieces that the page is made of.

use indicatif::HumanCount;
use itertools::Itertools;
use maud::{Markup, Render, html};
use tacita_diagnostic::{Diagnostic, clip};

const MAX_NAME_CHARS: usize = 120;
const MAX_WARNING_CHARS: usize = 500;
/// A bar that stands for anything at all is at least this wide, in percent.
const THINNEST: f64 = 0.5;

/// Text on one line, cut to at most this many characters.
pub fn short(raw: &str, most: usize) -> String {
    clip(raw, most).replace(char::is_control, " ")
}

/// The name of a file, a rule, a class or a property.
pub fn name(raw: &str) -> Markup {
    html! { code { (short(raw, MAX_NAME_CHARS)) } }
}

pub fn number(count: usize) -> String {
    HumanCount(count as u64).to_string()
}

/// A percentage that is never rounded to none or to all.
pub fn share(part: usize, whole: usize) -> String {
    match percent(part, whole) {
        _ if part == 0 => "0%".to_owned(),
        _ if part == whole => "100%".to_owned(),
        ..0.1 => "<0.1%".to_owned(),
        99.9.. => ">99.9%".to_owned(),
        share => format!("{share:.1}%"),
    }
}

fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}

/// Says how many items of a list are left out, if any are.
pub fn more(all: usize, shown: usize, noun: &str) -> Markup {
    html! {
        @match all.saturating_sub(shown) {
            0 => {}
            1 => p.note { "One more " (noun) " is not shown." },
            left => p.note { (number(left)) " more " (noun) "s are not shown." },
        }
    }
}

/// Hidden and then published facts, as parts of a width that stands for `whole`.
pub struct Bar {
    pub hidden: usize,
    pub published: usize,
    pub whole: usize,
}

impl Render for Bar {
    fn render(&self) -> Markup {
        let width = |count| if count > 0 { percent(count, self.whole).max(THINNEST) } else { 0.0 };
        let parts =
            [("hidden", 0.0, self.hidden), ("published", width(self.hidden), self.published)];
        html! {
            svg.bar aria-hidden="true" {
                @for (class, start, count) in parts.into_iter().filter(|part| part.2 > 0) {
                    rect class=(class) x=(format!("{start:.2}%"))
                        width=(format!("{:.2}%", width(count))) height="100%" {}
                }
            }
        }
    }
}

/// Unlike on a terminal, nothing is underlined, so that the lines can wrap.
pub fn warning_box(warning: &Diagnostic) -> Markup {
    let details = warning.details();
    let advice = details.label.iter().chain(&details.notes).chain(&details.remedy).join("; ");
    html! {
        div.warning {
            p {
                @if let Some(code) = details.code { span.tag { (code) } " " }
                (short(&details.message, MAX_WARNING_CHARS))
            }
            p.note {
                @if let Some(place) = &details.place { (name(&place.to_string())) }
                " " (short(&advice, MAX_WARNING_CHARS))
            }
        }
    }
}
