//! The time and space that orbits with memory take, as JSON for `compare.py`.

use std::hint::black_box;

use dmap::dynamics::{OrbitOptions, SweepOptions};
use dmap::{Map, System, Vary, dmap};
use dmap_bench::{best, on_threads, peak_memory};
use serde_json::{Value, json};

dmap!(struct Fractional; include "../models/fractional.dmap");

const STEPS: [usize; 2] = [100_000, 1_000_000];
const POINTS: usize = 1024;

/// From step 0, with the exponent and the status.
fn orbit(system: &System, steps: usize) -> dmap::Result<Value> {
    let options = OrbitOptions::new().transient(0).steps(steps).keep(0);
    let seconds = best(9, || system.orbit(&options));
    let last = system.orbit(&OrbitOptions::new().transient(steps - 1).steps(1))?;
    let exponent = black_box(system.orbit(&options)?).lyapunov[0];
    Ok(
        json!({ "seconds": seconds, "state": last.states[1][0], "exponent": exponent, "peak": peak_memory() }),
    )
}

fn main() -> dmap::Result<()> {
    let compiled = Fractional::default().system();
    let loaded = System::parse(compiled.source())?;
    let orbits = |system| {
        STEPS.into_iter().map(|steps| orbit(system, steps)).collect::<dmap::Result<Vec<_>>>()
    };
    let (compiled_orbits, loaded_orbits) = (orbits(&compiled)?, orbits(&loaded)?);
    let (orders, options) =
        (Vary::new("nu", 0.3, 0.99), SweepOptions::new().points(POINTS).keep(0));
    let sweep = on_threads(1, || best(3, || loaded.sweep(&orders, &options)));
    println!("{}", json!({ "compiled": compiled_orbits, "loaded": loaded_orbits, "sweep": sweep }));
    Ok(())
}
