//! Successive period doublings and Feigenbaum's ratios.

use super::{Cascade, End, Found, Path, Sample};
use crate::normal_form::Kind;
use crate::path::tolerance::SAME_SINGULAR;

/// The cascades among the bifurcations `found` on `branches`.
pub(super) fn cascades(found: &[Found], branches: &[Path]) -> Vec<Cascade> {
    let flips: Vec<&Sample> = found
        .iter()
        .filter(|found| found.bifurcation.kind == Kind::Flip)
        .map(|found| &found.at)
        .collect();
    let mut next = vec![None; flips.len()];
    for branch in branches {
        let mut along: Vec<&Sample> = branch.samples.iter().collect();
        for (end, tip) in branch.tips() {
            if end == End::PeriodHalving {
                let z = [&tip.orbit()[..tip.orbit().len() / 2], tip.values()].concat();
                let half = Sample { z, ..tip.clone() };
                if let Some(parent) = position(&flips, &half) {
                    let mut events = along.iter().filter(|at| at.event.is_some());
                    next[parent] = events.find_map(|at| position(&flips, at));
                }
            }
            along.reverse();
        }
    }
    let firsts = (0..flips.len()).filter(|&flip| !next.contains(&Some(flip)));
    let chains = firsts.map(|first| std::iter::successors(Some(first), |&flip| next[flip]));
    let cascades = chains.map(|chain| {
        let (periods, values): (Vec<_>, Vec<_>) =
            chain.map(|flip| (flips[flip].period(), flips[flip].values()[0])).unzip();
        let ratios = values.windows(3).map(|p| (p[1] - p[0]) / (p[2] - p[1])).collect();
        Cascade { periods, values, ratios }
    });
    cascades.filter(|cascade| !cascade.ratios.is_empty()).collect()
}

fn position(flips: &[&Sample], point: &Sample) -> Option<usize> {
    flips.iter().position(|flip| flip.coincides(point, SAME_SINGULAR))
}
