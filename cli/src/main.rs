//! The `dmap` command.

fn main() -> std::process::ExitCode {
    dmap_cli::run(std::env::args_os().skip(1).collect()).into()
}
