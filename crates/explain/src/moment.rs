//! The point of a run at which a violation is judged, and the facts that count there.

use tacita_logic::Fact;

use crate::index::{Entry, NEVER};

/// Which facts a reader is taken to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Moment {
    /// Those that are left when this round starts.
    Round(u32),
    /// Those that are published in the end, and this one.
    Adding(Fact),
}

impl Moment {
    pub fn has(self, entry: &Entry) -> bool {
        match self {
            Self::Round(round) => entry.mark >= round,
            Self::Adding(fact) => entry.mark == NEVER || entry.fact == fact,
        }
    }
}

/// What makes a violation the reason to hide a fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// In the fact's round, no violation of any rule lay inside it.
    AcrossRules,
    /// In the fact's round, no violation of its rule and binding lay inside it.
    PerBinding,
    /// It arises if the fact is added to the published ones. Rounds play no part.
    Added,
}

impl Reading {
    pub(crate) fn moment(self, hidden: Entry) -> Moment {
        match self {
            Self::AcrossRules | Self::PerBinding => Moment::Round(hidden.mark),
            Self::Added => Moment::Adding(hidden.fact),
        }
    }
}
