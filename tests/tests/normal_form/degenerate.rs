//! Telling the kinds apart, and saying why a point has no coefficient.

use dmap::normal_form::{Criticality, Kind, NormalForm, NormalFormOptions};
use dmap_tests::*;

use crate::form_at;

#[track_caller]
fn along_p(source: &str, state: &[f64]) -> NormalForm {
    form_at(parsed(source), state, Some("p"))
}

#[test]
fn a_multiplier_one() {
    for (source, kind, note) in [
        ("x' = x + p - x^2", Kind::Fold, "exist for larger p"),
        ("x' = x + 1e-9*p + 1e-9*x^2", Kind::Fold, "exist for smaller p"),
        ("x' = x + p*x - x^2", Kind::Transcritical, "cross"),
        ("x' = x + p^2 - x^2", Kind::Transcritical, "cross"),
        ("x' = (1 + p)*sin(x)", Kind::Pitchfork, "supercritical: two fixed points that attract"),
        ("x' = x + (x - p)*(p + x^2)", Kind::Pitchfork, "repel branch off for smaller p"),
        ("x' = x + p - x^3", Kind::Degenerate, "cusp"),
        ("x' = x + p^2 + x^2", Kind::Degenerate, "no two branches"),
        ("x' = x + p*x", Kind::Degenerate, "linear"),
        ("x' = x + p*x - x^4", Kind::Degenerate, "vanish"),
        ("x' = x + p*x*(1 - x)", Kind::Degenerate, "vanish"),
    ] {
        // A located point is not exact.
        for (x, p) in [(0.0, 0.0), (1e-17, -3e-17), (2e-12, 1e-13)] {
            let form = along_p(&format!("params p = {p:e}; {source}"), &[x]);
            assert_eq!((form.kind, form.criticality), (kind, None), "{source} {x} {form:?}");
            assert_eq!(form.coefficients.len(), usize::from(kind != Kind::Degenerate), "{source}");
            assert!(form.note.contains(note), "{source} {x} {form:?}");
        }
    }
}

#[test]
fn a_branch_point_that_is_located_to_half_the_digits_is_no_fold() {
    let shifted = "params p = 2; x' = x + (p - 2)*(x - 5) - (x - 5)^3";
    assert_eq!(along_p(shifted, &[5.0 + 1e-8]).kind, Kind::Pitchfork);
    let crossing = "params p = 1.00000002; x' = p*x*(1 - x)";
    assert_eq!(along_p(crossing, &[1e-8]).kind, Kind::Transcritical);
    let imperfect = "params p = 2e-5; x' = x + p*x - x^2 - 1e-10";
    assert_eq!(along_p(imperfect, &[1e-5]).kind, Kind::Fold);
}

#[test]
fn points_without_a_coefficient_say_why() {
    let third = 2.0 / 3.0;
    for (source, state, note) in [
        ("params p = 1; x' = -p*x*(1 - x^1.1)", &[0.0][..], "third derivative is unbounded"),
        ("params p = 1; x' = -p*x*(1 - x^1.1)", &[1e-17], "third derivative is unbounded"),
        ("params p = 1; x' = -p*abs(x)", &[0.0], "corner"),
        ("params p = 1; x' = p*sqrt(x)", &[0.0], "first derivative is unbounded"),
        ("params p = 1; x' = -p*x", &[0.0], "vanishes"),
        ("params p = 1; x' = -p*x/(1 + 0.3*x)", &[0.0], "vanishes"),
        ("params p = 1; x' = -p*x + x^4", &[1e-16], "vanishes"),
        (
            "params p = 1, a = 0.1, b = 0.2, c = 0.3; x' = -p*x + (a + b - c)*x^3",
            &[0.0],
            "vanishes",
        ),
        ("params p = 3; x' = p*x*(1 - x); y' = p*y*(1 - y)", &[third; 2], "two eigenvectors"),
        ("params p = 3; x' = p*x*(1 - x); y' = y + y^2", &[third, 0.0], "2 multipliers"),
        ("params p = 1; x' = y; y' = -p*x + 0.7*y + 0.3*y^2", &[0.0; 2], "area-preserving"),
        ("params p = 1; x' = p*y; y' = z; z' = -x + x^2", &[0.0; 3], "3 multipliers"),
    ] {
        let form = along_p(source, state);
        assert_eq!((form.kind, form.criticality), (Kind::Degenerate, None), "{source} {form:?}");
        assert!(form.coefficients.is_empty() && form.note.contains(note), "{source} {form:?}");
    }
}

#[test]
fn the_boundary_point_of_lestari_is_no_generic_flip() {
    let form = form_at(built_in("lestari", "h = 0.7674234523"), &[24.41, 0.0], Some("h"));
    assert_eq!((form.kind, form.criticality), (Kind::Degenerate, None));
}

#[test]
fn a_power_at_zero_is_smooth_if_its_exponent_is_whole() {
    for vary in ["a", "p"] {
        let form = form_at(parsed("params a = 1, p = 2; x' = -a*x + x^p"), &[0.0], Some(vary));
        assert_eq!(form.coefficients[0].re(), 1.0);
        assert_eq!(form.crossing_speed, Some(if vary == "a" { -1.0 } else { 0.0 }));
    }
}

