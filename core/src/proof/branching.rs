//! Transcritical and pitchfork points on an invariant face.
//!
//! The face carries a branch of fixed points. If a simple multiplier 1 belongs to the absent
//! variables, then on the centre manifold, with w = 0 on that branch,
//!
//! w ↦ w + b·w·ε + a·w² + c₃·w³ + …
//!
//! The point is transcritical if a and b are not zero, and a pitchfork if a is and c₃ and b are not.

use super::bifurcation::{Centre, OTHER_CRITICAL, Proved, delta, whole};
use super::complex::{Complex, solve};
use crate::numeric::interval::Interval;

/// The coefficient and the crossing speed.
type Coefficients = (Interval, Option<Interval>);

impl Centre<'_> {
    /// a = ⟨p, B(q, q)⟩/2, where the absent entries of q have a positive sum.
    pub fn transcritical(&mut self, absent: &[bool]) -> Proved<Coefficients> {
        let speed = self.speed_on_face(absent)?;
        let invaders = self.q.iter().zip(absent).filter(|pair| *pair.1);
        let sum: Interval = invaders.map(|(q, _)| q.re).sum();
        if !sum.has_sign() {
            return Err("the critical eigenvector points to neither side of the face");
        }
        Ok((self.fold()? * whole(sum.lo().signum()), Some(speed)))
    }

    /// c₃ = ⟨p, C(q, q, q) + 3B(q, h)⟩/6, where (I − A)h = B(q, q) and ⟨p, h⟩ = 0.
    pub fn pitchfork(&mut self, absent: &[bool]) -> Proved<Coefficients> {
        let speed = self.speed_on_face(absent)?;
        if self.fold()? != Interval::ZERO {
            return Err("no symmetry shows that the quadratic coefficient is exactly zero");
        }
        let q = &self.q.clone();
        let b = self.forms.apply(&[q, q])?;
        let shifted = |i: usize, j: usize| delta(i, j) - self.columns[j][i] + q[i] * self.p_bar[j];
        let h = solve(shifted, &b).ok_or(OTHER_CRITICAL)?;
        let sum = self.project(&[q, q, q])?.re + whole(3.0) * self.project(&[q, &h])?.re;
        Ok((sum / whole(6.0), Some(speed)))
    }

    /// b = ⟨p, B(q, dx/dμ) + (∂A/∂μ)q⟩, along the branch on the face.
    fn speed_on_face(&mut self, absent: &[bool]) -> Proved<Interval> {
        if !absent[self.sharpen()?] {
            return Err("the multiplier 1 belongs to the face itself, not to an absent variable");
        }
        let (n, q) = (self.q.len(), &self.q.clone());
        let on_face = |i: usize, j: usize| match absent[i] || absent[j] {
            true => delta(i, j),
            false => delta(i, j) - self.columns[j][i],
        };
        let mut tangent = solve(on_face, &self.columns[n]).ok_or(OTHER_CRITICAL)?;
        (0..n).filter(|&i| absent[i]).for_each(|i| tangent[i] = Complex::ZERO);
        tangent.push(Complex::ONE);
        Ok(self.project(&[q, &tangent])?.re)
    }

    /// A simple multiplier belongs to one irreducible block of A, the only one where pᵢqᵢ ≠ 0.
    /// q is exactly zero unless that block feeds the variable, and p unless it is fed by it. This
    /// sets those zeros, and gives a variable of the block.
    fn sharpen(&mut self) -> Proved<usize> {
        let n = self.q.len();
        let critical = (0..n).find(|&i| (self.p_bar[i] * self.q[i]).re.has_sign());
        let critical = critical.ok_or(OTHER_CRITICAL)?;
        let feeds = |from: usize, to: usize| self.columns[from][to].re != Interval::ZERO;
        let downstream = reached(n, critical, feeds);
        let upstream = reached(n, critical, |to, from| feeds(from, to));
        for (vector, support) in [(&mut self.q, downstream), (&mut self.p_bar, upstream)] {
            for (entry, inside) in vector.iter_mut().zip(support) {
                *entry = if inside { entry.re.into() } else { Complex::ZERO };
            }
        }
        Ok(critical)
    }
}

/// Which of `n` vertices a path from `start` leads to.
fn reached(n: usize, start: usize, is_edge: impl Fn(usize, usize) -> bool) -> Vec<bool> {
    let (mut seen, mut stack) = (vec![false; n], vec![start]);
    while let Some(from) = stack.pop() {
        if !std::mem::replace(&mut seen[from], true) {
            stack.extend((0..n).filter(|&to| is_edge(from, to)));
        }
    }
    seen
}
