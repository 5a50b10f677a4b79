//! The rule, spelt out for the particle that is pointed at.

use eframe::egui::{self, Area, Frame, Rect, RichText, TextStyle, Ui, vec2};

use crate::engine::{HopCheck, check_hop};
use crate::formatting::significant;
use crate::gui::paint::layout::Layout;
use crate::gui::paint::look::Cut;
use crate::gui::paint::marks::class_name;
use crate::gui::paint::palette::{Theme, colour};
use crate::gui::state::action::Action;
use crate::gui::widgets::controls::close_button;
use crate::gui::widgets::style::strong_font;
use crate::live::Snapshot;
use crate::measure::Class;

/// Beside the `cell`, on the side where there is more room. One that `stays` has a button that closes it.
pub fn show(ui: &Ui, snapshot: &Snapshot, layout: &Layout, site: usize, cell: Rect, stays: bool) -> Option<Action> {
    let in_view = ui.clip_rect();
    if !in_view.intersects(cell) {
        return None;
    }
    let is_low = cell.center().y > in_view.center().y;
    let pivot = if is_low { egui::Align2::LEFT_BOTTOM } else { egui::Align2::LEFT_TOP };
    let corner = if is_low { cell.right_top() + vec2(14.0, -14.0) } else { cell.right_bottom() + vec2(14.0, 14.0) };
    let area = Area::new(ui.scope_id().with(("inspect", stays)))
        .order(if stays { egui::Order::Middle } else { egui::Order::Tooltip })
        .interactable(stays)
        .pivot(pivot)
        .fixed_pos(corner);
    let explanation = |ui: &mut Ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().interact_size.y = 0.0;
        match layout {
            Layout::Slice(slice) if slice.shows_stacks() => {
                stack(ui, &snapshot.classes[site..][..slice.lattice.layers])
            }
            _ => particle(ui, snapshot, layout, site),
        }
    };
    let with_button = |ui: &mut Ui| {
        ui.vertical(explanation);
        stays && close_button(ui, "Close the explanation").clicked()
    };
    let shown = area.show(ui.ctx(), |ui| Frame::popup(ui.style()).show(ui, |ui| ui.horizontal_top(with_button).inner));
    shown.inner.inner.then_some(Action::CloseExplanation)
}

fn stack(ui: &mut Ui, classes: &[Class]) {
    ui.label(RichText::new(format!("A stack of {} sites", classes.len())).font(strong_font(ui)));
    for class in [Class::Hole, Class::Mobile, Class::Blocked, Class::NeverMoved, Class::Frozen] {
        ui.label(format!("{}: {}", class_name(class), classes.iter().filter(|&&found| found == class).count()));
    }
}

fn particle(ui: &mut Ui, snapshot: &Snapshot, layout: &Layout, site: usize) {
    let graph = &snapshot.graph;
    let limit = snapshot.model.neighbour_limit();
    let is_occupied = |site: usize| snapshot.classes[site] != Class::Hole;
    let crowd = graph.neighbours(site).filter(|&next| is_occupied(next)).count();
    let title = match (snapshot.classes[site], &snapshot.propensity) {
        (Class::NeverMoved, Some(_)) => "Blocked at the start",
        (Class::Mobile, Some(_)) => "Mobile at the start",
        (class, _) => class_name(class),
    };
    ui.label(RichText::new(title).font(strong_font(ui)));
    ui.label(format!("{crowd} of its {} neighbours are occupied", graph.degree()));
    if !is_occupied(site) {
        return;
    }
    if let Some(map) = &snapshot.propensity {
        ui.label(format!("Its chance of moving\nby t = {} is {:.2}", significant(map.time, 3), map.chances[site]));
    }
    // A `Grid` would lay the rows out with their heights of the frame before, so they would overlap while playing.
    let weak = ui.visuals().weak_text_color();
    let font = TextStyle::Body.resolve(ui.style());
    let laid_out = |(slot, next)| ui.painter().layout_no_wrap(way(layout, slot, next), font.clone(), weak);
    let ways = Vec::from_iter(graph.neighbours(site).enumerate().map(laid_out));
    let column_width = ways.iter().map(|way| way.size().x).fold(0.0, f32::max);
    ui.spacing_mut().item_spacing = vec2(12.0, 2.0);
    for (way, next) in ways.into_iter().zip(graph.neighbours(site)) {
        ui.horizontal_top(|ui| {
            let spare_width = column_width - way.size().x;
            ui.label(way);
            ui.add_space(spare_width);
            match check_hop(graph, is_occupied, limit, site, next) {
                HopCheck::Allowed => ui.colored_label(colour(Theme::of(ui.ctx()).allowed()), "may hop"),
                HopCheck::Occupied => ui.label("occupied"),
                HopCheck::CrowdedBefore(count) => {
                    ui.label(format!("empty, but it has {count}\nneighbours here, and m = {limit}"))
                }
                HopCheck::CrowdedAfter(count) => {
                    ui.label(format!("empty, but it would have {count}\nneighbours there, and m = {limit}"))
                }
            };
        });
    }
}

/// Where a neighbour lies.
fn way(layout: &Layout, slot: usize, neighbour: usize) -> String {
    let Layout::Slice(slice) = layout else { return format!("site {neighbour}") };
    let (axis, sign) = slice.lattice.direction(slot);
    let in_picture = slice.axes().iter().position(|&shown| shown == axis);
    let seen = in_picture.map_or("outside", |along| [["←", "→"], ["↓", "↑"]][along][usize::from(sign > 0)]);
    let layer = if slice.lattice.layers > 1 {
        format!(", layer {}", neighbour % slice.lattice.layers + 1)
    } else {
        String::new()
    };
    format!("{}{} {seen}{layer}", if sign > 0 { "+" } else { "−" }, Cut::AXES[axis])
}
