//! Chaos control, against section 5.3 of Shi and Wang and against exact answers.

use dmap::control::{Control, ControlOptions};
use dmap::dynamics::{OrbitOptions, Status};
use dmap::num_complex::Complex64;
use dmap::{ErrorKind, System};
use dmap_tests::{assert_near, assert_relative, both_back_ends, built_in, parsed};

/// The paper's parameters (5.5) and start.
fn shi() -> System {
    let set = "h = 0.75, alpha = 0.8, r = 4.2, k = 0.5, K = 3.5, b = 3.6, a = 8.1, s = 1.58";
    built_in("shi", set).with_start(&[2.2, 2.2]).unwrap()
}

fn gains(control: &Control) -> &[f64] {
    control.feedback.as_ref().unwrap().gains.as_ref().unwrap()
}

fn warns(control: &Control, text: &str) -> bool {
    control.warnings.iter().any(|warning| warning.contains(text))
}

#[test]
fn the_gains_of_shi_and_wang_stabilise_their_orbit() {
    for shi in both_back_ends(shi()) {
        let options = ControlOptions::feedback().gains(&[0.57, -0.38]).switch_on(3000);
        let control = shi.control(&options).unwrap();
        assert_near(control.target[0], 2.1746, 1e-4);
        assert_near(control.controlled_multipliers[0].norm(), 0.996680458, 1e-9);
        assert!(control.controllable && control.stable);

        // Few states of the chaotic orbit are in reach of these gains, and rounding picks the steps.
        let switch_on = control.orbit.unwrap().working_switch_on.unwrap_or(3000);
        let control = shi.control(&options.switch_on(switch_on).target(&[2.2, 2.2])).unwrap();
        assert_eq!(control.warnings, [""; 0]);
        let orbit = control.orbit.unwrap();
        let free = shi.orbit(&OrbitOptions::new().transient(switch_on).steps(1)).unwrap().states;
        assert_eq!(orbit.states[switch_on], free[0]);
        assert_near(orbit.states[switch_on + 1][0], free[1][0] + orbit.forces[switch_on], 1e-12);
        assert!(orbit.forces[switch_on - 1] == 0.0 && orbit.settled_step.unwrap() > switch_on);
        assert_near(orbit.states.last().unwrap()[1], 2.1746, 1e-3);
    }
}

#[test]
fn an_orbit_that_control_throws_off_is_reported() {
    let far = shi().with_start(&[1.35, 2.7]).unwrap();
    let control =
        far.control(&ControlOptions::feedback().gains(&[0.57, -0.38]).switch_on(0)).unwrap();
    assert!(control.stable && warns(&control, "was lost"));
    assert_eq!(control.orbit.unwrap().settled_step, None);
}

#[test]
fn hybrid_control_has_the_range_of_shi_and_wang() {
    let at = |rho| shi().control(&ControlOptions::hybrid().rho(rho)).unwrap();
    assert_near(at(0.87).hybrid.unwrap().range.unwrap()[1], 0.881058159, 1e-9);
    assert!(at(0.87).stable && at(0.87).orbit.unwrap().settled_step.is_some());
    assert!(!at(0.89).stable && warns(&at(0.89), "not stabilised"));
    // The modulus of one complex pair is least in the middle of the range.
    let chosen = shi().control(&ControlOptions::hybrid()).unwrap().hybrid.unwrap().rho;
    assert_near(chosen.unwrap(), 0.881058159 / 2.0, 1e-9);
}

#[test]
fn the_lines_are_those_of_shi_and_wang() {
    let control = shi().control(&ControlOptions::feedback()).unwrap();
    // Their (4.6) to (4.8), with A·a₁₁, A·a₁₂ and A·s as printed in (5.6).
    let (a11, a12, s) = (-0.9288, -0.988439, 1.34765);
    let printed = [
        [1.0 - s, -s, -s * (a11 + a12) + a11 - s],
        [1.0, 1.0, a11 + a12],
        [2.0 - s, -s, -s * (a11 + a12) + 2.0 * (a11 - s) + 4.0],
    ];
    for (line, [a, b, c]) in control.feedback.unwrap().lines.iter().zip(printed) {
        assert_relative(line.coefficients[0] / line.coefficients[1], a / b, 1e-3);
        assert_relative(line.constant / line.coefficients[1], c / b, 1e-3);
    }
}

