//! The fixed Datalog rules of Tacita.
