//! Options that several commands share.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use dmap::continuation::ContinuationOptions;

use crate::model::Model;
use crate::{Context, Outcome};

/// Sets each builder method of `$options` whose argument was given.
macro_rules! given {
    ($options:expr, $($method:ident: $value:expr),* $(,)?) => {{
        let options = $options;
        $(let options = match $value {
            Some(value) => options.$method(value),
            None => options,
        };)*
        options
    }};
}
pub(crate) use given;

/// The length of each orbit.
#[derive(clap::Args)]
pub struct Length {
    /// Steps to discard first [default: 1000]
    #[arg(long, value_name = "N", value_parser = count)]
    pub transient: Option<usize>,

    /// Steps after the transient [default: 10000; 1000 for chart and basins]
    #[arg(long, value_name = "N", value_parser = count)]
    pub steps: Option<usize>,

    /// Make every orbit take exactly the steps asked for
    #[arg(long)]
    pub no_early_stop: bool,
}

/// Gives `$options` a [`Length`], and a bar that counts in `$unit`.
macro_rules! lasting {
    ($options:expr, $length:expr, $context:expr, $unit:literal) => {
        $crate::options::given!(
            $options.early_stop(!$length.no_early_stop),
            transient: $length.transient,
            steps: $length.steps,
            progress: $context.bar($unit),
            cluster: $context.cluster.clone(),
        )
    };
}
pub(crate) use lasting;

/// Which branches to follow.
#[derive(clap::Args)]
pub struct Following {
    /// Follow cycles of this least period
    #[arg(long, value_name = "K", default_value_t = 1)]
    pub period: usize,

    /// Also follow what is born at flips and branch points, up to this period
    #[arg(long, value_name = "K")]
    pub max_period: Option<usize>,

    /// Skip the interval proofs
    #[arg(long)]
    pub no_proofs: bool,
}

impl Following {
    pub fn options(&self, model: &Model, context: &Context) -> Outcome<ContinuationOptions> {
        let near = model.near()?;
        let options = ContinuationOptions::new().period(self.period).certify(!self.no_proofs);
        Ok(
            given!(options, max_period: self.max_period, near: near.as_deref(), progress: context.budget()),
        )
    }
}

/// One of the library's `values`, by its name.
pub fn choice<T: Copy + Send + Sync>(
    values: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let value = |name: String| values.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
    let names = PossibleValuesParser::new(values.iter().map(|entry| entry.0));
    names.try_map(move |name| value(name).ok_or("unknown name"))
}

/// A whole number, also as `10_000` or `1e4`.
pub fn count(text: &str) -> Result<usize, String> {
    const LARGEST: f64 = 1e15;
    match text.trim().replace('_', "").parse::<f64>() {
        Ok(value) if (0.0..=LARGEST).contains(&value) && value.fract() == 0.0 => Ok(value as usize),
        _ => Err("expected a whole number from 0 to 1e15".into()),
    }
}

/// Columns and rows, as `400x300` or, for a square, `400`.
pub fn grid(text: &str) -> Result<(usize, usize), String> {
    let (columns, rows) = text.split_once(['x', '×']).unwrap_or((text, text));
    Ok((count(columns)?, count(rows)?))
}

/// A real or complex number, with the minus sign of a PDF allowed.
pub fn number<T: std::str::FromStr>(text: &str) -> Result<T, String> {
    let plain = text.trim().replace(['−', '–'], "-");
    plain.parse().map_err(|_| "expected a number".into())
}
