//! The one spelling that all spellings of a value share.

use std::fmt::Display;
use std::str::FromStr;

use oxsdatatypes::{
    Date, DateTime, DayTimeDuration, Duration, GDay, GMonth, GMonthDay, GYear, GYearMonth, Time,
    TimezoneOffset, YearMonthDuration,
};

use super::number;
use super::spelling::{self, Typed};

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// What the text of a term matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// Only itself.
    Itself,
    /// The other spellings of its value, which it stands for.
    Canonical,
    /// The spellings of the value with this canonical text.
    SpellingOf(Box<str>),
}

impl Meaning {
    /// The meaning of a term in canonical N-Triples.
    pub fn of(text: &str) -> Self {
        let Some((lexical, datatype)) = split_xsd(text) else { return Self::Itself };
        match canonical(lexical, datatype) {
            None => Self::Itself,
            Some((form, name)) if form == lexical && name == datatype => Self::Canonical,
            Some((form, name)) => Self::SpellingOf(format!("\"{form}\"^^<{XSD}{name}>").into()),
        }
    }
}

/// Whether a term in canonical N-Triples has a datatype whose literals match by value.
pub(super) fn claims_value(text: &str) -> bool {
    const TYPES: &str = "boolean decimal double float dateTime dateTimeStamp time date gYear \
        gYearMonth gMonth gMonthDay gDay duration dayTimeDuration yearMonthDuration";
    split_xsd(text).is_some_and(|(_, datatype)| {
        number::integer_range(datatype).is_some() || TYPES.split(' ').any(|name| name == datatype)
    })
}

fn split_xsd(text: &str) -> Option<(&str, &str)> {
    let (lexical, datatype) = spelling::split_typed(text)?;
    Some((lexical, datatype.strip_prefix(XSD)?))
}

fn canonical<'a>(lexical: &str, datatype: &'a str) -> Option<Typed<'a>> {
    let form = match datatype {
        "boolean" => match lexical {
            "true" | "1" => "true".to_owned(),
            "false" | "0" => "false".to_owned(),
            _ => return None,
        },
        "dateTime" | "dateTimeStamp" => {
            let written = DateTime::from_str(lexical).ok()?;
            let instant = match written.timezone_offset() {
                Some(_) => written.adjust(Some(TimezoneOffset::UTC))?,
                None if datatype == "dateTime" => written,
                None => return None,
            };
            return Some((instant.to_string(), "dateTime"));
        }
        "time" => {
            let time = Time::from_str(lexical).ok()?;
            time.adjust(time.timezone_offset().map(|_| TimezoneOffset::UTC))?.to_string()
        }
        "date" => date(Date::from_str(lexical).ok()?)?.to_string(),
        "gYear" => respell::<GYear>(lexical)?,
        "gYearMonth" => respell::<GYearMonth>(lexical)?,
        "gMonth" => respell::<GMonth>(lexical)?,
        "gMonthDay" => respell::<GMonthDay>(lexical)?,
        "gDay" => respell::<GDay>(lexical)?,
        "duration" => return Some(duration(lexical.parse().ok()?)),
        "dayTimeDuration" => {
            return Some(duration(DayTimeDuration::from_str(lexical).ok()?.into()));
        }
        "yearMonthDuration" => {
            return Some(duration(YearMonthDuration::from_str(lexical).ok()?.into()));
        }
        _ => return number::canonical(lexical, datatype),
    };
    Some((form, datatype))
}

fn respell<T: FromStr + Display>(lexical: &str) -> Option<String> {
    Some(T::from_str(lexical).ok()?.to_string())
}

/// Two dates start at one instant if their zones are a day apart. Takes the zone nearer to UTC.
fn date(date: Date) -> Option<Date> {
    let Some(zone) = date.timezone() else { return Some(date) };
    let minutes = i16::try_from(zone.hours() * 60 + zone.minutes()).ok()?;
    let nearer = 720 - (720 - minutes).rem_euclid(1440);
    date.adjust(Some(TimezoneOffset::new(nearer).ok()?))
}

/// Takes the narrowest type, since only the narrow ones are totally ordered.
fn duration(duration: Duration) -> Typed<'static> {
    let zero = Duration::default();
    let narrowest = if duration.years() == 0 && duration.months() == 0 {
        "dayTimeDuration"
    } else if YearMonthDuration::try_from(duration).is_ok() {
        "yearMonthDuration"
    } else {
        "duration"
    };
    (if duration == zero { zero } else { duration }.to_string(), narrowest)
}
