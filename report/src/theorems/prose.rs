//! Sentences with mathematics in them, before they have a format.

use std::collections::BTreeSet;

use dmap::derive::{Equations, Symbol};
use dmap::theorems::{Condition, Expression, Named, Relation};

/// A formula in each notation.
#[derive(Clone, Default)]
pub struct Math {
    pub text: String,
    /// LaTeX, in pieces that each fit a line.
    pub lines: Vec<String>,
    /// MathML elements.
    pub mathml: String,
    /// The definitions that it needs.
    uses: Vec<usize>,
}

#[derive(Clone)]
pub enum Word {
    Text(String),
    Math(Math),
}

pub enum Part {
    Sentence(Vec<Word>),
    /// Cases, which are numbered.
    Items(Vec<Vec<Word>>),
    /// Rows set apart, each aligned between its two halves.
    Display(Vec<[Math; 2]>),
    /// Opens a theorem with this title.
    Theorem(Vec<Word>),
    /// Closes it.
    End,
    Warning(String),
}

/// Parts, with each definition given just after the first statement that needs it.
pub struct Prose<'a> {
    pub parts: Vec<Part>,
    definitions: &'a [Named],
    needed: BTreeSet<usize>,
    given: BTreeSet<usize>,
}

/// Words and formulas in a row.
macro_rules! words {
    ($($word:expr),* $(,)?) => {
        [$($crate::theorems::prose::Words::words($word)),*].concat()
    };
}
pub(super) use words;

pub trait Words {
    fn words(self) -> Vec<Word>;
}

impl Words for &str {
    fn words(self) -> Vec<Word> {
        vec![Word::Text(self.to_owned())]
    }
}

impl Words for Math {
    fn words(self) -> Vec<Word> {
        vec![Word::Math(self)]
    }
}

impl Words for Vec<Word> {
    fn words(self) -> Vec<Word> {
        self
    }
}

/// `a`, `a and b`, `a, b and c`.
pub fn listed(all: impl IntoIterator<Item = Math>) -> Vec<Word> {
    let all: Vec<_> = all.into_iter().collect();
    let last = all.len().saturating_sub(1);
    let joined = all.into_iter().enumerate().flat_map(|(at, math)| match at {
        0 => words![math],
        _ => words![if at == last { " and " } else { ", " }, math],
    });
    joined.collect()
}

impl Math {
    pub fn new(text: &str, latex: &str, mathml: &str) -> Self {
        Self {
            text: text.into(),
            lines: vec![latex.into()],
            mathml: mathml.into(),
            uses: Vec::new(),
        }
    }

    pub fn name(name: &str) -> Self {
        let symbol = Symbol::new(name);
        Self::new(name, &symbol.latex, &symbol.mathml)
    }

    /// A coordinate of a fixed point.
    pub fn starred(name: &str) -> Self {
        let Symbol { latex, mathml, .. } = Symbol::new(name);
        Self::new(name, &format!("{latex}^{{*}}"), &format!("<msup>{mathml}<mo>*</mo></msup>"))
    }

    /// A sign or a bracket that is the same in each notation, with any spaces around it.
    pub fn sign(sign: &str) -> Self {
        Self::new(sign, sign, &format!("<mo>{}</mo>", crate::format::html_escaped(sign.trim())))
    }

    pub fn number(n: usize) -> Self {
        Self::new(&n.to_string(), &n.to_string(), &format!("<mn>{n}</mn>"))
    }

    /// `self` and then `other`.
    #[must_use]
    pub fn then(mut self, other: impl Into<Self>) -> Self {
        let other = other.into();
        let mut lines = other.lines.into_iter();
        match self.lines.last_mut() {
            Some(last) => last.extend(lines.next()),
            None => self.lines.extend(lines.next()),
        }
        self.lines.extend(lines);
        self.text += &other.text;
        self.mathml += &other.mathml;
        self.uses.extend(other.uses);
        self
    }

    #[must_use]
    pub fn equals(self, other: impl Into<Self>) -> Self {
        self.then(Self::sign(" = ")).then(other)
    }

    pub fn joined(all: impl IntoIterator<Item = Self>) -> Self {
        all.into_iter().reduce(|a, b| a.then(Self::sign(", ")).then(b)).unwrap_or_default()
    }

    /// `(a, b)`, or `a` alone.
    pub fn tuple(all: Vec<Self>) -> Self {
        match all.len() {
            1 => Self::joined(all),
            _ => Self::new("(", "\\left(", "<mo>(</mo>").then(Self::joined(all)).then(Self::new(
                ")",
                "\\right)",
                "<mo>)</mo>",
            )),
        }
    }

