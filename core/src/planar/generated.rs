//! What generated tables use.

pub use crate::model::backend::Tables;
