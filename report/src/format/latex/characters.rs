//! Unicode in ASCII that pdflatex can set: as text, and as mathematics.

/// What the default font encoding can set beyond ASCII.
const ACCENTED: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ\
                        ćčğıłńřśşšźżžĆČĞİŁŚŞŠŽ–—‘’“”…";

const SYMBOLS: &str = "\\backslash ±pm ∓mp ×times ·cdot ⋅cdot ÷div ≤le ≥ge ≠ne ≈approx ≡equiv ∼sim \
    →to ←gets ↦mapsto ⇒Rightarrow ⇔Leftrightarrow ∞infty ∂partial ∇nabla ∈in √surd ∑sum ∏prod ∫int \
    ∗ast ∘circ ℓell αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta \
    ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φphi ϕphi \
    χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega";

/// The mark of a script, its characters, and what they are on the line.
const SCRIPTS: [(char, &str, &str); 2] = [
    ('_', "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵦᵧᵨᵩᵪ", "0123456789+-=()aehijklmnoprstuvxβγρφχ"),
    (
        '^',
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵀᵅᵝᵞᵟᶿ°",
        "0123456789+-=()abcdefghijklmnoprstuvwxyzTαβγδθ∘",
    ),
];

/// A line may break after this many characters without a space.
const LONGEST_WORD: usize = 24;

/// `text` as running text: nothing in it acts as a command, and pdflatex can set all of it.
pub fn escaped(text: &str) -> String {
    let (mut out, mut rest, mut run) = (String::new(), text, 0);
    while let Some(c) = rest.chars().next() {
        if run >= LONGEST_WORD {
            out += "\\allowbreak{}";
            run = 0;
        }
        let is_symbol = |c| symbol(c).is_some() || script(c).is_some();
        let symbols = rest.chars().take(LONGEST_WORD).take_while(|c| is_symbol(*c));
        let symbols: usize = symbols.map(char::len_utf8).sum();
        let taken;
        (taken, rest) = rest.split_at(symbols.max(c.len_utf8()));
        run = if c == ' ' { 0 } else { run + taken.len() };
        match c {
            _ if symbols > 0 => out += &format!("${}$", math(taken)),
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '^' | '~' => out += &format!("\\{c}{{}}"),
            // After a row's `\\` these would be read as its options.
            '[' | '*' => out += &format!("{{{c}}}"),
            '-' if rest.starts_with('-') => out += "-{}",
            '"' => out += "''",
            _ if c.is_whitespace() || c.is_control() => out.push(' '),
            _ if c.is_ascii() || ACCENTED.contains(c) => out.push(c),
            _ => out += &format!("(U+{:04X})", u32::from(c)),
        }
    }
    out
}

/// One of our own one-line formulas, such as `λw + Bw̄²`, for math mode.
pub fn math(formula: &str) -> String {
    let (mut out, mut rest) = (String::new(), formula);
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if let Some(word) = ["Re", "Im", "sign"].into_iter().find(|word| rest.starts_with(word)) {
            out += &format!("\\operatorname{{{word}}}");
            length = word.len();
        } else if let Some((mark, _)) = script(c) {
            let level = |c| script(c).filter(|script| script.0 == mark).map(|script| script.1);
            length = rest.find(|c| level(c).is_none()).unwrap_or(rest.len());
            let lowered: String = rest.chars().map_while(level).collect();
            // An empty base keeps TeX from meeting a double script.
            let base = if out.is_empty() || out.ends_with('}') { "{}" } else { "" };
            out += &format!("{base}{mark}{{{}}}", math(&lowered));
        } else if rest[length..].starts_with('\u{304}') {
            out += &format!("\\bar {c}");
            length += '\u{304}'.len_utf8();
        } else if let Some(symbol) = symbol(c) {
            let runs_on = rest[length..].starts_with(|c: char| c.is_ascii_alphabetic());
            out += &symbol;
            out.extend((runs_on && symbol.starts_with('\\')).then_some(' '));
        } else {
            out += if c == '…' { "\\dots" } else { &rest[..length] };
        }
        rest = &rest[length..];
    }
    out
}

fn symbol(c: char) -> Option<String> {
    match c {
        '<' | '>' | '|' => Some(c.into()),
        '−' => Some("-".into()),
        '′' => Some("{}'".into()),
        _ if c.is_ascii() && c != '\\' => None,
        _ => SYMBOLS.split(' ').find_map(|entry| Some(format!("\\{}", entry.strip_prefix(c)?))),
    }
}

fn script(c: char) -> Option<(char, char)> {
    SCRIPTS.iter().filter(|_| !c.is_ascii()).find_map(|(mark, scripts, plain)| {
        scripts.chars().zip(plain.chars()).find(|pair| pair.0 == c).map(|pair| (*mark, pair.1))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scripts_join_their_letter() {
        assert!(SCRIPTS.iter().all(|(_, a, b)| a.chars().count() == b.chars().count()));
        assert_eq!(escaped("ηₐ₂ is 10⁻³ \\x"), r"$\eta_{a2}$ is 10${}^{-3}$ $\backslash$x");
        assert_eq!(math("Re(λw̄²)"), r"\operatorname{Re}(\lambda \bar w^{2})");
    }
}
