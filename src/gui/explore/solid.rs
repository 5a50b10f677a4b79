//! The 3D view.

use eframe::egui::{self, Align2, Color32, FontId, Rect, Sense, Shape, Stroke, Ui};

use super::picture::{WHOLE_TEXTURE, veil_if_late, zooming};
use super::placeholder;
use crate::gui::app::App;
use crate::gui::choice::{Page, View};
use crate::gui::drawing::solid::Solid;
use crate::gui::drawing::{Cut, Slice};
use crate::gui::theme::colour;
use crate::gui::widgets::sentence;

pub fn ask(app: &mut App) {
    let explore = &app.explore;
    let wanted = app.experiment.viewer.snapshot().filter(|_| app.page == Page::Explore && explore.view == View::Solid);
    let solid = wanted.filter(|_| explore.solid_pixels > 0).and_then(|snapshot| {
        let lattice = snapshot.model.shape().lattice().filter(|lattice| lattice.dimensions == 3)?;
        let (look, shown, camera, pixels) = (explore.look, explore.shown, explore.camera, explore.solid_pixels);
        Some(Solid { snapshot: snapshot.clone(), lattice, look, shown, camera, pixels })
    });
    app.work.renderer.ask(solid);
}

pub fn show(ui: &mut Ui, app: &mut App, square: Rect) {
    if app.experiment.model().shape().lattice().is_none_or(|lattice| lattice.dimensions < 3) {
        return placeholder(ui, square, "Only the cubic lattice fills a box. Slice shows this graph.");
    }
    let response = ui.interact(square, ui.scope_id().with("solid"), Sense::DRAG);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "The box"));
    let explore = &mut app.explore;
    explore.camera.swing(response.drag_delta() * 3.0 / square.width());
    explore.camera.zoom_by(zooming(ui, &response));
    explore.solid_pixels = ((square.width() * ui.pixels_per_point()) as usize).min(1200);
    ask(app);
    if let Some(error) = app.work.renderer.failure() {
        return placeholder(ui, square, &sentence(error));
    }
    // The frame is drawn as the image was, which may be a moment behind the pointer.
    if let Some((solid, image)) = app.work.renderer.newest() {
        let Solid { snapshot, look, shown, camera, pixels, .. } = solid;
        let key = egui::Id::unique(format!("{} {look:?} {shown:?} {camera:?} {pixels}", snapshot.serial));
        let painter = ui.painter_at(square);
        painter.image(app.explore.texture(ui, key, || image.clone()), square, WHOLE_TEXTURE, Color32::WHITE);
        frame(&painter, solid, square);
    }
    veil_if_late(ui, app, square);
}

/// The edges of the box and of the slice, dashed where they lie behind, and the names of the axes.
fn frame(painter: &egui::Painter, solid: &Solid, square: Rect) {
    let (theme, cut) = (solid.look.theme, Slice::new(solid.lattice, solid.look.cut).cut);
    let at = |point: [f32; 3]| square.center() + solid.camera.project(point) * square.width();
    let is_front = |axis: usize, end: f32| solid.camera.faces(axis) == (end > 0.5);
    let edge = |along: usize, point: [f32; 3], is_seen: bool, stroke: Stroke| {
        let ends = [0.0, 1.0].map(|end| at(std::array::from_fn(|axis| if axis == along { end } else { point[axis] })));
        painter.extend(if is_seen {
            vec![Shape::line_segment(ends, stroke)]
        } else {
            Shape::dashed_line(&ends, stroke, 1.5, 7.0)
        });
    };
    for along in 0..3 {
        let [first, second] = [(along + 1) % 3, (along + 2) % 3];
        for ends in [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]] {
            let mut point = [0.0; 3];
            (point[first], point[second]) = (ends[0], ends[1]);
            edge(
                along,
                point,
                is_front(first, ends[0]) || is_front(second, ends[1]),
                Stroke::new(1.0, colour(theme.ink().faint)),
            );
        }
        for end in [0.0, 1.0].into_iter().filter(|_| along != cut.axis) {
            let mut point = [end; 3];
            point[cut.axis] = (cut.depth as f32 + 0.5) / solid.lattice.side as f32;
            edge(along, point, is_front(3 - along - cut.axis, end), Stroke::new(1.8, colour(theme.pointer())));
        }
        let beyond = at(std::array::from_fn(|axis| if axis == along { 1.05 } else { -0.02 }));
        painter.circle_filled(beyond, 8.5, colour(theme.ink().background));
        painter.text(
            beyond,
            Align2::CENTER_CENTER,
            Cut::AXES[along],
            FontId::proportional(13.0),
            colour(theme.ink().text),
        );
    }
}