#[test]
fn gains_are_stable_exactly_inside_the_triangle() {
    let mut random = fastrand::Rng::with_seed(5);
    for method in [ControlOptions::feedback().input("y"), ControlOptions::ogy("r")] {
        let method = method.switch_on(0).steps(1);
        let [p, q, r] = shi().control(&method).unwrap().feedback.unwrap().triangle.unwrap();
        for _ in 0..20 {
            let (u, v) = (1.2 * random.f64() - 0.2, 1.2 * random.f64() - 0.2);
            let k = [0, 1].map(|i| p[i] + u * (q[i] - p[i]) + v * (r[i] - p[i]));
            let control = shi().control(&method.clone().gains(&k)).unwrap();
            let lines = control.feedback.unwrap().lines;
            let holds = lines
                .iter()
                .all(|l| l.coefficients[0] * k[0] + l.coefficients[1] * k[1] < l.constant);
            let inside = u > 0.0 && v > 0.0 && u + v < 1.0;
            assert_eq!((control.stable, holds), (inside, inside));
        }
    }
}

#[test]
fn poles_land_where_they_are_put_whatever_the_units() {
    let chain = parsed(
        "x' = 1.5*x + 1e4*y + x^2; y' = z/1e4 - 0.3*y; z' = 0.7*x - 2*z + w/1e3; w' = 1e3*x
         box x = -0.1..0.1, y = -1e-5..1e-5, z = -1..1, w = -100..100",
    );
    let poles =
        [(0.6, 0.0), (0.2, 0.3), (0.2, -0.3), (-0.1, 0.0)].map(|(a, b)| Complex64::new(a, b));
    let control = chain.control(&ControlOptions::feedback().input("z").poles(&poles)).unwrap();
    // The controlled system is built apart from the linear design, so it checks that too.
    let jacobian = chain.controlled(&control).unwrap().jacobian(&control.target).unwrap();
    for power in 1..=4 {
        let trace = jacobian.pow(power).trace();
        assert_near(trace, poles.iter().map(|pole| pole.powu(power).re).sum(), 1e-9);
    }
    for (found, pole) in control.controlled_multipliers.iter().zip(poles) {
        assert_near((found - pole).norm(), 0.0, 1e-9);
    }
}

#[test]
fn ogy_has_the_textbook_gain_on_the_logistic_map() {
    let r = 3.9;
    let logistic = built_in("logistic", "r = 3.9").with_start(&[0.6]).unwrap();
    let control = logistic.control(&ControlOptions::ogy("r")).unwrap();
    assert_relative(gains(&control)[0], (2.0 - r) * r * r / (r - 1.0), 1e-12);
    let orbit = control.orbit.unwrap();
    assert!(
        orbit.settled_step.is_some() && orbit.forces.iter().all(|force| force.abs() <= 0.05 * r)
    );
}

#[test]
fn ogy_holds_the_saddle_of_henon_and_keeps_its_stable_multiplier() {
    let henon = built_in("henon", "");
    let control = henon.control(&ControlOptions::ogy("a").limit(0.1)).unwrap();
    assert_near(control.controlled_multipliers[0].re, control.multipliers[1].re, 1e-12);
    assert_near(control.controlled_multipliers[1].norm(), 0.0, 1e-12);
    let orbit = henon.controlled(&control).unwrap().orbit(&OrbitOptions::new()).unwrap();
    assert_eq!((orbit.status, orbit.unstable), (Status::Fixed, false));
    assert_near(orbit.states.last().unwrap()[0], control.target[0], 1e-12);
}

#[test]
fn a_parameter_that_does_not_move_the_point_cannot_control_it() {
    for name in ["h", "s"] {
        let control = shi().control(&ControlOptions::ogy(name)).unwrap();
        assert!(!control.controllable && !control.stabilizable && control.orbit.is_none());
        assert!(warns(&control, "uncontrollable") && shi().controlled(&control).is_err());
    }
}

#[test]
fn an_unreachable_multiplier_matters_only_if_it_is_unstable() {
    let pair = parsed("x' = 2.5*x*(1 - x); y' = 3.9*y*(1 - y); init x = 0.6, y = 0.7");
    let through = |name| pair.control(&ControlOptions::feedback().input(name)).unwrap();
    let (x, y) = (through("x"), through("y"));
    assert!(!x.controllable && !x.stabilizable && !x.stable);
    assert_near(x.feedback.unwrap().uncontrollable_multipliers[0].re, -1.9, 1e-12);
    assert!(!y.controllable && y.stabilizable && y.stable);
}

