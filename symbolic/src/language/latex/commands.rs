//! What each command, character and word of LaTeX stands for.

use super::token::{Font, Kind, Prose, Relation};
use crate::names::{self, GREEK};

pub(super) enum Meaning {
    Token(Kind),
    /// It changes only the look.
    Nothing,
    /// The same, with an argument in braces.
    Decoration,
    /// It sets the size of the bracket after it, and may say whether that opens.
    Size(Option<bool>),
    /// A font for its argument.
    Font(Font),
    /// A font for the rest of its group.
    Switch(Font),
}

const FUNCTIONS: [(&str, &str); 20] = [
    ("exp", "exp"),
    ("ln", "ln"),
    ("log", "log"),
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
    ("sinh", "sinh"),
    ("cosh", "cosh"),
    ("tanh", "tanh"),
    ("sin", "sin"),
    ("cos", "cos"),
    ("tan", "tan"),
    ("max", "max"),
    ("min", "min"),
    ("sgn", "sign"),
    ("sign", "sign"),
    ("sqrt", "sqrt"),
    ("abs", "abs"),
    ("floor", "floor"),
    ("ceil", "ceil"),
];

/// The environments that only arrange rows, and whether each takes an argument.
pub(super) fn layout(environment: &str) -> Option<bool> {
    match environment.trim_end_matches('*') {
        "array" | "alignat" | "alignedat" | "IEEEeqnarray" | "numcases" | "subnumcases" => {
            Some(true)
        }
        "cases" | "dcases" | "aligned" | "align" | "flalign" | "equation" | "eqnarray"
        | "split" | "gather" | "gathered" | "multline" | "subequations" | "displaymath"
        | "math" | "matrix" | "smallmatrix" | "pmatrix" | "bmatrix" => Some(false),
        _ => None,
    }
}

fn function(name: &str) -> Option<Kind> {
    FUNCTIONS.iter().find(|entry| entry.0 == name).map(|entry| Kind::Function(entry.1))
}

/// The function or Greek letter that a run of `letters` spells at its end, if it looks like one
/// whose backslash was forgotten.
pub(super) fn forgotten(letters: &str, before_bracket: bool) -> Option<&'static str> {
    let mut functions = FUNCTIONS.iter().map(|entry| entry.0).chain(["mod"]);
    let is_meant = |name: &&str| {
        let may_be_product = matches!(*name, "max" | "min" | "abs");
        if before_bracket { letters.ends_with(name) } else { letters == *name && !may_be_product }
    };
    let mut greek = GREEK.iter().map(|entry| entry.1);
    functions.find(is_meant).or_else(|| greek.find(|name| name.len() > 3 && letters.contains(name)))
}

pub(super) fn command(name: &str) -> Option<Meaning> {
    let is_greek = |name: &str| GREEK.iter().any(|entry| entry.1 == name);
    let compare = |spelling| Kind::Relation(Relation::Compare(spelling));
    Some(Meaning::Token(match name {
        "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" => Kind::Fraction,
        "sqrt" => Kind::Root,
        "cdot" | "times" | "cdotp" | "centerdot" => Kind::Times,
        "ast" | "star" => Kind::Star,
        "div" => Kind::Slash,
        "mod" | "bmod" | "pmod" => Kind::Modulo,
        "equiv" | "coloneqq" | "triangleq" | "doteq" => Kind::Relation(Relation::Equal),
        "mapsto" | "longmapsto" | "to" | "rightarrow" | "longrightarrow" => {
            Kind::Relation(Relation::MapsTo)
        }
        "in" => Kind::Relation(Relation::In),
        "lt" => compare("<"),
        "gt" => compare(">"),
        "le" | "leq" | "leqslant" | "leqq" => compare("<="),
        "ge" | "geq" | "geqslant" | "geqq" => compare(">="),
        "ne" | "neq" => compare("!="),
        "land" | "wedge" => Kind::Prose(Prose::And),
        "lor" | "vee" => Kind::Prose(Prose::Or),
        "{" | "lbrace" => Kind::Open('{'),
        "}" | "rbrace" => Kind::Close('{'),
        "lbrack" => Kind::Open('['),
        "rbrack" => Kind::Close('['),
        "lfloor" => Kind::Open('⌊'),
        "rfloor" => Kind::Close('⌊'),
        "lceil" => Kind::Open('⌈'),
        "rceil" => Kind::Close('⌈'),
        "lvert" => Kind::Open('|'),
        "rvert" => Kind::Close('|'),
        "vert" => Kind::Bar,
        "prime" => Kind::Prime,
        "colon" => Kind::Colon,
        "dots" | "ldots" | "cdots" | "dotsc" => Kind::Dots,
        "quad" | "qquad" | "eqno" | "hfill" => Kind::Gap,
        "\\" | "cr" | "newline" => Kind::Break,
        "bar" | "overline" => Kind::Accent("bar"),
        "hat" | "widehat" => Kind::Accent("hat"),
        "tilde" | "widetilde" => Kind::Accent("tilde"),
        "dot" => Kind::Accent("dot"),
        "ell" => Kind::Letter("l".into(), Font::Variant),
        "infty" => Kind::Letter("inf".into(), Font::Variant),
        "det" => Kind::Letter("det".into(), Font::Upright),
        _ if is_greek(name) => Kind::Letter(name.into(), Font::Math),
        _ => match name.strip_prefix("var").filter(|letter| is_greek(letter)) {
            Some(letter) => Kind::Letter(letter.into(), Font::Variant),
            None => return function(name).map(Meaning::Token).or_else(|| look(name)),
        },
    }))
}

