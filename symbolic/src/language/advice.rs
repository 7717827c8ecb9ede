//! Suggestions for what people bring from papers and from other languages. One that is followed
//! must give the model that was meant, so where two are possible both are named.

use super::builtin;
use super::lexer::{in_name, is_raised};
use crate::Diagnostic;

pub(super) const REAL_NUMBERS: &str = "models are real: for a complex map, write its real and \
                                       imaginary parts as two variables";

/// What stands before the dot of `np.exp`.
const MODULES: [&str; 10] =
    ["np", "numpy", "math", "Math", "jnp", "torch", "sp", "sympy", "scipy", "mp"];

/// Functions that other languages and papers name, in the words of this one.
const EQUIVALENTS: &[(&[&str], &str)] = &[
    (&["pow", "power"], "a^b"),
    (&["log2", "log_2"], "ln(x)/ln(2)"),
    (&["lg", "log_10"], "log10(x)"),
    (&["log1p"], "ln(1 + x)"),
    (&["expm1"], "exp(x) - 1"),
    (&["exp2"], "2^x"),
    (&["cbrt"], "sign(x)*abs(x)^(1/3)"),
    (&["hypot"], "sqrt(a^2 + b^2)"),
    (&["tg"], "tan(x)"),
    (&["cot", "ctg"], "cos(x)/sin(x)"),
    (&["sec"], "1/cos(x)"),
    (&["csc", "cosec"], "1/sin(x)"),
    (&["sinc"], "sin(x)/x"),
    (&["coth"], "1/tanh(x)"),
    (&["sech"], "1/cosh(x)"),
    (&["csch"], "1/sinh(x)"),
    (&["arcsin"], "asin(x)"),
    (&["arccos"], "acos(x)"),
    (&["arctan", "arctg"], "atan(x)"),
    (&["arctan2"], "atan2(y, x)"),
    (&["asinh", "arcsinh", "arsinh"], "ln(x + sqrt(x^2 + 1))"),
    (&["acosh", "arccosh", "arcosh"], "ln(x + sqrt(x^2 - 1))"),
    (&["atanh", "arctanh", "artanh"], "ln((1 + x)/(1 - x))/2"),
    (&["lgamma", "gammaln"], "ln(Gamma(x))"),
    (&["digamma"], "polygamma(0, x)"),
    (&["sgn", "signum"], "sign(x)"),
    (&["fabs"], "abs(x)"),
    (&["heaviside"], "heav(x)"),
    (&["round"], "floor(x + 1/2)"),
    (&["frac"], "mod(x, 1)"),
    (&["minimum", "fmin"], "min(a, b)"),
    (&["maximum", "fmax"], "max(a, b)"),
    (&["where", "ifelse"], "if(condition, a, b)"),
];

/// How the function `name` of other languages is written here.
pub(super) fn equivalent(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    EQUIVALENTS.iter().find(|entry| entry.0.contains(&name.as_str())).map(|entry| entry.1)
}

pub(super) fn names_a_function(name: &str) -> bool {
    builtin::is_function(name) || equivalent(name).is_some()
}

