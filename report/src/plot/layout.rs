//! Shares out a figure's space among its panels, and gives each its axes.

use std::io;

use plotters::prelude::{ChartBuilder, Color};

use super::frame::{Frame, Rectangle};
use super::panel::Painter;
use super::scale::Scale;
use super::sheet::{Canvas, Drawn, PanelPlace};
use super::{Axis, Column, Figure, INK, Layer, Panel, Paper, Pen, legend, text};

const MARGIN: i32 = 80;
const BETWEEN_PANELS: i32 = 130;
/// Right of a column; the last number of its horizontal axis reaches into this.
const AFTER_COLUMN: i32 = 240;
/// The depth of an axis's ticks and name, and of its numbers if it is horizontal.
const BESIDE: i32 = 290;
const BENEATH: i32 = 390;
const ABOVE_LEGEND: i32 = 40;
const TICK: i32 = 36;
const AXIS_WIDTH: u32 = 8;
/// The least side of a panel: its two numbers would otherwise overlap.
const SMALLEST: i32 = 120;

/// Draws `figures` one above another. Gives the height of the sheet, and where their panels are.
pub fn draw(
    canvas: &Canvas,
    figures: &[Figure],
    paper: Paper,
) -> io::Result<(i32, Vec<PanelPlace>)> {
    let tallest = |figure: &Figure, part: fn(&Column) -> i32| {
        figure.columns.iter().map(part).max().unwrap_or(0)
    };
    let below = |figure: &Figure| {
        BENEATH + ABOVE_LEGEND + legend::height(&figure.legend, paper.width) + MARGIN / 2
    };
    let fixed = figures.iter().map(|figure| MARGIN + tallest(figure, gaps) + below(figure)).sum();
    let natural: i32 = figures.iter().map(|figure| tallest(figure, panel_heights)).sum();
    let scale = f64::from(paper.room(natural, fixed)) / f64::from(natural.max(1));
    let (mut top, mut places) = (0, Vec::new());
    for figure in figures {
        let height =
            (scale * f64::from(tallest(figure, panel_heights))) as i32 + tallest(figure, gaps);
        let mut left = MARGIN;
        for (stack, width) in stacks(figure, height, paper)? {
            let corner = (left + stack.gutter, top + MARGIN);
            places.extend(stack.draw(canvas, corner, width, paper).map_err(io::Error::other)?);
            left += stack.gutter + width + AFTER_COLUMN;
        }
        let beneath = top + MARGIN + height + BENEATH + ABOVE_LEGEND;
        legend::draw(canvas, &figure.legend, beneath, paper.width).map_err(io::Error::other)?;
        top += MARGIN + height + below(figure);
    }
    Ok((paper.height.unwrap_or(top), places))
}

/// The columns of `figure`, each with its width.
fn stacks(figure: &Figure, height: i32, paper: Paper) -> io::Result<Vec<(Stack<'_>, i32)>> {
    let too_small = |side: &str| {
        let advice = "give a larger size, show fewer variables, or leave out the legend";
        io::Error::new(
            io::ErrorKind::InvalidInput,
            format!("the picture is too {side} for its panels: {advice}"),
        )
    };
    let stacks = figure.columns.iter().map(|column| Stack::new(column, height - gaps(column)));
    let stacks: Vec<_> = stacks.collect::<Option<_>>().ok_or_else(|| too_small("low"))?;
    let room =
        paper.width - MARGIN - stacks.iter().map(|stack| stack.gutter + AFTER_COLUMN).sum::<i32>();
    let own = |stack: &Stack| stack.column.width.map(|width| width.min(room / 2));
    let flexible = stacks.iter().filter(|stack| own(stack).is_none()).count().max(1);
    let share = whole_pixels((room - stacks.iter().filter_map(own).sum::<i32>()) / flexible as i32);
    let widths: Vec<_> = stacks.iter().map(|stack| own(stack).unwrap_or(share)).collect();
    match widths.iter().all(|width| *width >= SMALLEST) {
        true => Ok(stacks.into_iter().zip(widths).collect()),
        false => Err(too_small("narrow")),
    }
}

fn gaps(column: &Column) -> i32 {
    BETWEEN_PANELS * (column.panels.len() as i32 - 1)
}

fn panel_heights(column: &Column) -> i32 {
    column.panels.iter().map(|panel| panel.height).sum()
}

