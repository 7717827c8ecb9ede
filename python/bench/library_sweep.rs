//! The library's side of `sweep.py`: for each line of input, the seconds of one reference sweep of
//! that many points, and the sum of its exponents.

use std::time::Instant;

use dmap::dynamics::SweepOptions;
use dmap::{Map, Vary};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let system = dmap_models::Lestari::default().system();
    for line in std::io::stdin().lines() {
        let options = SweepOptions::new().points(line?.parse()?).transient(1000).steps(10_000);
        let start = Instant::now();
        let sweep = system.sweep(&Vary::new("h", 1.0, 1.35), &options)?;
        let seconds = start.elapsed().as_secs_f64();
        let exponents = sweep.points.iter().map(|point| point.lyapunov[0]);
        println!("{seconds} {}", exponents.filter(|x| x.is_finite()).sum::<f64>());
    }
    Ok(())
}
