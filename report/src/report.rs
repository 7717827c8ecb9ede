//! A result together with its model, in every format and medium.

use std::io::{self, Write};
use std::ops::Not;

use dmap::{Parameters, System};
use serde::Serialize;

use crate::article::Article;
use crate::figures::{Scene, Style};
use crate::format::{self, Caller, Csv, Document, Plate, Render};
use crate::number::{self, short};
use crate::page::Page;
use crate::plot::{Figure, PanelPlace, Sheet};
use crate::states;
use crate::views::View;

/// How a result is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// Its figures, as vectors.
    Svg,
    /// Its figures, as pixels.
    Png,
    /// Its figures, as vectors with their font.
    Pdf,
    /// A page that needs no other file.
    Html,
}

impl Medium {
    /// The one that a file's extension implies, in lower case.
    pub fn named(extension: &str) -> Option<Self> {
        match extension {
            "svg" => Some(Self::Svg),
            "png" => Some(Self::Png),
            "pdf" => Some(Self::Pdf),
            "html" | "htm" => Some(Self::Html),
            _ => None,
        }
    }
}

/// A result under the model that it is about, to be [written](Render::write) or
/// [drawn](Report::draw).
#[derive(Serialize)]
pub struct Report<'a, T> {
    model: About<'a>,
    #[serde(flatten)]
    result: &'a T,
    #[serde(skip)]
    system: &'a System,
}

#[derive(Serialize)]
struct About<'a> {
    name: &'a str,
    variables: Vec<&'a str>,
    parameters: Parameters,
    start: Vec<f64>,
    #[serde(rename = "box")]
    bounds: Vec<(f64, f64)>,
    /// The variables that have an equation, if there are others.
    #[serde(skip_serializing_if = "Option::is_none")]
    own_variables: Option<Vec<&'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    forcing_period: Option<usize>,
    #[serde(skip_serializing_if = "Not::not")]
    forced: bool,
    #[serde(skip_serializing_if = "Not::not")]
    memory: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    conserved: Vec<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    read_as: &'a [String],
}

impl<'a, T: View> Report<'a, T> {
    /// `name` is what the user calls the model. Fails if a parameter has no value.
    pub fn new(name: &'a str, system: &'a System, result: &'a T) -> dmap::Result<Self> {
        let model = About {
            name,
            variables: system.state_names(),
            parameters: system.parameters()?,
            start: system.start()?,
            bounds: system.bounds()?,
            own_variables: Some(system.typed_names()).filter(|own| own.len() < system.dimension()),
            forcing_period: system.forcing_period(),
            forced: system.is_forced(),
            memory: system.has_memory(),
            conserved: system.conserved(),
            read_as: system.read_as(),
        };
        Ok(Self { model, result, system })
    }

    /// Says which defaults the result depends on. A summary has these notes; data does not.
    pub fn notes(&self) -> Vec<String> {
        let About { variables, start, bounds, forced, conserved, .. } = &self.model;
        let note = |silent: Vec<&str>, statement, value: &dyn Fn(usize) -> String| {
            let named = variables.iter().enumerate().filter(|(_, name)| silent.contains(name));
            let values = named.map(|(at, name)| format!("{name} = {}", value(at)));
            let values = number::list(values.collect());
            (!silent.is_empty())
                .then(|| format!("No `{statement}`, so the default is used: {values}."))
        };
        let side = |at: usize| format!("{}..{}", short(bounds[at].0), short(bounds[at].1));
        let bounds = note(self.system.default_bounds_names(), "box", &side);
        let bounds = bounds.map(|note| note + " For populations, give a box that starts at 0.");
        let start = note(self.system.default_start_names(), "init", &|at| short(start[at]));
        bounds
            .filter(|_| T::USES.bounds && !forced)
            .into_iter()
            .chain(start.filter(|_| T::USES.start || !conserved.is_empty()))
            .collect()
    }

    /// Draws the result in `medium`, and says where the panels are unless that is a page. Fails
    /// with `InvalidInput`, before it writes, if the `style` does not suit the result.
    pub fn draw(
        &self,
        medium: Medium,
        style: &Style,
        caller: &Caller,
        out: &mut dyn Write,
    ) -> io::Result<Vec<PanelPlace>> {
        let write = match medium {
            Medium::Svg => Sheet::svg,
            Medium::Png => Sheet::png,
            Medium::Pdf => Sheet::pdf,
            Medium::Html => {
                let (About { name, parameters, start, .. }, scene) =
                    (&self.model, Scene::new(self.system, style)?);
                let mut page = Page::new(name, &scene, parameters, start, caller);
                self.result.page(&mut page)?;
                scene.check_used()?;
                return out.write_all(page.finish().as_bytes()).map(|()| Vec::new());
            }
        };
        let sheet = Sheet::new(&self.figures(style)?, style.paper)?;
        write(&sheet, out).map(|()| sheet.panels)
    }

    /// Each figure as a PDF file of its own, for the article whose name starts with `stem`.
    pub fn plates(&self, stem: &str, style: &Style) -> io::Result<Vec<Plate>> {
        // TeX reads many characters of a file's name as its own.
        let stem = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
        let plate = |(figure, number): (Figure, usize)| {
            let (caption, mut pdf) = (figure.caption.clone(), Vec::new());
            Sheet::new(&[figure], style.paper)?.pdf(&mut pdf)?;
            Ok(Plate { file: format!("{stem}-figure-{number}.pdf"), caption, pdf })
        };
        self.figures(style)?.into_iter().zip(1..).map(plate).collect()
    }

    fn figures(&self, style: &Style) -> io::Result<Vec<Figure>> {
        let scene = Scene::new(self.system, style)?;
        let figures = self.result.figures(&scene).into_iter().map(|figure| scene.finish(figure));
        let figures = figures.collect();
        scene.check_used().map(|()| figures)
    }
}

impl<T: View> Render for Report<'_, T> {
    fn document(&self) -> Document {
        let About { name, parameters, start, .. } = &self.model;
        let mut document = Document::default();
        document.title(format!("{name}: a map of {}", states::names(self.system)));
        let value = |(name, value)| format!("{name} = {}", number::rounded(value, 12));
        let values: Vec<_> = parameters.iter().map(value).collect();
        if !values.is_empty() {
            document.paragraph(values.join(", "));
        }
        let remarks = states::remarks(self.system, start).into_iter();
        remarks.chain(self.notes()).for_each(|note| document.paragraph(note));
        self.result.describe(self.system, &mut document);
        document
    }

    fn csv(&self, csv: &mut Csv<'_>) -> io::Result<()> {
        self.result.csv(self.system, csv)
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        format::json(out, self)
    }

    fn latex(&self, caller: &Caller) -> String {
        let About { name, parameters, start, .. } = &self.model;
        let mut article = Article::new(name, self.system, caller);
        article.model(parameters, start, self.notes());
        self.result.article(&mut article);
        article.finish()
    }
}
