//! Results as `println!` shows them.

use dmap::continuation::ContinuationOptions;
use dmap::derive::DeriveOptions;
use dmap::dynamics::SweepOptions;
use dmap::fixed_points::FixedPointOptions;
use dmap::theorems::TheoremOptions;
use dmap_tests::parsed;

#[test]
fn each_result_says_what_it_found_and_what_to_beware_of() {
    let system = parsed("params r = 2.5; x' = r*x*(1 - x); box x = 0..1; init x = 0.3");
    let range = "r = 2..4.5".parse().unwrap();
    let shown = [
        system.fixed_points(&FixedPointOptions::new()).unwrap().to_string(),
        system.bifurcations(&range, &ContinuationOptions::new()).unwrap().to_string(),
        system.sweep(&range, &SweepOptions::new().points(6)).unwrap().to_string(),
        system.derive(&DeriveOptions::new().at(&[0.6])).unwrap().to_string(),
        system.theorems(&TheoremOptions::new()).unwrap().to_string(),
    ];
    let expected = [
        "\n  (0.6): sink, multipliers -0.5, certified",
        "\n  flip at r = 3: state (0.666667), coefficient 9, supercritical, certified",
        "\n  3.5..3.5: period 4\n  4..4: chaotic\n  4.5..4.5: diverged\n  Warning: 1 of 6",
        "\n  sigma1_2 = -r  (-2.5)",
        "\n    sink where r < 1",
    ];
    for (shown, expected) in shown.iter().zip(expected) {
        assert!(shown.contains(expected), "no {expected:?} in\n{shown}");
    }
}
