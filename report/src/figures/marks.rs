//! The markers and the labels of bifurcations.

use dmap::continuation::Bifurcation;
use dmap::normal_form::Kind;

use super::palette::{BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION, YELLOW};
use super::shown::Shown;
use crate::analysis::repels;
use crate::number::typeset;
use crate::plot::{GREY, Layer, Legend, Marker, Point, Shape, WHITE};

/// With more points than this, labels leave out the parameter's value.
const MOST_VALUES: usize = 8;
/// With more than this, labels would hide the picture, and the legend names the markers.
const MOST_LABELS: usize = 16;

/// For a point at which nothing stable changes.
const SIDE: Marker = Marker::dot(GREY, 16);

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

/// Marks bifurcations in panel `at` of those against `parameter`, each at the highest point of its
/// cycle. The first panel gives the values. In a crowd it alone has labels, and a point that changes
/// no stability is only a dot.
pub fn along(
    points: &[&Bifurcation],
    parameter: &str,
    (at, shown): (usize, &Shown),
    legend: &mut Legend,
) -> Vec<Layer> {
    let is_crowded = points.len() > MOST_VALUES;
    let (mut main, side): (Vec<&Bifurcation>, Vec<_>) =
        points.iter().partition(|located| !is_crowded || !repels(&located.multipliers));
    main.sort_by_key(|located| located.period);
    let place = |located: &Bifurcation| {
        let highest = located.cycle.iter().map(|state| shown.of(state)).reduce(f64::max)?;
        Some((located.parameters.get(parameter)?, highest))
    };
    let mut layers = Vec::new();
    if !side.is_empty() {
        legend.add(SIDE, "bifurcation of an unstable branch");
        layers.push(Layer::Marks(side.into_iter().filter_map(place).collect(), SIDE));
    }
    let is_labelled = main.len() <= MOST_LABELS && (at == 0 || !is_crowded);
    for (located, point) in main.iter().filter_map(|located| Some((located, place(located)?))) {
        let is_valued = at == 0 && main.len() <= MOST_VALUES;
        let more = if is_valued { format!(" {}", typeset(point.0, 5)) } else { String::new() };
        layers.extend(
            mark(located.kind, point, &more, legend).into_iter().take(1 + usize::from(is_labelled)),
        );
    }
    layers
}
