//! The one path follower: pseudo-arclength continuation with step control and event location.
//!
//! It knows no equations. A [`DefiningSystem`] supplies them, with one unknown more than there are
//! equations: some states of the model, then the free parameters.

mod follower;
mod hermite;
mod locate;
mod pieces;
mod results;
mod sample;
mod scan;
pub(crate) mod tolerance;
mod trace;
mod warnings;
mod window;

pub(crate) use follower::{Follower, MOST_PATHS, Task};
pub(crate) use hermite::Hermite;
pub(crate) use locate::bracketed_zero;
pub use results::{End, Work};
pub(crate) use sample::Sample;
pub(crate) use trace::Path;
pub(crate) use warnings::abridged;
pub(crate) use window::{Free, Window};

use crate::numeric::{Budget, Failure};

/// The equations of a path, and what they know beyond its geometry.
pub(crate) trait DefiningSystem: Sized {
    type Data: Data;
    /// Whether very short steps mean that the scales are too coarse, and should be refined.
    const REFINES: bool = true;

    /// Linearizes the equations at `at`, bordered by its tangent, and sets its `residual` and
    /// `orientation`. Gives Newton's update and the new tangent, both multiplied by the weights.
    fn solve(
        &mut self,
        at: &mut Point<Self>,
        solutions: &mut [Vec<f64>; 2],
        budget: &mut Budget,
    ) -> Result<(), Failure>;

    /// Fills in the data of `at`, which has just been solved.
    fn describe(&mut self, at: &mut Point<Self>, budget: &mut Budget) -> Result<(), Failure>;

    /// The share of what one step may change in the data that the step `h` from `a` to `b` uses.
    fn step_ratio(&self, _a: &Point<Self>, _b: &Point<Self>, _h: f64) -> f64 {
        0.0
    }

    /// A chance to renew the `spans` or the `frame` of `at`: at the start, and now and then.
    fn adapt(&mut self, _at: &mut Point<Self>, _budget: &mut Budget) {}

    /// The last points of a path that ends of itself between `a` and `b`.
    fn terminus(_: &mut Follower<'_, Self>, _a: &Point<Self>, _b: &Point<Self>) -> Tail<Self> {
        None
    }

    /// The natural end, if it is one, at which the corrector fails after `samples`.
    fn singular_end(&self, _samples: &[Point<Self>]) -> Option<End> {
        None
    }

    /// The test functions to watch along `path`.
    fn tests(&self, path: &Path<Self::Data>) -> Vec<Test<Self>>;

    /// The value of a test function; NaN where it has none.
    fn test(&self, test: Test<Self>, at: &Point<Self>) -> f64;

    /// Whether a test is singular at a `tip` of a path, so that its value there says nothing.
    fn is_singular_at(&self, _test: Test<Self>, _tip: &Point<Self>, _end: End) -> bool {
        false
    }
}

/// What a defining system records at each point.
pub(crate) trait Data: Clone + Default {
    type Test: TestFunction;
    /// Whether the states may be listed from any one of them, as those of a cycle may.
    const CYCLIC: bool;
}

/// A function whose zeros on a path are special points.
pub(crate) trait TestFunction: Copy + PartialEq {
    /// Below this size it has no sign.
    fn noise(self) -> f64;

    /// Whether it is the sample's `orientation`, which vanishes where another path crosses.
    fn is_orientation(self) -> bool {
        false
    }

    /// Whether it also changes sign at poles, and is swamped by rounding at other special points.
    fn has_poles(self) -> bool {
        false
    }
}

pub(crate) type Point<S> = Sample<<S as DefiningSystem>::Data>;
pub(crate) type Test<S> = <<S as DefiningSystem>::Data as Data>::Test;
pub(crate) type Tail<S> = Option<(Vec<Point<S>>, End)>;
