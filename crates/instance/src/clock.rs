//! The value of `NOW()`, and the runs that cannot have one.

use std::time::{SystemTime, UNIX_EPOCH};

use oxsdatatypes::{Date, DateTime, DayTimeDuration, TimezoneOffset};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_policy::Policy;

/// A value for `NOW()`.
#[derive(Clone, Copy, Debug)]
pub enum Now {
    /// With the time zone that it was given in.
    Written(DateTime),
    /// In UTC.
    System(SystemTime),
}

/// How long a run lasts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lifetime {
    /// Until its inputs end.
    #[default]
    Once,
    /// The same, but a later run may carry on from it, and must then decide as it did.
    Resumable,
    /// For as long as updates come.
    Following,
}

impl Now {
    /// Reads an `xsd:dateTime`, or a date for its midnight. With no time zone, it is in UTC.
    pub fn parse(text: &str) -> Option<Self> {
        let time: DateTime =
            text.parse().ok().or_else(|| text.parse::<Date>().ok()?.try_into().ok())?;
        time.adjust(time.timezone_offset().or(Some(TimezoneOffset::UTC))).map(Self::Written)
    }

    /// The time, unless it is too far off for an `xsd:dateTime`.
    pub fn date_time(self) -> Option<DateTime> {
        let epoch: DateTime = "1970-01-01T00:00:00Z".parse().ok()?;
        let span = |duration: std::time::Duration| DayTimeDuration::try_from(duration).ok();
        match self {
            Self::Written(time) => Some(time),
            Self::System(time) => match time.duration_since(UNIX_EPOCH) {
                Ok(after) => epoch.checked_add_day_time_duration(span(after)?),
                Err(before) => epoch.checked_sub_day_time_duration(span(before.duration())?),
            },
        }
    }
}

impl Lifetime {
    /// Refuses a policy that calls `NOW()`, if such a run would go wrong with it.
    pub fn check(self, policy: &Policy, now: Option<Now>) -> Result<()> {
        let Some(place) = policy.filters.use_of_now() else { return Ok(()) };
        let (cause, remedy) = match self {
            Self::Following => (
                "a run that follows updates cannot use NOW(): its date would go stale",
                "write the date itself, or keep today's date in the data, update it, and match it in WHEN",
            ),
            Self::Resumable if now.is_none() => (
                "a run that resumes from the checkpoint would have another NOW()",
                "fix it with --now",
            ),
            _ => return Ok(()),
        };
        Err(Diagnostic::refused(cause).at(place.clone()).remedy(remedy))
    }
}
