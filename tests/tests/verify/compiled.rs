//! A system made from a struct takes its values from the formulas that the macro compiled.
//!
//! The model here is compiled from one text and given another, in which the cubic term is larger by
//! a part in 10¹³. Any value then shows which of the two it came from.

use dmap::derive::DeriveOptions;
use dmap::planar::{Planar, PlanarOptions};
use dmap::verify::Claims;
use dmap::{Map, System};
use dmap_tests::{assert_relative, both_back_ends};

use crate::computed;

const TEXT: &str = "params p = 1, k = 1
    x' = 1/3 - p*(x - 1/3) + 1.0000000000001*k*((x - 1/3)^3 + (p - 1)*(x - 1/3)^2)
    y' = y/2";

/// The library as generated code sees it, but for the text.
mod library {
    pub mod __private {
        pub use dmap::__private::*;

        pub struct Embedded(dmap::__private::Embedded);

        impl Embedded {
            pub const fn new(name: &'static str, _: &str, backend: &'static Backend) -> Self {
                Self(dmap::__private::Embedded::new(name, crate::compiled::TEXT, backend))
            }

            pub fn with_values(&self, values: &[f64]) -> System {
                self.0.with_values(values)
            }
        }
    }
}

dmap::__private::expand! {
    library;
    struct Cubic;
    "params p = 1, k = 1
    x' = 1/3 - p*(x - 1/3) + k*((x - 1/3)^3 + (p - 1)*(x - 1/3)^2)
    y' = y/2"
}

const FLIP: [f64; 2] = [1.0 / 3.0, 0.0];

/// `read` gives σ₁₆, ζ₁₃ and the flip coefficient, each of which is the cubic term's factor.
#[track_caller]
fn assert_compiled(read: impl Fn(&System) -> Vec<f64>) {
    let systems = both_back_ends(Cubic::default().system());
    for (system, factor) in systems.iter().zip([1.0, 1.0 + 1e-13]) {
        let values = read(system);
        assert_eq!(values.len(), 3);
        values.into_iter().for_each(|value| assert_relative(value, factor, 1e-14));
    }
}

#[test]
fn the_planar_route() {
    assert_compiled(|system| {
        let flip = system.flip(FLIP, &PlanarOptions::new("p")).unwrap();
        vec![
            system.sigma(FLIP).unwrap()[0][5],
            system.zeta(FLIP, "p").unwrap()[0][2],
            flip.coefficient,
        ]
    });
}

#[test]
fn derive() {
    assert_compiled(|system| {
        let table = system.derive(&DeriveOptions::new().wrt("p").at(&FLIP).flip(true)).unwrap();
        let value = |name| table.get(name).unwrap().value.unwrap();
        ["sigma16", "zeta13", "coefficient"].map(value).into()
    });
}

#[test]
fn verify() {
    // Proved bounds on the text would overrule the value, and this zero makes them wide.
    let claims =
        ["sigma16", "zeta13", "coefficient"].map(|name| format!("'{name} + 1e9*(x - x)' = 1.0\n"));
    let case = "[[case]]\nnear = { x = 0.3, y = 0 }\nat = 'flip'\nvary = 'p'\n[case.claims]\n";
    let claims = Claims::parse(&(case.to_owned() + &claims.concat())).unwrap();
    assert_compiled(|system| system.verify(&claims).unwrap().claims.iter().map(computed).collect());
}