#[test]
fn symmetric_points_of_codimension_two_keep_their_names() {
    let odd =
        |linear: &str| form_at(parsed(&format!("x' = y; y' = {linear} - y^3")), &[0.0; 2], None);
    for (linear, kind, note) in [
        ("-x + 2*y", Kind::Resonance1To1, "a(b - 2a) vanishes"),
        ("-x - y", Kind::Resonance1To3, "singular: B vanishes"),
        ("x", Kind::FoldFlip, "singular: e vanishes"),
    ] {
        let form = odd(linear);
        assert!(form.kind == kind && form.note.contains(note), "{form:?}");
        assert!(form.coefficients.iter().all(|coefficient| coefficient.re() == 0.0));
    }
}

#[test]
fn units_change_the_size_of_a_coefficient_but_never_the_verdict() {
    for (a, b) in [(1e-12, 1e-12), (1e9, 1e9), (1e6, 1e-6), (1e-4, 1e4), (1.0, 1e12)] {
        let source = format!("params p = 2; x' = p*x*(1 - y/{b:e}); y' = x*{:e}", b / a);
        let form = along_p(&source, &[a / 2.0, b / 2.0]);
        assert_eq!(form.criticality, Some(Criticality::Supercritical), "{source} {form:?}");
        assert_relative(form.coefficients[0].re(), -2.0 / (a * a + b * b), 1e-12);
        assert_relative(form.crossing_speed.unwrap(), 0.5, 1e-12);
        assert_eq!(along_p(&source.replace("p = 2", "p = 1"), &[0.0; 2]).kind, Kind::Transcritical);
    }
}

#[test]
fn a_jordan_block_is_one_in_any_units() {
    for unit in [1e-9, 1.0, 1e9] {
        let source = format!("x' = x + {unit:e}*y; y' = y + x^2/{unit:e} + 3*x*y");
        let form = form_at(parsed(&source), &[0.0; 2], None);
        assert_eq!((form.kind, form.coefficients[0].re()), (Kind::Resonance1To1, 1.0));
    }
}

#[test]
fn small_euler_steps_approach_the_hopf_point() {
    for h in [1e-2, 1e-4, 1e-6] {
        let field = "x' = x + h*(p*x - y - x*(x^2 + y^2)); y' = y + h*(x + p*y - y*(x^2 + y^2))";
        let source =
            format!("params h = {h:e}, p = {:e}; {field}", -h / (1.0 + f64::sqrt(1.0 - h * h)));
        let form = along_p(&source, &[0.0; 2]);
        assert_eq!(form.kind, Kind::NeimarkSacker, "{h} {form:?}");
        assert_relative(form.coefficients[0].re(), -2.0 * h, 1e-3);
    }
}

#[test]
fn the_critical_pair_among_a_hundred_variables() {
    let mut source = "params p = 2; x' = p*x*(1 - y); y' = x; z0' = z97/2 + (x - 0.5)^2".to_owned();
    (1..98).for_each(|i| source += &format!("; z{i}' = 0.9*z{}", i - 1));
    let form = along_p(&source, &[&[0.5; 2][..], &[0.0; 98]].concat());
    assert_relative(form.coefficients[0].re(), -1.0, 1e-12);
}

#[test]
fn bad_input_is_refused() {
    let refusal = |x: f64, options: NormalFormOptions| {
        let logistic = built_in("logistic", "r = 2").with_start(&[x]).unwrap();
        logistic.normal_form(&options).unwrap_err().to_string()
    };
    let options = NormalFormOptions::new;
    assert!(refusal(0.5, options()).contains("no multiplier"));
    assert!(refusal(0.4, options()).contains("does not have period 1"));
    assert!(refusal(0.5, options().period(0)).contains("period must be"));
    assert!(refusal(0.5, options().period(usize::MAX)).contains("period must be"));
    assert!(refusal(0.5, options().vary("s")).contains("not a parameter"));
}

#[test]
fn tori_are_promised_only_where_the_mixed_state_can_oscillate() {
    let turn = |x: &str, y: &str, gain: &str, angle: f64| {
        let (sin, cos) = angle.sin_cos();
        format!("{x}' = ({gain})*({cos}*{x} - {sin}*{y}); {y}' = ({gain})*({sin}*{x} + {cos}*{y})")
    };
    // The amplitudes follow r² [1 a; b −1], whose determinant is −1 − ab.
    for (a, b, tori) in
        [(1.0, 1.0, false), (0.9, -0.9, false), (1.2, -1.2, true), (2.0, -2.0, true)]
    {
        let own = format!("1 + S + ({a})*R");
        let pair = turn("x", "y", &format!("1 + ({b})*S - R"), 1.0);
        let flip = format!("let R = x^2 + y^2; let S = u^2; u' = -u*({own}); {pair}");
        let two =
            format!("let R = x^2 + y^2; let S = u^2 + v^2; {}; {pair}", turn("u", "v", &own, 1.9));
        for (source, n) in [(flip, 3), (two, 4)] {
            let form = form_at(parsed(&source), &vec![0.0; n], None);
            assert_eq!(form.note.contains("give birth"), tori, "{source}: {}", form.note);
        }
    }
}

#[test]
fn nothing_is_born_on_a_side_where_the_map_has_no_value() {
    let flip = along_p("params p = 1; x' = -p*x + x^2 + x^3.5", &[0.0]);
    assert!(flip.kind == Kind::Degenerate && flip.note.contains("one side"), "{flip:?}");
    let invasion = along_p("params p = 1; x' = p*x - x^2 + x^3.5", &[0.0]);
    assert_eq!(invasion.kind, Kind::Transcritical);
    let along_edge = along_p("params p = 1; x' = -p*x + x^2; y' = y/2 + y^3.5", &[0.0; 2]);
    assert_eq!(along_edge.kind, Kind::Flip);
}
