//! Finding the zeros of test functions along a path.

use super::locate::{Function, differ};
use super::tolerance::{PERTURBATION, ROUNDING, SAME, SAME_SINGULAR};
use super::{DefiningSystem, Follower, Hermite, Path, Point, Sample, Task, Test, TestFunction};

/// A zero, and the index of the point before it.
pub(super) type Zero<S> = (usize, Point<S>);

impl<S: DefiningSystem> Follower<'_, S> {
    /// The zeros of all tests on `path`, each marked with the first test that vanishes there.
    pub(super) fn scan(&mut self, path: &Path<S::Data>) -> Vec<Zero<S>> {
        let (mut zeros, mut minima) = (vec![], vec![]);
        let ends = |step: usize| [&path.samples[step], &path.samples[step + 1]];
        for test in self.system.tests(path) {
            let f = |system: &S, at: &Point<S>| system.test(test, at);
            let mut values: Vec<f64> = path.samples.iter().map(|at| f(&self.system, at)).collect();
            for ((end, tip), at) in path.tips().zip([0, values.len() - 1]) {
                if self.system.is_singular_at(test, tip, end) {
                    values[at] = f64::NAN;
                }
            }
            for step in sign_changes(&values, test.noise()) {
                let small = SAME * (values[step] - values[step + 1]).abs() + ROUNDING;
                // A zero in the next step is this one only if the point between them is.
                let is_this = |zero: &Point<S>| {
                    let [a, b] = ends(step);
                    let within = (-0.01..1.01).contains(&Hermite::new(a, b).position(&zero.z));
                    f(&self.system, zero).abs() <= small && (within || test.is_orientation())
                };
                if !is_known::<S>(&zeros, step, test, &is_this) && self.may_locate() {
                    let found = self.crossing(ends(step), test, &f);
                    add::<S>(&mut zeros, step, found, &|at| f(&self.system, at).abs() <= small);
                }
            }
            if !test.is_orientation() {
                minima.extend(dips(&values, test.noise()).map(|(step, sign)| (test, step, sign)));
            }
        }
        for (test, step, sign) in minima {
            let f = |system: &S, at: &Point<S>| sign * system.test(test, at);
            let vanishes = |system: &S, at: &Point<S>| f(system, at).abs() <= 100.0 * test.noise();
            if self.may_locate() {
                let found =
                    match is_known::<S>(&zeros, step, test, &|at| vanishes(&self.system, at)) {
                        true => self.in_known_dip(ends(step), test, &f),
                        false => self.in_dip(ends(step), test, &f),
                    };
                add::<S>(&mut zeros, step, found, &|at| vanishes(&self.system, at));
            }
        }
        zeros
    }

    fn may_locate(&mut self) -> bool {
        let allowed = self.allows(Task::Location);
        if !allowed {
            self.warn_of_budget("not every bifurcation is located");
        }
        allowed
    }

    fn crossing(
        &mut self,
        [a, b]: [&Point<S>; 2],
        test: Test<S>,
        f: Function<'_, S>,
    ) -> Option<Point<S>> {
        match self.locate(a, b, f) {
            Ok(zero) => return Some(Sample { event: Some(test), ..zero }),
            Err(miss) if self.window.outside(&miss.near).next().is_some() => {}
            Err(miss) if test.has_poles() && miss.jumps => {}
            Err(miss) => self.warn_of_miss(&miss),
        }
        None
    }

    /// The zeros in a step at whose ends `f` is positive: two crossings, a touch or none.
    fn in_dip(
        &mut self,
        [a, b]: [&Point<S>; 2],
        test: Test<S>,
        f: Function<'_, S>,
    ) -> Vec<Point<S>> {
        match self.lowest(a, b, f, test.noise()) {
            Some(bottom) if f(&self.system, &bottom) < -test.noise() => {
                let halves = [[a, &bottom], [&bottom, b]].into_iter();
                halves.filter_map(|ends| self.crossing(ends, test, f)).collect()
            }
            Some(bottom) if f(&self.system, &bottom) < test.noise() => {
                vec![Sample { event: Some(test), touches: true, ..bottom }]
            }
            _ => vec![],
        }
    }

    /// The same where one zero is known. That explains a touch, and any failure beside it, but it
    /// may be only one of two crossings.
    fn in_known_dip(
        &mut self,
        [a, b]: [&Point<S>; 2],
        test: Test<S>,
        f: Function<'_, S>,
    ) -> Vec<Point<S>> {
        let bottom =
            self.lowest(a, b, f, test.noise()).filter(|at| f(&self.system, at) < -test.noise());
        let halves = bottom.iter().flat_map(|bottom| [[a, bottom], [bottom, b]]);
        let zeros = halves.filter_map(|[a, b]| self.locate(a, b, f).ok());
        zeros.map(|zero| Sample { event: Some(test), ..zero }).collect()
    }
}

