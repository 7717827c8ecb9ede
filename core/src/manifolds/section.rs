//! Where branches cross a section g(x) = 0, and how far their nodes are from the true manifold.
//! Both come from the orbit that joins a point of the branch to its saddle.

use dmap_symbolic::{Diagnostic, Tape};

use super::curve::{Node, orbit};
use super::tolerance::{IN_SECTION, LONGEST_CHORD, SAME_POINT};
use super::{Condition, Kind, ScaledMap, Tangle};
use crate::numeric::Failure;
use crate::numeric::linear::{dot, maximum_norm};
use crate::path::bracketed_zero;
use crate::{Error, Result, System};

/// The most crossings of one branch that are located.
const CROSSINGS: usize = 5000;
/// The nodes of a branch whose error is measured.
const SAMPLES: usize = 6;

/// Both sides of an equation, then their derivatives by each state in turn.
pub(super) struct Section(Tape);

impl Section {
    pub fn parse(system: &System, text: &str) -> Result<Self> {
        let located = |fault: Diagnostic| Error::located(&fault, "section", text);
        let whole = |message: &str| {
            located(Diagnostic::new(0..text.len(), message).help("write it as `x = 0` or `y = x`"))
        };
        let (left, right) =
            text.split_once('=').ok_or_else(|| whole("a section is an equation"))?;
        let (mut model, mut sides) = (system.definition().clone(), vec![]);
        // The padding keeps the place of a mistake.
        for side in [left.to_owned(), " ".repeat(left.len() + 1) + right] {
            sides.push(model.expression(&side).map_err(located)?);
        }
        if !sides.iter().any(|&side| model.graph.varies(side)) || sides[0] == sides[1] {
            return Err(whole("a section must depend on the state"));
        }
        let mut outputs = sides.clone();
        for index in 0..system.dimension() {
            let state = model.graph.state(index);
            outputs.extend(model.graph.derivatives(&sides, state)?);
        }
        Ok(Self(Tape::new(&model.graph, &outputs)))
    }

    /// g and its gradient, in the map's units.
    fn at(&self, map: &ScaledMap<'_>, x: &[f64]) -> (f64, Vec<f64>) {
        let values = self.0.eval(&map.unscaled(x), &map.parameters);
        let slopes = values[2..].chunks(2).zip(&map.units);
        (values[0] - values[1], slopes.map(|(sides, unit)| (sides[0] - sides[1]) * unit).collect())
    }
}

