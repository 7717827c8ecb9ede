//! Manifolds and tangencies of Hénon's map.

use criterion::{Criterion, criterion_group, criterion_main};
use dmap::manifolds::{Kind, ManifoldOptions};
use dmap::tangencies::TangencyOptions;
use dmap::{Map, System, Vary};
use dmap_models::Henon;

/// The length of each of the two branches that gives 10⁵ points in all.
const LENGTH: f64 = 1200.0;

fn henon() -> System {
    Henon::default().system().with_bounds_text("x = -3..3, y = -3..3").unwrap()
}

fn manifolds(criterion: &mut Criterion) {
    let (system, options) =
        (henon(), ManifoldOptions::new().only(Kind::Unstable).near(&[0.6, 0.2]));
    for (name, factor) in [("10⁵ points", 1), ("ten times the length", 10)] {
        let options = options.clone().length(f64::from(factor) * LENGTH);
        let points = || {
            let found = system.manifolds(&options).unwrap();
            found.saddles[0].branches.iter().map(|branch| branch.points.len()).sum::<usize>()
        };
        assert!(points() >= 100_000);
        criterion.bench_function(&format!("henon/unstable manifold, {name}"), |b| b.iter(points));
    }
}

fn tangencies(criterion: &mut Criterion) {
    let (system, range) = (henon(), Vary::new("a", 1.4, 1.5));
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
