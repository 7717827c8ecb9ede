//! The eigenvalues of a product of Jacobians. Forming the product would lose every multiplier
//! below 10⁻¹⁶ of the largest, so orthogonal iteration round the cycle first separates the sizes.

use std::ops::Range;

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::balance::{balancing, irreducible_blocks, scaled};
use super::eigenvalues::{francis, planar};
use super::reflector::Reflector;
use super::{maximum_norm, symmetric};

/// Multipliers that this many rounds do not separate are within a factor of about 100.
const ROUNDS: usize = 9;
/// Products of a few numbers in this range neither overflow nor underflow.
const SAFE: Range<f64> = 1e-30..1e30;
/// A plain product of factors whose norms multiply to less than this loses at most three digits.
const BENIGN_GROWTH: f64 = 1e3;
/// An entry of an orthogonal matrix that is below this is rounding error.
const DECOUPLED: f64 = 1e-15;

/// The eigenvalues of Jₖ ⋯ J₂J₁, ordered as by [`eigenvalues`](super::eigenvalues). `jacobians`
/// holds J₁ to Jₖ, each n × n by columns. A multiplier beyond the range of `f64` is infinite.
pub(crate) fn multipliers(n: usize, jacobians: &[f64]) -> Option<Vec<Complex64>> {
    if !jacobians.iter().all(|entry| entry.is_finite()) {
        return None;
    }
    let real = (jacobians.len() == n * n).then(|| symmetric::eigenvalues(n, jacobians)).flatten();
    let mut values = match (n, real) {
        (_, Some(real)) => real.into_iter().map(Complex64::from).collect(),
        (1, _) => vec![scalar_product(jacobians.iter().copied())],
        (2, _) => planar_product(jacobians).to_vec(),
        _ => by_blocks(n, jacobians)?,
    };
    let modulus = |z: &Complex64| if z.im == 0.0 { z.re.abs() } else { z.norm() };
    values.sort_by(|a, b| {
        (modulus(b).total_cmp(&modulus(a))).then(b.re.total_cmp(&a.re)).then(b.im.total_cmp(&a.im))
    });
    Some(values)
}

/// Divides `entries` by a power of two if they have left the safe range, and gives its exponent.
fn renormalize(entries: &mut [f64]) -> i32 {
    let largest = maximum_norm(&*entries);
    if largest == 0.0 || SAFE.contains(&largest) {
        return 0;
    }
    let exponent = libm::ilogb(largest);
    entries.iter_mut().for_each(|entry| *entry = libm::scalbn(*entry, -exponent));
    exponent
}

fn times_power_of_two(z: Complex64, exponent: i32) -> Complex64 {
    Complex64::new(libm::scalbn(z.re, exponent), libm::scalbn(z.im, exponent))
}

fn scalar_product(factors: impl Iterator<Item = f64>) -> Complex64 {
    let (mut product, mut exponent) = ([1.0], 0i32);
    for factor in factors {
        product[0] *= factor;
        exponent = exponent.saturating_add(renormalize(&mut product));
    }
    times_power_of_two(product[0].into(), exponent)
}

/// The small multiplier comes from the determinant, which is a product of scalars.
fn planar_product(jacobians: &[f64]) -> [Complex64; 2] {
    let factors = jacobians.chunks(4);
    if factors.clone().all(|j| j[1] == 0.0) || factors.clone().all(|j| j[2] == 0.0) {
        return [0, 3].map(|at| scalar_product(factors.clone().map(|j| j[at])));
    }
    let (mut m, mut determinant) = ([1.0, 0.0, 0.0, 1.0], [1.0]);
    let (mut exponent, mut determinant_exponent) = (0, 0);
    for j in factors {
        let mut j = [j[0], j[1], j[2], j[3]];
        let shift = renormalize(&mut j);
        m = [0, 1, 2, 3].map(|at| j[at & 1] * m[at & 2] + j[2 + (at & 1)] * m[1 + (at & 2)]);
        determinant[0] *= j[0] * j[3] - j[1] * j[2];
        exponent += shift + renormalize(&mut m);
        determinant_exponent += 2 * shift + renormalize(&mut determinant);
    }
    let relative = libm::scalbn(determinant[0], determinant_exponent - 2 * exponent);
    let [large, small] = planar(m, relative);
    let small = if relative.is_normal() || large.re == 0.0 {
        times_power_of_two(small, exponent)
    } else {
        times_power_of_two((determinant[0] / large.re).into(), determinant_exponent - exponent)
    };
    [times_power_of_two(large, exponent), small]
}

