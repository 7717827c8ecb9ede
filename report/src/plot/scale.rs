//! The range of an axis and the numbers along it.

use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};

use super::{Axis, text};
use crate::number::{rounded, typeset};

/// Ranges end here, so that their lengths are finite.
const HUGE: f64 = 1e300;

/// The least and the greatest finite value with a margin, or none if there is no such value.
/// Values that differ by rounding alone count as one, which gets the middle of the range.
pub fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    let ends = finite.map(|value| (value.clamp(-HUGE, HUGE), value.clamp(-HUGE, HUGE)));
    let (low, high) = ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    let margin = match low.abs().max(high.abs()) {
        size if size < 1.0 / HUGE => 1.0,
        size if high - low <= 1e-10 * size => 0.1 * size,
        _ => 0.06 * (high - low),
    };
    Some((low - margin, high + margin))
}

/// An axis of a given length. Its ticks count multiples of 10^`power` from `origin`, so they are
/// short whatever the size of the data.
#[derive(Clone)]
pub struct Scale {
    low: f64,
    high: f64,
    origin: f64,
    power: i32,
    ticks: Vec<f64>,
    decimals: usize,
    pub label: String,
}

impl Scale {
    pub fn new(axis: &Axis, data: impl IntoIterator<Item = f64>) -> Self {
        let given = axis.range.map(|(low, high)| (low.max(-HUGE), high.min(HUGE)));
        let (low, high) = match given {
            Some((low, high)) if high - low > 1.0 / HUGE => Some((low, high)),
            Some((low, _)) => extent([low]),
            None => extent(data),
        }
        .unwrap_or((0.0, 1.0));
        let (length, size) = (high - low, low.abs().max(high.abs()));
        let mut origin = 0.0;
        if length < 1e-4 * size {
            let digits = (size.log10().floor() - length.log10().floor()).clamp(1.0, 16.0);
            origin = rounded(low, digits as usize).parse().unwrap_or(low);
        }
        let power = (low - origin).abs().max((high - origin).abs()).log10().floor() as i32;
        let power = if (-3..6).contains(&power) { 0 } else { power };
        let label = label(&axis.label, origin, power);
        Self { low, high, origin, power, ticks: Vec::new(), decimals: 0, label }
    }

    /// Sets ticks 1, 2 or 5 times a power of ten apart: as many as leave each its `room`, which
    /// depends on the widest number, but at least two.
    pub fn divided(mut self, axis: &Axis, length: i32, room: impl Fn(i32) -> i32) -> Self {
        let Range { start, end } = self.range();
        let finest = (end - start).log10().floor() as i32 - 1;
        let steps =
            (finest..finest + 2).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| (digit, power)));
        for (digit, power) in steps.filter(|_| !axis.label.is_empty()) {
            let step = digit * 10f64.powi(power);
            // A tick at an end of the range must not be lost to rounding.
            let multiples =
                (start / step - 1e-6).ceil() as i64..=(end / step + 1e-6).floor() as i64;
            let ticks: Vec<_> = multiples.map(|multiple| multiple as f64 * step).collect();
            if ticks.len() < 2 {
                break;
            }
            (self.ticks, self.decimals) = (ticks, (-power).max(0) as usize);
            let apart = f64::from(length) * step / (end - start);
            if apart >= f64::from(room(self.widest())) && !(axis.whole && power + self.power < 0) {
                break;
            }
        }
        self.ticks.retain(|tick| !axis.whole || self.power != 0 || tick.fract() == 0.0);
        self
    }

    /// How far along the axis `value` is: from 0 to 1 within the range, and never infinite.
    pub fn share(&self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).clamp(-1e9, 1e9)
    }

    pub fn ends(&self) -> (f64, f64) {
        (self.low, self.high)
    }

    pub fn number(&self, tick: f64) -> String {
        let text = format!("{:.*}", self.decimals, tick.abs());
        let negative = tick < 0.0 && text.contains(|c| ('1'..='9').contains(&c));
        if negative { format!("−{text}") } else { text }
    }

    /// The width of the widest number.
    pub fn widest(&self) -> i32 {
        let widths = self.ticks.iter().map(|tick| text::width(&self.number(*tick), text::SMALL));
        widths.max().unwrap_or(0)
    }
}

/// The axis as plotters sees it, in the units of the ticks.
impl Ranged for Scale {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, tick: &f64, ends: (i32, i32)) -> i32 {
        let Range { start, end } = self.range();
        ends.0 + (f64::from(ends.1 - ends.0) * (tick - start) / (end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.clone()
    }

    fn range(&self) -> Range<f64> {
        let shown = |value: f64| (value - self.origin) / 10f64.powi(self.power);
        shown(self.low)..shown(self.high)
    }
}

/// `x`, `x / 10⁸` or `(x − 1.5) / 10⁻⁹`.
fn label(name: &str, origin: f64, power: i32) -> String {
    let sign = if origin < 0.0 { '+' } else { '−' };
    let shifted = format!("{name} {sign} {}", typeset(origin.abs(), 16));
    let unit = || typeset(10f64.powi(power), 1);
    match (origin == 0.0, power) {
        _ if name.is_empty() => String::new(),
        (true, 0) => name.to_owned(),
        (true, _) => format!("{name} / {}", unit()),
        (false, 0) => shifted,
        (false, _) => format!("({shifted}) / {}", unit()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(axis: &Axis, data: &[f64]) -> (String, Vec<String>) {
        let scale = Scale::new(axis, data.iter().copied()).divided(axis, 3000, |wide| wide + 200);
        let ticks = scale.ticks.iter().map(|tick| scale.number(*tick)).collect();
        (scale.label, ticks)
    }

    #[test]
    fn ticks_are_short_and_distinct_at_any_scale() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let centre = (random.f64() - 0.5) * 10f64.powi(random.i32(-320..309));
            let data = [centre, centre * (1.0 + 10f64.powf(-17.0 * random.f64() + 1.0))];
            let (_, mut ticks) = numbers(&Axis::of("x"), &data);
            let count = ticks.len();
            ticks.dedup();
            assert!(count >= 2 && ticks.len() == count, "{data:?}: {ticks:?}");
            assert!(ticks.iter().all(|tick| tick.chars().count() <= 9), "{data:?}: {ticks:?}");
        }
    }

    #[test]
    fn the_label_says_what_the_ticks_count() {
        let over = |low, high| numbers(&Axis::of("x").over((low, high)), &[]);
        assert_eq!(
            over(-1.0, 1.0),
            ("$x$".into(), ["−1.0", "−0.5", "0.0", "0.5", "1.0"].map(String::from).into())
        );
        assert_eq!(
            over(2.8, 4.0).1,
            ["2.8", "3.0", "3.2", "3.4", "3.6", "3.8", "4.0"].map(String::from)[..]
        );
        assert_eq!(over(0.0, 4e12).0, "$x$ / 10¹²");
        assert_eq!(over(-2.5, -2.5 + 4e-9).0, "($x$ + 2.5) / 10⁻⁹");
    }

    #[test]
    fn steps_are_whole() {
        let axis = Axis { whole: true, ..Axis::of("n").over((0.0, 2.0)) };
        assert_eq!(numbers(&axis, &[]).1, ["0", "1", "2"]);
    }
}
