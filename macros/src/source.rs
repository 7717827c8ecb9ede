//! The model's text, from tokens, a string or a file, and the way back for errors.

use std::io::Read;
use std::path::{Path, PathBuf};

use dmap_symbolic::{Diagnostic, language, limits};
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{LitStr, Token};

pub struct Source {
    pub text: String,
    origin: Origin,
}

enum Origin {
    /// Each token, by the offset in the text at which it starts.
    Tokens(Vec<(usize, Span)>),
    String(Span),
    File(LitStr, PathBuf),
}

impl Source {
    pub fn read(body: TokenStream) -> syn::Result<Self> {
        let parser = |input: ParseStream<'_>| {
            let include = input.cursor().ident().is_some_and(|(word, _)| word == "include");
            if include {
                input.parse::<syn::Ident>()?;
            } else if !input.peek(LitStr) {
                return Self::tokens(input.parse()?);
            }
            let literal: LitStr = input.parse().map_err(|error| {
                with_help(error.span(), "expected a path", "write `include \"model.dmap\"`")
            })?;
            input.parse::<Option<Token![;]>>()?;
            input.parse::<Option<Token![,]>>()?;
            if !input.is_empty() {
                let help = "put the whole model in the one string or file";
                return Err(with_help(input.span(), "unexpected tokens after the model", help));
            }
            if include {
                return Self::file(literal);
            }
            Ok(Self { text: literal.value(), origin: Origin::String(literal.span()) })
        };
        parser.parse2(body)
    }

    fn tokens(tokens: TokenStream) -> syn::Result<Self> {
        let mut writer = Writer::default();
        writer.write(tokens, 0)?;
        Ok(Self { text: writer.text, origin: Origin::Tokens(writer.spans) })
    }

    /// Looks beside the calling file, as `include_str!` does, and then at the package's root.
    fn file(literal: LitStr) -> syn::Result<Self> {
        let name = literal.value();
        let caller = literal.span().unwrap().local_file();
        let beside = caller.as_deref().and_then(Path::parent).map(Path::to_path_buf);
        let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        let mut places = beside.into_iter().chain(root).map(|folder| folder.join(&name));
        let unreadable = |why: &dyn std::fmt::Display| {
            let help = "give a path relative to this source file or to the package's root";
            with_help(literal.span(), format!("cannot read `{name}`: {why}"), help)
        };
        let path = places.find(|path| path.is_file()).ok_or_else(|| unreadable(&"no such file"))?;
        let mut bytes = Vec::new();
        let path = std::fs::File::open(&path)
            .and_then(|file| file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .and_then(|_| std::path::absolute(&path))
            .map_err(|error| unreadable(&error))?;
        let mut text = language::decode(&bytes).map_err(|error| unreadable(&error.message))?;
        if language::is_xppaut_file(&name) {
            // The text is embedded without its name, so it must show its own dialect.
            text.push_str("\ndone\n");
        }
        Ok(Self { text, origin: Origin::File(literal, path) })
    }

    /// An item that makes cargo rebuild the caller when the included file changes.
    pub fn dependency(&self) -> TokenStream {
        let Origin::File(_, path) = &self.origin else { return TokenStream::new() };
        let path = path.to_string_lossy();
        quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        )
    }

    /// An error about the model as a whole.
    pub fn refusal(&self, cause: impl std::fmt::Display) -> syn::Error {
        let help = "load a model this large at run time, with `dmap::System::parse` or `load`";
        let span = match &self.origin {
            Origin::Tokens(spans) => spans.first().map_or_else(Span::call_site, |first| first.1),
            Origin::String(span) => *span,
            Origin::File(literal, _) => literal.span(),
        };
        with_help(span, cause, help)
    }

    /// `diagnostic` at the user's token. Stable Rust cannot point inside a string or another file,
    /// so there the message carries the line and a caret itself.
    pub fn error(&self, diagnostic: &Diagnostic) -> syn::Error {
        match &self.origin {
            Origin::String(span) => syn::Error::new(*span, diagnostic.render("model", &self.text)),
            Origin::File(literal, _) => {
                syn::Error::new(literal.span(), diagnostic.render(&literal.value(), &self.text))
            }
            Origin::Tokens(spans) => {
                let at = |offset| {
                    let token = spans.iter().rfind(|(start, _)| *start <= offset);
                    token.map_or_else(Span::call_site, |token| token.1)
                };
                let Diagnostic { span, message, help } = diagnostic;
                let ends = [at(span.start), at(span.end.saturating_sub(1).max(span.start))];
                let ends = ends.map(|span| syn::Ident::new("token", span));
                let help = help.as_ref().map_or(String::new(), |help| format!("\nhelp: {help}"));
                syn::Error::new_spanned(quote!(#(#ends)*), format!("{message}{help}"))
            }
        }
    }
}

pub fn with_help(span: Span, message: impl std::fmt::Display, help: &str) -> syn::Error {
    syn::Error::new(span, format!("{message}\nhelp: {help}"))
}

/// Prints tokens as text, so that one parser serves every form.
#[derive(Default)]
struct Writer {
    text: String,
    spans: Vec<(usize, Span)>,
    glued: bool,
}

impl Writer {
    fn write(&mut self, tokens: TokenStream, depth: usize) -> syn::Result<()> {
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Ident(ident) => self.put(&ident.unraw().to_string(), ident.span()),
                TokenTree::Literal(literal) => {
                    // `1,5` stays together, so that it is recognised as a decimal comma.
                    self.glued |= self.text.ends_with(',');
                    let text = literal.to_string().replace('_', "");
                    self.put(text.strip_suffix("f64").unwrap_or(&text), literal.span());
                }
                TokenTree::Punct(punct) if punct.as_char() == '#' => {
                    let is_doc = |token: &TokenTree| token.to_string().starts_with("[doc");
                    if tokens.next_if(is_doc).is_none() {
                        let help = "among tokens a comment starts with `//`";
                        return Err(with_help(punct.span(), "unexpected `#`", help));
                    }
                }
                TokenTree::Punct(punct) => {
                    let c = punct.as_char();
                    self.glued |= matches!(c, ',' | ';' | '^');
                    self.put(&c.to_string(), punct.span());
                    self.glued = punct.spacing() == Spacing::Joint && c != ','
                        || matches!(c, '.' | '^' | ';');
                    if c == ';' {
                        self.text.push('\n');
                    }
                }
                TokenTree::Group(group) => {
                    let (open, close) = match group.delimiter() {
                        // A name from another macro's `$name` may stand where brackets may not.
                        Delimiter::None if group.stream().into_iter().count() == 1 => ("", ""),
                        Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::Brace => ("{", "}"),
                    };
                    self.glued |= !open.is_empty()
                        && self.text.ends_with(|c: char| c.is_alphanumeric() || c == '_');
                    self.put(open, group.span_open());
                    self.glued = true;
                    // Past the limit the parser refuses the text anyway.
                    if depth <= limits::NESTING {
                        self.write(group.stream(), depth + 1)?;
                    }
                    self.glued = true;
                    self.put(close, group.span_close());
                }
            }
        }
        Ok(())
    }

    fn put(&mut self, text: &str, span: Span) {
        if !std::mem::take(&mut self.glued) && !self.text.is_empty() {
            self.text.push(' ');
        }
        self.spans.push((self.text.len(), span));
        self.text.push_str(text);
    }
}
