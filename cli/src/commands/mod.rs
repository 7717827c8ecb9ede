//! One file a command: its arguments, its library call and its rendering.

mod analyze;
mod basins;
mod bifurcations;
mod chart;
mod circles;
mod completions;
mod control;
mod curves;
mod derive;
mod fixed;
mod manifolds;
mod models;
mod orbit;
mod sweep;
mod tangencies;
mod theorems;
mod verify;

use std::process::ExitCode;

use crate::failure::{Failure, Outcome};

/// Fixed points, bifurcations, normal forms and chaos of discrete-time maps.
#[derive(clap::Parser)]
#[command(
    name = "dmap",
    version,
    max_term_width = 100,
    after_help = "\
Example:
  dmap analyze lestari --vary h=1..1.35 -o report.html

Exit status: 0 done, 1 a claim differs, 2 bad input, 3 the computation could not finish."
)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,

    /// Worker threads [default: one per core]. Results do not depend on it
    #[arg(long, global = true, value_name = "N", help_heading = "Output")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(clap::Subcommand)]
enum Command {
    Analyze(analyze::Arguments),
    Fixed(fixed::Arguments),
    Bifurcations(bifurcations::Arguments),
    Curves(curves::Arguments),
    Circles(circles::Arguments),
    Theorems(theorems::Arguments),
    Derive(derive::Arguments),
    Verify(verify::Arguments),
    Orbit(orbit::Arguments),
    Sweep(sweep::Arguments),
    Chart(chart::Arguments),
    Basins(basins::Arguments),
    Manifolds(manifolds::Arguments),
    Tangencies(tangencies::Arguments),
    Control(control::Arguments),
    Models(models::Arguments),
    Completions(completions::Arguments),
}

impl Arguments {
    pub fn run(self) -> Outcome<ExitCode> {
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
            pool.use_current_thread()
                .build_global()
                .map_err(|cause| Failure::unfinished(format!("cannot start threads: {cause}")))?;
        }
        self.command.run()
    }
}

impl Command {
    fn run(self) -> Outcome<ExitCode> {
        match self {
            Self::Verify(arguments) => return verify::run(&arguments),
            Self::Analyze(arguments) => analyze::run(&arguments),
            Self::Fixed(arguments) => fixed::run(&arguments),
            Self::Bifurcations(arguments) => bifurcations::run(&arguments),
            Self::Curves(arguments) => curves::run(&arguments),
            Self::Circles(arguments) => circles::run(&arguments),
            Self::Orbit(arguments) => orbit::run(&arguments),
            Self::Sweep(arguments) => sweep::run(&arguments),
            Self::Chart(arguments) => chart::run(&arguments),
            Self::Basins(arguments) => basins::run(&arguments),
            Self::Manifolds(arguments) => manifolds::run(&arguments),
            Self::Tangencies(arguments) => tangencies::run(&arguments),
            Self::Control(arguments) => control::run(&arguments),
            Self::Theorems(arguments) => theorems::run(&arguments),
            Self::Derive(arguments) => derive::run(&arguments),
            Self::Models(arguments) => models::run(&arguments),
            Self::Completions(arguments) => completions::run(&arguments),
        }
        .map(|()| ExitCode::SUCCESS)
    }
}
