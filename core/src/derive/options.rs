//! What to derive.

use dmap_symbolic::limits::DERIVATIVE_ORDER;

use crate::numeric::Progress;
use crate::{Error, Result};

/// With more variables than this, a third-order table runs to thousands of entries.
const SMALL_DIMENSION: usize = 10;

/// The options of [`System::derive`](crate::System::derive).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DeriveOptions {
    order: Option<usize>,
    pub(super) wrt: Option<String>,
    pub(super) state: Option<Vec<f64>>,
    /// Whether `state` is only a guess at a fixed point.
    pub(super) is_guess: bool,
    pub(super) flip: bool,
    pub(super) neimark_sacker: bool,
    pub(super) basis: Option<[[String; 2]; 2]>,
    /// Whether the tables go without what only a page needs.
    pub(super) is_plain: bool,
    pub(super) progress: Progress,
}

impl DeriveOptions {
    /// The Jacobian and the Taylor coefficients, as formulas alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// The highest degree, up to 12. The default is 3, or 1 for more than ten variables.
    #[must_use]
    pub fn order(self, order: usize) -> Self {
        Self { order: Some(order), ..self }
    }

    /// Adds ζ: the coefficients differentiated by a parameter, or by a `let` of parameters alone.
    /// They go from the map itself to one degree below the order, but to degree 2
    /// in a table of order 2.
    #[must_use]
    pub fn wrt(self, name: &str) -> Self {
        Self { wrt: Some(name.to_owned()), ..self }
    }

    /// Adds the values at `state`.
    #[must_use]
    pub fn at(self, state: &[f64]) -> Self {
        Self { state: Some(state.to_vec()), is_guess: false, ..self }
    }

    /// Adds the values at the fixed point that Newton's method finds from `guess`.
    #[must_use]
    pub fn near(self, guess: &[f64]) -> Self {
        Self { state: Some(guess.to_vec()), is_guess: true, ..self }
    }

    /// Whether to add the steps to the normal form of a flip of a map of one or two variables.
    #[must_use]
    pub fn flip(self, flip: bool) -> Self {
        Self { flip, ..self }
    }

    /// Whether to add the steps to the normal form of a Neimark-Sacker point of a planar map.
    #[must_use]
    pub fn neimark_sacker(self, neimark_sacker: bool) -> Self {
        Self { neimark_sacker, ..self }
    }

    /// The basis T of one normal form, by rows. Entries may use the model's names, `sigma11` and
    /// the like, and `lambda2` at a flip or `lambda_re` and `lambda_im` at a Neimark-Sacker point.
    #[must_use]
    pub fn basis(self, rows: [[&str; 2]; 2]) -> Self {
        Self { basis: Some(rows.map(|row| row.map(str::to_owned))), ..self }
    }

    /// Whether the entries of the tables get their `mathml` and `latex_lines`, which take most of
    /// the time and memory of a large table. They do by default.
    #[must_use]
    pub fn typeset(self, typeset: bool) -> Self {
        Self { is_plain: !typeset, ..self }
    }

    /// Calls `report(done, total)` as the formulas are written.
    #[must_use]
    pub fn progress(self, report: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Progress::new(report), ..self }
    }

    /// The order for a map of this dimension, if the options fit it and each other.
    pub(super) fn checked_order(&self, dimension: usize) -> Result<usize> {
        let order = self.order.unwrap_or(if dimension <= SMALL_DIMENSION { 3 } else { 1 });
        let has_chain = self.flip || self.neimark_sacker;
        Err(Error::input(if !(1..=DERIVATIVE_ORDER).contains(&order) {
            format!("the order must be from 1 to the limit of {DERIVATIVE_ORDER}, not {order}")
        } else if has_chain && dimension != 2 && (dimension > 2 || self.neimark_sacker) {
            format!(
                "normal-form formulas are for maps of 2 variables, or of 1 at a flip, and this has \
                 {dimension}; `dmap bifurcations` gives the coefficient in any dimension"
            )
        } else if self.basis.is_some() && dimension == 1 {
            "a map of one variable needs no basis".into()
        } else if self.basis.is_some() && self.flip == self.neimark_sacker {
            "a basis belongs to one normal form: ask for the flip or for Neimark-Sacker".into()
        } else {
            return Ok(order);
        }))
    }
}
