//! The width of our own LaTeX in Computer Modern, in tenths of an em, erring on the wide side.

use std::iter::Peekable;
use std::str::Chars;

/// The size of scripts.
const SCRIPT: f64 = 0.82;

/// Of text with formulas between dollar signs, on one line.
pub fn width(latex: &str) -> f64 {
    let (mut source, mut total) = (Source { rest: latex.chars().peekable(), is_math: false }, 0.0);
    while source.rest.peek().is_some() {
        total += source.item();
    }
    total
}

/// Of a formula.
pub fn math_width(latex: &str) -> f64 {
    width(&format!("${latex}$"))
}

/// Of the widest piece between two places where a line may break.
pub fn word_width(latex: &str) -> f64 {
    let (mut is_math, mut previous) = (false, ' ');
    let latex = latex.replace("\\allowbreak{}", " ");
    let words = latex.split(|c| {
        is_math ^= c == '$' && previous != '\\';
        previous = c;
        c == ' ' && !is_math
    });
    words.map(width).fold(0.0, f64::max)
}

struct Source<'a> {
    rest: Peekable<Chars<'a>>,
    is_math: bool,
}

impl Source<'_> {
    /// Reads a character, a group or a command.
    fn item(&mut self) -> f64 {
        match self.rest.next().unwrap_or('}') {
            '$' => {
                self.is_math ^= true;
                0.0
            }
            '{' => {
                let mut total = 0.0;
                while self.rest.peek().is_some_and(|c| *c != '}') {
                    total += self.item();
                }
                total + self.item()
            }
            '}' => 0.0,
            '^' | '_' => SCRIPT * self.item() + 0.5,
            '\\' => self.command(),
            c => character(c, self.is_math),
        }
    }

    fn command(&mut self) -> f64 {
        let name: String =
            std::iter::from_fn(|| self.rest.next_if(char::is_ascii_alphabetic)).collect();
        match &name[..] {
            "" => self.rest.next().map_or(0.0, |c| character(c, false)),
            "frac" => self.item().max(self.item()) + 3.0,
            "mathit" | "mathrm" | "operatorname" | "text" | "allowbreak" => 0.0,
            "left" | "right" | "Bigl" | "Bigr" => 5.0,
            "times" | "pm" | "cdot" | "sqrt" | "quad" => 12.3,
            "exp" | "ln" | "log" | "min" | "max" | "sin" | "cos" | "tan" => 21.0,
            "sinh" | "cosh" | "tanh" | "arcsin" | "arccos" | "arctan" => 31.0,
            _ => 8.4,
        }
    }
}

fn character(c: char, is_math: bool) -> f64 {
    match (c, is_math) {
        ('0'..='9' | '/' | '*', _) => 5.0,
        ('.' | ':' | ';' | '[' | ']' | '|' | '\'', _) | (' ', true) => 2.8,
        ('(' | ')', _) => 3.9,
        (',', true) => 4.5,
        ('m', _) => 8.8,
        ('M' | 'W', _) => 11.0,
        ('w', _) => 7.5,
        ('a'..='z', true) => 6.0,
        ('A'..='Z', true) => 9.2,
        (',' | 'i' | 'l', false) => 2.8,
        (' ' | '-' | 'f' | 'j', false) => 3.4,
        ('r' | 's' | 't', false) => 4.0,
        ('c' | 'e' | 'z', false) => 4.5,
        ('a' | 'g' | 'o', false) => 5.0,
        ('a'..='z', false) => 5.6,
        _ if c.is_ascii() => 7.9,
        _ => 10.0,
    }
}
