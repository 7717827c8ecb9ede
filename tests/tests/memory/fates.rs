//! What orbits with memory are said to do, and what is refused.

use dmap::continuation::ContinuationOptions;
use dmap::dynamics::{BasinOptions, ChartOptions, OrbitOptions, Start, Status, SweepOptions};
use dmap::fixed_points::FixedPointOptions;
use dmap::{ErrorKind, Vary};
use dmap_tests::{assert_near, parsed};

use super::{DELAYED, HENON, LOGISTIC, direct_orbit, fractional};

#[test]
fn the_reference_limit_of_period_two() {
    let system = fractional(LOGISTIC, "mu = 2, nu = 0.8");
    let orbit = system.orbit(&OrbitOptions::new()).unwrap();
    assert_eq!((orbit.status, orbit.period), (Status::Periodic, Some(2)));
    let limit = orbit.limit.unwrap();
    let direct = direct_orbit(&system, 1000);
    for (at, expected) in [0.689235794601368, 1.18131476869476].into_iter().enumerate() {
        assert_near(limit[at][0], expected, 1e-12);
        // The direct sum, extrapolated in n^−ν.
        let (half, end) = (direct[499 + at][0], direct[999 + at][0]);
        assert_near(end + (end - half) / (2f64.powf(0.8) - 1.0), expected, 2e-5);
    }
}

#[test]
fn each_kind_of_fate() {
    let fate = |system: dmap::System| {
        let orbit = system.orbit(&OrbitOptions::new().steps(3000)).unwrap();
        (orbit.status, orbit.period, orbit.unstable)
    };
    assert_eq!(fate(fractional(LOGISTIC, "")), (Status::Fixed, Some(1), false));
    assert_eq!(fate(fractional(LOGISTIC, "mu = 0.5, nu = 0.1")), (Status::Fixed, Some(1), false));
    assert_eq!(
        fate(fractional(LOGISTIC, "").with_start(&[0.0]).unwrap()),
        (Status::Fixed, Some(1), true)
    );
    assert_eq!(fate(fractional(LOGISTIC, "mu = 2.5, nu = 0.8")).0, Status::Chaotic);
    assert_eq!(fate(fractional(LOGISTIC, "mu = 4")).0, Status::Diverged);
    assert_eq!(
        fate(fractional(DELAYED, "r = 2.35").with_start(&[0.56, 0.57]).unwrap()).0,
        Status::Quasiperiodic
    );
    assert_eq!(fate(parsed("x' = sqrt(x) - 1; memory caputo(0.5)")).0, Status::Undefined);
    assert_eq!(fate(parsed("x' = x + 1; memory caputo(0.5)")).0, Status::Undecided);
    assert_eq!(fate(parsed("x' = 1.01*x; memory caputo(0.9)")).0, Status::Undecided);
    // The total stays, so the limit is one of a line of fixed points.
    let epidemic = "S' = S - 0.8*S*I + 0.2*I; I' = I + 0.8*S*I - 0.2*I; init S = 0.9, I = 0.1";
    let orbit =
        parsed(&format!("{epidemic}; memory caputo(0.7)")).orbit(&OrbitOptions::new()).unwrap();
    assert_near(orbit.limit.unwrap()[0][1], 0.75, 1e-8);
}

#[test]
fn a_chart_is_fixed_only_where_the_point_is_stable() {
    let (mu, nu) = (Vary::new("mu", 0.6, 2.1), Vary::new("nu", 0.3, 1.0));
    let chart =
        fractional(LOGISTIC, "").chart(&mu, &nu, &ChartOptions::new().points(16, 8)).unwrap();
    for (at, cell) in chart.cells.iter().enumerate() {
        let beyond = chart.x.values[at % 16] - 2f64.powf(chart.y.values[at / 16]);
        match beyond {
            ..-0.02 => assert_eq!(cell.period, Some(1), "{at}"),
            // At a small order the start holds the orbit back for longer than this run.
            0.05..0.2 if chart.y.values[at / 16] > 0.55 => assert_eq!(cell.period, Some(2), "{at}"),
            1e-9.. => assert_ne!(cell.period, Some(1), "{at}"),
            _ => {}
        }
    }
}

#[test]
fn a_window_that_the_orbit_only_passes_through_is_not_its_period() {
    // Near step 1000 this orbit all but repeats after 12 steps.
    let system = fractional(LOGISTIC, "mu = 2.4, nu = 0.8");
    let status =
        |steps| system.orbit(&OrbitOptions::new().transient(500).steps(steps)).unwrap().status;
    assert_eq!(status(10_000), Status::Chaotic);
    assert_ne!(status(500), Status::Periodic);
}

#[test]
fn nothing_ignores_the_memory() {
    let system = fractional(HENON, "");
    let (a, b, options) =
        (Vary::new("a", 0.1, 0.3), Vary::new("b", 0.1, 0.3), ContinuationOptions::new());
    let claims = dmap::verify::Claims::parse("[[case]]\nclaims = { x = \"1.1\" }").unwrap();
    for (at, error) in [
        system.iterate(2).err(),
        system.fixed_points(&FixedPointOptions::new().period(2)).err(),
        system.bifurcations(&a, &options.clone().period(2)).err(),
        system.curves(&a, &b, &options).err(),
        system.basins(&BasinOptions::new()).err(),
        system.derive(&Default::default()).err(),
        system.verify(&claims).err(),
        system.sweep(&a, &SweepOptions::new().start(Start::Upward)).err(),
        system.sweep(&Vary::new("nu", 0.0, 1.0), &SweepOptions::new()).err(),
        system.bifurcations(&Vary::new("nu", 0.5, 1.5), &options).err(),
        fractional(HENON, "nu = 1.5").orbit(&OrbitOptions::new()).err(),
    ]
    .into_iter()
    .enumerate()
    {
        let error = error.unwrap_or_else(|| panic!("call {at} was answered"));
        assert!(
            error.kind() == ErrorKind::Input && error.to_string().contains("memory"),
            "{error}"
        );
    }
}
