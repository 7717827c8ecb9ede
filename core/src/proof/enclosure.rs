//! The public face of an interval.

use crate::numeric::interval::Interval;

/// Two numbers between which an exact value is proved to lie. It serialises as `[low, high]`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Enclosure {
    /// The lower bound.
    pub low: f64,
    /// The upper bound.
    pub high: f64,
}

impl Enclosure {
    pub(crate) fn of(interval: Interval) -> Self {
        Self { low: interval.lo() + 0.0, high: interval.hi() + 0.0 }
    }

    /// Whether `value` lies between the bounds or on one.
    pub fn contains(&self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }
}

impl serde::Serialize for Enclosure {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        [self.low, self.high].serialize(to)
    }
}
