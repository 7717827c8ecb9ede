//! When a compiled value stands for a printed formula.

/// They agree to this, relatively, unless the compiled form has lost digits. It is arranged for
/// speed, and on a badly scaled model it can cancel where the printed one does not.
pub(super) const SAME_VALUE: f64 = 1e-12;
