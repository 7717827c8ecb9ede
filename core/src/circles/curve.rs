//! A closed curve as a Fourier series: K(θ) = Re Σ cₖ e^(2πikθ) + wθ, with θ in turns. The term wθ
//! is for a curve that goes round an angle of the model.

use std::f64::consts::TAU;

use num_complex::Complex64;

/// The nodes of the shortest series that is tried.
pub(super) const FEWEST_NODES: usize = 15;

/// The next number of nodes to try. It is odd, so that every harmonic can be shifted.
pub(super) fn finer(nodes: usize) -> usize {
    (3 * nodes / 2) | 1
}

#[derive(Clone)]
pub(super) struct Curve {
    /// ρ, by which the map advances θ.
    pub rotation: f64,
    /// w: what each variable gains once round.
    pub winding: Vec<f64>,
    /// c₀, c₁, … for one variable after another.
    coefficients: Vec<Complex64>,
}

impl Curve {
    /// The curve whose periodic part has these `values` at an odd number of evenly spaced nodes.
    pub fn through(values: &[f64], winding: &[f64], rotation: f64) -> Self {
        let (n, nodes) = (winding.len(), values.len() / winding.len());
        let root = |j: usize| Complex64::cis(-TAU * j as f64 / nodes as f64);
        let roots: Vec<Complex64> = (0..nodes).map(root).collect();
        let mut coefficients = Vec::with_capacity(n * (nodes / 2 + 1));
        for i in 0..n {
            let mean = values[i..].iter().step_by(n).sum::<f64>() / nodes as f64;
            let deviations: Vec<f64> = values[i..].iter().step_by(n).map(|x| x - mean).collect();
            coefficients.push(mean.into());
            for k in 1..=nodes / 2 {
                let (mut sum, mut at) = (Complex64::ZERO, 0);
                for x in &deviations {
                    sum += roots[at] * x;
                    at = if at + k < nodes { at + k } else { at + k - nodes };
                }
                coefficients.push(sum * (2.0 / nodes as f64));
            }
        }
        Self { rotation, winding: winding.to_vec(), coefficients }
    }

    pub fn dimension(&self) -> usize {
        self.winding.len()
    }

    pub fn harmonics(&self) -> usize {
        self.coefficients.len() / self.dimension() - 1
    }

    pub fn nodes(&self) -> usize {
        2 * self.harmonics() + 1
    }

    /// The work of [`Curve::at`], in additions.
    pub fn cost(&self) -> f64 {
        (40 + 4 * self.coefficients.len()) as f64
    }

    /// The same series, cut or padded to this many nodes.
    pub fn resized(&self, nodes: usize) -> Self {
        let padded = |series: &[Complex64]| -> Vec<Complex64> {
            (0..=nodes / 2).map(|k| series.get(k).copied().unwrap_or_default()).collect()
        };
        let coefficients = self.coefficients.chunks(self.harmonics() + 1).flat_map(padded);
        Self { coefficients: coefficients.collect(), ..self.clone() }
    }

    /// K(−θ).
    pub fn reversed(mut self) -> Self {
        self.coefficients.iter_mut().for_each(|c| *c = c.conj());
        self.winding.iter_mut().for_each(|w| *w = -*w);
        Self { rotation: 1.0 - self.rotation, ..self }
    }

    /// ρ as it is reported: at most 1/2, unless an angle says which way is forward.
    pub fn rotation_number(&self) -> f64 {
        let rho = self.rotation.rem_euclid(1.0);
        if self.winding.iter().any(|w| *w != 0.0) { rho } else { rho.min(1.0 - rho) }
    }

    /// Variable `i` of K(θ) and of K′(θ), by Horner's rule at z = e^(2πiθ).
    fn coordinate(&self, i: usize, theta: f64, z: Complex64) -> (f64, f64) {
        let length = self.harmonics() + 1;
        let (mut re, mut im, mut slope_re, mut slope_im) = (0.0, 0.0, 0.0, 0.0);
        for c in self.coefficients[i * length..][..length].iter().rev() {
            (slope_re, slope_im) =
                (slope_re * z.re - slope_im * z.im + re, slope_re * z.im + slope_im * z.re + im);
            (re, im) = (re * z.re - im * z.im + c.re, re * z.im + im * z.re + c.im);
        }
        let w = self.winding[i];
        (re + w * theta, w - TAU * (slope_re * z.im + slope_im * z.re))
    }

    /// K(θ) and K′(θ).
    pub fn at(&self, theta: f64, state: &mut [f64], tangent: &mut [f64]) {
        let z = Complex64::cis(TAU * theta);
        for (i, (x, slope)) in state.iter_mut().zip(tangent).enumerate() {
            (*x, *slope) = self.coordinate(i, theta, z);
        }
    }

    /// K and K′ at `count` evenly spaced angles from `first`, one state after another.
    pub fn sampled(&self, count: usize, first: f64) -> [Vec<f64>; 2] {
        let n = self.dimension();
        let (mut states, mut tangents) = (vec![0.0; count * n], vec![0.0; count * n]);
        for (j, (state, tangent)) in states.chunks_mut(n).zip(tangents.chunks_mut(n)).enumerate() {
            self.at(first + j as f64 / count as f64, state, tangent);
        }
        [states, tangents]
    }

    /// K at `count` evenly spaced angles from 0.
    pub fn states(&self, count: usize) -> Vec<f64> {
        let [states, _] = self.sampled(count, 0.0);
        states
    }

    /// The periodic part at the nodes, from which [`Curve::through`] gives this curve.
    pub fn values(&self) -> Vec<f64> {
        Self { winding: vec![0.0; self.dimension()], ..self.clone() }.states(self.nodes())
    }

    /// The least and the greatest value of each variable, over one turn.
    pub fn extent(&self) -> Vec<(f64, f64)> {
        let (n, count) = (self.dimension(), 2 * self.nodes().max(64));
        let states = self.states(count);
        let extreme = |i: usize, sign: f64| {
            let height = |j: &usize| sign * states[j * n + i];
            let top = (0..count).max_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or(0);
            let (mut theta, mut step, mut best) =
                (top as f64 / count as f64, 1.0 / count as f64, height(&top));
            for _ in 0..26 {
                let (x, slope) = self.coordinate(i, theta, Complex64::cis(TAU * theta));
                (step, best) = (step / 2.0, best.max(sign * x));
                theta += step.copysign(sign * slope);
            }
            sign * best
        };
        (0..n).map(|i| (extreme(i, -1.0), extreme(i, 1.0))).collect()
    }
}
