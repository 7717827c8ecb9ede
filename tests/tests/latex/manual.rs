//! Every model in `docs/latex.md` is read as the page says.

use dmap::System;

const PAGE: &str = include_str!("../../../docs/latex.md");

#[test]
fn examples_are_read_as_shown() {
    let blocks: Vec<_> =
        PAGE.split("```").skip(1).step_by(2).flat_map(|b| b.split_once('\n')).collect();
    let examples: Vec<_> = blocks.windows(2).filter(|pair| pair[0].0 == "latex").collect();
    assert!(examples.len() >= 4);
    for pair in examples {
        let shown = match System::read("model.dmap", pair[0].1.as_bytes()) {
            Ok(system) => [system.read_as(), &system.warnings()].concat().join("\n"),
            Err(error) => format!("error: {error}"),
        };
        assert_eq!(shown + "\n", pair[1].1);
    }
}

#[test]
fn the_frozen_sample_keeps_its_meaning() {
    let system = System::load("data/format-2/manuscript.dmap").unwrap();
    assert_eq!(system.start().unwrap(), [1.0, 8.0]);
    // Γ(8) is 5040, which is 2 more than a multiple of 11.
    for (state, image) in [([1.0, 8.0], [2.0, 2.0]), ([0.0, -8.0], [2.0, -144.0])] {
        let found = system.step(&state).unwrap();
        found
            .into_iter()
            .zip(image)
            .for_each(|(x, image)| dmap_tests::assert_near(x, image, 1e-10));
    }
}
