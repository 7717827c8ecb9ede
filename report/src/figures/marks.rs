//! The markers and the labels of bifurcations.

use dmap::continuation::Bifurcation;
use dmap::normal_form::Kind;

use super::palette::{BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION, YELLOW};
use crate::number::typeset;
use crate::plot::{Layer, Legend, Marker, Point, Shape, WHITE};

/// With more points than this, labels leave out the parameter's value.
const MOST_VALUES: usize = 8;
/// With more than this, labels would hide the picture, and the legend names the markers.
const MOST_LABELS: usize = 16;

/// The kind as it reads in a sentence.
pub fn name(kind: Kind) -> String {
    let name = kind.to_string().replace("neimark-sacker", "Neimark-Sacker");
    match name.strip_prefix("resonance-") {
        Some(ratio) => format!("{ratio} resonance"),
        None => ["generalized", "double", "degenerate", "border"]
            .into_iter()
            .fold(name.replace("chen", "Chen"), |name, word| {
                name.replace(&format!("{word}-"), &format!("{word} "))
            }),
    }
}

/// The labels are MatContM's, except that its BP is told apart as TC and PF. It has no BC, DTC or
/// DPF.
fn symbol(kind: Kind) -> (&'static str, Marker) {
    let special = |label| (label, Marker::new(Shape::Diamond, YELLOW));
    match kind {
        Kind::Fold => ("LP", Marker::new(Shape::Square, GREEN)),
        Kind::Flip => ("PD", Marker::new(Shape::Circle, ORANGE)),
        Kind::NeimarkSacker => ("NS", Marker::new(Shape::Triangle, VERMILION)),
        Kind::Transcritical => ("TC", Marker::new(Shape::Nabla, BLUE)),
        Kind::Pitchfork => ("PF", Marker::new(Shape::Nabla, PURPLE)),
        Kind::BorderCollision => ("BC", Marker::new(Shape::Star, SKY)),
        Kind::DegenerateTranscritical => special("DTC"),
        Kind::DegeneratePitchfork => special("DPF"),
        Kind::Cusp => special("CP"),
        Kind::GeneralizedFlip => special("GPD"),
        Kind::Chenciner => special("CH"),
        Kind::Resonance1To1 => special("R1"),
        Kind::Resonance1To2 => special("R2"),
        Kind::Resonance1To3 => special("R3"),
        Kind::Resonance1To4 => special("R4"),
        Kind::FoldFlip => special("LPPD"),
        Kind::FoldNeimarkSacker => special("LPNS"),
        Kind::FlipNeimarkSacker => special("PDNS"),
        Kind::DoubleNeimarkSacker => special("NSNS"),
        _ => ("D", Marker::new(Shape::Square, WHITE)),
    }
}

/// A marker at `at` with its label, which `more` extends, and its entry in the legend.
pub fn mark(kind: Kind, at: Point, more: &str, legend: &mut Legend) -> [Layer; 2] {
    let (label, marker) = symbol(kind);
    legend.add(marker, format!("{label}: {}", name(kind)));
    [Layer::Marks(vec![at], marker), Layer::Label(at, format!("{label}{more}"))]
}

/// Marks bifurcations in the panel of one `variable` against `parameter`, each at the highest point
/// of its cycle. The first panel gives the values.
pub fn along(
    points: &[&Bifurcation],
    parameter: &str,
    variable: usize,
    legend: &mut Legend,
) -> Vec<Layer> {
    let mut by_period = points.to_vec();
    by_period.sort_by_key(|located| located.period);
    let valued = variable == 0 && points.len() <= MOST_VALUES;
    let marked = by_period.into_iter().filter_map(|located| {
        let value = located.parameters.get(parameter)?;
        let highest = located.cycle.iter().map(|state| state[variable]).reduce(f64::max)?;
        let more = if valued { format!(" {}", typeset(value, 5)) } else { String::new() };
        Some(mark(located.kind, (value, highest), &more, legend))
    });
    let is_wanted =
        |layer: &Layer| points.len() <= MOST_LABELS || !matches!(layer, Layer::Label(..));
    marked.flatten().filter(is_wanted).collect()
}
