//! What the classifier says of one orbit.

use super::super::Status;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Verdict {
    pub status: Status,
    /// The least period of a fixed or periodic orbit, counting the season as part of the state.
    pub period: Option<usize>,
    /// The orbit sits on a cycle that repels, or is `stranded`.
    pub unstable: bool,
    /// The variable that kept moving away.
    pub drifting: Option<usize>,
    /// The step from the start at which the orbit was lost.
    pub escape: Option<usize>,
    pub stranded: Option<Stranded>,
    /// The orbit is undecided, with signs of chaos that a longer run may confirm.
    pub may_be_chaotic: bool,
}

/// A population that underflow or rounding has put at zero, though it would grow there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stranded {
    pub variable: usize,
    /// The Lyapunov exponent across its face.
    pub exponent: f64,
}

impl Verdict {
    pub fn new(status: Status) -> Self {
        Self {
            status,
            period: None,
            unstable: false,
            drifting: None,
            escape: None,
            stranded: None,
            may_be_chaotic: false,
        }
    }

    pub fn stranded(stranded: Stranded) -> Self {
        Self { unstable: true, stranded: Some(stranded), ..Self::new(Status::Undecided) }
    }

    /// The period of the user's variables: 1 if they stay put through the seasons.
    pub fn least_period(self) -> Option<usize> {
        if self.status == Status::Fixed { Some(1) } else { self.period }
    }

    /// Whether it is undecided, and a longer run could change that.
    pub fn may_be_decided(self, system: &crate::System) -> bool {
        self.status == Status::Undecided
            && !self.unstable
            && (!system.is_forced() || self.may_be_chaotic)
    }

    pub fn cycle(period: usize, unstable: bool) -> Self {
        let status = if period == 1 { Status::Fixed } else { Status::Periodic };
        Self { period: Some(period), unstable, ..Self::new(status) }
    }
}
