//! The wall of replicas: a thumbnail of each in one batch, the most frozen first.

use std::cmp::Reverse;

use eframe::egui::{self, Color32, ColorImage, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};

use super::picture::WHOLE_TEXTURE;
use super::placeholder;
use crate::engine::{BATCH_REPLICAS, has_replica};
use crate::formatting::{density, percent};
use crate::gui::app::App;
use crate::gui::choice::View;
use crate::gui::plot::keyed;
use crate::gui::theme::{Theme, colour};
use crate::gui::widgets::{remark, sentence};
use crate::live::{Colouring, Survey};

/// The least number of thumbnails across that has room for a batch.
const ACROSS: usize = 23;

/// The replicas of a batch, counted from its first, in the order of the wall.
fn ranked(frozen: &[u32]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..frozen.len()).collect();
    order.sort_by_key(|&replica| Reverse(frozen[replica]));
    order
}

/// Holes, other particles, and frozen ones.
fn colours(theme: Theme) -> [Color32; 3] {
    let shades = theme.shades(Colouring::Mobility);
    [theme.ink().background, shades[1], shades[3]].map(colour)
}

/// A replica whose cluster misses its thumbnail still gets a line of ice under it.
fn image(survey: &Survey, batch: usize, frozen: &[u32], theme: Theme) -> ColorImage {
    let (side, colours, [occupied, ice]) = (survey.thumbnail_side, colours(theme), &*survey.thumbnails[batch]);
    let (zoom, pitch) = (24 / side, 24 / side * side + 3);
    let mut image = ColorImage::filled([ACROSS * pitch; 2], colours[0]);
    for (place, replica) in ranked(frozen).into_iter().enumerate() {
        let corner = (place / ACROSS * pitch + 1) * ACROSS * pitch + place % ACROSS * pitch + 1;
        for row in 0..side * zoom {
            for (column, pixel) in image.pixels[corner + row * ACROSS * pitch..][..side * zoom].iter_mut().enumerate() {
                let site = (side - 1 - row / zoom) * side + column / zoom;
                let is_underlined = frozen[replica] > 0 && row + 2 >= side * zoom;
                let shade =
                    usize::from(has_replica(&occupied[site], replica)) + usize::from(has_replica(&ice[site], replica));
                *pixel = colours[if is_underlined { 2 } else { shade }];
            }
        }
    }
    image
}

pub fn show(ui: &mut Ui, below: &mut Ui, app: &mut App, square: Rect) {
    if let Some(error) = app.work.surveyor.failure() {
        return placeholder(ui, square, &sentence(error));
    }
    let Some((plan, survey)) = app.work.surveyor.newest() else { return placeholder(ui, square, "Culling…") };
    let (theme, watched) = (app.explore.look.theme, app.experiment.replica());
    let batch =
        Some(watched.unwrap_or(0) / BATCH_REPLICAS).filter(|&batch| batch < survey.thumbnails.len()).unwrap_or(0);
    let first = batch * BATCH_REPLICAS;
    let frozen = &survey.frozen.per_replica()[first..][..BATCH_REPLICAS];
    let texture = app
        .explore
        .texture(ui, egui::Id::unique(format!("{plan:?} {batch} {theme:?}")), || image(survey, batch, frozen, theme));
    ui.painter().image(texture, square, WHOLE_TEXTURE, Color32::WHITE);

    let (pitch, order) = (square.width() / ACROSS as f32, ranked(frozen));
    let response = ui.interact(square, ui.scope_id().with("wall"), Sense::CLICK);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "The wall of replicas"));
    let hovered = response
        .hover_pos()
        .map(|pointer| (pointer - square.min) / pitch)
        .map(|at| at.y as usize * ACROSS + (at.x as usize).min(ACROSS - 1));
    let marked = [
        (order.iter().position(|&replica| Some(first + replica) == watched), theme.pointer()),
        (hovered, theme.ink().text),
    ];
    for (place, ink) in
        marked.into_iter().filter_map(|(place, ink)| Some((place.filter(|&place| place < order.len())?, ink)))
    {
        let cell = Rect::from_min_size(
            square.min + vec2((place % ACROSS) as f32, (place / ACROSS) as f32) * pitch,
            Vec2::splat(pitch),
        );
        ui.painter().rect_stroke(cell, 2, Stroke::new(2.0, colour(ink)), StrokeKind::Middle);
    }
    let found = frozen.iter().filter(|&&count| count > 0).count();
    below.label(format!(
        "{found} of {BATCH_REPLICAS} replicas hold a frozen cluster at ρ = {}",
        density(plan.model.asked_density())
    ));
    below.horizontal(|ui| {
        for (label, fill) in [("Frozen", colours(theme)[2]), ("Not frozen", colours(theme)[1])] {
            let room = keyed(ui, label, 13.0);
            ui.painter().rect_filled(room, 0, fill);
        }
    });
    remark(below, "A patch of each at t = 0, underlined if it holds a cluster anywhere. A click opens one.");
    if let Some(&replica) = hovered.and_then(|place| order.get(place)) {
        let share = percent(f64::from(frozen[replica]) / plan.model.particles() as f64);
        if response.on_hover_text_at_pointer(format!("Replica {}: {share} frozen", first + replica + 1)).clicked() {
            app.experiment.watch_from_start(first + replica);
            app.explore.view = View::Slice;
        }
    }
}
