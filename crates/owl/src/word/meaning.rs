//! The meanings that a built-in name can have.

/// What a term means to the translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Word {
    /// The user's own name, or a built-in one that is used like any other.
    Plain,
    Type,
    /// `owl:sameAs` or `owl:differentFrom`.
    Identity,
    /// A built-in annotation property.
    Annotation,
    First,
    Rest,
    Nil,
    List,
    Thing,
    Nothing,
    Literal,
    Datatype,
    TopProperty,
    BottomProperty,
    Imports,
    VersionIri,
    States(Relation),
    Builds(Constructor),
    Part(Part),
    Declares(Entity),
    Has(Characteristic),
    /// The class of a node that stands for an expression or an axiom.
    Node(Node),
    NamedIndividual,
    /// A property that restates a triple.
    Reifies,
    Statement,
    Swrl,
    /// Not a built-in name, but close to the one with this local name.
    Misspelt(&'static str),
}

/// A property whose triple is an axiom, or the one triple that each such axiom has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Relation {
    SubClass,
    EquivalentClass,
    DisjointClass,
    DisjointUnion,
    SubProperty,
    EquivalentProperty,
    DisjointProperty,
    Inverse,
    Domain,
    Range,
    Chain,
    Key,
    Members,
    DistinctMembers,
    SourceIndividual,
}

/// A property that makes its subject a class expression or a data range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Constructor {
    Intersection,
    Union,
    Complement,
    OneOf,
    SomeValues,
    AllValues,
    HasValue,
    HasSelf,
    Count(Bound),
    QualifiedCount(Bound),
    OnDatatype,
    DatatypeComplement,
}

/// The kind of a cardinality.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Bound {
    Min,
    Max,
    Exact,
}

/// A property that means nothing without another one on the same node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Part {
    OnProperty,
    OnProperties,
    /// `owl:onClass` or `owl:onDataRange`.
    Qualifier,
    Facets,
    AssertionProperty,
    /// `owl:targetIndividual` or `owl:targetValue`.
    Target,
    AnnotatedSource,
    AnnotatedProperty,
    AnnotatedTarget,
}

/// What a declaration declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Entity {
    Class,
    Datatype,
    Property,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Ontology,
}

/// A class of properties whose membership is an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Characteristic {
    Symmetric,
    Asymmetric,
    Reflexive,
    Irreflexive,
    Transitive,
    Functional,
    InverseFunctional,
}

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Node {
    Restriction,
    AllDifferent,
    AllDisjointClasses,
    AllDisjointProperties,
    NegativeAssertion,
    /// `owl:Axiom` or `owl:Annotation`.
    Annotated,
}

impl Word {
    /// Whether a triple with this property is schema.
    pub fn is_schema_property(self) -> bool {
        matches!(
            self,
            Self::States(_) | Self::Builds(_) | Self::Part(_) | Self::Imports | Self::VersionIri
        )
    }

    /// Whether membership in this class is schema.
    pub fn is_schema_class(self) -> bool {
        matches!(self, Self::Declares(_) | Self::Has(_) | Self::Node(_))
    }

    /// Whether the pairs of this property are not facts, so that no axiom can reason from them.
    pub fn is_reserved_property(self) -> bool {
        self.is_schema_property() || matches!(self, Self::Type | Self::TopProperty)
    }

    /// Whether a triple with this property points at a list.
    pub fn takes_list(self) -> bool {
        use {Constructor as C, Relation as R};
        matches!(
            self,
            Self::States(R::DisjointUnion | R::Chain | R::Key | R::Members | R::DistinctMembers)
                | Self::Builds(C::Intersection | C::Union | C::OneOf)
                | Self::Part(Part::Facets | Part::OnProperties)
        )
    }
}
