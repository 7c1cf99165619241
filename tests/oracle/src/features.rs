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
    /// `WHEN`, with `UNION` and `rdfs:subClassOf`.
    pub conditions: bool,
    /// `^p`, `p/q` and `p|q`, and in conditions `+`, `*` and `?`.
    pub paths: bool,
    /// `VALUES`.
    pub values: bool,
    /// Variables as properties and classes.
    pub variable_predicates: bool,
    /// Filters over several variables and across blocks, and on spellings if there are any.
    pub comparisons: bool,
    /// `REPLACE`. An instance that [has one](crate::Instance::replaces) needs `--asserted-only`.
    pub replacements: bool,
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
        conditions: false,
        paths: false,
        values: false,
        variable_predicates: false,
        comparisons: false,
        replacements: false,
        size: Size::Small,
    };
    /// Small, with the axioms beyond QL.
    pub const HORN: Self = Self { horn: true, equality: true, ..Self::QL };
    /// Small, with every kind of axiom and data, and plain rules.
    pub const ALL: Self = Self {
        negative: true,
        universal: true,
        literals: true,
        spellings: true,
        filters: true,
        ..Self::HORN
    };
    /// Small, with everything but indirect activation.
    pub const LANGUAGE: Self = Self {
        conditions: true,
        paths: true,
        values: true,
        variable_predicates: true,
        comparisons: true,
        replacements: true,
        ..Self::ALL
    };
    /// Small, with the whole policy language over QL axioms that say nothing of every individual.
    pub const LANGUAGE_IN_QL: Self =
        Self { universal: false, horn: false, equality: false, ..Self::LANGUAGE };

    /// The same features, with more data.
    pub const fn large(self) -> Self {
        Self { size: Size::Large, ..self }
    }

    /// The same features, less the one that the exact semantics cannot take.
    pub const fn without_replacements(self) -> Self {
        Self { replacements: false, ..self }
    }

    /// Whether rules may be more than plain.
    pub(crate) fn has_language(self) -> bool {
        let on_terms = self.values || self.comparisons || self.replacements;
        on_terms || self.conditions || self.paths || self.variable_predicates
    }

    /// Turns each feature off at random, so that instances differ in which they combine.
    pub(crate) fn narrowed(self, rng: &mut Rng) -> Self {
        let mut keep = |on: bool, percent: u8| rng.u8(..100) < percent && on;
        let plain = Self {
            negative: keep(self.negative, 60),
            universal: keep(self.universal, 50),
            literals: keep(self.literals, 75),
            spellings: keep(self.spellings, 65),
            filters: keep(self.filters, 75),
            horn: keep(self.horn, 80),
            equality: keep(self.equality, 45),
            ..self
        };
        if self.has_language() { plain.with_narrowed_language(self, rng) } else { plain }
    }

    fn with_narrowed_language(self, allowed: Self, rng: &mut Rng) -> Self {
        let mut keep = |on: bool, percent: u8| rng.u8(..100) < percent && on;
        let mut narrowed = Self {
            conditions: keep(self.conditions, 90),
            paths: keep(self.paths, 70),
            values: keep(self.values, 60),
            variable_predicates: keep(self.variable_predicates, 55),
            comparisons: keep(self.comparisons, 70),
            replacements: keep(self.replacements, 35),
            ..self
        };
        if narrowed.comparisons && rng.bool() {
            (narrowed.literals, narrowed.spellings) = (allowed.literals, allowed.spellings);
        }
        // The model finds the contradictions of new facts by the QL axioms alone.
        match narrowed.replacements && self.negative && (self.horn || self.equality) {
            true if rng.u8(..3) == 0 => Self { negative: false, ..narrowed },
            true => Self { horn: false, equality: false, ..narrowed },
            false => narrowed,
        }
    }
}
