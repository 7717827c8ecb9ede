//! Checks what a manuscript prints, in a test that fails when a number or a formula is wrong.
//!
//! `cargo test --example check_paper`, or `cargo run --example check_paper` for the table.

use dmap::System;
use dmap::verify::{Claims, Report};

const MODEL: &str = "params r = 1.9; x' = r*x*(1 - y); y' = x";

/// The delayed logistic map at its Neimark-Sacker point, as a manuscript would print it.
const CLAIMS: &str = r#"
[[case]]
near = { x = 0.5, y = 0.5 }
at = "neimark-sacker"
vary = "r"

[case.claims]
r = "2.000"
x = "1 - 1/r"
lambda_re = "0.5000"
lambda_im = "0.8660"
"#;

fn check() -> dmap::Result<Report> {
    System::parse(MODEL)?.verify(&Claims::parse(CLAIMS)?)
}

fn main() -> dmap::Result<()> {
    println!("{}", check()?);
    Ok(())
}

#[test]
fn the_manuscript_is_right() -> dmap::Result<()> {
    check()?.assert_passed();
    Ok(())
}
