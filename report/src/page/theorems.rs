//! The theorems of a whole analysis.

use dmap::theorems::Theorems;

use super::{Page, escaped, listing};

impl Page<'_> {
    pub fn theorems(&mut self, theorems: &dmap::Result<Theorems>) {
        self.section("Theorems");
        self.body += &match theorems {
            Ok(theorems) => {
                let [html, latex] = crate::theorems::for_page(theorems);
                let latex = listing("latex", &latex);
                format!(
                    "{html}<details class=\"latex\">\n<summary>LaTeX</summary>\n{latex}</details>\n"
                )
            }
            Err(why) => {
                format!("<p class=\"warning\">No theorems: {}.</p>\n", escaped(&why.to_string()))
            }
        };
    }
}
