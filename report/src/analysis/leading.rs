//! Which bifurcations matter most, and the Taylor table at the first of them.

use dmap::System;
use dmap::continuation::{Bifurcation, Diagram};
use dmap::derive::{Derivation, DeriveOptions};
use dmap::normal_form::Kind;
use dmap::num_complex::Complex64;

/// How far outside the unit circle rounding can put a double multiplier that is on it.
const DOUBLE_MULTIPLIER_ERROR: f64 = 1e-5;

/// Whether a multiplier is outside the unit circle by more than a double one can be misplaced.
pub fn repels(multipliers: &[Complex64]) -> bool {
    multipliers.iter().any(|multiplier| multiplier.norm() > 1.0 + DOUBLE_MULTIPLIER_ERROR)
}

/// Whether a stable branch may end there.
pub fn changes_stability(located: &Bifurcation) -> bool {
    !repels(&located.multipliers)
}

/// The bifurcation of a fixed point at which the Taylor table is evaluated: if there is one, a flip
/// or Neimark-Sacker point where stability changes.
pub fn leading(diagram: &Diagram) -> Option<&Bifurcation> {
    let of_points = diagram.bifurcations.iter().filter(|located| located.period == 1);
    of_points.min_by_key(|located| {
        let oscillates = matches!(located.kind, Kind::Flip | Kind::NeimarkSacker);
        (!changes_stability(located), !oscillates)
    })
}

/// The formulas, with their values at the leading bifurcation if there is one.
pub fn taylor_table(system: &System, diagram: &Diagram) -> dmap::Result<Derivation> {
    let options = DeriveOptions::new().wrt(diagram.vary.name());
    let Some(located) = leading(diagram) else { return system.derive(&options) };
    let is = |kind| system.dimension() == 2 && located.kind == kind;
    let options =
        options.at(&located.state).flip(is(Kind::Flip)).neimark_sacker(is(Kind::NeimarkSacker));
    system.clone().with_parameters(&located.parameters)?.derive(&options)
}
