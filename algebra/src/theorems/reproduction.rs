//! The reproduction number: the spectral radius of F(I − T)⁻¹, where F + T is the Jacobian of the
//! invaders at a point without them, and F comes from the terms that involve another variable.

use dmap_symbolic::Binary;

use super::setting::Setting;
use super::{Finding, Problem};
use crate::functions::Function;
use crate::matrix::{Matrix, adjugate, characteristic, determinant, dot, shifted};
use crate::polynomial::Variable;
use crate::ratio::Ratio;
use crate::read::Reader;
use crate::ring::{Ring, Symbol, Values};
use crate::work::{LARGE, attempt};

pub struct Invasion {
    /// The place of the point that is invaded.
    pub point: usize,
    /// Whether another point is as good.
    pub is_ambiguous: bool,
    /// For each invader, its new infections and its transitions, as sums.
    pub split: Vec<(Variable, [Vec<Ratio>; 2])>,
    pub number: Ratio,
}

/// `None` without invaders.
pub fn next_generation(
    problem: &Problem<'_>,
    setting: &Setting<'_>,
    findings: &[Finding<'_>],
) -> Option<Result<Invasion, &'static str>> {
    let found = || attempt(LARGE, || Some(invasion(problem, setting, findings)));
    (!problem.invaders.is_empty()).then(|| found().unwrap_or(Err(TOO_LONG)))
}

const TOO_LONG: &str = "its formula passes the limit on work";

fn invasion(
    problem: &Problem<'_>,
    setting: &Setting<'_>,
    findings: &[Finding<'_>],
) -> Result<Invasion, &'static str> {
    let (ring, invaders) = (setting.ring, Vec::from_iter(problem.invaders.iter().map(|i| i.0)));
    let residents: Vec<_> =
        setting.states.iter().copied().filter(|i| !invaders.contains(i)).collect();
    let free = findings.iter().map(|finding| &finding.site);
    let free: Vec<_> =
        free.filter(|site| invaders.iter().all(|&i| site.state[i].is_zero())).collect();
    let site = free.last().ok_or("no fixed point is without the invaders")?;
    let size = |state: &[Ratio]| state.iter().filter(|x| !x.is_zero()).count();
    let is_ambiguous =
        free.iter().filter(|other| size(&other.state) == size(&site.state)).count() > 1;
    let mut reader = Reader::new(ring, &problem.model.graph, setting.inputs.clone());
    let terms = problem.invaders.iter().map(|&(i, next)| Some((i, reader.terms(next)?)));
    let terms: Vec<_> = terms.collect::<Option<_>>().ok_or(TOO_LONG)?;
    let has_residents =
        terms.iter().flat_map(|row| &row.1).any(|term| ring.varies(term, &residents));
    let split = terms.into_iter().map(|(i, terms)| {
        // With no one else to involve, as with hosts and vectors in proportions, any other invader counts.
        let others = setting
            .states
            .iter()
            .copied()
            .filter(|j| *j != i && (!has_residents || residents.contains(j)));
        let others: Vec<_> = others.collect();
        let (new, rest): (Vec<_>, Vec<_>) =
            terms.into_iter().partition(|term| ring.varies(term, &others));
        (i, [new, rest].map(|terms| shorter(setting, terms)))
    });
    let split: Vec<_> = split.collect();
    // The number is a formula in the parameters alone, if the point is.
    let own =
        site.state.iter().cloned().enumerate().filter(|(i, _)| site.case.unknowns.contains(i));
    let own: Values = own.collect();
    let slope = |terms: &[Ratio], j| {
        ring.substitute(&site.evaluate(&ring.derivative(&Ratio::sum(terms.to_vec()), j)?)?, &own)
    };
    let jacobian = |part: usize| -> Option<Matrix> {
        split.iter().map(|row| invaders.iter().map(|&j| slope(&row.1[part], j)).collect()).collect()
    };
    let (f, t) =
        jacobian(0).zip(jacobian(1)).ok_or("a derivative is not defined without the invaders")?;
    if f.iter().flatten().all(Ratio::is_zero) {
        return Err(
            "no term that involves another variable gives rise to invaders while they are rare",
        );
    }
    let loss = shifted(&t, &Ratio::whole(-1));
    let scale = Some(-determinant(&loss))
        .filter(|d| !d.is_zero())
        .ok_or("the invaders never leave: I − T is singular")?;
    let inverse = adjugate(&loss);
    let column = |j: usize| inverse.iter().map(|row| &row[j] / &scale).collect::<Vec<_>>();
    let next: Matrix =
        f.iter().map(|row| (0..f.len()).map(|j| dot(row, &column(j))).collect()).collect();
    let number =
        spectral_radius(ring, &next).ok_or("it is a root of a polynomial of degree 3 or more")?;
    Ok(Invasion { point: site.number, is_ambiguous, split, number })
}

fn shorter(setting: &Setting<'_>, terms: Vec<Ratio>) -> Vec<Ratio> {
    let sum = vec![Ratio::sum(terms.clone())];
    if setting.short.sum_cost(&sum) <= setting.short.sum_cost(&terms) { sum } else { terms }
}

/// The largest eigenvalue of a matrix without negative entries.
fn spectral_radius(ring: &Ring, a: &Matrix) -> Option<Ratio> {
    let (lambda, all) = (ring.variable(Symbol::Dummy), Vec::from_iter(0..a.len()));
    let horner = |all: Ratio, c: &Ratio| all * Ratio::variable(lambda) + c;
    let polynomial = characteristic(a, &all).iter().fold(Ratio::whole(1), horner);
    let mut roots = Vec::new();
    for factor in polynomial.zeros().filter(|factor| factor.has(lambda) && factor.len() > 1) {
        let c: Vec<_> = factor.coefficients(lambda).iter().map(Ratio::from).collect();
        let monic = |k: usize| -&c[k] / &c[c.len() - 1];
        roots.push(match c.len() - 1 {
            1 => monic(0),
            2 => (ring.sqrt(&(monic(1).pow(2) + monic(0) * 4))? + monic(1)) / 2,
            m if c[1..m].iter().all(Ratio::is_zero) => {
                ring.pow(&monic(0), &(Ratio::whole(1) / m as i32))?
            }
            _ => return None,
        });
    }
    let first = roots.pop().unwrap_or_else(|| Ratio::whole(0));
    roots
        .into_iter()
        .try_fold(first, |all, root| ring.call(Function::Binary(Binary::Max), &[root, all]))
}
