//! How long each orbit runs and what is recorded, with the limits on both.

use std::ops::Range;
use std::sync::Arc;

use crate::numeric::Progress;
use crate::{Error, Result, System};

/// Numbers in one result: 80 MB in memory and about 250 MB as JSON.
const OUTPUT: usize = 10_000_000;
/// Steps of one orbit, or of orbits that must run one after another.
const SERIAL_STEPS: usize = 2_000_000_000;
/// Steps of all orbits together.
const TOTAL_STEPS: f64 = 1e12;

/// The least and the most steps, or years, for which an orbit is watched after its run.
pub(super) const WATCHED: usize = 64;
const MOST_WATCHED: usize = 4_000_000;

/// The options that orbits, sweeps, charts and basins share.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub transient: usize,
    pub steps: usize,
    /// Whether the caller has set either length.
    pub has_lengths: bool,
    pub early_stop: bool,
    pub progress: Progress,
    pub cluster: Cluster,
}

/// Runs some of the orbits in this process, and gives their outcomes as numbers.
type Share<'a> = &'a dyn Fn(Range<usize>) -> Result<Vec<f64>>;
type Gather = dyn Fn(usize, Share) -> Result<Vec<f64>> + Send + Sync;

/// For dmap's own front ends, and not stable: has the orbits of one call run elsewhere.
#[derive(Clone, Default)]
pub struct Cluster(pub(super) Option<Arc<Gather>>);

impl Cluster {
    /// `gather` takes the number of orbits and a way to run any range of them. It gives the numbers
    /// of all, in order, which the same call in any other process can supply.
    pub fn new(gather: impl Fn(usize, Share) -> Result<Vec<f64>> + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(gather)))
    }
}

impl std::fmt::Debug for Cluster {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Cluster").field(&self.0.is_some()).finish()
    }
}

// A call that panics gives no result, so none can show a state that the panic left behind.
impl std::panic::UnwindSafe for Cluster {}
impl std::panic::RefUnwindSafe for Cluster {}

impl Run {
    pub fn new(transient: usize, steps: usize) -> Self {
        let (progress, cluster) = Default::default();
        Self { transient, steps, has_lengths: false, early_stop: true, progress, cluster }
    }

    pub fn plan(&self) -> Result<Plan> {
        Plan::new(self.transient, self.steps)
    }
}

/// The setters of a field `run`.
macro_rules! run_options {
    () => {
        /// Steps to discard at the start of each orbit.
        pub fn transient(self, transient: usize) -> Self {
            Self { run: Run { transient, has_lengths: true, ..self.run }, ..self }
        }

        /// Steps after the transient, over which an orbit is judged and its exponents averaged.
        pub fn steps(self, steps: usize) -> Self {
            Self { run: Run { steps, has_lengths: true, ..self.run }, ..self }
        }

        /// Whether steps go where they decide something, as they do by default. Among many orbits,
        /// one that a stable cycle has captured then stops, and gets that cycle's exponents; and
        /// unless a length is set, one that is undecided runs again for longer. A single orbit is
        /// never cut short, but is followed further for its status.
        pub fn early_stop(self, early_stop: bool) -> Self {
            Self { run: Run { early_stop, ..self.run }, ..self }
        }

        #[doc(hidden)]
        pub fn cluster(self, cluster: super::Cluster) -> Self {
            Self { run: Run { cluster, ..self.run }, ..self }
        }

        /// Calls `report`, from any thread, with the orbits done and their total. For a single
        /// orbit it counts steps.
        pub fn progress(self, report: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
            let progress = crate::numeric::Progress::new(report);
            Self { run: Run { progress, ..self.run }, ..self }
        }
    };
}
pub(super) use run_options;

/// What is done with each orbit.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub transient: usize,
    /// Steps after the transient, over which the exponents are averaged.
    pub steps: usize,
    /// Tangent vectors; the classifier needs at least one.
    pub vectors: usize,
    /// The parts that `steps` is cut into, a multiple of eight.
    pub batches: usize,
    /// The steps whose states are recorded, 0 being the end of the transient.
    pub recorded: Range<usize>,
    /// Whether to go on looking for a period after a curve has been seen.
    pub seeks_long_periods: bool,
    /// The steps in a year of a model with seasons, and otherwise 1.
    pub season: usize,
}

impl Plan {
    /// The largest exponent, and no states.
    pub fn new(transient: usize, steps: usize) -> Result<Self> {
        if steps == 0 {
            return Err(Error::input("`steps` must be at least 1"));
        }
        let plan = Self {
            transient,
            steps,
            vectors: 1,
            batches: 8,
            recorded: 0..0,
            seeks_long_periods: false,
            season: 1,
        };
        plan.check_serial(1)?;
        Ok(plan)
    }

    pub fn with_exponents(self, exponents: usize, system: &System) -> Result<Self> {
        let dimension = system.degrees_of_freedom();
        if exponents > dimension {
            return Err(Error::input(format!(
                "`exponents` is {exponents}, but the model has only {dimension}, one per free variable"
            )));
        }
        Ok(Self { vectors: exponents.max(1), ..self })
    }

    /// The step after the transient at which `batch` begins. If the run is long enough, each begins
    /// in the season in which the run ends.
    pub fn boundary(&self, batch: usize) -> usize {
        let unit = if self.steps >= 8 * self.season { self.season } else { 1 };
        let units = (self.steps / unit) as u64 * batch as u64 / self.batches as u64;
        self.steps % unit + unit * units as usize
    }

    /// The steps in all batches.
    pub fn measured(&self) -> usize {
        self.steps - self.boundary(0)
    }

    /// For how many steps, or years, an orbit is watched after its run.
    pub fn watched(&self) -> usize {
        ((self.steps / 4).min(MOST_WATCHED) / self.season).max(WATCHED)
    }

    /// The steps of one orbit.
    pub fn length(&self) -> usize {
        self.transient.saturating_add(self.steps)
    }

    /// Refuses too many steps for `orbits` that run one after another.
    pub fn check_serial(&self, orbits: usize) -> Result<()> {
        check_steps(orbits as f64 * self.length() as f64, SERIAL_STEPS as f64, "in a row")
    }

    /// Refuses too many steps for `orbits` that run side by side.
    pub fn check_parallel(&self, orbits: usize) -> Result<()> {
        check_steps(orbits as f64 * self.length() as f64, TOTAL_STEPS, "in all")
    }
}

fn check_steps(steps: f64, limit: f64, how: &str) -> Result<()> {
    if steps <= limit {
        return Ok(());
    }
    Err(Error::input(format!("that is {steps:.1e} steps {how}, and the limit is {limit:e}")))
}

/// Refuses a result of `count` entries of `numbers` numbers each if it is too large to hold.
pub(crate) fn check_output(count: usize, numbers: usize, advice: &str) -> Result<()> {
    if count.saturating_mul(numbers) <= OUTPUT {
        return Ok(());
    }
    Err(Error::input(format!(
        "the result would hold {:.1e} numbers, and the limit is {:e}: {advice}",
        count as f64 * numbers as f64,
        OUTPUT as f64,
    )))
}
