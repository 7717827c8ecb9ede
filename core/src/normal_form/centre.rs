//! The critical eigenvectors: Aq = λq, Aᵀp = λ̄p, |q| = 1 and ⟨p, q⟩ = 1, or a Jordan chain.

use num_complex::Complex64;

use super::linearization::{Linearization, Obstacle};
use super::spectrum::{Mode, nearest};
use super::tolerance::{CHAIN_RESIDUAL, LEADING_ENTRY};
use crate::numeric::linear::{Lu, inner, length};

/// A multiplier's angle as twelfths of a turn plus multiples of two generic angles. Resonance is
/// decided on these whole numbers, not on rounded multipliers.
pub(super) type Phase = [i32; 3];

/// One coordinate of the centre manifold.
#[derive(Clone)]
pub(super) struct Axis {
    pub lambda: Complex64,
    pub phase: Phase,
    pub q: Vec<Complex64>,
    /// The covector that gives this coordinate of a state.
    pub p: Vec<Complex64>,
    /// The same for the equation Ex₀ + Fxₖ = s: p = −Fᵀy.
    pub y: Vec<Complex64>,
}

impl Axis {
    fn conjugate(&self) -> Self {
        let bar = |v: &[Complex64]| v.iter().map(Complex64::conj).collect();
        let (lambda, phase) = (self.lambda.conj(), self.phase.map(|turns| -turns));
        Self { lambda, phase, q: bar(&self.q), p: bar(&self.p), y: bar(&self.y) }
    }
}

impl Linearization<'_> {
    /// One axis for a real multiplier, w and w̄ for a pair, u and v for a Jordan block.
    pub fn axes(&self, modes: &[Mode]) -> Result<Vec<Axis>, Obstacle> {
        let (mut axes, mut angles) = (Vec::new(), [[0, 1, 0], [0, 0, 1]].into_iter());
        let half_turns = |sign: f64| [if sign < 0.0 { 6 } else { 0 }, 0, 0];
        for &mode in modes {
            let phase = match mode {
                Mode::Real(sign) => {
                    axes.push(self.simple_axis(sign.into(), half_turns(sign)));
                    continue;
                }
                Mode::Double(sign) => {
                    axes.extend(self.jordan_chain(sign, half_turns(sign))?);
                    continue;
                }
                Mode::Resonant(order) => [12 / i32::from(order), 0, 0],
                Mode::Pair(_) => angles.next().ok_or(Obstacle::Absent)?,
            };
            let at = nearest(&self.multipliers, mode.multiplier());
            let lambda = at.map(|at| self.multipliers[at]).filter(|lambda| lambda.im > 0.0);
            let axis = self.simple_axis(lambda.ok_or(Obstacle::Absent)?, phase);
            let conjugate = axis.conjugate();
            axes.extend([axis, conjugate]);
        }
        Ok(axes)
    }

    fn simple_axis(&self, lambda: Complex64, phase: Phase) -> Axis {
        let [q, y] = self.null_vectors(lambda);
        let p = self.cycle.covector(&y);
        let scale = inner(&q, &p).inv();
        Axis { lambda, phase, q, p: times(scale, &p), y: times(scale, &y) }
    }

    /// The pencil's kernel q, of length 1 with its first sizeable entry positive, and its cokernel.
    fn null_vectors(&self, lambda: Complex64) -> [Vec<Complex64>; 2] {
        let pencil = Lu::new(self.dimension(), |i, j| self.cycle.pencil(lambda, i, j));
        let [q, y] = pencil.null_vectors();
        let actual: Vec<_> = q.iter().zip(&self.units).map(|(q, unit)| q * unit).collect();
        let leading =
            q.iter().find(|entry| entry.l1_norm() > LEADING_ENTRY).unwrap_or(&Complex64::ONE);
        [times(leading.conj() / (leading.norm() * length(&actual)), &q), y]
    }

    /// (A − λ)q₁ = q₀ and (Aᵀ − λ)p₁ = p₀, with ⟨p₀, q₁⟩ = ⟨p₁, q₀⟩ = 1 and ⟨p₁, q₁⟩ = 0.
    fn jordan_chain(&self, sign: f64, phase: Phase) -> Result<[Axis; 2], Obstacle> {
        let (n, lambda) = (self.dimension(), sign.into());
        let [q0, y0] = self.null_vectors(lambda);
        let bordered = Lu::new(n + 1, |i, j| match (i < n, j < n) {
            (true, true) => self.cycle.pencil(lambda, i, j),
            (true, false) => y0[i],
            (false, true) => q0[j],
            (false, false) => Complex64::ZERO,
        });
        let p0 = self.cycle.covector(&y0);
        let image = times(-Complex64::ONE, &self.cycle.end(&q0));
        let [mut q1, mut y1] = [&image, &p0].map(|b| [b, &[Complex64::ZERO][..]].concat());
        bordered.solve(&mut q1);
        bordered.solve_adjoint(&mut y1);
        // With two eigenvectors the border takes up the residual, or q₁ is about as large as the
        // reciprocal of q₀'s residual.
        let row = |i| (0..n).map(|j| self.cycle.pencil(lambda, i, j) * q0[j]).sum();
        let residual = length(&(0..n).map(row).collect::<Vec<_>>()) / length(&image);
        let growth = length(&q1) / length(&q0);
        let is_chain = q1[n].l1_norm() < CHAIN_RESIDUAL * length(&image)
            && growth * residual.max(f64::EPSILON) < CHAIN_RESIDUAL;
        if !is_chain {
            return Err(Obstacle::Semisimple(sign));
        }
        q1.truncate(n);
        let scale = inner(&q1, &p0).inv();
        let shift = inner(&q1, &self.cycle.covector(&y1)) * scale;
        let y1 = y1.iter().zip(&y0).map(|(y1, y0)| scale * (y1 - shift * y0)).collect();
        let axis = |q, y: Vec<_>| Axis { lambda, phase, q, p: self.cycle.covector(&y), y };
        Ok([axis(q0, y1), axis(q1, times(scale, &y0))])
    }
}

fn times(factor: Complex64, v: &[Complex64]) -> Vec<Complex64> {
    v.iter().map(|entry| factor * entry).collect()
}
