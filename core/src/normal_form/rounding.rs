//! Whether a coefficient is really there. No threshold suits all units, so the computation is
//! repeated with small seeded errors in the point and in every operation, and a number that they
//! change in its third digit counts as zero.

use num_complex::Complex64;

use super::Point;
use super::linearization::{Linearization, Obstacle};
use super::tolerance::{
    CRITICAL, JACOBIAN_CHANGE, NEAR_ZERO, OPERATION_ERROR, POINT_ERROR, SIGNIFICANT,
};
use crate::numeric::series::Noise;

const TRIALS: u64 = 3;

impl<'a> Point<'a> {
    /// The linearization, with the `varied` parameter and the coordinates that are near zero set to
    /// 0, if that leaves the Jacobians as they are. Relative errors would not reveal that such
    /// values have no correct digits.
    pub(super) fn linearize_snapped(
        self,
        varied: Option<usize>,
    ) -> Result<Linearization<'a>, Obstacle> {
        let (mut orbit, mut parameters) = (self.orbit.to_vec(), self.parameters.to_vec());
        let values = orbit.iter_mut().chain(varied.map(|index| &mut parameters[index]));
        values.filter(|value| value.abs() < NEAR_ZERO).for_each(|value| *value = 0.0);
        let zeroed = Point { system: self.system, parameters: &parameters, orbit: &orbit };
        let alike = |(a, b): (&f64, &f64)| (a - b).abs() <= JACOBIAN_CHANGE * (1.0 + a.abs());
        match (self.jacobians(), zeroed.jacobians()) {
            (Ok(given), Ok(snapped)) if !given.iter().zip(&snapped).all(alike) => {
                self.linearize_with(given)
            }
            (_, Ok(snapped)) => {
                Ok(Linearization { orbit, parameters, ..self.linearize_with(snapped)? })
            }
            (given, Err(_)) => self.linearize_with(given?),
        }
    }
}

impl Linearization<'_> {
    /// The numbers that `compute` gives here, with each real or imaginary part that is lost in the
    /// errors replaced by 0.
    pub fn significant(
        &self,
        varied: Option<usize>,
        compute: impl Fn(&Linearization<'_>) -> Result<Vec<Complex64>, Obstacle>,
    ) -> Result<Vec<Complex64>, Obstacle> {
        let mut values = compute(self)?;
        // A trial fails if it leaves the map's domain, which says nothing about rounding.
        for trial in
            (0..TRIALS).filter_map(|seed| compute(&self.perturbed(seed, varied).ok()?).ok())
        {
            for (value, trial) in values.iter_mut().zip(trial) {
                for (part, trial) in [(&mut value.re, trial.re), (&mut value.im, trial.im)] {
                    if !(SIGNIFICANT * (trial - *part).abs()..f64::INFINITY).contains(&part.abs()) {
                        *part = 0.0;
                    }
                }
            }
        }
        Ok(values)
    }

    fn perturbed(&self, seed: u64, varied: Option<usize>) -> Result<Linearization<'_>, Obstacle> {
        let (mut orbit, mut parameters) = (self.orbit.clone(), self.parameters.clone());
        let mut noise = Noise::new(seed, POINT_ERROR);
        let values = orbit.iter_mut().chain(varied.map(|index| &mut parameters[index]));
        values.for_each(|value| *value *= 1.0 + noise.draw());
        let mut jacobians =
            Point { parameters: &parameters, orbit: &orbit, ..self.point() }.jacobians()?;
        // The multipliers show how well the point was located.
        let offsets = self.multipliers.iter().map(|z| (z.norm() - 1.0).abs());
        let offset = offsets.fold(CRITICAL, f64::min) / (100.0 * self.period() as f64);
        let mut noise = Noise::new(TRIALS + seed, OPERATION_ERROR.max(offset));
        jacobians.iter_mut().for_each(|entry| *entry *= 1.0 + noise.draw());
        let noise = Some(Noise::new(2 * TRIALS + seed, OPERATION_ERROR));
        Ok(Linearization { orbit, parameters, noise, ..self.point().linearize_with(jacobians)? })
    }
}
