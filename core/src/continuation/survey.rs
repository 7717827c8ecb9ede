//! Following every branch once, and listing every bifurcation once.

use std::collections::{BTreeMap, VecDeque};

use num_complex::Complex64;

use super::crossings::Test;
use super::tolerance::LEVEL;
use super::{Branches, ContinuationOptions, Found, Path, Sample, Shooting};
use crate::normal_form::{Kind, NormalForm};
use crate::path::{DefiningSystem, End, MOST_PATHS, Task, Window};
use crate::{Result, System, Vary};

/// The branches along one parameter.
pub(crate) struct Survey<'a> {
    pub follower: Branches<'a>,
    pub branches: Vec<Path>,
    /// By ascending parameter.
    pub found: Vec<Found>,
    options: &'a ContinuationOptions,
    /// Seeds of the period in hand.
    seeds: VecDeque<Sample>,
    /// Seeds of longer periods, by period.
    longer: BTreeMap<usize, VecDeque<Sample>>,
}

impl<'a> Survey<'a> {
    pub fn run(system: &'a System, vary: &Vary, options: &'a ContinuationOptions) -> Result<Self> {
        let window = Window::new(system, &[vary], options.points, options.near.is_none())?;
        let cycle = Shooting::new(system, window.free.clone())?;
        let mut follower = options.follower(system, cycle, window);
        let seeds = match &options.near {
            Some(near) => Vec::from_iter(follower.seed_near(vary, options.period, near)?),
            None => follower.seeds_in_box(vary, options.period)?,
        };
        seeds.iter().for_each(|seed| follower.window.admit(seed));
        let (branches, found, longer) = Default::default();
        let mut survey = Self { follower, branches, found, options, seeds: seeds.into(), longer };
        while !survey.seeds.is_empty() {
            survey.follow_seeds();
            survey.seeds = survey.longer.pop_first().unwrap_or_default().1;
        }
        survey.follower.warn_of_resting(&survey.branches);
        if survey.branches.is_empty() && survey.follower.warnings.is_empty() {
            let what = match options.period {
                1 => "fixed point".to_owned(),
                k => format!("cycle of period {k}"),
            };
            let name = vary.name();
            survey
                .follower
                .warn(format!("no {what} was found in the box over this range of `{name}`"));
        }
        survey.found.sort_by(|a, b| a.at.values()[0].total_cmp(&b.at.values()[0]));
        Ok(survey)
    }

    fn follow_seeds(&mut self) {
        let mut paths: Vec<Path> = vec![];
        while let Some(seed) = self.seeds.pop_front() {
            let escaped = self.follower.window.exit(&seed).is_some();
            if escaped || paths.iter().any(|path| self.follower.covers(path, &seed)) {
                continue;
            }
            let task = if seed.may_be_stable() { Task::Path } else { Task::SidePath };
            if !self.branches.is_empty() && !self.follower.allows(task) {
                self.follower
                    .warn_of_budget("not every branch is followed (stable ones come first)");
                self.seeds.retain(|seed| seed.may_be_stable() && self.follower.allows(Task::Path));
                continue;
            }
            if self.branches.len().max(paths.len()) >= MOST_PATHS {
                self.follower.warn(format!("only the first {MOST_PATHS} branches are followed"));
                return self.longer.clear();
            }
            let mut path = self.follower.trace(seed);
            self.add_path(&mut path);
            paths.push(path);
        }
    }

    fn add_path(&mut self, path: &mut Path) {
        let beyond = self.follower.beyond_kinks(path);
        self.seeds.extend(beyond.into_iter().filter(|seed| !seed.repeats()));
        if path.samples.len() == 1 && path.ends == [End::Kink; 2] {
            return;
        }
        self.follower.meet_borders(path);
        let (first, p) = (&path.samples[0], path.samples[0].orbit().len());
        let level = |at: &Sample| (at.z[p] - first.z[p]).abs() * first.weights[p] < LEVEL;
        if (path.samples.len() > 20 || path.ends.contains(&End::Kink))
            && path.samples.iter().all(level)
        {
            if !self.follower.window.at_zero_end(first) {
                self.follower.warn_of_continuum(&path.samples[path.samples.len() / 2]);
            }
            return;
        }
        let tests = self.follower.system.tests(path);
        let resting = tests.iter().any(|test| matches!(test, Test::Real { resting: 1.., .. }));
        for piece in self.follower.pieces(path) {
            self.add_branch(piece, resting);
        }
    }

