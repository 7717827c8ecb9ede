//! Manifolds and tangencies of Hénon's map.

use criterion::{Criterion, criterion_group, criterion_main};
use dmap::tangencies::TangencyOptions;
use dmap::{Map, Vary};
use dmap_bench::analysis::{MANIFOLD_LENGTH, henon_manifold};
use dmap_models::Henon;

fn manifolds(criterion: &mut Criterion) {
    for (name, factor) in [("10⁵ points", 1), ("ten times the length", 10)] {
        let points = || henon_manifold(f64::from(factor) * MANIFOLD_LENGTH);
        assert!(points() >= 100_000);
        criterion.bench_function(&format!("henon/unstable manifold, {name}"), |b| b.iter(points));
    }
}

fn tangencies(criterion: &mut Criterion) {
    let (system, range) = (Henon::default().system(), Vary::new("a", 1.4, 1.5));
    let has_crisis = || {
        let found = system.tangencies(&range, &TangencyOptions::new()).unwrap();
        let mut values =
            found.tangencies.iter().filter_map(|tangency| tangency.parameters.get("a"));
        values.any(|a| (a - 1.426_921_110_802).abs() < 1e-11)
    };
    assert!(has_crisis());
    criterion.bench_function("henon/boundary crisis", |b| b.iter(has_crisis));
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = manifolds, tangencies
}
criterion_main!(benches);
