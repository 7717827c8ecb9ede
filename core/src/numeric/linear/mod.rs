//! Dense linear algebra: norms, singular systems, and eigenvalues of a matrix or of a cycle's product.

mod balance;
mod bordered;
mod cycle;
mod eigenvalues;
mod elimination;
mod lu;
mod product;
mod reflector;
mod symmetric;

pub(crate) use balance::balancing;
pub(crate) use bordered::Bordered;
pub(crate) use cycle::Cycle;
pub(crate) use eigenvalues::{eigenvalues, schur_basis};
pub(crate) use elimination::eliminate;
pub(crate) use lu::Lu;
pub(crate) use product::multipliers;

use std::borrow::Borrow;

use num_complex::Complex64;

/// A real or a complex number.
pub(crate) trait Scalar: nalgebra::ComplexField<RealField = f64> + Copy {}
impl Scalar for f64 {}
impl Scalar for Complex64 {}

/// ⟨p, v⟩ = p̄ᵀv.
pub(crate) fn inner<T: Scalar>(p: &[T], v: &[T]) -> T {
    p.iter().zip(v).fold(T::zero(), |sum, (p, v)| sum + p.conjugate() * *v)
}

/// The Euclidean length.
pub(crate) fn length(v: &[Complex64]) -> f64 {
    v.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
}

/// uᵀv.
pub(crate) fn dot(u: &[f64], v: &[f64]) -> f64 {
    u.iter().zip(v).map(|(u, v)| u * v).sum()
}

/// The same in four partial sums, so that long vectors do not wait on one chain of additions.
pub(crate) fn long_dot(u: &[f64], v: &[f64]) -> f64 {
    let length = u.len().min(v.len());
    let ((u, u_rest), (v, v_rest)) = (u[..length].as_chunks::<4>(), v[..length].as_chunks::<4>());
    let sums =
        u.iter().zip(v).fold([0.0; 4], |s, (u, v)| std::array::from_fn(|i| s[i] + u[i] * v[i]));
    u_rest.iter().zip(v_rest).fold(sums.iter().sum(), |sum, (u, v)| sum + u * v)
}

/// The Euclidean distance, over the entries that both have.
pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |distance, (x, y)| distance.hypot(x - y))
}

/// The largest absolute value. An entry that is NaN is passed over.
pub(crate) fn maximum_norm(v: impl IntoIterator<Item = impl Borrow<f64>>) -> f64 {
    v.into_iter().fold(0.0, |largest, x| x.borrow().abs().max(largest))
}

/// Entry `i` of a vector that is orthogonal to nothing special.
pub(crate) fn generic(i: usize) -> f64 {
    ((i + 1) as f64).powi(2).sin()
}
