//! Following each connecting orbit once along the first parameter, and each tangency once in both.

use super::connecting::{Connecting, Orbit, Path, Sample};
use super::seeds::Seed;
use super::tolerance::{DRIFT, REFINED, SAME_TANGENCY};
use super::{Tangency, TangencyCurve, TangencyOptions, TangencyPoint};
use crate::manifolds::tolerance::SAME_ORBIT;
use crate::manifolds::{Connection, ScaledMap};
use crate::model::wording::rounded;
use crate::numeric::Budget;
use crate::path::tolerance::FINE_ZERO;
use crate::path::{End, Follower, Hermite, Window, Work, bracketed_zero};
use crate::{Result, System, Vary};

/// The most connecting orbits and the most curves that are followed.
const ORBITS: usize = 400;
const CURVES: usize = 100;
/// The work for each of the two, and the share of a follower's usual work that one path may take.
const WORK: f64 = 1e10;
const EFFORT: f64 = 0.4;
/// The least number of steps across the range in the search, which only needs changes of sign.
const SEARCH_POINTS: usize = 20;
/// An orbit whose ends drift from the saddles is tried again with tails this many times its length.
const TAILS: [usize; 3] = [0, 1, 4];

type Paths<'a> = Follower<'a, Connecting<'a>>;

/// A tangency, with what is needed to know it again and to follow it.
pub(super) struct Found {
    pub tangency: Tangency,
    orbit: Orbit,
    saddles: [usize; 2],
    signature: f64,
}

pub(super) struct Survey<'a> {
    /// The model with a wider box, since an orbit may run along the edge of its own.
    pub system: &'a System,
    pub map: ScaledMap<'a>,
    pub options: &'a TangencyOptions,
    pub found: Vec<Found>,
    pub curves: Vec<TangencyCurve>,
    pub orbits: usize,
    pub work: Work,
    pub warnings: Vec<String>,
    /// Each cause for which a path stopped short, with the first place and the count.
    pub faults: Vec<(String, String, usize)>,
}

impl<'a> Survey<'a> {
    /// Locates the tangencies of the `seeds`, which lie at the `searched` values.
    pub fn along(&mut self, vary: &Vary, seeds: &[Seed], searched: &[f64]) -> Result<()> {
        let (mut budget, mut followed) = (Budget::new(WORK), Vec::<(f64, f64)>::new());
        for (done, seed) in seeds.iter().enumerate() {
            let (value, signature) = (seed.orbit.values[0], self.signature(&seed.orbit));
            let is_same = |old: &(f64, f64)| {
                old.0 == value && (old.1 - signature).abs() <= SAME_ORBIT * signature
            };
            if followed.iter().any(is_same) {
                continue;
            }
            if self.orbits == ORBITS || budget.is_spent() {
                self.warnings.insert(0, format!(
                    "the limit on work was reached, so only the {} shortest connecting orbits are \
                     followed: ask for shorter manifolds or a shorter range",
                    self.orbits
                ));
                break;
            }
            self.options.report(0.2 + 0.5 * budget.share().max(done as f64 / seeds.len() as f64));
            followed.push((value, signature));
            let mut follower = self.follower(&[vary], SEARCH_POINTS)?;
            let Some(path) = self.trace(&mut follower, &seed.orbit, "connecting orbit") else {
                continue;
            };
            self.orbits += 1;
            for &value in searched {
                let passes = passages(&mut follower, &path, value);
                followed.extend(passes.iter().map(|orbit| (value, self.signature(orbit))));
            }
            for piece in follower.pieces(&path) {
                self.note_ends(&follower, &piece, "connecting orbit");
                for i in (0..piece.samples.len()).filter(|&i| piece.samples[i].event.is_some()) {
                    self.add(&mut follower, &piece, i, seed.saddles, vary);
                }
            }
            if !follower.warnings.is_empty() {
                let what = "the angle between the manifolds changes sign at a corner of the map or too \
                            fast to locate, on the orbit found";
                self.note(what.to_owned(), format!("{} = {}", vary.name(), rounded(value)));
            }
            budget.spend(
                follower.work.linearizations as f64 * follower.system.work(&path.samples[0]),
            );
            self.work = self.work + follower.work;
        }
        Ok(())
    }