    /// Entries of one line each.
    pub fn matrix(rows: &[Vec<Expression>]) -> Self {
        let table = |cell: fn(&Expression) -> String, within: &str, between: &str| {
            let row = |row: &Vec<Expression>| row.iter().map(cell).collect::<Vec<_>>().join(within);
            rows.iter().map(row).collect::<Vec<_>>().join(between)
        };
        let text = format!("[[{}]]", table(|e| e.text.clone(), ", ", "], ["));
        let latex = format!(
            "\\begin{{pmatrix}} {} \\end{{pmatrix}}",
            table(|e| e.latex.clone(), " & ", " \\\\[1ex] ")
        );
        let cells = table(|e| format!("<mtd>{}</mtd>", e.mathml), "", "</mtr><mtr>");
        let mathml =
            format!("<mrow><mo>(</mo><mtable><mtr>{cells}</mtr></mtable><mo>)</mo></mrow>");
        let uses = rows.iter().flatten().flat_map(|entry| entry.uses.clone()).collect();
        Self { uses, ..Self::new(&text, &latex, &mathml) }
    }
}

impl From<&Expression> for Math {
    fn from(Expression { text, latex_lines, mathml, uses, .. }: &Expression) -> Self {
        Self {
            text: text.clone(),
            lines: latex_lines.clone(),
            mathml: mathml.clone(),
            uses: uses.clone(),
        }
    }
}

impl From<&Condition> for Math {
    fn from(Condition { left, relation, right, .. }: &Condition) -> Self {
        let relation = match relation {
            Relation::AtLeast => Self::new(" ≥ ", " \\ge ", "<mo>≥</mo>"),
            Relation::AtMost => Self::new(" ≤ ", " \\le ", "<mo>≤</mo>"),
            Relation::Differs => Self::new(" ≠ ", " \\ne ", "<mo>≠</mo>"),
            other => Self::sign(&format!(" {other} ")),
        };
        Self::from(left).then(relation).then(right)
    }
}

/// A row `name = value`.
pub fn equation(name: Math, value: impl Into<Math>) -> [Math; 2] {
    [name, Math::default().equals(value)]
}

impl<'a> Prose<'a> {
    pub fn new(definitions: &'a [Named]) -> Self {
        Self { parts: Vec::new(), definitions, needed: BTreeSet::new(), given: BTreeSet::new() }
    }

    pub fn model(&mut self, Equations { lets, next, .. }: &Equations) {
        let rows = next.iter().chain(lets).map(|quantity| {
            let name = Math::new(&quantity.name, &quantity.symbol.latex, &quantity.symbol.mathml);
            let mut value = Math::new("(too long to print)", "\\text{(too long to print)}", "");
            if let Some(text) = &quantity.formula {
                (value.text, value.lines) = (text.clone(), quantity.latex_lines.clone());
            }
            equation(name, value)
        });
        self.say(words!["The map is"]);
        self.push(Part::Display(rows.collect()));
    }

    pub fn say(&mut self, sentence: Vec<Word>) {
        self.push(Part::Sentence(sentence));
    }

    /// Ends the rows of a display with commas, and the last with a stop unless the sentence goes on.
    /// Plain text has none, so that its formulas can be copied.
    fn punctuate(&mut self, next: &Part) {
        let Some(Part::Display(rows)) = self.parts.last_mut() else { return };
        let goes_on = matches!(next, Part::Sentence(words)
            if matches!(words.first(), Some(Word::Text(text)) if text.starts_with(char::is_lowercase)));
        for (left, [_, row]) in rows.iter_mut().rev().enumerate() {
            let mark = if left > 0 || goes_on { "," } else { "." };
            *row = std::mem::take(row).then(Math { text: String::new(), ..Math::sign(mark) });
        }
    }

    pub fn push(&mut self, part: Part) {
        self.punctuate(&part);
        let mut need = |math: &Math| self.needed.extend(&math.uses);
        let mut in_words = |words: &Vec<Word>| {
            words.iter().for_each(|word| {
                if let Word::Math(math) = word {
                    need(math)
                }
            });
        };
        match &part {
            Part::Sentence(words) => in_words(words),
            Part::Items(items) => items.iter().for_each(in_words),
            Part::Display(rows) => rows.iter().flatten().for_each(need),
            _ => {}
        }
        self.parts.push(part);
    }

    /// Gives the definitions that have been used since the last call, after the word `lead`.
    pub fn define(&mut self, lead: &str) {
        let new: Vec<usize> = self.needed.difference(&self.given).copied().collect();
        let rows = new.iter().map(|&at| &self.definitions[at]);
        let rows: Vec<_> =
            rows.map(|named| equation((&named.name).into(), &named.formula)).collect();
        self.given.extend(new);
        if !rows.is_empty() {
            self.say(words![lead]);
            self.push(Part::Display(rows));
        }
    }
}
