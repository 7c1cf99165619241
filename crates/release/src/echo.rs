//! One published term that repeats a hidden fact.

use tacita_logic::{Fact, Term};

/// What a text would give away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Repeated {
    /// A hidden literal.
    Value,
    /// The year of a hidden date.
    Year,
    /// A label of a hidden object.
    Label,
    /// The part of an IRI that its pseudonym replaces.
    OldName,
    /// A hidden object itself.
    Object,
    /// That the two ends of a hidden fact are linked.
    Link,
}

/// Where a term is published.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Site {
    /// As the object of this fact.
    Object(Fact),
    /// As the name of a node or a graph.
    Name(Term),
}

impl Site {
    pub fn fact(self) -> Option<Fact> {
        if let Self::Object(fact) = self { Some(fact) } else { None }
    }
}

/// One published term that repeats a hidden fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Echo {
    pub site: Site,
    pub repeated: Repeated,
    /// The hidden fact. For an old name, all its terms are that name.
    pub hidden: Fact,
    /// The term whose text is repeated.
    pub source: Term,
    /// Whether the two are on one record, or one link apart.
    pub is_near: bool,
    /// How many records have the value.
    pub holders: usize,
}
