//! The operators of a tape, on series.

use dmap_symbolic::{Arithmetic, Binary, Constant, Unary, powi};

use super::elementary::{expansion, power};
use super::{Series, Truncated};
use crate::numeric::tolerance::NEARLY_CANCELLED;

impl Arithmetic for Truncated {
    type Value = Series;

    fn constant(&mut self, constant: &Constant) -> Series {
        Series::constant(constant.value)
    }

    fn pi(&mut self) -> Series {
        Series::constant(std::f64::consts::PI)
    }

    fn unary(&mut self, op: Unary, a: &Series) -> Series {
        let x = a.value();
        let flat = || Series::constant(op.apply(x));
        let result = match op {
            _ if a.is_constant() => return flat(),
            Unary::Sqrt if x == 0.0 => self.real_power(a, 0.5),
            Unary::Abs if x == 0.0 => flat().blurred(self.valuation(a)),
            Unary::Sign if x == 0.0 => flat().blurred(0.0),
            Unary::Floor if x == x.floor() => flat().blurred(0.0),
            Unary::Sign | Unary::Floor => locally_constant(op.apply(x), a),
            _ => self.compose(&expansion(op, x), a),
        };
        self.disturbed(result)
    }

    fn binary(&mut self, op: Binary, a: &Series, b: &Series) -> Series {
        let (x, y) = (a.value(), b.value());
        let value = op.apply(x, y);
        if a.is_constant() && b.is_constant() {
            // Parameters stay exact, since they may be exponents, unless they nearly cancel.
            let cancels = matches!(op, Binary::Add | Binary::Sub) && value.fract() != 0.0;
            let noise =
                self.noise.as_mut().filter(|_| cancels && value.abs() < NEARLY_CANCELLED * x.abs());
            return Series::constant(value + noise.map_or(0.0, |noise| x * noise.draw()));
        }
        let mut result = match op {
            Binary::Add => Self::sum(a, 1.0, b),
            Binary::Sub => Self::sum(a, -1.0, b),
            Binary::Scale if a.is_constant() && x == 0.0 => Series::constant(0.0),
            Binary::Mul | Binary::Scale => self.product(a, b),
            Binary::Div => self.product(a, &self.compose(&power(y, -1.0, 1.0 / y), b)),
            Binary::Pow if b.is_constant() => self.real_power(a, y),
            Binary::Pow => self.variable_power(a, b),
            Binary::Min | Binary::Max if x == y => {
                a.clone().blurred(self.valuation(&Self::sum(a, -1.0, b)))
            }
            Binary::Min | Binary::Max => if value == x { a } else { b }.clone(),
            Binary::Less | Binary::LessEqual | Binary::Equal => match x == y {
                true => Series::constant(value).blurred(0.0),
                false => locally_constant(value, &Self::sum(a, -1.0, b)),
            },
        };
        result.terms[0] = value.into();
        self.disturbed(result)
    }

    fn powi(&mut self, a: &Series, n: i32) -> Series {
        let value = powi(a.value(), n);
        if a.is_constant() {
            return Series::constant(value);
        }
        let result = self.compose(&power(a.value(), n.into(), value), a);
        self.disturbed(result)
    }

    fn select(&mut self, condition: &Series, a: &Series, b: &Series) -> Series {
        match condition.value() {
            x if x.is_nan() => condition.clone(),
            x => if x == 0.0 { b } else { a }.clone().blurred(condition.remainder),
        }
    }
}

impl Truncated {
    fn real_power(&self, a: &Series, p: f64) -> Series {
        let x = a.value();
        if x == 0.0 && p > 0.0 && p.fract() != 0.0 {
            return Series::constant(0.0).blurred(p * self.valuation(a));
        }
        self.compose(&power(x, p, x.powf(p)), a)
    }

    /// aᵇ = a^b₀ · exp((b − b₀) ln a).
    fn variable_power(&self, a: &Series, b: &Series) -> Series {
        /// ln |w| grows more slowly than |w| to minus this power.
        const LOGARITHM: f64 = 1e-9;
        let leading = self.real_power(a, b.value());
        let excess = Self::sum(b, -1.0, &Series::constant(b.value()));
        if a.value() == 0.0 {
            return leading
                .blurred(b.value() * self.valuation(a) + self.valuation(&excess) - LOGARITHM);
        }
        let ln = self.compose(&expansion(Unary::Ln, a.value()), a);
        let factor = self.compose(&expansion(Unary::Exp, 0.0), &self.product(&excess, &ln));
        self.product(&leading, &factor)
    }

    fn disturbed(&mut self, mut a: Series) -> Series {
        if let Some(noise) = self.noise.as_mut().filter(|_| !a.is_constant()) {
            a.terms.iter_mut().for_each(|term| *term *= 1.0 + noise.draw());
        }
        a
    }
}

/// A step function of `argument` away from its jumps, which is flat if the argument is continuous.
fn locally_constant(value: f64, argument: &Series) -> Series {
    Series::constant(value).blurred(if argument.remainder > 0.0 { f64::INFINITY } else { 0.0 })
}
