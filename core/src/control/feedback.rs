//! Linear feedback S = −K(x − x*), through an equation or through a parameter.

use num_complex::Complex64;

use super::placement::Staircase;
use super::plant::Plant;
use super::tolerance::POLE_ERROR;
use super::{Control, ControlOptions, MarginalLine, Method, is_inside, triangle};
use crate::Result;

/// OGY's largest change of its parameter, as a share of it.
const OGY_LIMIT: f64 = 0.05;

/// The feedback S = −p₁(x₁ − x₁*) − … − pₙ(xₙ − xₙ*).
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Feedback {
    /// The state variable to whose equation S is added, or for OGY the parameter.
    pub input: String,
    /// The derivative of the controlled map by S, at the target.
    pub input_vector: Vec<f64>,
    /// p₁ to pₙ, as given or designed; none if what was asked cannot be done. A variable that a
    /// conserved total determines has no gain, and no entry in `input_vector`.
    pub gains: Option<Vec<f64>>,
    /// In a step where |S| would exceed this, it is 0.
    pub limit: Option<f64>,
    /// The multipliers that no gains change.
    pub uncontrollable_multipliers: Vec<Complex64>,
    /// The three lines of marginal stability, if the map is planar.
    pub lines: Vec<MarginalLine>,
    /// The corners (p₁, p₂) of the triangle of stabilising gains, if the map is planar and the point
    /// controllable: where l₁ meets l₂, l₂ meets l₃, and l₃ meets l₁.
    pub triangle: Option<[[f64; 2]; 3]>,
    /// The state that each gain belongs to, and its circumference if it lives on a circle.
    #[serde(skip)]
    pub(super) states: Vec<(usize, Option<f64>)>,
}

impl Feedback {
    /// S at `state`.
    pub(super) fn force(&self, state: &[f64], target: &[f64]) -> f64 {
        let offsets = self.states.iter().map(|&(i, length)| {
            let offset = state[i] - target[i];
            length.map_or(offset, |length| offset - length * (offset / length + 0.5).floor())
        });
        let force =
            self.gains.iter().flatten().zip(offsets).fold(0.0, |force, (gain, x)| force - gain * x);
        if self.limit.is_some_and(|limit| force.abs() > limit) { 0.0 } else { force }
    }
}

pub(super) fn design(control: &mut Control, plant: &Plant, options: &ControlOptions) -> Result<()> {
    let staircase = Staircase::new(plant);
    let immovable = staircase.immovable()?;
    control.controllable = immovable.is_empty();
    control.stabilizable = immovable.iter().all(is_inside);
    if !control.controllable {
        control.warnings.push(uncontrollable(control, plant, &immovable));
    }
    let poles = match &options.poles {
        Some(poles) => control.controllable.then(|| poles.clone()),
        None if options.gains.is_none() && control.stabilizable => {
            let kept = |z: Complex64| if is_inside(&z) { z } else { 0.0.into() };
            Some(staircase.movable()?.into_iter().map(kept).collect())
        }
        None => None,
    };
    let gains = options.gains.clone().or_else(|| Some(staircase.gains(poles.as_ref()?)));
    if let Some(gains) = &gains {
        control.controlled_multipliers = plant.closed_loop(gains)?;
    }
    if poles.is_some_and(|poles| !are_among(&poles, &control.controlled_multipliers)) {
        let text = "the multipliers are too sensitive to the gains to land where they were put: \
                    poles are repeated, or this input barely reaches them";
        control.warnings.push(text.into());
    }
    let parameter = control.parameters.get(&plant.input).filter(|_| control.method == Method::Ogy);
    let usual_limit = parameter.map(|p| OGY_LIMIT * if p == 0.0 { 1.0 } else { p.abs() });
    let lines = if plant.b.len() == 2 { triangle::lines(plant) } else { Vec::new() };
    control.feedback = Some(Feedback {
        input: plant.input.clone(),
        input_vector: plant.b.as_slice().to_vec(),
        gains,
        limit: options.limit.or(usual_limit),
        uncontrollable_multipliers: immovable,
        triangle: (control.controllable && !lines.is_empty()).then(|| triangle::corners(&lines)),
        lines,
        states: plant.states.clone(),
    });
    Ok(())
}

/// Whether each pole has a multiplier nearby.
fn are_among(poles: &[Complex64], multipliers: &[Complex64]) -> bool {
    poles.iter().all(|pole| multipliers.iter().any(|z| (z - pole).norm() <= POLE_ERROR))
}

fn uncontrollable(control: &Control, plant: &Plant, immovable: &[Complex64]) -> String {
    let input = &plant.input;
    let cause = if plant.b.iter().all(|x| *x == 0.0) {
        "a small change of it has no effect at the fixed point".to_owned()
    } else {
        let (count, modulus) = (immovable.len(), immovable[0].norm());
        format!("it cannot move {count} of the multipliers, the largest of modulus {modulus:.6}")
    };
    let outlook = if control.stabilizable {
        "those are stable already, but poles cannot be placed freely"
    } else {
        "no gains stabilise it, so try another input"
    };
    format!("the point is uncontrollable through `{input}`: {cause}; {outlook}")
}
