//! Names as they are typeset: `theta0` is θ₀, and `r_max` is r with the subscript max.

use super::layout::Layout;
use super::{latex, mathml};
use crate::names::{GREEK, normalized};

/// The second forms of Greek letters. A name never holds these characters: it is normalised.
pub(super) const VARIANTS: [(char, &str); 4] =
    [('𝜀', "varepsilon"), ('ϑ', "vartheta"), ('ϱ', "varrho"), ('𝜑', "varphi")];

/// A name as a letter or word with subscripts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    base: String,
    subscripts: Vec<String>,
}

impl Symbol {
    /// Reads subscripts after underscores, in final digits, and in a capital after a Greek letter.
    /// The past value `x[-1]` is x₋₁.
    pub fn new(name: &str) -> Self {
        if let Some((variable, steps)) = name.strip_suffix(']').and_then(|x| x.rsplit_once("[-"))
            && !variable.contains('[')
            && steps.parse::<u8>().is_ok()
        {
            let mut past = Self::new(variable);
            past.subscripts.push(format!("-{steps}"));
            return past;
        }
        let name = normalized(name);
        let is_word = |part: &str| lettered(split(part).0).chars().count() > 3;
        let is_phrase = name.contains('_') && name.split('_').all(is_word);
        if is_phrase || name.split('_').any(str::is_empty) {
            return Self::verbatim(&name);
        }
        let mut parts = name.split('_');
        let (base, attached) = split(parts.next().unwrap_or_default());
        let subscripts = Some(attached).filter(|part| !part.is_empty()).into_iter().chain(parts);
        Self { base: lettered(base), subscripts: subscripts.map(lettered).collect() }
    }

    pub(super) fn verbatim(name: &str) -> Self {
        Self { base: name.to_owned(), subscripts: Vec::new() }
    }

    /// Plain text such as θ₀. A subscript that Unicode cannot lower follows an underscore.
    pub fn unicode(&self) -> String {
        let lowered = |c: char| match c {
            '-' => Some('₋'),
            _ => char::from_u32(u32::from('₀') + c.to_digit(10)?),
        };
        match &self.subscripts[..] {
            [] => self.base.clone(),
            parts => match parts.join(",").chars().map(lowered).collect::<Option<String>>() {
                Some(digits) => self.base.clone() + &digits,
                None => format!("{}_{}", self.base, parts.join(",")),
            },
        }
    }

    /// LaTeX for math mode.
    pub fn latex(&self) -> String {
        latex::write(&self.layout())
    }

    /// One MathML element.
    pub fn mathml(&self) -> String {
        mathml::write(&self.layout())
    }

    pub(super) fn layout(&self) -> Layout {
        let base = Layout::Variable(self.base.clone());
        let mut script = Vec::new();
        for part in &self.subscripts {
            script.extend((!script.is_empty()).then_some(Layout::Comma));
            script.push(match part.chars().count() {
                _ if part.bytes().all(|b| b.is_ascii_digit() || b == b'-') => {
                    Layout::Number(part.clone())
                }
                1 => Layout::Variable(part.clone()),
                _ => Layout::Word(part.clone()),
            });
        }
        if script.is_empty() {
            base
        } else {
            Layout::Below(base.into(), Layout::Row(script).into())
        }
    }
}

/// A word and the subscript that is written straight after it.
fn split(word: &str) -> (&str, &str) {
    let after_greek = GREEK.iter().find_map(|(letter, spelled)| {
        let capital = |rest: &&str| rest.starts_with(|c: char| c.is_ascii_uppercase());
        // A capital before a name is more often an operator, as in ΔT.
        let rest =
            word.strip_prefix(*letter).or_else(|| word.strip_prefix(spelled).filter(capital));
        rest.filter(|rest| letter.is_lowercase() && rest.is_ascii())
    });
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let end = after_greek.map_or(stem.len(), |rest| word.len() - rest.len());
    word.split_at(if end == 0 { word.len() } else { end })
}

/// The Greek letter that `word` spells, or else `word`.
fn lettered(word: &str) -> String {
    let letter = GREEK.iter().chain(&VARIANTS).find(|(_, spelled)| *spelled == word);
    letter.map_or_else(|| word.to_owned(), |(letter, _)| letter.to_string())
}
