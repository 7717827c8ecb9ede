//! Our own sentences and cells, with their names and numbers as mathematics.

use dmap::derive::Symbol;

use super::characters::{escaped, math};

/// Symbols that summaries use beside the model's.
const NOTATION: &str = "F rho p1 p2 p3 p4 p5 p6 p7 p8 p9";
const OPERATORS: [&str; 9] = [" = ", " < ", " > ", " ≤ ", " ≥ ", " + ", " - ", " − ", " ± "];

/// The names that are mathematics wherever they occur. By default only numbers are.
#[derive(Default)]
pub struct Names(Vec<(String, String)>);

/// LaTeX for the start of a text, and the rest of that text.
type Read<'a> = Option<(String, &'a str)>;

impl Names {
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let names = names.into_iter().chain(NOTATION.split(' '));
        let mut names: Vec<_> =
            names.map(|name| (name.to_owned(), Symbol::new(name).latex)).collect();
        // `x[-1]` before `x`.
        names.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        Self(names)
    }

    /// As [`escaped`], with names and numbers as mathematics and `code` in a typewriter face.
    pub fn typeset(&self, text: &str) -> String {
        let parts = text.split('`').enumerate().map(|(at, part)| match at % 2 {
            0 => self.prose(part),
            _ => format!("\\texttt{{{}}}", escaped(part)),
        });
        parts.collect()
    }

    /// The same for a text whose other formulas stand between dollar signs.
    pub fn typeset_marked(&self, text: &str) -> String {
        let parts = text.split('$').enumerate().map(|(at, part)| match at % 2 {
            0 => self.typeset(part),
            _ => format!("${}$", math(part)),
        });
        parts.collect()
    }

    fn prose(&self, text: &str) -> String {
        let (mut out, mut plain, mut rest) = (String::new(), String::new(), text);
        while let Some(c) = rest.chars().next() {
            let in_word = plain.ends_with(|c| is_in_word(c) || c == '\'');
            if let Some((formula, after)) = (!in_word).then(|| self.formula(rest)).flatten() {
                out += &format!("{}${formula}$", escaped(&std::mem::take(&mut plain)));
                rest = after.strip_prefix("..").inspect(|_| plain += " to ").unwrap_or(after);
            } else {
                plain.push(c);
                rest = &rest[c.len_utf8()..];
            }
        }
        out + &escaped(&plain)
    }

    /// Terms with operators between them. `x = 1..2` is an interval.
    fn formula<'a>(&self, text: &'a str) -> Read<'a> {
        let (mut formula, mut rest) = self.term(text)?;
        while let Some(operator) = OPERATORS.iter().find(|operator| rest.starts_with(**operator))
            && let Some((term, after)) = self.term(&rest[operator.len()..])
        {
            let end = after.strip_prefix("..").filter(|_| *operator == " = ").and_then(numeral);
            formula += &match &end {
                Some((high, _)) => format!(" \\in [{term}, {high}]"),
                None => math(operator) + &term,
            };
            rest = end.map_or(after, |end| end.1);
        }
        Some((formula, rest))
    }

    /// A number, a name, or a name with one argument.
    fn term<'a>(&self, text: &'a str) -> Read<'a> {
        let name = |text: &'a str| {
            self.0.iter().find_map(|(name, latex)| {
                let rest = text.strip_prefix(name).filter(|rest| !rest.starts_with(is_in_word))?;
                // The parameter `a` is not the article in "a stable cycle".
                let may_be_word = matches!(&name[..], "a" | "A" | "I") || latex.contains("mathit");
                let goes_on =
                    rest.strip_prefix([' ', '-']).is_some_and(|r| r.starts_with(is_in_word));
                let is_title = name == "a" && rest.starts_with(" (");
                (!(may_be_word && goes_on || is_title)).then(|| (latex.clone(), rest))
            })
        };
        numeral(text).or_else(|| {
            let (function, rest) = name(text)?;
            let argument = rest.strip_prefix('(').and_then(|inner| {
                let (argument, rest) = numeral(inner).or_else(|| name(inner))?;
                Some((format!("{function}({argument})"), rest.strip_prefix(')')?))
            });
            argument.or(Some((function, rest)))
        })
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// A number as we print it, for math mode.
pub fn number(text: &str) -> String {
    match text.split_once('e') {
        Some(("1", power)) => format!("10^{{{power}}}"),
        Some((mantissa, power)) => format!("{mantissa}\\times10^{{{power}}}"),
        None => text.replace("inf", "\\infty").replace("nan", "\\mathrm{NaN}"),
    }
}

/// The real or imaginary number that `text` starts with.
fn numeral(text: &str) -> Read<'_> {
    let digits_after = |from: usize, marks: &[&str]| {
        marks.iter().find_map(|mark| {
            let count =
                text[from..].strip_prefix(mark)?.bytes().take_while(u8::is_ascii_digit).count();
            (count > 0).then_some(from + mark.len() + count)
        })
    };
    let word = |text, word| str::strip_prefix(text, word).filter(|r| !r.starts_with(is_in_word));
    if let Some(found) = ["inf", "-inf"].iter().find_map(|w| Some((number(w), word(text, *w)?))) {
        return Some(found);
    }
    let whole = digits_after(0, &["-", ""])?;
    let mantissa = digits_after(whole, &["."]).unwrap_or(whole);
    let (digits, rest) = text.split_at(digits_after(mantissa, &["e-", "e"]).unwrap_or(mantissa));
    Some(match word(rest, "i") {
        Some(rest) => (number(digits) + "i", rest),
        None => (number(digits), rest),
    })
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn names_and_numbers_are_mathematics() {
        let names = Names::new(["a", "theta0", "x"]);
        for (text, latex) in [
            ("theta0 = -2..5.3e-16", r"$\theta_{0} \in [-2, 5.3\times10^{-16}]$"),
            ("a sink 1..2 for larger a", "a sink $1$ to $2$ for larger $a$"),
            ("F(-1), 0.5 ± 2i", r"$F(-1)$, $0.5 \pm 2i$"),
            ("max `--box x` $", r"max \texttt{-{}-box x} \$"),
        ] {
            assert_eq!(names.typeset(text), latex);
        }
    }
}
