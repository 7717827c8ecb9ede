//! LaTeX to tokens. What changes only the look of a formula ends here.

use super::commands::{self, Meaning};
use super::stretches::line;
use super::token::{Font, Kind, Relation, Token, extent, outermost};
use super::{Result, too_deep};
use crate::{Diagnostic, Span, limits};

/// The text outside all braces, or a pair of braces that is open.
#[derive(Default)]
struct Frame {
    brace: Span,
    /// The position of its first token.
    start: usize,
    /// The groups that its closing brace ends: its own if it is an argument, and that of an `\over`.
    groups: usize,
    font: Font,
    /// The arguments that are still due.
    arguments: usize,
    /// Whether the `[n]` of a root is open.
    in_degree: bool,
}

struct Lexer<'a> {
    source: &'a str,
    at: usize,
    tokens: Vec<Token>,
    frame: Frame,
    outer: Vec<Frame>,
    /// What a command has said of the next token or group.
    font: Option<Font>,
    opens: Option<bool>,
}

/// The tokens of `source[within]`.
pub(super) fn tokens(source: &str, within: Span) -> Result<Vec<Token>> {
    let (tokens, frame, outer, font, opens) = Default::default();
    let source = &source[..within.end];
    let mut lexer = Lexer { source, at: within.start, tokens, frame, outer, font, opens };
    while let Some(c) = lexer.rest().chars().next() {
        lexer.read(c)?;
    }
    if !lexer.outer.is_empty() {
        return Err(unclosed_brace(lexer.frame.brace));
    }
    Ok(lexer.tokens)
}

