//! The errors for a name that is not declared, or not what its use needs.

use super::ast::{Expr, Kind, Name};
use super::expression::excerpt;
use super::lower::Lowering;
use super::{advice, builtin};
use crate::{Diagnostic, Span, names};

impl Lowering<'_> {
    pub fn unknown_name(&self, name: &str, span: &Span) -> Diagnostic {
        let index = self.scope.indices.first().map_or("t", String::as_str);
        let subscripted = name.rsplit_once('_').filter(|split| self.is_index(split.1));
        let stem = subscripted.map_or(name, |split| split.0);
        let factors = self.factors(stem, |last| self.scope.value(last).is_some());
        let help = match (factors, names::closest(name, self.scope.names(false))) {
            _ if subscripted.is_some() && self.is_varying(stem) => {
                format!("write `{stem}[{}]`, or just `{stem}`", &name[stem.len() + 1..])
            }
            _ if builtin::is_function(name)
                && !names::spelled(name).eq_ignore_ascii_case("gamma") =>
            {
                format!("the function takes its argument in brackets: `{name}(x)`, `{name}(x)^2`")
            }
            _ if name == "Pi" || name == "PI" => "π is `pi`".into(),
            (Some(product), _) => {
                format!("if it is a product, write `{product}{}`", &name[stem.len()..])
            }
            (_, Some(other)) if name == "i" => {
                format!("did you mean `{other}`? If not, {}", advice::REAL_NUMBERS)
            }
            (_, Some(other)) if name == "e" => {
                format!("for the exponential write `exp(x)`; or did you mean `{other}`?")
            }
            (_, Some(other)) => format!("did you mean `{other}`?"),
            _ if name == "i" => format!("{}; any other `i` must be declared", advice::REAL_NUMBERS),
            _ if name == "e" => "for the exponential write `exp(x)`; or declare `params e`".into(),
            _ if matches!(name, "t" | "n") && self.scope.is_open => {
                format!(
                    "the time index of this model is `{index}`; any other name must be declared"
                )
            }
            _ => format!("declare it, as in `params {name} = 1`"),
        };
        Diagnostic::new(span.clone(), format!("unknown name `{name}`")).help(help)
    }

    pub fn unknown_function(&self, name: &Name, arguments: &[Expr], span: &Span) -> Diagnostic {
        let text = name.text.as_str();
        let known = builtin::all().map(|(known, _)| known as &str).chain(self.scope.names(true));
        let closest = names::closest(text, known.chain([builtin::SEASONS]));
        let is_indexed = matches!(arguments, [x] if x.index().is_some_and(|i| self.is_index(i.0)));
        // The coefficient may be a free name that appears nowhere else.
        let ending = |is_last: &dyn Fn(&str) -> bool| {
            self.factors(text, is_last).or_else(|| {
                let mut splits = text.char_indices().skip(1).map(|(at, _)| text.split_at(at));
                let (first, last) = splits.find(|split| is_last(split.1))?;
                (is_indexed || first.chars().count() == 1).then(|| format!("{first}*{last}"))
            })
        };
        let brackets = excerpt(self.source, &(name.span.end..span.end));
        let help = if let Some(formula) = advice::equivalent(text) {
            format!("write `{formula}`")
        } else if is_indexed {
            match ending(&|last| self.is_varying(last)) {
                Some(product) => format!("if it is a product, write `{product}{brackets}`"),
                None => {
                    format!("only a variable has an index: give `{text}` an equation or a `let`")
                }
            }
        } else if let Some(product) = self.factors(text, builtin::is_function) {
            format!("if it is a product, write `{product}(…)`")
        } else if let Some(product) = self.factors(text, |last| self.scope.value(last).is_some()) {
            format!("if it is a product, write `{product}*(…)`")
        } else if let Some(other) = closest {
            let product =
                ending(&builtin::is_function).map(|p| format!(" Or the product `{p}(…)`?"));
            format!("did you mean `{other}`?{}", product.unwrap_or_default())
        } else {
            let product = self.product(name, span);
            format!("for a product write `{product}`; for a function define `let {text}(x) = …`")
        };
        Diagnostic::new(name.span.clone(), format!("unknown function `{text}`")).help(help)
    }

    /// For brackets after a value that hold no time index.
    pub fn not_a_function(&self, name: &Name, arguments: &[Expr], span: &Span) -> Diagnostic {
        let text = &name.text;
        let (mut index, varies) = (None, self.is_varying(text));
        if let [argument] = arguments {
            argument.names(&mut |name, _, _| {
                let is_time = self.is_index(name) && self.scope.value(name).is_none();
                index = index.or((is_time || varies && matches!(name, "n" | "t")).then_some(name));
            });
        }
        let product = format!("there is no implicit product: write `{}`", self.product(name, span));
        let help = match (index, arguments) {
            (Some(n), _) if varies && !self.is_index(n) => format!(
                "to use the index `{n}`, write the left sides with it, as in `{text}[{n}+1] = …`; \
                 a product needs `*`"
            ),
            (Some(n), _) if varies => {
                format!("an index is `{n}` plus or minus a whole number; and {product}")
            }
            (Some(_), [Expr { kind: Kind::Name(_), .. }]) => format!(
                "a parameter has no index: write `{text}`, or let it vary with `let {text} = seasons(…)`"
            ),
            (_, [step]) if varies && step.whole_number().is_some() => {
                format!(
                    "for a starting value, make it a parameter and use that in `init`; {product}"
                )
            }
            _ if text == "gamma" || text == "γ" => {
                format!("{product}; the gamma function is `Gamma(x)`")
            }
            _ => product,
        };
        Diagnostic::new(span.clone(), format!("`{text}` is not a function")).help(help)
    }

    fn is_varying(&self, name: &str) -> bool {
        self.scope.value(name).is_some_and(|id| self.graph.varies(id))
    }

    /// `bSI` as `b*S*I`, if the last factor is one that `is_last` accepts and the others are known.
    fn factors(&self, name: &str, is_last: impl Fn(&str) -> bool) -> Option<String> {
        // The products that spell each beginning of the name.
        let mut products = vec![(0, String::new())];
        for (end, _) in name.char_indices().skip(1) {
            let is_known = |start: usize| self.scope.value(&name[start..end]).is_some();
            let found = products.iter().find(|entry| is_known(entry.0));
            let longer =
                found.map(|(start, product)| (end, format!("{product}{}*", &name[*start..end])));
            products.extend(longer);
        }
        let (start, product) = products.iter().skip(1).find(|entry| is_last(&name[entry.0..]))?;
        Some(format!("{product}{}", &name[*start..]))
    }

    /// `a(1-x)` rewritten as `a*(1-x)`.
    fn product(&self, name: &Name, span: &Span) -> String {
        let brackets = excerpt(self.source, &(name.span.end..span.end));
        let brackets = &brackets[brackets.find(['(', '[']).unwrap_or(0)..];
        format!("{}*{brackets}", name.text)
    }
}
