//! Web pages that need nothing but a browser: no network, no fonts and no other file.

mod analysis;
mod math;
mod normal_forms;
mod theorems;

use std::io;

use dmap::{Parameters, System};

use crate::figures::Scene;
use crate::format::{self, Caller, Document, html_escaped as escaped};
use crate::plot::{Figure, Sheet};
use crate::states;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
/// The browser itself then refuses to fetch anything.
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// A page about a model. It opens with the equations and closes with how to make it again.
pub struct Page<'a> {
    name: &'a str,
    pub system: &'a System,
    pub scene: &'a Scene<'a>,
    caller: &'a Caller,
    /// What stands between the title and the contents.
    summary: String,
    body: String,
    sections: Vec<&'static str>,
    figures: usize,
}

impl<'a> Page<'a> {
    pub fn new(
        name: &'a str,
        scene: &'a Scene<'a>,
        parameters: &Parameters,
        start: &[f64],
        caller: &'a Caller,
    ) -> Self {
        let (summary, body, sections) = Default::default();
        let system = scene.system;
        let mut page = Self { name, system, scene, caller, summary, body, sections, figures: 0 };
        page.section("Model");
        // The map of a model that depends on time has its seasons composed and its clock rounded,
        // which nobody would recognise.
        page.body += &if system.forcing_period().is_some() || system.is_forced() {
            listing("typed", system.source().trim_end())
        } else {
            let equations = system.equations();
            math::equations(states::own(system, &equations.next).iter().chain(&equations.lets))
        };
        for remark in states::remarks(system, start) {
            page.body += &format!("<p>{}</p>\n", escaped(&remark));
        }
        if let statements @ [_, ..] = system.read_as() {
            page.body += "<p>The LaTeX in the source was read as:</p>\n";
            page.body += &listing("reading", &statements.join("\n"));
        }
        page.values("Parameters", parameters.iter());
        let own = system.typed_names().into_iter().zip(start.iter().copied());
        page.values("Orbits start at", own.chain(states::given_past(system, start)));
        page
    }

    pub fn section(&mut self, title: &'static str) {
        self.sections.push(title);
        self.body += &format!("<h2 id=\"section-{}\">{title}</h2>\n", self.sections.len());
    }

    pub fn document(&mut self, document: Document) {
        self.body += &format::html(&document.worded(self.caller, " to "));
    }

    pub fn figure(&mut self, figure: Figure) -> io::Result<()> {
        let (mut svg, figure) = (Vec::new(), self.scene.finish(figure));
        Sheet::new(std::slice::from_ref(&figure), self.scene.style.paper)?.svg(&mut svg)?;
        self.figures += 1;
        self.body += &format!(
            "<figure>\n{}<figcaption><b>Figure {}.</b> {}</figcaption>\n</figure>\n",
            String::from_utf8_lossy(&svg),
            self.figures,
            math::sentence(&figure.caption)
        );
        Ok(())
    }

    pub fn finish(mut self) -> String {
        let version = env!("CARGO_PKG_VERSION");
        self.section("Reproducing this page");
        self.body += &match &self.caller.invocation {
            Some(command) => format!(
                "<p>This command made the page, with dmap {version}.</p>\n{}",
                listing("command", command)
            ),
            None => format!("<p>The page was made with dmap {version}.</p>\n"),
        };
        self.body += &format!("<p>The model <code>{}</code> reads:</p>\n", escaped(self.name));
        self.body += &listing("source", self.system.source().trim_end());
        let links =
            self.sections.iter().zip(1..).map(|(title, number)| {
                format!("<li><a href=\"#section-{number}\">{title}</a></li>")
            });
        let (name, links) = (escaped(self.name), links.collect::<String>());
        let Self { summary, body, .. } = self;
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <title>{name}: analysis by dmap</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
             <header>\n<h1>Analysis of the map <cite>{name}</cite></h1>\n{summary}\
             <nav><ol>{links}</ol></nav>\n</header>\n<main>\n{body}</main>\n\
             <script>\n{SCRIPT}</script>\n</body>\n</html>\n"
        )
    }

    fn values<'n>(&mut self, lead: &str, values: impl Iterator<Item = (&'n str, f64)>) {
        let values: Vec<_> =
            values.map(|(name, value)| math::assignment(name, value, 12)).collect();
        if !values.is_empty() {
            self.body += &format!("<p><b>{lead}</b> {}.</p>\n", values.join(", "));
        }
    }
}

/// Text to be copied as it is.
fn listing(class: &str, text: &str) -> String {
    let text = escaped(&text.replace("\r\n", "\n").replace('\r', "\n"));
    format!("<div class=\"listing\"><pre class=\"{class}\"><code>{text}</code></pre></div>\n")
}
