//! Every command on a model. `dmap-commands` has its options; here it gets its model and its output.

use std::path::PathBuf;

use clap::{ArgMatches, Args, FromArgMatches};
use dmap_commands::{Command, Picture};

use crate::failure::Outcome;
use crate::output::OutputArguments;
use crate::{model, progress};

#[derive(Args)]
struct Ends {
    /// A built-in name (see `dmap models`), a .dmap or .ode file, or - for standard input
    model: PathBuf,

    #[command(flatten)]
    output: OutputArguments,
}

/// `command` with those arguments too.
pub fn with_ends(command: clap::Command) -> clap::Command {
    let is_illustrated = Command::is_illustrated(command.get_name());
    let command = Ends::augment_args(command);
    if is_illustrated { Picture::augment_args(command) } else { command }
}

/// `matches` are those of the command of this `name`.
pub fn run(command: &Command, (name, matches): (&str, &ArgMatches)) -> Outcome<()> {
    let Ends { model, output } = Ends::from_arg_matches(matches)?;
    let destination = match Command::is_illustrated(name) {
        true => {
            let style = Picture::from_arg_matches(matches)?.style()?;
            output.illustrated(style, matches!(command, Command::Analyze(_)))?
        }
        false => output.destination()?,
    };
    let system = model::load(&model, &destination)?;
    destination.style().check(&system)?;
    let context = progress::context(destination.wants());
    let mut answer = command.run(&model::title(&model), system, &context)?;
    answer.complete(&context)?;
    destination.show(&answer)
}
