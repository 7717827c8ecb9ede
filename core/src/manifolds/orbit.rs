//! An orbit as a boundary-value problem: F(xᵢ) = xᵢ₊₁ for all its states at once, with conditions
//! at its ends. That is well conditioned where iteration is not, and needs no inverse.

use super::tolerance::POLISH;
use super::{Hyperbolic, Kind, ScaledMap};
use crate::numeric::linear::{Bordered, maximum_norm};
use crate::numeric::{Failure, newton};

/// A function of the orbit and the free parameters that is to vanish.
pub(crate) struct Condition {
    pub value: f64,
    /// The first unknown that it depends on, and its gradient from there on.
    pub first: usize,
    pub gradient: Vec<f64>,
}

/// The linearized equations of an orbit. They are those of a cycle whose last step is the identity
/// plus n further unknowns, which take up the gap between its ends.
#[derive(Default)]
pub(crate) struct OrbitSystem {
    /// xᵢ₊₁ − F(xᵢ).
    pub defects: Vec<f64>,
    /// DF(xᵢ), each by columns.
    pub jacobians: Vec<f64>,
    n: usize,
    matrix: Bordered,
}

impl OrbitSystem {
    pub fn linearize(
        &mut self,
        map: &mut ScaledMap<'_>,
        orbit: &[f64],
        free: &[usize],
    ) -> Result<(), Failure> {
        let (n, size) = (map.n, orbit.len());
        let Self { defects, jacobians, matrix: Bordered { columns, .. }, .. } = self;
        [&mut *defects, &mut *jacobians, &mut *columns].into_iter().for_each(Vec::clear);
        columns.resize((free.len() + n) * size, 0.0);
        for at in (0..size - n).step_by(n) {
            let state = &orbit[at..at + n];
            map.linearize(state)?;
            defects.extend((0..n).map(|i| map.difference(i, map.image[i], orbit[at + n + i])));
            jacobians.extend_from_slice(&map.jacobian);
            for (column, &parameter) in columns.chunks_mut(size).zip(free) {
                map.rate(state, parameter, &mut column[at..at + n]);
            }
        }
        defects.resize(size, 0.0);
        jacobians.extend((0..n * n).map(|at| f64::from(at % n == at / n)));
        (0..n).for_each(|i| columns[(free.len() + i + 1) * size - n + i] = 1.0);
        map.budget.spend((size * n * (20 + 10 * n)) as f64);
        self.n = n;
        Ok(())
    }

    /// Takes n conditions, and one more for each free parameter. Gives a signed pivot.
    pub fn factor(&mut self, conditions: &[Condition]) -> f64 {
        let width = self.defects.len() + conditions.len();
        self.matrix.blocks.clone_from(&self.jacobians);
        self.matrix.rows.clear();
        self.matrix.rows.resize(width * conditions.len(), 0.0);
        for (row, condition) in self.matrix.rows.chunks_mut(width).zip(conditions) {
            row[condition.first..][..condition.gradient.len()].copy_from_slice(&condition.gradient);
        }
        self.matrix.factor(self.n)
    }

    /// Newton's update of the orbit and the free parameters.
    pub fn update(&self, conditions: &[Condition]) -> Vec<f64> {
        self.solve(
            self.defects.iter().copied().chain(conditions.iter().map(|c| -c.value)).collect(),
        )
    }

    /// The direction in which only the last of the conditions changes.
    pub fn tangent(&self, conditions: &[Condition]) -> Vec<f64> {
        let width = self.defects.len() + conditions.len();
        self.solve((1..=width).map(|row| f64::from(row == width)).collect())
    }

    fn solve(&self, mut right: Vec<f64>) -> Vec<f64> {
        self.matrix.solve(&mut right);
        right.truncate(right.len() - self.n);
        right
    }

