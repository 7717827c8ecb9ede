//! The monomials that index a series, and their multiplication table.

use std::ops::Range;
use std::sync::OnceLock;

/// The highest degree kept.
pub(crate) const ORDER: usize = 5;
/// The most variables: two complex pairs.
const VARIABLES: usize = 4;

/// The power of each variable.
pub(crate) type Exponents = [usize; VARIABLES];

/// By degree, and within a degree as 1; u, v; u², uv, v². Truncating keeps a prefix.
pub(crate) struct Monomials {
    exponents: Vec<Exponents>,
    /// Where each degree starts.
    starts: Vec<usize>,
    /// `products[i][j]` is the place of monomial i times monomial j, up to [`ORDER`].
    products: Vec<Vec<usize>>,
}

impl Monomials {
    /// The table for one to four variables.
    pub fn of(variables: usize) -> &'static Self {
        static TABLES: [OnceLock<Monomials>; VARIABLES] = [const { OnceLock::new() }; VARIABLES];
        TABLES[variables - 1].get_or_init(|| Self::new(variables))
    }

    fn new(variables: usize) -> Self {
        let base = ORDER + 1;
        let digits = |code: usize| std::array::from_fn(|i| code / base.pow(i as u32) % base);
        let degree = |exponents: &Exponents| exponents.iter().sum::<usize>();
        let all = (0..base.pow(variables as u32)).map(digits);
        let mut exponents: Vec<Exponents> = all.filter(|m| degree(m) <= ORDER).collect();
        exponents.sort_by_key(|m| (degree(m), std::cmp::Reverse(*m)));
        let starts = (0..=base).map(|d| exponents.partition_point(|m| degree(m) < d)).collect();
        let mut table = Self { exponents, starts, products: Vec::new() };
        let multiples = |a: &Exponents| {
            let factors = table.exponents[..table.up_to(ORDER - degree(a))].iter();
            factors.map(|b| table.place(&[0, 1, 2, 3].map(|i| a[i] + b[i]))).collect()
        };
        table.products = table.exponents.iter().map(multiples).collect();
        table
    }

    /// How many have at most this degree.
    pub fn up_to(&self, degree: usize) -> usize {
        self.starts[degree + 1]
    }

    /// The places of those of this degree.
    pub fn of_degree(&self, degree: usize) -> Range<usize> {
        self.starts[degree]..self.starts[degree + 1]
    }

    pub fn exponents(&self, place: usize) -> Exponents {
        self.exponents[place]
    }

    /// The place of a monomial of the table; exponents left out are 0.
    pub fn place(&self, exponents: &[usize]) -> usize {
        let Range { start, end } = self.of_degree(exponents.iter().sum());
        start + self.exponents[start..end].partition_point(|m| m[..exponents.len()] > *exponents)
    }

    pub(super) fn multiples(&self, place: usize) -> &[usize] {
        &self.products[place]
    }
}
