//! Stopping captured orbits, and running undecided ones for longer.

use dmap::dynamics::{BasinOptions, ChartOptions, Status, SweepOptions, SweepPoint};
use dmap::{System, Vary};
use dmap_tests::{assert_near, assert_relative, built_in, parsed};

use crate::sweep;

fn label(point: &SweepPoint) -> (Status, Option<usize>, bool) {
    (point.status, point.period, point.unstable)
}

/// Asserts that stopping early changes no label and no last state. Gives the share of the orbits
/// whose exponent changed, which is about the share that was stopped.
#[track_caller]
fn assert_same_fates(system: &System, range: &str, [points, transient, steps]: [usize; 3]) -> f64 {
    let options = SweepOptions::new().points(points).transient(transient).steps(steps).keep(3);
    let [stopped, whole] =
        [true, false].map(|stops| sweep(system, range, &options.clone().early_stop(stops)).points);
    for (a, b) in stopped.iter().zip(&whole) {
        let case = format!("{} at {}: {a:?} against {b:?}", system.source(), a.value);
        assert_eq!((label(a), a.states.len()), (label(b), b.states.len()), "{case}");
        let size = b.states.iter().flatten().fold(1e-3, |size: f64, x| size.max(x.abs()));
        let mut states = a.states.iter().flatten().zip(b.states.iter().flatten());
        assert!(states.all(|(x, y)| (x - y).abs() <= 1e-10 * size), "{case}");
    }
    let differs = |(a, b): &(&SweepPoint, &SweepPoint)| a.lyapunov[0] != b.lyapunov[0];
    stopped.iter().zip(&whole).filter(differs).count() as f64 / points as f64
}

#[test]
fn no_label_changes_on_seeded_models() {
    let mut random = fastrand::Rng::with_seed(16);
    let families = [
        (
            "x' = x*exp(p*(1 - x) - A*y); y' = B*x*(1 - exp(-3*y)); init x = 0.5, y = 0.2",
            "0.2..3.4",
        ),
        ("x' = 1 - p*x^2 + y; y' = (A - 1)*x/2 + (B - 1)*x*y/9", "-0.2..1.8"),
        ("x' = p*x^2/(A/9 + x)*exp(-x - y/3); y' = B*x*y/(1 + y); init x = 1, y = 1", "1..25"),
        ("x' = 1 - p*abs(x) + y; y' = (A - 1)*x/2 + (B - 1)*y/5", "0..1.8"),
        ("x' = mod(x + p + A/7*sin(2*pi*x) + B/90*sin(4*pi*x), 1)", "0..1"),
        ("x[n+1] = x[n]*exp(p - A*x[n] - B*x[n-2]); init x = 0.3", "-0.3..3"),
        ("let r = seasons(p, A*p, B); x' = x*exp(r - x); init x = 0.4", "-1..3"),
    ];
    let mut stopped = 0.0;
    for (family, range) in families.repeat(3) {
        let mut draw = || format!("{:.3}", 0.4 + 1.2 * random.f64());
        let system = parsed(&family.replace('A', &draw()).replace('B', &draw()));
        stopped += assert_same_fates(&system, &format!("p = {range}"), [150, 1000, 1000]) / 21.0;
    }
    assert!(stopped > 0.25, "{stopped}");
}

#[test]
fn no_label_changes_beside_bifurcations_or_after_chaotic_transients() {
    for (model, range) in [
        ("logistic", "r = 2.97..3.03"),
        ("logistic", "r = 0.97..1.03"),
        ("logistic", "r = 3.5695..3.5701"),
        // The window of period 3, which orbits find after wandering.
        ("logistic", "r = 3.828..3.857"),
        ("delayed-logistic", "r = 1.95..2.02"),
        // Past the crisis orbits wander for thousands of steps, and then leave.
        ("henon", "a = 1.4269..1.428"),
        ("henon", "a = 1.22..1.32"),
    ] {
        assert_same_fates(&built_in(model, ""), range, [200, 1000, 4000]);
    }
}

#[test]
fn a_captured_orbit_has_its_cycles_exact_exponents() {
    // Averaged over any run, those of a focus are off by about 1/steps.
    let options = SweepOptions::new().points(5).exponents(2);
    for point in sweep(&built_in("delayed-logistic", ""), "r = 1.5..1.9", &options).points {
        point.lyapunov.iter().for_each(|x| assert_near(*x, (point.value - 1.0).ln() / 2.0, 1e-12));
    }
    // Beside 0.5, a multiplier of 1e-30 has no digit but by the determinant.
    let graded = parsed("x' = p*x + y/9 + z; y' = x/7 + 0.1; z' = 1e-30*y");
    let found =
        &sweep(&graded, "p = 0.5..1", &SweepOptions::new().points(1).exponents(3)).points[0];
    assert_relative(found.lyapunov.iter().sum(), (1e-30f64 / 7.0).ln(), 1e-12);
}

