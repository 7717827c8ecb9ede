//! Rational functions, always in factors. Products are then free, and signs can be read off.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use crate::factor::factor;
use crate::polynomial::{Polynomial, Variable};
use crate::work::{is_spent, spend};

/// A rational number times whole powers of the polynomials that [`factor`] gives. Zero has none.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ratio {
    pub coefficient: BigRational,
    pub factors: BTreeMap<Polynomial, i32>,
}

impl Ratio {
    pub fn number(coefficient: BigRational) -> Self {
        Self { coefficient, factors: BTreeMap::new() }
    }

    pub fn whole(n: impl Into<BigInt>) -> Self {
        Self::number(n.into().into())
    }

    pub fn variable(variable: Variable) -> Self {
        Self::power(&Polynomial::variable(variable), 1)
    }

    /// A power of what is already a factor.
    pub fn power(factor: &Polynomial, n: i32) -> Self {
        let factors = (n != 0).then(|| (factor.clone(), n)).into_iter().collect();
        Self { coefficient: BigRational::one(), factors }
    }

    pub fn is_zero(&self) -> bool {
        self.coefficient.is_zero()
    }

    pub fn as_number(&self) -> Option<&BigRational> {
        self.factors.is_empty().then_some(&self.coefficient)
    }

    pub fn as_whole(&self) -> Option<i32> {
        self.as_number().filter(|n| n.is_integer())?.to_i32()
    }

    /// The sign, if this is a number.
    pub fn number_sign(&self) -> Option<i32> {
        self.as_number()?.numer().signum().to_i32()
    }

    /// The one factor, if there is no other and its exponent is 1.
    pub fn as_factor(&self) -> Option<&Polynomial> {
        let (factor, &n) = self.factors.first_key_value()?;
        (self.factors.len() == 1 && n == 1).then_some(factor)
    }

    pub fn exponent(&self, factor: &Polynomial) -> i32 {
        self.factors.get(factor).copied().unwrap_or(0)
    }

    /// The factors above the line.
    pub fn zeros(&self) -> impl Iterator<Item = &Polynomial> {
        self.factors.iter().filter(|factor| *factor.1 > 0).map(|factor| factor.0)
    }

    /// The factors below the line.
    pub fn poles(&self) -> impl Iterator<Item = &Polynomial> {
        self.factors.iter().filter(|factor| *factor.1 < 0).map(|factor| factor.0)
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        self.factors.keys().flat_map(Polynomial::variables).collect()
    }

    /// The number of terms in all factors.
    pub fn len(&self) -> usize {
        self.factors.keys().map(Polynomial::len).sum()
    }

    pub fn pow(&self, n: i32) -> Self {
        if self.is_zero() && n < 0 {
            debug_assert!(is_spent(), "division by zero");
            return Self::whole(1);
        }
        let bits = self.coefficient.numer().bits() + self.coefficient.denom().bits();
        if n == 0 || !spend(bits as usize * n.unsigned_abs() as usize / 8) {
            return Self::whole(1);
        }
        let factors = self.factors.iter().map(|(f, e)| (f.clone(), e.saturating_mul(n))).collect();
        Self { coefficient: Pow::pow(&self.coefficient, n), factors }
    }

    /// The same without the factors that `keep` rejects.
    pub fn filtered(&self, keep: impl Fn(&Polynomial, i32) -> bool) -> Self {
        let mut kept = self.clone();
        kept.factors.retain(|factor, n| keep(factor, *n));
        kept
    }

    /// What stands above the line, multiplied out.
    pub fn numerator(&self) -> Polynomial {
        let above = self.factors.iter().filter(|factor| *factor.1 > 0);
        let start = Polynomial::whole(self.coefficient.numer().clone());
        above.fold(start, |all, (factor, &n)| match spend(n as usize) {
            true => &all * &factor.pow(n as usize),
            false => all,
        })
    }

