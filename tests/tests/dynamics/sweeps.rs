//! Sweeps and charts.

use std::sync::{Arc, Mutex};

use dmap::Vary;
use dmap::dynamics::{ChartOptions, OrbitOptions, Start, Status, SweepOptions};
use dmap_tests::{assert_near, both_back_ends, built_in, parsed};

use crate::{assert_warns, simulation, sweep};

#[test]
fn the_reference_sweep_has_its_mean_exponent_and_its_cascade() {
    for lestari in both_back_ends(built_in("lestari", "")) {
        // Rounding picks the chaotic orbits, so one sweep's mean has a standard deviation of 9e-5.
        // Averaging over nearby starts keeps the test from depending on the processor.
        let sweeps = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0].map(|nudge| {
            let nudged = lestari.clone().with_start(&[19.5 + 1e-11 * nudge, 1.46]).unwrap();
            sweep(&nudged, "h = 1..1.35", &SweepOptions::new().points(4096).keep(0))
        });
        let exponents =
            sweeps.iter().flat_map(|sweep| &sweep.points).map(|point| point.lyapunov[0]);
        assert_near(exponents.sum::<f64>() / (6.0 * 4096.0), -0.0870, 3e-4);
        let found = &sweeps[0];
        let flips = [1.05882, 1.23070597743, 1.28146776564, 1.29048028797];
        for (j, flip) in flips.into_iter().enumerate() {
            let (before, after) = (&found.regimes[j], &found.regimes[j + 1]);
            assert_eq!((before.period, after.period), (Some(1 << j), Some(2 << j)));
            assert!(before.to < flip && flip < after.from && after.from - before.to < 1e-3);
        }
        assert_eq!(found.regimes.last().unwrap().status, Status::Chaotic);
        assert!(found.regimes.len() <= 8 && found.warnings.is_empty());
    }
}

#[test]
fn a_point_holds_the_last_states_of_its_orbit() {
    let options = SweepOptions::new().points(3).transient(5).steps(20).keep(4).exponents(2);
    let found = sweep(&built_in("henon", ""), "a = 1.4..1", &options);
    assert_eq!(found.points.iter().map(|point| point.value).collect::<Vec<_>>(), [1.0, 1.2, 1.4]);
    let orbit = built_in("henon", "").orbit(&OrbitOptions::new().transient(5).steps(20)).unwrap();
    let point = &found.points[2];
    assert_eq!(point.states.len(), 4);
    (0..4).for_each(|i| assert_near(point.states[i][0], orbit.states[17 + i][0], 1e-9));
    (0..2).for_each(|j| assert_near(point.lyapunov[j], orbit.lyapunov[j], 1e-9));
}

#[test]
fn the_json_has_the_promised_fields() {
    let found = sweep(&parsed("x' = r"), "r = 1..2", &SweepOptions::new().points(2).keep(2));
    let point = &serde_json::to_value(&found).unwrap()["points"][1];
    assert_eq!(
        (&point["value"], &point["status"], &point["period"]),
        (&2.0.into(), &"fixed".into(), &1.into())
    );
    assert_eq!(point["states"], serde_json::json!([[2.0], [2.0]]));
}

#[test]
fn a_diverging_orbit_spoils_no_other() {
    for logistic in both_back_ends(built_in("logistic", "").with_start(&[0.5]).unwrap()) {
        let found = sweep(&logistic, "r = 3.2..4.1", &SweepOptions::new().points(2));
        let [good, lost] = &found.points[..] else { panic!("two points") };
        assert_eq!((good.period, lost.status, lost.states.len()), (Some(2), Status::Diverged, 0));
        assert_near(good.lyapunov[0], 0.16f64.ln() / 2.0, 1e-9);
        assert_warns(&found.warnings, "1 of 2 orbits diverged");
    }
}

