//! Compiles an ontology and a policy into Datalog.
