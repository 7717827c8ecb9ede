//! Power series in a few complex variables about a real point, truncated at a low order. Running a
//! tape on them composes the map with a manifold, at a cost that is linear in the map's size.

mod elementary;
mod monomials;
mod operators;
#[cfg(test)]
mod tests;

pub(crate) use monomials::{Monomials, ORDER};
use num_complex::Complex64;

/// A polynomial, plus O(|w|^`remainder`) if the function is not smooth.
///
/// The remainder is what tells x·x^1.1 at 0, which has two derivatives, from x^1.1, which has one.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// In the order of [`Monomials`]. A constant has one; missing ones are 0.
    terms: Vec<Complex64>,
    remainder: f64,
}

impl Series {
    pub fn new(terms: Vec<Complex64>) -> Self {
        Self { terms, remainder: f64::INFINITY }
    }

    pub fn constant(value: f64) -> Self {
        Self::new(vec![value.into()])
    }

    pub fn term(&self, place: usize) -> Complex64 {
        self.terms.get(place).copied().unwrap_or_default()
    }

    /// Whether the terms up to `degree` exist.
    pub fn is_smooth_to(&self, degree: usize) -> bool {
        self.remainder > degree as f64 && self.terms.iter().all(|term| term.is_finite())
    }

    fn value(&self) -> f64 {
        self.terms[0].re
    }

    fn is_constant(&self) -> bool {
        self.terms.len() == 1 && self.remainder == f64::INFINITY
    }

    /// This, give or take O(|w|^`exponent`).
    fn blurred(self, exponent: f64) -> Self {
        Self { remainder: self.remainder.min(exponent), ..self }
    }
}

/// Seeded errors of a given relative size, which show how much of a result is rounding.
#[derive(Clone)]
pub(crate) struct Noise {
    random: fastrand::Rng,
    size: f64,
}

impl Noise {
    pub fn new(seed: u64, size: f64) -> Self {
        Self { random: fastrand::Rng::with_seed(seed), size }
    }

    /// The next relative error.
    pub fn draw(&mut self) -> f64 {
        self.size * (2.0 * self.random.f64() - 1.0)
    }
}

/// The arithmetic of series up to one degree.
pub(crate) struct Truncated {
    pub monomials: &'static Monomials,
    pub degree: usize,
    /// What disturbs the result of each operator of a tape.
    pub noise: Option<Noise>,
}

impl Truncated {
    pub fn product(&self, a: &Series, b: &Series) -> Series {
        let remainder = match a.remainder.min(b.remainder) {
            f64::INFINITY => f64::INFINITY,
            _ => (a.remainder + self.valuation(b)).min(b.remainder + self.valuation(a)),
        };
        let (a, b) = if a.terms.len() <= b.terms.len() { (a, b) } else { (b, a) };
        if let [factor] = a.terms[..] {
            return Series { terms: b.terms.iter().map(|b| factor * b).collect(), remainder };
        }
        let mut terms = vec![Complex64::ZERO; self.monomials.up_to(self.degree)];
        for degree in 0..=self.degree {
            let b = &b.terms[..b.terms.len().min(self.monomials.up_to(self.degree - degree))];
            for (i, a) in self.monomials.of_degree(degree).map(|i| (i, a.term(i))) {
                if a != Complex64::ZERO {
                    let places = self.monomials.multiples(i);
                    places.iter().zip(b).for_each(|(&place, b)| terms[place] += a * b);
                }
            }
        }
        Series { terms, remainder }
    }

    /// a + sign · b.
    fn sum(a: &Series, sign: f64, b: &Series) -> Series {
        let places = 0..a.terms.len().max(b.terms.len());
        let terms = places.map(|at| a.term(at) + sign * b.term(at)).collect();
        Series { terms, remainder: a.remainder.min(b.remainder) }
    }

    /// f(a), from the expansion of f about the value of a, by Horner's rule.
    fn compose(&self, f: &elementary::Taylor, a: &Series) -> Series {
        let mut increment = a.clone();
        increment.terms[0] = Complex64::ZERO;
        let top = (1..=self.degree).rfind(|&k| f[k] != 0.0).unwrap_or(1);
        let mut result = Series::constant(f[top]);
        for &coefficient in f[..top].iter().rev() {
            result = self.product(&result, &increment);
            result.terms[0] = coefficient.into();
        }
        result
    }

    /// An exponent v with a = O(|w|ᵛ).
    fn valuation(&self, a: &Series) -> f64 {
        let present = |&degree: &usize| {
            self.monomials.of_degree(degree).any(|at| a.term(at) != Complex64::ZERO)
        };
        match (0..=self.degree).find(present) {
            None if a.is_constant() => f64::INFINITY,
            lowest => (lowest.unwrap_or(self.degree + 1) as f64).min(a.remainder),
        }
    }
}
