//! The slice, or a random graph's tree: drawing it, moving it about, and clicking on it.

use eframe::egui::emath::RectTransform;
use eframe::egui::{self, Color32, Painter, Pos2, Rect, Response, Sense, Ui, Vec2, pos2};

use super::{inspect, placeholder};
use crate::error::Error;
use crate::gui::app::App;
use crate::gui::drawing::{Layout, Mark, outline, raster};
use crate::gui::theme::colour;
use crate::live::{Order, Snapshot};
use crate::measure::Class;

/// With more cells than this across, a slice is a texture.
const MOST_SHAPES_ACROSS: f32 = 42.0;
pub const WHOLE_TEXTURE: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));

/// The part of the picture that is in view.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lens {
    pub zoom: f32,
    /// In a picture of side 1.
    pub centre: Pos2,
}

impl Default for Lens {
    fn default() -> Self {
        Self { zoom: 1.0, centre: pos2(0.5, 0.5) }
    }
}

/// By how much the wheel or a pinch has zoomed in this frame.
pub fn zooming(ui: &Ui, response: &Response) -> f32 {
    if response.hovered() {
        ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp())
    } else {
        1.0
    }
}

impl Lens {
    /// Zooms about the pointer and pans, within a picture of side `extent`. Returns what is in view.
    fn steer(&mut self, ui: &Ui, response: &Response, extent: f32, pans: bool) -> Rect {
        let (square, before) = (response.rect, self.zoom);
        self.zoom = (self.zoom * zooming(ui, response)).clamp(1.0, (extent / 4.0).max(1.0));
        let pointer = response.hover_pos().map_or(Vec2::ZERO, |pointer| (pointer - square.center()) / square.width());
        self.centre += pointer * (1.0 / before - 1.0 / self.zoom);
        if pans {
            self.centre -= response.drag_delta() / square.width() / self.zoom;
        }
        self.centre = WHOLE_TEXTURE.shrink(0.5 / self.zoom).clamp(self.centre);
        Rect::from_center_size(self.centre * extent, Vec2::splat(extent / self.zoom))
    }
}

pub fn paint(painter: &Painter, to_screen: RectTransform, marks: impl IntoIterator<Item = Mark>) {
    let scale = to_screen.scale().x;
    painter.extend(marks.into_iter().map(|mark| match mark {
        Mark::Rect { rect, radius, fill } => {
            egui::Shape::rect_filled(to_screen.transform_rect(rect), radius * scale, colour(fill))
        }
        Mark::Disc { centre, radius, fill } => {
            egui::Shape::circle_filled(to_screen * centre, radius * scale, colour(fill))
        }
        Mark::Line { ends, width, colour: ink } => {
            egui::Shape::line_segment(ends.map(|end| to_screen * end), ((width * scale).clamp(1.0, 4.0), colour(ink)))
        }
    }));
}

/// Fades a picture that is still of the setting before. The status line says which that is.
pub fn veil_if_late(ui: &mut Ui, app: &App, square: Rect) {
    let late = ui.ctx().animate_bool_with_time(ui.scope_id().with("late"), app.experiment.snapshot().is_none(), 0.5);
    if late > 0.4 && app.experiment.snapshot().is_none() {
        ui.painter().rect_filled(square, 0, ui.visuals().extreme_bg_color.gamma_multiply(0.9 * late));
        placeholder(
            ui,
            square,
            if app.experiment.viewer.failure().is_none() { "Building the new sample…" } else { "" },
        );
    }
}

pub fn show(ui: &mut Ui, app: &mut App, square: Rect) {
    let response = ui.interact(square, ui.scope_id().with("picture"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Picture"));
    let Some(snapshot) = app.experiment.viewer.snapshot().cloned() else { return veil_if_late(ui, app, square) };
    let (explore, painter) = (&mut app.explore, ui.painter_at(square));
    let (layout, look) = (Layout::new(&snapshot, &explore.look), explore.look);
    let pans = !explore.editing || !response.dragged_by(egui::PointerButton::Primary);
    let visible = explore.lens.steer(ui, &response, layout.extent(), pans);
    let to_screen = RectTransform::from_to(visible, square);
    if visible.width() > MOST_SHAPES_ACROSS {
        let cells = Rect::from_min_max(visible.min.floor(), visible.max.ceil()).intersect(layout.whole());
        let pixels_a_cell = (to_screen.scale().x * ui.pixels_per_point()).round().clamp(1.0, 12.0) as usize;
        let key = egui::Id::unique(format!("{} {look:?} {cells} {pixels_a_cell}", snapshot.serial));
        let make =
            || raster(&layout.particles(&snapshot, &look, cells), cells, pixels_a_cell, look.theme.ink().background);
        painter.image(explore.texture(ui, key, make), to_screen.transform_rect(cells), WHOLE_TEXTURE, Color32::WHITE);
    } else {
        paint(&painter, to_screen, layout.particles(&snapshot, &look, visible));
    }
    paint(&painter, to_screen, layout.paths(&snapshot, &look));
    if app.experiment.snapshot().is_some() || app.explore.stroke.is_some() {
        let site_at = |pointer: Pos2| layout.site_at(to_screen.inverse() * pointer);
        let pointed = response.hover_pos().map_or(app.explore.pointed.map(|place| layout.site_of(place)), site_at);
        if let Some((site, cell)) =
            pointed.and_then(|site| Some((site, layout.cell_of(site)?))).filter(|_| !response.dragged())
        {
            paint(&painter, to_screen, outline(cell, look.theme.ink().text));
            inspect::show(ui, &snapshot, &layout, site, to_screen.transform_rect(cell));
        }
        use_pointer(ui, app, &response, (&snapshot, &layout), response.interact_pointer_pos().and_then(site_at));
    }
    veil_if_late(ui, app, square);
}

fn use_pointer(
    ui: &Ui,
    app: &mut App,
    response: &Response,
    (snapshot, layout): (&Snapshot, &Layout),
    site: Option<usize>,
) {
    let draws = app.explore.editing && !layout.shows_stacks() && response.dragged_by(egui::PointerButton::Primary);
    let stroke = app.explore.stroke.filter(|_| draws);
    app.explore.stroke = stroke;
    let Some(site) = site else { return };
    if draws {
        let occupy = *app.explore.stroke.insert(stroke.unwrap_or(snapshot.classes[site] == Class::Hole));
        app.experiment.edit(site, occupy, stroke.is_none()).unwrap_or_else(|error| app.refuse(error));
    } else if response.clicked() || response.secondary_clicked() {
        click(app, snapshot, layout, site, response.secondary_clicked() || ui.input(|input| input.modifiers.shift));
    }
}

/// Edits the site, centres the tree on it, or follows its particle.
pub fn click(app: &mut App, snapshot: &Snapshot, layout: &Layout, site: usize, only_follow: bool) {
    let is_hole = snapshot.classes[site] == Class::Hole;
    app.notice = None;
    if layout.shows_stacks() {
        app.refuse(Error::input("a cell is a whole stack here; choose one layer to edit or follow a particle"));
    } else if app.explore.editing && !only_follow {
        app.experiment.edit(site, is_hole, true).unwrap_or_else(|error| app.refuse(error));
    } else if matches!(layout, Layout::Tree(_)) && !only_follow {
        app.explore.look.centre = site;
        app.explore.pointed = app.explore.pointed.map(|_| 0);
    } else {
        app.experiment.viewer.order(Order::Follow(Some(site).filter(|site| snapshot.trail.last() != Some(site))));
    }
}
