//! Normal forms of fixed points and cycles, in any dimension.
//!
//! The conventions are those of Kuznetsov's *Elements of Applied Bifurcation Theory* as MatContM
//! reports them; `docs/mathematics.md` lists every coefficient. Continuation attaches a normal form
//! to each point that it finds, and [`System::normal_form`](crate::System::normal_form) gives the
//! one at a point you already know.

mod branching;
mod centre;
mod codimension_two;
mod given;
mod homological;
mod invasion;
mod kind;
mod linearization;
mod oscillation;
mod point;
mod resonance;
mod rounding;
mod spectrum;
mod tolerance;
mod wording;

pub use given::NormalFormOptions;
pub use kind::{Coefficient, Collision, Criticality, Direction, Kind};
use linearization::Obstacle;
pub(crate) use point::Point;
use spectrum::Spectrum;

/// What a bifurcation is, and what it implies.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct NormalForm {
    /// Its name.
    pub kind: Kind,
    /// Its coefficients; empty where there is none. One that is lost in rounding is exactly 0.
    pub coefficients: Vec<Coefficient>,
    /// For a generic flip or Neimark-Sacker point.
    pub criticality: Option<Criticality>,
    /// dλ/dp for a real multiplier and d|λ|/dp for a pair, along the branch.
    pub crossing_speed: Option<f64>,
    /// For a transcritical or pitchfork point on a boundary.
    pub direction: Option<Direction>,
    /// In one line, what happens nearby, or why there is no coefficient.
    pub note: String,
}

impl NormalForm {
    pub(crate) fn named(kind: Kind, note: String) -> Self {
        Self {
            kind,
            coefficients: Vec::new(),
            criticality: None,
            crossing_speed: None,
            direction: None,
            note,
        }
    }

    pub(crate) fn degenerate(note: String) -> Self {
        Self::named(Kind::Degenerate, note)
    }

    /// Warns that what attracts within the centre manifold may not attract in the whole space.
    fn beside(mut self, spectrum: &Spectrum) -> Self {
        if spectrum.unstable && self.kind != Kind::Degenerate {
            self.note += " (within the centre manifold, which another multiplier makes unstable)";
        }
        self
    }
}

impl From<Obstacle> for NormalForm {
    fn from(cause: Obstacle) -> Self {
        Self::degenerate(format!("no generic normal form applies: {cause}"))
    }
}
