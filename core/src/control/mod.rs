//! Chaos control: holding an orbit at an unstable fixed point.
//!
//! State feedback and hybrid control follow section 4 of Shi and Wang (doi:10.3934/math.20241462),
//! for any model and dimension. The method of Ott, Grebogi and Yorke (OGY) is feedback too, but it
//! acts through a parameter, and only while the change it asks for is small.

mod controlled;
mod feedback;
mod hybrid;
mod options;
mod placement;
mod plant;
mod target;
mod tolerance;
mod trial;
mod triangle;

use num_complex::Complex64;

pub use feedback::Feedback;
pub use hybrid::Hybrid;
pub use options::{ControlOptions, Method};
use plant::Plant;
pub use trial::ControlledOrbit;
pub use triangle::MarginalLine;

use crate::numeric::tolerance::UNIT_CIRCLE;
use crate::{Parameters, Result, System};

/// A controller for one fixed point, and what it achieves.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Control {
    /// The kind of control.
    pub method: Method,
    /// The parameter values.
    pub parameters: Parameters,
    /// The names of the state variables.
    pub variables: Vec<String>,
    /// The fixed point to hold.
    pub target: Vec<f64>,
    /// Its multipliers without control, by descending modulus.
    pub multipliers: Vec<Complex64>,
    /// Whether feedback can move every multiplier; for hybrid control, the same as `stabilizable`.
    pub controllable: bool,
    /// Whether some gains, or some ρ, make the point stable.
    pub stabilizable: bool,
    /// The law of state feedback or of OGY.
    pub feedback: Option<Feedback>,
    /// The law of hybrid control.
    pub hybrid: Option<Hybrid>,
    /// The multipliers under control; none if there is no controller.
    pub controlled_multipliers: Vec<Complex64>,
    /// Whether there is a controller and those all lie inside the unit circle.
    pub stable: bool,
    /// The orbit from the system's start, if there is a controller.
    pub orbit: Option<ControlledOrbit>,
    /// What the user must know.
    pub warnings: Vec<String>,
}

fn is_inside(multiplier: &Complex64) -> bool {
    multiplier.norm() < 1.0 - UNIT_CIRCLE
}

impl System {
    /// Designs or checks a controller for a fixed point, and tries it on an orbit.
    ///
    /// A point that the method cannot stabilise is not an error: the result says so, and why.
    ///
    /// ```
    /// use dmap::control::ControlOptions;
    ///
    /// let logistic = dmap::System::parse("x' = 3.9*x*(1 - x); init x = 0.6")?;
    /// let control = logistic.control(&ControlOptions::hybrid())?;
    /// let [_, limit] = control.hybrid.unwrap().range.unwrap();
    /// assert!(control.stable && (limit - 2.0 / 2.9).abs() < 1e-12);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn control(&self, options: &ControlOptions) -> Result<Control> {
        options.check(self)?;
        let (target, choice) = target::choose(self, options)?;
        let plant = Plant::new(self, options, &target)?;
        let mut control = Control {
            method: options.method,
            parameters: self.parameters()?,
            variables: self.variables(),
            target,
            multipliers: plant.multipliers.clone(),
            controllable: false,
            stabilizable: false,
            feedback: None,
            hybrid: None,
            controlled_multipliers: Vec::new(),
            stable: false,
            orbit: None,
            warnings: choice.into_iter().collect(),
        };
        if plant.multipliers.iter().all(is_inside) {
            control.warnings.push("this fixed point is stable without control".into());
        }
        match options.method {
            Method::Hybrid => hybrid::design(&mut control, options.rho),
            Method::Feedback | Method::Ogy => feedback::design(&mut control, &plant, options)?,
        }
        if let Some(largest) = control.controlled_multipliers.first().copied() {
            control.stable = is_inside(&largest);
            if !control.stable {
                let modulus = largest.norm();
                let text = format!("under this control a multiplier has modulus {modulus:.6}");
                control.warnings.push(format!("{text}, so the point is not stabilised"));
            }
            let orbit = ControlledOrbit::new(self, &control, options)?;
            control.warnings.extend(orbit.warning(&control));
            control.orbit = Some(orbit);
        }
        Ok(control)
    }
}
