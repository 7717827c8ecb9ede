//! What the user has asked of a picture, and how it is applied to any figure.

use std::cell::{Cell, RefCell};
use std::io;

use dmap::System;

use super::shown::Shown;
use crate::plot::{Axis, Column, Figure, Layer, Legend, Paper, literal};

/// How to draw a result. An axis is named by its variable, parameter or sum, or is `step`,
/// `exponent` or `rotation`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Style {
    /// The size and the resolution.
    pub paper: Paper,
    /// The variables or sums of them to show, such as `N` or `N+P`. By default, the first few.
    pub show: Vec<String>,
    /// Other ranges for these axes.
    pub ranges: Vec<(String, (f64, f64))>,
    /// Other labels.
    pub labels: Vec<(String, String)>,
    /// Whether to leave out the markers and labels of special points.
    pub no_marks: bool,
    /// Whether to leave out the legend.
    pub no_legend: bool,
}

/// A style for the figures of one model.
pub struct Scene<'a> {
    pub system: &'a System,
    pub style: &'a Style,
    shown: Vec<Shown>,
    /// Whether a figure has asked what to show, and the axes that figures have had.
    has_shown: Cell<bool>,
    axes: RefCell<Vec<String>>,
}

pub(super) fn refusal(why: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, why)
}

/// Names are compared without their spaces.
fn key(name: &str) -> String {
    name.split_whitespace().collect()
}

impl Style {
    /// Fails with `InvalidInput` if what is to be shown is not in `system`.
    pub fn check(&self, system: &System) -> io::Result<()> {
        Scene::new(system, self).map(drop)
    }
}

impl<'a> Scene<'a> {
    pub fn new(system: &'a System, style: &'a Style) -> io::Result<Self> {
        let shown = Shown::list(system, &style.show)?;
        Ok(Self { system, style, shown, has_shown: Cell::default(), axes: RefCell::default() })
    }

    /// What the user chose, or else every variable that has an equation.
    pub(super) fn shown(&self) -> &[Shown] {
        self.has_shown.set(true);
        &self.shown
    }

    /// The same for a plane, which without a choice may take past values too.
    pub(super) fn plane(&self) -> Vec<Shown> {
        match self.shown() {
            [_] if self.style.show.is_empty() => {
                (0..self.system.dimension()).map(|at| Shown::variable(self.system, at)).collect()
            }
            shown => shown.to_vec(),
        }
    }

    pub(super) fn has_marks(&self) -> bool {
        !self.style.no_marks
    }

    /// `figure` with the user's ranges and labels, and without what is to be left out.
    pub fn finish(&self, mut figure: Figure) -> Figure {
        if self.style.no_legend {
            figure.legend = Legend::default();
        }
        for Column { x, panels, .. } in &mut figure.columns {
            let across = self.restyle(x);
            for panel in panels {
                let zooms = [across, self.restyle(&mut panel.y)];
                panel.layers.retain(|layer| self.has_marks() || !matches!(layer, Layer::Label(..)));
                panel.layers.iter_mut().for_each(|layer| zoom(layer, zooms));
            }
        }
        figure
    }

    /// Fails if some part of the style applied to none of the figures that were finished.
    pub fn check_used(&self) -> io::Result<()> {
        let (Style { show, ranges, labels, .. }, axes) = (self.style, self.axes.borrow());
        if !show.is_empty() && !self.has_shown.get() {
            return Err(refusal("this picture has its axes, and no variables to choose".into()));
        }
        let mut named =
            ranges.iter().map(|entry| &entry.0).chain(labels.iter().map(|entry| &entry.0));
        named.find(|name| !axes.contains(&key(name))).map_or(Ok(()), |name| {
            Err(refusal(format!(
                "the picture has no axis `{name}`: its axes are {}",
                axes.join(", ")
            )))
        })
    }

    /// Gives the ends of the new range, if there is one, as shares of the old.
    fn restyle(&self, axis: &mut Axis) -> Option<(f64, f64)> {
        let name = Some(key(&axis.name)).filter(|name| !name.is_empty())?;
        if let Some((_, label)) = self.style.labels.iter().rfind(|entry| key(&entry.0) == name) {
            (axis.label, axis.short) = (literal(label), None);
        }
        let range = self.style.ranges.iter().rfind(|entry| key(&entry.0) == name);
        if !self.axes.borrow().contains(&name) {
            self.axes.borrow_mut().push(name);
        }
        let (from, to) = range?.1;
        let (low, high) = axis.range.replace((from, to))?;
        Some(((from - low) / (high - low), (to - low) / (high - low)))
    }
}

/// Fits a layer that fills its panel to new ranges, across and up.
fn zoom(layer: &mut Layer, zooms: [Option<(f64, f64)>; 2]) {
    match (layer, zooms) {
        (_, [None, None]) => {}
        (Layer::Cells(raster), _) => {
            let source = |side: usize, at: f64| zooms[side].map_or(at, |(a, b)| a + at * (b - a));
            *raster = raster.resampled(source);
        }
        (Layer::Strips(_, strips), [Some((from, to)), _]) => {
            *strips = ((*strips as f64 * (to - from)) as usize).max(1);
        }
        _ => {}
    }
}
