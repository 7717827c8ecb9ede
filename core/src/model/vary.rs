//! A parameter and the range it runs over.

use dmap_symbolic::{Diagnostic, language};

use crate::{Error, Result};

/// A name and a range, such as `h = 1..1.35`. The ends may come in either order.
///
/// ```
/// assert_eq!("h = 1.35..1".parse(), Ok(dmap::Vary::new("h", 1.0, 1.35)));
/// ```
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Vary {
    name: String,
    low: f64,
    high: f64,
}

impl Vary {
    /// The analysis that takes this refuses ends that are equal or not finite.
    pub fn new(name: &str, from: f64, to: f64) -> Self {
        let (low, high) = if to < from { (to, from) } else { (from, to) };
        Self { name: name.to_owned(), low, high }
    }

    /// Reads a list such as `a = 0..1, b = -1..1`.
    pub fn parse_list(text: &str) -> Result<Vec<Self>> {
        let ranges = language::ranges(text).map_err(|e| Error::located(&e, "range", text))?;
        Ok(ranges
            .into_iter()
            .map(|(name, low, high)| Self { name: name.text, low, high })
            .collect())
    }

    /// What varies.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The lower end.
    pub fn low(&self) -> f64 {
        self.low
    }

    /// The upper end.
    pub fn high(&self) -> f64 {
        self.high
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_ends(&self.name, self.low, self.high)
    }
}

impl std::str::FromStr for Vary {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let several = || Diagnostic::new(0..text.len(), "expected one range, found several");
        let [vary] = <[Self; 1]>::try_from(Self::parse_list(text)?)
            .map_err(|_| Error::located(&several(), "range", text))?;
        Ok(vary)
    }
}

pub(super) fn check_ends(name: &str, from: f64, to: f64) -> Result<()> {
    if from != to && (to - from).is_finite() {
        return Ok(());
    }
    Err(Error::input(format!(
        "the range of `{name}` needs two different finite ends: {from}..{to}"
    )))
}
