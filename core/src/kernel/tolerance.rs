//! When the numbers of a block can no longer be trusted.

use super::lanes::power_of_two;

/// A lane whose tangent vector falls below this, or passes its reciprocal, is done again: badly
/// scaled products leave the range.
pub(super) const SMALLEST_TANGENT: f64 = power_of_two(-600);
/// A projection that leaves less than this share of a vector is repeated.
pub(super) const CANCELLATION: f64 = power_of_two(-10);
/// A number below this has hardly a digit left.
pub(super) const VANISHING: f64 = f64::MIN_POSITIVE * power_of_two(-28);
