//! Writing SVG.

use super::ink::Rgb;
use super::scripts::{Level, script_runs};

const SCRIPT_SIZE: f64 = 0.72;

#[derive(Debug, Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// Text that is safe inside XML or HTML, in elements and in attributes.
pub fn escaped(text: &str) -> String {
    let visible = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    visible.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A document being written.
pub struct Svg(String);

impl Svg {
    pub fn new([width, height]: [f64; 2], background: Rgb) -> Self {
        let mut svg = Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"DejaVu Sans, Verdana, Liberation Sans, Arial, Helvetica, sans-serif\">\n"
        ));
        svg.rect([0.0, 0.0], [width, height], 0.0, background);
        svg
    }

    /// Markup that holds no text of a user's.
    pub fn raw(&mut self, markup: &str) {
        self.0 += markup;
        self.0.push('\n');
    }

    pub fn rect(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], radius: f64, fill: Rgb) {
        let corners =
            if radius > 0.0 { format!("rx=\"{radius:.2}\"") } else { "shape-rendering=\"crispEdges\"".into() };
        self.raw(&format!(
            "<rect x=\"{x:.2}\" y=\"{y:.2}\" width=\"{width:.2}\" height=\"{height:.2}\" {corners} fill=\"{fill}\"/>"
        ));
    }

    #[cfg(feature = "gui")]
    pub fn disc(&mut self, [x, y]: [f64; 2], radius: f64, fill: Rgb) {
        self.raw(&format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\" fill=\"{fill}\"/>"));
    }

    /// `dashes` is an SVG dash array, or `none`.
    pub fn line(&mut self, points: &[[f64; 2]], colour: Rgb, width: f64, dashes: &str) {
        self.raw(&format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width:.2}\" stroke-dasharray=\"{dashes}\" stroke-linejoin=\"round\"/>",
            listed(points)
        ));
    }

    pub fn area(&mut self, points: &[[f64; 2]], colour: Rgb, opacity: f64) {
        self.raw(&format!("<polygon points=\"{}\" fill=\"{colour}\" fill-opacity=\"{opacity}\"/>", listed(points)));
    }

    pub fn text(&mut self, [x, y]: [f64; 2], anchor: Anchor, size: f64, colour: Rgb, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let text = with_plain_scripts(text, size);
        self.raw(&format!("<text x=\"{x:.2}\" y=\"{y:.2}\" text-anchor=\"{anchor}\" font-size=\"{size}\" fill=\"{colour}\">{text}</text>"));
    }

    /// A little more than the width of a text in DejaVu Sans, which is the widest of the document's fonts.
    pub fn text_width(text: &str, size: f64) -> f64 {
        let in_ems = |character: char| match character {
            ' ' | '.' | ',' | ':' | ';' | '·' | '/' | '\'' | 'i' | 'j' | 'l' => 0.34,
            '(' | ')' | '-' | 'f' | 'r' | 't' => 0.42,
            '*' | 'c' | 's' | 'z' => 0.55,
            'm' | 'W' | '%' | '…' => 1.0,
            'w' | 'M' | '=' | '+' | '−' | '±' | '<' | '>' | '≈' | '←' | '→' => 0.87,
            _ if character.is_uppercase() => 0.79,
            _ => 0.64,
        };
        let of_run = |(run, level): (String, Level)| {
            run.chars().map(in_ems).sum::<f64>() * if level == Level::Plain { 1.0 } else { SCRIPT_SIZE }
        };
        size * script_runs(text).into_iter().map(of_run).sum::<f64>()
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

/// Escaped text, with its superscripts and subscripts as small plain characters. Many fonts lack
/// ⁻, ⁴ or ₄, and a reader's program would take each from another font, at another size and height.
fn with_plain_scripts(text: &str, size: f64) -> String {
    let mut markup = String::new();
    let mut present_drop = 0.0;
    for (run, level) in script_runs(text) {
        // How far it is lowered, in units of the font's size.
        let drop = match level {
            Level::Plain => 0.0,
            Level::Raised => -0.35,
            Level::Lowered => 0.2,
        };
        let words = escaped(&run);
        let shift = size * (drop - std::mem::replace(&mut present_drop, drop));
        let run_size = if drop == 0.0 { size } else { SCRIPT_SIZE * size };
        markup += &if shift == 0.0 {
            words
        } else {
            // Some programs drop an ordinary space at the start of a tspan.
            let words = words.strip_prefix(' ').map_or(words.clone(), |rest| format!("\u{a0}{rest}"));
            format!("<tspan dy=\"{shift:.2}\" font-size=\"{run_size:.2}\">{words}</tspan>")
        };
    }
    markup
}

fn listed(points: &[[f64; 2]]) -> String {
    points.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    #[test]
    fn superscripts_and_subscripts_need_no_glyphs_of_their_own() {
        assert_eq!(super::with_plain_scripts("a < b", 10.0), "a &lt; b");
        assert_eq!(super::with_plain_scripts("10⁻⁴", 10.0), r#"10<tspan dy="-3.50" font-size="7.20">−4</tspan>"#);
        let chi = r#"χ<tspan dy="2.00" font-size="7.20">4</tspan><tspan dy="-2.00" font-size="10.00">(t)</tspan>"#;
        assert_eq!(super::with_plain_scripts("χ₄(t)", 10.0), chi);
        assert_eq!(super::with_plain_scripts("r^{−λ}", 10.0), r#"r<tspan dy="-3.50" font-size="7.20">−λ</tspan>"#);
    }
}
