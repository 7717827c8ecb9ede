//! Populations that become rare, and those that die out.

use dmap::dynamics::{BasinOptions, ChartOptions, OrbitOptions, Status, SweepOptions};
use dmap::{Map, Vary, dmap};
use dmap_tests::{assert_near, assert_relative, both_back_ends, parsed};

use crate::{assert_warns, cycle, orbit, orbit_from, sweep, swept};

dmap!(
    struct Hosts;,
    "params r = 2, K = 10, a = 1.5, c = 1
    N' = N*exp(r*(1 - N/K) - a*P); P' = c*N*(1 - exp(-a*P)); init N = 6, P = 2"
);
dmap!(
    struct Clumped;,
    "params k = 0.5, p = 0.3
    x' = y - y*(1 + x/k)^(-k); y' = 2; z' = y*(1 - (1 - p)^z); w' = ln(1 + w) + 1 - cos(w)
    init x = 1e-60, y = 2, z = 1e-60, w = 1e-60"
);

/// The middle species crashes below the range of `f64`, and would grow by e^2.20 a step there.
const CHAIN: &str = "params r = 1.9, a = 2.1, d = 0.35, b = 0.56, e = 0.44, m = 0.03, h = 1.4
    x' = x*exp(h*(r*(1 - x) - 0.16 - a*y)); y' = y*exp(h*(a*x - d - b*z))
    z' = z*exp(h*(e*b*y - m)); init x = 1.9, y = 0.8, z = 0.33";

#[test]
fn the_macro_and_every_kernel_keep_the_digits_of_a_rare_population() {
    assert_relative(Hosts::default().step([6.0, 1e-60])[1], 9e-60, 1e-15);
    assert_relative(Hosts::default().jacobian([6.0, 1e-60])[(1, 0)], 1.5e-60, 1e-15);
    let rates = [2.0, 1.0, -2.0 * 0.7f64.ln(), 1.0];
    let start = [1e-60, 2.0, 1e-60, 1e-60];
    let next = Clumped::default().step(start);
    (0..4).for_each(|i| assert_relative(next[i], rates[i] * start[i], 1e-15));
    for system in both_back_ends(Clumped::default().system()) {
        assert_eq!(system.step(&start).unwrap(), next);
        let options = SweepOptions::new().points(9).transient(0).steps(40).keep(1);
        for point in sweep(&system, "k = 0.5..3", &options).points {
            let exact = |i: usize| rates[i].powi(40) * start[i];
            (0..4).for_each(|i| assert_relative(point.states[0][i], exact(i), 1e-13));
        }
    }
}

#[test]
fn parasitoids_come_back_from_a_crash() {
    // The same map in logarithms, which has no term that cancels.
    let mut logarithms = [6f64.ln(), 2f64.ln()];
    let mut step = || {
        let [n, p] = logarithms;
        let attacked = (-(-1.5 * p.exp()).exp_m1()).ln();
        logarithms = [n + 2.0 * (1.0 - n.exp() / 10.0) - 1.5 * p.exp(), n + attacked];
        logarithms[1]
    };
    let exact: Vec<f64> = (0..100).map(|_| step()).collect();
    assert!(exact.iter().any(|&p| p < -37.0));
    for hosts in both_back_ends(Hosts::default().system()) {
        let early = hosts.orbit(&OrbitOptions::new().transient(1).steps(99)).unwrap();
        early.states.iter().zip(&exact).for_each(|(x, p)| assert_near(x[1].ln(), *p, 1e-6));
        let orbit = orbit(&hosts);
        let peak = orbit.states.iter().skip(9000).fold(0.0, |peak, x| x[1].max(peak));
        assert!(orbit.status == Status::Chaotic && peak > 8.0, "{peak}");
        assert_near(orbit.lyapunov[0], 0.086, 0.01);
        for point in sweep(&hosts, "a = 1.3..1.5", &SweepOptions::new().points(8)).points {
            assert!(point.lyapunov[0] < 0.2 && point.states.iter().all(|x| x[1] > 0.0));
        }
    }
}

#[test]
fn an_infection_survives_the_trough_after_its_first_wave() {
    let sir = parsed(
        "params N = 6e7, beta = 0.4, gamma = 0.1, mu = 4e-5; let lam = 1 - exp(-beta*I/N)
         S' = mu*N + (1 - mu)*S*(1 - lam); I' = (1 - mu)*(S*lam + (1 - gamma)*I)
         init S = N - 100, I = 100",
    );
    let options = OrbitOptions::new().transient(500_000).steps(1000).exponents(1);
    let end = sir.orbit(&options).unwrap().states;
    assert_relative(end[0][0], 1.50069e7, 1e-5);
    assert_relative(end[0][1], 17990.8, 1e-5);
}

