//! What the plots mark, write out and colour.

use super::headless::Headless;
use crate::figure::{Colour, Course, Figure};
use crate::gui::state::action::Action;
use crate::gui::state::choice::{Page, Tab};
use crate::gui::state::freezing_figure::next_limits;
use crate::gui::state::parameter::ParameterValue;
use crate::run::Key;
use crate::run::charts::t_star_in_words;

fn finished_freezing(app: &mut Headless) -> Figure {
    app.until(|app| app.answers().freezing.answer().is_some() && !app.answers().freezing.is_busy());
    app.figures().swap_remove(0).1
}

#[test]
fn the_step_fills_the_freezing_plot_and_a_pinned_one_stays_in_view() {
    let step_of = |figure: &Figure, series: usize| {
        let points = figure.series[series].points.iter().filter(|(_, share)| (0.02..0.98).contains(&share.value));
        let densities = Vec::from_iter(points.map(|&(density, _)| density));
        [densities[0], densities[densities.len() - 1]]
    };
    let mut app = Headless::at("side = 12");
    app.apply(Action::SetTab(Tab::Freezing));
    let large = finished_freezing(&mut app);
    let [left, right] = large.bounds()[0];
    let [from, to] = step_of(&large, 0);
    assert!(left < from && to < right && to - from > 0.4 * (right - left), "{from} to {to} in {left} to {right}");

    app.apply(Action::Pin);
    app.set(ParameterValue::Side(4));
    let both = finished_freezing(&mut app);
    let [left, right] = both.bounds()[0];
    assert!(both.series[0].points != large.series[0].points && both.series[2].points == large.series[0].points);
    assert!([0, 2].iter().flat_map(|&series| step_of(&both, series)).all(|end| (left..right).contains(&end)));
}

#[test]
fn the_freezing_axis_holds_still_while_a_slider_moves_the_step_along_it() {
    let shown = Some([0.7, 0.9]);
    let narrower = Some([0.85, 0.9]);
    assert_eq!(next_limits(shown, None, true), shown);
    assert_eq!(next_limits(shown, narrower, true), shown);
    assert_eq!(next_limits(shown, narrower, false), narrower);
    assert_eq!(next_limits(shown, Some([0.72, 0.91]), false), shown);
    assert_eq!(next_limits(shown, Some([0.88, 0.95]), true), Some([0.7, 0.95]));
}

#[test]
fn a_pinned_curve_says_that_it_is_coming_and_then_gives_its_t_star() {
    let mut app = Headless::at("side = 4; rho = 0.6; m = 5");
    app.apply(Action::Pin);
    let legend = |app: &Headless| app.figures()[0].1.series[1].legend_text();
    assert!(legend(&app).ends_with("computing…"), "{}", legend(&app));
    app.set(ParameterValue::NeighbourLimit(3));
    let live_t_star = |app: &Headless| app.state().averages(app.answers())?.curves.t_star();
    app.until(|app| app.state().averaging.pins[0].finished && live_t_star(app).is_some());
    let t_star = live_t_star(&app).unwrap().value;
    let pinned = app.state().averaging.pins[0].curves.t_star().unwrap().value;
    assert_eq!(legend(&app), format!("m = 5 (pinned), no constraint, {}", t_star_in_words(pinned)));
    let (_, figure) = app.figures().swap_remove(0);
    assert!(
        figure
            .rules
            .iter()
            .any(|rule| rule.course == Course::Vertical(t_star) && rule.label == t_star_in_words(t_star))
    );
}

#[test]
fn no_colour_of_compare_stands_for_both_a_density_and_a_layer_count() {
    let mut app = Headless::at("side = 4");
    app.apply(Action::SetPage(Page::Compare));
    app.apply(Action::EnterCompareList(Key::Rho, "0.3, 0.4, 0.5".into()));
    app.apply(Action::EnterCompareList(Key::Layers, "1, 2, 3".into()));
    app.until(|app| app.state().analysis(app.answers()).is_some());
    let mut meanings = std::collections::BTreeMap::new();
    for (_, figure) in app.figures() {
        for series in figure.series.iter().filter(|series| series.in_legend) {
            let colour = figure.pen(series).colour;
            if !matches!(colour, Colour::Neutral | Colour::Faint) {
                let rgb = app.state().explore.look.theme.ink().rgb(colour).0;
                assert_eq!(meanings.entry(rgb).or_insert(series.label.clone()), &series.label);
            }
        }
    }
    assert_eq!(meanings.len(), 6);
}
