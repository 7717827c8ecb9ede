//! Curves and surfaces of roots: telling them from multiple roots, and from each other.

use super::root::{Root, Solver};
use super::seeds::{confined, orbit};
use super::tolerance::{SHIFT, SIMPLE_ROOT};
use crate::model::space::Scales;
use crate::numeric::linear::multipliers;

/// The unit of each coordinate near `root`.
fn units(root: &Root, bounds: &[(f64, f64)]) -> Vec<f64> {
    let (scales, sides) = (Scales::of_box(bounds), bounds.iter().cycle().enumerate());
    let unit = |(&x, (i, (low, high))): (&f64, (usize, &(f64, f64)))| {
        scales.unit(i, x, 0.1).max(0.01 * root.size[i]).min(high - low)
    };
    root.cycle.iter().zip(sides).map(unit).collect()
}

fn distance(a: &[f64], b: &[f64], units: &[f64]) -> f64 {
    a.iter().zip(b).zip(units).map(|((a, b), unit)| ((a - b) / unit).powi(2)).sum::<f64>().sqrt()
}

/// Whether a tiny change in the equations would carry `root` far, as it would along a continuum.
pub(super) fn is_loose(solver: &mut Solver, root: &Root) -> bool {
    let units = units(root, solver.newton.bounds);
    solver.newton.linearize(&root.cycle);
    let change =
        |row: usize| SIMPLE_ROOT * units[row] + 1e4 * solver.newton.sensitivity(&units, row);
    let changes: Vec<f64> = (0..units.len()).map(change).collect();
    solver.propagate(&changes).iter().zip(&units).any(|(shift, unit)| shift.abs() > SHIFT * unit)
}

/// The root that `guess` leads to, and for a cycle also the one that the orbit of its first point
/// does: where every orbit is periodic, Newton's method has no reason to stay near.
fn projections(solver: &mut Solver, guess: Vec<f64>) -> Vec<Root> {
    let (n, newton) = (solver.newton.equations.n, &mut solver.newton);
    let followed = (guess.len() > n).then(|| orbit(newton, &guess[..n]));
    followed.into_iter().chain([guess]).filter_map(|guess| solver.solve(guess)).collect()
}

/// False for a cycle with no multiplier near 1. Long cycles of a chaotic map lie so densely that a
/// push finds another, yet each is isolated.
fn may_be_neutral(solver: &mut Solver, cycle: &[f64]) -> bool {
    let (n, newton) = (solver.newton.equations.n, &mut solver.newton);
    if cycle.len() == n || !newton.linearize(cycle) {
        return true;
    }
    multipliers(n, &newton.blocks).is_none_or(|all| all.iter().any(|z| (z - 1.0).norm() < 0.1))
}

/// Whether pushes of three sizes each lead to another root about that far away. From beside an
/// isolated root, however degenerate, Newton's method comes back.
pub(super) fn is_on_continuum(solver: &mut Solver, root: &Root) -> bool {
    let (x, bounds) = (&root.cycle, solver.newton.bounds);
    if !may_be_neutral(solver, x) {
        return false;
    }
    let (units, mut random) = (units(root, bounds), fastrand::Rng::with_seed(2));
    [300.0, 30.0, 3.0].map(|times| times * SHIFT).into_iter().all(|push| {
        (0..7).any(|trial| {
            // From beside a ray of a homogeneous map Newton's method goes straight to the origin,
            // so the last push is along the ray.
            let moved = x.iter().zip(&units).map(|(x, u)| match trial {
                6 => x * (1.0 + push),
                _ => x + push * u * (2.0 * random.f64() - 1.0),
            });
            let guess = confined(moved.collect(), bounds);
            let pushed = distance(x, &guess, &units);
            projections(solver, guess).iter().any(|other| {
                let ratio = distance(x, &other.cycle, &units) / pushed;
                (0.02..5.0).contains(&ratio) && is_loose(solver, other)
            })
        })
    })
}

/// Whether roots fill the way from `root` to the nearest of `members`: the widest gap must keep
/// shrinking as roots are put into it.
pub(super) fn is_joined(solver: &mut Solver, root: &Root, members: &[Vec<f64>]) -> bool {
    let units = units(root, solver.newton.bounds);
    let gap = |a: &[f64], b: &[f64]| distance(a, b, &units);
    let nearest = members.iter().min_by(|a, b| gap(&root.cycle, a).total_cmp(&gap(&root.cycle, b)));
    let Some(nearest) = nearest else { return false };
    let (mut a, mut b) = (root.cycle.clone(), nearest.clone());
    for _ in 0..40 {
        let whole = gap(&a, &b);
        if whole < 100.0 * SHIFT {
            return true;
        }
        let middle = a.iter().zip(&b).map(|(a, b)| a.midpoint(*b)).collect();
        let longer = |root: &Root| gap(&a, &root.cycle).max(gap(&root.cycle, &b));
        let best =
            projections(solver, middle).into_iter().min_by(|p, q| longer(p).total_cmp(&longer(q)));
        let Some(Root { cycle: middle, .. }) = best else { return false };
        let nearer = if gap(&a, &middle) > gap(&middle, &b) { &mut b } else { &mut a };
        *nearer = middle;
        if gap(&a, &b) > 0.95 * whole {
            return false;
        }
    }
    false
}
