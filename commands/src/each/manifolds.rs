//! `dmap manifolds`.

use dmap::manifolds::{Kind, ManifoldOptions};

use crate::model::{Model, Values};
use crate::options::{choice, count, given, number};
use crate::{Context, Finding, Outcome};

const KINDS: [(&str, Kind); 2] = [("stable", Kind::Stable), ("unstable", Kind::Unstable)];

/// Grow the stable and unstable manifolds of saddles, and find where they cross
///
/// It takes every saddle in the box, or the one nearest --from.
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap manifolds henon --box x=-2..2,y=-2..2 --section x=0 -o manifolds.svg")]
pub struct Arguments {
    /// Take the saddle cycles of this least period
    #[arg(long, value_name = "K", default_value_t = 1)]
    period: usize,

    /// The arclength of each branch [default: four times the diagonal of the box]
    #[arg(long, value_name = "L", value_parser = number::<f64>, allow_negative_numbers = true)]
    length: Option<f64>,

    /// Locate where the branches cross a curve or surface, such as x=0 or y=x
    #[arg(long, value_name = "EQUATION", allow_hyphen_values = true)]
    section: Option<String>,

    /// Grow one kind of manifold alone
    #[arg(long, value_name = "KIND", value_parser = choice(&KINDS))]
    only: Option<Kind>,

    /// Generations of further preimages of the stable manifolds [default: 6 if the map folds]
    #[arg(long, value_name = "N", value_parser = count)]
    preimages: Option<usize>,

    /// How far a chord may stray from the manifold, as a share of the box [default: 1e-5]
    #[arg(long, value_name = "SHARE", value_parser = number::<f64>)]
    tolerance: Option<f64>,

    #[command(flatten)]
    pub(super) values: Values,
}

pub fn run(arguments: &Arguments, model: &mut Model, context: &Context) -> Outcome<Finding> {
    let near = model.near()?;
    let found = model.system.manifolds(&given!(
        ManifoldOptions::new().period(arguments.period),
        length: arguments.length,
        section: arguments.section.as_deref(),
        only: arguments.only,
        near: near.as_deref(),
        preimages: arguments.preimages,
        tolerance: arguments.tolerance,
        progress: context.bar("manifolds"),
    ))?;
    Ok(Finding::Manifolds(found))
}
