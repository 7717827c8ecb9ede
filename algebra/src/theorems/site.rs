//! One fixed point: its coordinates, where it exists, and what is known there.
//!
//! A formula at a point has two forms. The *shown* one is short, and may use the coordinates' names
//! and named parts. The *exact* one has everything put in, so that zeros and signs can be seen.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use num_traits::One;

use super::eliminate::Case;
use super::piece::Piece;
use super::results::Relation;
use super::setting::Setting;
use crate::polynomial::{Polynomial, Variable, powers};
use crate::quadratic::Root;
use crate::ratio::Ratio;
use crate::ring::{Symbol, lowered};
use crate::sign::Facts;
use crate::work::{SMALL, attempt, is_spent};

/// A part with no more operators than this gets no name.
const INLINE: usize = 3;
/// A condition with no more operators than this is given in the parameters, not in named parts.
const BRIEF: usize = 6;

/// Named parts are not written out if that would take about this many terms.
const EXPANDED: f64 = 800.0;

/// An inequality.
#[derive(Clone, PartialEq)]
pub struct Test {
    pub left: Ratio,
    pub relation: Relation,
    pub right: Ratio,
}

impl Test {
    /// `left` compared with 0.
    pub fn new(left: Ratio, relation: Relation) -> Self {
        Self { left, relation, right: Ratio::whole(0) }
    }

    pub fn positive(left: Ratio) -> Self {
        Self::new(left, Relation::Greater)
    }
}

#[derive(Clone)]
pub struct Site<'a> {
    pub setting: &'a Setting<'a>,
    pub piece: &'a Piece,
    /// Its place among the points.
    pub number: usize,
    /// Its values grow by the exact form of each named part.
    pub case: Case,
    /// Which root it is, if one quadratic is all that remains.
    pub root: Option<Root>,
    pub state: Vec<Ratio>,
    /// Each as a sum. None for an explicit point.
    pub shown_equations: Vec<Vec<Ratio>>,
    pub exists: Vec<Test>,
    pub facts: Facts<'a>,
    /// The sign of det ∂G/∂x on the face, if elimination shows it.
    pub orientation: Option<i32>,
    /// Whether it lies on a corner or a jump of the map.
    pub is_on_border: bool,
    /// Whether the base of a real power is zero, so that the map has no value on one side.
    pub is_on_edge: bool,
    /// Shared by the copies of one point.
    exact_forms: Rc<RefCell<BTreeMap<Ratio, Option<Ratio>>>>,
}

impl<'a> Site<'a> {
    /// The points of `case` that may exist, and what was assumed not to vanish.
    pub fn all(
        setting: &'a Setting<'a>,
        piece: &'a Piece,
        case: &Case,
    ) -> (Vec<Self>, Vec<Polynomial>) {
        let coordinate = |&i: &Variable| case.values.get(&i).cloned().unwrap_or(Ratio::variable(i));
        let mut site = Self {
            setting,
            piece,
            number: 0,
            case: case.clone(),
            root: None,
            state: setting.states.iter().map(coordinate).collect(),
            shown_equations: Vec::new(),
            exists: Vec::new(),
            facts: setting.facts.clone(),
            orientation: None,
            is_on_border: false,
            is_on_edge: false,
            exact_forms: Rc::default(),
        };
        // These hold weakly. A point that meets one only for some parameters is not listed there.
        let mut generic = Vec::new();
        let weak = setting.restrictions.iter().filter(|entry| !entry.1).map(|entry| &entry.0);
        for (at, ratio) in piece.borders.iter().chain(&piece.bases).chain(weak).enumerate() {
            let Some(value) = site.evaluate(ratio) else { return Default::default() };
            site.is_on_border |= value.is_zero() && at < piece.borders.len();
            site.is_on_edge |= value.is_zero() && piece.bases.contains(ratio);
            if !value.is_zero() {
                let is_new =
                    |f: &&Polynomial| !case.positive.iter().any(|known| known.exponent(f) != 0);
                let zeros = value.zeros().filter(|f| !setting.ring.involves(f, &case.unknowns));
                generic.extend(zeros.filter(is_new).cloned());
                site.case.positive.push(value);
            }
        }
        let quadratic = site.polynomial().and_then(|(p, x)| Root::both(&p, x, &setting.facts));
        let sites: Vec<_> = match quadratic {
            Some((roots, sign)) => {
                generic.extend(roots[0].a.zeros().cloned());
                roots.into_iter().filter_map(|root| site.clone().at_root(root, sign)).collect()
            }
            None => site.implicit().into_iter().collect(),
        };
        (sites, generic)
    }

    /// The one equation in the one unknown, if that is what remains and it is a polynomial.
    pub fn polynomial(&self) -> Option<(Polynomial, Variable)> {
        let ([equation], [x]) = (&self.case.equations[..], &self.case.unknowns[..]) else {
            return None;
        };
        let p = equation.as_factor().filter(|p| self.setting.ring.is_polynomial(p, *x))?;
        Some((p.clone(), *x))
    }