/// Whether another test has already found, in or beside this step, a zero where this one `vanishes`.
fn is_known<S: DefiningSystem>(
    zeros: &[Zero<S>],
    step: usize,
    test: Test<S>,
    vanishes: &dyn Fn(&Point<S>) -> bool,
) -> bool {
    !test.has_poles() && beside::<S>(zeros, step, test).any(vanishes)
}

/// Adds `found`, except where another test has located a point at which this one `vanishes`. For a
/// touch or a test with poles, any point there will do.
fn add<S: DefiningSystem>(
    zeros: &mut Vec<Zero<S>>,
    step: usize,
    found: impl IntoIterator<Item = Point<S>>,
    vanishes: &dyn Fn(&Point<S>) -> bool,
) {
    for zero in found {
        let Some(test) = zero.event else { continue };
        let vague = zero.touches || test.has_poles();
        let same = |old: &Point<S>| match old.distance(&zero.z) {
            distance if vague => distance < PERTURBATION,
            distance => distance < SAME_SINGULAR && vanishes(old),
        };
        if !beside::<S>(zeros, step, test).any(same) {
            zeros.push((step, zero));
        }
    }
}

/// The zeros in or next to this step, other than the crossings of `test`.
fn beside<S: DefiningSystem>(
    zeros: &[Zero<S>],
    step: usize,
    test: Test<S>,
) -> impl Iterator<Item = &Point<S>> {
    let near = zeros.iter().filter(move |(at, _)| at.abs_diff(step) <= 1).map(|zero| &zero.1);
    near.filter(move |zero| zero.event != Some(test) || zero.touches)
}

/// The steps in which the sign changes, between values that are above the noise.
fn sign_changes(values: &[f64], noise: f64) -> Vec<usize> {
    let signed: Vec<usize> = (0..values.len()).filter(|&i| values[i].abs() > noise).collect();
    let changes = signed.windows(2).filter(|ends| differ(values[ends[0]], values[ends[1]]));
    changes
        .filter_map(|ends| (ends[0]..ends[1]).find(|&i| differ(values[i], values[i + 1])))
        .collect()
}

/// The steps beside a least size that is so small that zeros could hide there, each with the sign
/// of the values. The least may be at an end of the path.
fn dips(values: &[f64], noise: f64) -> impl Iterator<Item = (usize, f64)> {
    let last = values.len() - 1;
    let signs = (0..=last).filter(move |_| last > 0).filter_map(move |i| {
        let beside = [if i == 0 { 1 } else { i - 1 }, if i == last { i - 1 } else { i + 1 }];
        let sign = values[beside[0]].signum();
        let [before, here, after] = [beside[0], i, beside[1]].map(|i| values[i] * sign);
        let rise = before.max(after) - here;
        let least = here >= -noise && here < before && here <= after && after > noise;
        (least && here < 2.0 * rise && rise > 100.0 * noise).then_some((i, sign))
    });
    signs.flat_map(move |(i, sign)| (i.max(1) - 1..last.min(i + 1)).map(move |step| (step, sign)))
}
