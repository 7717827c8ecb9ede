//! dmap's commands as a WebAssembly module. A request is JSON, and its reply is JSON with perhaps a
//! file. `page/protocol.ts` has their shapes.

#[cfg(target_arch = "wasm32")]
mod host;
mod model;
mod run;

use dmap_commands::{Failure, Outcome};
use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
#[serde(tag = "call", rename_all = "lowercase")]
enum Request {
    Models,
    Read { model: String },
    Settings { model: String, vary: Vec<String>, set: Vec<String> },
    Run(run::Order),
}

/// The reply to a `request`, and its file. `progress` gets the work done and the total.
pub fn respond(request: &[u8], progress: fn(usize, usize)) -> Outcome<(Value, Vec<u8>)> {
    let request = serde_json::from_slice(request)
        .map_err(|cause| Failure::input(format!("this text cannot be read: {cause}")))?;
    let value = match request {
        Request::Models => model::built_ins(),
        Request::Read { model } => model::read(&model)?,
        Request::Settings { model, vary, set } => model::settings(&model, &vary, &set)?,
        Request::Run(order) => return order.run(progress),
    };
    Ok((value, Vec::new()))
}
