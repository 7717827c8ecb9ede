//! Newton's iteration. The caller takes each step, in whatever coordinates and by whatever linear
//! solver suit its equations; this decides when to stop.

/// Why a guess did not lead to a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// The equations or their derivatives have no value.
    Undefined,
    Diverged,
    /// The solutions there are not isolated, or not one smooth path.
    Singular,
}

/// What one step shows.
pub(crate) struct Step {
    /// In a norm that stays the same from step to step.
    pub length: f64,
    /// The estimate of the error that is held against the tolerances.
    pub error: f64,
}

impl From<f64> for Step {
    fn from(length: f64) -> Self {
        Self { length, error: length }
    }
}

/// When to stop.
#[derive(Clone, Copy)]
pub(crate) struct Convergence {
    pub iterations: usize,
    /// An error this small has converged.
    pub tolerance: f64,
    /// So has an error this small, if the step is longer than `stall` times the one before.
    pub rounding: f64,
    pub stall: f64,
    /// A step that is `growth` times the one before is a setback, and `setbacks` are allowed.
    pub growth: f64,
    pub setbacks: usize,
}

impl Convergence {
    /// Every step must be shorter than the one before.
    pub const fn monotone(iterations: usize, tolerance: f64) -> Self {
        Self { iterations, tolerance, rounding: 0.0, stall: 1.0, growth: 1.0, setbacks: 0 }
    }
}

/// Calls `step`, with the length of the step before, until `rule` is met or cannot be.
pub(crate) fn newton(
    rule: Convergence,
    mut step: impl FnMut(f64) -> Result<Step, Failure>,
) -> Result<(), Failure> {
    let (mut previous, mut setbacks) = (f64::INFINITY, 0);
    for _ in 0..rule.iterations {
        let Step { length, error } = step(previous)?;
        if error <= rule.tolerance || (error < rule.rounding && length > rule.stall * previous) {
            return Ok(());
        }
        setbacks += usize::from(length >= rule.growth * previous);
        if length.is_nan() || setbacks > rule.setbacks {
            break;
        }
        previous = length;
    }
    Err(Failure::Diverged)
}
