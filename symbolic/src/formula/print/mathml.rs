//! MathML Core, which browsers draw with no script and no network.

use super::layout::Layout;

pub(super) fn write(layout: &Layout) -> String {
    let pair = |tag, a: &Layout, b: &Layout| element(tag, &(write(a) + &write(b)));
    match layout {
        Layout::Number(digits) => element("mn", digits),
        Layout::Variable(name) if name.chars().count() == 1 => element("mi", &escaped(name)),
        Layout::Variable(name) => {
            format!("<mi style=\"font-style:italic;padding:0 .1em\">{}</mi>", escaped(name))
        }
        Layout::Word(word) => format!("<mi mathvariant=\"normal\">{}</mi>", escaped(word)),
        Layout::Function(name) => format!("<mo lspace=\"0.17em\" rspace=\"0\">{name}</mo>"),
        Layout::Operator(c) | Layout::Fence(c) => element("mo", &escaped(&c.to_string())),
        Layout::Latex(text, _) => element("mtext", &escaped(text)),
        Layout::Minus => element("mo", "−"),
        Layout::Comma => element("mo", ","),
        Layout::Times => element("mo", "&#x2062;"),
        Layout::Row(parts) => element("mrow", &parts.iter().map(write).collect::<String>()),
        Layout::Fraction(a, b) => pair("mfrac", a, b),
        Layout::Above(base, script) => pair("msup", base, script),
        Layout::Below(base, script) => pair("msub", base, script),
        Layout::Root(a) => element("msqrt", &write(a)),
        Layout::Fenced([open, close], a) => {
            let fence =
                |c| format!("<mo stretchy=\"{}\" lspace=\"0\" rspace=\"0\">{c}</mo>", a.is_tall());
            element("mrow", &(fence(open) + &write(a) + &fence(close)))
        }
        Layout::Cases(parts) => {
            let [c, a, b] = parts.each_ref().map(write);
            let case = |value: &str, when: &str| {
                element("mtr", &(element("mtd", value) + &element("mtd", when)))
            };
            let cases = case(&a, &(element("mtext", "if&#xa0;") + &c))
                + &case(&b, &element("mtext", "otherwise"));
            element("mrow", &(element("mo", "{") + &element("mtable", &cases)))
        }
    }
}

fn element(tag: &str, content: &str) -> String {
    format!("<{tag}>{content}</{tag}>")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
