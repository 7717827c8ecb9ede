//! Models with seasons, forcing, delays or conserved totals.

use dmap::Vary;
use dmap::control::ControlOptions;
use dmap::dynamics::{BasinOptions, ChartOptions, OrbitOptions, Status, SweepOptions};
use dmap_tests::{assert_near, assert_relative, parsed};

use crate::{assert_warns, cycle, orbit, sweep, swept};

const SEASONAL: &str = "params r = 1.5, a = 0.3; period 12; init x = 1; box x = 0..5
    x' = x*exp(r*(1 + a*cos(2*pi*t/12)) - x)";
const SIS: &str = "params alpha = 1, gamma = 0.5; conserved S + I; init S = 99, I = 1
    S' = S*(1 - alpha/100*I) + gamma*I; I' = I*(1 + alpha/100*S - gamma); box S = 0..100, I = 0..100";

#[test]
fn a_seasonal_orbit_lists_every_step_and_its_exponent_is_per_step() {
    let system = parsed(SEASONAL);
    let found = system.orbit(&OrbitOptions::new().transient(1001).steps(1003)).unwrap();
    assert_eq!(
        (found.status, found.period, found.states.len()),
        (Status::Periodic, Some(12), 1004)
    );
    assert_eq!((found.variables.len(), found.start.len(), found.lyapunov.len()), (1, 1, 1));
    let rate = |t: usize| 1.5 * (1.0 + 0.3 * (std::f64::consts::TAU * t as f64 / 12.0).cos());
    let (mut x, mut growth) = (1.0f64, 0.0);
    for t in 0..1013 {
        if t >= 1001 {
            assert_eq!(found.states[t - 1001].len(), 1);
            assert_near(found.states[t - 1001][0], x, 1e-12);
            growth += (1.0 - x).abs().ln() + rate(t) - x;
        }
        x *= (rate(t) - x).exp();
    }
    let point = &sweep(&system, "r = 1.5..2", &SweepOptions::new().points(1)).points[0];
    let attractor = &system.basins(&BasinOptions::new().points(8, 1)).unwrap().attractors[0];
    assert_eq!((point.period, attractor.period, attractor.share), (Some(12), Some(12), 1.0));
    assert_eq!((point.states[0].len(), attractor.states[11].len()), (1, 1));
    for exponent in [found.lyapunov[0], point.lyapunov[0], attractor.lyapunov] {
        assert_near(exponent, growth / 12.0, 1e-10);
    }
}

#[test]
fn seasons_change_no_other_label() {
    for (r, fate) in [(-0.5, cycle(1)), (3.0, (Status::Chaotic, None))] {
        let system = parsed(SEASONAL).with_parameters_text(&format!("r = {r}, a = 0.02")).unwrap();
        let found = orbit(&system);
        assert_eq!([(found.status, found.period), swept(&system, "r")], [fate; 2]);
    }
    let curve = orbit(&parsed("let r = seasons(2.09, 2.1, 2.11); x' = r*x*(1 - y); y' = x"));
    assert_eq!((curve.status, curve.curves), (Status::Quasiperiodic, Some(3)));
}

#[test]
fn forcing_that_never_repeats_has_orbits_sweeps_and_charts() {
    let forced = parsed("params r = 0.5, a = 1; x' = r*x + a*cos(t); init x = 0");
    let found = orbit(&forced);
    assert_eq!((found.status, found.lyapunov.len()), (Status::Undecided, 1));
    assert_near(found.lyapunov[0], 0.5f64.ln(), 1e-12);
    assert_warns(&found.warnings, "never repeats");
    // The response is the real part of exp(it)/(exp(i) − r).
    let (re, im) = (1f64.cos() - 0.5, 1f64.sin());
    let exact = (1000f64.cos() * re + 1000f64.sin() * im) / (re * re + im * im);
    assert_near(found.states[0][0], exact, 1e-12);

    let (r, a) = (Vary::new("r", 0.5, 2.0), Vary::new("a", 0.0, 1.0));
    let cells = forced.chart(&r, &a, &ChartOptions::new().points(2, 2)).unwrap().cells;
    assert_eq!((cells[0].status, cells[3].status), (Status::Fixed, Status::Diverged));
    let chaotic = parsed("params r = 3.9; x' = (r + 0.01*cos(t))*x*(1 - x)");
    assert_eq!(swept(&chaotic, "r"), (Status::Chaotic, None));
    for refusal in [
        forced.basins(&BasinOptions::new()).unwrap_err(),
        forced.control(&ControlOptions::hybrid()).unwrap_err(),
    ] {
        assert!(refusal.to_string().contains("never repeats"));
    }
}

#[test]
fn the_calm_between_two_pulses_is_not_a_fixed_point() {
    let pulsed = orbit(&parsed("x(t+1) = 1 + x(t)/100 + if(mod(t, 301) < 1, 1, 0)"));
    assert_ne!(pulsed.status, Status::Fixed);
}

#[test]
fn a_total_has_no_exponent_and_no_axis() {
    let sis = parsed(SIS);
    let found = orbit(&sis);
    assert_eq!((found.status, found.lyapunov.len()), (Status::Fixed, 1));
    assert_near(found.lyapunov[0], 0.5f64.ln(), 1e-12);
    (0..2).for_each(|i| assert_relative(found.states[0][i], 50.0, 1e-12));
    let points = sweep(&sis, "alpha = 0.4..2.6", &SweepOptions::new().points(2)).points;
    assert_eq!((points[0].period, points[1].period), (Some(1), Some(2)));

    let basins = sis.basins(&BasinOptions::new().points(10, 10)).unwrap();
    assert_eq!((basins.x.name.as_str(), basins.y, basins.attractors.len()), ("I", None, 1));
    let refusal = sis.basins(&BasinOptions::new().over(&[Vary::new("S", 0.0, 1.0)])).unwrap_err();
    assert!(refusal.to_string().contains("`S + I` is conserved"));
}

#[test]
fn control_keeps_a_total() {
    // The multiplier at I = 250/3 is 1 + gamma − alpha.
    let sis = parsed(SIS).with_parameter("alpha", 3.0).unwrap();
    for options in [ControlOptions::feedback(), ControlOptions::hybrid()] {
        let control = sis.control(&options.target(&[20.0, 80.0])).unwrap();
        assert_eq!((control.multipliers.len(), control.stable), (1, true));
        assert_near(control.multipliers[0].re, -1.5, 1e-12);
        let orbit = control.orbit.unwrap();
        assert!(orbit.settled_step.is_some());
        orbit.states.iter().for_each(|x| assert_near(x[0] + x[1], 100.0, 1e-10));
    }
}

#[test]
fn a_start_in_basins_is_a_constant_history() {
    let delayed = parsed("x[n+1] = tanh(2*x[n-3]); box x = -1..1");
    let basins = delayed.basins(&BasinOptions::new().points(10, 10)).unwrap();
    assert_eq!(basins.y, None);
    let found: Vec<_> = basins.attractors.iter().map(|found| (found.period, found.share)).collect();
    assert_eq!(found, [(Some(1), 0.5); 2]);
}
