//! Orbits that invite a wrong label. Each is tried alone and in a sweep.

use dmap::dynamics::{ChartOptions, OrbitOptions, Status, SweepOptions};
use dmap_tests::{built_in, parsed};

use crate::{assert_warns, cycle, orbit, orbit_from, sweep, swept};

const SPIRAL: &str = "x' = a*(cos(1)*x - 1e4*sin(1)*y); y' = a*(sin(1)*x/1e4 + cos(1)*y)";

/// What `orbit` and `sweep` say of a model with a parameter `a`.
fn fates(model: &str, a: f64) -> [(Status, Option<usize>); 2] {
    let system = parsed(model).with_parameter("a", a).unwrap();
    let orbit = orbit(&system);
    [(orbit.status, orbit.period), swept(&system, "a")]
}

#[track_caller]
fn assert_fate(model: &str, a: f64, fate: (Status, Option<usize>)) {
    assert_eq!(fates(model, a), [fate; 2], "{model} at a = {a}");
}

/// Every point of a narrow sweep is undecided, or has the fate of its side of `critical`.
#[track_caller]
fn assert_honest(model: &str, critical: f64, sides: [(Status, Option<usize>); 2]) {
    for (width, steps) in [(2e-2, 300), (2e-3, 10_000), (2e-5, 10_000)] {
        let range = format!("r = {}..{}", critical - width, critical + width);
        let options = SweepOptions::new().points(32).transient(steps / 10).steps(steps).keep(0);
        for point in sweep(&built_in(model, ""), &range, &options).points {
            let found = (point.status, point.period);
            let right = sides[usize::from(point.value > critical)];
            assert!(found == right || found.0 == Status::Undecided, "{found:?} at {}", point.value);
        }
    }
}

#[test]
fn no_label_is_wrong_beside_a_bifurcation() {
    assert_honest("logistic", 1.0, [cycle(1), cycle(1)]);
    assert_honest("logistic", 3.0, [cycle(1), cycle(2)]);
    assert_honest("logistic", 1.0 + 6f64.sqrt(), [cycle(2), cycle(4)]);
    assert_honest("ricker", 2.0, [cycle(1), cycle(2)]);
    assert_honest("delayed-logistic", 2.0, [cycle(1), (Status::Quasiperiodic, None)]);
}

#[test]
fn a_short_run_never_gives_a_multiple_of_the_period() {
    let periods = |transient| {
        let options = SweepOptions::new().points(1500).transient(transient).steps(1000).keep(0);
        let points = sweep(&built_in("henon", ""), "a = 1.02..1.06", &options).points;
        points.into_iter().map(|point| point.period)
    };
    let both: Vec<_> = periods(0).zip(periods(5000)).filter_map(|(a, b)| a.zip(b)).collect();
    assert!(both.len() > 1000 && both.iter().all(|(short, long)| short == long));
}

#[test]
fn one_orbit_is_followed_until_it_is_decided() {
    let slow = orbit(&built_in("logistic", "r = 2.9999"));
    assert_eq!((slow.status, slow.states.len()), (Status::Fixed, 10_001));
    assert_warns(&slow.warnings, "following the orbit");
    assert_eq!(orbit(&built_in("logistic", "r = 3.0001")).period, Some(2));
    assert_eq!(orbit(&built_in("logistic", "r = 3")).status, Status::Undecided);
}

#[test]
fn a_spiral_is_a_curve_only_if_it_neither_shrinks_nor_grows() {
    assert_fate(SPIRAL, 1.0, (Status::Quasiperiodic, None));
    assert_fate(SPIRAL, 0.999_999, (Status::Undecided, None));
    assert_fate(SPIRAL, 1.000_001, (Status::Undecided, None));
    assert_fate(SPIRAL, 0.99, cycle(1));
    assert_eq!(fates(SPIRAL, 1.003).map(|fate| fate.0), [Status::Diverged, Status::Undecided]);
}

#[test]
fn decay_to_zero_is_a_fixed_point() {
    for a in [0.5, 0.99, -0.9, -0.999] {
        assert_fate("x' = a*x", a, cycle(1));
    }
    assert_fate("x' = 3.2*x*(1 - x); y' = a*y", 0.98, cycle(2));
    // Here zero is reached by cancellation, so rounding keeps the velocity jittering.
    assert_fate("x' = x + v; v' = -0.9*v + a*(0.7 - x)", 0.13, cycle(1));
}

