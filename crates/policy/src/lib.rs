//! The two policy forms of Tacita, read into rules.
//!
//! A rule that is read wrongly protects nothing, so whatever is not understood is refused.

mod assembly;
mod block;
mod builder;
mod characters;
mod expand;
mod fact;
mod filter;
mod json;
mod lexer;
mod path;
mod policy;
mod query;
mod reader;
mod replacement;
mod rules;
mod scope;
mod show;
mod spans;
mod text;
mod unsupported;
mod values;
mod vocabulary;

use std::path::Path;
use std::sync::Arc;

use tacita_diagnostic::{Diagnostic, Place, Result, Source};
use tacita_rdf::Dictionary;

pub use fact::parse_triple;
pub use filter::Filters;
pub use policy::Policy;
pub use spans::{AtomSpans, Mention, PatternSpans, RuleSpans};
pub use vocabulary::why_never_a_fact;

/// Reads a policy in either form.
///
/// `default_namespace` is what `:` means in a JSON policy that has no `prefixes`.
pub fn parse(
    source: &Arc<Source>,
    default_namespace: Option<&str>,
    dictionary: &mut Dictionary,
) -> Result<Policy> {
    let policy = if is_json(source) {
        json::parse(source, default_namespace, dictionary)?
    } else {
        rules::parse(source, dictionary)?
    };
    if policy.rules.is_empty() {
        return Err(Diagnostic::refused("the policy has no rule, so it would hide nothing")
            .at(Place::File(source.name.as_str().into()))
            .remedy("add a rule, such as: RULE no-minors HIDE { ?person a :Minor }"));
    }
    Ok(policy)
}

/// The first character tells the forms apart. For a file that starts like neither, the extension
/// decides which parser reports the error.
fn is_json(source: &Source) -> bool {
    let content = source.text.trim_start();
    let extension = Path::new(&source.name).extension();
    content.starts_with(['{', '['])
        || (extension.is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
            && !rules::could_start(content))
}
