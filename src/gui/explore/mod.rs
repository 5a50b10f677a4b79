//! The Explore page: one sample in the middle, and its averages beside it.

mod clusters;
mod curves;
mod inspect;
mod intent;
mod picture;
mod solid;
mod strips;
mod wall;

use eframe::egui::{self, CursorIcon, Layout, Rect, Sense, TextureHandle, Ui, UiBuilder, Vec2, vec2};

pub use curves::figures;
pub use intent::Intent;

use super::actions::Action;
use super::app::App;
use super::choice::{Page, Shown, Side, View};
use super::drawing::Look;
use super::drawing::solid::Camera;
use super::preferences::Preferences;
use super::widgets::{self, segments, share_of_row};
use crate::live::{Colouring, Details, Stuck, is_quick};
use crate::model::Lattice;
use crate::run::Plan;

#[derive(Default)]
pub struct Explore {
    pub view: View,
    pub colouring: Colouring,
    pub side: Side,
    pub side_percent: f32,
    pub look: Look,
    pub shown: Shown,
    pub stuck: Stuck,
    pub editing: bool,
    /// The place of the flat picture that the keyboard points at.
    pub pointed: Option<isize>,
    pub intent: Option<Intent>,
    /// Whether the time cursor is in hand, which stops the pace.
    pub holds_time: bool,
    pub camera: Camera,
    pub lens: picture::Lens,
    /// Whether the stroke being drawn adds particles.
    stroke: Option<bool>,
    /// The side of the 3D view, in pixels.
    solid_pixels: usize,
    /// The texture of whichever view is shown, and a hash of what it was made from.
    texture: Option<(egui::Id, TextureHandle)>,
    /// The serial of the last snapshot whose hop or trail the slice has turned to.
    tracked: u64,
}

impl Explore {
    pub fn new(&Preferences { theme, view, colouring, side, side_percent, .. }: &Preferences) -> Self {
        Self {
            view,
            colouring,
            side,
            side_percent: side_percent.into(),
            look: Look { theme, ..Look::default() },
            ..Self::default()
        }
    }

    pub fn details(&self) -> Details {
        let wants_clusters = self.side == Side::Clusters || self.look.chosen.is_some();
        Details { colouring: self.colouring, clusters: wants_clusters.then_some(self.stuck) }
    }

    /// In, out, or with 0 back to the whole picture.
    pub fn zoom(&mut self, by: i32) {
        match (by, self.view) {
            (0, _) => (self.lens, self.camera) = Default::default(),
            (_, View::Solid) => self.camera.zoom_by(1.3f32.powi(by)),
            _ => self.lens.zoom *= 1.5f32.powi(by),
        }
    }

    pub fn point(&mut self, right: i32, down: i32, lattice: Option<Lattice>) {
        if self.view == View::Solid {
            return self.camera.swing(0.15 * vec2(right as f32, down as f32));
        }
        let row = lattice.map_or(10, |lattice| lattice.side as isize);
        self.pointed = Some(self.pointed.map_or(0, |place| place + right as isize + row * down as isize));
    }

    /// The texture for `key`, made anew only if the last one was for another.
    fn texture(&mut self, ui: &Ui, key: egui::Id, make: impl FnOnce() -> egui::ColorImage) -> egui::TextureId {
        let options = egui::TextureOptions::LINEAR;
        match &mut self.texture {
            Some((old, texture)) => {
                if std::mem::replace(old, key) != key {
                    texture.set(make(), options);
                }
                texture.id()
            }
            None => self.texture.insert((key, ui.ctx().load_texture("picture", make(), options))).1.id(),
        }
    }
}

pub fn ask(app: &mut App) {
    let (plan, is_open) = (app.experiment.plan(), app.page == Page::Explore);
    app.work.g4 |= app.explore.side == Side::G4;
    let picture_first = !is_quick(&plan.model) && app.experiment.awaits_first_picture();
    app.work.explore(plan, is_open, picture_first);
    // The chart is over all densities, so the present one must not restart it.
    let any_density = plan.model.at_density(0.5).ok().map(|model| Plan { model, ..plan });
    app.work.freezer.ask(any_density.filter(|_| is_open && !picture_first && app.explore.side == Side::Freezing));
    intent::carry_out(app);
    solid::ask(app);
}

pub fn show(ui: &mut Ui, app: &mut App) {
    let page = ui.available_rect_before_wrap();
    let side_width = (page.width() * app.explore.side_percent / 100.0).min(page.width() - 390.0).max(240.0);
    let (middle, side) = page.split_left_right_at_x(page.right() - side_width);
    let handle = ui.interact(
        Rect::from_center_size(side.left_center() - vec2(9.0, 0.0), vec2(8.0, page.height())),
        ui.scope_id().with("divider"),
        Sense::DRAG,
    );
    handle.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Splitter, true, "Divider"));
    if let Some(pointer) = handle.on_hover_cursor(CursorIcon::ResizeHorizontal).interact_pointer_pos() {
        app.explore.side_percent = (100.0 * (page.right() - pointer.x - 9.0) / page.width()).clamp(20.0, 70.0);
    }
    app.explore.holds_time = false;
    let middle = middle.with_max_x(middle.right() - 18.0);
    show_middle(&mut ui.new_child(UiBuilder::new().id_salt("middle").max_rect(middle)), app);
    show_side(&mut ui.new_child(UiBuilder::new().id_salt("side").max_rect(side)), app);
}

fn show_middle(ui: &mut Ui, app: &mut App) {
    strips::views(ui, app);
    // The strips under the picture take what they needed in the last frame, and it takes the rest.
    let (room, id) = (ui.available_rect_before_wrap(), ui.scope_id().with("strips"));
    let needed: f32 = ui.data(|data| data.get_temp(id)).unwrap_or(110.0);
    let side = room.width().min(room.height() - needed - 8.0).max(60.0).floor();
    let square = Rect::from_min_size((room.center_top() - vec2(side / 2.0, 0.0)).round(), Vec2::splat(side));
    let mut below = ui.new_child(UiBuilder::new().id_salt("strips").max_rect(room.with_min_y(square.bottom() + 8.0)));
    match app.explore.view {
        View::Slice => picture::show(ui, app, square),
        View::Solid => solid::show(ui, app, square),
        View::Replicas => wall::show(ui, &mut below, app, square),
    }
    if app.explore.view != View::Replicas {
        strips::under_picture(&mut below, app);
        strips::catching_up(ui, app, square);
    }
    if (below.min_rect().height() - needed).abs() > 0.5 {
        ui.data_mut(|data| data.insert_temp(id, below.min_rect().height()));
        ui.ctx().request_discard("the strips changed height");
    }
    if let Some(error) = app.experiment.viewer.failure() {
        widgets::fault(
            &mut ui.new_child(UiBuilder::new().max_rect(square).layout(Layout::top_down(egui::Align::Center))),
            error,
        );
    }
}

fn show_side(ui: &mut Ui, app: &mut App) {
    ui.horizontal(|ui| segments(ui, &mut app.explore.side, share_of_row(ui, 4).min(84.0), |_| Action::Side));
    match app.explore.side {
        Side::Curves => curves::over_time(ui, app),
        Side::Clusters => clusters::show(ui, app),
        Side::Freezing => curves::freezing(ui, app),
        Side::G4 => curves::g4(ui, app),
    }
}

/// Says, in place of a picture, why there is none.
fn placeholder(ui: &mut Ui, square: Rect, text: &str) {
    ui.put(square, egui::Label::new(egui::RichText::new(text).weak()).wrap());
}
