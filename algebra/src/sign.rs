//! Signs that follow from what is assumed. An answer is a proof; no answer proves nothing.
//!
//! A polynomial has a sign if all its terms have that sign, perhaps after a change of variable that
//! builds a fact in: 0 < m < 1 becomes m = 1/(1 + t), and r > p becomes r = p + t, with t > 0.

use std::cell::RefCell;
use std::collections::BTreeMap;

use dmap_symbolic::Unary;
use num_traits::Signed;

use crate::functions::{EXP, Function, LN, POW};
use crate::polynomial::{Polynomial, Variable, powers};
use crate::ratio::Ratio;
use crate::ring::{Ring, Symbol, Values, replace};
use crate::work::{SMALL, attempt, is_spent, spend};

/// Facts built in at once.
const DEPTH: usize = 2;
/// Random points at which a polynomial is tried first: most take both signs, and need no search.
const SAMPLES: usize = 120;
/// No search is made for a polynomial of more terms.
const TERMS: usize = 80;

type Signs = BTreeMap<Variable, i32>;
/// A factor and its sign.
type Fact = (Polynomial, i32);

/// What is known, beyond that parameters with positive values are positive.
#[derive(Clone)]
pub struct Facts<'r> {
    ring: &'r Ring,
    signed: Vec<Fact>,
    /// Positive products of factors whose own signs are unknown.
    products: Vec<Ratio>,
    nonzero: Vec<Polynomial>,
    answers: RefCell<BTreeMap<Polynomial, Option<i32>>>,
}

impl<'r> Facts<'r> {
    pub fn new(ring: &'r Ring) -> Self {
        let (signed, products, nonzero, answers) = Default::default();
        Self { ring, signed, products, nonzero, answers }
    }

    /// Takes `ratio` to be positive. False if it cannot be.
    pub fn learn(&mut self, ratio: &Ratio) -> bool {
        let reduced = self.reduced(ratio);
        self.learn_nonzero(ratio);
        self.learn_nonzero(&reduced);
        let reduced = self.reduced(&reduced);
        if let Some(sign) = reduced.number_sign() {
            return sign > 0;
        }
        self.answers.get_mut().retain(|_, answer| answer.is_some());
        let Some(factor) = reduced.as_factor() else {
            self.products.push(reduced);
            return true;
        };
        self.signed.push((factor.clone(), leading_sign(&reduced)));
        std::mem::take(&mut self.products).iter().all(|product| self.learn(product))
    }

    pub fn learn_nonzero(&mut self, ratio: &Ratio) {
        self.nonzero.extend(ratio.factors.keys().cloned());
    }

    /// The same conjunction of positive `conditions`, each simplified by the others, without those
    /// that the others imply. `None` if they cannot all hold.
    pub fn minimal(&self, mut conditions: Vec<Ratio>) -> Option<Vec<Ratio>> {
        for at in (0..conditions.len()).rev() {
            let mut others = self.clone();
            let mut places = (0..conditions.len()).filter(|&other| other != at);
            places.all(|other| others.learn(&conditions[other])).then_some(())?;
            conditions[at] = others.reduced(&conditions[at]);
            conditions[at].number_sign().is_none_or(|sign| sign > 0).then_some(())?;
        }
        conditions.retain(|ratio| ratio.as_number().is_none());
        Some(conditions)
    }

    pub fn is_nonzero(&self, factor: &Polynomial) -> bool {
        self.nonzero.contains(factor) || self.sign_of(factor).is_some()
    }

    /// The factors of `ratio` that may vanish.
    pub fn zeros(&self, ratio: &Ratio) -> Vec<Polynomial> {
        ratio.zeros().filter(|factor| !self.is_nonzero(factor)).cloned().collect()
    }

    /// −1, 0 or 1.
    pub fn sign(&self, ratio: &Ratio) -> Option<i32> {
        self.reduced(ratio).number_sign()
    }

    /// A polynomial with the sign of `ratio`, without the factors whose sign is known.
    pub fn reduced(&self, ratio: &Ratio) -> Ratio {
        let mut reduced = Ratio::whole(leading_sign(ratio));
        for (factor, &n) in &ratio.factors {
            let alike = match (self.sign_of(factor), self.alike(factor)) {
                (Some(sign), _) => Ratio::whole(sign),
                (_, Some(simpler)) => self.reduced(&simpler),
                _ => Ratio::power(factor, 1),
            };
            let power = if n < 0 || self.nonzero.contains(factor) { 0 } else { 2 };
            reduced = reduced * alike.pow(if n % 2 == 0 { power } else { 1 });
        }
        for product in &self.products {
            if product.factors.keys().all(|factor| reduced.exponent(factor) == 1) {
                reduced = reduced / product;
            }
        }
        reduced
    }