    /// Solves for `orbit` under the `conditions` on it. Gives the last update, as its error.
    pub fn polish(
        &mut self,
        map: &mut ScaledMap<'_>,
        orbit: &mut [f64],
        mut conditions: impl FnMut(&ScaledMap<'_>, &[f64]) -> Result<Vec<Condition>, Failure>,
    ) -> Result<f64, Failure> {
        let mut error = 0.0;
        newton(POLISH, |_| {
            self.linearize(map, orbit, &[])?;
            let conditions = conditions(map, orbit)?;
            self.factor(&conditions);
            let update = self.update(&conditions);
            orbit.iter_mut().zip(&update).for_each(|(x, u)| *x += u);
            // Far outside the box, rounding is that of the states there.
            error = maximum_norm(update.iter().zip(&*orbit).map(|(u, x)| u / x.abs().max(1.0)));
            let finite = update.iter().all(|u| u.is_finite());
            if finite { Ok(error.into()) } else { Err(Failure::Diverged) }
        })?;
        Ok(error.max(f64::EPSILON))
    }
}

impl Hyperbolic {
    /// The n − 1 conditions that put the start of `orbit` in the unstable eigenspace at p₀, or its
    /// end in the stable one.
    pub(super) fn projection(
        &self,
        map: &ScaledMap<'_>,
        kind: Kind,
        orbit: &[f64],
    ) -> Result<Vec<Condition>, Failure> {
        let (n, v) = (map.n, self.vector(kind)?);
        let first = if kind == Kind::Unstable { 0 } else { orbit.len() - n };
        let offset = |i: usize| map.difference(i, self.cycle[i], orbit[first + i]);
        let j = (0..n).max_by(|&a, &b| v[a].abs().total_cmp(&v[b].abs())).unwrap_or(0);
        let condition = |i: usize| {
            let mut gradient = vec![0.0; n];
            (gradient[i], gradient[j]) = (v[j], -v[i]);
            Condition { value: v[j] * offset(i) - v[i] * offset(j), first, gradient }
        };
        Ok((0..n).filter(|&i| i != j).map(condition).collect())
    }
}

/// A direction that is carried along an orbit, and the logarithm of its growth.
#[derive(Clone, Copy)]
pub(crate) struct Carried {
    pub unit: [f64; 2],
    pub growth: f64,
}

impl Carried {
    fn then(self, [x, y]: [f64; 2]) -> Self {
        let length = (x * x + y * y).sqrt();
        let unit = if length > 0.0 { [x / length, y / length] } else { [0.0; 2] };
        Self { unit, growth: self.growth + length.ln() }
    }
}

/// How two manifolds of a planar map meet along an orbit that lies on both.
pub(crate) struct Contact {
    /// At each state, the unstable manifold's tangent u and the stable set's normal w.
    pub tangents: Vec<Carried>,
    pub normals: Vec<Carried>,
    /// The state at which |u||w| is greatest. As w·u is the same at all, the angle is least there.
    pub closest: usize,
}

impl Contact {
    /// From the unstable vector at the first state, and the normal at the last.
    pub fn new(jacobians: &[f64], unstable: [f64; 2], normal: [f64; 2]) -> Self {
        let steps = || jacobians[..jacobians.len() - 4].chunks(4);
        let [mut tangents, mut normals] =
            [unstable, normal].map(|unit| vec![Carried { unit, growth: 0.0 }]);
        for (i, (ahead, behind)) in steps().zip(steps().rev()).enumerate() {
            let ([x, y], [p, q]) = (tangents[i].unit, normals[i].unit);
            let u = [ahead[0] * x + ahead[2] * y, ahead[1] * x + ahead[3] * y];
            let w = [behind[0] * p + behind[1] * q, behind[2] * p + behind[3] * q];
            tangents.push(tangents[i].then(u));
            normals.push(normals[i].then(w));
        }
        normals.reverse();
        let size = |i: usize| tangents[i].growth + normals[i].growth;
        let closest = (0..tangents.len()).max_by(|&a, &b| size(a).total_cmp(&size(b))).unwrap_or(0);
        Self { tangents, normals, closest }
    }

    /// The sine of the least angle, with the sign of the crossing.
    pub fn sine(&self) -> f64 {
        let (u, w) = (self.tangents[self.closest].unit, self.normals[self.closest].unit);
        u[0] * w[0] + u[1] * w[1]
    }

    /// The acute angle at state `i`, in the model's units.
    pub fn angle(&self, i: usize, units: &[f64]) -> f64 {
        let (u, w) = (self.tangents[i].unit, self.normals[i].unit);
        let (u, w) = ([u[0] * units[0], u[1] * units[1]], [w[0] / units[0], w[1] / units[1]]);
        (u[0] * w[0] + u[1] * w[1]).abs().atan2((u[0] * w[1] - u[1] * w[0]).abs())
    }
}