    /// Follows the tangencies through both ranges: for each pair of saddles the first and the last,
    /// then the others from the shortest.
    pub fn across(&mut self, varies: [&Vary; 2]) -> Result<()> {
        let set = self.system.parameter(varies[1].name()).unwrap_or(varies[1].low());
        let is_inner = |found: &Found| {
            let others = || self.found.iter().filter(|other| other.saddles == found.saddles);
            others().any(|other| other.orbit.values[0] < found.orbit.values[0])
                && others().any(|other| other.orbit.values[0] > found.orbit.values[0])
        };
        let mut order: Vec<usize> = (0..self.found.len()).collect();
        order.sort_by_cached_key(|&i| is_inner(&self.found[i]));
        let mut budget = Budget::new(WORK);
        for (done, &i) in order.iter().enumerate() {
            if self.found[i].tangency.curve.is_some() {
                continue;
            }
            if self.curves.len() >= CURVES || budget.is_spent() {
                self.warnings.insert(0, format!(
                    "the limit on work was reached, so {} of {} tangencies are not followed (the first \
                     and the last of each pair of saddles are): ask for shorter manifolds",
                    order.len() - done,
                    order.len()
                ));
                break;
            }
            self.options.report(0.7 + 0.3 * budget.share().max(done as f64 / order.len() as f64));
            let (mut follower, mut start) =
                (self.follower(&varies, self.options.points)?, self.found[i].orbit.clone());
            start.values.push(set);
            let Some(path) = self.trace(&mut follower, &start, "tangency") else { continue };
            for piece in follower.pieces(&path) {
                self.note_ends(&follower, &piece, "tangency");
                let passes = passages(&mut follower, &piece, set);
                for orbit in passes.iter().filter_map(|orbit| follower.system.refined(orbit).ok()) {
                    if let Some(known) = self.position(&orbit.0, varies[0]) {
                        self.found[known].tangency.curve = Some(self.curves.len());
                    }
                }
                let curve = curve(&mut follower, &piece, self.found[i].tangency.kind);
                self.curves.push(curve);
            }
            budget.spend(
                follower.work.linearizations as f64 * follower.system.work(&path.samples[0]),
            );
            self.work = self.work + follower.work;
        }
        Ok(())
    }