fn by_blocks(n: usize, jacobians: &[f64]) -> Option<Vec<Complex64>> {
    let factors: Vec<_> =
        jacobians.chunks(n * n).map(|j| DMatrix::from_column_slice(n, n, j)).collect();
    let pattern = factors.iter().fold(DMatrix::zeros(n, n), |sum, j| sum + j.abs());
    let mut values = Vec::with_capacity(n);
    for block in irreducible_blocks(&pattern) {
        let m = block.len();
        let d = balancing(&scaled(&pattern, &block, &vec![1.0; m]));
        let mut factors: Vec<_> = factors.iter().map(|j| scaled(j, &block, &d)).collect();
        let ends = if is_benign(&factors) { vec![0, m] } else { separate(&mut factors) };
        for group in ends.windows(2) {
            values.extend(of_group(&factors, group[0]..group[1])?);
        }
    }
    Some(values)
}

/// Whether the plain product is about as accurate as a single matrix, at a fraction of the cost.
fn is_benign(factors: &[DMatrix<f64>]) -> bool {
    let norm = |j: &DMatrix<f64>| j.abs().row_sum().max();
    factors.len() == 1
        || (factors.len() <= 4 && factors.iter().map(norm).product::<f64>() < BENIGN_GROWTH)
}

/// Makes every factor block triangular by orthogonal changes of basis along the cycle, and gives
/// the blocks' ends. What is dropped is below the rounding of one factor.
fn separate(factors: &mut Vec<DMatrix<f64>>) -> Vec<usize> {
    let n = factors[0].nrows();
    // A generic start, so that the large multipliers come first.
    let mut turn = DMatrix::from_fn(n, n, |i, j| ((1 + i + n * j) as f64).powi(2).sin());
    let mut reflectors: Vec<_> = (0..n).map(|j| Reflector::clear(&mut turn, j, j)).collect();
    turn.fill_with_identity();
    reflectors.iter().for_each(|reflector| reflector.left(&mut turn, 0..n));
    for _ in 0..ROUNDS {
        for factor in factors.iter_mut().chain([&mut turn]) {
            reflectors.iter().for_each(|reflector| reflector.right(factor, 0..n));
            reflectors = (0..n).map(|j| Reflector::clear(factor, j, j)).collect();
        }
    }
    reflectors.iter().rev().for_each(|reflector| reflector.left(&mut turn, 0..n));
    let splits = |&i: &usize| i == n || turn.view((i, 0), (n - i, i)).amax() < DECOUPLED;
    let ends: Vec<usize> = [0].into_iter().chain((1..=n).filter(splits)).collect();
    factors.push(turn);
    ends
}

/// The eigenvalues of the product of one diagonal block of each factor.
fn of_group(factors: &[DMatrix<f64>], group: Range<usize>) -> Option<Vec<Complex64>> {
    let (m, mut exponent) = (group.len(), 0);
    let blocks = factors.iter().map(|j| j.view((group.start, group.start), (m, m)).into_owned());
    let mut product = blocks.reduce(|mut product, block| {
        exponent += renormalize(product.as_mut_slice());
        block * product
    })?;
    exponent += renormalize(product.as_mut_slice());
    Some(
        francis(&mut product, &mut |_| ())?
            .into_iter()
            .map(|z| times_power_of_two(z, exponent))
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Factors Qᵢ₊₁ T Qᵢᵀ round a cycle, whose product has the eigenvalues of Tᵏ.
    fn disguised(t: &DMatrix<f64>, k: usize) -> Vec<f64> {
        let (n, mut random) = (t.nrows(), fastrand::Rng::with_seed(k as u64));
        let q: Vec<_> =
            (0..k).map(|_| DMatrix::from_fn(n, n, |_, _| random.f64() - 0.5).qr().q()).collect();
        (0..k).flat_map(|i| (&q[(i + 1) % k] * t * q[i].transpose()).as_slice().to_vec()).collect()
    }

    #[test]
    fn every_multiplier_of_a_very_unstable_cycle_keeps_its_digits() {
        for diagonal in [&[3.0, -1.0][..], &[3.0, -1.0, 0.2], &[-4.0, 1.01, 1.0, 0.5, 0.1]] {
            let n = diagonal.len();
            let t = DMatrix::from_fn(n, n, |i, j| match i == j {
                true => diagonal[i],
                false => 0.1 * f64::from(i < j),
            });
            for k in [2, 3, 7, 41, 255] {
                let found = multipliers(n, &disguised(&t, k)).unwrap();
                for (found, factor) in found.iter().zip(diagonal) {
                    assert!((found / f64::powi(*factor, k as i32) - 1.0).norm() < 1e-11, "{k}");
                }
            }
        }
    }

    #[test]
    fn a_pair_on_the_unit_circle_survives_beside_an_overflow() {
        let (sin, cos) = 0.001f64.sin_cos();
        let t = DMatrix::from_row_slice(3, 3, &[9.0, 1.0, 1.0, 0.0, cos, -sin, 0.0, sin, cos]);
        let found = multipliers(3, &disguised(&t, 500)).unwrap();
        assert_eq!(found[0].re, f64::INFINITY);
        assert!((found[1] - Complex64::cis(0.5)).norm() < 1e-11, "{found:?}");
    }
}
