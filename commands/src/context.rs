//! What a front end tells a command beside its options.

use std::sync::Arc;

use dmap::dynamics::Cluster;

type Callback = Box<dyn Fn(usize, usize) + Send + Sync>;

/// What the answer is for, and who watches the work.
#[derive(Clone, Default)]
pub struct Context {
    /// What the answer is for.
    pub wants: Wants,
    /// Gives the callback for a stage, which takes the work done and the total, from any thread. It
    /// is dropped when the stage ends, and may unwind to stop the work.
    pub progress: Option<Arc<dyn Fn(Stage) -> Callback + Send + Sync>>,
    /// Where the orbits of a sweep, a chart or basins run, if not here.
    pub cluster: Option<Cluster>,
}

/// A summary alone needs none of these.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wants {
    /// JSON or CSV.
    pub data: bool,
    /// A picture or a page.
    pub picture: bool,
    /// Formulas in LaTeX, in Markdown or on a page.
    pub formulas: bool,
}

/// A part of the work that can be counted.
#[derive(Clone, Copy, Debug)]
pub enum Stage {
    /// So many of these units in all.
    Counted(&'static str),
    /// The total is only a limit on work, and so foretells no time.
    Bounded,
}

impl Context {
    pub(crate) fn bar(&self, unit: &'static str) -> Option<Callback> {
        self.progress.as_ref().map(|stage| stage(Stage::Counted(unit)))
    }

    pub(crate) fn budget(&self) -> Option<Callback> {
        self.progress.as_ref().map(|stage| stage(Stage::Bounded))
    }
}
