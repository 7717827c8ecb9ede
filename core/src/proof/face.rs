//! Invariant coordinate faces, on which transcritical and pitchfork points can be proved.
//!
//! Interval arithmetic keeps exact zeros exact. So a face is invariant near a point if the absent
//! variables' equations come out as [0, 0] on a box around it, for every nearby parameter value.

use dmap_symbolic::Tape;

use super::site::{Site, extended_map};
use super::tolerance::{BIFURCATION_RADIUS, LOCATED_ZERO};
use crate::System;
use crate::numeric::interval::{Interval, enclose};
use crate::numeric::linear::maximum_norm;

pub(super) const ABSENT: &str = "the branches cross off any invariant face (such as x = 0), where \
                                 an arbitrarily small change of the map would separate them";

/// Which variables make up the smallest invariant face that `state` lies on, to within its error.
pub(super) fn around(
    system: &System,
    varied: usize,
    state: &[f64],
    value: f64,
) -> Result<Vec<bool>, &'static str> {
    let zero = LOCATED_ZERO * maximum_norm(state).max(1.0);
    let mut absent: Vec<bool> = state.iter().map(|x| x.abs() <= zero).collect();
    let near = |x: f64| Interval::point(x).widened(BIFURCATION_RADIUS * x.abs());
    let mut parameters = Interval::of_numbers(system.numbers());
    parameters[varied] = near(value);
    let site =
        Site { state: state.iter().copied().map(near).collect(), parameters, centre: vec![] };
    while let Some(fed) = first_fed(system, &site, varied, &absent) {
        absent[fed] = false;
    }
    absent.contains(&true).then_some(absent).ok_or(ABSENT)
}

/// `state` with the absent variables zero.
pub(super) fn projected(state: &[f64], absent: &[bool]) -> Vec<f64> {
    state.iter().zip(absent).map(|(&x, &absent)| if absent { 0.0 } else { x }).collect()
}

/// Whether the face is proved invariant all around `site`.
pub(super) fn is_invariant(system: &System, site: &Site, varied: usize, absent: &[bool]) -> bool {
    first_fed(system, site, varied, absent).is_none()
}

/// An absent variable that may not stay zero.
fn first_fed(system: &System, site: &Site, varied: usize, absent: &[bool]) -> Option<usize> {
    let (graph, next) = extended_map(system, varied);
    let mut face = site.neighbourhood(varied);
    (0..absent.len()).filter(|&i| absent[i]).for_each(|i| face[i] = Interval::ZERO);
    let images = enclose(&Tape::new(&graph, &next), &face, &site.parameters);
    (0..absent.len()).find(|&i| absent[i] && images[i] != Some(Interval::ZERO))
}
