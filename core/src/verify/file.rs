//! The claims format: TOML to cases, with the place of every part. `docs/claims.md` describes it.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use dmap_symbolic::{Diagnostic, Span, names};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::typography::latex::Latex;

/// Cases in one file.
const CASES: usize = 1000;

pub(super) type Parsed<T> = Result<T, Diagnostic>;
type Value<'a> = Spanned<DeValue<'a>>;

#[derive(Clone, Debug)]
pub(super) struct File {
    pub model: Option<Text>,
    pub lets: Vec<(Text, Text)>,
    pub cases: Vec<Case>,
}

#[derive(Clone, Debug)]
pub(super) struct Case {
    pub name: Text,
    pub set: Vec<(Text, Text)>,
    pub near: Vec<(Text, Text)>,
    pub at: At,
    /// Present at every bifurcation.
    pub vary: Option<Text>,
    pub wrt: Option<Text>,
    /// T by rows.
    pub basis: Option<[[Text; 2]; 2]>,
    pub lets: Vec<(Text, Text)>,
    pub claims: Vec<Claim>,
}

#[derive(Clone, Debug)]
pub(super) struct Claim {
    pub quantity: Text,
    pub printed: Text,
    /// The note on a known difference.
    pub known: Option<String>,
}

/// The kind of point that a case is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum At {
    FixedPoint,
    Fold,
    Flip,
    NeimarkSacker,
    Transcritical,
    Pitchfork,
}

impl At {
    const ALL: [Self; 6] = [
        Self::FixedPoint,
        Self::Fold,
        Self::Flip,
        Self::NeimarkSacker,
        Self::Transcritical,
        Self::Pitchfork,
    ];
    const WORDS: [&str; 6] =
        ["fixed-point", "fold", "flip", "neimark-sacker", "transcritical", "pitchfork"];

    fn parse(word: &Text) -> Parsed<Self> {
        let plain = word.text.to_lowercase().replace(super::typography::MINUS, "-");
        let plain = plain.replace([' ', '_'], "-");
        let found = Self::WORDS.iter().position(|known| *known == plain);
        found.map(|index| Self::ALL[index]).ok_or_else(|| {
            let advice = names::advice(&plain, "kinds", &Self::WORDS);
            word.fault(format!("`{}` is not a kind of point", word.text)).help(advice)
        })
    }
}

impl Display for At {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(Self::WORDS[*self as usize])
    }
}

/// A key, a string or a number as it was typed, on one line and without its outer spaces.
#[derive(Clone, Debug)]
pub(super) struct Text {
    pub text: String,
    /// Exactly the text, unless it was written with escapes.
    pub span: Span,
    /// Where the text came from, once it has been translated.
    pub latex: Option<Arc<Latex>>,
}

impl Text {
    pub fn fault(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span.clone(), message)
    }

    /// A fault within the text, as one of the file.
    pub fn place(&self, fault: Diagnostic) -> Diagnostic {
        if let Some(latex) = &self.latex {
            latex.typed.place(latex.translation.place(fault))
        } else if self.span.len() == self.text.len() {
            fault.shifted(self.span.start)
        } else {
            Diagnostic { span: self.span.clone(), ..fault }
        }
    }
}

pub(super) fn parse(source: &str) -> Parsed<File> {
    let table = DeTable::parse(source).map_err(|error| syntax(&error))?;
    Reader { source }.file(table.get_ref())
}

fn syntax(error: &toml::de::Error) -> Diagnostic {
    let message = error.message();
    let help = if message.contains("duplicate") {
        "a key may appear once in a table; a second claim on a quantity goes in another `[[case]]`"
    } else if message.contains("escape") {
        "write `/` in a path, and put LaTeX between dollars"
    } else {
        "a claims file is TOML, with lines such as `\"2*phi2\" = \"-3.6542\"`"
    };
    Diagnostic::new(error.span().unwrap_or(0..0), message).help(help)
}

struct Reader<'a> {
    source: &'a str,
}

