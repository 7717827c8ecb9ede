//! When a number counts as cancelled, or as zero on a face.

/// How close to a face a probe lies. Its square is in range, and its tenth root is negligible.
pub(super) const NEAR: f64 = 1e-150;
/// A node that is this much smaller near a face than away from it is zero on the face.
pub(super) const VANISHED: f64 = 1e-20;
/// A sum that is this small a share of its terms at a probe is nothing but rounding.
pub(super) const CANCELLED: f64 = 8.0 * f64::EPSILON;
/// A value on a face that is zero by algebra, as 1 − (p + (1 − p)) is, counts as zero below one part
/// in this many of its terms. That allows 256 roundings, since the terms may have cancelled too.
pub(super) const RESIDUE: i64 = 1 << 44;
