//! The parts of SPARQL that policies lack, each with the nearest thing that they have.

use tacita_diagnostic::Diagnostic;

use crate::lexer::{Kind, Token};
use crate::reader::Reader;

/// The error for a token that is not what was expected.
pub fn unexpected(reader: &Reader, token: &Token, expected: &str, remedy: &str) -> Diagnostic {
    unsupported(reader, token).unwrap_or_else(|| reader.unexpected(token, expected).remedy(remedy))
}

/// The refusal of a token that starts a part of SPARQL which policies lack.
fn unsupported(reader: &Reader, token: &Token) -> Option<Diagnostic> {
    let (Kind::Word(word) | Kind::Symbol(word)) = token.kind else { return None };
    let keyword = word.to_ascii_uppercase();
    let (what, remedy) = match keyword.as_str() {
        "OPTIONAL" => ("OPTIONAL", "write one rule with the optional part, and one without"),
        "MINUS" | "NOT" | "EXISTS" => ("negation", "put what excuses a match in UNLESS { … }"),
        "GRAPH" => ("GRAPH", "remove it: rules apply to the union of all graphs"),
        "UNDEF" => {
            ("UNDEF", "give that row a VALUES of its own, in another rule or side of a UNION")
        }
        "BIND" => ("BIND", "write the expression in the FILTER that needs it"),
        "SERVICE" | "SELECT" => (keyword.as_str(), "write triple patterns over the data"),
        "{" | "UNION" => (
            "a nested block or UNION at this place",
            "join whole blocks, as in WHEN { … } UNION { … }; in HIDE, write :p|:q or several rules",
        ),
        "(" => ("a list", "write its rdf:first and rdf:rest patterns"),
        "<<" => ("a quoted triple", "write a plain pattern: quoted triples are never published"),
        _ => return None,
    };
    let message = format!("{what} is not supported in a policy");
    Some(reader.text.refuse(&token.span, message).remedy(remedy))
}
