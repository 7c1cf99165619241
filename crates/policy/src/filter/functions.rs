//! The functions that a filter may call.

use oxrdf::NamedNodeRef;
use oxrdf::vocab::xsd;

/// The keywords of SPARQL expressions whose value, within one run, depends on their arguments alone.
const DETERMINISTIC: &str = "ABS ADJUST BOUND CEIL COALESCE CONCAT CONTAINS DATATYPE DAY \
    ENCODE_FOR_URI FLOOR HOURS IF IN IRI ISBLANK ISIRI ISLITERAL ISNUMERIC ISURI LANG LANGMATCHES \
    LCASE MD5 MINUTES MONTH NOT NOW REGEX REPLACE ROUND SAMETERM SECONDS SHA1 SHA256 SHA384 SHA512 \
    STR STRAFTER STRBEFORE STRDT STRENDS STRLANG STRLEN STRSTARTS SUBSTR TIMEZONE TZ UCASE URI \
    YEAR";

/// The datatypes that a filter can cast to and compute with.
pub const CASTS: [NamedNodeRef<'static>; 12] = [
    xsd::BOOLEAN,
    xsd::DATE,
    xsd::DATE_TIME,
    xsd::DAY_TIME_DURATION,
    xsd::DECIMAL,
    xsd::DOUBLE,
    xsd::DURATION,
    xsd::FLOAT,
    xsd::INTEGER,
    xsd::STRING,
    xsd::TIME,
    xsd::YEAR_MONTH_DURATION,
];

/// The cause and the remedy for a name that is no function.
pub const UNKNOWN: (&str, &str) = (
    "is no function that a filter knows",
    "use a function of SPARQL 1.1 other than an aggregate, or a cast such as xsd:integer(?x)",
);

/// Why a filter cannot hold the word and what to do instead, or `None` if it can.
pub fn objection(word: &str) -> Option<(&'static str, &'static str)> {
    match word.to_ascii_uppercase().as_str() {
        word if DETERMINISTIC.split(' ').any(|known| known == word) => None,
        "RAND" | "UUID" | "STRUUID" | "BNODE" => Some((
            "is not deterministic, so the same data would give different outputs",
            "write a fixed value, or compute one from a ?variable",
        )),
        "EXISTS" => Some((
            "is not supported in a filter",
            "put a pattern that must match in WHEN, and one that excuses a match in UNLESS",
        )),
        _ => Some(UNKNOWN),
    }
}
