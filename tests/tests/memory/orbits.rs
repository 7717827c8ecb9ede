//! States and exponents, against reference values and the direct sum.

use dmap::dynamics::{OrbitOptions, SweepOptions};
use dmap::{Map, System, Vary, dmap};
use dmap_tests::{assert_near, assert_relative, parsed};

use super::{HENON, LOGISTIC, direct_orbit, direct_sum, fractional, from_start};

dmap!(
    struct Compiled;,
    "params mu = 1.2, nu = 0.6; x' = x + mu*x*(1 - x); memory caputo(nu); init x = 0.3"
);

#[track_caller]
fn assert_direct(system: &System, steps: usize) {
    let (orbit, direct) = (from_start(system, steps), direct_orbit(system, steps));
    assert_eq!(orbit.states.len(), direct.len());
    for (ours, direct) in orbit.states.iter().flatten().zip(direct.iter().flatten()) {
        assert_near(*ours, *direct, 1e-12);
    }
}

#[test]
fn reference_orbits() {
    let cases: [(System, &[f64]); 4] = [
        (fractional(LOGISTIC, ""), &[0.552, 0.7479552, 0.92409697781673, 0.995792982864932]),
        (Compiled::default().system(), &[0.552, 0.7479552, 0.92409697781673, 0.995792982864932]),
        (
            fractional(LOGISTIC, "mu = 2, nu = 0.8"),
            &[0.72, 1.0392, 1.14524678585957, 1.18075409077823],
        ),
        (
            fractional(HENON, ""),
            &[
                1.0985,
                0.03,
                0.7491446625,
                0.33655,
                1.04768149250595,
                0.362491548221039,
                1.14650848596116,
                0.343900972934426,
            ],
        ),
    ];
    for (system, expected) in cases {
        let states = from_start(&system, 1000).states;
        let found = [1, 2, 10, 1000].map(|step| &states[step]).concat();
        assert_eq!(found.len(), expected.len());
        found.iter().zip(expected).for_each(|(x, expected)| assert_near(*x, *expected, 1e-11));
        assert_direct(&system, 1000);
    }
}

#[test]
fn the_millionth_step() {
    let options = OrbitOptions::new().transient(999_999).steps(1);
    let orbit = Compiled::default().system().orbit(&options).unwrap();
    assert_near(orbit.states[1][0], 0.999933932568, 1e-10);
}

#[test]
fn a_constant_term_sums_to_the_exact_value_at_any_order() {
    // Σ w(k) over k < n is the product of 1 + ν/k over 0 < k < n.
    for nu in [1e-9, 0.01, 0.3, 0.7, 0.999, 1.0 - 1e-13, 1.0] {
        let system =
            parsed("x' = x + 1; init x = 0; memory caputo(nu)").with_parameter("nu", nu).unwrap();
        let exact = (1..5000).map(|k| (nu / f64::from(k)).ln_1p()).sum::<f64>().exp();
        assert_relative(from_start(&system, 5000).states[5000][0], exact, 1e-12);
    }
}

#[test]
fn each_variable_may_have_its_own_order() {
    let map = "x' = x*exp(0.5*(1 - x) - 0.2*y); y' = 0.3*x/(1 + y); init x = 0.5, y = 0.1";
    assert_direct(&parsed(&format!("{map}; memory caputo(0.4, 0.9)")), 300);
    assert_direct(&parsed(&format!("{map}; memory caputo(1, 0.5)")), 300);
}

#[test]
fn order_one_is_the_map_without_memory() {
    let plain = parsed(HENON).with_parameter("a", 0.2).unwrap();
    let [ours, theirs] = [fractional(HENON, "a = 0.2, nu = 1"), plain]
        .map(|s| s.orbit(&OrbitOptions::new()).unwrap());
    assert_eq!((ours.status, ours.period), (theirs.status, theirs.period));
    ours.lyapunov
        .iter()
        .zip(theirs.lyapunov)
        .for_each(|(ours, theirs)| assert_near(*ours, theirs, 1e-10));
}

#[test]
fn reference_exponents() {
    for (mu, nu, steps, expected) in
        [(1.2, 0.6, 1000, -0.00510839385732212), (2.5, 0.8, 30, 0.274931945632493)]
    {
        let system = fractional(LOGISTIC, &format!("mu = {mu}, nu = {nu}"));
        let exponent = from_start(&system, steps).lyapunov[0];
        assert_near(exponent, expected, 1e-8);
        let with_tangent = |s: &[f64]| {
            vec![s[0] + mu * s[0] * (1.0 - s[0]), (1.0 + mu * (1.0 - 2.0 * s[0])) * s[1]]
        };
        let direct = direct_sum(&[0.3, 1.0], &[nu; 2], steps, with_tangent);
        assert_near(exponent, direct[steps][1].abs().ln() / steps as f64, 1e-8);
    }
}

#[test]
fn the_exponents_sum_to_the_growth_of_area() {
    let with_tangents = |s: &[f64]| {
        let tangent = |v: &[f64]| [-0.3 * s[0] * v[0] + v[1], 0.3 * v[0]];
        [[1.0 - 0.15 * s[0] * s[0] + s[1], 0.3 * s[0]], tangent(&s[2..]), tangent(&s[4..])].concat()
    };
    let last = &direct_sum(&[0.1, 0.1, 1.0, 0.0, 0.0, 1.0], &[0.9; 6], 203, with_tangents)[203];
    let area = (last[2] * last[5] - last[3] * last[4]).abs();
    assert_near(
        from_start(&fractional(HENON, ""), 203).lyapunov.iter().sum(),
        area.ln() / 203.0,
        1e-10,
    );
}

#[test]
fn a_sweep_of_the_order_has_the_orbit_of_each_value() {
    let (system, options) =
        (fractional(HENON, "a = 0.05"), SweepOptions::new().points(21).transient(50).steps(150));
    for point in system.sweep(&Vary::new("nu", 0.7, 1.0), &options.keep(3)).unwrap().points {
        let direct = direct_orbit(&system.clone().with_parameter("nu", point.value).unwrap(), 200);
        assert_eq!(point.states.len(), 3);
        for (ours, direct) in point.states.iter().flatten().zip(direct[198..].iter().flatten()) {
            assert_near(*ours, *direct, 1e-11);
        }
    }
}

#[test]
fn a_short_chaotic_orbit_begins_a_long_one() {
    let system = fractional(LOGISTIC, "mu = 2.5, nu = 0.8");
    assert_eq!(from_start(&system, 300).states[300], from_start(&system, 3001).states[300]);
}
