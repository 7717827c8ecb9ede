//! Symbolic work, continuation and manifolds.

use dmap::continuation::{ContinuationOptions, Diagram};
use dmap::curves::Curves;
use dmap::manifolds::{Kind, ManifoldOptions};
use dmap::{Map, System, Vary};
use dmap_models::{Henon, Shi};
use dmap_symbolic::formula::Taylor;
use dmap_symbolic::{Tape, language};

/// From the text of a planar model to code for its 18 Taylor coefficients up to third order. The
/// step factor `eta` counts as one more parameter, the last.
pub fn third_order_table(source: &str) -> Tape {
    let model = language::parse(source).expect("a valid model");
    let mut model = model.lookup("eta").and_then(|eta| model.promoted(eta)).expect("a step factor");
    let table = Taylor::new(&mut model.graph, &model.next, 3).expect("a small table");
    Tape::new(&model.graph, table.planar::<9>().as_flattened())
}

/// `shi` at section 5.2 of its paper, and the options that follow its interior fixed point.
fn shi(points: usize) -> (System, ContinuationOptions) {
    let model = Shi { h: 0.75, alpha: 0.8, r: 4.2, k: 0.5, K: 3.5, b: 3.6, a: 8.1, s: 1.1 };
    (model.system(), ContinuationOptions::new().near(&[2.17, 2.17]).points(points).certify(false))
}

/// A branch of at least 1000 points, with its Neimark-Sacker point and coefficient.
pub fn shi_branch() -> Diagram {
    let (system, options) = shi(1000);
    system.bifurcations(&Vary::new("s", 1.0, 2.0), &options).expect("a branch")
}

/// The Neimark-Sacker curve through that point, in at least 300 points.
pub fn shi_curve() -> Curves {
    let (system, options) = shi(200);
    system.curves(&Vary::new("s", 0.1, 7.0), &Vary::new("h", 0.3, 4.0), &options).expect("a curve")
}

/// The length of each of the two branches of Hénon's unstable manifold that gives 10⁵ points in all.
pub const MANIFOLD_LENGTH: f64 = 1200.0;

/// Grows that manifold to `length`, and gives the number of its points.
pub fn henon_manifold(length: f64) -> usize {
    let system = Henon::default().system().with_bounds_text("x = -3..3, y = -3..3").expect("a box");
    let options = ManifoldOptions::new().only(Kind::Unstable).near(&[0.6, 0.2]).length(length);
    let found = system.manifolds(&options).expect("a manifold");
    found.saddles[0].branches.iter().map(|branch| branch.points.len()).sum()
}
