//! The whole search for invariant circles, from a model and its box. The target is 50 ms.

use criterion::{Criterion, criterion_group, criterion_main};
use dmap::Map;
use dmap::circles::CircleOptions;
use dmap_models::{DelayedLogistic, Lestari};

fn circles(criterion: &mut Criterion) {
    let delayed = |r| DelayedLogistic { r }.system();
    let subcritical = "theta0 = 0.826, q = 0.047, b = 2.2, c = 0.943, h = 0.98";
    let cases = [
        ("round", delayed(2.05)),
        ("with a sharp bend", delayed(2.15)),
        ("locked", delayed(2.19)),
        ("repelling", Lestari::default().system().with_parameters_text(subcritical).unwrap()),
    ];
    for (name, system) in cases {
        criterion.bench_function(&format!("circle/{name}"), |b| {
            b.iter(|| assert_eq!(system.circles(&CircleOptions::new()).unwrap().circles.len(), 1));
        });
    }
    let options = CircleOptions::new().vary(&"r = 1.95..2.2".parse().unwrap());
    criterion.bench_function("family of circles", |b| {
        b.iter(|| delayed(2.1).circles(&options).unwrap());
    });
}

criterion_group!(benches, circles);
criterion_main!(benches);
