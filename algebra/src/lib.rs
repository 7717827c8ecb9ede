//! Exact algebra for dmap, and what it derives: fixed points, their stability and their thresholds
//! as formulas in the parameters.
//!
//! This crate serves `dmap-core`, which pins its exact version. **It has no stable interface**;
//! depend on `dmap-core` instead. The macro does not use it.
//!
//! Every expression is a quotient of factored polynomials in *symbols*: states, parameters, calls
//! such as exp(−aP), and named parts. All work is metered, so that a step which grows too large is
//! abandoned and a less explicit form is given in its place.

mod factor;
mod functions;
mod matrix;
mod polynomial;
mod quadratic;
mod ratio;
mod read;
mod ring;
mod shorten;
mod sign;
#[cfg(test)]
mod tests;
pub mod theorems;
mod work;
mod write;
