//! The points at which curves cross the sides of a rectangle, and some lines through it.

use rayon::prelude::*;

use crate::continuation::{ContinuationOptions, Found, Survey};
use crate::path::{Task, Work};
use crate::{System, Vary};

/// Where the lines lie, as shares of a range. None is round, and the outer two are just inside, so
/// that no special value of a parameter makes a whole line degenerate.
const LINES: [f64; 5] = [0.000_137, 0.268_3, 0.517_1, 0.761_9, 0.999_871];
/// The least number of steps along one.
const POINTS: usize = 30;
/// The share of the usual work that each may take.
const EFFORT: f64 = 0.2;

/// What the lines meet.
#[derive(Default)]
pub(super) struct Crossings {
    pub found: Vec<Found>,
    pub work: Work,
    /// Whether the work ran out on any line.
    pub cut_short: bool,
}

pub(super) fn across(
    system: &System,
    varies: [&Vary; 2],
    options: &ContinuationOptions,
) -> Crossings {
    let [first, second] = varies;
    let lines = LINES.map(|share| [(first, second, share), (second, first, share)]);
    let options = options.coarse(POINTS, EFFORT);
    let survey = |&(along, fixed, share): &(&Vary, &Vary, f64)| {
        let value = fixed.low() + share * (fixed.high() - fixed.low());
        let line = system.clone().with_parameter(fixed.name(), value).ok()?;
        let Survey { follower, found, .. } = Survey::run(&line, along, &options).ok()?;
        Some(Crossings { found, work: follower.work, cut_short: !follower.allows(Task::SidePath) })
    };
    let all: Vec<Crossings> = lines.as_flattened().par_iter().filter_map(survey).collect();
    all.into_iter().fold(Crossings::default(), |mut sum, line| {
        sum.found.extend(line.found);
        Crossings { work: sum.work + line.work, cut_short: sum.cut_short || line.cut_short, ..sum }
    })
}
