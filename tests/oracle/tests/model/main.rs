//! Tests of the model and of its random instances.

#![cfg(test)]

mod by_hand;
mod cases;
mod definitions;
mod generator;
mod language_by_hand;
mod language_generator;
mod notation;
mod release_by_hand;
mod release_generator;
mod release_guarantees;