#[test]
fn a_population_that_dies_out_ends_where_it_would_have() {
    let system = parsed("x' = 2.5*x*(1 - x); y' = p*x*y; init x = 0.6, y = 1");
    let options = SweepOptions::new().points(1).keep(2).transient(0).steps(2000);
    let found = &sweep(&system, "p = 1.5..2", &options).points[0];
    assert_relative(found.states[1][1], 0.9f64.powi(2000), 1e-9);
}

#[test]
fn a_start_beside_a_repeller_is_not_captured() {
    let system = parsed("x' = p*x*(1 - x); y' = y/2; init x = 1e-200, y = 1");
    let found = &sweep(&system, "p = 2.5..3", &SweepOptions::new().points(1)).points[0];
    assert_near(found.states[0][0], 0.6, 1e-12);
}

#[test]
fn undecided_orbits_run_for_longer_unless_the_lengths_are_set() {
    let euler = parsed(
        "dx/dt = x*(1 - x/K) - x*y/(1 + x); dy/dt = y*(x/(1 + x) - d); discretize euler(0.02)
         init x = 1, y = 0.5",
    );
    let (x, y) = (Vary::new("K", 1.0, 4.0), Vary::new("d", 0.2, 0.6));
    let chart = |options: ChartOptions| euler.chart(&x, &y, &options.points(9, 9)).unwrap();
    let undecided = |chart: &dmap::dynamics::Chart| {
        chart.cells.iter().filter(|cell| cell.status == Status::Undecided).count()
    };
    let (usual, exact) = (chart(ChartOptions::new()), chart(ChartOptions::new().early_stop(false)));
    assert!(undecided(&usual) <= 8 && undecided(&exact) > 40, "{usual}\n{exact}");
    assert_eq!(
        (&exact.extensions, chart(ChartOptions::new().steps(1000)).extensions),
        (&vec![], vec![])
    );
    for extension in &usual.extensions {
        let total = Some(extension.transient + extension.steps);
        let asked =
            chart(ChartOptions::new().transient(extension.transient).steps(extension.steps));
        let pairs = || {
            usual.cells.iter().zip(&asked.cells).filter(|(cell, _)| cell.extended_steps == total)
        };
        assert_eq!(pairs().count(), extension.orbits);
        assert!(pairs().all(|(a, b)| (a.status, a.lyapunov) == (b.status, b.lyapunov)));
    }
    for (at, cell) in
        usual.cells.iter().enumerate().filter(|(_, cell)| cell.status != Status::Undecided)
    {
        // The flow has its Hopf point at K = (1 + d)/(1 − d), and the scheme a little earlier.
        let (k, d) = (usual.x.values[at % 9], usual.y.values[at / 9]);
        let past = k - (1.0 + d) / (1.0 - d);
        assert!(
            past.abs() < 0.1 || (cell.status == Status::Fixed) == (past < 0.0),
            "{k}, {d}: {cell:?}"
        );
    }
}

#[test]
fn an_orbit_does_not_depend_on_its_neighbours() {
    let henon = built_in("henon", "");
    let all = sweep(&henon, "a = 0..2", &SweepOptions::new().points(257).keep(2)).points;
    for point in all.iter().step_by(9) {
        let alone = sweep(
            &henon,
            &format!("a = {}..3", point.value),
            &SweepOptions::new().points(1).keep(2),
        );
        assert_eq!(format!("{point:?}"), format!("{:?}", alone.points[0]));
    }
}

#[test]
fn superstable_roots_have_the_same_basins_either_way() {
    let newton = parsed(
        "let d = 3*(x^2 + y^2)^2; x' = 2*x/3 + (x^2 - y^2)/d; y' = 2*y/3 - 2*x*y/d
         box x = -2..2, y = -2..2",
    );
    let [stopped, whole] = [true, false]
        .map(|stops| newton.basins(&BasinOptions::new().points(30, 30).early_stop(stops)).unwrap());
    assert_eq!((stopped.attractors.len(), &stopped.cells), (3, &whole.cells));
}

#[test]
fn an_orbit_that_repeats_while_far_from_its_cycle_is_stopped_later() {
    let system = parsed("x' = r*x*(1 - x); init x = 0.667");
    let options = SweepOptions::new().points(1).transient(0).steps(200_000);
    let found = &sweep(&system, "r = 2.9996..3", &options).points[0];
    // The mean over the whole run is off by 1e-8.
    assert_near(found.lyapunov[0], 0.9996f64.ln(), 1e-11);
}