fn look(name: &str) -> Option<Meaning> {
    Some(match name {
        "," | ";" | ":" | "!" | ">" | "displaystyle" | "textstyle" | "scriptstyle" | "nonumber"
        | "notag" | "limits" | "nolimits" | "allowbreak" | "enspace" | "thinspace"
        | "smallskip" | "medskip" | "forall" | "boxed" | "mathop" | "ensuremath" | "small" => {
            Meaning::Nothing
        }
        _ if name.trim().is_empty() => Meaning::Nothing,
        "tag" | "label" | "hspace" | "vspace" | "phantom" | "hphantom" | "vphantom" | "noalign" => {
            Meaning::Decoration
        }
        "left" | "bigl" | "Bigl" | "biggl" | "Biggl" => Meaning::Size(Some(true)),
        "right" | "bigr" | "Bigr" | "biggr" | "Biggr" => Meaning::Size(Some(false)),
        "big" | "Big" | "bigg" | "Bigg" | "middle" => Meaning::Size(None),
        "text" | "textrm" | "textit" | "textnormal" | "mbox" | "hbox" | "mathrm" | "mathit"
        | "mathsf" | "mathtt" | "operatorname" => Meaning::Font(Font::Upright),
        "mathbf" | "boldsymbol" | "bm" | "mathbb" => Meaning::Font(Font::Bold),
        "mathcal" | "mathscr" | "mathfrak" => Meaning::Font(Font::Calligraphic),
        "rm" => Meaning::Switch(Font::Upright),
        "bf" => Meaning::Switch(Font::Bold),
        "cal" => Meaning::Switch(Font::Calligraphic),
        _ => return None,
    })
}

/// What to write in place of a command that has no meaning here.
pub(super) fn advice(name: &str) -> String {
    match name {
        "pm" | "mp" => "choose `+` or `-`".into(),
        "approx" | "simeq" => "write `=`".into(),
        "sum" | "prod" | "int" | "nabla" => {
            "write out the terms; for a fractional sum, give the map and `memory caputo(nu)`".into()
        }
        "partial" => "write out the derivative".into(),
        "cot" | "sec" | "csc" | "coth" => "write it with `\\sin`, `\\cos` or `\\tanh`".into(),
        "newcommand" | "def" => "macros are not expanded: write out what they stand for".into(),
        _ => {
            let greek = GREEK.iter().map(|entry| entry.1).chain(["frac", "left", "right", "cdot"]);
            let known = greek.chain(FUNCTIONS.iter().map(|entry| entry.0));
            match known.clone().find(|known| name.len() > 3 && name[..name.len() - 1] == **known) {
                Some(start) => format!("if a letter follows `\\{start}`, put a space before it"),
                None => names::closest(name, known).map_or_else(
                    || "if it is a macro of the manuscript, write out what it stands for".into(),
                    |other| format!("did you mean `\\{other}`?"),
                ),
            }
        }
    }
}

/// A character other than a backslash, a brace or a Latin letter.
pub(super) fn character(c: char) -> Option<Kind> {
    let compare = |spelling| Kind::Relation(Relation::Compare(spelling));
    Some(match c {
        '0'..='9' => Kind::Digit(c),
        '+' => Kind::Plus,
        '-' | '−' | '–' => Kind::Minus,
        '×' | '·' | '⋅' => Kind::Times,
        '*' | '∗' => Kind::Star,
        '/' => Kind::Slash,
        '=' => Kind::Relation(Relation::Equal),
        '↦' | '→' => Kind::Relation(Relation::MapsTo),
        '<' => compare("<"),
        '>' => compare(">"),
        '≤' => compare("<="),
        '≥' => compare(">="),
        '≠' => compare("!="),
        '(' | '[' => Kind::Open(c),
        ')' => Kind::Close('('),
        ']' => Kind::Close('['),
        '|' => Kind::Bar,
        '_' => Kind::Below,
        '^' => Kind::Above,
        '\'' | '’' | '′' => Kind::Prime,
        ',' => Kind::Comma,
        '.' | ';' => Kind::Stop,
        ':' => Kind::Colon,
        '…' => Kind::Dots,
        '&' => Kind::Gap,
        // Greek, and the italic letters of a PDF.
        'Α'..='ϵ' | 'µ' | 'ℎ' | '𝐴'..='𝑧' | '𝛢'..='𝜛' => {
            let name = names::spelled(&c.to_string());
            return name.is_ascii().then_some(Kind::Letter(name, Font::Math));
        }
        _ => return None,
    })
}

/// A run of letters in an upright font.
pub(super) fn word(word: &str) -> Vec<Kind> {
    let parity =
        |relation| vec![Kind::Modulo, Kind::Digit('2'), Kind::Relation(relation), Kind::Digit('0')];
    vec![match word.to_ascii_lowercase().as_str() {
        "is" => return Vec::new(),
        "even" => return parity(Relation::Equal),
        "odd" => return parity(Relation::Compare("!=")),
        "if" | "when" => Kind::Prose(Prose::If),
        "otherwise" | "else" | "elsewhere" => Kind::Prose(Prose::Otherwise),
        "and" => Kind::Prose(Prose::And),
        "or" => Kind::Prose(Prose::Or),
        "for" | "where" | "with" | "all" => Kind::Prose(Prose::Connective),
        "mod" | "modulo" => Kind::Modulo,
        lower => function(lower).unwrap_or_else(|| Kind::Letter(word.into(), Font::Upright)),
    }]
}