    fn follower(&self, varies: &[&Vary], points: usize) -> Result<Paths<'a>> {
        let window = Window::new(self.system, varies, points, false)?;
        let system = Connecting::new(self.map.clone(), window.free.clone());
        Ok(Follower::new(self.system, system, window, EFFORT))
    }

    fn signature(&self, orbit: &Orbit) -> f64 {
        self.map.signature(&orbit.states, orbit.frame.len() / 4 - 1)
    }

    /// The path through `start`, with tails that are long enough for all of it if that is possible.
    fn trace(&mut self, follower: &mut Paths<'_>, start: &Orbit, noun: &str) -> Option<Path> {
        let (periods, mut path) = (start.states.len() / (start.frame.len() - 4), None);
        for tails in TAILS {
            let Ok(orbit) = follower.system.padded(start, tails * periods) else { break };
            let mut guess: Sample =
                follower.window.sample(&self.map.unscaled(&orbit.states), &orbit.values);
            guess.frame = orbit.frame;
            guess.tangent = (1..=guess.z.len()).map(|i| f64::from(i == guess.z.len())).collect();
            follower.window.admit(&guess);
            follower.adapt(&mut guess);
            let Ok(seed) = follower.correct(guess) else { break };
            if path.insert(follower.trace(seed)).tips().all(|(_, tip)| tip.data.drift <= DRIFT) {
                break;
            }
        }
        if path.is_none() {
            let what = format!("a {noun} is not followed, since its equations are singular");
            self.note(what, self.place(follower, &start.values));
        }
        path
    }

    /// Lists the tangency at point `i` of `piece`, unless it is known.
    fn add(
        &mut self,
        follower: &mut Paths<'_>,
        piece: &Path,
        i: usize,
        saddles: [usize; 2],
        vary: &Vary,
    ) {
        let (at, system) = (&piece.samples[i], &mut follower.system);
        let (located, value) = (system.orbit(at), at.values()[0]);
        let is_near = |(_, change): &(Orbit, f64)| *change <= REFINED * scale(vary);
        let (orbit, error, closest) = match system.refined(&located).ok().filter(is_near) {
            Some((orbit, change)) => (orbit, Some(change), system.meeting.closest),
            None => (located, None, at.data.closest),
        };
        if self.position(&orbit, vary).is_some() {
            return;
        }
        let beside = [i.saturating_sub(1), (i + 1).min(piece.samples.len() - 1)];
        let [before, after] = beside.map(|j| piece.samples[j].values()[0] - value);
        let states: Vec<_> = orbit.states.chunks(2).map(|x| self.map.published(x)).collect();
        let tangency = Tangency {
            kind: Connection::between(saddles),
            parameters: self.system.named(&follower.window.free.at(&orbit.values)),
            error,
            exist_above: (before * after >= 0.0).then_some(before + after > 0.0),
            saddles: [0, orbit.frame.len() / 2]
                .map(|at| self.map.published(&orbit.frame[at..at + 2])),
            state: states[closest].clone(),
            orbit: states,
            curve: None,
        };
        self.found.push(Found { tangency, signature: self.signature(&orbit), orbit, saddles });
    }

    fn position(&self, orbit: &Orbit, vary: &Vary) -> Option<usize> {
        let signature = self.signature(orbit);
        self.found.iter().position(|old| {
            let share = if old.tangency.error.is_some() { SAME_TANGENCY } else { SAME_ORBIT };
            (old.orbit.values[0] - orbit.values[0]).abs() <= share * scale(vary)
                && (old.signature - signature).abs() <= share.sqrt() * signature
        })
    }

    fn note_ends(&mut self, follower: &Paths<'_>, piece: &Path, noun: &str) {
        for (end, tip) in piece.tips() {
            let cause = match end {
                End::Range | End::Closed => continue,
                _ if follower.window.at_range_end(tip) => continue,
                _ if tip.data.drift > DRIFT => "it no longer reaches its saddles",
                End::Box | End::Unbounded => "it goes far outside the box",
                End::Kink => "it meets a corner or a jump of the map",
                End::Undefined => "the map or a derivative is not defined beyond",
                End::PointLimit => "it has reached the limit on points",
                _ => "its equations are singular, as where a saddle bifurcates",
            };
            self.note(
                format!("a {noun} stops short, since {cause},"),
                self.place(follower, tip.values()),
            );
        }
    }

    fn place(&self, follower: &Paths<'_>, values: &[f64]) -> String {
        let (names, free) = (self.system.parameter_names(), &follower.window.free.indices);
        let named = free
            .iter()
            .zip(values)
            .map(|(&i, &value)| format!("{} = {}", names[i], rounded(value)));
        named.collect::<Vec<_>>().join(", ")
    }

    fn note(&mut self, what: String, place: String) {
        match self.faults.iter_mut().find(|fault| fault.0 == what) {
            Some(fault) => fault.2 += 1,
            None => self.faults.push((what, place, 1)),
        }
    }
}

/// The size against which a parameter's changes are measured.
fn scale(vary: &Vary) -> f64 {
    vary.low().abs().max(vary.high().abs())
}

/// The orbits of `path` whose last free parameter is `value`.
fn passages(follower: &mut Paths<'_>, path: &Path, value: f64) -> Vec<Orbit> {
    let last = path.samples[0].z.len() - 1;
    let passes = path.samples.windows(2).filter_map(|step| {
        let (ends, cubic) =
            ([step[0].z[last] - value, step[1].z[last] - value], Hermite::new(&step[0], &step[1]));
        if ends[0] * ends[1] > 0.0 {
            return None;
        }
        let mut z =
            cubic.at(bracketed_zero(ends, FINE_ZERO, |t| cubic.coordinate(last, t).0 - value)?).z;
        z[last] = value;
        let at = follower
            .correct(step[0].moved(z, (0..=last).map(|i| f64::from(i == last)).collect()))
            .ok()?;
        let orbit = follower.system.orbit(&at);
        follower.system.padded(&orbit, 0).ok()
    });
    passes.collect()
}

fn curve(follower: &mut Paths<'_>, piece: &Path, kind: Connection) -> TangencyCurve {
    let (system, last) = (&mut follower.system, piece.samples.len() - 1);
    let errors = [0, last / 2, last].map(|i| {
        let orbit = system.orbit(&piece.samples[i]);
        system.refined(&orbit).ok().map(|(_, change)| change)
    });
    let point = |at: &Sample| {
        let state =
            system.map.published(&system.map.scaled(&at.orbit()[2 * at.data.closest..][..2]));
        TangencyPoint { values: [at.values()[0], at.values()[1]], state }
    };
    let (points, error) =
        (piece.samples.iter().map(point).collect(), errors.into_iter().flatten().reduce(f64::max));
    TangencyCurve { kind, points, ends: piece.ends, error }
}
