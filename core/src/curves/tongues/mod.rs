//! Arnold tongues. From its root a locked cycle is followed at one phase. Across the tongue its
//! phase runs through one period, and the two edges are where a multiplier passes 1. Once the tongue
//! is wide enough, they are followed on as fold curves.

mod locked;
mod roots;

use std::cell::OnceCell;

use locked::{Locked, Phase, gap};
use rayon::prelude::*;
pub(super) use roots::{Root, rigid_rotations};

use super::condition::Critical;
use super::start::Start;
use super::{Curve, Tongue};
use crate::continuation::crossings::passing;
use crate::continuation::tolerance::{EDGE_PHASE, VISIBLE};
use crate::continuation::{ContinuationOptions, Path, Sample, Shooting};
use crate::normal_form::Kind;
use crate::path::{End, Follower, MOST_PATHS, Window, bracketed_zero};
use crate::{Result, System};

/// The steps in which the phase runs through one period.
const PHASES: usize = 16;
/// So many tongues may each take the usual work; more share it.
const WHOLE_SHARES: f64 = 4.0;

const NO_CYCLE: &str = "its cycle could not be started";
const NO_PHASE: &str = "its cycle could not be followed through every phase";

/// A result, or why there is none.
type Outcome<T> = std::result::Result<T, &'static str>;

impl<'a> Follower<'a, Critical<'a>> {
    /// The tongues from `roots`, by period and rotation number.
    pub(super) fn tongues(
        &mut self,
        mut roots: Vec<Root>,
        options: &ContinuationOptions,
    ) -> Result<Vec<Tongue>> {
        roots.sort_by_key(|root| (root.rotation.1, root.rotation.0));
        if roots.len() > MOST_PATHS {
            roots.truncate(MOST_PATHS);
            self.warn(format!("only the {MOST_PATHS} tongues of least period are followed"));
        }
        let options = options.coarse(options.points, (WHOLE_SHARES / roots.len() as f64).min(1.0));
        let (model, window) = (self.model, &self.window);
        let progress = self.progress.clone();
        let done = progress.counter(roots.len());
        let follow = |root: Root| {
            let mut tracer = Tracer::new(model, window.clone(), &root, &options)?;
            let tongues = tracer.tongues(&root);
            let Tracer { centre, folds } = tracer;
            done(1);
            Ok((tongues, centre.work + folds.work, folds.warnings))
        };
        let mut all = vec![];
        for (tongues, work, warnings) in
            roots.into_par_iter().map(follow).collect::<Result<Vec<_>>>()?
        {
            all.extend(tongues);
            self.work = self.work + work;
            warnings.into_iter().for_each(|warning| self.warn(warning));
        }
        Ok(all)
    }
}

/// The two followers of one tongue.
struct Tracer<'a> {
    centre: Follower<'a, Locked<'a>>,
    folds: Follower<'a, Critical<'a>>,
}

impl<'a> Tracer<'a> {
    fn new(
        model: &'a System,
        mut window: Window,
        root: &Root,
        options: &ContinuationOptions,
    ) -> Result<Self> {
        window.admit(&root.at);
        let cycle = Shooting::new(model, window.free.clone())?;
        let locked = Locked { cycle, measure: root.measure.clone(), phase: 0.0 };
        let folds =
            options.follower(model, Critical::new(model, window.free.clone())?, window.clone());
        Ok(Self { centre: options.follower(model, locked, window), folds })
    }

