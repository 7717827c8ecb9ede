//! Documents for pdflatex, using only packages that every installation has.

mod characters;
mod inline;
mod measure;
mod table;

pub use self::characters::{escaped, math};
pub use self::inline::{Names, number};
pub use self::measure::math_width;
pub use self::table::table;
use super::{Block, Document};

/// A file that compiles as it is, with `blocks` as its paragraphs.
pub fn file(blocks: &[String]) -> String {
    let has_tables = blocks.iter().any(|block| block.contains("\\tablerule"));
    format!(
        "{}{}\\begin{{document}}\n\n{}\n\n\\end{{document}}\n",
        include_str!("preamble.tex"),
        if has_tables { include_str!("tables.tex") } else { "" },
        blocks.join("\n\n")
    )
}

/// A heading just before a table is its caption.
pub fn blocks(document: &Document, names: &Names) -> Vec<String> {
    let (mut out, mut caption) = (Vec::<String>::new(), None);
    let mut blocks = document.blocks.iter().peekable();
    while let Some(block) = blocks.next() {
        match block {
            Block::Title(text) => out.push(format!("\\section*{{{}}}", escaped(text))),
            Block::Heading(text) if matches!(blocks.peek(), Some(Block::Table(_))) => {
                caption = Some(names.typeset(text) + ".");
            }
            Block::Heading(text) => {
                out.push(format!("\\subsubsection*{{{}}}", names.typeset(text)))
            }
            Block::Paragraph(text) if item(block).is_none() => out.push(names.typeset(text)),
            Block::Paragraph(_) => {
                let others = std::iter::from_fn(|| blocks.next_if(|next| item(next).is_some()));
                let items = std::iter::once(block).chain(others).filter_map(item);
                let items: String =
                    items.map(|text| format!("\\item[--] {}\n", names.typeset(text))).collect();
                out.push(format!("\\begin{{itemize}}\\itemsep0pt\n{items}\\end{{itemize}}"));
            }
            Block::Formula(terms) => out.push(escaped(&terms.replace('\t', " "))),
            Block::Table(cells) => {
                let row = |row: Vec<&str>| row.iter().map(|cell| names.typeset(cell)).collect();
                let rows: Vec<_> = cells.lines().map(row).collect();
                out.push(table(caption.take().as_deref(), &rows));
            }
        }
    }
    out
}

fn item(block: &Block) -> Option<&str> {
    match block {
        Block::Paragraph(text) => text.strip_prefix("- "),
        _ => None,
    }
}

/// `displays` that may break across pages. They say so themselves, since they may be pasted under
/// any preamble.
pub fn breakable(displays: &str) -> String {
    format!("\\begingroup\\allowdisplaybreaks\n{displays}\n\\endgroup")
}

/// Source text in a typewriter face, in pieces for text or math mode that each fit a line.
pub fn verbatim(text: &str) -> Vec<String> {
    const COLUMNS: usize = 52;
    /// A character that the fonts lack is shown by its code point.
    const CODE_POINT: usize = 9;
    let (mut lines, mut used) = (vec![String::new()], 0);
    for c in text.chars() {
        let line = lines.len() - 1;
        lines[line].push(c);
        used += if c.is_ascii() { 1 } else { CODE_POINT };
        if used >= COLUMNS || used >= COLUMNS - 12 && " */,".contains(c) {
            lines.push(String::new());
            used = 0;
        }
    }
    lines.retain(|line| !line.is_empty());
    lines.iter().map(|line| format!("\\texttt{{{}}}", escaped(line))).collect()
}
