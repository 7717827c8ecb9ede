//! Proofs in interval arithmetic. `docs/proofs.md` says what is proved and on which assumptions.

mod bifurcation;
mod branching;
mod catalogue;
mod census;
mod complex;
mod contract;
mod corner;
mod enclosure;
pub(crate) mod equations;
mod face;
mod krawczyk;
mod multilinear;
mod obstacle;
mod prune;
mod site;
mod spectrum;
mod tolerance;
mod unresolved;

pub use bifurcation::Certificate;
pub(crate) use bifurcation::certify;
pub(crate) use census::Census;
pub use enclosure::Enclosure;
pub(crate) use equations::Equations;
pub(crate) use krawczyk::Isolated;
pub use obstacle::{Obstacle, Unresolved};
pub(crate) use site::{Critical, Site};