    /// A tongue leaves a rigid rotation to both sides, and a Neimark-Sacker curve to one.
    fn tongues(&mut self, root: &Root) -> Vec<Tongue> {
        let (p, q) = root.rotation;
        let seeds = match root.measure {
            Phase::Harmonic(_) => Vec::from_iter(self.centre.depart(root.at.clone())),
            Phase::Sum { .. } => {
                let seed = self.centre.project(root.at.clone()).into_iter();
                seed.flat_map(|seed| [seed.clone(), seed.reversed()]).collect()
            }
        };
        let (mut tongues, mut lost) = (vec![], seeds.is_empty().then_some(NO_CYCLE));
        for seed in seeds {
            self.centre.system.phase = 0.0;
            let (samples, end) = self.centre.walk(seed);
            let centre = Path { samples, ends: [End::Resonance, end] };
            let Ok(edges) = self.edges(root, centre).inspect_err(|cause| lost = Some(cause)) else {
                continue;
            };
            edges
                .iter()
                .for_each(|edge| self.folds.warn_of_ends(&format!("{p}:{q} tongue's edge"), edge));
            let samples = edges.iter().flat_map(|edge| &edge.samples);
            let residual = samples.map(|at| at.residual).fold(0.0, f64::max);
            let root = self.folds.model.named(&self.folds.window.free.at(root.at.values()));
            let edges: Vec<Curve> = edges.into_iter().map(|edge| self.curve(edge)).collect();
            tongues.extend((!edges.is_empty()).then_some(Tongue {
                rotation: (p, q),
                root,
                edges,
                residual,
            }));
        }
        if let Some(cause) = lost {
            let place = self.folds.place(&root.at);
            self.folds.warn(format!("no edge of a {p}:{q} tongue was found at {place}: {cause}"));
        }
        tongues
    }

    /// The parts of the edges that lie in the window, given the path at phase 0.
    fn edges(&mut self, root: &Root, mut centre: Path) -> Outcome<Vec<Path>> {
        let (is_wide, has_root) = (
            centre.ends[1] == End::Resonance,
            self.folds.window.outside(&root.at).next().is_none(),
        );
        if !is_wide {
            match self.centre.cut(&centre).pop().filter(|piece| piece.samples.len() > 1) {
                Some(piece) => centre = piece,
                None => return Ok(vec![]),
            }
        }
        let mut edges = vec![];
        for phase in self.edge_phases(centre.samples.last().ok_or(NO_CYCLE)?)? {
            let mut edge =
                Path { samples: self.inner_edge(&centre.samples, phase), ends: centre.ends };
            if is_wide {
                edge = self
                    .with_outer_edge(edge, root)
                    .ok_or("its fold curves could not be started")?;
            }
            if has_root && edge.ends[0] == End::Resonance {
                edge.samples.retain(|at| at.values() != root.at.values());
                edge.samples.insert(0, root.at.clone());
            }
            edges.extend(Some(edge).filter(|edge| edge.samples.len() > 1));
        }
        Ok(edges)
    }

    /// The cycle at `phase` that is as far from the root as `from`, or on the same side of the window.
    fn corrected(&mut self, from: &Sample, phase: f64) -> Option<Sample> {
        self.centre.system.phase = phase;
        let tangent = match self.centre.window.held(from) {
            Some(i) => (0..from.z.len()).map(|j| f64::from(i == j)).collect(),
            None => from.tangent.clone(),
        };
        let mut turned = self.centre.correct(from.moved(from.z.clone(), tangent)).ok()?;
        if turned.dot(&turned.tangent, &from.tangent) < 0.0 {
            turned = turned.reversed();
        }
        self.centre.window.tidy(&mut turned);
        Some(turned)
    }

    /// The same from the first of two phases to the second, in steps that Newton's method can take.
    fn turned(&mut self, from: &Sample, [a, b]: [f64; 2]) -> Option<Sample> {
        let fewest = (8.0 * (b - a).abs()).ceil().max(1.0) as usize;
        [1, 4, 16, 64].into_iter().find_map(|times| {
            let phase = |i: usize| a + (b - a) * i as f64 / (times * fewest) as f64;
            (1..=times * fewest).try_fold(from.clone(), |at, i| self.corrected(&at, phase(i)))
        })
    }

    /// The fold between `from`, which has the first of `phases`, and `to`.
    fn fold(&mut self, [from, to]: [&Sample; 2], [a, b]: [f64; 2]) -> Option<(f64, Sample)> {
        let test = |at: &Sample| passing(at.multipliers(), 1.0);
        let (ends, mut last) = ([test(from), test(to)], None);
        if (ends[0] < 0.0) == (ends[1] < 0.0) {
            return None;
        }
        let t = bracketed_zero(ends, EDGE_PHASE, |t| {
            last = self.turned(from, [a, a + t * (b - a)]);
            last.as_ref().map_or(f64::NAN, test)
        })?;
        Some((a + t * (b - a), last?))
    }

