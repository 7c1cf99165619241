//! Tests of the model and of its random instances.

#![cfg(test)]

mod by_hand;
mod cases;
mod definitions;
mod generator;
mod notation;
