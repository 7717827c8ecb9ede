//! The fixed points face by face: each variable that can stay at zero is either zero or not.

use super::Range;
use super::eliminate::{Case, Solved, solve};
use super::piece::Piece;
use super::setting::Setting;
use super::site::Site;
use crate::polynomial::Variable;
use crate::ratio::Ratio;
use crate::ring::Values;
use crate::work::{LARGE, attempt};

/// More points than this are left out.
const POINTS: usize = 64;

pub struct Found<'a> {
    pub sites: Vec<Site<'a>>,
    /// What was assumed not to vanish.
    pub generic: Vec<Ratio>,
    /// The smallest faces on which the map is nowhere defined, by the variables that are zero.
    pub undefined: Vec<Vec<Variable>>,
    /// Whether a cap left out points.
    pub has_dropped: bool,
}

pub fn search<'a>(setting: &'a Setting<'a>) -> Found<'a> {
    let (sites, generic, undefined, has_dropped) = Default::default();
    let mut found = Found { sites, generic, undefined, has_dropped };
    for piece in &setting.pieces {
        let is_split = |&i: &Variable| match setting.ranges[i] {
            Range::Real => attempt(LARGE, || {
                let at_zero = Values::from([(i, Ratio::whole(0))]);
                setting.ring.substitute(&piece.increments[i], &at_zero).filter(Ratio::is_zero)
            })
            .is_some(),
            range => range == Range::NonNegative,
        };
        let split: Vec<_> = setting.states.iter().copied().filter(is_split).collect();
        for mask in 0..1usize << split.len() {
            let zeros = split.iter().enumerate().filter(|(at, _)| mask >> at & 1 == 1);
            let zeros: Vec<_> = zeros.map(|(_, &i)| i).collect();
            match attempt(LARGE, || Some(face(setting, piece, &split, &zeros))) {
                Some(Some(case)) => found.add(setting, piece, solve(setting, case, 0)),
                Some(None) => found.add_undefined(setting, zeros),
                None => found.has_dropped = true,
            }
        }
    }
    found.sites.sort_by_cached_key(|site| {
        let is_zero: Vec<_> = site.state.iter().map(Ratio::is_zero).collect();
        (is_zero.iter().filter(|zero| !**zero).count(), is_zero)
    });
    found.has_dropped |= found.sites.len() > POINTS;
    found.sites.truncate(POINTS);
    found.sites.iter_mut().enumerate().for_each(|(number, site)| site.number = number);
    found
}

impl<'a> Found<'a> {
    fn add(&mut self, setting: &'a Setting<'a>, piece: &'a Piece, solved: Solved) {
        let mut generic = solved.generic;
        for case in solved.cases {
            match attempt(LARGE, || Some(Site::all(setting, piece, &case))) {
                Some((sites, assumed)) => {
                    self.sites.extend(sites);
                    generic.extend(assumed);
                }
                None => self.has_dropped = true,
            }
        }
        let reduced = generic.iter().map(|factor| setting.facts.reduced(&Ratio::power(factor, 1)));
        for factor in reduced.flat_map(|ratio| setting.facts.zeros(&ratio)) {
            let factor = Ratio::power(&factor, 1);
            if !self.generic.contains(&factor) {
                self.generic.push(factor);
            }
        }
    }

    fn add_undefined(&mut self, setting: &Setting<'_>, zeros: Vec<Variable>) {
        let is_known = self.undefined.iter().any(|face| face.iter().all(|i| zeros.contains(i)));
        if !is_known && setting.pieces.len() == 1 {
            self.undefined.push(zeros);
        }
    }
}

/// The equations where `zeros` vanish and the rest of `split` do not. `None` if the map is not
/// defined there.
fn face(
    setting: &Setting<'_>,
    piece: &Piece,
    split: &[Variable],
    zeros: &[Variable],
) -> Option<Case> {
    let unknowns: Vec<_> = setting.states.iter().copied().filter(|i| !zeros.contains(i)).collect();
    let mut case = Case {
        unknowns: setting.states.clone(),
        equations: piece.increments.clone(),
        values: Values::new(),
        positive: piece.positive.clone(),
        nonzero: piece.nonzero.clone(),
        determinant: Ratio::whole(1),
        is_capped: false,
    };
    for &i in &unknowns {
        match setting.ranges[i] {
            Range::Real if split.contains(&i) => case.nonzero.push(Ratio::variable(i)),
            Range::Real => {}
            _ => case.positive.push(Ratio::variable(i)),
        }
    }
    let values = zeros.iter().map(|&i| (i, Ratio::whole(0))).collect();
    let mut case = case.substituted(setting.ring, &values)?;
    for &i in zeros.iter().rev() {
        if case.equations[i].is_zero() {
            case.equations.remove(i);
        }
    }
    case.positive.extend(
        (setting.restrictions.iter().filter(|entry| entry.1))
            .map(|entry| setting.ring.substitute(&entry.0, &values))
            .collect::<Option<Vec<_>>>()?,
    );
    Some(case)
}