#[test]
fn a_small_variable_counts_as_much_as_a_large_one() {
    let model = "x' = 1e8 + x/2; y' = a*y*(1 - 1e8*y); init x = 1e8, y = 1e-9";
    assert_fate(model, 3.5, cycle(4));
    assert_fate(model, 3.9, (Status::Chaotic, None));
}

#[test]
fn a_population_that_recovers_from_almost_nothing_is_not_fixed() {
    // A crash to 1e-60 whenever it passes 1, then a thousandfold growth in each step.
    let crash = parsed("x' = if(x > 1, 1e-60, a*x); init x = 2");
    for transient in 0..21 {
        let options = SweepOptions::new().points(1).transient(transient).steps(500);
        assert_eq!(sweep(&crash, "a = 1001..1002", &options).points[0].period, Some(21));
    }
}

#[test]
fn extinction_by_underflow_is_not_believed() {
    assert_fate("x' = x*exp(a*(1 - x))", 10.0, (Status::Undecided, None));
    assert_warns(&orbit(&built_in("ricker", "r = 10")).warnings, "rounded to zero");
    assert_fate("x' = x*exp(a*(1 - x)); init x = 0", 10.0, cycle(1));
}

#[test]
fn a_start_that_does_not_exist_is_undefined() {
    assert_eq!(
        sweep(
            &parsed("params a = 1; x' = x/2; init x = 1/a"),
            "a = 0..1",
            &SweepOptions::new().points(1)
        )
        .points[0]
            .status,
        Status::Undefined
    );
}

#[test]
fn slow_escape_is_never_chaos_or_a_fixed_point() {
    for a in [1.002, -1.002] {
        assert_eq!(fates("x' = a*x", a).map(|fate| fate.0), [Status::Diverged, Status::Undecided]);
    }
    assert_fate("x' = a*x", 1.02, (Status::Diverged, None));
    for model in
        ["x' = x + a", "x' = x + a/x", "x' = x + a/1e12", "x' = 3.9*x*(1 - x); y' = y + a*x"]
    {
        assert_fate(model, 1.0, (Status::Undecided, None));
    }
}

#[test]
fn a_slow_start_from_a_repeller_is_not_chaos() {
    let leaving = "x' = a*x*(1 - x); init x = 1e-200";
    assert_eq!(fates(leaving, 1.02), [cycle(1), (Status::Undecided, None)]);
}

#[test]
fn transient_chaos_takes_the_name_of_its_end() {
    let window = built_in("logistic", "r = 3.83");
    let orbit = window.orbit(&OrbitOptions::new().transient(0).steps(50)).unwrap();
    assert!(orbit.period == Some(3) && orbit.lyapunov[0] > 0.0);
    assert_warns(&orbit.warnings, "longer `transient`");
    assert_fate("x' = a*x*(1 - x)", 4.000_001, (Status::Diverged, None));
}

#[test]
fn divergence_comes_with_its_step() {
    let system = built_in("logistic", "r = 4.1").with_start(&[0.5]).unwrap();
    let finite = std::iter::successors(Some(0.5f64), |x| Some(4.1 * x * (1.0 - x)));
    let step = finite.take_while(|x| x.is_finite()).count();
    let orbit = system.orbit(&OrbitOptions::new().transient(0)).unwrap();
    assert_eq!(
        (orbit.status, orbit.escape_step, orbit.states.len()),
        (Status::Diverged, Some(step), step)
    );
    assert_warns(&orbit.warnings, &format!("step {step}"));
}

#[test]
fn a_hole_in_the_map_is_not_divergence() {
    for model in
        ["x' = 1/(x - 1)", "x' = ln(x)", "x' = ln(x - 1)", "x' = sqrt(x) - 1", "x' = (x - 2)^-2"]
    {
        assert_eq!(orbit_from(parsed(model), &[2.0]).status, Status::Undefined, "{model}");
    }
    for model in ["x' = exp(x)", "x' = x^2", "x' = x^3 - x^2", "x' = -x*exp(abs(x))"] {
        assert_eq!(orbit_from(parsed(model), &[3.0]).status, Status::Diverged, "{model}");
    }
}

#[test]
fn long_and_neutral_cycles_have_their_least_period() {
    assert_fate("x' = a*x*(1 - x)", 3.5699, cycle(128));
    assert_fate("x' = a*x", -1.0, cycle(2));
    assert_fate("x' = (a + y)/x; y' = (a + (a + y)/x)/y", 1.0, cycle(5));
    assert_fate("x' = mod(x + 1/a, 1)", 997.0, cycle(997));
}

#[test]
fn an_epidemic_ends_on_a_line_of_fixed_points() {
    assert_fate("S' = S - a*S*I; I' = I + a*S*I - 0.2*I; init S = 0.9, I = 0.1", 0.5, cycle(1));
}

