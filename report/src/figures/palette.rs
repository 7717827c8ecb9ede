//! Colours that stay apart under the common kinds of colour blindness.

use dmap::dynamics::Status;

use crate::plot::{Colour, INK, WHITE, blend, colour};

/// Okabe and Ito's, for lines and markers.
pub const BLUE: Colour = colour(0x0072b2);
pub const VERMILION: Colour = colour(0xd55e00);
pub const GREEN: Colour = colour(0x009e73);
pub const PURPLE: Colour = colour(0xcc79a7);
pub const ORANGE: Colour = colour(0xe69f00);
pub const SKY: Colour = colour(0x56b4e9);
pub const YELLOW: Colour = colour(0xf0e442);
pub const LINES: [Colour; 7] = [INK, BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY];

/// Paul Tol's light scheme, for areas; dark lines can be read over it.
pub const AREAS: [Colour; 8] = [
    colour(0x99ddff),
    colour(0xeedd88),
    colour(0xee8866),
    colour(0x44bb99),
    colour(0xffaabb),
    colour(0xaaaa00),
    colour(0x77aadd),
    colour(0xbbcc33),
];

/// A dark partner for each of [`AREAS`], to be read over any of them.
pub const DARK: [Colour; 8] = [
    colour(0x003f88),
    colour(0x994400),
    colour(0x660011),
    colour(0x004433),
    colour(0xaa2266),
    colour(0x444400),
    colour(0x111133),
    colour(0x226600),
];

/// For what is left when [`AREAS`] has run out.
pub const REST: Colour = colour(0x882255);

/// The colour of orbits that have no period.
pub fn aperiodic(status: Status) -> Colour {
    match status {
        Status::Quasiperiodic => colour(0x8878c3),
        Status::Chaotic => colour(0x484848),
        Status::Diverged => WHITE,
        Status::Undefined => colour(0xeeeeee),
        _ => colour(0xbbbbbb),
    }
}

/// Dark blue at −1, through white at 0, to dark red at 1.
pub fn diverging(value: f64) -> Colour {
    const STOPS: [u32; 7] = [0x053061, 0x3783bb, 0xa7d0e4, 0xf7f7f7, 0xf7b799, 0xc94741, 0x67001f];
    let position = (value.clamp(-1.0, 1.0) + 1.0) * 3.0;
    let below = (position as usize).min(STOPS.len() - 2);
    blend(colour(STOPS[below]), colour(STOPS[below + 1]), position - below as f64)
}
