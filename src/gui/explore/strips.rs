//! The rows of controls above and under the picture.

use eframe::egui::emath::RectTransform;
use eframe::egui::{self, Align, Align2, ComboBox, FontId, Layout, RichText, Sense, Ui, pos2, vec2};

use super::picture::{WHOLE_TEXTURE, paint};
use crate::formatting::{power_of_ten, significant};
use crate::gui::actions::Action;
use crate::gui::app::App;
use crate::gui::choice::{Choice, Named, View};
use crate::gui::drawing::{Brush, Cut, Slice};
use crate::gui::plot::keyed;
use crate::gui::theme::bold;
use crate::gui::typed::parse_replica;
use crate::gui::widgets::{button, field, remark, segments, slider};
use crate::live::{Colouring, Order};

pub fn views(ui: &mut Ui, app: &mut App) {
    ui.horizontal(|ui| {
        let is_wide = ui.available_width() > 520.0;
        segments(ui, &mut app.explore.view, if is_wide { 78.0 } else { 64.0 }, |_| Action::View);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let colouring = &mut app.explore.colouring;
            let list = ComboBox::from_id_salt("colouring").width(112.0).selected_text(colouring.named().label).show_ui(
                ui,
                |ui| {
                    for Named { value, label, tip, .. } in Colouring::ALL {
                        ui.selectable_value(colouring, *value, *label).on_hover_text(*tip);
                    }
                },
            );
            list.response.accessible_name("Colour by").on_hover_text(Action::Colouring.after(colouring.named().tip));
            if is_wide {
                ui.weak("Colour by");
                ui.add_space(8.0);
            }
            let tip = Action::Edit.after("Add and remove particles by clicking or drawing on the picture.");
            if button(ui, "Edit", 46.0, app.explore.editing).on_hover_text(tip).clicked() {
                app.perform(Action::Edit);
            }
        });
    });
}

pub fn under_picture(ui: &mut Ui, app: &mut App) {
    ui.spacing_mut().item_spacing.y = 5.0;
    place(ui, app);
    if app.explore.view == View::Solid {
        ui.horizontal(|ui| segments(ui, &mut app.explore.shown, 98.0, |_| Action::Particles));
    } else {
        layers(ui, app);
    }
    if app.explore.editing || app.experiment.replica().is_none() {
        editing(ui, app);
    }
    legend(ui, app);
    time(ui, app);
}

/// The axis and depth of the slice, and the replica.
fn place(ui: &mut Ui, app: &mut App) {
    let lattice = app.experiment.model().shape().lattice();
    ui.horizontal(|ui| {
        if let Some(lattice) = lattice.filter(|lattice| lattice.dimensions == 3) {
            let cut = &mut app.explore.look.cut;
            for (axis, name) in Cut::AXES.into_iter().enumerate() {
                if button(ui, name, 25.0, cut.axis == axis)
                    .on_hover_text(Action::Axis(axis).after("Slice across this axis."))
                    .clicked()
                {
                    cut.axis = axis;
                }
            }
            let mut depth = Slice::new(lattice, *cut).cut.depth as f64;
            let moved =
                slider(ui, "Depth", &mut depth, 0.0..=(lattice.side - 1) as f64, 1.0, ui.available_width() - 182.0);
            if moved.on_hover_text(Action::Depth(1).after("Which slice is shown.")).changed() {
                cut.depth = depth as usize;
            }
            ui.label(format!("{} = {depth}", Cut::AXES[cut.axis]));
        } else if lattice.is_none() {
            remark(ui, "A click re-centres; a right click follows.");
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let shown = app.experiment.replica().map_or("edited".into(), |replica| (replica + 1).to_string());
            match field(ui, "Replica value", &shown, 56.0).map(|text| parse_replica(&text)) {
                Some(Ok(replica)) => app.experiment.watch(replica),
                Some(Err(error)) => app.refuse(error),
                None => {}
            }
            ui.label("Replica").on_hover_text(Action::Replica(1).after("One of 4,096 samples at this setting."));
        });
    });
}

fn layers(ui: &mut Ui, app: &mut App) {
    let Some(lattice) = app.experiment.model().shape().lattice().filter(|lattice| lattice.layers > 1) else { return };
    let cut = &mut app.explore.look.cut;
    ui.horizontal(|ui| {
        let mut is_single = cut.layer.is_some();
        ui.checkbox(&mut is_single, "One layer")
            .on_hover_text(Action::Layer.after("Show a single layer in place of whole stacks."));
        cut.layer = is_single.then(|| Slice::new(lattice, *cut).cut.layer.unwrap_or(0));
        match &mut cut.layer {
            Some(layer) => {
                let mut number = (*layer + 1) as f64;
                slider(
                    ui,
                    "Layer",
                    &mut number,
                    1.0..=lattice.layers as f64,
                    1.0,
                    (ui.available_width() - 260.0).clamp(50.0, 160.0),
                );
                *layer = number as usize - 1;
                remark(ui, format!("Layer {number}; its neighbours lie in other layers."));
            }
            None => drop(remark(ui, format!("Each cell is a stack of {} sites.", lattice.layers))),
        }
    });
}

