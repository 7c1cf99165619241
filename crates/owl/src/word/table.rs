//! The spelling of each built-in name.

use super::meaning::Word::{self, Builds, Declares, Has, States};
use super::meaning::{Bound, Characteristic, Constructor, Entity, Node, Part, Relation};
use super::namespaces::{OWL, RDF, RDFS};

type Table = &'static [(&'static str, Word)];

const TABLES: [(&str, &str, Table); 3] =
    [("rdf", RDF, RDF_WORDS), ("rdfs", RDFS, RDFS_WORDS), ("owl", OWL, OWL_WORDS)];

const RDF_WORDS: Table = &[
    ("type", Word::Type),
    ("first", Word::First),
    ("rest", Word::Rest),
    ("nil", Word::Nil),
    ("List", Word::List),
    ("Property", Declares(Entity::Property)),
    ("subject", Word::Reifies),
    ("predicate", Word::Reifies),
    ("object", Word::Reifies),
    ("reifies", Word::Reifies),
    ("Statement", Word::Statement),
    ("langString", Word::Datatype),
    ("dirLangString", Word::Datatype),
    ("PlainLiteral", Word::Datatype),
    ("XMLLiteral", Word::Datatype),
    ("HTML", Word::Datatype),
    ("JSON", Word::Datatype),
];

const RDFS_WORDS: Table = &[
    ("label", Word::Annotation),
    ("comment", Word::Annotation),
    ("seeAlso", Word::Annotation),
    ("isDefinedBy", Word::Annotation),
    ("subClassOf", States(Relation::SubClass)),
    ("subPropertyOf", States(Relation::SubProperty)),
    ("domain", States(Relation::Domain)),
    ("range", States(Relation::Range)),
    ("Class", Declares(Entity::Class)),
    ("Datatype", Declares(Entity::Datatype)),
    ("Resource", Word::Thing),
    ("Literal", Word::Literal),
    ("member", Word::Plain),
];