/// Ten dots are three pixels. Frames on such a grid are equally sharp.
fn whole_pixels(dots: i32) -> i32 {
    dots / 10 * 10
}

/// A column whose heights and vertical axes are settled.
struct Stack<'a> {
    column: &'a Column,
    panels: Vec<(&'a Panel, i32, Scale)>,
    /// The width of those axes.
    gutter: i32,
}

impl<'a> Stack<'a> {
    /// `None` if a panel would be too low.
    fn new(column: &'a Column, height: i32) -> Option<Self> {
        let settle = |panel: &'a Panel| {
            let height = whole_pixels(panel.height * height / panel_heights(column));
            let data = panel.layers.iter().flat_map(Layer::points).map(|point| point.1);
            let is_long = text::width(&panel.y.label, text::SMALL) > height;
            let label = panel.y.short.filter(|_| is_long).unwrap_or(&panel.y.label).to_owned();
            let (y, room) = (Axis { label, ..panel.y.clone() }, (height / 9).max(230));
            (height >= SMALLEST)
                .then(|| (panel, height, Scale::new(&y, data).divided(&y, height, |_| room)))
        };
        let panels: Vec<_> = column.panels.iter().map(settle).collect::<Option<_>>()?;
        let widest = panels.iter().map(|panel| panel.2.widest()).max().unwrap_or(0);
        Some(Self { column, panels, gutter: whole_pixels(widest + BESIDE) })
    }

    fn draw(
        &self,
        canvas: &Canvas,
        (left, mut top): (i32, i32),
        width: i32,
        paper: Paper,
    ) -> Drawn<Vec<PanelPlace>> {
        let (Column { x: axis, panels, .. }, mut places) = (self.column, Vec::new());
        let data = panels.iter().flat_map(|panel| &panel.layers).flat_map(Layer::points);
        let x = Scale::new(axis, data.map(|point| point.0))
            .divided(axis, width, |number| (number.max(240) + 130).max(width / 11));
        let span = |axis: &Axis, scale: &Scale| (axis.name.clone(), scale.ends().0, scale.ends().1);
        for (index, (panel, height, y)) in self.panels.iter().enumerate() {
            let (right, bottom) = (left + width, top + height);
            let frame = Frame { bounds: Rectangle { left, top, right, bottom }, x: &x, y };
            Painter::new(canvas, &frame, paper).paint(&panel.layers)?;
            self.axes(canvas, &frame, index + 1 == panels.len())?;
            places.push(PanelPlace {
                frame: [left, top, right, bottom],
                x: span(axis, &x),
                y: span(&panel.y, y),
            });
            top += height + BETWEEN_PANELS;
        }
        Ok(places)
    }

    /// Only the `lowest` panel has numbers and a name along the bottom.
    fn axes(&self, canvas: &Canvas, Frame { bounds, x, y }: &Frame<'_>, lowest: bool) -> Drawn {
        let size = (bounds.width() + self.gutter, bounds.height() + BENEATH);
        let area = canvas.clone().shrink((bounds.left - self.gutter, bounds.top), size);
        let mut chart = ChartBuilder::on(&area)
            .y_label_area_size(self.gutter)
            .x_label_area_size(BENEATH)
            .build_cartesian_2d((*x).clone(), (*y).clone())?;
        // A long name takes the size of the numbers, and shrinks only if it would meet its neighbour.
        let fitting = |room: i32| {
            text::LARGE * f64::from(room) / f64::from(text::width(&y.label, text::LARGE))
        };
        let name_size = match fitting(bounds.height()) >= text::LARGE {
            true => text::LARGE,
            false => text::SMALL.min(fitting(bounds.height() + BETWEEN_PANELS)),
        };
        let (upright, level) = (
            |tick: &f64| y.number(*tick),
            |tick: &f64| if lowest { x.number(*tick) } else { String::new() },
        );
        chart
            .configure_mesh()
            .disable_mesh()
            .axis_style(INK.stroke_width(AXIS_WIDTH))
            .set_all_tick_mark_size(TICK)
            .label_style(text::style(text::SMALL))
            .axis_desc_style(text::style(name_size.floor()))
            .x_label_formatter(&level)
            .y_label_formatter(&upright)
            .x_desc(if lowest { &x.label } else { "" })
            .y_desc(&y.label)
            .draw()?;
        Pen::new(INK).width(AXIS_WIDTH).draw(canvas, bounds.outline())
    }
}
