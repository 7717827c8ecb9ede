//! The maps of the five papers as they are printed, with only their parameter values added.

use dmap::{Map, System, dmap};
use dmap_tests::assert_near;

dmap!(struct FromFile; include "../../data/latex/shi.dmap");
dmap!(
    struct FromString;,
    r"$$x_{n+1} = 1 - a x_n^2 + y_n, \quad y_{n+1} = b x_n$$ with $a = 1.4, b = 0.3$."
);

#[test]
fn each_steps_like_the_built_in_model() {
    let mut random = fastrand::Rng::with_seed(13);
    for name in ["ahmed", "kangalgil", "lestari", "purnomo", "shi"] {
        let pasted = System::load(format!("data/latex/{name}.dmap")).unwrap();
        let built_in = dmap_models::find(name).unwrap().system();
        assert_eq!(pasted.warnings(), [""; 0]);
        assert_eq!(pasted.state_names(), built_in.state_names());
        assert_eq!(pasted.parameters().unwrap(), built_in.parameters().unwrap());
        for _ in 0..20 {
            let mut pair = [pasted.clone(), built_in.clone()];
            for (parameter, value) in built_in.parameters().unwrap().iter() {
                let value = value * (0.5 + random.f64());
                pair = pair.map(|system| system.with_parameter(parameter, value).unwrap());
            }
            let state = [0.1 + 3.0 * random.f64(), 0.1 + 3.0 * random.f64()];
            let [ours, theirs] = pair.map(|system| system.step(&state).unwrap());
            for (ours, theirs) in ours.into_iter().zip(theirs) {
                assert_near(ours, theirs, 1e-12 * (1.0 + theirs.abs()));
            }
        }
    }
}

#[test]
fn the_macro_reads_latex_in_a_string_and_in_a_file() {
    assert_eq!(FromString { a: 1.0, ..FromString::default() }.step([0.5, 2.0]), [2.75, 0.15]);
    let (ours, theirs) = (FromFile::default(), dmap_models::Shi::default());
    for (ours, theirs) in ours.step([1.5, 1.2]).into_iter().zip(theirs.step([1.5, 1.2])) {
        assert_near(ours, theirs, 1e-14);
    }
    assert_eq!(FromString::default().system().read_as()[1], "y[n+1] = b*x[n]");
}
