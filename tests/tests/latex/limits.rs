//! Runaway and damaged input.

use dmap::System;

use super::refusal;

#[test]
fn nesting_is_limited() {
    for (open, close) in [
        ("(", ")"),
        ("{", "}"),
        (r"\frac{1}{", "}"),
        (r"\sin ", ""),
        ("|", "|"),
        ("e^{", "}"),
        (r"\begin{cases} 0 & x < 0 \\ ", r" & \text{otherwise} \end{cases}"),
    ] {
        let nested = |n: usize| format!("$x' = {}x{}$", open.repeat(n), close.repeat(n));
        System::parse(&nested(60)).unwrap();
        assert!(refusal(&nested(5000)).contains("limited to 64 levels"), "{open}");
    }
}

#[test]
fn no_damage_to_a_manuscript_causes_a_panic() {
    let pieces: Vec<_> = r"{ } ( ) [ ] ^ _ ' & \\ $ % , = | - 2 . é \ \frac \left \right. \over \bar
        \sqrt \text{ \begin{cases} \end{cases} \begin{pmatrix} \mapsto \in \bmod \{ \max \tag d \dot"
        .split_whitespace()
        .collect();
    let piecewise =
        r"$(x,y) \mapsto (\begin{cases} |y| & x \in [0,1) \\ \sin x & \text{else} \end{cases}, x)$";
    let sources = [include_str!("../../data/latex/shi.dmap"), piecewise, r"$\frac{dx}{dt} = f(x)$"];
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(7), 0);
    for round in 0..3000 {
        let mut text: Vec<char> = sources[round % 3].chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=text.len());
            let end = (at + random.usize(..4)).min(text.len());
            text.splice(at..end, pieces[random.usize(..pieces.len())].chars());
        }
        if let Ok(system) = System::parse(&String::from_iter(text)) {
            accepted += usize::from(!system.read_as().is_empty());
            system.warnings();
        }
    }
    assert!((10..1500).contains(&accepted), "{accepted}");
}
