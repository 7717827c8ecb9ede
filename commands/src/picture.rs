//! The options that fit a picture to a journal.

use clap::Parser;
use dmap::Vary;
use dmap_report::{Paper, Style};

use crate::options::number;
use crate::{Failure, Outcome};

/// The sides that a picture may have, in inches, and its pixels in all.
const SIDES: std::ops::RangeInclusive<f64> = 1.0..=50.0;
const PIXELS: f64 = 1.2e8;
const LONGEST_LABEL: usize = 200;

// A doc comment here would replace that of each command which takes these.
#[expect(missing_docs)]
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Picture")]
pub struct Picture {
    /// Width and height, or a width alone, in in, cm or mm. Text keeps its points [default: 7in]
    #[arg(long, value_name = "3.4x2.6in", value_parser = size)]
    size: Option<(f64, Option<f64>)>,

    /// Pixels to the inch, of a PNG file and of clouds of points [default: 300]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(30..=2400))]
    dpi: Option<u16>,

    /// The variables, or sums of them, to show
    #[arg(long, value_name = "N,P,N+P", value_delimiter = ',', allow_hyphen_values = true)]
    show: Vec<String>,

    /// The range of an axis: a variable, a sum, a parameter, step, exponent or rotation
    #[arg(long, value_name = "P=0..5")]
    range: Vec<String>,

    /// The label of an axis
    #[arg(long, value_name = "N=Hosts")]
    label: Vec<String>,

    /// Leave out the markers and labels of special points
    #[arg(long)]
    no_marks: bool,

    /// Leave out the legend
    #[arg(long)]
    no_legend: bool,
}

#[derive(Parser)]
#[command(name = "picture", no_binary_name = true)]
struct Alone {
    #[command(flatten)]
    picture: Picture,
}

impl Picture {
    /// From words as on the command line, such as `--size=3.4x2.6in`.
    pub fn parse(words: &[impl AsRef<str>]) -> Outcome<Style> {
        Alone::try_parse_from(words.iter().map(AsRef::as_ref))?.picture.style()
    }

    /// What the options ask for.
    pub fn style(&self) -> Outcome<Style> {
        let (usual, dots) = (Paper::default(), |inches: f64| (1000.0 * inches).round() as i32);
        let paper = Paper {
            width: self.size.map_or(usual.width, |size| dots(size.0)),
            height: self.size.and_then(|size| size.1).map(dots),
            dpi: self.dpi.map_or(usual.dpi, f64::from),
        };
        let height = paper.height.unwrap_or(5 * paper.width.max(usual.width) / 4);
        if f64::from(paper.width) * f64::from(height) * (paper.dpi / 1000.0).powi(2) > PIXELS {
            return Err(Failure::input(format!(
                "a picture has at most {PIXELS:e} pixels: give a smaller size or resolution"
            )));
        }
        let ranges = self.range.iter().flat_map(|list| list.split(',')).map(range);
        Ok(Style {
            paper,
            show: self.show.clone(),
            ranges: ranges.collect::<Outcome<_>>()?,
            labels: self.label.iter().map(|text| label(text)).collect::<Outcome<_>>()?,
            no_marks: self.no_marks,
            no_legend: self.no_legend,
        })
    }
}

/// In inches.
fn size(text: &str) -> Result<(f64, Option<f64>), String> {
    let units = [("in", 1.0), ("cm", 2.54), ("mm", 25.4)];
    let split = |text: &str| {
        units.iter().find_map(|(unit, per_inch)| {
            Some((text.trim().strip_suffix(unit)?.to_owned(), *per_inch))
        })
    };
    let (sides, per_inch) =
        split(text).ok_or("end the size in `in`, `cm` or `mm`, as in 3.4x2.6in")?;
    let side = |text: &str| {
        let (text, per_inch) = split(text).unwrap_or((text.to_owned(), per_inch));
        let inches = number::<f64>(&text)? / per_inch;
        let refusal = format!("a side is from {} to {} inches", SIDES.start(), SIDES.end());
        SIDES.contains(&inches).then_some(inches).ok_or(refusal)
    };
    match sides.split_once(['x', '×']) {
        Some((width, height)) => Ok((side(width)?, Some(side(height)?))),
        None => Ok((side(&sides)?, None)),
    }
}

fn range(text: &str) -> Outcome<(String, (f64, f64))> {
    // The name may be a sum, which is no name to the parser of ranges.
    let parsed = text.split_once('=').and_then(|(name, ends)| {
        let vary: Vary = format!("axis={ends}").parse().ok()?;
        Some((name.trim().to_owned(), (vary.low(), vary.high())))
    });
    parsed.ok_or_else(|| Failure::input(format!("`{text}` is no range of an axis, such as P=0..5")))
}

fn label(text: &str) -> Outcome<(String, String)> {
    match text.split_once('=') {
        Some((name, label)) if (1..=LONGEST_LABEL).contains(&label.trim().chars().count()) => {
            Ok((name.trim().to_owned(), label.trim().to_owned()))
        }
        _ => Err(Failure::input(format!(
            "a label names its axis and has 1 to {LONGEST_LABEL} characters, as in N=Hosts"
        ))),
    }
}
