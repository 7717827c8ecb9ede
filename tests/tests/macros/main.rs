//! The `dmap!` macro: its forms, its hygiene and its errors.
#![deny(warnings, clippy::all, clippy::pedantic, unreachable_pub, unused_qualifications)]
#![forbid(unsafe_code)]

use dmap::nalgebra::Matrix2;
use dmap::{Map, dmap};
use dmap_tests::{assert_near, both_back_ends};

dmap!("u' = r*u*(1 - v); v' = u");
#[rustfmt::skip]
dmap!(pub struct Henon; "params a = 1.4, b = 0.3; x' = 1 - a*x^2 + y; y' = b*x");
dmap!(struct Included; include "henon.dmap");
dmap!(struct FromRoot; include "tests/macros/henon.ode";);
dmap! {
    /// Doc comments and attributes pass through.
    #[derive(Clone, PartialOrd)]
    pub struct Tokens;
    params a = 1.4, b = .3; // a comment
    /// And one more.
    next x = 1 - a*x^2 + y;
    next y = b * [x];
    init x = -1/4, y = 1e-3;
    box x = -2..2, y = -1.5..1.5
}

#[track_caller]
fn assert_henon(map: &impl Map<2>) {
    assert_eq!(map.step([0.5, 0.25]).as_slice(), [1.0 - 1.4 * 0.25 + 0.25, 0.15]);
    assert_eq!(map.jacobian([0.5, 0.25]), Matrix2::new(-1.4, 1.0, 0.3, 0.0));
    for system in both_back_ends(map.system()) {
        assert_eq!(system.step(&[0.5, 0.25]).unwrap(), map.step([0.5, 0.25]));
    }
}

#[test]
fn every_form_gives_the_same_map() {
    assert_henon(&Henon::default());
    assert_henon(&Included::default());
    assert_henon(&FromRoot::default());
    assert_henon(&Tokens::default());
    assert!(Tokens { a: 1.2, ..Tokens::default() } < Tokens::default());
    assert_eq!(Tokens::default().system().start().unwrap(), [-0.25, 0.001]);
}

#[test]
fn fields_reach_the_system() {
    assert_eq!(Model { r: 2.0 }.system().step(&[0.5, 0.25]).unwrap(), [0.75, 0.5]);
    assert!(Model { r: f64::NAN }.system().step(&[0.5, 0.25]).is_err());
}

#[test]
fn any_name_is_a_field() {
    dmap!(struct Names;, "x' = type + fn*self + 4*K + k + gen + 8 + Self");
    dmap!(struct Bare; params type = 2, r#fn = 3; next self = type*r#fn*self);
    let names =
        Names { r#type: 1.0, r#fn: 2.0, self_: 3.0, K: 5.0, k: 6.0, r#gen: 7.0, Self_: 9.0 };
    assert_near(names.step([0.0])[0], 57.0, 0.0);
    assert_near(Bare::default().step([2.0])[0], 12.0, 0.0);
}

#[test]
fn look_alike_letters_draw_no_lint() {
    dmap!(struct Alike;, "params a = 1, α = 2, v = 3, ν₀ = 4; x' = a + α + v + ν₀");
    assert_near(Alike::default().step([0.0])[0], 10.0, 0.0);
}

#[test]
fn every_operator_is_generated_as_it_is_interpreted() {
    dmap!(
        struct All;,
        "params p = 1.5
        x' = exp(-x) + ln(y)*sqrt(z) + sin(x)/cos(y) + tan(z) + sinh(x)*cosh(y) + tanh(z) + pi
        y' = asin(x) + acos(y)*atan(z) + Gamma(x) + x^p + y^-3 + p^z + 0.6931471805599453
        z' = abs(x - y) + sign(x)*floor(3*z) + min(x, y)*max(y, z) + mod(x, z) + if(x < y, x, -z)
        init x = 0.3, y = 0.7, z = 0.11"
    );
    let (map, state) = (All::default(), [0.3, 0.7, 0.11]);
    for system in both_back_ends(map.system()) {
        assert_eq!(system.step(&state).unwrap(), map.step(state));
        assert_eq!(system.jacobian(&state).unwrap().as_slice(), map.jacobian(state).as_slice());
    }
}

#[test]
fn a_vector_field_in_tokens() {
    dmap!(struct Decay; params h = 0.25; dx/dt = -x; discretize euler(h));
    assert_near(Decay::default().step([4.0])[0], 3.0, 0.0);
}

#[test]
fn a_corner_has_no_derivative() {
    dmap!(struct Lozi;, "x' = 1 - 2*abs(x) + y; y' = x/2");
    let jacobian = Lozi.jacobian([0.0, 1.0]);
    assert!(jacobian[(0, 0)].is_nan());
    assert_near(jacobian[(0, 1)], 1.0, 0.0);
    assert_near(Lozi.jacobian([-0.5, 1.0])[(0, 0)], 2.0, 0.0);
}

/// Nothing in scope is what generated code might assume.
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unreachable_pub)]
mod hostile {
    #![no_implicit_prelude]
    struct f64;
    struct usize;
    struct Option;
    struct Vec;
    trait Default {}
    trait Map {}
    mod core {}
    mod std {}
    mod dmap {}
    const x: u8 = 0;
    const p: u8 = 0;
    const t0: u8 = 0;
    const state: u8 = 0;