    /// Something simpler of the same sign: a − 1 for ln a, a for eᵃ − 1, and (a − 1)b for aᵇ − 1.
    fn alike(&self, factor: &Polynomial) -> Option<Ratio> {
        let [v] = factor.variables()[..] else { return None };
        let Symbol::Call(function, a) = self.ring.symbol(v) else { return None };
        let is_less_one = *factor == &Polynomial::variable(v) - &Polynomial::whole(1);
        match function {
            LN if factor.len() == 1 => Some(&a[0] - 1),
            EXP if is_less_one => Some(a[0].clone()),
            POW if is_less_one && self.sign(&a[0]) == Some(1) => Some((&a[0] - 1) * &a[1]),
            _ => None,
        }
    }

    /// −1 or 1.
    pub fn sign_of(&self, factor: &Polynomial) -> Option<i32> {
        if let Some(fact) = self.signed.iter().find(|fact| fact.0 == *factor) {
            return Some(fact.1);
        }
        if let Some(&answer) = self.answers.borrow().get(factor) {
            return answer;
        }
        let answer = match factor.as_variable() {
            Some(variable) => self.of_symbol(variable),
            None => self.of_sum(factor),
        };
        if !is_spent() {
            self.answers.borrow_mut().insert(factor.clone(), answer);
        }
        answer
    }

    fn of_symbol(&self, variable: Variable) -> Option<i32> {
        let sign = |ratio: &Ratio| self.sign(ratio).filter(|&sign| sign != 0);
        match self.ring.symbol(variable) {
            Symbol::Parameter(_, value) => (value > 0.0).then_some(1),
            Symbol::Pi | Symbol::Call(EXP | Function::Unary(Unary::Cosh), _) => Some(1),
            Symbol::Call(POW | Function::Unary(Unary::Gamma), a) => sign(&a[0]).filter(|&s| s > 0),
            Symbol::Call(LN, a) => sign(&(&a[0] - 1)),
            Symbol::Call(Function::Unary(Unary::Tanh | Unary::Sinh | Unary::Atan), a) => {
                sign(&a[0])
            }
            Symbol::Let(_, body) => sign(&body),
            Symbol::Part { terms, .. } => {
                let first = sign(terms.first()?)?;
                terms.iter().all(|term| sign(term) == Some(first)).then_some(first)
            }
            _ => None,
        }
    }

    fn of_sum(&self, p: &Polynomial) -> Option<i32> {
        let variables = p.variables();
        let sign = |v: Variable| Some((v, self.sign_of(&Polynomial::variable(v))?));
        let mut signs: Signs = variables.iter().filter_map(|&v| sign(v)).collect();
        if let Some(sign) = termwise(p, &signs) {
            return Some(sign);
        }
        // A later call may hold `p`, and its sign would be asked for without end.
        let last = *variables.last()?;
        let is_safe = |&v: &Variable| v <= last || self.ring.symbol(v).operands().is_empty();
        let mut facts = self.signed.clone();
        facts.retain(|fact| fact.0.len() > 1 && fact.0.variables().iter().all(is_safe));
        for &v in &variables {
            let less_one = &Polynomial::variable(v) - &Polynomial::whole(1);
            let sign = self.alike(&less_one).and_then(|simpler| self.sign(&simpler));
            facts.extend(sign.filter(|&sign| sign != 0).map(|sign| (less_one, sign)));
        }
        if p.len() > TERMS || (facts.is_empty() && p.len() < 3) {
            return None;
        }
        signs.extend(facts.iter().flat_map(|fact| fact.0.variables()).filter_map(sign));
        let may_hold = !takes_both_signs(p, &signs, &facts);
        may_hold.then(|| attempt(SMALL, || search(p, &signs, &facts, DEPTH))).flatten()
    }
}

fn leading_sign(ratio: &Ratio) -> i32 {
    i32::from(ratio.coefficient.is_positive()) - i32::from(ratio.coefficient.is_negative())
}