    /// The phases of the two outermost folds across the tongue at `centre`. If it is thinner than
    /// rounding, any phase is on both edges.
    fn edge_phases(&mut self, centre: &Sample) -> Outcome<[f64; 2]> {
        let phase = |step: usize| step as f64 / PHASES as f64 - 0.5;
        let mut across = vec![self.turned(centre, [0.0, phase(0)]).ok_or(NO_PHASE)?];
        for step in 1..=PHASES {
            across
                .push(self.turned(&across[step - 1], [step - 1, step].map(phase)).ok_or(NO_PHASE)?);
        }
        if across.iter().all(|at| gap(at) < 10.0 * VISIBLE) {
            return Ok([0.0; 2]);
        }
        let steps = across.windows(2).enumerate();
        let mut folds: Vec<_> = steps
            .filter_map(|(i, ends)| self.fold([&ends[0], &ends[1]], [phase(i), phase(i + 1)]))
            .collect();
        let t = &centre.tangent[centre.orbit().len()..];
        let aside = |at: &Sample| at.values()[0] * t[1] - at.values()[1] * t[0];
        folds.sort_by(|a, b| aside(&a.1).total_cmp(&aside(&b.1)));
        let [first, .., last] = &folds[..] else {
            return Err("its cycles have no fold, as at some 1:4 resonances");
        };
        Ok([first.0, last.0])
    }

    /// The edge beside each of `centre`, whose `phase` is known beside the last.
    fn inner_edge(&mut self, centre: &[Sample], mut phase: f64) -> Vec<Sample> {
        let mut edge = vec![];
        for centre in centre.iter().rev() {
            let phases = [phase - 0.125, phase + 0.125];
            let Some(middle) = self.turned(centre, [0.0, phase]) else { continue };
            let [Some(from), Some(to)] = phases.map(|end| self.turned(&middle, [phase, end]))
            else {
                continue;
            };
            if gap(&from).max(gap(&to)) < 10.0 * VISIBLE {
                edge.push(middle);
            } else if let Some(fold) = self.fold([&from, &to], phases) {
                phase = fold.0;
                edge.push(fold.1);
            }
        }
        edge.reverse();
        edge
    }

    /// `inner` and the fold curve that continues it, cut to the window.
    fn with_outer_edge(&mut self, mut inner: Path, root: &Root) -> Option<Path> {
        let last = inner.samples.pop()?;
        let start =
            Start { at: last, critical: 1.0.into(), found: None, expected: Some(Kind::Fold) };
        let seed = self.folds.aim_at(&start)?;
        let before = inner.samples.last().unwrap_or(&root.at);
        // A rigid rotation has every phase, so only the parameters show the way from it.
        let back = [
            if inner.samples.is_empty() && !before.circles.is_empty() {
                seed.orbit()
            } else {
                before.orbit()
            },
            before.values(),
        ]
        .concat();
        let seed = if seed.offset(&back, &seed.tangent) > 0.0 { seed.reversed() } else { seed };
        inner.samples.iter_mut().for_each(|at| at.frame.clone_from(&seed.frame));
        let (outer, end) = self.folds.walk(seed);
        inner.samples.extend(outer);
        inner.ends[1] = end;
        Some(
            self.folds.cut(&inner).pop().unwrap_or(Path { samples: vec![], ends: [End::Range; 2] }),
        )
    }

    fn curve(&self, mut edge: Path) -> Curve {
        edge.samples.iter_mut().for_each(|at| at.data.coefficient = OnceCell::from(None));
        let points = edge.samples.iter().map(|at| self.folds.system.curve_point(at)).collect();
        Curve { kind: Kind::Fold, period: edge.samples[0].period(), points, ends: edge.ends }
    }
}