/// The error for the character `c`, which starts `rest` and no token, and follows `before`.
pub(super) fn unexpected(before: &str, rest: &str, c: char) -> Diagnostic {
    let after = &rest[c.len_utf8()..];
    let ends_line = |text: &str| text.lines().next().is_none_or(|line| line.trim().is_empty());
    const CONTINUED: &str = "remove it: a statement goes on if its line ends with an operator, or \
                             the next starts with one";
    if let Some(after) = rest.strip_prefix("...") {
        let error = Diagnostic::new(0..3, "three dots are ambiguous");
        let is_range = after.starts_with(|c: char| !c.is_whitespace());
        let line = before.rsplit(['\n', ';']).next().unwrap_or("").trim_start();
        return error.help(match is_range || !ends_line(after) && line.starts_with("box") {
            true => "a range has two, as in `0..0.5`",
            false if ends_line(after) || after.trim_start().starts_with(['%', '#']) => CONTINUED,
            false => "write every term in full; a range has two, as in `0..0.5`",
        });
    }
    let word = before.rsplit(|c| !in_name(c)).next().unwrap_or("");
    let is_call = after.trim_start_matches(in_name).starts_with('(');
    let error = Diagnostic::new(0..c.len_utf8(), format!("unexpected character {c:?}"));
    error.help(match c {
        '{' | '}' => "group with `( )` or `[ ]`, or put LaTeX between dollars: `$…$`".into(),
        '%' => "a remainder is `mod(a, b)`, a comment starts with `#`, and 5% is `0.05`".into(),
        '√' => "write `sqrt(x)`".into(),
        '!' => "a factorial is `Gamma(x + 1)`, and a negation `not(c)`".into(),
        ':' if after.starts_with(':') => format!("leave out `{word}::`"),
        ':' => "assign with `=`, and write a range as `0..1`".into(),
        '.' if MODULES.contains(&word) => format!("leave out `{word}.`, as in `exp(x)` and `pi`"),
        '.' if after.starts_with(char::is_alphabetic) && is_call => {
            "functions come before their argument, as in `exp(x)`; a power is `x^2`".into()
        }
        '.' if after.starts_with(|c: char| c.is_alphabetic() || c == '(') => {
            "a product is written with `*`, and a name has no dot".into()
        }
        '.' => "remove the full stop".into(),
        '₊' | '₋' => "write the next state as `xₙ₊₁`, `x'` or `x(t+1)`".into(),
        '\\' if ends_line(after) => CONTINUED.into(),
        '\\' | '$' => {
            "put LaTeX between dollars, `$…$`, or write plain text: `alpha`, `a/b`".into()
        }
        '?' if after.lines().next().is_some_and(|line| line.contains(':')) => {
            "a choice is written `if(condition, a, b)`".into()
        }
        '\u{fffd}' | '?' => "a letter may have been lost; save the file as UTF-8".into(),
        _ if in_name(c) || is_raised(c) => "write a power with `^`, as in `x^n`".into(),
        _ => return Diagnostic::new(0..c.len_utf8(), format!("unexpected character {c:?}")),
    })
}

/// `error`, unless its cause is the `(2.1)` that a paper prints beside an equation.
pub(super) fn or_equation_number(error: Diagnostic, source: &str) -> Diagnostic {
    let Some(before) = source.get(..error.span.end) else { return error };
    let start = before.rfind('\n').map_or(0, |at| at + 1);
    let line = source[start..].split(['\n', '#']).next().unwrap_or("");
    let line = line.split("//").next().unwrap_or("").trim_end();
    let is_number = |text: &str| {
        let inner = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or("");
        let inner = inner.trim().trim_start_matches(|c: char| c.is_ascii_uppercase() || c == '.');
        let digits = inner.strip_suffix(|c: char| c.is_ascii_lowercase()).unwrap_or(inner);
        !digits.is_empty() && digits.chars().all(|c| c.is_ascii_digit() || c == '.')
    };
    let trailing = line.rfind('(').map(|at| at..line.len()).filter(|span| {
        let before = &line[..span.start];
        let ends_value = |c: char| c.is_alphanumeric() || ")]},;'".contains(c);
        before.ends_with(|c: char| c.is_whitespace() || c == ')')
            && before.trim_end().ends_with(ends_value)
    });
    let leading = line.find(')').map(|at| line.len() - line.trim_start().len()..at + 1);
    let numbers = trailing.into_iter().chain(leading).filter(|span| is_number(&line[span.clone()]));
    let mut numbers = numbers.map(|span| start + span.start..start + span.end);
    match numbers.find(|span| error.span.end > span.start && error.span.start < span.end) {
        Some(span) => Diagnostic::new(span, "this looks like the number of an equation")
            .help("remove it, or make it a comment with `#` at the end of the line"),
        None => error,
    }
}
