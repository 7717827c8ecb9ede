//! Draws a picture and reads it back.

use std::fs;

use roxmltree::Document;

use super::run;

/// Runs `dmap` on a `source` from standard input, or a built-in, and returns the file it draws.
#[track_caller]
pub fn draw(line: &str, source: &str, extension: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("figure.{extension}"));
    run(line.split_whitespace().chain(["-o", path.to_str().unwrap()]), source).text();
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    fs::read(path).unwrap()
}

pub struct Svg(pub String);

impl Svg {
    /// Checks that it is well formed and that all its coordinates are on the sheet.
    #[track_caller]
    pub fn new(line: &str, source: &str) -> Self {
        let svg = Self(String::from_utf8(draw(line, source, "svg")).unwrap());
        let document = Document::parse(&svg.0).unwrap();
        let height = document.root_element().attribute("viewBox").unwrap().rsplit(' ').next();
        let height = height.unwrap().parse().unwrap();
        for path in document.descendants().filter_map(|node| node.attribute("d")) {
            for (x, y) in lines(path).concat() {
                assert!((0..=7000).contains(&x) && (0..=height).contains(&y), "{line}: {x}, {y}");
            }
        }
        svg
    }

    /// Each piece of text, and where it stands.
    pub fn texts(&self) -> Vec<(String, (i32, i32))> {
        let document = Document::parse(&self.0).unwrap();
        let texts = document.descendants().filter(|node| node.has_tag_name("text")).map(|node| {
            let parts =
                node.descendants().filter(|part| part.is_text()).filter_map(|part| part.text());
            (
                parts.collect(),
                ["x", "y"].map(|name| node.attribute(name).unwrap().parse().unwrap()).into(),
            )
        });
        texts.collect()
    }

    #[track_caller]
    pub fn says(&self, wanted: &[&str]) {
        let texts: Vec<_> = self.texts().into_iter().map(|text| text.0).collect();
        for wanted in wanted {
            assert!(texts.iter().any(|text| text.contains(wanted)), "no {wanted:?} in {texts:?}");
        }
    }

    /// The lines drawn with one pen.
    pub fn strokes(&self, colour: &str, width: &str) -> Vec<Vec<(i32, i32)>> {
        let document = Document::parse(&self.0).unwrap();
        let paths = document.descendants().filter(|node| {
            (node.attribute("stroke"), node.attribute("stroke-width"))
                == (Some(colour), Some(width))
        });
        paths.flat_map(|node| lines(node.attribute("d").unwrap())).collect()
    }
}

/// The lines of a path, which moves absolutely and draws relatively.
fn lines(path: &str) -> Vec<Vec<(i32, i32)>> {
    let line = |line: &str| {
        let steps = line.split('l').scan((0, 0), |at, step| {
            let (x, y) = step.split_once(' ').unwrap();
            *at = (at.0 + x.parse::<i32>().unwrap(), at.1 + y.parse::<i32>().unwrap());
            Some(*at)
        });
        steps.collect()
    };
    path.trim_end_matches('z').split('M').skip(1).map(line).collect()
}
