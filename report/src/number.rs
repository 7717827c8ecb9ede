//! Numbers as text.

use dmap::num_complex::Complex64;

/// Six significant digits, which is what a summary shows.
pub fn short(value: f64) -> String {
    rounded(value, 6)
}

/// `digits` significant digits without trailing zeros, as C's `%g` gives.
pub fn rounded(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return exact(value) };
    let trim = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
            .to_owned()
    };
    match exponent.parse::<i32>().unwrap_or(0) {
        _ if value == 0.0 => "0".into(),
        power if (-4..digits as i32).contains(&power) => {
            trim(&format!("{value:.*}", (digits as i32 - 1 - power) as usize))
        }
        power => format!("{}e{power}", trim(mantissa)),
    }
}

/// As [`rounded`], with a true minus sign and a power of ten: `−1.5×10⁻⁷`.
pub fn typeset(value: f64, digits: usize) -> String {
    let raised =
        |c: char| c.to_digit(10).and_then(|n| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(n as usize)).unwrap_or('⁻');
    let text = rounded(value, digits);
    match text
        .split_once('e')
        .map(|(mantissa, power)| (mantissa, power.chars().map(raised).collect::<String>()))
    {
        Some(("1", power)) => format!("10{power}"),
        Some((mantissa, power)) => format!("{mantissa}×10{power}"),
        None => text,
    }
    .replace('-', "−")
}

/// The shortest text that reads back as `value`; `inf`, `-inf` or `nan` if it is not finite.
pub fn exact(value: f64) -> String {
    if value.is_nan() { "nan".into() } else { format!("{value:?}") }
}

pub fn complex(value: Complex64) -> String {
    // A part this small for the modulus is rounding, or at any rate beyond the digits shown.
    let visible = |part: f64| if part.abs() < 1e-7 * value.norm() { 0.0 } else { part };
    let value = Complex64::new(visible(value.re), visible(value.im));
    match value.im {
        0.0 => short(value.re),
        im => {
            format!("{} {} {}i", short(value.re), if im < 0.0 { '-' } else { '+' }, short(im.abs()))
        }
    }
}

/// `1.5` for one coordinate, `(1.5, 2)` for several.
pub fn point(state: &[f64]) -> String {
    tuple(state.iter().copied().map(short).collect())
}

/// `x`, or `(x, y)`.
pub fn names(names: &[&str]) -> String {
    tuple(names.iter().map(|&name| name.to_owned()).collect())
}

/// Items in brackets unless there is just one; a long list loses its middle.
pub fn tuple(items: Vec<String>) -> String {
    if items.len() == 1 { list(items) } else { format!("({})", list(items)) }
}

/// Items between commas; a long list loses its middle.
pub fn list(items: Vec<String>) -> String {
    list_of(8, items)
}

/// The same with up to `most` items.
pub fn list_of(most: usize, mut items: Vec<String>) -> String {
    if items.len() > most {
        items.splice(most - 2..items.len() - 1, ["…".to_owned()]);
    }
    items.join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn six_significant_digits() {
        for (value, text) in [
            (1.058_820_472_6, "1.05882"),
            (0.008_688_309_7, "0.00868831"),
            (-0.0, "0"),
            (100.0, "100"),
            (999_999.7, "1e6"),
            (0.999_999_97, "1"),
            (-3.792_268e-5, "-3.79227e-5"),
            (f64::NEG_INFINITY, "-inf"),
            (f64::NAN, "nan"),
        ] {
            assert_eq!(short(value), text);
        }
    }
}
