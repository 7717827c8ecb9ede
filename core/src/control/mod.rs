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

/// What control means for a model that is not simply a map of its own variables.
fn notes(system: &System, method: Method) -> impl Iterator<Item = String> {
    let (names, is_hybrid) = (system.state_names(), method == Method::Hybrid);
    let seasons = system.forcing_period().map(|period| {
        format!("the controller acts once in each period, and a step of its orbit is {period} of the model's")
    });
    let totals = (!is_hybrid && !system.conserved().is_empty()).then(|| {
        let free: Vec<_> = system.free_states().into_iter().map(|i| names[i]).collect();
        format!(
            "the gains are those of {}; the rest follows from the conserved totals",
            free.join(", ")
        )
    });
    let delays = (is_hybrid && system.typed_names().len() < names.len()).then(|| {
        "hybrid control blends every state, so each past value becomes a weighted mean of earlier values".to_owned()
    });
    [seasons, totals, delays].into_iter().flatten()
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
        let system = &self.autonomous("controllers")?;
        options.check(system)?;
        let (target, choice) = target::choose(system, options)?;
        let plant = Plant::new(system, options, &target)?;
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
            warnings: choice.into_iter().chain(notes(system, options.method)).collect(),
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
            let orbit = ControlledOrbit::new(system, &control, options)?;
            control.warnings.extend(orbit.warning(&control));
            control.orbit = Some(orbit);
        }
        Ok(control)
    }
}
