//! The 3D view: the image that its job drew, in a frame that can be turned.

use eframe::egui::{self, Align2, FontId, Painter, Rect, Sense, Shape, Stroke, Ui};

use crate::gui::paint::look::Cut;
use crate::gui::paint::palette::colour;
use crate::gui::paint::slice::Slice;
use crate::gui::paint::solid::{Image, Solid};
use crate::gui::state::action::Action;
use crate::gui::state::experiment::Experiment;
use crate::gui::state::explore::Explore;
use crate::gui::widgets::canvas::{paint_image, placeholder, veil_if_late, zooming};
use crate::gui::widgets::controls::sentence;
use crate::live::Latest;

const MOST_PIXELS: usize = 1200;

pub fn show(
    ui: &mut Ui,
    square: Rect,
    experiment: &Experiment,
    explore: &Explore,
    drawn: &Latest<Solid, Image>,
) -> Vec<Action> {
    let mut actions = Vec::new();
    if experiment.model().shape().lattice().is_none_or(|lattice| lattice.dimensions < 3) {
        placeholder(ui, square, "Only the cubic lattice fills a box. Slice shows this graph.");
        return actions;
    }
    let response = ui.interact(square, ui.scope_id().with("solid"), Sense::DRAG);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "The box"));
    let swing = response.drag_delta() * 3.0 / square.width();
    let mut camera = explore.camera;
    camera.swing(swing.x, swing.y);
    camera.zoom_by(zooming(ui, &response));
    if camera != explore.camera {
        actions.push(Action::SetCamera(camera));
    }
    let pixels = ((square.width() * ui.pixels_per_point()) as usize).min(MOST_PIXELS);
    if pixels != explore.solid_pixels {
        actions.push(Action::ResizeSolid { pixels });
    }
    if let Some(error) = drawn.failure() {
        placeholder(ui, square, &sentence(error));
        return actions;
    }
    // The frame is drawn as the image was, which may be a moment behind the pointer.
    if let Some((solid, image)) = drawn.newest() {
        let Solid { snapshot, look, shown, camera, pixels, .. } = solid;
        let key = format!("{} {look:?} {shown:?} {camera:?} {pixels}", snapshot.serial);
        let painter = ui.painter_at(square);
        paint_image(&painter, square, key, || image.clone());
        frame(&painter, solid, square);
    }
    veil_if_late(ui, square, experiment);
    actions
}

/// The edges of the box and of the slice, dashed where they lie behind, and the names of the axes.
fn frame(painter: &Painter, solid: &Solid, square: Rect) {
    let theme = solid.look.theme;
    let cut = Slice::new(solid.lattice, solid.look.cut).cut;
    let at = |point: [f32; 3]| square.center() + solid.camera.project(point) * square.width();
    let is_front = |axis: usize, end: f32| solid.camera.faces(axis) == (end > 0.5);
    let edge = |along: usize, point: [f32; 3], is_seen: bool, stroke: Stroke| {
        let ends = [0.0, 1.0].map(|end| at(std::array::from_fn(|axis| if axis == along { end } else { point[axis] })));
        if is_seen {
            painter.line_segment(ends, stroke);
        } else {
            painter.extend(Shape::dashed_line(&ends, stroke, 1.5, 7.0));
        }
    };
    for along in 0..3 {
        let first = (along + 1) % 3;
        let second = (along + 2) % 3;
        for [on_first, on_second] in [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]] {
            let mut point = [0.0; 3];
            point[first] = on_first;
            point[second] = on_second;
            let is_seen = is_front(first, on_first) || is_front(second, on_second);
            edge(along, point, is_seen, Stroke::new(1.0, colour(theme.ink().faint)));
        }
        if along != cut.axis {
            for end in [0.0, 1.0] {
                let mut point = [end; 3];
                point[cut.axis] = (cut.depth as f32 + 0.5) / solid.lattice.side as f32;
                edge(along, point, is_front(3 - along - cut.axis, end), Stroke::new(1.8, colour(theme.pointer())));
            }
        }
        let beyond = at(std::array::from_fn(|axis| if axis == along { 1.05 } else { -0.02 }));
        let font = FontId::proportional(13.0);
        painter.circle_filled(beyond, 8.5, colour(theme.ink().background));
        painter.text(beyond, Align2::CENTER_CENTER, Cut::AXES[along], font, colour(theme.ink().text));
    }
}
