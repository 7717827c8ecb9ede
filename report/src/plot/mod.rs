//! Figures as data, and their way to SVG, PDF and PNG.
//!
//! A [`Figure`] is laid out and drawn with plotters on a [`Sheet`], from which all formats are
//! written, so they show the same. Lengths are in dots, a thousand to the inch.

mod density;
mod frame;
mod labels;
mod layout;
mod legend;
mod panel;
mod paper;
mod pdf;
mod png;
mod scale;
mod sheet;
mod style;
mod svg;
mod text;

pub use plotters::style::RGBColor as Colour;

pub use self::paper::Paper;
pub use self::scale::extent;
pub use self::sheet::{PanelPlace, Raster, Sheet};
pub use self::style::{GREY, INK, Marker, Pen, Shape, Swatch, WHITE, blend, colour};
pub use self::text::literal;

/// Across and up, in the units of the axes.
pub type Point = (f64, f64);

/// Columns of panels side by side, over one legend. In all its text, `$theta0$` is a name of the
/// model and is typeset as such.
pub struct Figure {
    pub columns: Vec<Column>,
    pub legend: Legend,
    /// What is shown. A page prints it beneath the figure.
    pub caption: String,
}

/// Panels one above another that share their horizontal axis.
pub struct Column {
    pub x: Axis,
    pub panels: Vec<Panel>,
    /// Columns without one share what is left.
    pub width: Option<i32>,
}

pub struct Panel {
    pub y: Axis,
    /// It grows in proportion if another column is taller.
    pub height: i32,
    /// From the bottom up.
    pub layers: Vec<Layer>,
}

#[derive(Clone, Default)]
pub struct Axis {
    /// What the user calls it, to give it another range or label.
    pub name: String,
    /// A label for a panel that is too low for the other.
    pub short: Option<&'static str>,
    /// An axis without one has no ticks either.
    pub label: String,
    /// By default a little more than the finite data.
    pub range: Option<(f64, f64)>,
    /// Whether ticks stand at whole numbers only.
    pub whole: bool,
}

pub enum Layer {
    /// NaN breaks it, and an infinite coordinate leads off the panel.
    Line(Vec<Point>, Pen),
    Marks(Vec<Point>, Marker),
    /// Any number of points. Many are drawn as their density, which hides the layers beneath.
    Cloud(Vec<Point>),
    /// A cloud whose points lie on this many evenly spaced verticals, from edge to edge.
    Strips(Vec<Point>, usize),
    /// It fills the panel.
    Cells(Raster),
    Area(Vec<Point>, Colour),
    /// Text near a point, where there is room. Earlier labels have the first choice.
    Label(Point, String),
    /// Text in the middle of a panel that has nothing else to show.
    Notice(String),
}

#[derive(Default)]
pub struct Legend {
    entries: Vec<(Swatch, String)>,
}

impl Figure {
    /// The caption with its names spelled as plain text.
    pub fn description(&self) -> String {
        text::plain(&self.caption)
    }
}

impl Column {
    pub fn new(x: Axis, panels: Vec<Panel>) -> Self {
        Self { x, panels, width: None }
    }
}

impl Axis {
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    /// The axis of a variable, a past value such as `x[-1]`, or a parameter.
    pub fn of(name: &str) -> Self {
        let (symbol, index) = name.split_at(name.find('[').unwrap_or(name.len()));
        Self::new(format!("${symbol}${}", index.replace('-', "−"))).named(name)
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    pub fn rotation() -> Self {
        Self { short: Some("$rho$"), ..Self::new("Rotation number").named("rotation") }
    }

    /// The axis of the largest Lyapunov exponent, or of several.
    pub fn exponent(label: &str) -> Self {
        Self { short: Some("$lambda$"), ..Self::new(label).named("exponent") }
    }

    pub fn over(self, range: impl Into<Option<(f64, f64)>>) -> Self {
        Self { range: range.into(), ..self }
    }
}

impl Layer {
    pub fn vertical(x: f64, pen: Pen) -> Self {
        Self::Line(vec![(x, f64::NEG_INFINITY), (x, f64::INFINITY)], pen)
    }

    pub fn horizontal(y: f64, pen: Pen) -> Self {
        Self::Line(vec![(f64::NEG_INFINITY, y), (f64::INFINITY, y)], pen)
    }

    /// The points that an axis should make room for.
    fn points(&self) -> &[Point] {
        match self {
            Self::Line(points, _)
            | Self::Marks(points, _)
            | Self::Cloud(points)
            | Self::Strips(points, _)
            | Self::Area(points, _) => points,
            Self::Cells(_) | Self::Label(..) | Self::Notice(_) => &[],
        }
    }
}

impl Legend {
    pub fn append(&mut self, other: Self) {
        other.entries.into_iter().for_each(|(swatch, text)| self.add(swatch, text));
    }

    /// Adds an entry, unless one has the same text.
    pub fn add(&mut self, swatch: impl Into<Swatch>, text: impl Into<String>) {
        let text = text.into();
        if self.entries.iter().all(|entry| entry.1 != text) {
            self.entries.push((swatch.into(), text));
        }
    }
}
