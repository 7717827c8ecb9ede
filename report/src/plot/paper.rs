//! The size and the resolution of a sheet. Text and pens keep their points at any size.

/// Seven inches: two columns of a journal.
const WIDTH: i32 = 7000;
/// What fits on a page above its caption.
const TALLEST: i32 = 8600;

/// Lengths are in dots, a thousand to the inch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paper {
    /// The width.
    pub width: i32,
    /// By default, what the figures need, up to a page.
    pub height: Option<i32>,
    /// Pixels to the inch, in a PNG file and in a cloud of points.
    pub dpi: f64,
}

impl Default for Paper {
    fn default() -> Self {
        Self { width: WIDTH, height: None, dpi: 300.0 }
    }
}

impl Paper {
    pub(super) fn pixels(self, dots: i32) -> usize {
        (f64::from(dots) * self.dpi / 1000.0).round() as usize
    }

    /// Its width as a share of the usual one, for which figures give their lengths.
    pub(crate) fn share(self) -> f64 {
        f64::from(self.width) / f64::from(WIDTH)
    }

    /// The height for panels that ask for `natural`, beside margins and legends that take `fixed`.
    pub(super) fn room(self, natural: i32, fixed: i32) -> i32 {
        let scaled = (f64::from(natural) * self.share().max(0.55)) as i32;
        let tallest = (f64::from(TALLEST) * self.share().max(1.0)) as i32;
        self.height.map_or(scaled.min((tallest - fixed).max(natural / 3)), |height| height - fixed)
    }
}
