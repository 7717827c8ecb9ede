//! Fixed points, bifurcations, normal forms and chaos of discrete-time maps.
//!
//! Declare a model with [`dmap!`], or load one at run time with [`System::load`]. Every analysis is
//! then a method of [`System`], which takes options and returns plain data, which can be
//! serialised or displayed.
//!
//! ```
//! use dmap::continuation::ContinuationOptions;
//! use dmap::normal_form::{Criticality, Kind};
//! use dmap::{Map, Vary, dmap};
//!
//! dmap!("params r = 2; x' = r*x*(1 - y); y' = x; box x = 0..1, y = 0..1");
//!
//! let system = Model::default().system();
//! let diagram = system.bifurcations(&Vary::new("r", 1.5, 2.5), &ContinuationOptions::new())?;
//! let point = &diagram.bifurcations[0];
//! assert_eq!((point.kind, point.criticality), (Kind::NeimarkSacker, Some(Criticality::Supercritical)));
//! assert!(point.certified);
//! # Ok::<(), dmap::Error>(())
//! ```
//!
//! | To get | Call | Types |
//! | --- | --- | --- |
//! | Fixed points and cycles | [`System::fixed_points`] | [`fixed_points`] |
//! | Bifurcations along one parameter | [`System::bifurcations`] | [`continuation`] |
//! | Curves and codimension-2 points | [`System::curves`] | [`curves`] |
//! | Fixed points, stability and thresholds as formulas | [`System::theorems`] | [`theorems`] |
//! | Invariant circles | [`System::circles`] | [`circles`] |
//! | Derivative tables and formulas | [`System::derive`] | [`mod@derive`] |
//! | A check of printed values | [`System::verify`] | [`verify`] |
//! | Orbits, sweeps, charts, basins | [`System::orbit`], [`System::sweep`], [`System::chart`], [`System::basins`] | [`dynamics`] |
//! | Manifolds and their tangencies | [`System::manifolds`], [`System::tangencies`] | [`manifolds`], [`tangencies`] |
//! | Chaos control | [`System::control`] | [`control`] |
//!
//! Parallel work runs on the current rayon pool, and gives the same bits for any number of threads.

pub mod circles;
pub mod continuation;
pub mod control;
pub mod curves;
pub mod derive;
mod display;
pub mod dynamics;
mod error;
pub mod fixed_points;
mod kernel;
pub mod manifolds;
mod memory;
mod model;
pub mod normal_form;
mod numeric;
mod path;
pub mod planar;
pub mod proof;
pub mod tangencies;
pub mod theorems;
pub mod verify;

pub use error::{Error, ErrorKind, Result};
pub use model::map::Map;
pub use model::{Parameters, System, Vary};
pub use {nalgebra, num_complex};

/// Declares a model: a struct of its parameters that implements [`Map`], and for two variables
/// [`Planar`](planar::Planar).
///
/// The map, its Jacobian, its Taylor tables, the planar normal forms and a SIMD kernel for sweeps are
/// derived at compile time. The model may be a string, a file or bare tokens:
///
/// ```
/// use dmap::{Map, dmap};
///
/// // Without a header the struct is `Model`; without `params` every free name is a parameter.
/// dmap!("u' = r*u*(1 - v); v' = u");
/// dmap!(pub struct Henon; "params a = 1.4, b = 0.3; x' = 1 - a*x^2 + y; y' = b*x");
/// dmap! {
///     /// Rust cannot lex `x'`, so tokens say `next x`.
///     pub struct Ricker;
///     params r = 2.0;
///     next x = x * exp(r * (1 - x));
/// }
///
/// assert_eq!(Model { r: 2.0 }.step([0.5, 0.5]), [0.5, 0.5]);
/// assert_eq!(Henon { a: 1.0, ..Henon::default() }.jacobian([0.5, 0.0])[(0, 0)], -1.0);
/// assert_eq!(Ricker::default().step([1.0]), [1.0]);
/// ```
///
/// `dmap!(pub struct Mine; include "mine.dmap")` reads a file beside the source file, or else at the
/// package's root, and rebuilds when it changes.
///
/// | Statement | Meaning |
/// | --- | --- |
/// | `x' = …`, `next x = …` | The next value of a state variable; their order is the state's |
/// | `params a = 1, b` | Parameters, which become public `f64` fields. If all have values, the struct has `Default` |
/// | `let z = …`, `let f(x) = …` | A named part, or a function |
/// | `init x = 0.1` | Where orbits start |
/// | `box x = 0..1` | Where to look for fixed points |
/// | `dx/dt = …` with `discretize euler(h)` or `discretize caputo(h, alpha)` | A map from an ODE |
///
/// `^` is the power, and there is no implicit product. `docs/language.md` in the repository is the
/// full reference.
#[macro_export]
macro_rules! dmap {
    ($($model:tt)*) => {
        $crate::__private::expand! { $crate; $($model)* }
    };
}

/// What generated code uses. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use core::primitive::{f64, usize};

    pub use dmap_macros::expand;
    pub use dmap_symbolic::{Binary, Unary, powi, select};
    pub use nalgebra::SMatrix;

    pub use crate::kernel::generated as kernel;
    pub use crate::model::backend::{Backend, Tables};
    pub use crate::model::map::{Generated, Map, sparse_matrix};
    pub use crate::model::{Embedded, System};
}