    fn add_branch(&mut self, mut piece: Path, beside_resting: bool) {
        let known = self.found.len();
        piece.samples.iter_mut().for_each(|at| *at = self.follower.wrapped(at));
        piece.samples.iter_mut().for_each(|at| self.add_bifurcation(at, beside_resting));
        if piece.samples.len() > 1 || self.found.len() > known {
            // A branch may end at an invasion, where the map has no other side.
            for at in [0, piece.samples.len() - 1] {
                let tip = &mut piece.samples[at];
                let is_here =
                    |found: &Found| found.bifurcation.direction.is_some() && found.is_at(tip);
                if tip.event.is_none() && self.found.iter().any(is_here) {
                    tip.event = Some(Test::BranchPoint);
                }
            }
            self.follower.warn_of_ends("branch", &piece);
            self.branches.push(piece);
        }
    }

    fn add_bifurcation(&mut self, at: &mut Sample, beside_resting: bool) {
        let Some(test) = at.event else { return };
        let critical = test.on(at.multipliers()).map_or(1.0.into(), |on| on.1);
        if critical == Complex64::ONE {
            self.follower.settle_on_face(at);
        }
        if self.found.iter().any(|found| found.is_at(at)) {
            return;
        }
        let mut found = match test {
            Test::Border if !at.repeats() => self.follower.collision(at),
            _ if test != Test::Border && self.follower.is_bifurcation(at) => {
                self.proved(at, critical)
            }
            _ => return,
        };
        found.beside_resting = beside_resting;
        found.bifurcation.branch = Some(self.branches.len());
        self.switch(&found);
        self.found.push(found);
    }

    /// The smooth bifurcation at `at`, which a proof may move.
    fn proved(&mut self, at: &mut Sample, critical: Complex64) -> Found {
        let (mut form, located) = (self.classify(at, critical), at.z.clone());
        let provable = self.options.certify && at.period() == 1;
        let verdict = provable.then(|| self.follower.prove(at, &form)).flatten();
        if at.z != located {
            form = self.classify(at, critical);
        }
        let mut found = self.follower.found(at, critical, form);
        if let Some(verdict) = verdict {
            found.bifurcation.record(verdict, at.values()[0]);
        }
        found
    }

    /// The normal form, unless the multiplier fails to cross the circle at a speed.
    fn classify(&mut self, at: &Sample, critical: Complex64) -> NormalForm {
        let varied = self.follower.window.free.indices[0];
        let form = self.follower.normal_form(at, |point| point.codimension_one(critical, varied));
        let speed =
            form.crossing_speed.filter(|_| matches!(form.kind, Kind::Flip | Kind::NeimarkSacker));
        // Along the bent branch of a pitchfork the multiplier only touches 1.
        let crosses = matches!(form.kind, Kind::Transcritical | Kind::Pitchfork);
        let note = if at.touches && !crosses && !form.coefficients.is_empty() {
            "a multiplier touches the unit circle without crossing it"
        } else if speed.is_some_and(|speed| self.follower.crosses_flatly(at, critical, speed)) {
            "a multiplier crosses the unit circle at zero speed"
        } else {
            return form;
        };
        NormalForm::degenerate(note.to_owned())
    }

    /// Queues what is born at a bifurcation, as far as the options ask for it.
    fn switch(&mut self, found: &Found) {
        let (at, kind, longest) = (&found.at, found.bifurcation.kind, self.options.max_period);
        let doubles = longest >= Some(2 * at.period())
            && (found.critical == Complex64::from(-1.0)
                || found.bifurcation.doubling == Some(true));
        let crosses = matches!(kind, Kind::Transcritical | Kind::Pitchfork)
            && (longest.is_some() || self.options.near.is_none());
        let mut seeds = vec![];
        if doubles && kind != Kind::BorderCollision {
            seeds.extend(self.follower.doubled(at));
        } else if crosses {
            seeds = self.follower.crossing_branches(at);
        }
        let is_generic = matches!(kind, Kind::Fold | Kind::Flip | Kind::NeimarkSacker) || crosses;
        if let Some(longest) = longest.filter(|_| !is_generic && !found.beside_resting) {
            seeds.extend(self.follower.cycles_beside(found, longest));
        }
        let is_doubled = |seed: &Sample| seed.period() == 2 * at.period();
        if (doubles && !seeds.iter().any(is_doubled)) || (crosses && seeds.len() <= 2) {
            let place = self.follower.place(at);
            self.follower
                .warn(format!("no new branch could be started from the {kind} point at {place}"));
        }
        for seed in seeds {
            match seed.period() {
                period if period == at.period() => self.seeds.push_back(seed),
                period => self.longer.entry(period).or_default().push_back(seed),
            }
        }
    }
}
