//! The numerical search and the proofs together. Each supplies the other with roots; a root that
//! cannot be proved is still listed, unless it is proved not to be there.

use super::describe::Describer;
use super::root::{Root, dictionary_order};
use super::search::{Effort, Finder, Search};
use super::seeds::confined;
use super::{FixedPoint, FixedPoints, Obstacle, Stability, Unresolved, warnings};
use crate::numeric::tolerance::DOUBLE_MULTIPLIER;
use crate::proof::{Census, Enclosure, Isolated};
use crate::{Result, System};

pub(super) fn survey(system: &System, period: usize, budget: f64) -> Result<FixedPoints> {
    let (parameters, bounds) = (system.values()?, system.bounds()?);
    let finder = Finder::new(system, period)?;
    let domain = system.space().domain(&bounds);
    let mut search = Search::new(&finder, &parameters, &domain);
    let mut census = Census::new(system, &finder.equations, &domain, budget);

    search.run(Effort::QUICK, &[]);
    unproved(&mut census, &search);
    let (mut unresolved, interrupted) = census.prune(&mut |guess| search.solve(guess));
    let may_hold = |part: &Unresolved, root: &Root| may_hold(system, part, root);
    let settled = unresolved.is_empty() || search_further(&mut search, &unresolved, period);
    let mut uncertified = unproved(&mut census, &search);
    uncertified.retain(|root| unresolved.iter().any(|part| may_hold(part, root)));
    let edges = census.edges(&unresolved);
    uncertified.retain(|root| !edges.iter().any(|edge| edge.is_near(&root.cycle, 0.0)));
    for part in &mut unresolved {
        if uncertified.iter().any(|root| !root.isolated && may_hold(part, root)) {
            part.reason = Obstacle::Continuum;
        }
    }

    let describer = Describer { system, parameters: &parameters };
    let mut points: Vec<FixedPoint> = Vec::new();
    for root in census.roots().into_iter().chain(edges) {
        points.push(certified(&describer, &mut census, root));
    }
    for root in uncertified {
        points.push(describer.describe(&polished(system, &mut census, root, &unresolved)));
    }
    points.sort_by(|a, b| dictionary_order(&a.state, &b.state));

    let mut found = FixedPoints {
        parameters: system.named(&parameters),
        period,
        bounds,
        points,
        complete: unresolved.is_empty(),
        unresolved,
        warnings: Vec::new(),
    };
    found.warnings.extend(warnings::shortfall(&found, interrupted, settled));
    found.warnings.extend(warnings::continuum(&found));
    found.warnings.extend(warnings::undefined(system, &search, period));
    found.warnings.extend(warnings::beyond_default_box(system, &finder, &found));
    Ok(found)
}

/// Tries to prove each root of the search, and gives those that fail.
fn unproved(census: &mut Census, search: &Search) -> Vec<Root> {
    let mut roots = search.roots();
    roots.retain(|root| census.admit(&root.cycle).is_err());
    roots
}

/// A longer search, which begins where the proof failed. False if it was cut short.
fn search_further(search: &mut Search, unresolved: &[Unresolved], period: usize) -> bool {
    let diagonal = |part: &Unresolved| {
        let at = |share: f64| part.bounds.iter().map(|(a, b)| a + share * (b - a)).collect();
        [0.5, 0.0, 1.0].map(at)
    };
    let first: Vec<Vec<f64>> = unresolved.iter().flat_map(diagonal).collect();
    search.run(Effort { seeds: 400, work: 2e8 * period.min(8) as f64 }, &first)
}

/// Whether a point of `root` lies in `part`, to within its error.
fn may_hold(system: &System, part: &Unresolved, root: &Root) -> bool {
    let n = part.bounds.len();
    (0..root.cycle.len()).step_by(n).any(|start| {
        let near = |(i, &(low, high)): (usize, &(f64, f64))| {
            let (x, circle) = (root.cycle[i], system.space().circle(i - start));
            let x = circle.map_or(x, |circle| circle.nearest(x, low.midpoint(high)));
            (low - root.reach(i)..=high + root.reach(i)).contains(&x)
        };
        (start..).zip(&part.bounds).all(near)
    })
}

/// A multiple root with more of its digits, if they can be had.
fn polished(
    system: &System,
    census: &mut Census,
    mut root: Root,
    unresolved: &[Unresolved],
) -> Root {
    if root.isolated && root.is_ill_conditioned() && root.cycle.len() <= 20 {
        let better = census.polish(&root.cycle);
        if (0..better.len()).all(|i| (better[i] - root.cycle[i]).abs() <= root.reach(i)) {
            root.cycle = better;
        }
    }
    // Outside the unresolved part it is proved not to be.
    let holder = unresolved.iter().find(|part| may_hold(system, part, &root));
    let holder = holder.filter(|_| !system.space().has_circles());
    if let Some(part) = holder.filter(|part| part.bounds.len() == root.cycle.len()) {
        root.cycle = confined(root.cycle, &part.bounds);
    }
    root
}

fn certified(describer: &Describer, census: &mut Census, proved: Isolated) -> FixedPoint {
    let n = describer.system.dimension();
    let stable_directions = census.stable_directions(&proved);
    let mut root = Root::exact(proved.centre);
    let first = root.rotate(n);
    let mut point = describer.describe(&root);
    point.certified = true;
    point.enclosure =
        Some(proved.enclosure[first..first + n].iter().copied().map(Enclosure::of).collect());
    if let Some(multipliers) = &point.multipliers {
        point.stability_certified = stable_directions.is_some();
        point.stability = Some(match stable_directions {
            // The multiplier 0 of a conserved total is inside, but is none of the model's.
            Some(inside) => {
                Stability::hyperbolic(inside + multipliers.len() - n, multipliers.len())
            }
            // What a proof cannot separate from the unit circle may be a split double multiplier.
            None => Stability::within(multipliers, DOUBLE_MULTIPLIER),
        });
    }
    point
}
