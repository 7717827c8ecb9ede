//! The homological equation within the centre eigenspace: h(Λw) − Λh(w) + g(w) = ρ(w), where g
//! keeps only the terms that no h can remove.

use std::ops::Range;

use num_complex::Complex64;

use super::centre::Axis;
use crate::numeric::linear::Lu;
use crate::numeric::series::{Monomials, Series};

/// The terms of one degree, by monomial and then by axis.
pub(super) struct Split {
    pub h: Vec<Complex64>,
    pub g: Vec<Complex64>,
    pub least_divisor: f64,
}

/// Solves for the monomials at `places`. `powers[m]` begins with (Λw)ᵐ.
pub(super) fn split(
    axes: &[Axis],
    monomials: &Monomials,
    places: Range<usize>,
    powers: &[Series],
    rho: Vec<Complex64>,
) -> Split {
    let resonant = |place: usize, axis: &Axis| {
        let terms = axes.iter().zip(monomials.exponents(place));
        let excess = |i: usize| {
            terms.clone().map(|(of, power)| of.phase[i] * power as i32).sum::<i32>() - axis.phase[i]
        };
        excess(0) % 12 == 0 && excess(1) == 0 && excess(2) == 0
    };
    if matches!(axes, [u, v] if u.phase == v.phase) {
        let resonant = resonant(places.start, &axes[0]);
        return split_on_chain(axes[0].lambda, places, powers, rho, resonant);
    }
    let mut terms =
        Split { h: vec![Complex64::ZERO; rho.len()], g: rho, least_divisor: f64::INFINITY };
    let each = places.flat_map(|place| axes.iter().map(move |axis| (place, axis)));
    for (at, (place, axis)) in each.enumerate() {
        if !resonant(place, axis) {
            let divisor = powers[place].term(place) - axis.lambda;
            terms.h[at] = std::mem::take(&mut terms.g[at]) / divisor;
            terms.least_divisor = terms.least_divisor.min(divisor.l1_norm());
        }
    }
    terms
}

/// For Λ(u, v) = (λu + v, λv), whose monomials are coupled. At a resonant degree d the last two
/// unknowns, h's terms in vᵈ, are 0 and give way to g's terms uᵈ and uᵈ⁻¹v in the equation for v.
fn split_on_chain(
    lambda: Complex64,
    places: Range<usize>,
    powers: &[Series],
    mut rho: Vec<Complex64>,
    resonant: bool,
) -> Split {
    const KEPT: [usize; 2] = [1, 3];
    let count = rho.len();
    let free = if resonant { count - KEPT.len() } else { count };
    let linear = [[lambda, Complex64::ONE], [Complex64::ZERO, lambda]];
    let operator = Lu::new(count, |row, column| {
        let [(m, i), (n, j)] = [row, column].map(|at| (places.start + at / 2, at % 2));
        match column.checked_sub(free) {
            Some(kept) => f64::from(row == KEPT[kept]).into(),
            None => powers[n].term(m) * f64::from(i == j) - linear[i][j] * f64::from(m == n),
        }
    });
    operator.solve(&mut rho);
    let mut g = vec![Complex64::ZERO; count];
    rho[free..].iter_mut().zip(KEPT).for_each(|(term, at)| g[at] = std::mem::take(term));
    Split { h: rho, g, least_divisor: f64::INFINITY }
}
