//! When the numbers of a block can no longer be trusted.

use super::lanes::power_of_two;

/// A lane whose tangent vector falls below this is done again: badly scaled products underflow.
pub(super) const SMALLEST_TANGENT: f64 = power_of_two(-600);
/// So is a lane where the kernel's one pass of Gram-Schmidt leaves less than this share of a vector.
pub(super) const ONE_PASS_CANCELLATION: f64 = power_of_two(-20);
/// Careful arithmetic repeats a projection that leaves less than this share. That costs one more
/// pass and not a whole stretch, so it can be stricter.
pub(super) const CANCELLATION: f64 = power_of_two(-10);
/// A number below this has hardly a digit left.
pub(super) const VANISHING: f64 = f64::MIN_POSITIVE * power_of_two(-28);
