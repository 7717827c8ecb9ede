//! The linear part of the map along a cycle, and the reasons why a normal form may not exist.

use std::fmt::{self, Display, Formatter};

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::Point;
use crate::System;
use crate::numeric::linear::{Cycle, balancing, multipliers};
use crate::numeric::series::Noise;

/// Why there is no coefficient.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Obstacle {
    Undefined,
    Kink,
    /// The map has no value on one side, in a critical direction.
    OneSided,
    /// The derivatives of this order do not exist.
    Unbounded(usize),
    NoMultipliers,
    /// A double multiplier has no Jordan chain.
    Semisimple(f64),
    /// So many multipliers are critical, more than the kind has.
    Crowded(usize),
    /// The critical multipliers are not those of the kind.
    Absent,
    /// A power of the multipliers is again one, which adds terms to the normal form.
    Resonant,
}

impl Display for Obstacle {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Undefined => write!(f, "the map is not defined here"),
            Self::Kink => write!(f, "the map has a corner or a jump here"),
            Self::OneSided => write!(f, "the map has no value on one side of this point"),
            Self::Unbounded(order) => {
                let ordinal = ["first", "second", "third", "fourth", "fifth"][order - 1];
                write!(f, "a {ordinal} derivative is unbounded or not defined here")
            }
            Self::NoMultipliers => write!(f, "the multipliers did not converge"),
            Self::Semisimple(multiplier) => write!(
                f,
                "the multiplier {multiplier} is double with two eigenvectors, as in a symmetric or \
                 uncoupled model"
            ),
            Self::Crowded(count) => write!(f, "{count} multipliers are on the unit circle at once"),
            Self::Resonant => write!(f, "the multipliers satisfy a further resonance"),
            Self::Absent => write!(f, "the critical multipliers are not those of a generic point"),
        }
    }
}

/// A cycle with its Jacobians, in units that balance them.
pub(super) struct Linearization<'a> {
    pub system: &'a System,
    pub parameters: Vec<f64>,
    pub orbit: Vec<f64>,
    /// Coordinate i of every vector of the solver counts in `units[i]`.
    pub units: Vec<f64>,
    pub cycle: Cycle,
    pub multipliers: Vec<Complex64>,
    /// What disturbs the series arithmetic, if this is a trial of rounding.
    pub noise: Option<Noise>,
}

impl<'a> Point<'a> {
    /// The Jacobian at each state, by columns.
    pub(super) fn jacobians(self) -> Result<Vec<f64>, Obstacle> {
        let n = self.system.dimension();
        let mut map = self.system.evaluator(self.parameters);
        let (mut next, mut jacobians) = (vec![0.0; n], vec![0.0; n * self.orbit.len()]);
        for (state, jacobian) in self.orbit.chunks(n).zip(jacobians.chunks_mut(n * n)) {
            map.linearize(state, &mut next, jacobian);
            if !next.iter().all(|x| x.is_finite()) {
                return Err(Obstacle::Undefined);
            } else if self.system.space().on_kink(state, self.parameters) {
                return Err(Obstacle::Kink);
            } else if !jacobian.iter().all(|x| x.is_finite()) {
                return Err(Obstacle::Unbounded(1));
            }
        }
        Ok(jacobians)
    }

    pub(super) fn linearize(self) -> Result<Linearization<'a>, Obstacle> {
        self.linearize_with(self.jacobians()?)
    }

    pub(super) fn linearize_with(
        self,
        mut jacobians: Vec<f64>,
    ) -> Result<Linearization<'a>, Obstacle> {
        let n = self.system.dimension();
        let multipliers = multipliers(n, &jacobians).ok_or(Obstacle::NoMultipliers)?;
        let total = |i, j| jacobians[i + j * n..].iter().step_by(n * n).map(|x| x.abs()).sum();
        let units = balancing(&DMatrix::from_fn(n, n, total));
        for (column, unit) in jacobians.chunks_mut(n).zip(units.iter().cycle()) {
            column.iter_mut().zip(&units).for_each(|(entry, row)| *entry *= unit / row);
        }
        Ok(Linearization {
            system: self.system,
            parameters: self.parameters.to_vec(),
            orbit: self.orbit.to_vec(),
            units,
            cycle: Cycle::new(n, &jacobians),
            multipliers,
            noise: None,
        })
    }
}

impl Linearization<'_> {
    pub fn point(&self) -> Point<'_> {
        Point { system: self.system, parameters: &self.parameters, orbit: &self.orbit }
    }

    pub fn dimension(&self) -> usize {
        self.units.len()
    }

    pub fn period(&self) -> usize {
        self.orbit.len() / self.dimension()
    }

    /// The real part of vectors of the solver, in the model's own units.
    pub fn in_model_units(&self, vectors: &[Complex64]) -> Vec<f64> {
        vectors.iter().zip(self.units.iter().cycle()).map(|(x, unit)| x.re * unit).collect()
    }
}
