//! The search for a short way to write a polynomial that does not factor: as a sum of products,
//! collected in one of its variables or in a bracket such as 1 − m.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use num_traits::{One, Signed};

use crate::polynomial::{Polynomial, Variable};
use crate::ratio::Ratio;
use crate::ring::{Ring, Symbol};
use crate::work::{SMALL, attempt, is_spent};

/// A longer polynomial is left multiplied out.
const TERMS: usize = 120;
/// The most terms of a bracket in which another polynomial is collected.
const BRACKET: usize = 3;

/// Products whose sum is a polynomial, and the operators that it then takes.
pub struct Form {
    pub parts: Vec<Ratio>,
    operators: usize,
}

/// Finds each polynomial's form once.
pub struct Shortener<'r> {
    ring: &'r Ring,
    forms: RefCell<BTreeMap<Polynomial, Rc<Form>>>,
}

impl<'r> Shortener<'r> {
    pub fn new(ring: &'r Ring) -> Self {
        Self { ring, forms: RefCell::default() }
    }

    /// The operators and calls that `ratio` takes to write. A name takes none.
    pub fn cost(&self, ratio: &Ratio) -> usize {
        self.product_cost(ratio, &|factor| self.factor_cost(factor))
    }

    pub fn sum_cost(&self, terms: &[Ratio]) -> usize {
        terms.iter().map(|term| self.cost(term) + 1).sum::<usize>().saturating_sub(1)
    }

    pub fn factor_cost(&self, factor: &Polynomial) -> usize {
        match factor.as_variable().map(|v| self.ring.symbol(v)) {
            Some(Symbol::Call(_, operands)) => self.sum_cost(&operands).max(1),
            Some(_) => 0,
            None => self.form(factor).operators,
        }
    }

    fn product_cost(&self, ratio: &Ratio, inside: &dyn Fn(&Polynomial) -> usize) -> usize {
        let above = !ratio.coefficient.numer().abs().is_one() || ratio.zeros().next().is_none();
        let numbers = usize::from(above) + usize::from(!ratio.coefficient.is_integer());
        let each = ratio.factors.iter().map(|(f, n)| 1 + inside(f) + usize::from(n.abs() > 1));
        numbers + each.sum::<usize>() - 1
    }

    /// The cost if no factor were shortened.
    fn plain_cost(&self, parts: &[Ratio]) -> usize {
        let expanded = |factor: &Polynomial| {
            let each = factor.terms().iter().map(|(monomial, c)| {
                let powers: u32 = monomial.iter().map(|&e| e.min(2)).sum();
                powers as usize + usize::from(powers == 0 || !c.abs().is_one())
            });
            each.sum::<usize>().saturating_sub(1)
        };
        parts.iter().map(|part| self.product_cost(part, &expanded) + 1).sum()
    }

    pub fn form(&self, p: &Polynomial) -> Rc<Form> {
        if let Some(known) = self.forms.borrow().get(p) {
            return known.clone();
        }
        let terms = p.terms().iter().map(|term| Ratio::from(&Polynomial::new([term.clone()])));
        let is_searched = (3..=TERMS).contains(&p.len());
        let mut all = is_searched.then(|| attempt(SMALL, || Some(self.collected(p)))).flatten();
        let all = all.get_or_insert_default();
        all.sort_by_cached_key(|parts| self.plain_cost(parts));
        all.dedup();
        all.truncate(if p.len() <= 16 { 3 } else { 2 });
        let forms = std::iter::once(terms.collect()).chain(all.drain(..));
        let form = |parts: Vec<Ratio>| Form { operators: self.sum_cost(&parts), parts };
        let best = forms.map(form).min_by_key(|form| form.operators);
        let best = Rc::new(best.unwrap_or(Form { parts: Vec::new(), operators: 0 }));
        if !is_spent() {
            self.forms.borrow_mut().insert(p.clone(), best.clone());
        }
        best
    }

    /// `p` in powers of each variable, and of each bracket that appears in doing so.
    fn collected(&self, p: &Polynomial) -> Vec<Vec<Ratio>> {
        let in_powers = |coefficients: &[Polynomial], base: &Polynomial| -> Vec<Ratio> {
            let parts = coefficients.iter().enumerate().rev().filter(|part| !part.1.is_zero());
            parts.map(|(k, c)| Ratio::from(c) * Ratio::power(base, k as i32)).collect()
        };
        let in_variable = |v| in_powers(&p.coefficients(v), &Polynomial::variable(v));
        let mut all: Vec<_> = p.variables().into_iter().rev().map(in_variable).collect();
        let factors = all.iter().flatten().flat_map(|part| part.factors.keys());
        let is_short = |f: &&Polynomial| (2..=BRACKET.min(p.len() - 1)).contains(&f.len());
        for bracket in factors.filter(is_short).cloned().collect::<BTreeSet<_>>() {
            let shifted = bracket.variables().into_iter().filter_map(|v| shifted(p, &bracket, v));
            all.extend(shifted.map(|coefficients| in_powers(&coefficients, &bracket)));
        }
        all.retain(|parts| parts.len() > 1);
        all
    }
}

/// The coefficients of `p` in powers of `bracket`, which takes the place of `v` if it is ±v + ….
fn shifted(p: &Polynomial, bracket: &Polynomial, v: Variable) -> Option<Vec<Polynomial>> {
    let [rest, sign] = &bracket.coefficients(v)[..] else { return None };
    if sign * sign != Polynomial::whole(1) {
        return None;
    }
    let value = &(&Polynomial::variable(v) - rest) * sign;
    let horner = |all: Polynomial, c: &Polynomial| &(&all * &value) + c;
    Some(p.coefficients(v).iter().rev().fold(Polynomial::default(), horner).coefficients(v))
}
