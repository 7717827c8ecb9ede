//! Text in DejaVu Sans, which is built into the program, with the model's names typeset.

use std::sync::LazyLock;

use dmap::derive::Symbol;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use ttf_parser::{Face, GlyphId};

use super::INK;
use super::sheet::{Canvas, Dot, Drawn};

/// The size of ticks, labels and legends: 8 points.
pub const SMALL: f64 = 112.0;
/// The size of the names of axes: 10 points.
pub const LARGE: f64 = 138.0;
/// The height of a capital, as a share of the size.
pub const CAPITAL: f64 = 0.73;

/// Stands for a dollar sign that is text. Unicode reserves it for such use.
const DOLLAR: &str = "\u{fdd1}";

/// Longer names lose their end.
const LONGEST_NAME: usize = 20;

/// A piece of text in one face and size.
pub struct Span {
    pub text: String,
    pub italic: bool,
    pub lowered: bool,
}

impl Span {
    /// Its size, and how far its baseline is lowered, in text of the given size.
    pub fn metrics(&self, size: f64) -> (f64, f64) {
        if self.lowered { (0.72 * size, 0.2 * size) } else { (size, 0.0) }
    }

    pub fn face(&self) -> &'static Face<'static> {
        face(self.italic)
    }

    /// Each glyph with its width, as a share of the size.
    pub fn glyphs(&self) -> impl Iterator<Item = (GlyphId, f64)> {
        let face = self.face();
        self.text.chars().map(move |c| {
            let glyph = face.glyph_index(c).unwrap_or_default();
            let advance = face.glyph_hor_advance(glyph).unwrap_or_default();
            (glyph, f64::from(advance) / f64::from(face.units_per_em()))
        })
    }
}

pub fn face(italic: bool) -> &'static Face<'static> {
    static FACES: LazyLock<[Face<'static>; 2]> = LazyLock::new(|| {
        let regular: &[u8] = include_bytes!("../../fonts/DejaVuSans.ttf");
        [regular, include_bytes!("../../fonts/DejaVuSans-Oblique.ttf")]
            .map(|font| Face::parse(font, 0).expect("the built-in fonts are sound"))
    });
    &FACES[usize::from(italic)]
}

/// `text` such that nothing in it is read as a name.
pub fn literal(text: &str) -> String {
    crate::format::printable(text).replace(['\n', '\t'], " ").replace('$', DOLLAR)
}

/// Reads text in which names stand between dollar signs.
pub fn spans(text: &str) -> Vec<Span> {
    let span = |text: &str, italic, lowered| Span { text: text.to_owned(), italic, lowered };
    let mut spans = Vec::new();
    for (index, part) in text.split('$').enumerate() {
        if index % 2 == 0 {
            spans.push(span(&part.replace(DOLLAR, "$"), false, false));
            continue;
        }
        let symbol = Symbol::new(part);
        let mut name: String = symbol.unicode.chars().take(LONGEST_NAME).collect();
        name.extend((name.len() < symbol.unicode.len()).then_some('…'));
        let subscripted = symbol.mathml.starts_with("<msub>");
        let (base, subscript) = name.split_once('_').filter(|_| subscripted).unwrap_or((&name, ""));
        let letters = base.trim_end_matches(|c| ('₀'..='₉').contains(&c));
        let has_italics = letters.chars().all(|c| face(true).glyph_index(c).is_some());
        spans.extend([
            span(letters, has_italics, false),
            span(&base[letters.len()..], false, false),
            span(subscript, false, true),
        ]);
    }
    spans.retain(|span| !span.text.is_empty());
    spans
}

pub fn plain(text: &str) -> String {
    let parts = text.split('$').enumerate();
    parts
        .map(|(at, part)| if at % 2 == 0 { part.into() } else { Symbol::new(part).unicode })
        .collect()
}

pub fn width(text: &str, size: f64) -> i32 {
    let of = |span: &Span| span.metrics(size).0 * span.glyphs().map(|glyph| glyph.1).sum::<f64>();
    spans(text).iter().map(of).sum::<f64>().ceil() as i32
}

pub fn style(size: f64) -> TextStyle<'static> {
    TextStyle::from((FontFamily::SansSerif, size)).color(&INK)
}

/// Writes small text, level with `at`.
pub fn write(canvas: &Canvas, text: &str, at: Dot, anchor: HPos) -> Drawn {
    canvas.draw_text(text, &style(SMALL).pos(Pos::new(anchor, VPos::Center)), at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_italic_and_their_subscripts_upright() {
        let read = spans("$theta0$ / $r_max$, $prey_density$");
        let read: Vec<_> = read.iter().map(|s| (&s.text[..], s.italic, s.lowered)).collect();
        let (name, word, subscript) =
            (|text| (text, true, false), |text| (text, false, false), ("max", false, true));
        assert_eq!(
            read,
            [
                name("θ"),
                word("₀"),
                word(" / "),
                name("r"),
                subscript,
                word(", "),
                name("prey_density")
            ]
        );
    }
}
