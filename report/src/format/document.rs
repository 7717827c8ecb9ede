//! What people read, before it has a format. All of it is plain text, escaped by the renderer.

use super::Caller;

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
    Table(Table),
}

pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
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

    /// Adds a table, less any column that is empty in every row, unless it has no rows.
    pub fn table(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        let mut header: Vec<String> = header.into_iter().map(Into::into).collect();
        let mut rows: Vec<Vec<String>> = rows.into_iter().collect();
        rows.iter_mut().for_each(|row| row.resize(header.len(), String::new()));
        let used: Vec<bool> =
            (0..header.len()).map(|at| rows.iter().any(|row| !row[at].is_empty())).collect();
        for row in rows.iter_mut().chain([&mut header]) {
            let mut used = used.iter();
            row.retain(|_| used.next() == Some(&true));
        }
        if !header.is_empty() {
            self.blocks.push(Block::Table(Table { header, rows }));
        }
    }

    pub fn warnings(&mut self, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.paragraph(format!("Warning: {warning}")));
    }

    /// With advice in the `caller`'s terms, and `through` between the ends of each range.
    pub fn worded(mut self, caller: &Caller, through: &str) -> Self {
        let spell = |text: &mut String| *text = text.replace(THROUGH, through);
        for block in &mut self.blocks {
            match block {
                Block::Title(text) | Block::Heading(text) => spell(text),
                Block::Paragraph(text) => {
                    spell(text);
                    if let Some(advised) = caller.advice.and_then(|advise| advise(text)) {
                        *text = advised;
                    }
                }
                Block::Table(table) => table.rows.iter_mut().flatten().for_each(spell),
            }
        }
        self
    }
}
