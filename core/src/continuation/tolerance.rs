//! The tolerances of branches and curves, beyond the [path follower's](crate::path::tolerance).

use crate::numeric::tolerance::{DOUBLE_MULTIPLIER, UNIT_CIRCLE};

/// A test function of the multipliers has no sign below this. It is less than [`UNIT_CIRCLE`], so
/// that no change of stability goes unlocated.
pub(super) const TEST_NOISE: f64 = UNIT_CIRCLE / 10.0;
/// The error of a multiplier at a singular point, which is itself known to half the digits.
pub(crate) const SINGULAR_MULTIPLIER: f64 = 10.0 * DOUBLE_MULTIPLIER;
/// Two multipliers this close have lost digits that their sum keeps.
pub(crate) const CLUSTER: f64 = 1e-3;
/// Two points of a cycle this close, in the metric, are one.
pub(super) const REPEATED: f64 = 1e-8;
/// A point this near the root of its defining system, in the metric, is left where it is.
pub(super) const SHARP: f64 = 1e-13;
/// The relative rounding error of a coefficient, a crossing speed or an image.
pub(crate) const RELATIVE_ROUNDING: f64 = 1e-9;
/// A free parameter that moves less than this along a path, in the metric, is constant.
pub(super) const LEVEL: f64 = 1e-10;
/// The least change of a multiplier that is not rounding.
pub(crate) const VISIBLE: f64 = 1e-12;
/// A distance from a border that is clear of rounding, and changes no multiplier visibly.
pub(crate) const BESIDE_BORDER: f64 = 1e-10;
/// A relative change of a border's function, or of the map across it, that is only rounding.
pub(super) const ON_BORDER: f64 = 1e-14;
/// A multiplier of a degenerate point whose power is this near 1 may give birth to that period.
pub(super) const ROOT_OF_UNITY: f64 = 1e-3;
/// Such cycles are sought this far along the parameter, in the metric, and within this radius. It
/// allows for an amplitude that grows like the square root of the offset.
pub(super) const SEARCH_OFFSET: f64 = 0.01;
pub(super) const SEARCH_RADIUS: f64 = 0.5;
/// Where a multiplier differs from 1 by this much across a tongue, its folds are well conditioned.
pub(crate) const WIDE_TONGUE: f64 = 1e-2;
/// The error in the phase of a tongue's edge. The parameters are extreme there, so they err by its
/// square.
pub(crate) const EDGE_PHASE: f64 = 1e-7;
/// The step of a difference quotient, about √ε in the metric.
pub(crate) const DIFFERENCE: f64 = 3e-8;
/// On a curve, the least product of a step and the smallest pivot. Below it, rounding would be more
/// than a millionth of the step.
pub(crate) const RESOLVED_STEP: f64 = 2e-10;
