//! `dmap completions`.

use crate::failure::Outcome;

/// Print a script that makes a shell complete dmap's commands and options
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap completions bash > ~/.local/share/bash-completion/completions/dmap")]
pub struct Arguments {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

pub fn run(arguments: &Arguments) -> Outcome<()> {
    // The generator panics on a failed write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut super::interface(), "dmap", &mut script);
    crate::output::print(&|out| out.write_all(&script))
}
