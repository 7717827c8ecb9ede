//! Numbers as papers print them, with the tolerance that their last digit implies.

use num_complex::Complex64;

use super::tolerance::{DECIMAL_ROUNDING, RELATIVE};
use super::typography::MINUS;
use crate::numeric::interval::Interval;

/// Such as `-3.6542`, `1.2 × 10⁻³` or `0.9674 ± 0.2532i`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Numeral {
    re: Decimal,
    im: Decimal,
    /// Whether it stands for both of a conjugate pair.
    pair: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Decimal {
    value: f64,
    /// One unit of the last digit.
    unit: f64,
}

impl Numeral {
    /// `None` unless all of `text` is a numeral. `i`, `j` or `I` is √−1 unless it `is_declared`.
    /// A bare 0 is none: it says that a quantity vanishes, and is not the result of rounding.
    pub fn parse(text: &str, is_declared: impl Fn(&str) -> bool) -> Option<Self> {
        if plain(text).trim().trim_start_matches(['+', '-']) == "0" {
            return None;
        }
        let text = text.trim_start_matches('≈').trim_end_matches('…').trim_end_matches("...");
        let text = plain(text);
        let (first, first_is_pair, rest) = signed(&text)?;
        let absent = Decimal { value: 0.0, ..first };
        let is_imaginary_unit = |rest: &str| {
            let starred = rest.trim().strip_prefix('*').map(str::trim);
            matches!(starred.unwrap_or(rest.trim()), "i" | "j" | "I")
                && !starred.is_some_and(&is_declared)
        };
        if rest.trim().is_empty() {
            return (!first_is_pair).then_some(Self { re: first, im: absent, pair: false });
        }
        if is_imaginary_unit(rest) {
            return Some(Self { re: absent, im: first, pair: first_is_pair });
        }
        let has_sign = rest.trim_start().starts_with(['+', '-', '±', '∓']);
        let (im, pair, rest) = signed(rest).filter(|_| has_sign && !first_is_pair)?;
        is_imaginary_unit(rest).then_some(Self { re: first, im, pair })
    }

    /// The value; of a pair, the one on the side of `computed`.
    pub fn value(&self, computed: Complex64) -> Complex64 {
        let im = if self.pair { self.im.value.copysign(computed.im) } else { self.im.value };
        Complex64::new(self.re.value, im)
    }

    /// Whether it is a whole number of one digit, which allows an error as large as itself.
    pub fn is_coarse(&self) -> bool {
        self.re.unit == 1.0 && self.re.value.abs() < 10.0
    }

    pub fn agrees(&self, computed: Complex64) -> bool {
        !self.is_outside([computed.re, computed.im].map(Interval::point))
    }

    /// Whether no number with these real and imaginary parts agrees.
    pub fn is_outside(&self, [re, im]: [Interval; 2]) -> bool {
        let floor = RELATIVE * re.magnitude().hypot(im.magnitude());
        let mirrored = Decimal { value: -self.im.value, ..self.im };
        self.re.is_outside(re, floor)
            || (self.im.is_outside(im, floor) && (!self.pair || mirrored.is_outside(im, floor)))
    }
}

impl Decimal {
    fn is_outside(self, range: Interval, floor: f64) -> bool {
        let tolerance = self.unit.max(floor);
        let reach = tolerance + DECIMAL_ROUNDING * (tolerance + self.value.abs());
        self.value + reach < range.lo() || self.value - reach > range.hi()
    }
}

/// `text` with ASCII operators, and with `⁻³` as `^-3`.
fn plain(text: &str) -> String {
    let raised = |c: char| "⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c);
    let text = match text.find(raised) {
        Some(at) => format!("{}^{}", &text[..at], &text[at..]),
        None => text.to_owned(),
    };
    let text = dmap_symbolic::names::normalized(&text).replace(MINUS, "-").replace("+/-", "±");
    text.replace("**", "^").replace(['×', '·', '⋅', '∙', '∗'], "*")
}

/// The decimal at the start of `text`, whether its sign is `±`, and what follows.
fn signed(text: &str) -> Option<(Decimal, bool, &str)> {
    let text = text.trim_start();
    let unsigned = text.strip_prefix(['+', '-', '±', '∓']).unwrap_or(text).trim_start();
    let end = unsigned.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(unsigned.len());
    let (mantissa, rest) = unsigned.split_at(end);
    let (power, rest) = exponent(rest).unwrap_or((0, rest));
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i64);
    let magnitude: f64 = format!("{mantissa}e{power}").parse().ok()?;
    let unit: f64 = format!("1e{}", i64::from(power) - places).parse().ok()?;
    let value = if text.starts_with('-') { -magnitude } else { magnitude };
    (value + unit).is_finite().then_some((
        Decimal { value, unit },
        text.starts_with(['±', '∓']),
        rest,
    ))
}

/// The power of `e-3`, `*10^-3` or `*10^(-3)` at the start of `text`, and what follows.
fn exponent(text: &str) -> Option<(i32, &str)> {
    let times_ten = || text.trim_start().strip_prefix(['*', 'x'])?.trim_start().strip_prefix("10^");
    let text = text.strip_prefix(['e', 'E']).or_else(times_ten)?;
    if let Some(inner) = text.strip_prefix(['(', '{']) {
        let (power, rest) = inner.split_once([')', '}'])?;
        return Some((power.trim().parse().ok()?, rest));
    }
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<Numeral> {
        Numeral::parse(text, |name| name == "I")
    }

    #[test]
    fn the_last_digit_sets_the_unit() {
        for (text, value, unit) in [
            ("1.0080", 1.008, 1e-4),
            ("− .5", -0.5, 0.1),
            ("12", 12.0, 1.0),
            ("1.20E-3", 1.2e-3, 1e-5),
            ("1.2 × 10⁻³", 1.2e-3, 1e-4),
            ("1.2*10^(-3)", 1.2e-3, 1e-4),
            ("≈ 2.35…", 2.35, 0.01),
        ] {
            assert_eq!(read(text).unwrap().re, Decimal { value, unit }, "{text}");
        }
    }

    #[test]
    fn expressions_are_not_numerals() {
        for text in
            ["", "0", "1/3", "(0)", "2*x", "2*I", "1 2", "1.2.3", "1,5", "2²", "±1", "1e999"]
        {
            assert_eq!(read(text), None, "{text}");
        }
    }

    #[test]
    fn only_a_pair_matches_both_conjugates() {
        let below = Complex64::new(0.96742, -0.25319);
        assert!(read("0.9674 ± 0.2532i").unwrap().agrees(below));
        assert!(read("0.9674-0.2532*i").unwrap().agrees(below));
        assert!(!read("0.9674 + 0.2532i").unwrap().agrees(below));
        assert!(!read("0.9674").unwrap().agrees(below));
    }
}
