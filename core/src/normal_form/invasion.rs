//! A multiplier 1 across an invariant face: a population that is absent begins to invade.

use super::Direction;
use super::homological::Reduction;
use super::linearization::Linearization;
use super::spectrum::Mode;
use super::tolerance::{CRITICAL, LEADING_ENTRY};
use crate::numeric::linear::{generic, maximum_norm};

impl Linearization<'_> {
    /// If the critical eigenvector leaves a face that stays invariant as the `varied` parameters
    /// move: the sign that makes it point to positive values, or 0 if neither does.
    pub fn invasion(&self, varied: &[usize]) -> Option<f64> {
        let absent = self.absent(varied);
        let q = Reduction::linear(self, &[Mode::Real(1.0)], 1, false).ok()?.tangent(0);
        let q: Vec<f64> = q.iter().zip(&self.units).map(|(q, unit)| q / unit).collect();
        let (across, noise) = (q.iter().zip(absent).filter(|q| q.1), CRITICAL * maximum_norm(&q));
        let signs: Vec<f64> = across.filter(|q| q.0.abs() > noise).map(|q| q.0.signum()).collect();
        let first = *signs.first()?;
        Some(if signs.iter().all(|sign| *sign == first) { first } else { 0.0 })
    }

    /// The variables that are zero all along the cycle, and stay so when the others move.
    fn absent(&self, varied: &[usize]) -> Vec<bool> {
        let n = self.dimension();
        let moved = |x: f64, i: usize| {
            x + LEADING_ENTRY * generic(i).abs() * if x == 0.0 { 1.0 } else { x }
        };
        let mut parameters = self.parameters.clone();
        varied.iter().for_each(|&i| parameters[i] = moved(parameters[i], n + i));
        let mut map = self.system.evaluator(&parameters);
        let is_zero = |i: usize| self.orbit[i..].iter().step_by(n).all(|&x| x == 0.0);
        let (mut absent, mut image): (Vec<_>, _) = ((0..n).map(is_zero).collect(), vec![0.0; n]);
        // Each round but the last revives a variable.
        for _ in 0..=n {
            let state = (0..n).map(|i| if absent[i] { 0.0 } else { moved(self.orbit[i], i) });
            map.step(&state.collect::<Vec<_>>(), &mut image);
            match (0..n).find(|&i| absent[i] && image[i] != 0.0) {
                Some(revived) => absent[revived] = false,
                None => break,
            }
        }
        absent
    }
}

impl Direction {
    /// From the leading coefficient, with the eigenvector pointing to positive values: the invader
    /// is present where bε has the opposite sign, and can invade where bε > 0.
    pub(crate) fn of(coefficient: f64) -> Self {
        if coefficient < 0.0 { Self::Forward } else { Self::Backward }
    }
}