    fn implicit(mut self) -> Option<Self> {
        self.find_existence()?;
        let cost = |ratio: &Ratio| self.setting.short.cost(ratio);
        self.shown_equations = match self.polynomial() {
            Some((p, x)) if cost(&Ratio::power(&p, 1)) > 2 * BRIEF => {
                let sign = self.facts.sign(&Ratio::from(&p.leading(x))).unwrap_or(1);
                let named = self.named_coefficients(&p, x, sign).into_iter().enumerate().rev();
                vec![named.map(|(k, c)| c * Ratio::variable(x).pow(k as i32)).collect()]
            }
            _ => self.case.equations.iter().map(|equation| vec![equation.clone()]).collect(),
        };
        Some(self)
    }

    fn named_coefficients(&mut self, p: &Polynomial, x: Variable, sign: i32) -> Vec<Ratio> {
        let all = p.coefficients(x).into_iter().enumerate();
        all.map(|(k, c)| self.name(format!("A{k}"), vec![Ratio::from(&c) * sign])).collect()
    }

    /// `sign` times the equation is the quadratic of `root`.
    fn at_root(mut self, root: Root, sign: i32) -> Option<Self> {
        let (ring, short, (p, x)) = (self.setting.ring, &self.setting.short, self.polynomial()?);
        let discriminant = root.discriminant();
        (self.root, self.exact_forms) = (Some(root.clone()), Rc::default());
        self.find_existence()?;
        let slope = self.facts.sign(&self.case.determinant).filter(|&slope| slope != 0);
        self.orientation = slope.map(|slope| slope * sign * root.branch);
        let [c, b, a] = <[Ratio; 3]>::try_from(self.named_coefficients(&p, x, sign)).ok()?;
        let named = Root { a, b, c, branch: root.branch };
        let parts: usize = [&root.a, &root.b, &root.c].map(|c| short.cost(c)).iter().sum();
        let (plain, brief) =
            (root.value(ring, &self.setting.facts, &discriminant)?, named.discriminant());
        let shown = named.value(ring, &self.setting.facts, &brief)?;
        let is_plain = short.cost(&plain) <= short.cost(&shown) + parts;
        self.state[x] = if is_plain { plain } else { shown };
        let reduced = self.setting.facts.reduced(&discriminant);
        for test in self.exists.iter_mut().filter(|test| test.left == reduced && !is_plain) {
            test.left = brief.clone();
        }
        self.facts.learn(&brief);
        Some(self)
    }

    /// Learns the conditions of the case, and keeps those that the others do not imply. `None` if
    /// they cannot hold.
    fn find_existence(&mut self) -> Option<()> {
        let (base, mut conditions) = (self.setting.facts.clone(), self.case.positive.clone());
        let discriminant = self.root.as_ref().map(Root::discriminant);
        conditions.sort_by_key(|ratio| self.setting.ring.varies(ratio, &self.case.unknowns));
        if let Some(discriminant) = &discriminant {
            self.facts.learn(discriminant).then_some(())?;
        }
        let mut kept = Vec::new();
        for condition in &conditions {
            let simpler = self.without_root(condition);
            self.facts.learn(&simpler).then_some(())?;
            kept.push(base.reduced(&simpler));
        }
        conditions.iter().all(|condition| self.facts.learn(condition)).then_some(())?;
        // The roots are real if the quadratic is negative somewhere.
        let edges = conditions.iter().flat_map(|ratio| ratio.factors.keys());
        let is_real = edges.filter_map(|factor| self.linear(factor)).any(|(root, _, at)| {
            let mut facts = base.clone();
            kept.iter().all(|ratio| facts.learn(ratio))
                && facts.sign(&root.product_about(&at)) == Some(-1)
        });
        kept.splice(0..0, discriminant.filter(|_| !is_real).map(|ratio| base.reduced(&ratio)));
        self.exists = base.minimal(kept)?.into_iter().map(Test::positive).collect();
        for ratio in self.case.nonzero.clone() {
            let is_constant =
                |f: &Polynomial| self.without_root(&Ratio::power(f, 1)).as_number().is_some();
            for factor in
                self.facts.zeros(&ratio).iter().filter(|f| !is_constant(f)).collect::<Vec<_>>()
            {
                self.exists.push(Test::new(Ratio::power(factor, 1), Relation::Differs));
            }
            self.facts.learn_nonzero(&ratio);
        }
        for i in self.setting.states.clone() {
            match self.facts.sign(&self.state[i]) {
                Some(sign @ (-1 | 1)) => drop(self.facts.learn(&(Ratio::variable(i) * sign))),
                None if self.facts.zeros(&self.state[i]).is_empty() => {
                    self.facts.learn_nonzero(&Ratio::variable(i));
                }
                _ => {}
            }
        }
        Some(())
    }

    /// For a factor that is a·(x − x₀) in the root x: the root, a and x₀.
    fn linear(&self, factor: &Polynomial) -> Option<(&Root, Ratio, Ratio)> {
        let (root, x) = (self.root.as_ref()?, *self.case.unknowns.first()?);
        let [b, a] = &factor.coefficients(x)[..] else { return None };
        let a = Ratio::from(a);
        self.setting.ring.is_polynomial(factor, x).then(|| (root, a.clone(), -Ratio::from(b) / a))
    }

