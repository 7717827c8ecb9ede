//! Runs an orbit at each of many parameter values, and finds where chaos begins.
//!
//! `cargo run --release --example sweep`

use dmap::dynamics::{Status, SweepOptions};
use dmap::{Map, Vary, dmap};

dmap!(struct Ricker;, "params r = 2; x' = x*exp(r*(1 - x)); init x = 0.5");

fn main() -> dmap::Result<()> {
    let options = SweepOptions::new().points(300).keep(16);
    let sweep = Ricker::default().system().sweep(&Vary::new("r", 1.5, 3.0), &options)?;
    println!("{sweep}");

    // Each point has its status, its exponents and its last states: the orbit diagram.
    if let Some(first) = sweep.points.iter().find(|point| point.status == Status::Chaotic) {
        println!("Chaos from r = {:.3}, with exponent {:.3}", first.value, first.lyapunov[0]);
    }
    Ok(())
}
