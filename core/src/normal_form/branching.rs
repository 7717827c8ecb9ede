//! A multiplier 1: folds, and the points where branches cross. On the centre manifold the fixed
//! points solve βε + aw² + bwε + cε² + c₃w³ + … = 0.

use super::homological::Reduction;
use super::linearization::{Linearization, Obstacle};
use super::spectrum::Mode;
use super::tolerance::POINT_ERROR;
use super::{Coefficient, Criticality, Direction, Kind, NormalForm};
use crate::model::wording::solutions;

const UNIT: [Mode; 1] = [Mode::Real(1.0)];

/// The terms of the equation that hold ε.
struct Unfolding {
    beta: f64,
    b: f64,
    c: f64,
    /// b² − 4ac.
    discriminant: f64,
}

impl Linearization<'_> {
    /// a and c₃, each 0 if it is lost in rounding or in a higher term; c₃ also if it does not exist.
    pub fn unit_coefficients(&self, varied: Option<usize>) -> Result<[f64; 2], Obstacle> {
        let up_to = |order: usize| {
            self.significant(varied, |site| {
                let form = site.reduce(&UNIT, order, None)?;
                Ok((2..=order).map(|degree| form.g(0, &[degree])).collect())
            })
        };
        let terms = up_to(5).or_else(|_| up_to(3)).or_else(|_| up_to(2))?;
        // The w at which the term of degree i + 2 first changes the multiplier visibly.
        let reach = |i: usize| (POINT_ERROR / terms[i].re.abs()).powf(1.0 / (i + 1) as f64);
        let leads = |i: usize| (i..terms.len()).all(|higher| reach(i) <= reach(higher));
        Ok([0, 1].map(|i| terms.get(i).filter(|_| leads(i)).map_or(0.0, |term| term.re)))
    }

    fn unfolding(&self, varied: usize) -> Result<Unfolding, Obstacle> {
        let terms = self.significant(Some(varied), |site| {
            let form = site.reduce(&UNIT, 2, Some(varied))?;
            let [beta, a, b, c] = [[0, 1], [2, 0], [1, 1], [0, 2]].map(|term| form.g(0, &term));
            Ok(vec![beta, b, c, b * b - 4.0 * a * c])
        })?;
        let [beta, b, c, discriminant] = [0, 1, 2, 3].map(|i| terms[i].re);
        Ok(Unfolding { beta, b, c, discriminant })
    }

    /// The fold, transcritical or pitchfork point; without a parameter, the fold.
    pub fn branching(&self, varied: Option<usize>) -> Result<NormalForm, Obstacle> {
        let [a, c3] = self.unit_coefficients(varied)?;
        let solutions = solutions(self.period());
        // Of the branches that meet here, only those of an invasion need no other side.
        let invades = || varied.is_some_and(|varied| self.invasion(&[varied]).is_some());
        if Reduction::linear(self, &UNIT, 1, false)?.leaves_domain() && (a == 0.0 || !invades()) {
            return Err(Obstacle::OneSided);
        }
        let fold = |side: String| NormalForm {
            coefficients: vec![Coefficient::Real(a)],
            ..NormalForm::named(Kind::Fold, format!("two {solutions} meet and vanish{side}"))
        };
        let Some(varied) = varied else { return Ok(fold(String::new())) };
        let Unfolding { beta, b, discriminant, .. } = self.unfolding(varied)?;
        // How far away in w the branches would cross.
        let w = beta / discriminant.abs().sqrt();
        let crossing = beta == 0.0
            || ((a * w).powi(2) < POINT_ERROR / 100.0 && c3.abs() * w * w < POINT_ERROR);
        let degenerate = |note: &str| NormalForm::degenerate(note.to_owned());
        Ok(match (crossing, discriminant > 0.0) {
            (false, _) if a != 0.0 => {
                fold(format!("; they exist {}", self.side(varied, -a * beta)))
            }
            _ if a == 0.0 && c3 == 0.0 => degenerate(
                "the multiplier is 1 and the quadratic and cubic coefficients vanish, as in a \
                 linear map or on a curve of fixed points",
            ),
            (false, _) => {
                degenerate("the quadratic coefficient of this fold vanishes, as at a cusp")
            }
            (true, false) => {
                degenerate("the multiplier is 1, but no two branches cross at an angle")
            }
            (true, true) => self.branch_point([a, c3], b, varied),
        })
    }

    /// The transcritical point w + bwε + aw², or if a is 0 the pitchfork w + bwε + c₃w³.
    fn branch_point(&self, [a, c3]: [f64; 2], b: f64, varied: usize) -> NormalForm {
        let (invasion, solutions) = (self.invasion(&[varied]), solutions(self.period()));
        let positive = invasion.filter(|sign| *sign != 0.0);
        let coefficient = if a == 0.0 { c3 } else { a * positive.unwrap_or(1.0) };
        let (direction, side) =
            (positive.map(|_| Direction::of(coefficient)), self.side(varied, -b * coefficient));
        let criticality = (a == 0.0).then_some(if c3 < 0.0 {
            Criticality::Supercritical
        } else {
            Criticality::Subcritical
        });
        let verb = if coefficient < 0.0 { "attract" } else { "repel" };
        let note = match (criticality, direction) {
            (Some(name), _) => format!("{name}: two {solutions} that {verb} branch off {side}"),
            (_, Some(name)) => format!(
                "{name}: two branches cross, and {solutions} with the invader exist {side}, where \
                 it {} invade, and {verb}",
                if coefficient < 0.0 { "can" } else { "cannot" }
            ),
            _ => format!(
                "two branches of {solutions} cross, and exchange stability in one direction"
            ),
        };
        NormalForm {
            kind: if a == 0.0 { Kind::Pitchfork } else { Kind::Transcritical },
            coefficients: vec![Coefficient::Real(coefficient)],
            criticality: None,
            // Off a boundary neither of two crossing branches is the one to measure along.
            crossing_speed: (a == 0.0 || invasion.is_some()).then_some(b),
            direction,
            note,
        }
    }

    /// The solutions (w, ε) of aw² + bwε + cε² = 0, as changes of the orbit and the parameter.
    pub fn branch_tangents(&self, varied: usize) -> Option<[Vec<f64>; 2]> {
        let [a, _] = self.unit_coefficients(Some(varied)).ok()?;
        let Unfolding { b, c, discriminant, .. } = self.unfolding(varied).ok()?;
        let form = self.reduce(&UNIT, 2, Some(varied)).ok()?;
        let (along, drift) = (form.tangent(0), form.tangent(1));
        let root = -(b + discriminant.sqrt().copysign(b)) / 2.0;
        (discriminant > 0.0).then(|| {
            [(c / root, 1.0), (1.0, a / root)].map(|(w, epsilon)| {
                let states = along.iter().zip(&drift).map(|(q, h)| w * q + epsilon * h);
                states.chain([epsilon]).collect()
            })
        })
    }
}