    /// What multiplies each power of `variable`, which must not stand below the line.
    pub fn coefficients(&self, variable: Variable) -> Vec<Self> {
        let inside = Self { coefficient: One::one(), ..self.filtered(|f, _| f.has(variable)) };
        let outside = self.filtered(|f, _| !f.has(variable));
        inside.numerator().coefficients(variable).iter().map(|c| Self::from(c) * &outside).collect()
    }

    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut terms: Vec<Self> = terms.into_iter().filter(|term| !term.is_zero()).collect();
        if terms.len() < 2 {
            return terms.pop().unwrap_or_else(|| Self::whole(0));
        }
        let below = terms.iter().fold(BigInt::one(), |all, term| all.lcm(term.coefficient.denom()));
        let mut common = Self::number(BigRational::new_raw(BigInt::one(), below));
        for factor in terms.iter().flat_map(|term| term.factors.keys()).collect::<BTreeSet<_>>() {
            let least = terms.iter().map(|term| term.exponent(factor)).min().unwrap_or(0);
            common.factors.extend((least != 0).then(|| (factor.clone(), least)));
        }
        let inverse = common.pow(-1);
        let expanded: Vec<_> = terms.iter().map(|term| (term * &inverse).numerator()).collect();
        let mut rest = Polynomial::new(expanded.iter().flat_map(Polynomial::terms).cloned());
        for pole in inverse.zeros().filter(|pole| pole.len() > 1) {
            while let Some(quotient) = rest.divided(pole) {
                (rest, common) = (quotient, common * Self::power(pole, 1));
            }
        }
        common * Self::from(&rest)
    }

    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        factors.into_iter().fold(Self::whole(1), |all, factor| all * factor)
    }

    /// The value where each variable is `at` it.
    pub fn value(&self, at: impl Fn(Variable) -> f64) -> f64 {
        let start = self.coefficient.to_f64().unwrap_or(f64::NAN);
        self.factors.iter().fold(start, |all, (f, &n)| all * dmap_symbolic::powi(f.value(&at).0, n))
    }

    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::whole(0);
        }
        spend(1);
        let mut factors = self.factors.clone();
        for (factor, n) in &other.factors {
            let exponent = factors.entry(factor.clone()).or_default();
            *exponent = exponent.saturating_add(*n);
        }
        factors.retain(|_, n| *n != 0);
        let (a, b) = (&self.coefficient, &other.coefficient);
        // Most coefficients are whole, and the general product takes three divisors.
        let coefficient = match a.is_integer() && b.is_integer() {
            true => (a.numer() * b.numer()).into(),
            false => a * b,
        };
        Self { coefficient, factors }
    }
}

impl From<&Polynomial> for Ratio {
    fn from(p: &Polynomial) -> Self {
        let (content, all) = factor(p);
        let mut ratio = Self::whole(content);
        all.into_iter().for_each(|factor| *ratio.factors.entry(factor).or_default() += 1);
        ratio
    }
}

impl Neg for &Ratio {
    type Output = Ratio;

    fn neg(self) -> Ratio {
        -self.clone()
    }
}

impl Neg for Ratio {
    type Output = Self;

    fn neg(self) -> Self {
        Self { coefficient: -self.coefficient, ..self }
    }
}

/// An operator on values, references and small numbers alike.
macro_rules! operator {
    ($name:ident, $method:ident, $rule:expr) => {
        operator!($name, $method, $rule, Ratio);
        operator!($name, $method, $rule, &Ratio);
    };
    ($name:ident, $method:ident, $rule:expr, $left:ty) => {
        impl $name<&Ratio> for $left {
            type Output = Ratio;

            fn $method(self, other: &Ratio) -> Ratio {
                let rule: fn(&Ratio, &Ratio) -> Ratio = $rule;
                rule(std::borrow::Borrow::borrow(&self), other)
            }
        }

        impl $name<Ratio> for $left {
            type Output = Ratio;

            fn $method(self, other: Ratio) -> Ratio {
                self.$method(&other)
            }
        }

        impl $name<i32> for $left {
            type Output = Ratio;

            fn $method(self, other: i32) -> Ratio {
                self.$method(&Ratio::whole(other))
            }
        }
    };
}

operator!(Add, add, |a, b| Ratio::sum([a.clone(), b.clone()]));
operator!(Sub, sub, |a, b| Ratio::sum([a.clone(), b.neg()]));
operator!(Mul, mul, Ratio::times);
operator!(Div, div, |a, b| a.times(&b.pow(-1)));
