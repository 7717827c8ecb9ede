//! Elimination. Every step splits a case into cases that share no solution and lose none, so it
//! may stop anywhere: what is left stays implicit.
//!
//! In order of preference, a step splits an equation into its factors, takes a logarithm or a root,
//! solves for a variable in which an equation is linear, or lowers a degree by pseudo-division.

use super::setting::Setting;
use crate::matrix::alternating;
use crate::polynomial::{Polynomial, Variable};
use crate::ratio::Ratio;
use crate::ring::{Ring, Symbol, Values};
use crate::sign::Facts;
use crate::work::{LARGE, SMALL, attempt};

/// Steps on the way to one case.
const DEPTH: usize = 80;
/// Linear equations whose results are compared before one is used.
const PIVOTS: usize = 4;
/// A pivot is not used if it means assuming that a polynomial of more terms does not vanish.
const GENERIC_TERMS: usize = 60;

/// A set of solutions.
#[derive(Clone)]
pub struct Case {
    pub unknowns: Vec<Variable>,
    /// Each is zero.
    pub equations: Vec<Ratio>,
    /// The other states, and some calls, in terms of the unknowns.
    pub values: Values,
    pub positive: Vec<Ratio>,
    pub nonzero: Vec<Ratio>,
    /// det ∂G/∂x on the face, over that of the equations in the unknowns. Zero if it is not known.
    pub determinant: Ratio,
    /// Whether elimination stopped at the limit on work.
    pub is_capped: bool,
}

#[derive(Default)]
pub struct Solved {
    pub cases: Vec<Case>,
    /// Functions of the parameters. Where one vanishes, there may be more solutions.
    pub generic: Vec<Polynomial>,
}

impl Case {
    /// `None` if that leaves no solution, because something is not defined.
    pub fn substituted(&self, ring: &Ring, values: &Values) -> Option<Self> {
        let one = |ratio: &Ratio| ring.substitute(ratio, values);
        let all = |list: &[Ratio]| list.iter().map(one).collect::<Option<Vec<_>>>();
        let known = self.values.iter().map(|(&v, value)| Some((v, one(value)?)));
        Some(Self {
            unknowns: self.unknowns.iter().copied().filter(|u| !values.contains_key(u)).collect(),
            equations: all(&self.equations)?,
            values: known.chain(values.clone().into_iter().map(Some)).collect::<Option<_>>()?,
            positive: all(&self.positive)?,
            nonzero: all(&self.nonzero).filter(|list| !list.iter().any(Ratio::is_zero))?,
            determinant: one(&self.determinant).unwrap_or_else(|| Ratio::whole(0)),
            is_capped: self.is_capped,
        })
    }

    /// `None` if the conditions contradict each other.
    fn facts<'r>(&self, setting: &Setting<'r>) -> Option<Facts<'r>> {
        let mut facts = setting.facts.clone();
        self.nonzero.iter().for_each(|ratio| facts.learn_nonzero(ratio));
        self.positive.iter().all(|ratio| facts.learn(ratio)).then_some(facts)
    }

    /// With `equations` in place of the one at `at`, and the determinant given up.
    fn replaced(&self, at: usize, equations: [Ratio; 2]) -> Self {
        let mut case = Self { determinant: Ratio::whole(0), ..self.clone() };
        case.equations.splice(at..=at, equations);
        case
    }
}

impl Solved {
    fn only(case: Case) -> Self {
        Self { cases: vec![case], generic: Vec::new() }
    }

    fn extend(&mut self, other: Self) {
        self.cases.extend(other.cases);
        self.generic.extend(other.generic);
    }
}

pub fn solve(setting: &Setting<'_>, case: Case, depth: usize) -> Solved {
    let step = || {
        let Some(facts) = case.facts(setting) else { return Some(Solved::default()) };
        let step = Step { setting, ring: setting.ring, case: &case, facts, depth: depth + 1 };
        let solved = step.split().or_else(|| step.invert()).or_else(|| step.pivot());
        Some(solved.or_else(|| step.divide()).unwrap_or_else(|| step.rest()))
    };
    let solved = attempt(LARGE, step);
    solved.unwrap_or_else(|| Solved::only(Case { is_capped: true, ..case }))
}