impl Tangle<'_> {
    /// The crossings of curve `index` in order, each with its error.
    pub(super) fn section_crossings(
        &mut self,
        index: usize,
        section: &Section,
    ) -> Vec<(Vec<f64>, f64)> {
        let (mut found, mut rough) = (Vec::<(Vec<f64>, f64)>::new(), 0);
        for i in 0..self.curves[index].shown.saturating_sub(1) {
            for (share, near) in self.sign_changes(index, i, section) {
                if found.len() == CROSSINGS || self.map.budget.is_spent() {
                    let count = found.len();
                    self.warn(format!(
                        "the limit on work was reached, so a branch has only its first {count} \
                         crossings of the section: ask for shorter manifolds"
                    ));
                    return found;
                }
                let curve = &self.curves[index];
                let (s, chord) = (curve.between(i, share), curve.marks[i + 1].s - curve.marks[i].s);
                let polished = self.polish(index, s, &near, |map, x| section.at(map, x));
                let reach = LONGEST_CHORD * self.map.coarseness(&near);
                match polished.ok().filter(|(x, _)| self.map.distance(x, &near) < reach) {
                    Some(crossing) => found.push(crossing),
                    None if self.is_off(section, &near, chord) => {}
                    None => {
                        rough += 1;
                        found.push((near, chord));
                    }
                }
            }
        }
        // A closed piece overlaps its own start.
        if let [(first, _), .., (last, _)] = &found[..] {
            let repeats = self.map.distance(first, last) < SAME_POINT;
            found.truncate(
                found.len() - usize::from(repeats && self.curves[index].origin.generation > 0),
            );
        }
        if rough > 0 {
            self.warn(
                "some crossings of the section could not be refined: see their errors".to_owned(),
            );
        }
        found
    }

    /// Whether g has a pole or a jump at `x`, and no zero within a `chord` of it.
    fn is_off(&self, section: &Section, x: &[f64], chord: f64) -> bool {
        let (value, gradient) = section.at(&self.map, x);
        let ahead: Vec<f64> = x.iter().map(|x| x + chord).collect();
        value.abs() > 10.0 * section.at(&self.map, &ahead).0.abs()
            || value.abs() > chord * dot(&gradient, &gradient).sqrt()
    }

    /// The shares of the chord from node `i` at which g changes sign, with the state at each. If g
    /// turns back along the chord, it may do so twice.
    fn sign_changes(&self, index: usize, i: usize, section: &Section) -> Vec<(f64, Vec<f64>)> {
        let (curve, mut changes) = (&self.curves[index], vec![]);
        for [a, b] in self.map.copies(curve.state(i), curve.state(i + 1)) {
            let [(from, start), (to, end)] = [&a, &b].map(|x| section.at(&self.map, x));
            let noise = IN_SECTION * maximum_norm(&start);
            let at_saddle = i == 0 && curve.origin.generation == 0;
            if from.abs() <= noise && (at_saddle || to.abs() <= noise) {
                continue;
            }
            let state = |share: f64| {
                let mut node = Node::new(self.map.n);
                curve.evaluate(curve.between(i, share), &mut node);
                self.map.align(&mut node.state, &a);
                node.state
            };
            let value = |share: f64| section.at(&self.map, &state(share)).0;
            let slopes = [dot(&start, curve.tangent(i)), dot(&end, curve.tangent(i + 1))];
            let turn = (slopes[0] * slopes[1] < 0.0).then(|| slopes[0] / (slopes[0] - slopes[1]));
            let middle = turn.map(|share| (share, value(share)));
            let stops: Vec<_> =
                [(0.0, from)].into_iter().chain(middle).chain([(1.0, to)]).collect();
            for pair in stops.windows(2).filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0)) {
                let share = |u: f64| pair[0].0 + u * (pair[1].0 - pair[0].0);
                let zero = bracketed_zero([pair[0].1, pair[1].1], SAME_POINT, |u| value(share(u)));
                changes.extend(zero.map(|u| (share(u), state(share(u)))));
            }
        }
        changes
    }

    /// The largest Euclidean distance from the manifold among a few nodes of curve `index`.
    pub(super) fn error(&mut self, index: usize) -> Option<f64> {
        let (last, mut largest) = (self.curves[index].shown - 1, None::<f64>);
        for i in (0..SAMPLES).map(|sample| last * (2 * sample + 1) / (2 * SAMPLES)) {
            let curve = &self.curves[index];
            let (s, node, tangent) =
                (curve.marks[i].s, curve.state(i).to_vec(), curve.tangent(i).to_vec());
            if self.map.outside(&node) > 0.0 || self.map.budget.is_spent() {
                continue;
            }
            let across = |_: &ScaledMap<'_>, x: &[f64]| {
                (dot(x, &tangent) - dot(&node, &tangent), tangent.clone())
            };
            if let Ok((x, _)) = self.polish(index, s, &node, across) {
                largest = Some(self.map.euclidean(&x, &node).max(largest.unwrap_or(0.0)));
            }
        }
        largest
    }

    /// The point of the manifold at which `g` vanishes, from the place `s` of a curve, whose state
    /// is `near`. Gives it with its error.
    fn polish(
        &mut self,
        index: usize,
        s: f64,
        near: &[f64],
        g: impl Fn(&ScaledMap<'_>, &[f64]) -> (f64, Vec<f64>),
    ) -> std::result::Result<(Vec<f64>, f64), Failure> {
        let (origin, n) = (self.curves[index].origin, self.map.n);
        let (mut orbit, point) = orbit(&self.curves, index, s).ok_or(Failure::Diverged)?;
        let saddle = self.saddles[origin.saddle].rotated(point);
        saddle.pad(&self.map, origin.kind, &mut orbit, 1);
        let first = if origin.kind == Kind::Stable { 0 } else { orbit.len() - n };
        orbit[first..first + n].copy_from_slice(near);
        let error = self.solver.polish(&mut self.map, &mut orbit, |map, orbit| {
            let mut conditions = saddle.projection(map, origin.kind, orbit)?;
            let (value, mut gradient) = g(map, &orbit[first..first + n]);
            let size = maximum_norm(&gradient);
            gradient.iter_mut().for_each(|slope| *slope /= size);
            conditions.push(Condition { value: value / size, first, gradient });
            Ok(conditions)
        })?;
        // What is below rounding beside the box hides a zero, as of the section x = 0.
        let tidy = |x: &f64| if x.abs() < f64::EPSILON * f64::EPSILON.sqrt() { 0.0 } else { *x };
        Ok((orbit[first..first + n].iter().map(tidy).collect(), error))
    }
}