/// In logarithms, xyz falls without bound for l above 2/3.
#[test]
fn the_way_to_a_heteroclinic_cycle_is_no_closed_curve() {
    let game = parsed(
        "params l = 0.7; let f1 = 2 + z - l*y; let f2 = 2 + x - l*z; let f3 = 2 + y - l*x
         let F = x*f1 + y*f2 + z*f3; x' = x*f1/F; y' = y*f2/F; z' = z*f3/F
         init x = 0.5, y = 0.3, z = 0.2",
    );
    let options = dmap::dynamics::SweepOptions::new().points(29).steps(10_000);
    for point in game.sweep(&dmap::Vary::new("l", 0.675, 0.745), &options).unwrap().points {
        assert_eq!(point.status, Status::Undecided, "{}", point.value);
    }
}

#[test]
fn a_saddle_that_underflow_reaches_is_no_attractor() {
    let chain = parsed(CHAIN);
    let orbit = orbit(&chain);
    assert_eq!((orbit.status, orbit.unstable), (Status::Undecided, true));
    assert!(orbit.lyapunov.iter().all(|exponent| exponent.is_nan()));
    // On the 2-cycle of x the mean of x is 1 − 0.16/r.
    let exponent = 1.4 * (2.1 * (1.0 - 0.16 / 1.9) - 0.35);
    assert_warns(&orbit.warnings, "`y` became too small");
    assert_warns(&orbit.warnings, &format!("exponent of {exponent:.3}"));

    let over = ["x", "y"].map(|name| Vary::new(name, 0.0, 2.0));
    let basins = chain.basins(&BasinOptions::new().over(&over).points(12, 12)).unwrap();
    assert!(basins.attractors.iter().all(|found| found.states.iter().all(|x| x[1] > 0.0)));
    assert_warns(&basins.warnings, "underflowed");

    // The prey alone has a cycle at the lower r, and is chaotic at the higher.
    let (r, m) = (Vary::new("r", 1.9, 2.3), Vary::new("m", 0.03, 0.031));
    for point in chain.sweep(&r, &SweepOptions::new().points(9)).unwrap().points {
        assert!(point.status == Status::Undecided && point.unstable && point.states.is_empty());
    }
    for cell in chain.chart(&r, &m, &ChartOptions::new().points(9, 2)).unwrap().cells {
        assert!(cell.status == Status::Undecided && cell.unstable, "{cell:?}");
    }
}

#[test]
fn a_face_of_several_variables_is_judged_as_a_whole() {
    // Neither stage grows alone. The pair does once s has recovered, long after it has underflowed.
    let stages = "params a = 3; s' = s + (1 - s)/1000; j' = a*s^40*m; m' = 0.5*j";
    let found = orbit_from(parsed(stages), &[0.01, 1.0, 1.0]);
    assert_eq!((found.status, found.unstable), (Status::Undecided, true));
    let doomed = parsed(stages).with_parameter("a", 1.5).unwrap();
    assert_eq!(orbit_from(doomed, &[0.01, 1.0, 1.0]).status, Status::Fixed);
}

#[test]
fn rounding_that_no_rewriting_mends_is_not_believed_either() {
    // The term is 2x on the face, but its digits are lost in Γ.
    let model = "params r = 3.9; y' = r*y*(1 - y); x' = 2*(1 - Gamma(1 + x))/0.5772156649015329";
    let system = parsed(model).with_start(&[0.3, 1e-30]).unwrap();
    assert_warns(&orbit(&system).warnings, "exponent of 0.693");
    assert_eq!(swept(&system, "r"), (Status::Undecided, None));
}

#[test]
fn true_extinction_is_reported_as_such() {
    let prey = "params r = 2; x' = x*exp(r*(1 - x) - y); init x = 0.5, y = 0.5";
    // The mean of x is 1, so the first predator starves; the second is harvested to nothing.
    for predator in ["y' = y*exp(x - 1.8)", "y' = max(0, 2*y*x - 9*y^2)"] {
        for (r, fate) in [(1.5, cycle(1)), (2.2, cycle(2)), (3.0, (Status::Chaotic, None))] {
            let system = parsed(&format!("{prey}; {predator}")).with_parameter("r", r).unwrap();
            let orbit = orbit(&system);
            assert_eq!(
                [(orbit.status, orbit.period), swept(&system, "r")],
                [fate; 2],
                "{predator}"
            );
            assert_eq!(orbit.states.last().unwrap()[1], 0.0);
        }
    }
    // An invader that was never there has no say.
    let absent = orbit_from(parsed("x' = x/2; y' = 2*y; z' = 3.9*z*(1 - z)"), &[1.0, 0.0, 0.3]);
    assert_eq!(absent.status, Status::Chaotic);
}
