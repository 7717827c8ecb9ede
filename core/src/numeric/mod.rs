//! Numerical methods that know no model.

mod budget;
pub(crate) mod interval;
pub(crate) mod linear;
mod newton;
mod progress;
pub(crate) mod series;
pub(crate) mod tolerance;

pub(crate) use budget::Budget;
pub(crate) use newton::{Convergence, Failure, Step, newton};
pub(crate) use progress::Progress;
