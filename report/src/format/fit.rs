//! Fitting a table to a terminal or a page, in any unit of width.

/// What the cells of a column need.
#[derive(Clone, Copy)]
pub struct Column {
    /// The widest piece that should not be broken.
    pub word: usize,
    /// The widest cell on one line.
    pub cell: usize,
}

/// The index and width of each column in a part of a table.
pub type Part = Vec<(usize, usize)>;

/// Parts no wider than `room`, with `gap` between their columns. Cells wrap before the table is
/// split, and every part starts with the first column.
pub fn parts(columns: &[Column], gap: usize, room: usize) -> Vec<Part> {
    // Prose in a column as narrow as its words is hard to read.
    let least = |c: &Column| if c.cell > room / 2 { c.word.max(room / 4) } else { c.word };
    let mut least: Vec<_> = columns.iter().map(least).collect();
    let Some((first, others)) = least.split_first_mut() else { return Vec::new() };
    let beside = others.iter().max().map_or(0, |widest| gap + (room / 2).min(*widest));
    *first = (*first).min(room.saturating_sub(beside)).max(1);
    let rest = room.saturating_sub(*first + gap).max(1);
    others.iter_mut().for_each(|width| *width = rest.min(*width));

    let mut parts = packed(&least, gap, room);
    if parts.len() > 1 {
        // The narrowest packing into as many parts is the most even.
        let mut packings = (0..room).map(|narrower| packed(&least, gap, narrower));
        parts = packings.find(|even| even.len() == parts.len()).unwrap_or(parts);
    }
    for part in &mut parts {
        let mut spare = room.saturating_sub(width(part, gap));
        let mut wanting: Vec<_> = part.iter_mut().collect();
        wanting.sort_by_key(|(at, width)| columns[*at].cell.saturating_sub(*width));
        for (left, (at, width)) in (1..=wanting.len()).rev().zip(wanting) {
            let more = columns[*at].cell.saturating_sub(*width).min(spare / left);
            *width += more;
            spare -= more;
        }
    }
    parts
}

fn packed(widths: &[usize], gap: usize, room: usize) -> Vec<Part> {
    let (mut parts, mut part) = (Vec::new(), vec![(0, widths[0])]);
    for (at, &next) in widths.iter().enumerate().skip(1) {
        if part.len() > 1 && width(&part, gap) + gap + next > room {
            parts.push(std::mem::replace(&mut part, vec![(0, widths[0])]));
        }
        part.push((at, next));
    }
    parts.push(part);
    parts
}

fn width(part: &Part, gap: usize) -> usize {
    part.iter().map(|(_, width)| width + gap).sum::<usize>() - gap
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_wrap_before_the_table_is_split() {
        let columns = [(4, 4), (8, 8), (6, 30), (8, 8)].map(|(word, cell)| Column { word, cell });
        assert_eq!(parts(&columns, 2, 56), [[(0, 4), (1, 8), (2, 30), (3, 8)]]);
        assert_eq!(parts(&columns, 2, 40), [[(0, 4), (1, 8), (2, 14), (3, 8)]]);
        assert_eq!(parts(&columns, 2, 24), [vec![(0, 4), (1, 8), (2, 8)], vec![(0, 4), (3, 8)]]);
    }
}