    macro_rules! family {
        ($visibility:vis $name:ident, $variable:ident, $rate:expr) => {
            ::dmap::dmap!($visibility struct $name; params r = 2; next $variable = $rate*$variable*r);
        };
    }
    family!(pub Growth, x, 1 + 2);
    // A model that is switched off may be faulty.
    ::dmap::dmap! { #[cfg(any())] struct Missing; include "absent.dmap" }
    ::dmap::dmap!(pub struct Planar;, "params p = 1; x' = p*y; y' = exp(x)");
    ::dmap::dmap!(
        #[cfg(any())]
        struct Absent;,
        "x' = x"
    );
}

#[test]
fn generated_code_is_hygienic() {
    assert_near(hostile::Growth::default().step([1.0])[0], 6.0, 0.0);
    assert_near(hostile::Planar::default().step([0.0, 1.0])[1], 1.0, 0.0);
}

#[test]
fn one_mistake_gives_one_error() {
    trybuild::TestCases::new().compile_fail("tests/macros/mistakes/*.rs");
}

dmap!(struct Delayed;, "params r = 2; x_{n+1} = r*x_n*(1 - x_{n-1})");
dmap!(struct Seasonal;, "params a = 2; let r = seasons(a, 3); x' = r*x + 1");
dmap!(struct Forced;, "params a = 2; x' = x + a*t");
dmap!(struct Epidemic; include "epidemic.dmap");
dmap! {
    struct Kicked;
    next q = q + next p;
    next p = p - q/2;
    y_{n+1} = y_{n-1};
}

dmap!(struct Remembering;, "x' = 2*x*(1 - y); y' = x; memory caputo(1/2)");

#[test]
fn the_planar_formulas_say_where_they_do_not_hold() {
    use dmap::planar::Planar;
    assert!(Remembering.sigma([0.5; 2]).unwrap_err().to_string().contains("memory"));
    assert!(Forced::default().sigma([0.5; 2]).unwrap_err().to_string().contains("never repeats"));
}

#[test]
fn other_steps_and_the_time_are_lowered_for_the_macro_too() {
    assert_eq!(Delayed::default().step([3.0, 0.25]).as_slice(), [4.5, 3.0]);
    assert_eq!(Seasonal::default().step([1.0]).as_slice(), [10.0]);
    assert_eq!(Forced::default().step([1.0, 3.0]).as_slice(), [7.0, 4.0]);
    assert_eq!(Epidemic::default().step([2.0, 1.0]).as_slice(), [1.25, 1.75]);
    assert_eq!(Kicked.step([2.0, 4.0, 6.0, 7.0]).as_slice(), [5.0, 3.0, 7.0, 6.0]);
    assert_eq!(Seasonal::default().system().forcing_period(), Some(2));
    assert_eq!(Epidemic::default().system().conserved(), ["S + I"]);
}