/// Each way to go on gives `None` if it does not apply.
struct Step<'a> {
    setting: &'a Setting<'a>,
    ring: &'a Ring,
    case: &'a Case,
    facts: Facts<'a>,
    depth: usize,
}

impl Step<'_> {
    fn solve(&self, case: Option<Case>) -> Solved {
        match case {
            Some(case) if self.depth < DEPTH => solve(self.setting, case, self.depth),
            Some(case) => Solved::only(Case { is_capped: true, ..case }),
            None => Solved::default(),
        }
    }

    /// The factors that may vanish, shortest first: those that read an unknown, and the others.
    fn zeros(&self, ratio: &Ratio) -> (Vec<Polynomial>, Vec<Polynomial>) {
        let is_kept = |factor: &Polynomial| {
            self.ring.involves(factor, &self.case.unknowns)
                || self.ring.may_vanish_identically(factor)
        };
        let mut zeros = self.facts.zeros(ratio);
        zeros.sort_by_key(Polynomial::len);
        zeros.into_iter().partition(is_kept)
    }

    /// The equations, once each is a single factor.
    fn polynomials(&self) -> impl Iterator<Item = (usize, &Polynomial)> {
        self.case.equations.iter().enumerate().filter_map(|(at, e)| Some((at, e.as_factor()?)))
    }

    /// Makes each equation one factor. A later factor is taken only where the earlier do not vanish.
    fn split(&self) -> Option<Solved> {
        let mut case = self.case.clone();
        case.equations.retain(|equation| !equation.is_zero());
        let zeros: Vec<_> = case.equations.iter().map(|equation| self.zeros(equation)).collect();
        if let Some(none) = zeros.iter().filter(|z| z.0.is_empty()).min_by_key(|z| z.1.len()) {
            return Some(Solved { cases: Vec::new(), generic: none.1.clone() });
        }
        let mut solved = Solved::default();
        let mut take = |case: &mut Case, at: usize, factor: &Polynomial| {
            let taken = Ratio::power(factor, 1);
            case.determinant = &case.determinant * &case.equations[at] / &taken;
            case.equations[at] = taken;
            solved.generic.extend(zeros[at].1.iter().cloned());
        };
        for (at, (only, _)) in zeros.iter().enumerate().filter(|z| z.1.0.len() == 1) {
            take(&mut case, at, &only[0]);
        }
        let mut branches = Vec::new();
        match zeros.iter().position(|z| z.0.len() > 1) {
            Some(at) => {
                for factor in &zeros[at].0 {
                    let mut branch = case.clone();
                    take(&mut branch, at, factor);
                    branches.push(branch);
                    case.nonzero.push(Ratio::power(factor, 1));
                }
            }
            None if case.equations == self.case.equations => return None,
            None => branches.push(case),
        }
        branches.into_iter().for_each(|branch| solved.extend(self.solve(Some(branch))));
        Some(solved)
    }

    /// Turns a·exp(u) + b = 0 into u = ln(−b/a), and likewise for a logarithm or a power.
    fn invert(&self) -> Option<Solved> {
        let (ring, unknowns) = (self.ring, &self.case.unknowns);
        let calls = |ratio: &Ratio| {
            let inner = ring.reads(ratio).into_iter().filter(|&v| ring.depends(v, unknowns));
            inner.filter(|v| !unknowns.contains(v)).count()
        };
        let inverted = |at: usize, p: &Polynomial, call: Variable| {
            let Symbol::Call(function, operands) = ring.symbol(call) else { return None };
            let [b, a] = &p.coefficients(call)[..] else { return None };
            let (a, b) = (Ratio::from(a), Ratio::from(b));
            let (value, (varying, mut generic)) = (-&b / &a, self.zeros(&a));
            let inverse = ring.inverse(call, &value, unknowns)?;
            // A power that may vanish would be lost with the condition that it is positive.
            let may_vanish =
                self.facts.sign(&Ratio::variable(call)).is_none() && inverse.positive.is_some();
            let (lost, assumed) = if may_vanish { self.zeros(&b) } else { Default::default() };
            if varying.len() + lost.len() > 0
                || calls(&inverse.equation) > calls(&operands[inverse.at])
            {
                return None;
            }
            generic.extend(assumed);
            let mut case = self.case.clone();
            let slope = ring.partial(function, &operands, inverse.at);
            case.determinant = case.determinant * a * slope.unwrap_or_else(|| Ratio::whole(0));
            case.equations[at] = inverse.equation;
            case.positive.extend(inverse.positive);
            let is_plain = calls(&value) == 0;
            let values = is_plain.then_some((call, value)).into_iter().collect();
            let mut solved = self.solve(case.substituted(ring, &values));
            solved.generic.extend(generic);
            Some(solved)
        };
        self.polynomials()
            .find_map(|(at, p)| p.variables().into_iter().find_map(|call| inverted(at, p, call)))
    }

    /// Solves au + b = 0 for u, choosing among the safest pivots the one that leaves least.
    fn pivot(&self) -> Option<Solved> {
        let (ring, unknowns) = (self.ring, &self.case.unknowns);
        let mut pivots = Vec::new();
        for (at, p) in self.polynomials() {
            let width = unknowns.iter().filter(|&&u| ring.involves(p, &[u])).count();
            for (column, &u) in unknowns.iter().enumerate().rev() {
                if let ([b, a], true) = (&p.coefficients(u)[..], ring.is_polynomial(p, u)) {
                    let (a, b) = (Ratio::from(a), Ratio::from(b));
                    let (varying, generic) = self.leading_zeros(&a, &b);
                    let is_inside =
                        self.polynomials().any(|(_, other)| !ring.is_polynomial(other, u));
                    let is_past = self.setting.pasts.contains_key(&u) && p.len() == 2;
                    let risk =
                        (!is_past, !varying.is_empty(), width > 1, is_inside, !generic.is_empty());
                    pivots.push(((risk, width), at, column, a, b));
                }
            }
        }
        pivots.sort_by_key(|pivot| pivot.0);
        let tried = pivots.into_iter().take(PIVOTS).filter_map(|((risk, _), at, column, a, b)| {
            let mut case = self.case.clone();
            case.equations.remove(at);
            case.determinant = case.determinant * &a * alternating(at + column);
            case.nonzero.push(a.clone());
            let values = Values::from([(unknowns[column], -&b / &a)]);
            let case = attempt(LARGE, || Some(case.substituted(ring, &values)))?;
            let equations = case.iter().flat_map(|case| &case.equations);
            let size: usize = equations.flat_map(Ratio::zeros).map(|f| f.len() - 1).sum();
            let may_degenerate = case.as_ref().is_some_and(|case| self.may_degenerate(case));
            Some(((risk, may_degenerate, size, a.len() + b.len()), case, at, a, b))
        });
        let mut tried: Vec<_> = tried.collect();
        tried.sort_by_key(|pivot| pivot.0);
        tried.into_iter().find_map(|(_, case, at, a, b)| {
            let mut solved = self.where_vanishes(&a, at, &b)?;
            solved.extend(self.solve(case));
            Some(solved)
        })
    }

    /// Whether one equation is left in `case`, and its leading coefficient may vanish.
    fn may_degenerate(&self, case: &Case) -> bool {
        let ([equation], [u]) = (&case.equations[..], &case.unknowns[..]) else { return false };
        let mut curved = equation.zeros().filter(|factor| factor.degree(*u) > 1);
        curved.any(|factor| !self.facts.zeros(&Ratio::from(&factor.leading(*u))).is_empty())
    }

    /// The factors of the leading coefficient `a` that may vanish together with the `rest`.
    fn leading_zeros(&self, a: &Ratio, rest: &Ratio) -> (Vec<Polynomial>, Vec<Polynomial>) {
        let is_clear = !rest.is_zero() && self.facts.zeros(rest).is_empty();
        if is_clear { Default::default() } else { self.zeros(a) }
    }

    /// The solutions at which the leading coefficient `a` of the equation `at` vanishes. `None` if
    /// they cannot be had in a useful form.
    fn where_vanishes(&self, a: &Ratio, at: usize, rest: &Ratio) -> Option<Solved> {
        let (varying, generic) = self.leading_zeros(a, rest);
        let mut solved = Solved { cases: Vec::new(), generic };
        if !varying.is_empty() {
            let a = Ratio::product(varying.iter().map(|factor| Ratio::power(factor, 1)));
            solved.extend(self.solve(Some(self.case.replaced(at, [a, rest.clone()]))));
        }
        let is_square = |case: &Case| case.equations.len() <= case.unknowns.len();
        let is_short = solved.generic.iter().all(|factor| factor.len() <= GENERIC_TERMS);
        (is_short && solved.cases.iter().all(is_square)).then_some(solved)
    }

    /// Replaces an equation by its remainder after another, unless the equations are triangular.
    fn divide(&self) -> Option<Solved> {
        let (ring, unknowns) = (self.ring, &self.case.unknowns);
        let mut core: Vec<_> = self.polynomials().collect();
        let readers = |core: &[(usize, &Polynomial)], u| -> Vec<usize> {
            (0..core.len()).filter(|&at| ring.involves(core[at].1, &[u])).collect()
        };
        while let Some(alone) = unknowns.iter().map(|&u| readers(&core, u)).find(|r| r.len() == 1) {
            core.remove(alone[0]);
        }
        let pairs = unknowns.iter().rev().filter_map(|&u| {
            let mut all: Vec<_> = readers(&core, u).into_iter().map(|at| core[at]).collect();
            all.sort_by_key(|(_, p)| (p.degree(u), p.len()));
            let is_polynomial = all.iter().all(|(_, p)| ring.is_polynomial(p, u));
            Some((u, *all.first()?, *all.get(1)?)).filter(|_| is_polynomial)
        });
        let (u, (by, divisor), (at, p)) =
            pairs.min_by_key(|(u, q, p)| (q.1.degree(*u), p.1.degree(*u)))?;
        let lead = divisor.leading(u);
        let tail = divisor - &(&lead * &Polynomial::variable(u).pow(divisor.degree(u)));
        let (lead, (rest, steps)) = (Ratio::from(&lead), p.remainder(divisor, u));
        let mut case = self.case.clone();
        case.equations[at] = Ratio::from(&rest);
        case.determinant = case.determinant * lead.pow(-(steps as i32));
        case.nonzero.push(lead.clone());
        let mut solved = self.where_vanishes(&lead, by, &Ratio::from(&tail))?;
        solved.extend(self.solve(Some(case)));
        (!solved.cases.iter().any(|case| case.is_capped)).then_some(solved)
    }

    /// The case as it stands, but for a solution 0 that no factor shows, as of x = a·tanh(x).
    fn rest(&self) -> Solved {
        let (mut case, unknowns) = (self.case.clone(), &self.case.unknowns);
        let zeros = unknowns.iter().map(|&u| (u, Ratio::whole(0))).collect();
        let origin = attempt(SMALL, || {
            let origin = case.substituted(self.ring, &zeros)?;
            origin.facts(self.setting).filter(|_| origin.equations.iter().all(Ratio::is_zero))?;
            Some(Case { equations: Vec::new(), ..origin })
        });
        let origin =
            origin.filter(|_| !unknowns.is_empty() && case.equations.len() >= unknowns.len());
        if origin.is_some() {
            case.nonzero.push(Ratio::sum(unknowns.iter().map(|&u| Ratio::variable(u).pow(2))));
        }
        Solved { cases: origin.into_iter().chain([case]).collect(), generic: Vec::new() }
    }
}
