//! Declares a model, and finds its fixed points and bifurcations.
//!
//! `cargo run --example declare_model`

use dmap::continuation::ContinuationOptions;
use dmap::fixed_points::FixedPointOptions;
use dmap::{Map, Vary, dmap};

dmap! {
    /// Hosts with Ricker growth, and their parasitoids.
    struct Hosts;
    "params r = 1, K = 10, a = 0.2, c = 1
     N' = N*exp(r*(1 - N/K) - a*P)
     P' = c*N*(1 - exp(-a*P))
     box N = 0..30, P = 0..30"
}

fn main() -> dmap::Result<()> {
    // The parameters are fields, and the map and its Jacobian are compiled functions.
    let hosts = Hosts { a: 0.15, ..Hosts::default() };
    println!("One step from (6, 2): {:?}", hosts.step([6.0, 2.0]));
    println!("The Jacobian there: {:.4}", hosts.jacobian([6.0, 2.0]));

    // Every analysis is a method of the system.
    let system = hosts.system();
    println!("{}", system.fixed_points(&FixedPointOptions::new())?);
    println!("{}", system.bifurcations(&Vary::new("a", 0.05, 0.6), &ContinuationOptions::new())?);
    Ok(())
}
