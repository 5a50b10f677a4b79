//! A picture for a file: SVG with its legend and parameters, and pixels made from SVG.

use std::sync::{Arc, LazyLock};

use eframe::emath::{Pos2, pos2};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg;

use super::arrows::{arrows, shortening};
use super::layout::Layout;
use super::look::Look;
use super::marks::{Brush, Mark};
use crate::error::{Error, Result};
use crate::figure::{Anchor, Svg};
use crate::formatting::significant;
use crate::live::Snapshot;
use crate::run::InitialSample;

const SIDE: f64 = 600.0;
const MARGIN: f64 = 20.0;
const MOST_CELLS_ACROSS: f32 = 512.0;

/// Which sample a snapshot is of.
pub fn sample_name(snapshot: &Snapshot) -> String {
    let sample = match snapshot.scene.initial {
        InitialSample::Replica(replica) => format!("replica {}", replica + 1),
        InitialSample::Given(_) => "an edited sample".into(),
    };
    format!("{}; seed {}, {sample}", snapshot.model, snapshot.scene.seed)
}

/// Marks, `scale` to a cell, with their origin at `corner`.
fn draw(svg: &mut Svg, marks: impl IntoIterator<Item = Mark>, corner: [f64; 2], scale: f64) {
    let length = |length: f32| f64::from(length) * scale;
    let at = |point: Pos2| [corner[0] + length(point.x), corner[1] + length(point.y)];
    for mark in marks {
        match mark {
            Mark::Rect { rect, radius, fill } => {
                svg.rect(at(rect.min), [rect.width(), rect.height()].map(length), length(radius), fill);
            }
            Mark::Disc { centre, radius, fill } => svg.disc(at(centre), length(radius), fill),
            Mark::Line { ends, width, colour } => svg.line(&ends.map(at), colour, length(width), "none"),
        }
    }
}

pub fn svg(snapshot: &Snapshot, look: &Look) -> Result<String> {
    let layout = Layout::new(snapshot, look);
    let brush = Brush::new(snapshot, look);
    let ink = look.theme.ink();
    if layout.extent() > MOST_CELLS_ACROSS {
        let side = layout.extent();
        return Err(Error::input(format!(
            "a slice of L = {side} is too large to save; the most is {MOST_CELLS_ACROSS}"
        )));
    }
    let mut svg = Svg::new([SIDE + 2.0 * MARGIN, SIDE + 134.0], ink.background);
    let below = 44.0 + SIDE;
    let mut title = format!("t = {}, {}", significant(snapshot.time, 3), layout.describe());
    let arrows = arrows(&layout, snapshot, look, layout.whole());
    if let Some(divisor @ 2..) = snapshot.motion.as_ref().filter(|_| !arrows.is_empty()).map(shortening) {
        title += &format!("; arrows at 1/{divisor} of their length");
    }
    svg.text([MARGIN, 28.0], Anchor::Start, 16.0, ink.text, &title);
    let marks =
        layout.particles(snapshot, look, layout.whole()).into_iter().chain(arrows).chain(layout.paths(snapshot, look));
    draw(&mut svg, marks, [MARGIN, 44.0], SIDE / f64::from(layout.extent()));
    let columns = snapshot.details.colouring.shade_names().len().div_ceil(2);
    for (index, (shade, label)) in brush.legend().enumerate() {
        let x = MARGIN + SIDE * (index % columns) as f64 / columns as f64;
        let y = below + 12.0 + 22.0 * (index / columns) as f64;
        draw(&mut svg, [brush.tile(shade, false, pos2(0.5, 0.5), 1.0)], [x, y], 15.0);
        svg.text([x + 21.0, y + 12.0], Anchor::Start, 13.0, ink.text, &label);
    }
    svg.text([MARGIN, below + 76.0], Anchor::Start, 11.0, ink.faint, &sample_name(snapshot));
    Ok(svg.finish())
}

/// An SVG document as pixels, so many across.
pub fn pixels(svg: &str, width: u32) -> Result<Pixmap> {
    static FONTS: LazyLock<Arc<usvg::fontdb::Database>> = LazyLock::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(dejavu::sans::regular().to_vec());
        Arc::new(fonts)
    });
    let options = usvg::Options { fontdb: Arc::clone(&FONTS), ..usvg::Options::default() };
    let tree =
        usvg::Tree::from_str(svg, &options).map_err(|cause| Error::failed(format!("cannot draw it: {cause}")))?;
    let scale = width as f32 / tree.size().width();
    let pixmap = Pixmap::new(width, (tree.size().height() * scale) as u32);
    let mut pixmap = pixmap.ok_or_else(|| Error::input(format!("a picture cannot be {width} pixels wide")))?;
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    Ok(pixmap)
}
