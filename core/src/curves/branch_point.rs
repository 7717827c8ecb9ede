//! Curves of transcritical and pitchfork points.
//!
//! On an invariant face the absent variables are held at zero, and the fold's condition g = 0 is
//! then regular. Elsewhere the equations are unfolded (Moore's system): a multiple of the left
//! eigenvector w is added to them, and wᵀ∂F/∂p = 0 is asked for a direction across the curve. The
//! multiple is zero for as long as the branches really cross.

use nalgebra::{DMatrixView, DVector};

use super::condition::Critical;
use crate::continuation::Sample;
use crate::continuation::tolerance::DIFFERENCE;
use crate::numeric::Failure;
use crate::numeric::linear::dot;

impl Critical<'_> {
    /// wᵀ∂F/∂p and its gradient, by differences. The cycle is left linearized elsewhere.
    pub fn crossing_condition(&mut self, at: &mut Sample) -> Result<(f64, Vec<f64>), Failure> {
        let (t, w) = (&at.tangent[at.orbit().len()..], &at.weights[at.orbit().len()..]);
        // The frame keeps the normal on one side, whichever way the curve is followed.
        let normal = &mut at.frame[2 * at.dimension..];
        let turned = [t[1] * w[1], -t[0] * w[0]];
        let length = turned[0].hypot(turned[1]).copysign(dot(&turned, normal));
        normal.copy_from_slice(&turned.map(|x| x / length));
        let across = DVector::from_fn(2, |i, _| normal[i] / w[i]);
        differenced(at, |mut at| {
            self.cycle.linearize(&at)?;
            self.linearize(&mut at, None).ok_or(Failure::Diverged)?;
            let n = at.dimension;
            let points = self.cycle.jacobians.chunks(n * n).zip(self.cycle.rates.chunks(2 * n));
            let rate = points.fold(DVector::zeros(n), |rate, (a, p)| {
                DMatrixView::from_slice(a, n, n) * rate + DMatrixView::from_slice(p, n, 2) * &across
            });
            Ok(dot(&at.frame[n..2 * n], rate.as_slice()))
        })
    }
}

/// The value of `f` at `at`, and its gradient by forward differences.
pub(super) fn differenced(
    at: &Sample,
    mut f: impl FnMut(Sample) -> Result<f64, Failure>,
) -> Result<(f64, Vec<f64>), Failure> {
    let value = f(at.clone())?;
    let slope = |i: usize| {
        let mut beside = at.clone();
        beside.z[i] += DIFFERENCE / at.weights[i];
        let step = beside.z[i] - at.z[i];
        Ok((f(beside)? - value) / step)
    };
    Ok((value, (0..at.z.len()).map(slope).collect::<Result<_, _>>()?))
}
