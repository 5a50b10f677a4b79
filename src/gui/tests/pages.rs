//! Compare, Theory and g4.

use super::Window;
use crate::gui::choice::Page;
use crate::run::Plan;
use crate::study::{Analysis, Time};
use crate::testing::{assert_within, cubic};
use crate::theory::Bethe;

fn finished(window: &mut Window) -> Analysis {
    window.until(|window| !window.app().work.comparer.is_busy() && window.app().work.comparer.answer().is_some());
    window.app().work.comparer.answer().unwrap().clone()
}

#[test]
fn compare_fills_in_fits_within_the_range_and_opens_a_point() {
    let mut window = Window::at("side = 6; rho = 0.5");
    window.click("Compare");
    window.enter("Layer counts value", "1, 2");
    window.enter("Densities value", "0.56:0.72:0.02");
    let all = finished(&mut window);
    assert!(window.says("18 of 18 points are finished") && window.says("9 points from 0.56 to 0.722"));
    assert_eq!(all.families[0].members[2].curves, Plan::new(cubic(6, 0.6, 3)).with_time_average().run().unwrap());
    window.enter("Densities value", "0.5:2:0.5");
    assert!(window.says("Density 1 is not between 0 and 1") && window.says("18 of 18"));

    window.slide("Fit from", 0.59);
    window.stroke(&[0.95, 0.92, 0.9].map(|across| window.within("t* against density", across, 0.5)));
    assert_eq!(finished(&mut window).families[0].fits(Time::Star).power_law.as_ref().unwrap().points, 6);

    window.click("M = 2");
    window.click("The paper's curves");
    assert!(window.says("ρc from t*, the paper's") && window.app().figures()[0].1.captions[0].contains("M = 2"));
    let figure = window.app().figures().swap_remove(1).1;
    let ([[left, right], [bottom, top]], point) = (figure.bounds(), figure.place(&figure.series[0])[8]);
    let [across, down] =
        [(point.x - left) / (right - left), (top - point.y) / (top - bottom)].map(|share| share as f32);
    window.stroke(&[window.within("t* against density", across, down)]);
    assert_eq!((window.app().page, window.settle().model), (Page::Explore, cubic(6, 0.72, 3)));
}

#[test]
fn theory_follows_the_rule_and_culling_lies_on_it() {
    let mut window = Window::at("side = 4");
    window.click("Theory");
    window.until_it_says("At ρc = 0.834769");
    window.slide("Neighbour limit m", 5.0);
    window.until_it_says("nothing freezes");
    window.click("Square");
    let culled = |window: &Window| Some(window.app().figures().pop()?.1.series.pop()?.points.get(12)?.to_owned());
    window.until(|window| culled(window).is_some());
    let (density, share) = culled(&window).unwrap();
    let predicted = Bethe::new(4, 2).unwrap().stable(density).unwrap().frozen_fraction;
    // Samples of this size scatter by under 0.02, and there are 512.
    assert!(predicted > 0.5);
    assert_within(share.value, predicted, 0.02 / 512f64.sqrt(), 4.0, "the frozen share");
}

#[test]
fn g4_is_measured_once_it_is_asked_for() {
    let mut window = Window::at("side = 8; rho = 0.6");
    let plan = window.app().experiment.plan();
    window.until(|window| window.app().work.averages(plan).is_some());
    assert!(window.app().work.averages(plan).unwrap().curves.estimates.g4.is_none());
    window.click("g₄");
    window.until_it_says("Averaged 32,768 replicas");
    assert_eq!(
        window.app().work.averages(plan).unwrap().curves,
        plan.with_g4().unwrap().with_replicas(32_768).unwrap().run().unwrap()
    );
    assert!(window.says("r = 4"));
}