/// The sign that all terms share. A square of unknown sign may vanish, so one term must have none.
fn termwise(p: &Polynomial, signs: &Signs) -> Option<i32> {
    let (mut shared, mut is_strict) = (None, false);
    for (monomial, c) in p.terms() {
        let odd = powers(monomial).filter(|power| power.1 % 2 == 1);
        let sign = odd.map(|power| signs.get(&power.0)).product::<Option<i32>>()?;
        let sign = if c.is_negative() { -sign } else { sign };
        if *shared.get_or_insert(sign) != sign {
            return None;
        }
        is_strict |= powers(monomial).all(|power| signs.contains_key(&power.0));
    }
    shared.filter(|_| is_strict)
}

/// The sign that the coefficients of a positive variable share once squares are set aside, as in
/// 4a + (1 − b)².
fn by_squares(p: &Polynomial, signs: &Signs) -> Option<i32> {
    let positive = p.variables().into_iter().filter(|v| signs.get(v) == Some(&1));
    positive.map(|v| p.coefficients(v)).find_map(|coefficients| {
        let (mut shared, mut is_strict) = (None, false);
        for c in coefficients.iter().filter(|c| !c.is_zero()).map(Ratio::from) {
            let odd = c.factors.iter().filter(|factor| factor.1 % 2 == 1);
            let sign = odd.map(|factor| termwise(factor.0, signs)).product::<Option<i32>>()?;
            (*shared.get_or_insert(sign * leading_sign(&c)) == sign * leading_sign(&c))
                .then_some(())?;
            is_strict |= c.factors.keys().all(|factor| termwise(factor, signs).is_some());
        }
        shared.filter(|_| is_strict)
    })
}

fn takes_both_signs(p: &Polynomial, signs: &Signs, facts: &[Fact]) -> bool {
    let all = facts.iter().map(|fact| &fact.0).chain([p]);
    let end = all.flat_map(Polynomial::terms).map(|term| term.0.len()).max().unwrap_or(0);
    let (mut random, mut seen) = (fastrand::Rng::with_seed(1), None);
    (0..SAMPLES).any(|_| {
        let draw = |v| {
            let sign = signs.get(&v).copied().unwrap_or_else(|| if random.bool() { 1 } else { -1 });
            f64::from(sign) * (0.5 + random.f64()) * dmap_symbolic::powi(2.0, random.i32(-6..=6))
        };
        let point: Vec<f64> = (0..end).map(draw).collect();
        let is_positive = |p: &Polynomial| p.value(|v| point[v]).0 > 0.0;
        spend(1);
        facts.iter().all(|fact| is_positive(&fact.0) == (fact.1 > 0))
            && *seen.get_or_insert(is_positive(p)) != is_positive(p)
    })
}

fn search(p: &Polynomial, signs: &Signs, facts: &[Fact], depth: usize) -> Option<i32> {
    let known = facts.iter().find(|fact| fact.0 == *p).map(|fact| fact.1);
    if let Some(sign) = known
        .or_else(|| termwise(p, signs))
        .or_else(|| (depth == DEPTH).then(|| by_squares(p, signs))?)
    {
        return Some(sign);
    }
    let of_ratio = |ratio: &Ratio, signs: &Signs, facts: &[Fact], depth| {
        let each = ratio.factors.iter().map(|(factor, n)| {
            search(factor, signs, facts, depth).map(|sign| if n % 2 == 0 { 1 } else { sign })
        });
        Some(each.product::<Option<i32>>()? * leading_sign(ratio)).filter(|&sign| sign != 0)
    };
    let depth = depth.checked_sub(1)?;
    let built_in = |(fact, sign): &Fact, v: Variable| {
        let [b, a] = &fact.coefficients(v)[..] else { return None };
        let (a, t) = (Ratio::from(a), Ratio::variable(v));
        let side = of_ratio(&a, signs, facts, 0)? * sign;
        let bound = -Ratio::from(b) / a;
        let value = match signs.get(&v) {
            Some(1) if side < 0 => bound / (t + 1),
            _ => bound + t * side,
        };
        let mut signs = signs.clone();
        signs.insert(v, 1);
        let others: Vec<_> = facts.iter().filter(|fact| !fact.0.has(v)).cloned().collect();
        let changed = replace(&Ratio::power(p, 1), &Values::from([(v, value)]))?;
        of_ratio(&changed, &signs, &others, depth)
    };
    let variables = p.variables();
    let pairs = facts.iter().flat_map(|fact| variables.iter().map(move |&v| (fact, v)));
    let mut linear = pairs.filter(|(fact, v)| fact.0.degree(*v) == 1).take_while(|_| spend(1));
    linear.find_map(|(fact, v)| built_in(fact, v))
}
