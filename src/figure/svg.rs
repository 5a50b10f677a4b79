//! Writing SVG, and the colours of figures.

use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rgb(pub u32);

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

/// The colours of a figure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ink {
    pub background: Rgb,
    pub text: Rgb,
    pub faint: Rgb,
    pub grid: Rgb,
    series: [u32; Self::COLOURS],
}

impl Ink {
    pub const LIGHT: Self = Self {
        background: Rgb(0xffffff),
        text: Rgb(0x1b2027),
        faint: Rgb(0x56606c),
        grid: Rgb(0xe1e5ea),
        series: [0x0b6cbf, 0xd55e00, 0x00876a, 0x9a4fc4, 0xb58a00, 0xc8326b, 0x2aa5c9, 0x7a5230, 0x6b8e00, 0x30343a],
    };
    #[cfg(feature = "gui")]
    pub const DARK: Self = Self {
        background: Rgb(0x14171b),
        text: Rgb(0xdde2e8),
        faint: Rgb(0x939daa),
        grid: Rgb(0x2b3139),
        series: [0x3fa0ef, 0xf0924a, 0x74c7a3, 0xc598e6, 0xe6cf5a, 0xf07aa3, 0x7fdcf0, 0xc0a080, 0xa9d152, 0xdde2e8],
    };
    pub const COLOURS: usize = 10;
    /// The palette's place for a colour that stands for no one series.
    pub const NEUTRAL: usize = 9;

    pub fn series(&self, index: usize) -> Rgb {
        Rgb(self.series[index % Self::COLOURS])
    }
}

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

    /// A little more than the width of a text in the document's font.
    pub fn text_width(text: &str, size: f64) -> f64 {
        text.chars().count() as f64 * size * 0.56
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

/// Escaped text, with its superscripts and subscripts as small plain characters. Many fonts lack
/// ⁻, ⁴ or ₄, and a reader's program would take each from another font, at another size and height.
fn with_plain_scripts(text: &str, size: f64) -> String {
    const PLAIN: &str = "0123456789−";
    // Each with how far it is lowered, in units of the font's size.
    const SCRIPTS: [(&str, f64); 2] = [("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", -0.35), ("₀₁₂₃₄₅₆₇₈₉₋", 0.2)];
    let level = |character: char| {
        let plain = |&(script, drop): &(&str, f64)| {
            script.chars().zip(PLAIN.chars()).find(|&(found, _)| found == character).map(|(_, plain)| (plain, drop))
        };
        SCRIPTS.iter().find_map(plain).unwrap_or((character, 0.0))
    };
    let characters: Vec<(char, f64)> = text.chars().map(level).collect();
    let mut markup = String::new();
    let mut present_drop = 0.0;
    for run in characters.chunk_by(|a, b| a.1 == b.1) {
        let (_, drop) = run[0];
        let words = escaped(&String::from_iter(run.iter().map(|&(character, _)| character)));
        let shift = size * (drop - std::mem::replace(&mut present_drop, drop));
        let run_size = if drop == 0.0 { size } else { 0.72 * size };
        markup += &if shift == 0.0 {
            words
        } else {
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
    }
}
