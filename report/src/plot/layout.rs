//! Shares out a figure's space among its panels, and gives each its axes.

use plotters::prelude::{ChartBuilder, Color};

use super::frame::{Frame, Rectangle};
use super::panel::Painter;
use super::scale::Scale;
use super::sheet::{Canvas, Drawn, WIDTH};
use super::{Column, Figure, INK, Layer, Panel, Pen, legend, text};

const MARGIN: i32 = 80;
const BETWEEN_PANELS: i32 = 130;
/// Right of a column; the last number of its horizontal axis reaches into this.
const AFTER_COLUMN: i32 = 240;
/// The depth of an axis's ticks and name, and of its numbers if it is horizontal.
const BESIDE: i32 = 290;
const BENEATH: i32 = 390;
const TICK: i32 = 36;
const AXIS_WIDTH: u32 = 8;

/// Draws `figure` from `top` down, and returns where it ends.
pub fn draw(canvas: &Canvas, figure: &Figure, top: i32) -> Drawn<i32> {
    let gaps = |column: &Column| BETWEEN_PANELS * (column.panels.len() as i32 - 1);
    let heights = figure.columns.iter().map(|column| panel_heights(column) + gaps(column));
    let (top, height) = (top + MARGIN, heights.max().unwrap_or(0));
    let stacks: Vec<_> =
        figure.columns.iter().map(|column| Stack::new(column, height - gaps(column))).collect();
    let fixed =
        stacks.iter().map(|stack| stack.gutter + stack.column.width.unwrap_or(0) + AFTER_COLUMN);
    let flexible = figure.columns.iter().filter(|column| column.width.is_none()).count().max(1);
    let share = whole_pixels((WIDTH - MARGIN - fixed.sum::<i32>()) / flexible as i32);
    let mut left = MARGIN;
    for stack in &stacks {
        let width = stack.column.width.unwrap_or(share);
        stack.draw(canvas, (left + stack.gutter, top), width)?;
        left += stack.gutter + width + AFTER_COLUMN;
    }
    Ok(legend::draw(canvas, &figure.legend, top + height + BENEATH + 40)? + MARGIN / 2)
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
    fn new(column: &'a Column, height: i32) -> Self {
        let settle = |panel: &'a Panel| {
            let height = whole_pixels(panel.height * height / panel_heights(column));
            let data = panel.layers.iter().flat_map(Layer::points).map(|point| point.1);
            let room = (height / 9).max(230);
            (panel, height, Scale::new(&panel.y, data).divided(&panel.y, height, |_| room))
        };
        let panels: Vec<_> = column.panels.iter().map(settle).collect();
        let widest = panels.iter().map(|panel| panel.2.widest()).max().unwrap_or(0);
        Self { column, panels, gutter: whole_pixels(widest + BESIDE) }
    }

    fn draw(&self, canvas: &Canvas, (left, mut top): (i32, i32), width: i32) -> Drawn {
        let Column { x, panels, .. } = self.column;
        let data = panels.iter().flat_map(|panel| &panel.layers).flat_map(Layer::points);
        let x = Scale::new(x, data.map(|point| point.0))
            .divided(x, width, |number| (number.max(240) + 130).max(width / 11));
        for (index, (panel, height, y)) in self.panels.iter().enumerate() {
            let bounds = Rectangle { left, top, right: left + width, bottom: top + height };
            let frame = Frame { bounds, x: &x, y };
            Painter::new(canvas, &frame).paint(&panel.layers)?;
            self.axes(canvas, &frame, index + 1 == panels.len())?;
            top += height + BETWEEN_PANELS;
        }
        Ok(())
    }

    /// Only the `lowest` panel has numbers and a name along the bottom.
    fn axes(&self, canvas: &Canvas, Frame { bounds, x, y }: &Frame<'_>, lowest: bool) -> Drawn {
        let size = (bounds.width() + self.gutter, bounds.height() + BENEATH);
        let area = canvas.clone().shrink((bounds.left - self.gutter, bounds.top), size);
        let mut chart = ChartBuilder::on(&area)
            .y_label_area_size(self.gutter)
            .x_label_area_size(BENEATH)
            .build_cartesian_2d((*x).clone(), (*y).clone())?;
        let name_size = text::LARGE
            * (f64::from(bounds.height()) / f64::from(text::width(&y.label, text::LARGE))).min(1.0);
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
