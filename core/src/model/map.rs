//! What a `dmap!` struct can do.

use nalgebra::SMatrix;

use super::backend::Tables;
use crate::{Result, System};

/// A map of `N` state variables. Only [`dmap!`](crate::dmap) implements this.
pub trait Map<const N: usize>: Generated {
    /// The image of `state`. With seasons it is that after a whole period, and with `memory` the
    /// first step of an orbit from `state`.
    fn step(&self, state: [f64; N]) -> [f64; N];

    /// The Jacobian at `state`. An entry that does not exist, as on the corner of `abs`, is NaN.
    fn jacobian(&self, state: [f64; N]) -> SMatrix<f64, N, N>;

    /// The Taylor coefficient of each component at a multi-index: the derivative over its
    /// factorials. In a planar map `[2, 1]` gives those of x²y. Orders 1 to 3 are compiled in,
    /// unless the model is large or piecewise; the others are derived when asked for.
    ///
    /// ```
    /// use dmap::{Map, dmap};
    ///
    /// dmap!(struct Henon; "params a = 1.4, b = 0.3; x' = 1 - a*x^2 + y; y' = b*x");
    /// assert_eq!(Henon::default().taylor([0.1, 0.2], [2, 0])?, [-1.4, 0.0]);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    fn taylor(&self, state: [f64; N], exponents: [usize; N]) -> Result<[f64; N]> {
        let coefficients = match self.__tables().and_then(|t| t.coefficients(&state, &exponents)) {
            Some(coefficients) => coefficients,
            None => self.system().taylor(&state, &exponents)?,
        };
        Ok(std::array::from_fn(|i| coefficients[i]))
    }

    /// This model at these parameter values, ready for every analysis.
    fn system(&self) -> System;
}

/// Keeps [`Map`] to generated types, so that it can gain methods.
pub trait Generated {
    /// The compiled Taylor tables, if the model has them.
    #[doc(hidden)]
    fn __tables(&self) -> Option<Tables>;
}

/// The matrix with `entries` at the column-major `places`, and zero elsewhere.
#[inline]
pub fn sparse_matrix<const N: usize, const K: usize>(
    places: [usize; K],
    entries: [f64; K],
) -> SMatrix<f64, N, N> {
    let mut columns = [[0.0; N]; N];
    for (place, entry) in places.into_iter().zip(entries) {
        columns[place / N][place % N] = entry;
    }
    SMatrix::from_data(nalgebra::ArrayStorage(columns))
}
