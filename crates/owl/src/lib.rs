//! Translates OWL 2 in RDF into the axioms of Tacita.