#[test]
fn an_angle_is_continuous_across_its_cut() {
    assert_fate("x' = mod(x - a/(2*pi)*sin(2*pi*x), 1)", 1.5, cycle(1));
    assert_fate("x' = mod(x + 0.3 - a/(2*pi)*sin(2*pi*x), 1)", 0.5, (Status::Quasiperiodic, None));
    assert_fate("x' = mod(a*x, 1)", 2.7, (Status::Chaotic, None));
}

#[test]
fn the_origin_of_the_coordinates_does_not_change_a_label() {
    let logistic = "x' = S + a*(x - S)*(S + 1 - x); init x = S + 0.3";
    let delayed = "x' = S + a*(x - S)*(S + 1 - y); y' = x; init x = S + 0.3, y = S + 0.2";
    for shift in ["0", "1e6", "1e7", "1e9"] {
        for (model, a, fate) in [
            (logistic, 2.99, cycle(1)),
            (logistic, 3.01, cycle(2)),
            (logistic, 3.5645, cycle(16)),
            (logistic, 3.9, (Status::Chaotic, None)),
            (delayed, 2.01, (Status::Quasiperiodic, None)),
            ("x' = S + a*cos(x - S); init x = 0", 1.33, cycle(2)),
            ("x' = 2*S + a - x; init x = S", 0.125, cycle(2)),
            // Six halvings lead towards S, but the threshold comes first.
            ("x' = S + (x - S)/2 + if(x < S + a, 0.5, 0); init x = S", 0.01, cycle(7)),
        ] {
            assert_fate(&model.replace('S', shift), a, fate);
        }
    }
}

#[test]
fn rounding_does_not_make_a_cycle() {
    for model in
        ["x' = (1.6*a*x*(1 - x) + 1e5) - 1e5", "x' = x + v; v' = -0.9*v + a*(y - x); y' = y"]
    {
        let points = sweep(&parsed(model), "a = 1.1..1.85", &SweepOptions::new().points(64)).points;
        assert!(points.iter().all(|point| point.status == Status::Fixed), "{model}");
    }
}

#[test]
fn the_longer_run_is_in_proportion_to_the_request_and_the_model() {
    let short = OrbitOptions::new().transient(0).steps(100);
    let drift = parsed("x' = x + 1");
    assert_warns(&drift.orbit(&short).unwrap().warnings, "after 20000 steps");
    assert_warns(&orbit(&drift).warnings, "after 801000 steps");
    let tower = parsed(&format!("x' = x{}", "^x".repeat(200)));
    assert_warns(&orbit(&tower).warnings, "after 21000 steps");
}

#[test]
fn lost_orbits_from_the_default_start_say_so() {
    let harvested = parsed("params H = 10, r = 1.5; N' = N*exp(r*(1 - (N/100)^1.5)) - H");
    let started = harvested.clone().with_start(&[1.0]).unwrap();
    for (system, is_default) in [(harvested, true), (started, false)] {
        let (x, y) = ("H = 0..80".parse().unwrap(), "r = 1..2".parse().unwrap());
        for warnings in [
            orbit(&system).warnings,
            sweep(&system, "H = 0..80", &SweepOptions::new().points(8)).warnings,
            system.chart(&x, &y, &ChartOptions::new().points(4, 4)).unwrap().warnings,
        ] {
            assert_warns(&warnings, "not defined");
            assert_eq!(
                warnings.iter().any(|warning| warning.contains("the start is only the default")),
                is_default
            );
        }
    }
}

#[test]
fn a_thin_chaotic_band_is_not_a_curve() {
    let prey = parsed(
        "params e = 1, K = 2; x' = x*exp(0.4*(2.5*(1 - x/K) - 5.6*y/(1 + x)))
         y' = y*exp(0.4*(e*5.6*x/(1 + x) - 0.6)); init x = 0.3, y = 0.4",
    );
    // Over 10⁵ steps the exponents here are between 0.012 and 0.022.
    let (e, k) = ("e = 0.9..1.2".parse().unwrap(), "K = 1.9..2.2".parse().unwrap());
    let cells = prey.chart(&e, &k, &ChartOptions::new().points(4, 4)).unwrap().cells;
    for cell in &cells {
        let is_honest = matches!(cell.status, Status::Chaotic | Status::Undecided);
        assert!(is_honest && cell.lyapunov > 0.005, "{cell:?}");
    }
    assert!(cells.iter().filter(|cell| cell.status == Status::Chaotic).count() >= 12);
}
