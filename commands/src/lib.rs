//! Each of dmap's commands: its options, its library call, and its answer in every format. The
//! command line, the Python package and the browser page are thin shells over this, so a new option
//! or command reaches all three. There is no terminal or file here.
//!
//! This crate serves those front ends, which pin its exact version. **It has no stable interface.**
//!
//! ```
//! use dmap_commands::{Command, Context};
//! use dmap_report::{Caller, Format};
//!
//! let system = dmap::System::parse("x' = r*x*(1 - x); box x = 0..1")?;
//! let command = Command::parse(&["fixed", "--set=r=3.2", "--period=2"])?;
//! let mut text = Vec::new();
//! command.run("logistic", system, &Context::default())?.write(Format::Text, &Caller::default(), &mut text)?;
//! assert!(String::from_utf8(text)?.contains("sink"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod context;
mod each;
mod failure;
mod hints;
mod model;
mod options;
mod picture;

pub use answer::{Answer, Finding};
pub use context::{Context, Stage, Wants};
pub use each::Command;
pub use failure::{Failure, Outcome};
pub use hints::with_flags;
pub use picture::Picture;

/// The browser page is downloaded whole, so commands that it does not offer are not linked.
const IN_BROWSER: bool = cfg!(target_family = "wasm");