    /// Something of the sign of the exact `ratio`, with the root of a quadratic taken out of it
    /// where that can be done.
    fn without_root(&self, ratio: &Ratio) -> Ratio {
        let factors = ratio.factors.iter().map(|(factor, &n)| {
            let side = attempt(SMALL, || {
                let (root, a, at) = self.linear(factor)?;
                Some(root.side(&at, &self.facts)? * self.facts.sign(&a)?)
            });
            side.filter(|side| !side.is_zero())
                .map_or_else(|| Ratio::power(factor, n), |side| side.pow(n))
        });
        Ratio::product(factors) * Ratio::number(ratio.coefficient.clone())
    }

    /// The exact form, or `None` where it is not defined.
    pub fn evaluate(&self, shown: &Ratio) -> Option<Ratio> {
        let mut exact = self.setting.ring.substitute(shown, &self.case.values)?;
        if let Some(root) = self.root.as_ref().filter(|root| root.b.is_zero()) {
            exact = lowered(&exact, self.case.unknowns[0], &(-&root.c / &root.a))?;
        }
        let equations = || self.case.equations.iter().filter_map(Ratio::as_factor);
        let vanishes = |factor: &Polynomial| equations().any(|p| factor.divided(p).is_some());
        if exact.poles().any(vanishes) {
            return None;
        }
        Some(if exact.zeros().any(vanishes) { Ratio::whole(0) } else { exact })
    }

    /// The exact form, unless it is much work.
    pub fn exact(&self, shown: &Ratio) -> Option<Ratio> {
        if let Some(known) = self.exact_forms.borrow().get(shown) {
            return known.clone();
        }
        let size = |v| self.case.values.get(&v).map_or(1.0, |value| value.len().max(1) as f64);
        let terms = shown.factors.keys().filter(|f| f.len() > 1).flat_map(Polynomial::terms);
        let sizes =
            terms.map(|term| powers(&term.0).map(|(v, e)| size(v).powi(e as i32)).product::<f64>());
        let has_parts = shown
            .variables()
            .iter()
            .any(|&v| matches!(self.setting.ring.symbol(v), Symbol::Part { .. }));
        let is_promising = !has_parts || sizes.sum::<f64>() <= EXPANDED;
        let exact = attempt(SMALL, || is_promising.then(|| self.evaluate(shown))?);
        if !is_spent() {
            self.exact_forms.borrow_mut().insert(shown.clone(), exact.clone());
        }
        exact
    }

    /// A name for the sum of `terms`, unless it is short.
    pub fn name(&mut self, name: String, terms: Vec<Ratio>) -> Ratio {
        self.name_beyond(INLINE, name, terms)
    }

    /// A name for the sum of `terms`, if it has more than `operators`.
    pub fn name_beyond(&mut self, operators: usize, name: String, terms: Vec<Ratio>) -> Ratio {
        let value = Ratio::sum(terms.clone());
        let is_symbol =
            value.as_factor().is_some_and(|factor| factor.len() == 1) && value.coefficient.is_one();
        if is_symbol || self.setting.short.cost(&value) <= operators {
            return value;
        }
        let sign = self.condition(&value).number_sign();
        let variable =
            self.setting.ring.variable(Symbol::Part { name, suffix: self.number, terms });
        let part = Ratio::variable(variable);
        self.case.values.insert(variable, self.exact(&value).unwrap_or_else(|| part.clone()));
        if let Some(sign @ (-1 | 1)) = sign {
            self.facts.learn(&(&part * sign));
        }
        part
    }

    /// The shortest known formula with the sign of `shown`, where the point exists.
    pub fn condition(&self, shown: &Ratio) -> Ratio {
        let exact = |ratio: &Ratio| {
            let reduced = self.facts.reduced(&self.exact(ratio)?);
            let rootless = self.facts.reduced(&self.without_root(&reduced));
            Some(if rootless.as_number().is_some() { rootless } else { reduced })
        };
        let reduced = self.facts.reduced(shown);
        let factors = reduced.factors.iter().map(|(factor, &n)| {
            let (factor, cost) = (Ratio::power(factor, 1), |r: &Ratio| self.setting.short.cost(r));
            let brief = if self.case.unknowns.is_empty() { BRIEF } else { 0 };
            let is_better = |r: &Ratio| {
                r.len() <= 3 * BRIEF.max(factor.len()) && cost(r) <= cost(&factor).max(brief)
            };
            exact(&factor).filter(is_better).unwrap_or_else(|| factor.clone()).pow(n)
        });
        let each = self
            .facts
            .reduced(&(Ratio::product(factors) * Ratio::number(reduced.coefficient.clone())));
        let whole = (each.factors.len() > 1).then(|| exact(&each)).flatten();
        whole.filter(|whole| whole.as_number().is_some()).unwrap_or(each)
    }
}
