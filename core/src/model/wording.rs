//! Numbers and states as messages give them.

use super::System;

/// The sizes that are written without an exponent.
const PLAIN: std::ops::Range<f64> = 1e-4..1e9;

/// What the solutions of Fᵏ(x) = x are called in a sentence.
pub(crate) fn solutions(period: usize) -> String {
    if period == 1 { "fixed points".to_owned() } else { format!("cycles of period {period}") }
}

/// To six digits, with an exponent if very large or small.
pub(crate) fn rounded(x: f64) -> String {
    let x: f64 = format!("{x:.5e}").parse().unwrap_or(x);
    if x == 0.0 || PLAIN.contains(&x.abs()) { format!("{x}") } else { format!("{x:e}") }
}

/// `x = 1, y = 0.25`, to six digits and at most four variables.
pub(crate) fn place(system: &System, state: &[f64]) -> String {
    let named = system.state_names().into_iter().zip(state).take(4);
    let shown = named.map(|(name, &x)| format!("{name} = {}", rounded(x)));
    shown.chain((state.len() > 4).then(|| "…".to_owned())).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_has_exponents_for_extreme_numbers() {
        let system = System::parse("x' = y; y' = z; z' = x").unwrap();
        let text = place(&system, &[1e-200, 1.0 / 3.0, -2.5e30]);
        assert_eq!(text, "x = 1e-200, y = 0.333333, z = -2.5e30");
    }
}