fn editing(ui: &mut Ui, app: &mut App) {
    ui.horizontal(|ui| {
        let undo = ui.add_enabled(app.experiment.can_undo(), egui::Button::new("Undo"));
        if undo.on_hover_text(Action::Undo.after("Take back the last edit.")).clicked() {
            app.perform(Action::Undo);
        }
        let text = match app.experiment.replica() {
            Some(_) => "Click or draw to add and remove particles.",
            None => "An edited sample stays out of the averages.",
        };
        remark(ui, text);
    });
}

fn legend(ui: &mut Ui, app: &App) {
    let Some(snapshot) = app.experiment.viewer.snapshot() else { return };
    let brush = Brush::new(snapshot, &app.explore.look);
    // A fixed grid, so that changing shares do not push the entries about.
    let widths: &[f32] = match (snapshot.details.colouring, ui.available_width() > 570.0) {
        (Colouring::Mobility, true) => &[0.19, 0.26, 0.36, 0.19],
        (Colouring::Mobility, false) => &[0.55, 0.45],
        _ => &[0.29, 0.23, 0.24, 0.24],
    };
    let entries: Vec<(u8, String)> = brush.legend().collect();
    let (room, _) = ui.allocate_exact_size(
        vec2(ui.available_width(), 19.0 * entries.len().div_ceil(widths.len()) as f32),
        Sense::hover(),
    );
    for (index, (shade, label)) in entries.into_iter().enumerate() {
        let left: f32 = widths[..index % widths.len()].iter().sum();
        let corner = room.min + vec2(left * room.width(), 19.0 * (index / widths.len()) as f32 + 2.0);
        let sample = keyed(
            &mut ui.new_child(egui::UiBuilder::new().max_rect(egui::Rect::from_min_max(corner, room.max))),
            &label,
            14.0,
        );
        paint(
            ui.painter(),
            RectTransform::from_to(WHOLE_TEXTURE, sample),
            [brush.tile(shade, false, pos2(0.5, 0.5), 1.0)],
        );
    }
}

/// Says over the foot of the picture that it is not yet at the time that it is meant to show.
pub fn catching_up(ui: &mut Ui, app: &mut App, square: egui::Rect) {
    let Some(goal) = app.experiment.viewer.snapshot().and_then(|snapshot| snapshot.heading_for) else { return };
    let foot = square.shrink(8.0).with_min_y(square.bottom() - 46.0);
    let mut ui = ui.new_child(egui::UiBuilder::new().id_salt("catching up").max_rect(foot));
    egui::Frame::NONE.fill(ui.visuals().panel_fill).corner_radius(6).inner_margin(vec2(10.0, 6.0)).show(
        &mut ui,
        |ui| {
            ui.horizontal(|ui| {
                ui.label(format!("Catching up to t = {}", significant(goal, 3)));
                if ui.button("Stay here").on_hover_text("Go no further than the picture has got.").clicked() {
                    app.experiment.viewer.order(Order::Stay);
                }
            });
        },
    );
}

/// The time slider is log₁₀ t, and its left end is t = 0.
fn time(ui: &mut Ui, app: &mut App) {
    const START: f64 = -2.1;
    let time = app.experiment.time();
    let averaged = app
        .work
        .averages(app.experiment.plan())
        .and_then(|averages| averages.curves.points.last())
        .map_or(0.0, |point| point.time);
    let (mut place, end) = (time.log10().max(START), (time.max(averaged).log10() - 0.01).ceil().max(4.0));
    ui.horizontal(|ui| {
        let label =
            egui::Label::new(RichText::new(format!("t = {}", significant(time, 3))).font(bold(15.0))).truncate();
        ui.allocate_ui_with_layout(vec2(124.0, 20.0), Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_width(124.0);
            ui.add(label).on_hover_text("Time, in attempted hops of each particle.");
        });
        let response = slider(ui, "Time", &mut place, START..=end, 0.01, ui.available_width());
        app.explore.holds_time |= response.is_pointer_button_down_on();
        if response.changed() {
            app.experiment.viewer.order(Order::Seek(if place < START + 0.005 { 0.0 } else { 10f64.powf(place) }));
        }
        let rail = response
            .on_hover_text(Action::Step(-1).after("Drag to any time, earlier or later."))
            .rect
            .shrink2(vec2(7.0, 0.0));
        for decade in (-2..=end as i32).step_by(2) {
            let x = egui::remap(f64::from(decade), START..=end, f64::from(rail.left())..=f64::from(rail.right()));
            let at = pos2(x as f32, rail.bottom());
            ui.painter().text(
                at,
                Align2::CENTER_TOP,
                power_of_ten(decade),
                FontId::proportional(11.0),
                ui.visuals().weak_text_color(),
            );
        }
    });
    ui.allocate_space(vec2(0.0, 4.0));
}
