//! What `compare.py` cannot time through the command line, as JSON.

use std::hint::black_box;

use dmap::dynamics::SweepOptions;
use dmap::{Map, System, Vary};
use dmap_bench::analysis::{
    MANIFOLD_LENGTH, henon_manifold, shi_branch, shi_curve, third_order_table,
};
use dmap_bench::{
    POINTS, STEPS, best, handwritten, on_threads, peak_memory, reference_range, reference_values,
    ring, sweep,
};
use dmap_models::Lestari;
use serde_json::{Value, json};

fn memory(lestari: &System) -> Value {
    let after = |steps| {
        black_box(lestari.sweep(&reference_range(), &SweepOptions::new().steps(steps)).ok());
        peak_memory()
    };
    // The first run only settles the allocator.
    json!([STEPS, STEPS, 10 * STEPS].map(after)[1..])
}

fn rings() -> Value {
    let rings = [2, 20, 100].map(|n| {
        let system = System::parse(&ring(n)).expect("a valid ring");
        best(3, || sweep(&system, &Vary::new("r", 3.5, 4.0), 256, 1))
    });
    json!(rings)
}

fn table(lestari: &System) -> dmap::Result<Value> {
    let tape = third_order_table(lestari.source());
    let Lestari { h, alpha, .. } = Lestari::default();
    let mut parameters: Vec<_> = lestari.parameters()?.iter().map(|entry| entry.1).collect();
    parameters.push(h.powf(alpha) / libm::tgamma(1.0 + alpha));
    Ok(json!({
        "seconds": best(20, || third_order_table(lestari.source())),
        "operations": tape.operation_count(),
        "values": tape.eval(&lestari.start()?, &parameters),
    }))
}

fn main() -> dmap::Result<()> {
    let (lestari, values) = (Lestari::default().system(), reference_values());
    let results = json!({
        "memory": on_threads(1, || memory(&lestari)),
        "rings": on_threads(1, rings),
        "manifolds": ([MANIFOLD_LENGTH, 10.0 * MANIFOLD_LENGTH].map(|length| {
            json!({"seconds": best(5, || henon_manifold(length)), "points": henon_manifold(length)})
        })),
        "library": best(100, || sweep(&lestari, &reference_range(), POINTS, 1)),
        "stopping": best(100, || {
            lestari.sweep(&reference_range(), &SweepOptions::new().points(POINTS).keep(0))
        }),
        "handwritten": {
            "seconds": best(100, || handwritten::vectorised(&values)),
            "exponents": handwritten::vectorised(&values),
        },
        "table": table(&lestari)?,
        "load": best(20, || System::parse(lestari.source())),
        "branch": {
            "seconds": best(20, shi_branch),
            "points": shi_branch().branches[0].points.len(),
        },
        "curve": {
            "seconds": best(20, shi_curve),
            "points": shi_curve().curves.iter().map(|curve| curve.points.len()).sum::<usize>(),
        },
    });
    println!("{results}");
    Ok(())
}
