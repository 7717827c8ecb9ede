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
