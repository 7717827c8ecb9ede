//! The Jacobian at a point, simplified with the fixed-point equations, and the factors of its
//! characteristic polynomial.

use super::site::Site;
use crate::matrix::{self, Matrix, alternating};
use crate::polynomial::{Polynomial, Variable};
use crate::ratio::Ratio;
use crate::ring::{Symbol, Values};
use crate::work::{SMALL, attempt};

/// An explicit point's entry is given in the parameters even if that takes this many more operators.
const EXPLICIT_BONUS: usize = 6;
/// No form of more terms than this is considered for its length.
const TERMS: usize = 60;

/// The matrix A for which the Jacobian is I + hA if the map has a step h, and otherwise A.
pub struct Linearization {
    /// Shown.
    pub entries: Matrix,
    pub factors: Vec<Factor>,
}

/// A factor of A's characteristic polynomial.
pub struct Factor {
    /// c₁ to cₘ, shown.
    pub coefficients: Vec<Ratio>,
    /// The variables of its block.
    pub block: Vec<Variable>,
}

impl Linearization {
    pub fn new(site: &mut Site<'_>) -> Result<Self, &'static str> {
        if site.is_on_border {
            return Err("it lies on a corner or a jump of the map, where there is no Jacobian");
        }
        let (states, has_step) = (&site.setting.states, site.setting.step.is_some());
        let row =
            |&i: &usize| states.iter().map(|&j| entry(site, i, j)).collect::<Option<Vec<_>>>();
        let sums: Vec<_> = (states.iter().map(row).collect::<Option<_>>())
            .ok_or("a derivative is unbounded there, or not defined for all parameters")?;
        let mut entries: Matrix = sums
            .iter()
            .map(|row| row.iter().map(|sum| Ratio::sum(sum.clone())).collect())
            .collect();
        let mut blocks = matrix::blocks(&entries);
        blocks.retain(|block| !site.setting.determined.contains(&block[0]));
        for (i, j) in states.iter().flat_map(|&i| states.iter().map(move |&j| (i, j))) {
            let name = match (i == j && blocks.contains(&vec![i]), has_step) {
                (true, true) => format!("G{}", i + 1),
                (true, false) => format!("lambda{}", i + 1),
                (false, true) => format!("a{}{}", i + 1, j + 1),
                (false, false) => format!("j{}{}", i + 1, j + 1),
            };
            entries[i][j] = site.name(name, sums[i][j].clone());
        }
        let factors: Vec<Factor> =
            blocks.iter().flat_map(|block| factors(site, &entries, block)).collect();
        // An entry that is the whole trace needs no name of its own.
        for (c, i) in factors
            .iter()
            .filter(|f| f.coefficients.len() > 1)
            .flat_map(|f| f.block.iter().map(|&i| (-&f.coefficients[0], i)))
        {
            if site.exact(&c).is_some_and(|c| Some(c) == site.exact(&entries[i][i])) {
                entries[i][i] = c;
            }
        }
        Ok(Self { entries, factors })
    }

    /// Whether every multiplier has a formula.
    pub fn is_solved(&self) -> bool {
        self.factors.iter().all(|factor| factor.coefficients.len() == 1)
    }
}

/// The shortest of several forms of Aᵢⱼ, as a sum. Where g vanishes and x does not, ∂g = x·∂(g/x).
fn entry(site: &Site<'_>, i: Variable, j: Variable) -> Option<Vec<Ratio>> {
    let (ring, short, x) = (site.setting.ring, &site.setting.short, Ratio::variable(i));
    let step = site.setting.step.map_or_else(|| Ratio::whole(1), Ratio::variable);
    let g = &site.piece.increments[i] / &step;
    let identity = Ratio::whole(i32::from(i == j && site.setting.step.is_none()));
    let is_plain = |&(&v, value): &(&Variable, &Ratio)| match ring.symbol(v) {
        Symbol::State(_) => value.is_zero(),
        symbol => matches!(symbol, Symbol::Call(..)),
    };
    let mut plain: Values = site.setting.pasts.clone();
    plain.extend(site.case.values.iter().filter(is_plain).map(|(&v, r)| (v, r.clone())));
    let slope = |term: &Ratio, unit: &Ratio| {
        ring.substitute(&(ring.derivative(&(term / unit), j)? * unit), &plain)
    };
    let whole = slope(&g, &Ratio::whole(1))?;
    let exact = site.evaluate(&whole)? + &identity;
    if exact.as_number().is_some() {
        return Some(vec![exact]);
    }
    let mut units = vec![Ratio::whole(1)];
    if i == j && !site.state[i].is_zero() && site.facts.zeros(&x).is_empty() {
        let power = x.as_factor().map_or(0, |x| g.exponent(x));
        units.insert(0, x.pow(power.max(1)));
    }
    let terms = site.piece.terms[i].iter().flatten().cloned().chain([-&x]).map(|term| term / &step);
    let terms = site.piece.terms[i].is_some().then(|| grouped(site, terms.collect()));
    let mut forms: Vec<Vec<Ratio>> = Vec::new();
    for unit in &units {
        forms.extend(terms.as_ref().and_then(|terms| {
            attempt(SMALL, || terms.iter().map(|term| slope(term, unit)).collect())
        }));
        forms.extend(attempt(SMALL, || Some(vec![slope(&g, unit)?])));
    }
    if let [vanishing] = &site.facts.zeros(&g)[..]
        && g.exponent(vanishing) == 1
    {
        let vanishing = Ratio::power(vanishing, 1);
        let others = site.exact(&(&g / &vanishing)).filter(|others| !others.is_zero());
        forms.extend(
            others.and_then(|_| attempt(SMALL, || Some(vec![slope(&g, &(&g / &vanishing))?]))),
        );
    }
    forms.push(vec![whole]);
    let mut best = (usize::MAX, vec![exact.clone()]);
    let mut consider = |form: Vec<Ratio>, penalty: usize| {
        let form = grouped(site, form);
        if form.iter().map(Ratio::len).sum::<usize>() <= TERMS
            && short.sum_cost(&form) + penalty < best.0
        {
            best = (short.sum_cost(&form) + penalty, form);
        }
    };
    consider(vec![exact], 0);
    for mut form in forms {
        form.insert(0, identity.clone());
        // A form with a pole at the point has no value there.
        let Some(explicit) = form.iter().map(|term| site.exact(term)).collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        let sum = attempt(SMALL, || site.evaluate(&Ratio::sum(explicit.clone())));
        sum.into_iter().for_each(|sum| consider(vec![sum], 0));
        consider(explicit, 0);
        consider(form, if site.case.unknowns.is_empty() { EXPLICIT_BONUS } else { 0 });
    }
    Some(best.1)
}

/// `terms`, with those of like denominators added up where that is shorter.
fn grouped(site: &Site<'_>, terms: Vec<Ratio>) -> Vec<Ratio> {
    let is_kept =
        |f: &&Polynomial| site.setting.ring.involves(f, &site.setting.states) || f.len() > 1;
    let key = |term: &Ratio| {
        term.poles().filter(is_kept).map(|f| (f.clone(), term.exponent(f))).collect::<Vec<_>>()
    };
    let mut groups: Vec<Vec<Ratio>> = Vec::new();
    for term in terms.into_iter().filter(|term| !term.is_zero()) {
        match groups.iter_mut().find(|group| key(&group[0]) == key(&term)) {
            Some(group) => group.push(term),
            None => groups.push(vec![term]),
        }
    }
    let short = &site.setting.short;
    let joined = groups.into_iter().flat_map(|group| {
        let sum = Ratio::sum(group.clone());
        let is_longer =
            group.len() > 1 && (sum.len() > TERMS || short.cost(&sum) > short.sum_cost(&group));
        if is_longer { group } else { vec![sum] }
    });
    joined.filter(|term| !term.is_zero()).collect()
}

/// The characteristic polynomial of a block, in its factors if it has any.
fn factors(site: &mut Site<'_>, entries: &Matrix, block: &[Variable]) -> Vec<Factor> {
    let (ring, short) = (site.setting.ring, &site.setting.short);
    let shown = matrix::characteristic(entries, block);
    if block.len() == 1 {
        return vec![Factor { coefficients: shown, block: block.to_vec() }];
    }
    // An explicit point's coefficients often cancel down to little, so they are worth more work.
    let harder =
        |c| attempt(4 * SMALL, || site.case.unknowns.is_empty().then(|| site.evaluate(c))?);
    let exact: Vec<_> = shown.iter().map(|c| site.exact(c).or_else(|| harder(c))).collect();
    let split = attempt(SMALL, || {
        let lambda = ring.variable(Symbol::Dummy);
        let horner =
            |all: Ratio, c: &Option<Ratio>| Some(all * Ratio::variable(lambda) + c.as_ref()?);
        let polynomial = exact.iter().try_fold(Ratio::whole(1), horner)?;
        let parts = polynomial.factors.iter().filter(|factor| factor.0.has(lambda));
        let monic = parts.flat_map(|(factor, &n)| {
            let all: Vec<_> = factor.coefficients(lambda).iter().rev().map(Ratio::from).collect();
            vec![all[1..].iter().map(|c| c / &all[0]).collect::<Vec<_>>(); n.max(0) as usize]
        });
        Some(monic.collect::<Vec<_>>()).filter(|all| all.len() > 1)
    });
    let inside: usize = (block.iter().flat_map(|&i| block.iter().map(move |&j| &entries[i][j])))
        .flat_map(Ratio::variables)
        .map(|v| match ring.symbol(v) {
            Symbol::Part { terms, .. } if site.case.unknowns.is_empty() => short.sum_cost(&terms),
            _ => 0,
        })
        .sum();
    let shorter = shown.into_iter().zip(exact).map(|(shown, exact)| {
        let is_better =
            |r: &Ratio| r.len() <= TERMS && short.cost(r) <= short.cost(&shown) + inside;
        exact.filter(is_better).unwrap_or(shown)
    });
    let all = split.unwrap_or_else(|| vec![shorter.collect()]);
    let has_step = site.setting.step.is_some();
    let is_part = |v| matches!(ring.symbol(v), Symbol::Part { .. });
    let named = all.into_iter().enumerate().map(|(at, all)| {
        let (m, place) = (all.len(), block[at.min(block.len() - 1)] + 1);
        let coefficients = all.into_iter().zip(1..).map(|(c, k)| {
            let (name, sign) = match (m, has_step) {
                (1, true) => (format!("G{place}"), -1),
                (1, false) => (format!("lambda{place}"), -1),
                (_, true) => (format!("S{k}"), 1),
                (2, false) => (if k == 1 { "T" } else { "D" }.to_owned(), alternating(k)),
                _ => (format!("C{k}"), 1),
            };
            let is_wanted = m > 1 && (has_step || c.variables().iter().any(|&v| is_part(v)));
            let c = vec![c * sign];
            (if is_wanted { site.name_beyond(0, name, c) } else { site.name(name, c) }) * sign
        });
        Factor { coefficients: coefficients.collect(), block: block.to_vec() }
    });
    named.collect()
}
