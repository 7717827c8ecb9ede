//! Pseudo-arclength continuation: predict along the tangent, correct across it, and keep the step
//! only if the path and its data have changed little.

use super::tolerance::{CONTACT, DEPARTURE, PERTURBATION, SAME, SHORT_STEP, SHORTEST_STEP};
use super::{Data, DefiningSystem, End, Follower, Hermite, Point, Sample, Task};
use crate::numeric::Failure;

/// The most that the tangent may turn in one step, in radians.
const TURN: f64 = 0.2;
/// The first step as a share of the longest. It is not round, so that steps avoid round values.
const FIRST_STEP: f64 = 0.2718281828;
/// The arclength after which the defining system may adapt again.
const ADAPTED: f64 = 1.0;

/// A path as followed. It runs one step out of the window, so that what happens exactly on the
/// edge is bracketed, and one step past its start if it is closed.
pub(crate) struct Path<D: Data> {
    pub samples: Vec<Sample<D>>,
    pub ends: [End; 2],
}

impl<D: Data> Path<D> {
    /// Each end with its point.
    pub fn tips(&self) -> impl Iterator<Item = (End, &Sample<D>)> {
        self.ends.into_iter().zip(self.samples.first().into_iter().chain(self.samples.last()))
    }
}

impl<S: DefiningSystem> Follower<'_, S> {
    /// The path through `seed`, in both directions.
    pub fn trace(&mut self, mut seed: Point<S>) -> Path<S::Data> {
        let coarse = seed.weights.clone();
        self.adapt(&mut seed);
        if seed.is_finer_than(&coarse) {
            seed = self.correct(seed.clone()).unwrap_or(seed);
        }
        let rising = seed.tangent[seed.orbit().len()] >= 0.0;
        let seed = if rising { seed } else { seed.reversed() };
        let (ahead, last) = self.walk(seed.clone());
        if last == End::Closed {
            return Path { samples: ahead, ends: [last; 2] };
        }
        let (behind, first) = self.walk(seed.reversed());
        if first == End::Closed {
            return Path { samples: behind, ends: [first; 2] };
        }
        let behind = behind.into_iter().skip(1).rev().map(Sample::reversed);
        Path { samples: behind.chain(ahead).collect(), ends: [first, last] }
    }

    /// The path from `start` in the direction of its tangent.
    pub fn walk(&mut self, start: Point<S>) -> (Vec<Point<S>>, End) {
        let mut h = FIRST_STEP * self.window.longest_step(&start);
        let (mut samples, mut unadapted, mut refined) = (vec![start], 0.0, false);
        let mut next_refinement = 0;
        while samples.len() < 4000 + 40 * self.window.points && self.allows(Task::Step) {
            let step = self.advance(&samples[samples.len() - 1], &mut h, 1.0, true);
            let is_short = h < SHORT_STEP && samples.len() >= next_refinement;
            if S::REFINES && (step.is_err() || is_short) && !refined {
                // It reads the whole path, so it is tried ever less often.
                next_refinement = samples.len() + samples.len() / 64;
                if self.refine_scales(&mut samples) {
                    (h, refined) = (10.0 * SHORT_STEP, true);
                    continue;
                }
            }
            let last = &samples[samples.len() - 1];
            let (mut next, ratio) = match step {
                Ok(step) => step,
                Err(failure) => {
                    let end = self.cause(&samples, failure);
                    return (samples, end);
                }
            };
            self.window.rescale(&mut next, h);
            unadapted += h;
            if unadapted > ADAPTED {
                unadapted = 0.0;
                self.adapt(&mut next);
                if refined {
                    self.window.scale_by_travel(&mut next, &samples);
                }
            }
            h = (h * (0.7 / ratio).min(2.0)).min(self.window.longest_step(&next));
            if let Some((tail, end)) = S::terminus(self, last, &next) {
                samples.extend(tail);
                return (samples, end);
            }
            let closed = samples.len() > 3 && self.meets(last, &next, &samples[0]).is_some();
            let end = self.window.exit(&next).or(closed.then_some(End::Closed));
            self.keep(&next);
            samples.push(next);
            if let Some(end) = end {
                return (samples, end);
            }
        }
        (samples, End::PointLimit)
    }

    /// Lets the defining system adapt to `at`, and measures it anew.
    pub fn adapt(&mut self, at: &mut Point<S>) {
        self.system.adapt(at, &mut self.budget);
        self.window.rescale(at, 0.0);
    }

    /// Measures the last of `samples` by their travel, and says whether that changes its metric.
    fn refine_scales(&self, samples: &mut [Point<S>]) -> bool {
        let [before @ .., last] = samples else { return false };
        let coarse = last.weights.clone();
        if !self.model.space().is_piecewise() {
            self.window.scale_by_travel(last, before);
        }
        last.is_finer_than(&coarse)
    }

    /// Why no step can be taken from the last of `samples`.
    fn cause(&self, samples: &[Point<S>], failure: Failure) -> End {
        self.system.singular_end(samples).unwrap_or(match failure {
            Failure::Undefined => End::Undefined,
            _ if self.model.space().is_piecewise() => End::Kink,
            _ => End::Stalled,
        })
    }

    /// The first point of the path that leaves `origin`, a point where paths cross, along its
    /// tangent.
    pub fn depart(&mut self, mut origin: Point<S>) -> Option<Point<S>> {
        // Rounding in the tangent would lead off a boundary.
        let small = origin
            .tangent
            .iter_mut()
            .zip(&origin.weights)
            .filter(|(t, w)| t.abs() * *w < SHORTEST_STEP);
        small.for_each(|(t, _)| *t = 0.0);
        let mut h = 0.1 * FIRST_STEP * self.window.longest_step(&origin);
        Some(self.advance(&origin, &mut h, 0.2, false).ok()?.0)
    }

    /// One step of `h`, or as much less as keeps its ratio within `limit`.
    fn advance(
        &mut self,
        from: &Point<S>,
        h: &mut f64,
        limit: f64,
        oriented: bool,
    ) -> Result<(Point<S>, f64), Failure> {
        loop {
            let failure = match self.correct(from.ahead(*h)) {
                Ok(next) => {
                    let ratio = self.step_ratio(from, &next, *h);
                    if ratio <= limit && !(oriented && self.has_jumped(from, &next, *h)) {
                        self.work.steps += 1;
                        return Ok((next, ratio));
                    }
                    Failure::Diverged
                }
                Err(failure) => failure,
            };
            self.work.rejected_steps += 1;
            *h *= 0.4;
            if h.is_nan() || *h < SHORTEST_STEP {
                return Err(failure);
            }
        }
    }

    /// The share of what one step may change that the step `h` from `a` to `b` uses.
    pub(super) fn step_ratio(&self, a: &Point<S>, b: &Point<S>, h: f64) -> f64 {
        let sine = (1.0 - a.dot(&a.tangent, &b.tangent).powi(2)).max(0.0).sqrt();
        // On a circle the correction is h/2 times the turn.
        let correction = ((a.distance(&b.z) / h).powi(2) - 1.0).max(0.0).sqrt();
        (sine.max(2.0 * correction) / TURN).max(self.system.step_ratio(a, b, h))
    }

    /// The orientation changes where two paths cross, but also on a step across the gap between
    /// two that nearly do, as at an imperfect pitchfork.
    fn has_jumped(&mut self, a: &Point<S>, b: &Point<S>, h: f64) -> bool {
        let crosses = |at: Point<S>| at.residual < CONTACT + 16.0 * at.rounding();
        a.orientation * b.orientation < 0.0
            && h > PERTURBATION
            && !self.locate(a, b, &|_, at| at.orientation).is_ok_and(crosses)
    }

    /// Whether `point`, however its states are listed, lies on `path`.
    pub fn covers(&mut self, path: &Path<S::Data>, point: &Point<S>) -> bool {
        self.budget.spend((path.samples.len() * point.period() * (10 + point.dimension)) as f64);
        path.samples[0].z.len() == point.z.len()
            && (path.samples[0].coincides(point, SAME)
                || path
                    .samples
                    .windows(2)
                    .any(|ends| self.meets(&ends[0], &ends[1], point).is_some()))
    }

    /// The point of the step from `a` to `b` that is `point`, however its states are listed.
    pub fn meets(&mut self, a: &Point<S>, b: &Point<S>, point: &Point<S>) -> Option<Point<S>> {
        let (p, reach) = (a.orbit().len(), 1.1 * a.distance(&b.z) + SAME);
        if (point.z[p] - a.z[p]).abs() * a.weights[p] > reach {
            return None;
        }
        a.alignments(point, reach).filter(|z| a.distance(z) <= reach).find_map(|z| {
            let cubic = Hermite::new(a, b);
            let t = Some(cubic.position(&z)).filter(|t| (-0.01..1.01).contains(t))?;
            let guess = Some(cubic.across(t)).filter(|at| at.distance(&z) < 0.02 * reach + SAME)?;
            self.correct(guess).ok().filter(|at| at.distance(&z) < SAME)
        })
    }

    /// Points on the other side of each kink at which `path` ends, whether the solutions go on
    /// there or turn back.
    pub fn beyond_kinks(&mut self, path: &Path<S::Data>) -> Vec<Point<S>> {
        let tips = path.tips().zip([true, false]).filter(|((end, _), _)| *end == End::Kink);
        let outward =
            tips.map(|((_, tip), first)| if first { tip.clone().reversed() } else { tip.clone() });
        outward.flat_map(|tip| self.beyond_kink(&tip)).collect()
    }

    fn beyond_kink(&mut self, tip: &Point<S>) -> Vec<Point<S>> {
        let Some(direction) = self.direction(tip.ahead(PERTURBATION)) else { return vec![] };
        let origin = tip.moved(tip.z.clone(), direction);
        let seeds = [SHORT_STEP, -SHORT_STEP].map(|h| self.correct(origin.ahead(h)).ok());
        seeds.into_iter().flatten().filter(|seed| tip.distance(&seed.z) < DEPARTURE).collect()
    }
}
