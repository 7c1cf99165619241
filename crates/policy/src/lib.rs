//! The policy languages of Tacita.