impl Reader<'_> {
    fn file(&self, table: &DeTable<'_>) -> Parsed<File> {
        // The version comes first, since another one may have other keys.
        if let Some(version) = self.optional(table.get("version"))?.filter(|v| v.text != "1") {
            return Err(version.fault("this dmap reads version 1 of the claims format only"));
        }
        let [_, model, lets, cases] = self.keys(table, ["version", "model", "let", "case"])?;
        let tables = match cases.map(|cases| (cases, cases.get_ref())) {
            Some((_, DeValue::Array(cases))) => cases.iter().collect(),
            Some((only, _)) => vec![only],
            None => Vec::new(),
        };
        let mut cases: Vec<Case> = Vec::new();
        let mut taken = std::collections::HashSet::new();
        for table in tables {
            let case = self.case(table, cases.len() + 1)?;
            if !taken.insert(case.name.text.clone()) {
                let fault = case.name.fault("an earlier case has this name");
                return Err(fault.help("verdicts are listed by case, so each needs its own"));
            }
            if cases.len() == CASES {
                return Err(case.name.fault(format!("a file is limited to {CASES} cases")));
            }
            cases.push(case);
        }
        if cases.iter().all(|case| case.claims.is_empty()) {
            let span = cases.first().map_or(0..0, |case| case.name.span.clone());
            return Err(Diagnostic::new(span, "the file has no claims").help(
                "write `[[case]]`, then `[case.claims]`, then lines such as `x = \"0.6667\"`",
            ));
        }
        Ok(File { model: self.optional(model)?, lets: self.pairs(lets)?, cases })
    }

    fn case(&self, value: &Value<'_>, number: usize) -> Parsed<Case> {
        let keys = ["name", "set", "near", "at", "vary", "wrt", "basis", "let", "claims"];
        let [name, set, near, at, vary, wrt, basis, lets, claims] =
            self.keys(table(value)?, keys)?;
        let unnamed = || Text { text: format!("case {number}"), span: value.span(), latex: None };
        let (word, vary) = (self.optional(at)?, self.optional(vary)?);
        let at = word.as_ref().map_or(Ok(At::FixedPoint), At::parse)?;
        if let (Some(word), None, false) = (word, &vary, at == At::FixedPoint) {
            return Err(word
                .fault(format!("a {at} point needs a parameter to move onto it"))
                .help("add one to the case, as in `vary = \"h\"`"));
        }
        let claims = claims.map(table).transpose()?.into_iter().flatten();
        let claims =
            claims.map(|(key, value)| self.claim(self.typed(key.get_ref(), key.span()), value));
        Ok(Case {
            name: self.optional(name)?.unwrap_or_else(unnamed),
            set: self.pairs(set)?,
            near: self.pairs(near)?,
            at,
            vary,
            wrt: self.optional(wrt)?,
            basis: basis.map(|rows| two(rows, |row| two(row, |x| self.text(x)))).transpose()?,
            lets: self.pairs(lets)?,
            claims: claims.collect::<Parsed<_>>()?,
        })
    }

    fn claim(&self, quantity: Text, value: &Value<'_>) -> Parsed<Claim> {
        const FORM: &str = "a known difference is `{ printed = \"0.63\", known = \"a note\" }`";
        let DeValue::Table(parts) = value.get_ref() else {
            return Ok(Claim { quantity, printed: self.text(value)?, known: None });
        };
        let [printed, known] = self.keys(parts, ["printed", "known"]).map_err(|fault| {
            fault.help(format!("{FORM}; a quantity with a point in it needs quotes"))
        })?;
        let missing = || quantity.fault("this claim has no `printed` value").help(FORM);
        if let Some(flag) = known.filter(|known| !known.get_ref().is_str()) {
            return Err(Diagnostic::new(flag.span(), "expected a note in quotes").help(FORM));
        }
        let printed = self.optional(printed)?.ok_or_else(missing)?;
        Ok(Claim { quantity, printed, known: self.optional(known)?.map(|note| note.text) })
    }

    /// The values of `known`, which must be the only keys.
    fn keys<'t, 'v, const N: usize>(
        &self,
        table: &'t DeTable<'v>,
        known: [&str; N],
    ) -> Parsed<[Option<&'t Value<'v>>; N]> {
        match table.keys().find(|key| !known.contains(&key.get_ref().as_ref())) {
            Some(key) => {
                Err(Diagnostic::new(key.span(), format!("unknown key `{}`", key.get_ref()))
                    .help(names::advice(key.get_ref(), "keys here", &known)))
            }
            None => Ok(known.map(|key| table.get(key))),
        }
    }

    /// A table of names, each with a number or an expression.
    fn pairs(&self, value: Option<&Value<'_>>) -> Parsed<Vec<(Text, Text)>> {
        let entries = value.map(table).transpose()?.into_iter().flatten();
        let mut seen = std::collections::HashSet::new();
        let pair = |(key, value): (&Spanned<toml::de::DeString<'_>>, _)| {
            let name = self.typed(key.get_ref(), key.span());
            if !seen.insert(names::spelled(&name.text)) {
                return Err(name.fault(format!("`{}` is given twice", name.text)));
            }
            Ok((name, self.text(value)?))
        };
        entries.map(pair).collect()
    }

    fn optional(&self, value: Option<&Value<'_>>) -> Parsed<Option<Text>> {
        value.map(|value| self.text(value)).transpose()
    }

    fn text(&self, value: &Value<'_>) -> Parsed<Text> {
        match value.get_ref() {
            DeValue::String(text) => Ok(self.typed(text, value.span())),
            // The digits as typed decide the tolerance, so 1.50 must not become 1.5.
            DeValue::Integer(_) | DeValue::Float(_) => Ok(Text {
                text: self.source[value.span()].replace('_', ""),
                span: value.span(),
                latex: None,
            }),
            _ => Err(unexpected(value, "a number or a string")
                .help("write it in quotes, as in \"1.0588\", \"0.97 + 0.25i\" or \"r*(1 - 2*x)\"")),
        }
    }

    fn typed(&self, text: &str, span: Span) -> Text {
        let text = text.trim();
        let within = self.source.get(span.clone()).and_then(|raw| raw.find(text));
        let span = within.map_or(span.clone(), |at| span.start + at..span.start + at + text.len());
        Text { text: text.replace('\n', " "), span, latex: None }
    }
}

fn table<'t, 'v>(value: &'t Value<'v>) -> Parsed<&'t DeTable<'v>> {
    let fault = || unexpected(value, "a table").help("write one as `{ a = 1, b = 2 }`");
    value.get_ref().as_table().ok_or_else(fault)
}

/// The two rows of a basis, or the two entries of a row.
fn two<T>(value: &Value<'_>, read: impl Fn(&Value<'_>) -> Parsed<T>) -> Parsed<[T; 2]> {
    match value.get_ref().as_array().map(|items| &items[..]) {
        Some([first, second]) => Ok([read(first)?, read(second)?]),
        _ => Err(Diagnostic::new(value.span(), "a basis is two rows of two entries")
            .help("write T by rows: `[[\"sigma12\", \"0\"], [\"…\", \"…\"]]`")),
    }
}

fn unexpected(value: &Value<'_>, wanted: &str) -> Diagnostic {
    let found = value.get_ref().type_str();
    Diagnostic::new(value.span(), format!("expected {wanted}, but this is of type {found}"))
}
