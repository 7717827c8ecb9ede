//! Derives a model's Taylor table and the steps to its flip, and prints them as text and as LaTeX.
//!
//! `cargo run --example regenerate_tables`

use dmap::derive::DeriveOptions;
use dmap::{Map, dmap};

dmap!(struct Henon;, "params a = 0.3675, b = 0.3; x' = 1 - a*x^2 + y; y' = b*x");

fn main() -> dmap::Result<()> {
    // The fixed point flips at a = 3(1 − b)²/4, so the formulas get their values there.
    let options = DeriveOptions::new().wrt("a").flip(true).near(&[1.0, 0.3]);
    let table = Henon::default().system().derive(&options)?;
    println!("{table}\n");

    for entry in table.coefficients.iter().filter(|entry| !entry.vanishes()) {
        println!(r"{} &= {} \\", entry.symbol.latex, entry.latex.as_deref().unwrap_or("…"));
    }
    Ok(())
}
