//! What the symbols of a source stand for, and what they are called in the model language.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::lexer as plain;
use super::Result;
use super::symbol::{Indexed, Place, Symbol};
use super::token::{Font, Kind, Token};
use crate::names::{self, GREEK};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    State,
    /// A named part that carries the time index.
    Sequence,
    /// Any other named part of a plain statement, which may vary with time.
    Part,
    Value,
    /// Also a plain `let N(t)`, which is written like one.
    Function,
}

#[derive(Default)]
pub(super) struct Scope {
    /// The declared spelling and the role, by spelled name.
    declared: FxHashMap<String, (String, Role)>,
    /// The letters that count the steps.
    pub indices: FxHashSet<String>,
    /// The variables whose time index is a superscript.
    pub raised: FxHashSet<String>,
    /// The names within time indices. They set the number of states, so they are no parameters.
    pub lags: FxHashSet<String>,
    /// Whether `x_n`, `x^*` and `\bar x` all mean the coordinate x of one point.
    pub is_at_fixed_point: bool,
    /// The letters that occur in the ordinary font.
    ordinary: FxHashSet<String>,
}

impl Scope {
    pub fn at_fixed_point() -> Self {
        let indices = ["n", "t"].into_iter().map(String::from).collect();
        Self { is_at_fixed_point: true, indices, ..Self::default() }
    }

    /// The first declaration holds; the plain parser reports a second.
    pub fn declare(&mut self, name: &str, role: Role) {
        self.declared.entry(names::spelled(name)).or_insert_with(|| (name.to_owned(), role));
    }

    pub fn role(&self, name: &str) -> Option<Role> {
        self.declared.get(&names::spelled(name)).map(|entry| entry.1)
    }

    pub fn has_states(&self) -> bool {
        self.declared.values().any(|entry| entry.1 == Role::State)
    }

    pub fn forget_letters(&mut self) {
        self.ordinary.clear();
    }

    pub fn note_letters(&mut self, tokens: &[Token]) {
        for token in tokens {
            if let Kind::Letter(letter, Font::Math | Font::Upright) = &token.kind {
                self.ordinary.insert(letter.clone());
            }
        }
    }

    /// Declares what the plain statements of `source` do. Their mistakes are left to their parser.
    pub fn declare_plain(&mut self, source: &str) {
        use plain::Kind::{Close, Comma, Infix, Name, Newline, Open, Prime, Semicolon};
        let tokens = plain::tokens(source, 0..source.len()).unwrap_or_default();
        let kinds: Vec<_> = tokens.into_iter().map(|token| token.kind).collect();
        let mut in_parameters = false;
        for statement in kinds.split_inclusive(|kind| matches!(kind, Newline | Semicolon)) {
            let is_continued = std::mem::take(&mut in_parameters);
            match statement {
                [Name(word), Name(name), Open(_), ..] if word == "let" => {
                    self.declare(name, Role::Function);
                }
                [Name(word), Name(name), ..] if word == "let" => self.declare(name, Role::Part),
                [Name(word), Name(name), ..] if word == "next" => self.declare(name, Role::State),
                [Name(name), Prime, ..] => self.declare(name, Role::State),
                [Name(name), Open(_), Name(index), Infix(_), ..] => {
                    self.declare(name, Role::State);
                    self.indices.insert(index.clone());
                }
                [Name(word), rest @ ..] if word == "params" || is_continued => {
                    let list = if word == "params" { rest } else { statement };
                    for item in list.split(|kind| *kind == Comma) {
                        if let [Name(name), after @ ..] = item
                            && !matches!(after, [Name(_) | Open(_) | Close(_) | Infix(_), ..])
                        {
                            self.declare(name, Role::Value);
                        }
                    }
                    in_parameters = matches!(list, [.., Comma, Newline]);
                }
                _ => {}
            }
        }
    }

    /// The name of `symbol` without its power: the declared one that it may be read as, or else
    /// its usual one.
    pub fn name(&self, symbol: &Symbol<'_>) -> Result<String> {
        let mut labels = symbol.labels()?;
        labels.extend(symbol.marks.iter().map(|mark| (*mark).to_owned()));
        labels.extend(std::iter::repeat_n("prime".to_owned(), symbol.primes));
        let ordinary = spellings(symbol.letter, &labels);
        let distinct = match (symbol.font, symbol.letter) {
            (Font::Math | Font::Upright, _) => None,
            (Font::Variant, "l") => Some(spellings("ell", &labels)),
            (Font::Variant, letter) => Some(spellings(&format!("var{letter}"), &labels)),
            (font, letter) => {
                labels.push(if font == Font::Bold { "bold" } else { "cal" }.into());
                Some(spellings(letter, &labels))
            }
        };
        // φ and ϕ are one name unless the manuscript has both.
        let has_both = distinct.is_some() && self.ordinary.contains(symbol.letter);
        let usual = distinct.as_ref().filter(|_| has_both).unwrap_or(&ordinary)[0].clone();
        let mut candidates = distinct.into_iter().chain((!has_both).then_some(ordinary)).flatten();
        let declared = candidates.find_map(|name| self.declared.get(&name));
        Ok(declared.map_or(usual, |entry| entry.0.clone()))
    }

    /// The name of the variable of `reading`, if that is one whose time index may stand there.
    pub fn variable(&self, reading: &Indexed<'_>) -> Option<String> {
        let name = self.name(&reading.variable).ok()?;
        let is_variable = matches!(self.role(&name), Some(Role::State | Role::Sequence));
        (is_variable && (reading.place != Place::Above || self.raised.contains(&name)))
            .then_some(name)
    }

    /// Whether the index of `reading` counts the steps.
    pub fn is_timed(&self, reading: &Indexed<'_>) -> bool {
        reading.step().is_some_and(|(letter, _)| self.indices.contains(letter))
    }
}

/// The ways to type a letter with labels as a name, the usual one first: `b1` and `r_max`.
fn spellings(letter: &str, labels: &[String]) -> Vec<String> {
    let parted = labels.iter().fold(letter.to_owned(), |name, label| name + "_" + label);
    let is_number = |label: &String| label.starts_with(|c: char| c.is_ascii_digit());
    let usual = match labels.first().is_some_and(is_number) {
        true => letter.to_owned() + &parted[letter.len() + 1..],
        false => parted.clone(),
    };
    // m with the subscript u is not μ.
    let joined = Some(letter.to_owned() + &labels.concat())
        .filter(|joined| GREEK.iter().all(|entry| entry.1 != joined));
    let step = (parted == "Delta_t").then(|| "dt".to_owned());
    [usual, parted].into_iter().chain(joined).chain(step).collect()
}
