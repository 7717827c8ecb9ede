//! Sparse polynomials with whole coefficients.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::work::spend;

/// A symbol, by its place in the [`Ring`](crate::ring::Ring).
pub type Variable = usize;

/// The exponent of each variable, without final zeros. Vectors then compare lexicographically.
pub type Monomial = Vec<u32>;

/// Unlike terms, the leading one first.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial(Rc<Vec<(Monomial, BigInt)>>);

pub fn exponent(monomial: &Monomial, variable: Variable) -> u32 {
    monomial.get(variable).copied().unwrap_or(0)
}

/// The variables of `monomial` with their exponents.
pub fn powers(monomial: &Monomial) -> impl Iterator<Item = (Variable, u32)> {
    monomial.iter().copied().enumerate().filter(|power| power.1 > 0)
}

fn trimmed(mut monomial: Monomial) -> Monomial {
    monomial.truncate(monomial.iter().rposition(|&e| e > 0).map_or(0, |last| last + 1));
    monomial
}

fn product(a: &Monomial, b: &Monomial) -> Monomial {
    (0..a.len().max(b.len())).map(|v| exponent(a, v).saturating_add(exponent(b, v))).collect()
}

fn quotient(a: &Monomial, b: &Monomial) -> Option<Monomial> {
    let each = (0..a.len().max(b.len())).map(|v| exponent(a, v).checked_sub(exponent(b, v)));
    each.collect::<Option<_>>().map(trimmed)
}

