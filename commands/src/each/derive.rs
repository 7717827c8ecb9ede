//! `dmap derive`.

use dmap::System;
use dmap::derive::DeriveOptions;

use crate::model::{Model, Values};
use crate::options::given;
use crate::{Context, Failure, Finding, Outcome};

/// Derivative tables and normal-form formulas
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap derive lestari --wrt eta -o tables.tex
  dmap derive lestari --wrt eta --normal-form flip --set h=1.0588204726 --from u=19.5,v=1.46")]
pub struct Arguments {
    /// The highest degree of the Taylor coefficients [default: 3, or 1 past ten variables]
    #[arg(long, value_name = "N")]
    order: Option<usize>,

    /// Also differentiate them by this parameter, or `let` of parameters
    #[arg(long, value_name = "NAME")]
    wrt: Option<String>,

    /// Give values at this state; with --from instead, at the fixed point near that one
    #[arg(long, value_name = "x=1,y=2", conflicts_with = "from")]
    at: Vec<String>,

    /// Add the steps to a normal form of a map of one or two variables
    #[arg(long, value_name = "KIND", value_delimiter = ',')]
    normal_form: Vec<NormalForm>,

    /// The basis T of that normal form, by rows
    #[arg(long, value_name = "a,b;c,d", requires = "normal_form", allow_hyphen_values = true)]
    basis: Option<String>,

    #[command(flatten)]
    pub(super) values: Values,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum NormalForm {
    Flip,
    NeimarkSacker,
}

pub fn run(arguments: &Arguments, model: &mut Model, context: &Context) -> Outcome<Finding> {
    let options = DeriveOptions::new()
        .typeset(context.wants.formulas)
        .flip(arguments.normal_form.contains(&NormalForm::Flip))
        .neimark_sacker(arguments.normal_form.contains(&NormalForm::NeimarkSacker));
    let basis = arguments.basis.as_deref().map(basis).transpose()?;
    let mut options = given!(options, order: arguments.order, wrt: &arguments.wrt, basis: basis);
    options = given!(options, progress: context.bar("formulas"));
    if let Some(guess) = model.near()? {
        options = options.near(&guess);
    } else if !arguments.at.is_empty() {
        options = options.at(&state(&model.system, &arguments.at)?);
    }
    Ok(Finding::Derivation(model.system.derive(&options)?.into()))
}

/// A variable that `lists` leave out keeps the value of the model's `init`.
fn state(system: &System, lists: &[String]) -> Outcome<Vec<f64>> {
    let system =
        lists.iter().try_fold(system.clone(), |system, list| system.with_start_text(list))?;
    match &system.default_start_names()[..] {
        [] => Ok(system.start()?),
        missing => {
            Err(Failure::input(format!("--at gives no value for `{}`", missing.join("`, `"))))
        }
    }
}

fn basis(text: &str) -> Outcome<[[&str; 2]; 2]> {
    let mut depth = 0;
    let is_separator = |c| {
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
        depth == 0 && matches!(c, ',' | ';')
    };
    let entries: Vec<_> = text.split(is_separator).map(str::trim).collect();
    let [a, b, c, d] = entries[..] else {
        let example = "sigma12, sigma12; -1 - sigma11, lambda2 - sigma11";
        return Err(Failure::input(format!("a basis has four entries, as in \"{example}\"")));
    };
    Ok([[a, b], [c, d]])
}
