//! One orbit in plain arithmetic, its tangent vectors rescaled at every step. This is the meaning
//! of a block, and where a lane goes for any stretch that the vector kernel cannot vouch for.
//!
//! Tangent vectors are kept orthogonal by Gram-Schmidt (Benettin's method). They are rescaled only
//! by powers of two, which is exact, and the exponents removed are counted in `doublings`.

use super::lanes::power_of_two;
use super::scalar::Prepared;
use super::tolerance::CANCELLATION;
use crate::numeric::linear::long_dot as dot;

/// Each pass gains about 16 digits, and so this many span the range of `f64`.
const PASSES: usize = 48;

pub(super) struct Orbit<'a> {
    pub map: Prepared<'a>,
    pub state: Vec<f64>,
    /// The image of `state`, once a step has failed.
    pub next: Vec<f64>,
    /// One vector after another.
    pub tangents: Vec<f64>,
    /// −∞ for a vector that has vanished, +∞ or NaN for one that met no finite derivative.
    pub doublings: Vec<f64>,
    /// Orthogonal vectors in general position, laid out as `tangents`.
    pub seeds: Vec<f64>,
    /// Empty if there is no tangent vector.
    jacobian: Vec<f64>,
    image: Vec<f64>,
    squares: Vec<f64>,
}

impl<'a> Orbit<'a> {
    pub fn new(map: Prepared<'a>, n: usize, vectors: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let mut component = || {
            (0.5 + 0.5 * f64::from(random.u32(..)) / f64::from(u32::MAX))
                * if random.bool() { 1.0 } else { -1.0 }
        };
        let seeds: Vec<f64> = (0..n * vectors).map(|_| component()).collect();
        let mut orbit = Self {
            map,
            state: vec![0.0; n],
            next: vec![0.0; n],
            tangents: seeds.clone(),
            doublings: vec![0.0; vectors],
            seeds,
            jacobian: vec![0.0; if vectors == 0 { 0 } else { n * n }],
            image: vec![0.0; n],
            squares: vec![0.0; vectors],
        };
        orbit.orthogonalize();
        orbit.seeds.clone_from(&orbit.tangents);
        orbit
    }

    /// The doublings, the tangent vectors and the state, in the order of a block's rows.
    pub fn numbers(&self) -> impl Iterator<Item = f64> {
        self.doublings.iter().chain(&self.tangents).chain(&self.state).copied()
    }

    /// The reverse of [`Orbit::numbers`].
    pub fn set(&mut self, numbers: impl Iterator<Item = f64>) {
        let own = self.doublings.iter_mut().chain(&mut self.tangents).chain(&mut self.state);
        own.zip(numbers).for_each(|(own, x)| *own = x);
    }

    /// Takes up to `steps` steps, stopping before a state that is not finite, and says how many.
    pub fn advance(&mut self, steps: usize) -> usize {
        (0..steps).take_while(|_| self.step()).count()
    }

    fn step(&mut self) -> bool {
        self.map.run(&self.state, &mut self.next, &mut self.jacobian);
        if !self.next.iter().all(|x| x.is_finite()) {
            return false;
        }
        std::mem::swap(&mut self.state, &mut self.next);
        let n = self.state.len();
        for vector in self.tangents.chunks_exact_mut(n) {
            self.image.fill(0.0);
            for (column, &weight) in self.jacobian.chunks_exact(n).zip(&*vector) {
                add_multiple(&mut self.image, weight, column);
            }
            vector.copy_from_slice(&self.image);
        }
        self.orthogonalize();
        true
    }

    /// Makes the tangent vectors orthogonal and of moderate size, and replaces any that is lost.
    pub fn orthogonalize(&mut self) {
        let n = self.state.len();
        for j in 0..self.doublings.len() {
            let (earlier, rest) = self.tangents.split_at_mut(j * n);
            let (vector, squares) = (&mut rest[..n], &self.squares[..j]);
            let doublings = reduce(vector, earlier, squares);
            self.doublings[j] += doublings;
            if !doublings.is_finite() {
                // The j earlier vectors cannot span all the seeds.
                for seed in self.seeds.chunks_exact(n).cycle().skip(j).take(j + 1 + n) {
                    vector.copy_from_slice(seed);
                    if reduce(vector, earlier, squares) > CANCELLATION.log2() {
                        break;
                    }
                }
            }
            self.squares[j] = dot(vector, vector);
        }
    }
}

/// Removes from `vector` its parts along the orthogonal `earlier` ones and rescales it. Gives the
/// power of two removed.
fn reduce(vector: &mut [f64], earlier: &[f64], squares: &[f64]) -> f64 {
    let mut doublings = rescale(vector);
    for _ in 0..PASSES {
        if earlier.is_empty() || !doublings.is_finite() {
            return doublings;
        }
        for (other, square) in earlier.chunks_exact(vector.len()).zip(squares) {
            add_multiple(vector, -dot(vector, other) / square, other);
        }
        let change = rescale(vector);
        doublings += change;
        if change > CANCELLATION.log2() {
            return doublings;
        }
    }
    // Nothing but rounding was left.
    f64::NEG_INFINITY
}

/// Brings the largest component into [½, 1), and gives the power of two removed.
fn rescale(vector: &mut [f64]) -> f64 {
    // As integers, magnitudes keep their order and NaN is the largest.
    let largest = f64::from_bits(vector.iter().fold(0, |most, x| x.abs().to_bits().max(most)));
    if largest == 0.0 || !largest.is_finite() {
        return largest.log2();
    }
    let exponent = (largest.to_bits() >> 52) as i32 - 1022;
    if exponent.abs() < 1000 {
        let factor = power_of_two((-exponent).into());
        vector.iter_mut().for_each(|x| *x *= factor);
        return exponent.into();
    }
    let exponent = libm::frexp(largest).1;
    vector.iter_mut().for_each(|x| *x = libm::scalbn(*x, -exponent));
    exponent.into()
}

fn add_multiple(sum: &mut [f64], factor: f64, vector: &[f64]) {
    sum.iter_mut().zip(vector).for_each(|(sum, x)| *sum += factor * x);
}
