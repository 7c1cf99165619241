//! Guesses what a property holds, from its name or from a value.

use crate::words::{local_name, name_words};

/// Each sort of personal data, with the words that suggest it.
const PERSONAL: [(&str, &str); 8] = [
    (
        "a name",
        "name names surname surnames forename firstname lastname fullname nickname nick given family",
    ),
    ("an address", "address addresses street city postcode postal zip zipcode locality residence"),
    ("a way to reach someone", "phone telephone tel telecom mobile fax email mail mbox contact"),
    ("a birth or an age", "birth birthday birthdate birthplace born dob age"),
    ("an identifier", "identifier ssn passport iban mrn account password token"),
    ("an exact place", "lat latitude long lon longitude coordinates wkt"),
    ("a picture", "photo photograph portrait depiction"),
    (
        "a sensitive trait",
        "diagnosis disease disability medication gender sex sexuality religion ethnicity race \
         conviction salary income",
    ),
];

/// The last part of a local name, such as `family` in `HumanName.family`, as words.
fn own_words(iri: &str) -> String {
    let name = local_name(iri);
    name_words(name.rsplit('.').next().unwrap_or(name))
}

/// The sort of personal data that a property seems to hold, if any.
pub fn personal_sort(property: &str) -> Option<&'static str> {
    let words = own_words(property);
    let suggests =
        |list: &str| words.split_whitespace().any(|word| list.split(' ').any(|w| w == word));
    // An `emailAddress` and a `streetName` go by their narrower word.
    PERSONAL.iter().rev().find(|(_, list)| suggests(list)).map(|(sort, _)| *sort)
}

/// Whether a property seems to give its subject a name.
pub fn is_label(property: &str) -> bool {
    let words = own_words(property);
    [" label ", " name ", " title ", " synonym ", " surname "]
        .iter()
        .any(|end| words.ends_with(end))
}

/// Whether a property only holds the value of a blank node, so that the link to it says more.
pub fn is_wrapper(property: &str) -> bool {
    ["value", "first", "rest"].contains(&local_name(property))
}

/// Whether a literal in N-Triples is a file in base64 or hex. A hash or a key is too short for that.
pub fn is_encoded(literal: &str) -> bool {
    const SHORTEST: usize = 200;
    if literal.len() < SHORTEST {
        return false;
    }
    let is_digit = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '/' | '=');
    // Such texts are often wrapped, at 64 or 76 characters.
    let runs = literal.split(|c: char| !is_digit(c)).map(str::len).filter(|length| *length >= 60);
    runs.sum::<usize>() >= SHORTEST
}

/// Whether a literal in N-Triples is long enough to be prose, which can say anything.
pub fn is_free_text(literal: &str) -> bool {
    literal.len() > 200 && literal.split(' ').nth(20).is_some()
}
