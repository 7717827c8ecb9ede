//! The normal forms of planar maps, by the route that papers take: Taylor tables σ and ζ, a change
//! of basis T, then the centre manifold of a flip or the ξ and Ω of a Neimark-Sacker point.
//!
//! The macro compiles these formulas for each planar model, leaving out the terms that vanish, and a
//! [`System`] made from the struct keeps them. They are independent of
//! [`normal_form`](crate::normal_form), which reaches the same coefficients in any dimension and
//! also judges whether they are lost in rounding.
//!
//! ```
//! use dmap::dmap;
//! use dmap::planar::{Planar, PlanarOptions};
//!
//! dmap!(struct Delayed; "x' = r*x*(1 - y); y' = x");
//! let model = Delayed { r: 2.0 };
//! assert_eq!(model.sigma([0.5, 0.5])?[0][3], -2.0); // σ₁₄, at xy
//! let point = model.neimark_sacker([0.5, 0.5], &PlanarOptions::new("r"))?;
//! assert!((point.coefficient + 1.0).abs() < 1e-12);
//! # Ok::<(), dmap::Error>(())
//! ```

mod results;
mod route;
pub(crate) mod tolerance;

use dmap_symbolic::planar::Route;
pub use results::{Flip, NeimarkSacker};
pub(crate) use route::{check_basis, check_multipliers, compiled_steps, is_fixed, step_names};

use crate::{Map, Result, System};

/// A 2 × 2 matrix by rows.
type Basis = [[f64; 2]; 2];

/// The parameter that moves, and the basis.
#[derive(Clone, Debug, PartialEq)]
pub struct PlanarOptions {
    wrt: String,
    basis: Option<Basis>,
}

impl PlanarOptions {
    /// With respect to a parameter or a `let` of parameters, in the default basis.
    ///
    /// At a flip that is [[σ₁₂, σ₁₂], [−1 − σ₁₁, λ₂ − σ₁₁]], except that a column which nearly
    /// vanishes gives way to (λ − σ₂₂, σ₂₁). At a Neimark-Sacker point it is
    /// [[σ₁₂, 0], [Re λ − σ₁₁, −Im λ]].
    pub fn new(wrt: &str) -> Self {
        Self { wrt: wrt.to_owned(), basis: None }
    }

    /// A paper's own T, by rows. It is refused unless T⁻¹AT is diag(−1, λ₂), or a rotation.
    #[must_use]
    pub fn basis(self, basis: [[f64; 2]; 2]) -> Self {
        Self { basis: Some(basis), ..self }
    }
}

/// The papers' formulas. Every [`dmap!`](crate::dmap) struct with two state variables has them, and
/// so has a [`System`], which returns an error unless it is planar.
pub trait Planar: sealed::Sealed {
    /// σᵢⱼ at `[i - 1][j - 1]`: the Taylor coefficients of component i at x, y, x², xy, y², x³,
    /// x²y, xy², y³.
    fn sigma(&self, state: [f64; 2]) -> Result<[[f64; 9]; 2]> {
        Ok(route::table(self, state, None)?.1.sigma)
    }

    /// ζᵢⱼ at `[i - 1][j - 1]`: the derivatives of σᵢ₁ to σᵢ₅ by `wrt`, at a fixed state.
    fn zeta(&self, state: [f64; 2], wrt: &str) -> Result<[[f64; 5]; 2]> {
        let (_, table) = route::table(self, state, Some(wrt))?;
        Ok(table.zeta.map(|[_, rates @ ..]| rates))
    }

    /// The flip at `state`, which must be fixed and have a multiplier −1, both to 10⁻⁶.
    fn flip(&self, state: [f64; 2], options: &PlanarOptions) -> Result<Flip> {
        route::follow(self, Route::Flip, state, options).map(Flip::new)
    }

    /// The Neimark-Sacker point at `state`, which must be fixed and have a complex pair on the unit
    /// circle, both to 10⁻⁶.
    fn neimark_sacker(&self, state: [f64; 2], options: &PlanarOptions) -> Result<NeimarkSacker> {
        route::follow(self, Route::NeimarkSacker, state, options).map(NeimarkSacker::new)
    }
}

impl<M: Map<2>> Planar for M {}
impl Planar for System {}

mod sealed {
    use crate::model::backend::Tables;
    use crate::{Map, System};

    pub trait Sealed {
        fn __compiled(&self) -> Option<Tables>;
        fn __system(&self) -> System;
    }

    impl<M: Map<2>> Sealed for M {
        fn __compiled(&self) -> Option<Tables> {
            self.__tables()
        }

        fn __system(&self) -> System {
            self.system()
        }
    }

    impl Sealed for System {
        fn __compiled(&self) -> Option<Tables> {
            self.tables().filter(|_| self.dimension() == 2)
        }

        fn __system(&self) -> System {
            self.clone()
        }
    }
}
