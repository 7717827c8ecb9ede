//! Long-run behaviour: one orbit, a sweep, a two-parameter chart, and basins of attraction.
//!
//! All four run their orbits the same way and share one classifier, which gives a [`Status`].

mod attractors;
mod axis;
mod basins;
mod capture;
mod chart;
mod classify;
mod cover;
mod ensemble;
mod fate;
mod frame;
mod linearity;
mod memory;
mod orbit;
mod outcome;
mod plan;
mod regimes;
mod rotation;
mod runner;
mod segment;
mod sieve;
mod starts;
mod states;
mod status;
mod sweep;
mod tolerance;
mod winding;

pub use attractors::Attractor;
pub use axis::Axis;
pub use basins::{BasinCell, BasinOptions, Basins};
pub use chart::{Chart, ChartCell, ChartOptions};
pub use ensemble::Extension;
pub use orbit::{Orbit, OrbitOptions};
#[doc(hidden)]
pub use plan::Cluster;
pub(crate) use plan::check_output;
pub use regimes::Regime;
pub use states::States;
pub use status::Status;
pub use sweep::{Start, Sweep, SweepOptions, SweepPoint};
