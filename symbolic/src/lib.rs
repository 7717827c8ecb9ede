//! The symbolic engine of dmap: text to expression graph to derivatives to tape and formulas.
//!
//! This crate serves `dmap-core` and `dmap-macros`, which pin its exact version. **It has no stable
//! interface**; depend on `dmap-core` instead.

mod accurate;
pub mod complex;
mod definition;
mod derivative;
mod diagnostic;
mod factor;
pub mod formula;
mod graph;
mod holes;
pub mod kernel;
pub mod language;
pub mod limits;
pub mod names;
mod node;
mod number;
mod operator;
pub mod planar;
mod special;
mod tape;
mod traversal;

pub use definition::{Assumption, Definition, Forcing, Let, Parameter, Role, State, Total};
pub use derivative::TooLarge;
pub use diagnostic::{Diagnostic, Span};
pub use factor::Factored;
pub use graph::Graph;
pub use node::{Constant, Id, Node};
pub use number::Number;
pub use operator::{Binary, Unary, powi, select};
pub use tape::{Arithmetic, Tape, cost};
