//! Invariant circles: closed curves that the map takes onto themselves.
//!
//! On a smooth circle the map is a rigid rotation in the right angle θ: F(K(θ)) = K(θ + ρ). The
//! Fourier series K comes from an orbit, forwards or backwards in time, or from Newton's method on
//! that equation. A locked circle has no such K. It is a cycle, joined up by the manifolds of a
//! saddle cycle. `docs/circles.md` shows its use and its limits.

mod curve;
mod exponents;
mod family;
mod fit;
mod invariance;
mod locking;
mod map;
mod options;
mod orbit;
mod results;
mod search;
mod tolerance;
mod tracer;

pub use options::CircleOptions;
pub use results::{Circle, Circles, Family, FamilyEnd, Lock, NormalStability};
use search::Search;

use crate::path::abridged;
use crate::{Result, System};

impl System {
    /// The invariant circles at the set parameters, attracting or not. With a
    /// [range](CircleOptions::vary), those that grow from each Neimark-Sacker point in it.
    ///
    /// ```
    /// use dmap::circles::{CircleOptions, NormalStability};
    ///
    /// let model = "params r = 2.05; x' = r*x*(1 - y); y' = x; box x = 0..1, y = 0..1";
    /// let found = dmap::System::parse(model)?.circles(&CircleOptions::new())?;
    /// assert_eq!(found.circles[0].stability, NormalStability::Attracting);
    /// assert!((found.circles[0].rotation_number - 0.161772445531).abs() < 1e-11);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn circles(&self, options: &CircleOptions) -> Result<Circles> {
        let mut system = self.autonomous("invariant circles")?;
        options.check()?;
        if let Some(vary) = &options.vary {
            system = system.with_range(vary)?;
        }
        if options.period != 1 {
            system = system.iterate(options.period)?;
        }
        let mut search = Search::new(&system, options)?;
        let (circles, families, diagram) = match &options.vary {
            Some(vary) => {
                let (circles, families, diagram) = family::follow(&mut search, vary, options)?;
                (circles, families, Some(diagram))
            }
            None => (search.run()?.into_iter().map(|found| found.circle).collect(), vec![], None),
        };
        let (period, rotation) = (options.period, options.rotation);
        let warnings = abridged(search.warnings);
        Ok(Circles { period, rotation, circles, families, diagram, warnings })
    }
}
