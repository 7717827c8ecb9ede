//! Which bifurcations matter most, and the Taylor table at the first of them.

use dmap::System;
use dmap::continuation::{Bifurcation, Diagram};
use dmap::derive::{Derivation, DeriveOptions};
use dmap::fixed_points::Stability;
use dmap::normal_form::Kind;
use dmap::num_complex::Complex64;

/// How far outside the unit circle rounding can put a double multiplier that is on it.
const DOUBLE_MULTIPLIER_ERROR: f64 = 1e-5;

/// Whether a multiplier is outside the unit circle by more than a double one can be misplaced.
pub fn repels(multipliers: &[Complex64]) -> bool {
    multipliers.iter().any(|multiplier| multiplier.norm() > 1.0 + DOUBLE_MULTIPLIER_ERROR)
}

/// Whether a stable branch of `diagram` may end there.
pub fn changes_stability(located: &Bifurcation, diagram: &Diagram, system: &System) -> bool {
    if !system.has_memory() {
        return !repels(&located.multipliers);
    }
    // With memory the unit circle says nothing, so the branch's own points are asked.
    let value = located.parameters.get(diagram.vary.name());
    let branch = located.branch.map_or(&[][..], |at| &diagram.branches[at].points);
    branch.windows(2).any(|ends| {
        ends.iter().any(|end| Some(end.value) == value)
            && ends.iter().any(|end| end.stability == Stability::Sink)
    })
}

/// The bifurcations at which something stable appears or is lost.
pub fn stability_changes<'a>(
    diagram: &'a Diagram,
    system: &'a System,
) -> impl Iterator<Item = &'a Bifurcation> {
    diagram.bifurcations.iter().filter(|located| changes_stability(located, diagram, system))
}

/// The bifurcation of a fixed point at which the Taylor table is evaluated: if there is one, a flip
/// or Neimark-Sacker point where stability changes.
pub fn leading<'a>(diagram: &'a Diagram, system: &System) -> Option<&'a Bifurcation> {
    // On a border the map has no derivatives.
    let is_smooth = |located: &&Bifurcation| located.kind != Kind::BorderCollision;
    let of_points = diagram.bifurcations.iter().filter(is_smooth).filter(|b| b.period == 1);
    of_points.min_by_key(|located| {
        let oscillates = matches!(located.kind, Kind::Flip | Kind::NeimarkSacker);
        (!changes_stability(located, diagram, system), !oscillates)
    })
}

/// The formulas, with their values at the leading bifurcation if there is one.
pub fn taylor_table(system: &System, diagram: &Diagram) -> dmap::Result<Derivation> {
    let options = DeriveOptions::new().wrt(diagram.vary.name());
    let Some(located) = leading(diagram, system) else { return system.derive(&options) };
    let is = |kind| system.dimension() == 2 && located.kind == kind;
    let options =
        options.at(&located.state).flip(is(Kind::Flip)).neimark_sacker(is(Kind::NeimarkSacker));
    system.clone().with_parameters(&located.parameters)?.derive(&options)
}