const OWL_WORDS: Table = &[
    ("Class", Declares(Entity::Class)),
    ("DeprecatedClass", Declares(Entity::Class)),
    ("DataRange", Declares(Entity::Datatype)),
    ("ObjectProperty", Declares(Entity::ObjectProperty)),
    ("DatatypeProperty", Declares(Entity::DataProperty)),
    ("AnnotationProperty", Declares(Entity::AnnotationProperty)),
    ("OntologyProperty", Declares(Entity::AnnotationProperty)),
    ("DeprecatedProperty", Declares(Entity::Property)),
    ("Ontology", Declares(Entity::Ontology)),
    ("NamedIndividual", Word::NamedIndividual),
    ("Thing", Word::Thing),
    ("Nothing", Word::Nothing),
    ("sameAs", Word::Identity),
    ("differentFrom", Word::Identity),
    ("equivalentClass", States(Relation::EquivalentClass)),
    ("disjointWith", States(Relation::DisjointClass)),
    ("disjointUnionOf", States(Relation::DisjointUnion)),
    ("equivalentProperty", States(Relation::EquivalentProperty)),
    ("propertyDisjointWith", States(Relation::DisjointProperty)),
    ("inverseOf", States(Relation::Inverse)),
    ("propertyChainAxiom", States(Relation::Chain)),
    ("hasKey", States(Relation::Key)),
    ("members", States(Relation::Members)),
    ("distinctMembers", States(Relation::DistinctMembers)),
    ("sourceIndividual", States(Relation::SourceIndividual)),
    ("intersectionOf", Builds(Constructor::Intersection)),
    ("unionOf", Builds(Constructor::Union)),
    ("complementOf", Builds(Constructor::Complement)),
    ("oneOf", Builds(Constructor::OneOf)),
    ("someValuesFrom", Builds(Constructor::SomeValues)),
    ("allValuesFrom", Builds(Constructor::AllValues)),
    ("hasValue", Builds(Constructor::HasValue)),
    ("hasSelf", Builds(Constructor::HasSelf)),
    ("minCardinality", Builds(Constructor::Count(Bound::Min))),
    ("maxCardinality", Builds(Constructor::Count(Bound::Max))),
    ("cardinality", Builds(Constructor::Count(Bound::Exact))),
    ("minQualifiedCardinality", Builds(Constructor::QualifiedCount(Bound::Min))),
    ("maxQualifiedCardinality", Builds(Constructor::QualifiedCount(Bound::Max))),
    ("qualifiedCardinality", Builds(Constructor::QualifiedCount(Bound::Exact))),
    ("onDatatype", Builds(Constructor::OnDatatype)),
    ("datatypeComplementOf", Builds(Constructor::DatatypeComplement)),
    ("onProperty", Word::Part(Part::OnProperty)),
    ("onProperties", Word::Part(Part::OnProperties)),
    ("onClass", Word::Part(Part::Qualifier)),
    ("onDataRange", Word::Part(Part::Qualifier)),
    ("withRestrictions", Word::Part(Part::Facets)),
    ("assertionProperty", Word::Part(Part::AssertionProperty)),
    ("targetIndividual", Word::Part(Part::Target)),
    ("targetValue", Word::Part(Part::Target)),
    ("annotatedSource", Word::Part(Part::AnnotatedSource)),
    ("annotatedProperty", Word::Part(Part::AnnotatedProperty)),
    ("annotatedTarget", Word::Part(Part::AnnotatedTarget)),
    ("SymmetricProperty", Has(Characteristic::Symmetric)),
    ("AsymmetricProperty", Has(Characteristic::Asymmetric)),
    ("ReflexiveProperty", Has(Characteristic::Reflexive)),
    ("IrreflexiveProperty", Has(Characteristic::Irreflexive)),
    ("TransitiveProperty", Has(Characteristic::Transitive)),
    ("FunctionalProperty", Has(Characteristic::Functional)),
    ("InverseFunctionalProperty", Has(Characteristic::InverseFunctional)),
    ("Restriction", Word::Node(Node::Restriction)),
    ("AllDifferent", Word::Node(Node::AllDifferent)),
    ("AllDisjointClasses", Word::Node(Node::AllDisjointClasses)),
    ("AllDisjointProperties", Word::Node(Node::AllDisjointProperties)),
    ("NegativePropertyAssertion", Word::Node(Node::NegativeAssertion)),
    ("Axiom", Word::Node(Node::Annotated)),
    ("Annotation", Word::Node(Node::Annotated)),
    ("imports", Word::Imports),
    ("versionIRI", Word::VersionIri),
    ("versionInfo", Word::Annotation),
    ("deprecated", Word::Annotation),
    ("priorVersion", Word::Annotation),
    ("backwardCompatibleWith", Word::Annotation),
    ("incompatibleWith", Word::Annotation),
    ("topObjectProperty", Word::TopProperty),
    ("topDataProperty", Word::TopProperty),
    ("bottomObjectProperty", Word::BottomProperty),
    ("bottomDataProperty", Word::BottomProperty),
    ("real", Word::Datatype),
    ("rational", Word::Datatype),
    // Names from drafts of OWL, which some reasoners still read.
    ("sameClassAs", Word::Misspelt("equivalentClass")),
    ("samePropertyAs", Word::Misspelt("equivalentProperty")),
    ("sameIndividualAs", Word::Misspelt("sameAs")),
    ("propertyChain", Word::Misspelt("propertyChainAxiom")),
];

/// The word with this spelling, or else the one that it seems to misspell.
pub(super) fn find(namespace: &str, local: &str) -> Option<Word> {
    let without_scheme = |iri| str::split_once(iri, ':').map(|(_, rest)| rest);
    let (_, known, table) =
        TABLES.iter().find(|(_, known, _)| without_scheme(known) == without_scheme(namespace))?;
    let exact = table.iter().find(|(name, _)| *known == namespace && *name == local);
    exact.map(|(_, word)| *word).or_else(|| misspelt(local))
}

fn misspelt(local: &str) -> Option<Word> {
    let local = local.to_lowercase();
    let words = TABLES.iter().flat_map(|(.., table)| *table);
    let (_, name, word) = words
        .filter(|(name, _)| name.len().abs_diff(local.len()) <= 2)
        .map(|(name, word)| (strsim::osa_distance(&name.to_lowercase(), &local), *name, *word))
        .filter(|(distance, name, _)| *distance <= if name.len() < 8 { 1 } else { 2 })
        .min()?;
    let could_leak = matches!(
        word,
        States(_) | Builds(_) | Has(_) | Word::Type | Word::Identity | Word::Imports
    );
    could_leak.then_some(Word::Misspelt(name))
}

impl Word {
    /// The prefixed name of the built-in word with this local name.
    pub fn prefixed(local: &str) -> String {
        let table = TABLES.iter().find(|(.., table)| table.iter().any(|(name, _)| *name == local));
        format!("{}:{local}", table.map_or("", |(prefix, ..)| prefix))
    }
}