impl Polynomial {
    /// Collects like terms.
    pub fn new(terms: impl IntoIterator<Item = (Monomial, BigInt)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().map(|(m, c)| (trimmed(m), c)).collect();
        spend(terms.len());
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|later, kept| {
            let is_like = later.0 == kept.0;
            if is_like {
                kept.1 += &later.1;
            }
            is_like
        });
        terms.retain(|term| !term.1.is_zero());
        Self(Rc::new(terms))
    }

    pub fn whole(n: impl Into<BigInt>) -> Self {
        Self::new([(Vec::new(), n.into())])
    }

    pub fn variable(variable: Variable) -> Self {
        let monomial = (0..=variable).map(|v| u32::from(v == variable)).collect();
        Self(Rc::new(vec![(monomial, BigInt::one())]))
    }

    pub fn terms(&self) -> &[(Monomial, BigInt)] {
        &self.0
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The variable that this is, if it is one.
    pub fn as_variable(&self) -> Option<Variable> {
        let [(monomial, c)] = self.terms() else { return None };
        (c.is_one() && monomial.iter().sum::<u32>() == 1).then(|| monomial.len() - 1)
    }

    /// Ascending.
    pub fn variables(&self) -> Vec<Variable> {
        let end = self.0.iter().map(|term| term.0.len()).max().unwrap_or(0);
        (0..end).filter(|&v| self.has(v)).collect()
    }

    pub fn has(&self, variable: Variable) -> bool {
        self.0.iter().any(|term| exponent(&term.0, variable) > 0)
    }

    pub fn degree(&self, variable: Variable) -> usize {
        self.0.iter().map(|term| exponent(&term.0, variable)).max().unwrap_or(0) as usize
    }

    /// What multiplies each power of `variable`, from the power 0 up to the degree.
    pub fn coefficients(&self, variable: Variable) -> Vec<Self> {
        let mut parts = vec![Vec::new(); self.degree(variable) + 1];
        spend(self.len() + parts.len());
        for (monomial, c) in self.terms() {
            let mut rest = monomial.clone();
            let power = rest.get_mut(variable).map_or(0, std::mem::take);
            parts[power as usize].push((trimmed(rest), c.clone()));
        }
        parts.into_iter().map(|terms| Self(Rc::new(terms))).collect()
    }

    /// What multiplies the highest power of `variable`.
    pub fn leading(&self, variable: Variable) -> Self {
        self.coefficients(variable).pop().unwrap_or_default()
    }

    pub fn pow(&self, n: usize) -> Self {
        match n {
            0 => Self::whole(1),
            _ => (1..n).fold(self.clone(), |power, _| &power * self),
        }
    }

    /// The partial derivative, with all other variables independent.
    pub fn derivative(&self, variable: Variable) -> Self {
        Self::new(self.0.iter().filter(|term| exponent(&term.0, variable) > 0).map(|(m, c)| {
            let mut lower = m.clone();
            lower[variable] -= 1;
            (lower, c * m[variable])
        }))
    }

    /// The common term, with the sign of the leading one, and the quotient by it.
    pub fn primitive(&self) -> ((Monomial, BigInt), Self) {
        let Some((first, rest)) = self.0.split_first() else { return Default::default() };
        let (mut monomial, mut content) = (first.0.clone(), first.1.abs());
        for (m, c) in rest {
            monomial.iter_mut().enumerate().for_each(|(v, e)| *e = exponent(m, v).min(*e));
            if !content.is_one() {
                content = content.gcd(c);
            }
        }
        let (monomial, content) = (trimmed(monomial), content * first.1.signum());
        if monomial.is_empty() && content.is_one() {
            return ((monomial, content), self.clone());
        }
        let terms =
            self.0.iter().filter_map(|(m, c)| Some((quotient(m, &monomial)?, c / &content)));
        let rest = Self::new(terms);
        ((monomial, content), rest)
    }

    /// The quotient, if the division is exact.
    pub fn divided(&self, divisor: &Self) -> Option<Self> {
        let ((lead, scale), others) = divisor.0.split_first()?;
        quotient(&self.0.first()?.0, lead)?;
        quotient(&self.0.last()?.0, &divisor.0.last()?.0)?;
        let mut rest: BTreeMap<Monomial, BigInt> = self.0.iter().cloned().collect();
        let mut terms = Vec::new();
        while let Some((monomial, c)) = rest.pop_last() {
            if c.is_zero() {
                continue;
            }
            let (monomial, (c, remainder)) = (quotient(&monomial, lead)?, c.div_rem(scale));
            if !remainder.is_zero() || !spend(divisor.len()) {
                return None;
            }
            for (m, d) in others {
                *rest.entry(product(&monomial, m)).or_default() -= &c * d;
            }
            terms.push((monomial, c));
        }
        Some(Self(Rc::new(terms)))
    }

    /// The pseudo-remainder in `variable`, and the power of the divisor's leading coefficient by
    /// which `self` was multiplied to get it. Repeated, it leads to the resultant.
    pub fn remainder(&self, divisor: &Self, variable: Variable) -> (Self, usize) {
        let (degree, lead) = (divisor.degree(variable), divisor.leading(variable));
        let (mut rest, mut steps) = (self.clone(), 0);
        while !rest.is_zero() && rest.degree(variable) >= degree && spend(1) {
            let shift = Self::variable(variable).pow(rest.degree(variable) - degree);
            rest = &(&rest * &lead) - &(&(&rest.leading(variable) * &shift) * divisor);
            steps += 1;
        }
        (rest, steps)
    }

    /// The value modulo `prime`, which is below 2³², where each variable is `at` it.
    pub fn residue(&self, prime: u64, at: impl Fn(Variable) -> u64) -> u64 {
        spend(self.len());
        let modulus = BigInt::from(prime);
        let terms = self.0.iter().map(|(monomial, c)| {
            let c = c.mod_floor(&modulus).to_u64().unwrap_or(0);
            powers(monomial).fold(c, |all, (v, e)| (0..e).fold(all, |all, _| all * at(v) % prime))
        });
        terms.sum::<u64>() % prime
    }

    /// The value where each variable is `at` it, and the sum of the sizes of the terms.
    pub fn value(&self, at: impl Fn(Variable) -> f64) -> (f64, f64) {
        let terms = self.0.iter().map(|(monomial, c)| {
            let c = c.to_f64().unwrap_or(f64::NAN);
            powers(monomial).fold(c, |all, (v, e)| all * dmap_symbolic::powi(at(v), e as i32))
        });
        terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()))
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        Polynomial::new(self.0.iter().chain(other.terms()).cloned())
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial(Rc::new(self.0.iter().map(|(m, c)| (m.clone(), -c)).collect()))
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self + &-other
    }
}

/// The size of a polynomial's coefficients, by which a product is paid for.
fn words(p: &Polynomial) -> usize {
    p.0.iter().map(|t| 1 + t.1.bits() as usize / 256).sum()
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        if !spend(words(self).saturating_mul(words(other))) {
            return Polynomial::whole(1);
        }
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)));
        Polynomial::new(pairs.map(|(a, b)| (product(&a.0, &b.0), &a.1 * &b.1)))
    }
}
