//! What the owner of the data signs for: waivers, replacements, and the very files.

use itertools::Itertools;
use maud::{Markup, html};
use tacita_censor::Censor;
use tacita_instance::Instance;

use crate::html::{name, number, short};

const MAX_MESSAGE_CHARS: usize = 500;

/// A release that has been written.
pub struct Output {
    /// The name of its file.
    pub name: String,
    /// Of the bytes of that file.
    pub sha256: Option<[u8; 32]>,
    /// What was said of its syntax.
    pub warning: Option<String>,
}

pub fn waivers(instance: &Instance) -> Markup {
    html! {
        section #waivers {
            h2 { "Waivers" }
            @if instance.waivers.is_empty() {
                p.note { "None." }
            } @else {
                p.note { "A reader who has what is waived here may infer what the policy forbids." }
            }
            @for waiver in &instance.waivers {
                @let cause = waiver.cause.details();
                div.warning {
                    p { code { (short(&waiver.flag, MAX_MESSAGE_CHARS)) } }
                    p.note {
                        @if let Some(place) = &cause.place { (name(&place.to_string())) " " }
                        (short(&cause.message, MAX_MESSAGE_CHARS))
                    }
                }
            }
        }
    }
}

pub fn replacements(censor: &Censor<'_>) -> Markup {
    let instance = censor.instance;
    let of_rules =
        censor.replaced().into_group_map_by(|one| instance.theory.rule_name(one.rule as usize));
    html! {
        section #replacements {
            h2 { "Replacements" }
            @if of_rules.is_empty() {
                p.note { "None." }
            } @else {
                table.pairs {
                    thead { tr { th { "Rule" } th { "For example" } th { "Facts" } } }
                    tbody {
                        @for (rule, all) in of_rules.into_iter().sorted_unstable_by_key(|own| own.0) {
                            tr {
                                td { (name(rule)) }
                                td { (name(&instance.show(all[0].old.object))) " → " (name(&instance.show(all[0].new.object))) }
                                td { (number(all.iter().map(|one| one.old).dedup().count())) }
                            }
                        }
                    }
                }
            }
            @for prefix in instance.pseudonyms.prefixes() {
                p { "The IRIs under " (name(prefix)) " have pseudonyms." }
            }
        }
    }
}

pub fn files(censor: &Censor<'_>, output: Option<&Output>) -> Markup {
    let instance = censor.instance;
    let role = |at: usize| if at < instance.ontology_count { "Ontology" } else { "Data" };
    let documents =
        instance.documents.iter().enumerate().map(|(at, d)| (role(at), &*d.name, d.sha256));
    let files = (output.iter().map(|output| ("Release", &*output.name, output.sha256)))
        .chain(
            instance.policy_digest.iter().map(|(name, digest)| ("Policy", &**name, Some(*digest))),
        )
        .chain(documents);
    html! {
        section #files {
            h2 { "Files" }
            p.note {
                "Each with the SHA-256 of its bytes. The semantics is " (name(&censor.semantics.to_string()))
                @if let Some(now) = instance.policy.filters.now { ", and NOW() was " (name(&now.to_string())) }
                "."
            }
            @if let Some(warning) = output.and_then(|output| output.warning.as_ref()) {
                div.warning { p { (warning) } }
            }
            dl.inputs {
                @for (role, file, digest) in files {
                    dt { (role) }
                    dd {
                        (name(file))
                        @if let Some(digest) = digest {
                            code.digest { @for byte in digest { (format!("{byte:02x}")) } }
                        }
                    }
                }
            }
        }
    }
}

pub fn signature() -> Markup {
    html! {
        section #signature {
            h2 { "Approved for publication" }
            div.signature { @for field in ["Name", "Date", "Signature"] { p.note { (field) } } }
        }
    }
}
