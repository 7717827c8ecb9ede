//! One file a command: its options and its library call.

use clap::Parser;
use dmap::System;

use crate::{Answer, Context, Failure, IN_BROWSER, Outcome};

/// Gives each module its variant, in the order of `--help`, and says whether the browser has it.
macro_rules! commands {
    ($($variant:ident: $module:ident $in_browser:literal,)*) => {
        /// A command on a model, with its options.
        #[derive(clap::Subcommand)]
        #[expect(missing_docs, reason = "each is documented by its options, for `--help`")]
        pub enum Command {
            $($variant($module::Arguments),)*
        }

        impl Command {
            /// Runs it on `system`, which the user calls `name`.
            pub fn run(&self, name: &str, system: System, context: &Context) -> Outcome<Answer> {
                let (finding, model) = match self {
                    $(Self::$variant(arguments) => {
                        if const { IN_BROWSER && !$in_browser } {
                            return Err(Failure::input("this analysis needs the command line"));
                        }
                        let mut model = arguments.values.apply(system)?;
                        ($module::run(arguments, &mut model, context)?, model)
                    })*
                };
                Ok(Answer { name: name.to_owned(), system: model.system, finding })
            }
        }
    };
}

mod analyze;
mod basins;
mod bifurcations;
mod chart;
mod circles;
mod control;
mod curves;
mod derive;
mod fixed;
mod manifolds;
mod orbit;
mod sweep;
mod tangencies;
mod theorems;

commands! {
    Analyze: analyze true,
    Fixed: fixed true,
    Bifurcations: bifurcations false,
    Curves: curves false,
    Circles: circles false,
    Theorems: theorems false,
    Derive: derive false,
    Orbit: orbit true,
    Sweep: sweep true,
    Chart: chart true,
    Basins: basins false,
    Manifolds: manifolds false,
    Tangencies: tangencies false,
    Control: control false,
}

#[derive(Parser)]
#[command(name = "dmap", no_binary_name = true)]
struct Alone {
    #[command(subcommand)]
    command: Command,
}

impl Command {
    /// From words as on the command line, without the model and the output:
    /// `["sweep", "--vary=r=2..4"]`.
    pub fn parse(words: &[impl AsRef<str>]) -> Outcome<Self> {
        Ok(Alone::try_parse_from(words.iter().map(AsRef::as_ref))?.command)
    }

    /// Whether the command of this name has a picture.
    pub fn is_illustrated(name: &str) -> bool {
        !matches!(name, "theorems" | "derive")
    }
}
