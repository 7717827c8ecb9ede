//! Numerical methods that know no model.

mod budget;
pub(crate) mod interval;
pub(crate) mod linear;
mod newton;
pub(crate) mod series;
pub(crate) mod tolerance;

pub(crate) use budget::Budget;
pub(crate) use newton::{Convergence, Failure, Step, newton};
