//! Numerical methods that know no model.

pub(crate) mod interval;
pub(crate) mod linear;
pub(crate) mod series;
