//! What people read, before it has a format. All of it is plain text, escaped by the renderer.

use super::Caller;
use super::neutral::one_line;

/// Stands between the ends of a range until a format spells it. Unicode reserves it for such use.
pub const THROUGH: char = '\u{fdd0}';

#[derive(Default)]
pub struct Document {
    pub blocks: Vec<Block>,
}

pub enum Block {
    Title(String),
    Heading(String),
    Paragraph(String),
    /// An equation, with a tab for each space at which a line may break.
    Formula(String),
    Table(Table),
}

/// Cells between tabs, a line for each row. In one string, an orbit of millions of rows takes no
/// more memory than its text.
pub struct Table {
    text: String,
    /// Whether each column has something below its header.
    used: Vec<bool>,
}

impl Table {
    /// The cells of the header, and then of each row.
    pub fn lines(&self) -> impl Iterator<Item = Vec<&str>> {
        self.text.lines().map(|line| {
            line.split('\t').zip(&self.used).filter(|cell| *cell.1).map(|cell| cell.0).collect()
        })
    }

    /// The greatest `length` of a cell in each column, the header included.
    pub fn widths(&self, length: impl Fn(&str) -> usize) -> Vec<usize> {
        let mut widths = vec![0; self.used.iter().filter(|used| **used).count()];
        for line in self.lines() {
            widths.iter_mut().zip(line).for_each(|(most, cell)| *most = length(cell).max(*most));
        }
        widths
    }
}

impl Document {
    pub fn title(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Title(text.into()));
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    pub fn formula(&mut self, terms: Vec<String>) {
        let terms: Vec<String> = terms.iter().map(|term| one_line(term).collect()).collect();
        self.blocks.push(Block::Formula(terms.join("\t")));
    }

    /// Adds a table, less any column that is empty in every row, unless it has no rows.
    pub fn table(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        let header: Vec<String> = header.into_iter().map(Into::into).collect();
        let mut table = Table { text: String::new(), used: vec![false; header.len()] };
        for (number, mut row) in std::iter::once(header).chain(rows).enumerate() {
            row.resize(table.used.len(), String::new());
            for (cell, used) in row.iter().zip(&mut table.used) {
                *used |= number > 0 && !cell.is_empty();
                table.text.extend(one_line(cell).chain(['\t']));
            }
            table.text.push('\n');
        }
        if table.used.contains(&true) {
            self.blocks.push(Block::Table(table));
        }
    }

    pub fn warnings(&mut self, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.paragraph(format!("Warning: {warning}")));
    }

    /// With advice in the `caller`'s terms, `through` between the ends of each range, and every
    /// text on one harmless line.
    pub fn worded(mut self, caller: &Caller, through: &str) -> Self {
        let spell = |text: &mut String| *text = one_line(&text.replace(THROUGH, through)).collect();
        for block in &mut self.blocks {
            match block {
                Block::Title(text) | Block::Heading(text) => spell(text),
                Block::Paragraph(text) => {
                    spell(text);
                    if let Some(advised) = caller.advice.and_then(|advise| advise(text)) {
                        *text = advised;
                    }
                }
                Block::Formula(text) | Block::Table(Table { text, .. })
                    if text.contains(THROUGH) =>
                {
                    *text = text.replace(THROUGH, through);
                }
                Block::Formula(_) | Block::Table(_) => {}
            }
        }
        self
    }
}
