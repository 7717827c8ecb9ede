//! What became of one orbit among many, also as plain numbers that another process can send.

use super::classify::Verdict;
use super::{States, Status};

const STATUSES: [Status; 7] = [
    Status::Fixed,
    Status::Periodic,
    Status::Quasiperiodic,
    Status::Chaotic,
    Status::Diverged,
    Status::Undefined,
    Status::Undecided,
];

pub(super) struct Outcome {
    pub verdict: Verdict,
    /// The exponents in descending order, and then a state of the orbit's limit.
    numbers: Vec<f64>,
    exponents: usize,
    /// Those that the plan asks for, unless the orbit is lost.
    pub states: States,
    pub rotation_number: Option<f64>,
    /// Which of the longer runs gave this, if one did.
    pub extension: Option<usize>,
}

impl Outcome {
    pub fn new(
        verdict: Verdict,
        exponents: impl ExactSizeIterator<Item = f64>,
        limit: &[f64],
        mut states: States,
    ) -> Self {
        let (count, mut numbers) =
            (exponents.len(), Vec::with_capacity(exponents.len() + limit.len()));
        numbers.extend(exponents);
        numbers.sort_by(|a, b| b.total_cmp(a));
        numbers.extend(limit);
        if verdict.status.has_escaped() || verdict.stranded.is_some() {
            states.clear();
        }
        Self { verdict, numbers, exponents: count, states, rotation_number: None, extension: None }
    }

    pub fn exponents(&self) -> &[f64] {
        &self.numbers[..self.exponents]
    }

    /// The last state or, if the orbit converges to a cycle, a point of that.
    pub fn limit(&self) -> &[f64] {
        &self.numbers[self.exponents..]
    }

    /// Appends all that a result takes from it. Counts are below 2⁵³, so they are exact.
    pub fn encode(&self, to: &mut Vec<f64>) {
        let Verdict { status, period, unstable, escape, .. } = self.verdict;
        let status = STATUSES.iter().position(|known| *known == status);
        let sizes =
            [self.exponents, self.numbers.len(), self.states.dimension(), self.states.len()];
        let counts = [status, period, Some(unstable.into()), escape, self.extension];
        let counts = counts.into_iter().chain(sizes.map(Some));
        to.extend(counts.map(|count| count.map_or(f64::NAN, |count| count as f64)));
        to.push(self.rotation_number.unwrap_or(f64::NAN));
        to.extend(self.numbers.iter().chain(self.states.iter().flatten()));
    }

    /// Takes one from the front of `from`, unless that is not what [`Outcome::encode`] gave.
    pub fn decode(from: &mut &[f64]) -> Option<Self> {
        let (&[counts @ .., rotation], rest) = from.split_first_chunk::<10>()?;
        let [status, period, unstable, escape, extension, exponents, numbers, listed, kept] =
            counts.map(|count| (count >= 0.0).then_some(count as usize));
        let (numbers, rest) = rest.split_at_checked(numbers?)?;
        let (kept, rest) = rest.split_at_checked(listed.filter(|n| *n > 0)?.checked_mul(kept?)?)?;
        *from = rest;
        let mut states = States::with_capacity(listed?, 0);
        states.push(kept.iter().copied());
        let verdict = Verdict::new(*STATUSES.get(status?)?);
        Some(Self {
            verdict: Verdict { period, unstable: unstable? == 1, escape, ..verdict },
            numbers: numbers.to_vec(),
            exponents: exponents.filter(|count| *count <= numbers.len())?,
            states,
            rotation_number: Some(rotation).filter(|number| !number.is_nan()),
            extension,
        })
    }
}