#[test]
fn one_site_cannot_reach_the_odd_modes_of_a_ring() {
    let line = |i: usize| {
        format!("x{i}' = 0.8*f(x{i}) + 0.1*(f(x{}) + f(x{}))\n", (i + 11) % 12, (i + 1) % 12)
    };
    let ring =
        parsed(&format!("let f(x) = 3.02*x*(1 - x)\n{}", (0..12).map(line).collect::<String>()));
    let control = ring.control(&ControlOptions::feedback().target(&[0.6; 12])).unwrap();
    control.target.iter().for_each(|x| assert_near(*x, 1.0 - 1.0 / 3.02, 1e-12));
    assert!(!control.controllable && control.stabilizable && control.stable);
    assert_eq!(control.feedback.unwrap().uncontrollable_multipliers.len(), 5);
}

#[test]
fn hybrid_control_cannot_hold_a_multiplier_above_one() {
    let control =
        built_in("logistic", "r = 3.9").control(&ControlOptions::hybrid().target(&[0.0])).unwrap();
    assert!(!control.stabilizable && warns(&control, "uncontrollable"));
    assert_eq!(control.hybrid.unwrap().range, None);
}

#[test]
fn a_controller_does_not_take_a_name_of_the_model() {
    let system = parsed("params rho = 3.9; x' = rho*x*(1 - x); init x = 0.6");
    let controlled =
        system.controlled(&system.control(&ControlOptions::hybrid()).unwrap()).unwrap();
    assert_eq!(controlled.parameter_names(), ["rho", "control_rho"]);
}

#[test]
fn bad_options_are_refused() {
    let (feedback, i) = (ControlOptions::feedback, Complex64::I);
    let faults = [
        (feedback().gains(&[1.0]), "one finite gain"),
        (feedback().gains(&[1.0, f64::NAN]), "one finite gain"),
        (feedback().poles(&[i, i]), "conjugate"),
        (feedback().poles(&[i, -i]).gains(&[0.0, 0.0]), "not both"),
        (feedback().rho(0.5), "hybrid"),
        (feedback().input("r"), "not a state variable"),
        (feedback().limit(0.0), "positive"),
        (feedback().switch_on(usize::MAX), "the limit"),
        (ControlOptions::hybrid().gains(&[0.0, 0.0]), "no gains"),
        (ControlOptions::ogy("x"), "not a parameter"),
    ];
    for (options, text) in faults {
        let error = shi().control(&options).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(text), "{error}");
    }
    let nothing = parsed("x' = x + 1").control(&feedback()).unwrap_err();
    assert_eq!(nothing.kind(), ErrorKind::Computation);
}

#[test]
fn extinction_is_the_target_only_if_the_caller_points_at_it() {
    let target = |system: &System, options: ControlOptions| {
        let control = system.control(&options).unwrap();
        (control.target[0], warns(&control, "as the target"))
    };
    for ricker in [parsed("x' = x*exp(3*(1 - x))"), parsed("x' = x*exp(3*(1 - x)); init x = 0.1")] {
        assert_eq!(target(&ricker, ControlOptions::hybrid()), (1.0, true));
        assert_eq!(target(&ricker, ControlOptions::hybrid().target(&[0.1])), (0.0, false));
        let started = ricker.with_start(&[0.1]).unwrap();
        assert_eq!(target(&started, ControlOptions::hybrid()), (0.0, true));
    }
    assert_eq!(target(&parsed("x' = 3 - 2*x"), ControlOptions::hybrid()), (1.0, false));
}

#[test]
fn a_designed_controller_waits_until_it_can_capture_the_orbit() {
    let logistic = built_in("logistic", "r = 3.9");
    let at_zero = ControlOptions::feedback().target(&[0.0]);
    for (system, options) in [
        (logistic.clone(), at_zero.clone()),
        (logistic.clone(), ControlOptions::feedback()),
        (built_in("henon", ""), ControlOptions::feedback()),
        (built_in("nicholson-bailey", ""), ControlOptions::feedback()),
        (shi(), ControlOptions::feedback()),
    ] {
        let orbit = system.control(&options).unwrap().orbit.unwrap();
        assert!(orbit.settled_step.is_some(), "{system:?}");
    }
    // Under control x' = −3.9x², which holds only x < 1/3.9. What the caller gives is not changed.
    let waited = logistic.control(&at_zero).unwrap().orbit.unwrap();
    assert!(waited.switch_on > 1000 && waited.states[waited.switch_on][0] < 1.0 / 3.9);
    for options in [at_zero.clone().switch_on(1000), at_zero.gains(&[3.9])] {
        let orbit = logistic.control(&options).unwrap().orbit.unwrap();
        assert_eq!((orbit.switch_on, orbit.working_switch_on), (1000, Some(waited.switch_on)));
    }
}
