//! A controller and its trial.

use std::io;

use dmap::System;
use dmap::control::{Control, ControlledOrbit, Feedback, Hybrid, Method};

use super::{Uses, View, columns, multipliers, numbers};
use crate::figures::{self, Scene};
use crate::format::{Csv, Document, Field};
use crate::number::{self, point, rounded, short};
use crate::plot::Figure;
use crate::states::{self, own};

impl View for Control {
    const USES: Uses = Uses::BOTH;

    fn describe(&self, system: &System, document: &mut Document) {
        let input = self.feedback.as_ref().map_or("", |feedback| &feedback.input);
        let method = match self.method {
            Method::Feedback => format!("State feedback on the equation of {input}"),
            Method::Ogy => format!("OGY control through {input}"),
            _ => "Hybrid control".to_owned(),
        };
        document.heading(format!(
            "{method}, at the fixed point {}",
            states::values(system, &self.target)
        ));
        document
            .paragraph(format!("Multipliers without control: {}", multipliers(&self.multipliers)));
        self.feedback.iter().for_each(|feedback| law(feedback, document));
        self.hybrid.iter().for_each(|hybrid| weight(hybrid, document));
        if let Some(largest) = self.controlled_multipliers.first() {
            document.paragraph(format!(
                "Multipliers with control: {}; largest modulus {}, so the point is {}.",
                multipliers(&self.controlled_multipliers),
                rounded(largest.norm(), 9),
                if self.stable { "stable" } else { "not stable" },
            ));
        }
        self.orbit.iter().for_each(|orbit| document.paragraph(trial(orbit)));
        document.warnings(&self.warnings);
    }

    /// The controlled orbit.
    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        csv.header_around(&["step"], &columns(&[], system), &["feedback"])?;
        let Some(orbit) = &self.orbit else { return Ok(()) };
        orbit.states.iter().enumerate().try_for_each(|(step, state)| {
            let force = orbit.forces.get(step).copied().into();
            csv.row(
                [Field::Count(step)].into_iter().chain(numbers(own(system, state))).chain([force]),
            )
        })
    }

    fn warnings(&self) -> Vec<&String> {
        self.warnings.iter().collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        vec![figures::control(self, scene)]
    }
}

fn law(feedback: &Feedback, document: &mut Document) {
    if !feedback.uncontrollable_multipliers.is_empty() {
        let stuck = multipliers(&feedback.uncontrollable_multipliers);
        document.paragraph(format!("The point is uncontrollable: no gains move {stuck}."));
    }
    let lines = feedback.lines.iter().map(|line| {
        let [a, b] = line.coefficients;
        let (sign, constant) = (if b < 0.0 { '-' } else { '+' }, short(line.constant));
        let side = format!("{} p1 {sign} {} p2 < {constant}", short(a), short(b.abs()));
        vec![line.name.to_owned(), line.condition.to_owned(), side]
    });
    document.table(["line", "on it", "stable side"], lines);
    if let Some(corners) = feedback.triangle {
        let corners = corners.map(|corner| point(&corner)).join(", ");
        document.paragraph(format!("Stabilising gains (p1, p2) fill the triangle {corners}."));
    }
    if let Some(gains) = &feedback.gains {
        let named = gains.iter().zip(1..).map(|(gain, i)| format!("p{i} = {}", short(*gain)));
        let limit = feedback
            .limit
            .map(|limit| format!(", used while the feedback is below {}", short(limit)));
        document.paragraph(format!(
            "Gains: {}{}",
            number::list(named.collect()),
            limit.unwrap_or_default()
        ));
    }
}

fn weight(hybrid: &Hybrid, document: &mut Document) {
    document.paragraph(match hybrid.range {
        Some([low, high]) => {
            format!("Stable for {} < rho < {}.", rounded(low, 9), rounded(high, 9))
        }
        None => "No positive rho makes the point stable.".to_owned(),
    });
    hybrid.rho.iter().for_each(|rho| document.paragraph(format!("Using rho = {}.", short(*rho))));
}

fn trial(orbit: &ControlledOrbit) -> String {
    let outcome = match (orbit.escape_step, orbit.settled_step) {
        (Some(step), _) => format!("is lost at step {step}"),
        (_, Some(step)) => format!("stays at the point from step {step}"),
        _ => format!("has not settled by step {}", orbit.states.len().saturating_sub(1)),
    };
    format!("With control switched on at step {}, the orbit {outcome}.", orbit.switch_on)
}
