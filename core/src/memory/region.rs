//! Where a fixed point with memory of one common order ν is asymptotically stable.
//!
//! Every eigenvalue z of DF − I must have |arg z| > νπ/2 and |z| < (2 cos((|arg z| − π)/(2 − ν)))^ν
//! (Čermák, Győri and Nechvátal). The boundary is z = e^(iω) (1 − e^(−iω))^ν, where the linearised
//! map oscillates by the angle ω at each step. At ν = 1 it is the unit circle of the multipliers.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64;

#[derive(Clone, Copy)]
pub(crate) struct Region {
    pub order: f64,
}

impl Region {
    /// `None` if the orders differ.
    pub fn common(orders: &[f64]) -> Option<Self> {
        let order = *orders.first()?;
        orders.iter().all(|&other| other == order).then_some(Self { order })
    }

    /// The point of the boundary at the angle ω, from 0 to 2π.
    pub fn boundary(self, omega: f64) -> Complex64 {
        let radius = (2.0 * (omega / 2.0).sin()).powf(self.order);
        Complex64::from_polar(radius, omega + self.order * (PI - omega) / 2.0)
    }

    /// The ω, from 0 to π, at which the boundary lies in the direction of z = `multiplier` − 1.
    pub fn angle(self, multiplier: Complex64) -> f64 {
        let beyond_sector = (multiplier - 1.0).arg().abs() - self.order * FRAC_PI_2;
        (beyond_sector / (1.0 - self.order / 2.0)).clamp(0.0, PI)
    }

    /// Negative for a `multiplier` of F that is stable with memory, and positive for one that is
    /// not. It compares |z|^(1/ν) with the boundary's, which unlike |z| is smooth in the angle.
    pub fn margin(self, multiplier: Complex64) -> f64 {
        let z = multiplier - 1.0;
        let omega = (z.arg().abs() - self.order * FRAC_PI_2) / (1.0 - self.order / 2.0);
        z.norm().powf(self.order.recip()).min(f64::MAX) - 2.0 * (omega / 2.0).sin()
    }
}
