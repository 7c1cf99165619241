//! The canonical spelling of a number, exactly and at any size.
//!
//! It depends on the value alone, and is one that a SPARQL filter can compute with if any is: a
//! 64-bit `integer`, else a short `decimal`, else a `double`, else all the digits.

use super::spelling::Typed;

/// The digits that a filter's decimals hold before and after the point.
const WHOLE_DIGITS: usize = 20;
const FRACTION_DIGITS: usize = 18;

/// The canonical form of a literal, unless it is ill-typed or no number.
pub(super) fn canonical(lexical: &str, datatype: &str) -> Option<Typed<'static>> {
    match datatype {
        "decimal" => Some(Digits::parse(lexical)?.canonical()),
        "double" => is_floating(lexical).then(|| lexical.parse().ok())?.map(floating),
        "float" => {
            is_floating(lexical).then(|| lexical.parse::<f32>().ok())?.map(f64::from).map(floating)
        }
        _ => {
            let range = integer_range(datatype)?;
            let digits = Digits::parse(lexical).filter(|_| !lexical.contains('.'))?;
            let huge = if digits.negative { i128::MIN } else { i128::MAX };
            range.contains(&lexical.parse().unwrap_or(huge)).then(|| digits.canonical())
        }
    }
}

pub(super) fn integer_range(datatype: &str) -> Option<std::ops::RangeInclusive<i128>> {
    let signed = |bits: u32| -(1 << (bits - 1))..=(1 << (bits - 1)) - 1;
    let unsigned = |bits: u32| 0..=(1 << bits) - 1;
    Some(match datatype {
        "integer" => i128::MIN..=i128::MAX,
        "nonNegativeInteger" => 0..=i128::MAX,
        "positiveInteger" => 1..=i128::MAX,
        "nonPositiveInteger" => i128::MIN..=0,
        "negativeInteger" => i128::MIN..=-1,
        "long" => signed(64),
        "int" => signed(32),
        "short" => signed(16),
        "byte" => signed(8),
        "unsignedLong" => unsigned(64),
        "unsignedInt" => unsigned(32),
        "unsignedShort" => unsigned(16),
        "unsignedByte" => unsigned(8),
        _ => return None,
    })
}

/// Rules out the words that Rust reads as numbers and XSD does not, such as `infinity`.
fn is_floating(lexical: &str) -> bool {
    matches!(lexical, "INF" | "+INF" | "-INF" | "NaN")
        || lexical.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
}

fn floating(number: f64) -> Typed<'static> {
    if !number.is_finite() {
        return (number.to_string().replace("inf", "INF"), "double");
    }
    let may_be_short = number.abs() < 1e21 && fraction_digits(number) <= FRACTION_DIGITS;
    may_be_short
        .then(|| Digits::parse(&expand(number))?.short())
        .flatten()
        .unwrap_or_else(|| scientific(number))
}

fn scientific(number: f64) -> Typed<'static> {
    let form = format!("{number:E}");
    (if form.contains('.') { form } else { form.replace('E', ".0E") }, "double")
}

/// A binary fraction has as many decimal places as binary ones.
fn fraction_digits(number: f64) -> usize {
    std::iter::successors(Some(number), |n| Some(n * 2.0)).take_while(|n| n.fract() != 0.0).count()
}

/// Every digit of a finite number.
fn expand(number: f64) -> String {
    format!("{number:.*}", fraction_digits(number))
}

/// A decimal number without leading or trailing zeros.
#[derive(PartialEq, Eq)]
struct Digits<'a> {
    negative: bool,
    whole: &'a str,
    fraction: &'a str,
}

impl<'a> Digits<'a> {
    fn parse(lexical: &'a str) -> Option<Self> {
        let unsigned = lexical.strip_prefix(['+', '-']).unwrap_or(lexical);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let mut digits = whole.bytes().chain(fraction.bytes()).peekable();
        digits.peek()?;
        digits.all(|byte| byte.is_ascii_digit()).then_some(())?;
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        let is_zero = whole.is_empty() && fraction.is_empty();
        Some(Self { negative: lexical.starts_with('-') && !is_zero, whole, fraction })
    }

    fn form(&self) -> String {
        let sign = if self.negative { "-" } else { "" };
        let whole = if self.whole.is_empty() { "0" } else { self.whole };
        let point = if self.fraction.is_empty() { "" } else { "." };
        [sign, whole, point, self.fraction].concat()
    }

    fn short(&self) -> Option<Typed<'static>> {
        (self.whole.len() <= WHOLE_DIGITS && self.fraction.len() <= FRACTION_DIGITS).then(|| {
            let form = self.form();
            let datatype = if form.parse::<i64>().is_ok() { "integer" } else { "decimal" };
            (form, datatype)
        })
    }

    fn canonical(&self) -> Typed<'static> {
        self.short().unwrap_or_else(|| {
            let form = self.form();
            match form.parse::<f64>() {
                Ok(nearest) if nearest.is_finite() && expand(nearest) == form => {
                    scientific(nearest)
                }
                _ => (form, if self.fraction.is_empty() { "integer" } else { "decimal" }),
            }
        })
    }
}
