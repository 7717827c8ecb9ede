//! A claims file as people type it, mended into TOML. Every line keeps its number, and valid TOML
//! keeps its meaning, except that the backslashes of pasted LaTeX are no escapes.

pub(super) mod latex;

use toml::de::DeValue;

/// The hyphens and dashes that stand for a minus sign.
pub(super) const MINUS: [char; 8] = ['-', '−', '–', '—', '‐', '‑', '‒', '－'];
const DOUBLE_QUOTES: &[char] = &['"', '“', '”', '„', '‟', '«', '»', '″'];
const SINGLE_QUOTES: &[char] = &['\'', '‘', '’', '‚'];
/// Zero-width marks, and the end-of-file character of DOS.
const INVISIBLE: [char; 5] = ['\u{feff}', '\u{200b}', '\u{2060}', '\u{200e}', '\u{1a}'];

/// Straightens curly quotes and odd spaces, quotes the keys and values that TOML would refuse bare
/// (`θ₀`, `2*phi2`, `.5`, `1/3`, `flip`), and drops a comma or semicolon that ends a line.
pub(super) fn mended(source: &str) -> String {
    let plain = |c: char| if c.is_whitespace() && c != '\n' && c != '\t' { ' ' } else { c };
    let source: String = source.chars().filter(|c| !INVISIBLE.contains(c)).map(plain).collect();
    let (mut out, mut rest) = (String::new(), source.as_str());
    let (mut brackets, mut after_equals) = (Vec::new(), false);
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        match c {
            '#' => {
                length = first_line(rest).len();
                out += &rest[..length];
            }
            _ if DOUBLE_QUOTES.contains(&c) => length = string(rest, DOUBLE_QUOTES, &mut out),
            _ if SINGLE_QUOTES.contains(&c) => length = string(rest, SINGLE_QUOTES, &mut out),
            ',' | ';' if brackets.is_empty() && ends_line(&rest[1..]) => {}
            '[' | '{' | ']' | '}' | ',' | '=' | '.' | ' ' | '\t' | '\n'
                if !(c == '.' && after_equals) =>
            {
                match c {
                    '[' | '{' => brackets.push(c),
                    ']' | '}' => drop(brackets.pop()),
                    _ => {}
                }
                out.push(c);
            }
            _ if after_equals => length = bare_value(rest, !brackets.is_empty(), &mut out),
            _ if brackets.last() == Some(&'[') => {
                out.push(if MINUS.contains(&c) { '-' } else { c })
            }
            _ => length = bare_key(rest, &mut out),
        }
        after_equals = c == '=' || (after_equals && matches!(c, ' ' | '\t'));
        rest = &rest[length..];
    }
    out
}

fn first_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or(text)
}

fn ends_line(text: &str) -> bool {
    matches!(text.trim_start_matches([' ', '\t']).chars().next(), None | Some('\n' | '#'))
}

/// Copies the string that `text` opens with one of `quotes`, and gives its length in `text`.
fn string(text: &str, quotes: &[char], out: &mut String) -> usize {
    let marks = |text: &str, among: &[char], count: usize| {
        (0..count).try_fold(text, |rest, _| rest.strip_prefix(among)).map(|r| text.len() - r.len())
    };
    let count = if marks(text, quotes, 3).is_some() { 3 } else { 1 };
    let open = marks(text, quotes, count).unwrap_or(0);
    let close = |among: &[char]| {
        let mut escaped = false;
        let mut body = text[open..].char_indices().take_while(|&(_, c)| count == 3 || c != '\n');
        body.find_map(|(at, c)| {
            let length = marks(&text[open + at..], among, count).filter(|_| !escaped);
            escaped = !escaped && c == '\\' && quotes[0] == '"';
            Some((open + at, length?))
        })
    };
    // Between straight quotes, a curly one is part of the text.
    let straight = text.starts_with(quotes[0]).then(|| close(&quotes[..1])).flatten();
    let Some((end, length)) = straight.or_else(|| close(quotes)) else {
        // TOML reports the open string, and reads no further.
        *out += &format!("{}{}", quotes[0].to_string().repeat(count), &text[open..]);
        return text.len();
    };
    let body = &text[open..end];
    let mark = match (quotes[0] == '"' && is_pasted_latex(body), count == 3 || body.contains('\''))
    {
        (true, true) => "'''".to_owned(),
        (true, false) => "'".to_owned(),
        (false, _) => quotes[0].to_string().repeat(count),
    };
    *out += &format!("{mark}{body}{mark}");
    end + length
}

/// Whether a string is a formula whose backslashes were not doubled. TOML would refuse `\alpha`,
/// and take `\frac` for a form feed.
fn is_pasted_latex(body: &str) -> bool {
    let (body, single) = (body.trim(), body.replace("\\\\", ""));
    let is_delimited = body.starts_with('$') && body.trim_end_matches([',', '.']).ends_with('$');
    let opens = ["\\(", "\\["].iter().any(|opener| body.starts_with(opener));
    opens || single.contains("\\frac{") || is_delimited && single.contains('\\')
}

/// Copies the unquoted key at the start of `text`, and gives its length there.
fn bare_key(text: &str, out: &mut String) -> usize {
    let end = text.find(['=', '\n', '#']).unwrap_or(text.len());
    let key = text[..end].trim_end();
    let is_word =
        |part: &str| part.trim().chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    if !text[end..].starts_with('=') || key.contains(['"', '\'']) || key.split('.').all(is_word) {
        *out += key;
    } else {
        *out += &format!("'{key}'");
    }
    key.len()
}

/// Copies the unquoted value at the start of `text`, and gives its length there.
fn bare_value(text: &str, in_list: bool, out: &mut String) -> usize {
    let (mut depth, mut in_latex) = (0, false);
    let end = text.char_indices().find(|&(at, c)| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        in_latex ^= c == '$';
        let separates = || c != ',' || !is_decimal_comma(&text[..at], &text[at + 1..]);
        let closes = in_list && !in_latex && depth <= 0 && matches!(c, ',' | '}') && separates();
        closes || matches!(c, '\n' | '#')
    });
    let whole = &text[..end.map_or(text.len(), |(at, _)| at)];
    let value = whole.trim_end().trim_end_matches([',', ';']);
    if value.is_empty() || value.contains(['"', '\'']) || DeValue::parse(value).is_ok() {
        *out += whole;
        return whole.len();
    }
    *out += &format!("'{value}'");
    value.len()
}

/// Whether the comma between `before` and `after` splits a number of an inline table, `h = 1,05`.
fn is_decimal_comma(before: &str, after: &str) -> bool {
    let rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
    before.ends_with(|c: char| c.is_ascii_digit())
        && rest.len() < after.len()
        && rest.trim_start_matches(' ').starts_with([',', '}'])
}
