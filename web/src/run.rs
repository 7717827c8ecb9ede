//! A command, from its words to a file.

use std::cell::Cell;
use std::sync::Arc;

use dmap_commands::{Answer, Command, Context, Failure, Outcome, Picture, Stage, Wants};
use dmap_report::{Caller, Format, Medium};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::model;

#[derive(Deserialize)]
pub struct Order {
    model: String,
    words: Vec<String>,
    /// The options of the picture.
    picture: Vec<String>,
    /// A file's extension.
    format: String,
}

/// All that an answer depends on: the model, the words, and whether it is for data.
type Question = (String, Vec<String>, bool);

thread_local! {
    /// Saving or resizing what is on the screen should not compute it again.
    static LAST: Cell<Option<(Question, Answer)>> = const { Cell::new(None) };
}

impl Order {
    /// Where the panels of a picture are, and the file.
    pub fn run(self, progress: fn(usize, usize)) -> Outcome<(Value, Vec<u8>)> {
        let medium = Medium::named(&self.format);
        let data = matches!(&*self.format, "csv" | "json");
        let formulas = matches!(&*self.format, "html" | "tex");
        let context = Context {
            wants: Wants { data, picture: !data, formulas },
            progress: Some(Arc::new(move |stage| match stage {
                Stage::Counted(_) => Box::new(progress),
                Stage::Bounded => Box::new(|_, _| {}),
            })),
            ..Context::default()
        };
        let question = (self.model.clone(), self.words.clone(), data);
        let mut answer = match LAST.take().filter(|(asked, _)| *asked == question) {
            Some((_, answer)) => answer,
            None => {
                let (name, system) = model::load(&self.model)?;
                Command::parse(&self.words)?.run(name, system, &context)?
            }
        };
        answer.complete(&context)?;
        let caller =
            Caller { invocation: Some(self.invocation(&answer.name)), ..Caller::default() };
        let (file, panels) = match medium {
            Some(medium) => answer.draw(medium, &Picture::parse(&self.picture)?, &caller)?,
            None => (self.written(&answer, &caller)?, Vec::new()),
        };
        let value = json!({ "panels": panels, "warnings": answer.warnings() });
        LAST.set(Some((question, answer)));
        Ok((value, file))
    }

    fn written(&self, answer: &Answer, caller: &Caller) -> Outcome<Vec<u8>> {
        let format = Format::named(&self.format)
            .ok_or_else(|| Failure::input(format!("there is no format `{}`", self.format)))?;
        let mut file = Vec::new();
        answer.write(format, caller, &mut file)?;
        Ok(file)
    }

    /// The command line that writes the same file.
    fn invocation(&self, model: &str) -> String {
        let (command, options) = self.words.split_at(1);
        format!("dmap {} {model} {} -o report.{}", command[0], options.join(" "), self.format)
    }
}
