//! Border collisions. A step that crosses a corner or a jump of the map is refused, so a path stops
//! just short of it. The point on the border is then classified by Feigin's counts of the
//! multipliers on its two sides.

use num_complex::Complex64;

use super::crossings::Test;
use super::tolerance::{BESIDE_BORDER, ON_BORDER, SINGULAR_MULTIPLIER};
use super::{Branches, Found, Path, Sample, Shooting};
use crate::fixed_points::Stability;
use crate::model::wording::solutions;
use crate::normal_form::{Collision, Kind, NormalForm};
use crate::numeric::linear::maximum_norm;
use crate::path::tolerance::{FINE_ZERO, PERTURBATION, SAME_SINGULAR};
use crate::path::{End, bracketed_zero};

/// Where a chord meets a border at which the map is not smooth.
pub(crate) struct Crossing {
    z: Vec<f64>,
    /// The point of the cycle that is on the border.
    point: usize,
    /// Whether the map jumps there, and not only its Jacobian.
    jumps: bool,
}

impl Shooting<'_> {
    /// The border functions at each point of the cycle `z`, which is laid out like `at`.
    pub fn border_values(&self, at: &Sample, z: &[f64]) -> Vec<f64> {
        let (orbit, values) = z.split_at(at.orbit().len());
        self.model.space().border_values(orbit, &self.free.at(values))
    }

    /// The crossings on the chord from `a` to `b`.
    pub fn crossings(&self, a: &Sample, b: &Sample) -> Vec<Crossing> {
        if !self.model.space().is_piecewise() {
            return vec![];
        }
        let chord: Vec<f64> = b.z.iter().zip(&a.z).map(|(b, a)| b - a).collect();
        let along = |t: f64| a.z.iter().zip(&chord).map(|(z, d)| z + t * d).collect::<Vec<_>>();
        let (before, after) = (self.border_values(a, &a.z), self.border_values(a, &b.z));
        // Along a border its function is rounding error, of either sign.
        let noise = ON_BORDER * maximum_norm(&a.z);
        let crossing = |(k, (&from, &to)): (usize, (&f64, &f64))| {
            if from.partial_cmp(&0.0) == to.partial_cmp(&0.0) || (to - from).abs() <= noise {
                return None;
            }
            let t = bracketed_zero([from, to], FINE_ZERO, |t| self.border_values(a, &along(t))[k])?;
            let (point, length) = (k / (before.len() / a.period()), a.distance(&b.z));
            // A difference across the border that does not shrink with the distance is real.
            let [near, far] = [BESIDE_BORDER, PERTURBATION]
                .map(|d| self.differences(a, point, [t - d / length, t + d / length].map(along)));
            let is_real = |i: usize| near[i].is_nan() || near[i] > 0.5 * far[i] + ON_BORDER;
            (is_real(0) || is_real(1)).then(|| Crossing { z: along(t), point, jumps: is_real(0) })
        };
        before.iter().zip(&after).enumerate().filter_map(crossing).collect()
    }

    /// How much the image of one `point` of the cycle, and its Jacobian, differ between two `sides`.
    fn differences(&self, at: &Sample, point: usize, sides: [Vec<f64>; 2]) -> [f64; 2] {
        let (n, w) = (at.dimension, &at.weights);
        let [(x, a), (y, b)] = sides.map(|z| {
            let (mut image, mut jacobian) = (vec![0.0; n], vec![0.0; n * n]);
            let mut map = self.model.evaluator(&self.free.at(&z[at.orbit().len()..]));
            map.linearize(&z[point * n..][..n], &mut image, &mut jacobian);
            (image, jacobian)
        });
        [
            (0..n).map(|i| self.residual(i, x[i], y[i]).abs() * w[i]).sum(),
            (0..n * n).map(|k| (a[k] - b[k]).abs() * w[k % n] / w[k / n]).sum(),
        ]
    }

    fn crossings_at(&self, at: &Sample) -> Vec<Crossing> {
        self.crossings(&at.ahead(-PERTURBATION), &at.ahead(PERTURBATION))
    }
}

impl Branches<'_> {
    /// Moves each end of `path` that stops short of a border onto it, and marks it. It keeps the
    /// multipliers of its own side.
    pub fn meet_borders(&self, path: &mut Path) {
        for end in path.ends.into_iter().rev() {
            if let [others @ .., tip] = &mut path.samples[..]
                && end == End::Kink
                && let Some(crossing) = self.system.crossings_at(tip).pop()
            {
                (tip.z, tip.event) = (crossing.z, Some(Test::Border));
                // The ever shorter steps towards it show nothing.
                let kept = others.iter().rposition(|at| tip.distance(&at.z) > SAME_SINGULAR);
                let last = others.len();
                path.samples.drain(kept.map_or(last, |kept| kept + 1)..last);
            }
            path.samples.reverse();
        }
    }

    /// The collision at `at`, a point that [`Branches::meet_borders`] has marked.
    pub fn collision(&mut self, at: &Sample) -> Found {
        let crossings = self.system.crossings_at(at);
        let sides = [-BESIDE_BORDER, BESIDE_BORDER].map(|d| self.probe(at.ahead(d)).ok());
        let sides: Vec<_> = sides.into_iter().flatten().map(|at| at.data.multipliers).collect();
        let beyond = |sign: f64| {
            let all = || sides.iter().flatten();
            let is_clear = all().all(|m| (m - sign).l1_norm() > SINGULAR_MULTIPLIER);
            is_clear.then(|| all().filter(|m| m.im == 0.0 && m.re * sign > 1.0).count() % 2 == 1)
        };
        let (noun, k) = (solutions(at.period()), at.period());
        let obstacle = if crossings.iter().any(|crossing| crossing.jumps) {
            Some(format!("the map jumps at the border, and a branch of {noun} ends there"))
        } else if crossings.iter().any(|crossing| crossing.point != crossings[0].point) {
            Some("several points of the cycle reach a border at once".to_owned())
        } else {
            (sides.len() < 2).then(|| "a derivative is not defined beyond the border".to_owned())
        };
        let [folds, doubling] = [1.0, -1.0].map(|sign| beyond(sign).filter(|_| obstacle.is_none()));
        let collision = folds
            .map(|folds| if folds { Collision::NonSmoothFold } else { Collision::Persistence });
        let mut note = obstacle.unwrap_or_else(|| {
            let [a, b] = [0, 1].map(|side| Stability::of(&sides[side]));
            match folds {
                Some(true) => format!("two {noun}, a {a} and a {b}, meet on a border and vanish"),
                Some(false) => format!("the branch crosses a border, between a {a} and a {b}"),
                None => "a multiplier is 1 on one side of the border".to_owned(),
            }
        });
        if doubling == Some(true) {
            note += &format!("; a cycle of period {} also ends here", 2 * k);
        }
        let form = NormalForm::named(Kind::BorderCollision, note);
        let mut at = at.clone();
        let stabler = sides.into_iter().min_by(|a, b| a[0].norm().total_cmp(&b[0].norm()));
        at.data.multipliers = stabler.unwrap_or(at.data.multipliers);
        let mut found = self.found(&at, Complex64::ZERO, form);
        (found.bifurcation.collision, found.bifurcation.doubling) = (collision, doubling);
        found
    }
}
