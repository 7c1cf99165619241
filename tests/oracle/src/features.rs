//! Which constructs an instance may use, and how much data it has.

use fastrand::Rng;

/// How much data an instance has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// At most 16 facts in the closure, trivial ones aside: small enough for the exact semantics.
    Small,
    /// At most 60.
    Large,
}

/// What an instance may use beyond positive QL axioms and plain rules. Each instance takes up most
/// of the features that are on, not all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Features {
    /// Disjointness, complements, asymmetry, irreflexivity and `owl:differentFrom`.
    pub negative: bool,
    /// Reflexive properties and superclasses of `owl:Thing`.
    pub universal: bool,
    /// Numbers and strings, also as values of properties that have a range or an inverse.
    pub literals: bool,
    /// Several spellings of one number, if there are literals.
    pub spellings: bool,
    /// `FILTER` and `UNION` in rules.
    pub filters: bool,
    /// The axioms beyond QL, other than equality.
    pub horn: bool,
    /// `owl:sameAs` facts, functional and inverse-functional properties, keys and at-most-one.
    pub equality: bool,
    /// Lets an axiom be active only by way of QL axioms. Without this, a predicate that a Horn
    /// axiom concludes is in the policy, is in an active premise, or is related to nothing.
    pub indirect_activation: bool,
    /// How much data there is.
    pub size: Size,
}

impl Features {
    /// Small, with no feature on.
    pub const QL: Self = Self {
        negative: false,
        universal: false,
        literals: false,
        spellings: false,
        filters: false,
        horn: false,
        equality: false,
        indirect_activation: false,
        size: Size::Small,
    };
    /// Small, with the axioms beyond QL.
    pub const HORN: Self = Self { horn: true, equality: true, ..Self::QL };
    /// Small, with everything but indirect activation.
    pub const ALL: Self = Self {
        negative: true,
        universal: true,
        literals: true,
        spellings: true,
        filters: true,
        ..Self::HORN
    };

    /// The same features, with more data.
    pub const fn large(self) -> Self {
        Self { size: Size::Large, ..self }
    }

    /// Turns each feature off at random, so that instances differ in which they combine.
    pub(crate) fn narrowed(self, rng: &mut Rng) -> Self {
        let mut keep = |on: bool, percent: u8| rng.u8(..100) < percent && on;
        Self {
            negative: keep(self.negative, 60),
            universal: keep(self.universal, 50),
            literals: keep(self.literals, 75),
            spellings: keep(self.spellings, 65),
            filters: keep(self.filters, 75),
            horn: keep(self.horn, 80),
            equality: keep(self.equality, 45),
            ..self
        }
    }
}
