//! The Lyapunov exponents across a circle. They are averaged along θ, θ + ρ, … on its series, and
//! not along an orbit, which would leave a circle that repels.

use super::curve::Curve;
use super::map::Dynamics;
use crate::numeric::Budget;
use crate::numeric::linear::{dot, generic, maximum_norm};

/// The lengths of the averages, which are taken in turn until two agree.
const LENGTHS: [usize; 7] = [256, 512, 1024, 2048, 4096, 8192, 16384];
/// The most work for one average.
const MOST_WORK: f64 = 5e8;

/// Each normal exponent with an estimate of its error, in descending order.
pub(super) fn normal_exponents(
    map: &mut Dynamics,
    curve: &Curve,
    goal: f64,
    budget: &mut Budget,
) -> Vec<(f64, f64)> {
    let (n, count) = (map.dimension(), map.model.degrees_of_freedom().saturating_sub(1));
    if count == 0 {
        return vec![];
    }
    let each = curve.cost() + map.cost + (100 + 4 * n * n * count) as f64;
    if n == 2 {
        budget.spend(2.0 * curve.nodes().max(64) as f64 * each);
        let planar = of_area(map, curve);
        if planar.1 <= goal {
            return vec![planar];
        }
    }
    let units = map.units(&curve.states(curve.nodes()));
    let mut frame = Frame { theta: 0.0, vectors: (0..n * (count + 1)).map(generic).collect() };
    let mut exponents = vec![(f64::INFINITY, f64::INFINITY); count];
    for (round, length) in LENGTHS.into_iter().enumerate() {
        budget.spend(length as f64 * each);
        let means = frame.average(map, curve, &units, length);
        for (exponent, mean) in exponents.iter_mut().zip(means) {
            *exponent = (mean, (mean - exponent.0).abs());
        }
        let agree = maximum_norm(exponents.iter().map(|exponent| exponent.1)) <= goal;
        if agree || (round > 1 && length as f64 * each > MOST_WORK) {
            break;
        }
    }
    exponents
}

/// In the plane the exponent is the mean of ln|det| over θ, since the one along the circle is 0.
fn of_area(map: &mut Dynamics, curve: &Curve) -> (f64, f64) {
    let nodes = curve.nodes().max(64);
    let [a, b] = [0.0, 0.5].map(|shift| {
        let [states, _] = curve.sampled(nodes, shift / nodes as f64);
        let jacobians = map.jacobians(&states);
        let logarithms = jacobians.chunks(4).map(|j| (j[0] * j[3] - j[1] * j[2]).abs().ln());
        logarithms.sum::<f64>() / nodes as f64
    });
    (a.midpoint(b), (a - b).abs())
}

/// Orthonormal vectors at K(θ), of which the first is the tangent.
struct Frame {
    theta: f64,
    vectors: Vec<f64>,
}

impl Frame {
    /// The mean growth of each vector but the first, over `length` steps. The weights vanish
    /// smoothly at both ends, so the error falls faster than any power of the length.
    fn average(
        &mut self,
        map: &mut Dynamics,
        curve: &Curve,
        units: &[f64],
        length: usize,
    ) -> Vec<f64> {
        let n = units.len();
        let (mut state, mut image, mut jacobian) = (vec![0.0; n], vec![0.0; n], vec![0.0; n * n]);
        let (mut sums, mut total) = (vec![0.0; self.vectors.len() / n], 0.0);
        for step in 0..length {
            let t = (step as f64 + 0.5) / length as f64;
            let weight = (-1.0 / (t * (1.0 - t))).exp();
            curve.at(self.theta, &mut state, &mut self.vectors[..n]);
            self.vectors.iter_mut().zip(units).for_each(|(x, unit)| *x /= unit);
            for (k, sum) in sums.iter_mut().enumerate() {
                *sum += weight * self.orthonormalize(k, n).ln();
            }
            map.evaluator.linearize(&state, &mut image, &mut jacobian);
            for vector in self.vectors.chunks_mut(n).skip(1) {
                image.fill(0.0);
                for ((column, x), unit) in jacobian.chunks(n).zip(&*vector).zip(units) {
                    image.iter_mut().zip(column).for_each(|(sum, a)| *sum += a * x * unit);
                }
                vector.iter_mut().zip(&image).zip(units).for_each(|((x, y), unit)| *x = y / unit);
            }
            (self.theta, total) = ((self.theta + curve.rotation).rem_euclid(1.0), total + weight);
        }
        sums[1..].iter().map(|sum| sum / total).collect()
    }

    /// One step of Gram and Schmidt, which gives the length that was left. A vector that the map has
    /// annihilated is replaced, and counts as shrunk to rounding.
    fn orthonormalize(&mut self, k: usize, n: usize) -> f64 {
        let (earlier, rest) = self.vectors.split_at_mut(k * n);
        let vector = &mut rest[..n];
        let project = |vector: &mut [f64]| {
            // A second pass removes what rounding left of the first.
            for other in earlier.chunks(n).chain(earlier.chunks(n)) {
                let along = dot(other, vector);
                vector.iter_mut().zip(other).for_each(|(x, y)| *x -= along * y);
            }
            let length = dot(vector, vector).sqrt();
            vector.iter_mut().for_each(|x| *x /= length);
            length
        };
        let length = project(vector);
        if length < f64::EPSILON {
            vector.iter_mut().enumerate().for_each(|(i, x)| *x = generic(k * n + i));
            project(vector);
            return f64::EPSILON;
        }
        length
    }
}
