//! One plot alone. The gestures are tested in the whole window.

use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::figure::{Axis, Series, Style};
use crate::fit::Estimate;
use crate::gui::widgets::style;

#[test]
fn a_click_below_a_plot_counts_though_its_errors_stop_being_rough_meanwhile() {
    let mut was_clicked = false;
    let mut has_fonts = false;
    let draw = |ui: &mut Ui, rough: &mut bool| {
        if !std::mem::replace(&mut has_fonts, true) {
            return style::install(ui.ctx());
        }
        let mut figure = Figure::new("A plot", Axis::linear("x"), Axis::linear("y"));
        let point = Estimate { rough: *rough, ..Estimate::new(1.0, 0.1) };
        figure.series.push(Series::new("A series", Style::Dots, 0, [(1.0, point)]));
        _ = show(ui, &PlotViews::default(), &("plot", figure), 200.0, Extras::default());
        was_clicked |= ui.button("Below").clicked();
    };
    let mut harness = Harness::new_ui_state(draw, true);
    harness.run_steps(3);
    harness.get_by_label("rough errors");
    let place = harness.get_by_label("Below").rect().center();
    harness.hover_at(place);
    harness.drag_at(place);
    harness.step();
    *harness.state_mut() = false;
    harness.step();
    harness.drop_at(place);
    harness.run_steps(2);
    drop(harness);
    assert!(was_clicked);
}

#[test]
fn a_frame_that_is_too_small_to_draw_in_is_left_empty() {
    let draws_plot = |width: f32, height: f32| {
        let mut has_fonts = false;
        let mut harness = Harness::new_ui(|ui| {
            if !std::mem::replace(&mut has_fonts, true) {
                return style::install(ui.ctx());
            }
            let mut figure = Figure::new("A plot", Axis::time(), Axis::linear("y"));
            figure.series.push(Series::new(
                "A series",
                Style::Dashed,
                0,
                [0.1, 5.0].map(|t| (t, Estimate::new(t, 1.0))),
            ));
            figure.x.zoom = Some([1.0, 2.0]);
            let mut room =
                ui.new_child(UiBuilder::new().max_rect(Rect::from_min_size(pos2(9.0, 9.0), vec2(width, 0.0))));
            let extras = Extras { cursor: Some(1.0), stresses_first: true, range: Some([1.0, 2.0]) };
            assert!(show(&mut room, &PlotViews::default(), &("plot", figure), height, extras).actions.is_empty());
        });
        harness.run_steps(3);
        for clipped in &harness.output().shapes {
            let area = clipped.shape.visual_bounding_rect();
            assert!(area == Rect::NOTHING || area.is_finite(), "{width} wide: {:?}", clipped.shape);
        }
        harness.query_by_role(egui::Role::Image).is_some()
    };
    assert!(!draws_plot(0.0, 0.0) && !draws_plot(1.0, 200.0) && !draws_plot(40.0, -50.0));
    assert!(draws_plot(130.0, 0.0));
}
