//! Breaking a long formula into lines.
//!
//! Whatever is wider than a line is opened up, from the outside in, until a row of narrow pieces
//! remains. Lines then break before a sign where they can, and between factors where they must.

use super::layout::Layout;

/// Widths are in points at a type size of 10. The text of an article is 345 wide, and the rest is
/// for the left-hand side and the indent.
const LINE: f64 = 280.0;
/// The widest piece that fits after a sign and a few fences.
const PIECE: f64 = LINE - 30.0;
/// The size of scripts.
const SCRIPT: f64 = 0.78;

pub(super) fn broken(layout: Layout) -> Vec<Layout> {
    if width(&layout) <= LINE {
        return vec![layout];
    }
    let mut pieces = Vec::new();
    open(layout, &mut pieces);
    let mut lines = Vec::new();
    while !pieces.is_empty() {
        let rest = pieces.split_off(line_end(&pieces));
        if pieces[0] == Layout::Times {
            pieces[0] = Layout::Operator('×');
        }
        lines.push(Layout::Row(std::mem::replace(&mut pieces, rest)));
    }
    lines
}

/// How many of `pieces` make the next line.
fn line_end(pieces: &[Layout]) -> usize {
    let (mut used, mut sign, mut any) = (0.0, None, None);
    for (at, piece) in pieces.iter().enumerate() {
        match piece {
            _ if at == 0 => used += width(&Layout::Operator('×')) - width(piece).min(12.0),
            Layout::Operator('+' | '−') => (sign, any) = (Some(at), Some(at)),
            Layout::Operator(_) | Layout::Times => any = Some(at),
            _ if pieces[at - 1] == Layout::Comma => any = Some(at),
            _ => {}
        }
        used += width(piece);
        let slack = if matches!(piece, Layout::Fence(')')) { LINE - PIECE } else { 0.0 };
        if used > LINE + slack && at > 0 {
            return sign.or(any).unwrap_or(at);
        }
    }
    pieces.len()
}

/// Appends `layout` as pieces that each fit a line.
fn open(layout: Layout, pieces: &mut Vec<Layout>) {
    if width(&layout) <= PIECE {
        return pieces.push(layout);
    }
    let number = |text: &str| Layout::Number(text.into());
    match layout {
        Layout::Row(parts) => parts.into_iter().for_each(|part| open(part, pieces)),
        Layout::Fenced([left, right], inner) => {
            pieces.push(Layout::Fence(left));
            open(*inner, pieces);
            pieces.push(Layout::Fence(right));
        }
        Layout::Fraction(above, below) => open(unstacked(*above, *below), pieces),
        Layout::Root(inner) => open(inner.bracketed().raised(number("1/2")), pieces),
        Layout::Cases(parts) => open(Layout::Function("if").of(*parts), pieces),
        Layout::Above(base, script) if width(&script) * SCRIPT > PIECE / 2.0 => {
            let product =
                vec![script.bracketed(), Layout::Times, Layout::Function("ln").of([*base])];
            open(Layout::Function("exp").of([Layout::Row(product)]), pieces);
        }
        Layout::Above(base, script) => {
            open(*base, pieces);
            let last = pieces.pop().map(|last| last.raised(*script));
            pieces.extend(last);
        }
        word => pieces.push(word),
    }
}

/// A fraction of the leading factors that fit, times the other factors, times the reciprocal of a
/// denominator that does not fit.
fn unstacked(above: Layout, below: Layout) -> Layout {
    let mut factors = match above {
        Layout::Row(parts) if parts.contains(&Layout::Times) => parts,
        sum => vec![sum.bracketed()],
    };
    if width(&below) > PIECE - 5.0 {
        let minus_one = Layout::Row(vec![Layout::Minus, Layout::Number("1".into())]);
        factors.extend([Layout::Times, below.bracketed().raised(minus_one)]);
        return Layout::Row(factors);
    }
    let room = width(&below).max(PIECE / 3.0);
    let fits = |&at: &usize| factors[at] == Layout::Times && row_width(&factors[..at]) <= room;
    let leading = match (0..factors.len()).rfind(fits) {
        Some(at) => Layout::Row(factors.drain(..at).collect()),
        None => {
            factors.insert(0, Layout::Times);
            Layout::Number("1".into())
        }
    };
    factors.insert(0, Layout::Fraction(leading.into(), below.into()));
    Layout::Row(factors)
}

/// An estimate for Computer Modern that errs on the wide side.
fn width(layout: &Layout) -> f64 {
    let letter = |c: char| match c {
        'm' | 'M' | 'W' => 10.5,
        'w' | 'A'..='Z' | 'Α'..='Ω' => 8.5,
        'α'..='ω' => 6.2,
        _ if c.is_ascii() => 5.5,
        _ => 30.0,
    };
    match layout {
        Layout::Number(digits) => 5.0 * digits.len() as f64,
        Layout::Variable(word) | Layout::Word(word) => word.chars().map(letter).sum(),
        Layout::Function(name) => 5.5 * name.len() as f64 + 2.0,
        Layout::Latex(text, _) => 5.5 * text.len() as f64,
        Layout::Operator(_) => 12.5,
        Layout::Minus | Layout::Fence(_) => 8.0,
        Layout::Comma => 4.5,
        Layout::Times => 0.5,
        Layout::Row(parts) => row_width(parts),
        Layout::Fraction(a, b) => width(a).max(width(b)) + 3.0,
        Layout::Above(base, script) | Layout::Below(base, script) => {
            width(base) + SCRIPT * width(script) + 0.5
        }
        Layout::Root(inner) => width(inner) + 10.0,
        Layout::Fenced(_, inner) => width(inner) + if inner.is_tall() { 18.0 } else { 8.0 },
        Layout::Cases(parts) => {
            let [c, a, b] = parts.each_ref().map(width);
            a.max(b) + (c + 10.0).max(42.0) + 22.0
        }
    }
}

fn row_width(parts: &[Layout]) -> f64 {
    parts.iter().map(width).sum()
}
