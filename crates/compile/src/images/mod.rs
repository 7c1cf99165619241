//! Makes a program output the images of bodies and heads, factored into gates.

mod factors;
mod gates;
mod imager;
mod rules;

pub use gates::{Gate, GateInput, Images, Implication, Join, Operand};
pub use imager::Wanted;
