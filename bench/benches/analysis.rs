//! Loading a model, its derivative table, its theorems, continuation, and invariant circles.

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use dmap::circles::CircleOptions;
use dmap::derive::DeriveOptions;
use dmap::theorems::TheoremOptions;
use dmap::{Map, System};
use dmap_bench::analysis::{shi_branch, shi_curve, third_order_table};
use dmap_bench::ring;
use dmap_models::{DelayedLogistic, Lestari};

fn symbolic(criterion: &mut Criterion) {
    let lestari = Lestari::default().system();
    let rings = [2, 20, 100].map(|n| (format!("ring of {n}"), ring(n)));
    for (name, source) in [("lestari".into(), lestari.source().into())].iter().chain(&rings) {
        criterion
            .bench_function(&format!("load/{name}"), |b| b.iter(|| System::parse(source).unwrap()));
    }
    criterion.bench_function("third-order table/as code", |b| {
        b.iter(|| third_order_table(lestari.source()));
    });
    criterion.bench_function("third-order table/as text, LaTeX and MathML", |b| {
        b.iter(|| lestari.derive(&DeriveOptions::new()).unwrap());
    });
}

/// Each built-in model, with its thresholds solved for the parameter that its paper varies.
fn theorems(criterion: &mut Criterion) {
    let varied =
        [("kangalgil", "delta"), ("shi", "s"), ("henon", "a"), ("nicholson-bailey", "lambda")];
    let mut group = criterion.benchmark_group("theorems");
    group.sample_size(10).warm_up_time(Duration::from_millis(300));
    group.measurement_time(Duration::from_secs(2));
    for model in dmap_models::all() {
        let wrt = varied.iter().filter(|entry| entry.0 == model.name).map(|entry| entry.1);
        let (system, options) =
            (model.system(), wrt.fold(TheoremOptions::new(), TheoremOptions::wrt));
        group.bench_function(model.name, |b| b.iter(|| system.theorems(&options).unwrap()));
    }
}

fn continuation(criterion: &mut Criterion) {
    criterion.bench_function("shi/1000-point branch", |b| b.iter(shi_branch));
    criterion.bench_function("shi/300-point Neimark-Sacker curve", |b| b.iter(shi_curve));
}

/// The whole search, from a model and its box. The target for a circle is 50 ms.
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

criterion_group!(benches, symbolic, theorems, continuation, circles);
criterion_main!(benches);
