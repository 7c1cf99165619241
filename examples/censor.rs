//! Censors the hospital example, and prints what is published and what is hidden.
//!
//! Run it with `cargo run --example censor`.

use tacita::{Input, Loader, Semantics};

fn main() -> anyhow::Result<()> {
    // A path works in place of each `Input`.
    let instance = Loader::new()
        .ontology(Input::text("hospital.ttl", include_str!("../data/hospital.ttl")))
        .policy(Input::text("hospital.policy", include_str!("../data/hospital.policy")))
        .data(Input::text("hospital.nt", include_str!("../data/hospital.nt")))
        .load()?;
    let censor = instance.censor(Semantics::Mpv)?;
    for triple in censor.published() {
        println!("published  {triple}");
    }
    for triple in censor.hidden() {
        println!("hidden     {triple}");
    }
    Ok(())
}
