//! The work that the benchmarks share. `docs/performance.md` says how to run them.

pub mod analysis;
pub mod handwritten;

use std::hint::black_box;
use std::time::Instant;

use dmap::dynamics::{Sweep, SweepOptions};
use dmap::{System, Vary};

/// The values of h in the reference sweep of `lestari`.
pub const POINTS: usize = 4096;
/// The steps that it discards at each.
pub const TRANSIENT: usize = 1000;
/// The steps over which it averages the exponent.
pub const STEPS: usize = 10_000;

/// The range of the reference sweep.
pub fn reference_range() -> Vary {
    Vary::new("h", 1.0, 1.35)
}

/// Its values of h.
pub fn reference_values() -> Vec<f64> {
    let range = reference_range();
    let spacing = (range.high() - range.low()) / (POINTS - 1) as f64;
    (0..POINTS).map(|i| range.low() + spacing * i as f64).collect()
}

/// A sweep of orbits that all take as many steps as the reference's, with no states kept.
pub fn sweep(system: &System, vary: &Vary, points: usize, exponents: usize) -> Sweep {
    let options = SweepOptions::new().transient(TRANSIENT).steps(STEPS).early_stop(false).keep(0);
    system.sweep(vary, &options.points(points).exponents(exponents)).expect("a valid sweep")
}

/// The text of `n` logistic maps in a ring, each coupled to its two neighbours.
pub fn ring(n: usize) -> String {
    let site = |i: usize| {
        let (left, right, start) = ((i + n - 1) % n, (i + 1) % n, 0.2 + 0.5 * i as f64 / n as f64);
        format!("x{i}' = (1 - e)*f(x{i}) + e/2*(f(x{left}) + f(x{right})); init x{i} = {start}\n")
    };
    format!(
        "params r = 3.8, e = 0.1\nlet f(x) = r*x*(1 - x)\n{}",
        (0..n).map(site).collect::<String>()
    )
}

/// Runs `work` with rayon held to `threads` threads.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads").install(work)
}

/// The least time of several runs, in seconds.
pub fn best<T>(runs: usize, work: impl Fn() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(time).fold(f64::INFINITY, f64::min)
}

/// The most memory that this process has held so far, in KiB, where the system says.
pub fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.split_whitespace().next()?.parse().ok()
}
