//! Compare, Theory, and the tabs beside the picture.

use super::Window;
use crate::gui::state::choice::Page;
use crate::testing::cubic;

#[test]
fn compare_fills_in_and_its_plot_moves_the_fit_range_and_opens_a_point() {
    let mut window = Window::at("side = 6; rho = 0.5");
    window.click("Compare");
    window.enter("Layer counts value", "1, 2");
    window.enter("Densities value", "0.56:0.72:0.02");
    window.until_it_says("18 of 18 points are finished");
    window.enter("Densities value", "0.5:2:0.5");
    assert!(window.says("Density 1 is not between 0 and 1") && window.says("9 points from 0.56 to 0.722"));

    window.slide("Fit from", 0.59);
    window.stroke(&[0.95, 0.92, 0.9].map(|across| window.within("t* against density", across, 0.5)));
    window.until_it_says("6 points from");

    window.click("M = 2");
    window.click("The paper's curves");
    assert!(window.says("ρc from t*, the paper's") && window.figures()[0].1.captions[0].contains("M = 2"));
    let (_, figure) = window.figures().swap_remove(1);
    let [[left, right], [bottom, top]] = figure.bounds();
    let point = figure.place(&figure.series[0])[8];
    let across = (point.x - left) / (right - left);
    let down = (top - point.y) / (top - bottom);
    window.stroke(&[window.within("t* against density", across as f32, down as f32)]);
    assert_eq!((window.state().page, window.settle().model), (Page::Explore, cubic(6, 0.72, 3)));
}

#[test]
fn theory_follows_the_rule() {
    let mut window = Window::at("side = 4");
    window.click("Theory");
    window.until_it_says("At ρc = 0.834769");
    window.slide("Neighbour limit m", 5.0);
    window.until_it_says("nothing freezes");
}

#[test]
fn the_tabs_pin_curves_plot_g4_and_set_the_density() {
    let mut window = Window::at("side = 8; rho = 0.6");
    window.click("Pin these curves");
    assert!(window.says("(pinned)"));
    window.click("Unpin all");
    assert!(!window.says("(pinned)"));
    window.click("g₄");
    window.until_it_says("r = 4");
    window.click("Freezing");
    window.until(|window| window.answers().freezing.answer().is_some_and(|curves| curves[0].shares.len() == 30));
    // Half of the samples of this box freeze at ρ = 0.84, and the step is in the middle of the plot.
    window.stroke(&[window.within("How much is frozen at each density", 0.6, 0.5)]);
    assert!((0.82..0.87).contains(&window.settle().model.asked_density()));
}
