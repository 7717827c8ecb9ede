//! Plain text that remembers where in the LaTeX each piece came from.

use crate::{Diagnostic, Span};

/// How tightly an expression holds together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Sum,
    Product,
    Power,
    Atom,
}

/// An expression or a statement of the model language.
#[derive(Clone, Debug)]
pub(super) struct Plain {
    /// Operators and brackets have no place of their own.
    pieces: Vec<(String, Option<Span>)>,
    level: Level,
}

impl Plain {
    pub fn atom(text: impl Into<String>, span: Span) -> Self {
        Self { pieces: vec![(text.into(), Some(span))], level: Level::Atom }
    }

    /// `name(arguments)`.
    pub fn call(name: &str, span: Span, arguments: impl IntoIterator<Item = Self>) -> Self {
        let mut call = Self::atom(name, span);
        for (at, argument) in arguments.into_iter().enumerate() {
            call = call.then(if at == 0 { "(" } else { ", " }, argument, Level::Atom);
        }
        call.between("", ")", Level::Atom)
    }

    /// This, the `operator` and `right`, with no brackets added.
    pub fn then(mut self, operator: &str, right: Self, level: Level) -> Self {
        self.pieces.push((operator.into(), None));
        self.pieces.extend(right.pieces);
        Self { level, ..self }
    }

    pub fn between(mut self, before: &str, after: &str, level: Level) -> Self {
        if !before.is_empty() {
            self.pieces.insert(0, (before.into(), None));
        }
        self.pieces.push((after.into(), None));
        Self { level, ..self }
    }

    /// In brackets, unless it holds together as tightly as `level` without.
    pub fn at_least(self, level: Level) -> Self {
        if self.level < level { self.between("(", ")", Level::Atom) } else { self }
    }

    pub fn times(self, factor: Self) -> Self {
        self.at_least(Level::Product).then("*", factor.at_least(Level::Product), Level::Product)
    }

    pub fn over(self, divisor: Self) -> Self {
        self.at_least(Level::Product).then("/", divisor.at_least(Level::Power), Level::Product)
    }

    pub fn raised(self, power: Self) -> Self {
        self.at_least(Level::Atom).then("^", power.at_least(Level::Atom), Level::Power)
    }

    pub fn text(&self) -> String {
        self.pieces.iter().map(|piece| piece.0.as_str()).collect()
    }
}

/// A text with its LaTeX replaced by the model language.
#[derive(Clone, Debug, Default)]
pub struct Translation {
    /// The whole text.
    pub text: String,
    /// What each equation or formula of the LaTeX became.
    pub statements: Vec<String>,
    /// What was read in one way and may have been meant in another, at its place in the original.
    pub warnings: Vec<Diagnostic>,
    origins: Vec<Origin>,
}

#[derive(Clone, Debug)]
struct Origin {
    translated: Span,
    original: Span,
    /// Whether the two agree byte for byte.
    is_copy: bool,
}

impl Translation {
    /// A fault in the text, as one in the original.
    pub fn place(&self, fault: Diagnostic) -> Diagnostic {
        Diagnostic { span: self.original(fault.span), ..fault }
    }

    /// The part of the original that `span` of the text came from.
    pub(super) fn original(&self, span: Span) -> Span {
        let first = self.origins.partition_point(|origin| origin.translated.end <= span.start);
        let end = span.end.max(span.start + 1);
        let touched = self.origins[first..].iter().take_while(|piece| piece.translated.start < end);
        let places = touched.map(|Origin { translated, original, is_copy }| {
            let copied = |at: usize| {
                original.start + at.clamp(translated.start, translated.end) - translated.start
            };
            if *is_copy { copied(span.start)..copied(span.end) } else { original.clone() }
        });
        places.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_else(|| {
            let before = first.checked_sub(1).map_or(0, |at| self.origins[at].original.end);
            before..before
        })
    }

    pub(super) fn copy(&mut self, source: &str, span: Span) {
        self.push(&source[span.clone()], Some(span), true);
    }

    /// Appends the `statements` of the stretch at `whole`, with these separators.
    pub(super) fn insert(
        &mut self,
        statements: Vec<Plain>,
        whole: &Span,
        [before, between, after]: [&str; 3],
    ) {
        for (at, statement) in statements.into_iter().enumerate() {
            self.text += if at == 0 { before } else { between };
            self.statements.push(statement.text());
            statement.pieces.into_iter().for_each(|(text, span)| self.push(&text, span, false));
        }
        self.push(after, Some(whole.end..whole.end), false);
    }

    fn push(&mut self, text: &str, original: Option<Span>, is_copy: bool) {
        let translated = self.text.len()..self.text.len() + text.len();
        self.text += text;
        let original = original.filter(|_| !text.is_empty());
        self.origins.extend(original.map(|original| Origin { translated, original, is_copy }));
    }
}