#[test]
fn a_carried_state_does_not_stick_at_zero() {
    let options = SweepOptions::new().points(28).keep(2).start(Start::Upward);
    let found = sweep(&built_in("logistic", ""), "r = 0.5..3.2", &options);
    let states = &found.points[27].states;
    assert_near(states[0][0].min(states[1][0]), 0.5130, 1e-4);
    assert_near(states[0][0].max(states[1][0]), 0.7995, 1e-4);
}

#[test]
fn carrying_the_state_shows_hysteresis() {
    let purnomo = simulation("purnomo", "simulation 2", "h = 13").with_start(&[0.4, 0.2]).unwrap();
    let periods = |start| {
        let found = sweep(&purnomo, "h = 12.4..12.9", &SweepOptions::new().points(6).start(start));
        found.points.iter().map(|point| point.period.unwrap()).collect::<Vec<_>>()
    };
    // The 3-cycle folds at 12.557, and the fixed point is stable up to 13.73.
    assert_eq!(
        (periods(Start::Upward), periods(Start::Downward)),
        (vec![1; 6], vec![1, 1, 3, 3, 3, 3])
    );
}

#[test]
fn a_start_written_in_the_parameter_follows_it() {
    let system = parsed("x' = x + 0*K; init x = K/2");
    let options = SweepOptions::new().points(2).keep(1);
    assert_eq!(sweep(&system, "K = 2..6", &options).points[1].states[0], [3.0]);
    let moved = system.with_start(&[7.0]).unwrap();
    assert_eq!(sweep(&moved, "K = 2..6", &options).points[1].states[0], [7.0]);
}

#[test]
fn a_chart_draws_the_flip_curve_of_henon() {
    let (a, b) = (Vary::new("a", 0.0, 0.7), Vary::new("b", 0.0, 0.4));
    for henon in both_back_ends(built_in("henon", "")) {
        let chart = henon.chart(&a, &b, &ChartOptions::new().points(41, 9)).unwrap();
        assert_eq!(chart.cells.len(), 41 * 9);
        for (at, cell) in chart.cells.iter().enumerate() {
            let (a, b) = (chart.x.values[at % 41], chart.y.values[at / 41]);
            let past = a - 0.75 * (1.0 - b).powi(2);
            let right = cell.period == Some(if past < 0.0 { 1 } else { 2 }) && cell.lyapunov < 0.0;
            assert!(
                right || cell.status == Status::Undecided && past.abs() < 0.01,
                "{cell:?} at {a}, {b}"
            );
        }
    }
}

#[test]
fn results_do_not_depend_on_the_threads() {
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let (a, b) = (Vary::new("a", 0.0, 1.6), Vary::new("b", -1.0, 1.0));
        let henon = built_in("henon", "");
        pool.install(|| {
            let chart = henon.chart(&a, &b, &ChartOptions::new().points(37, 23));
            format!("{:?}", (chart, henon.sweep(&a, &SweepOptions::new().points(300).steps(500))))
        })
    };
    assert!(run(1) == run(3));
}

#[test]
fn progress_counts_up_to_the_total() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let options = SweepOptions::new().points(200).steps(10);
    let options = options.progress(move |done, total| log.lock().unwrap().push((done, total)));
    sweep(&built_in("logistic", ""), "r = 1..4", &options);
    let seen = seen.lock().unwrap();
    assert!(seen.len() > 1 && seen.is_sorted() && seen.last() == Some(&(200, 200)));
}

#[test]
fn one_long_orbit_reports_all_along_and_keeps_its_bits() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let options = OrbitOptions::new().transient(500_000).steps(1000).keep(1).exponents(1);
    let reporting =
        options.clone().progress(move |done, total| log.lock().unwrap().push((done, total)));
    let henon = built_in("henon", "");
    assert_eq!(henon.orbit(&reporting).unwrap(), henon.orbit(&options).unwrap());
    let seen = seen.lock().unwrap();
    assert!(seen.is_sorted() && seen[0].0 < 300_000 && seen.contains(&(501_000, 501_000)));
}