fn unclosed_brace(span: Span) -> Diagnostic {
    Diagnostic::new(span, "this brace is never closed").help("add the missing `}`")
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn eat(&mut self, text: &str) -> bool {
        let after = self.rest().trim_start().strip_prefix(text);
        self.at = after.map_or(self.at, |after| self.source.len() - after.len());
        after.is_some()
    }

    fn last(&self) -> Option<&Kind> {
        self.tokens.last().map(|token| &token.kind)
    }

    fn read(&mut self, c: char) -> Result<()> {
        let (start, rest) = (self.at, self.rest());
        self.at += c.len_utf8();
        let kind = match c {
            _ if c.is_whitespace() || matches!(c, '~' | '\u{200b}' | '\u{2061}') => return Ok(()),
            '%' => {
                self.at += line(self.rest()).len();
                return Ok(());
            }
            '\\' => return self.command(start),
            '{' => return self.open_group(start),
            '}' => return self.close_group(start),
            // Mathematics within `\text`.
            '$' if !self.outer.is_empty() => {
                let is_text = self.frame.font == Font::Upright;
                self.frame.font = if is_text { Font::Math } else { Font::Upright };
                return Ok(());
            }
            _ if c.is_ascii_alphabetic() => {
                for kind in self.letters(start)? {
                    self.push(kind, start);
                }
                return Ok(());
            }
            '.' if self.eat("..") => Kind::Dots,
            '.' if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => Kind::Digit('.'),
            ':' if self.eat("=") => Kind::Relation(Relation::Equal),
            '=' if self.eat(":") => Kind::Relation(Relation::Equal),
            _ => commands::character(c).ok_or_else(|| {
                Diagnostic::new(start..self.at, format!("unexpected character {c:?} in LaTeX"))
                    .help(match c {
                        '!' => "write a factorial with `\\Gamma`",
                        '#' => "here a comment starts with `%`",
                        '$' => "check that the dollars before it pair up",
                        _ => "write it with LaTeX's commands, such as `x^2`, `x_1` or `\\alpha`",
                    })
            })?,
        };
        self.push(kind, start);
        Ok(())
    }

    /// One letter, or in an upright font a word.
    fn letters(&mut self, start: usize) -> Result<Vec<Kind>> {
        let font = self.font.unwrap_or(self.frame.font);
        if font != Font::Upright || self.font.is_some() {
            return Ok(vec![Kind::Letter(self.source[start..self.at].into(), font)]);
        }
        loop {
            self.at += self.rest().bytes().take_while(u8::is_ascii_alphabetic).count();
            if !self.rest().starts_with("\\_") {
                break;
            }
            self.at += 2;
        }
        let word = commands::word(&self.source[start..self.at].replace('\\', ""));
        let is_word =
            |kind: &Kind| matches!(kind, Kind::Letter(word, Font::Upright) if word.len() > 1);
        match self.tokens[self.frame.start..].last() {
            Some(before) if is_word(&before.kind) && word.iter().any(is_word) => {
                Err(Diagnostic::new(before.span.start..self.at, "this is prose, not a formula")
                    .help("remove it, or make it a comment with `%`"))
            }
            _ => Ok(word),
        }
    }

    fn push(&mut self, kind: Kind, start: usize) {
        let kind = match (kind, self.opens.take(), self.font.take().unwrap_or(self.frame.font)) {
            (Kind::Bar, Some(true), _) => Kind::Open('|'),
            (Kind::Bar, Some(false), _) => Kind::Close('|'),
            (Kind::Letter(letter, Font::Math), _, font @ (Font::Bold | Font::Calligraphic)) => {
                Kind::Letter(letter, font)
            }
            (kind, ..) => kind,
        };
        // The brace beside a system or a list of cases encloses nothing.
        match (self.last(), &kind) {
            (Some(Kind::Open('{')), Kind::Begin) => {
                self.tokens.pop();
                let end = self.tokens.len();
                self.outer.iter_mut().for_each(|frame| frame.start = frame.start.min(end));
                self.frame.start = self.frame.start.min(end);
            }
            (Some(Kind::End), Kind::Close('{')) => return,
            _ => {}
        }
        let follows_root = self.last() == Some(&Kind::Root);
        let frame = &mut self.frame;
        frame.arguments = match kind {
            Kind::Fraction => 2,
            Kind::Function("max" | "min") => 0,
            Kind::Below | Kind::Above | Kind::Root | Kind::Accent(_) | Kind::Function(_) => 1,
            Kind::Close('[') if std::mem::take(&mut frame.in_degree) => 1,
            _ => frame.arguments.saturating_sub(1),
        };
        frame.in_degree |= follows_root && kind == Kind::Open('[');
        self.tokens.push(Token { kind, span: start..self.at });
    }

    fn open_group(&mut self, start: usize) -> Result<()> {
        if self.outer.len() == limits::LATEX_NESTING {
            return Err(too_deep(start..self.at));
        }
        let groups = self.frame.arguments.min(1);
        self.frame.arguments -= groups;
        self.tokens
            .extend((groups > 0).then_some(Token { kind: Kind::Group, span: start..self.at }));
        let font = self.font.take().unwrap_or(self.frame.font);
        let (brace, start) = (start..self.at, self.tokens.len());
        let inner = Frame { brace, start, groups, font, ..Frame::default() };
        self.outer.push(std::mem::replace(&mut self.frame, inner));
        Ok(())
    }

    fn close_group(&mut self, start: usize) -> Result<()> {
        let stray =
            || Diagnostic::new(start..start + 1, "this brace closes nothing").help("remove it");
        let inner = std::mem::replace(&mut self.frame, self.outer.pop().ok_or_else(stray)?);
        let content = &self.tokens[inner.start..];
        if inner.groups == 0
            && self.rest().trim_start().starts_with('^')
            && outermost(content)
                .any(|(_, t)| matches!(t.kind, Kind::Plus | Kind::Minus | Kind::Slash))
        {
            return Err(Diagnostic::new(extent(content), "the base of this power is ambiguous")
                .help("braces do not show in print: put the base in round brackets"));
        }
        let end = Token { kind: Kind::EndGroup, span: start..self.at };
        self.tokens.extend(std::iter::repeat_n(end, inner.groups));
        Ok(())
    }

    fn command(&mut self, start: usize) -> Result<()> {
        let rest = self.rest();
        let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let name = &rest[..letters.max(rest.chars().next().map_or(0, char::len_utf8))];
        self.at += name.len();
        match commands::command(name) {
            Some(Meaning::Token(kind)) => {
                self.push(kind, start);
                if name == "\\" {
                    self.skip_option();
                }
            }
            Some(Meaning::Nothing) => {}
            Some(Meaning::Decoration) => {
                self.eat("*");
                self.raw_argument(start)?;
                if matches!(name, "hspace" | "tag") {
                    self.push(Kind::Gap, start);
                }
            }
            Some(Meaning::Size(opens)) => self.opens = if self.eat(".") { None } else { opens },
            Some(Meaning::Font(font)) => self.font = Some(font),
            Some(Meaning::Switch(font)) => self.frame.font = font,
            None if name == "begin" || name == "end" => self.environment(name == "begin", start)?,
            None if name == "over" && !self.outer.is_empty() => self.over(start)?,
            None => {
                return Err(Diagnostic::new(start..self.at, format!("`\\{name}` cannot be read"))
                    .help(commands::advice(name)));
            }
        }
        Ok(())
    }

    /// Makes `{a \over b}` into `\frac{a}{b}`.
    fn over(&mut self, start: usize) -> Result<()> {
        let span = start..self.at;
        if self.tokens.get(self.frame.start).is_some_and(|token| token.span == self.frame.brace) {
            return Err(
                Diagnostic::new(span, "a second `\\over` is ambiguous").help("use `\\frac`")
            );
        }
        let at = |span: &Span, kind| Token { kind, span: span.clone() };
        let opening = [Kind::Fraction, Kind::Group].map(|kind| at(&self.frame.brace, kind));
        self.tokens.splice(self.frame.start..self.frame.start, opening);
        self.tokens.extend([Kind::EndGroup, Kind::Group].map(|kind| at(&span, kind)));
        self.frame.groups += 1;
        Ok(())
    }

    fn environment(&mut self, begins: bool, start: usize) -> Result<()> {
        let name = self.raw_argument(start)?.trim();
        let Some(has_argument) = commands::layout(name) else {
            return Err(Diagnostic::new(start..self.at, "this environment cannot be read")
                .help("paste only the equations, in `equation`, `align`, `cases` or the like"));
        };
        let is_bracketed = matches!(name.trim_end_matches('*'), "pmatrix" | "bmatrix");
        let kinds =
            if begins { [Kind::Open('('), Kind::Begin] } else { [Kind::End, Kind::Close('(')] };
        for kind in kinds {
            if is_bracketed || matches!(kind, Kind::Begin | Kind::End) {
                self.push(kind, start);
            }
        }
        if begins {
            self.skip_option();
            if has_argument {
                self.raw_argument(start)?;
            }
        }
        Ok(())
    }

    /// Passes a position or a length, such as `[t]` or `[2mm]`.
    fn skip_option(&mut self) {
        let Some(rest) = self.rest().trim_start().strip_prefix('[') else { return };
        let unit = rest.trim_start_matches(|c: char| c.is_ascii_digit() || ".- ".contains(c));
        let endings: &[&str] = match unit.len() < rest.len() {
            true => &["pt]", "mm]", "cm]", "em]", "ex]", "in]"],
            false => &["t]", "b]", "c]"],
        };
        if let Some(after) = endings.iter().find_map(|ending| unit.strip_prefix(ending)) {
            self.at = self.source.len() - after.len();
        }
    }

    /// The text in the braces after the command at `start`.
    fn raw_argument(&mut self, start: usize) -> Result<&'a str> {
        if !self.eat("{") {
            return Err(Diagnostic::new(start..self.at, "this needs an argument in braces"));
        }
        let (rest, mut depth) = (self.rest(), 1);
        let close = rest.bytes().position(|byte| {
            depth += i32::from(byte == b'{') - i32::from(byte == b'}');
            depth == 0
        });
        let close = close.ok_or_else(|| unclosed_brace(self.at - 1..self.at))?;
        self.at += close + 1;
        Ok(&rest[..close])
    }
}
