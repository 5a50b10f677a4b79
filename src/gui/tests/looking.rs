//! Frozen clusters, the rule, and editing.

use eframe::egui::{self, Key, Modifiers, vec2};

use super::Window;
use crate::formatting::grouped;
use crate::gui::choice::View;
use crate::gui::drawing::{Layout, Mark, raster};
use crate::gui::theme::colour;
use crate::live::Colouring;
use crate::measure::Class;
use crate::run::{InitialSample, Plan};
use crate::testing::{cubic, square};

fn frozen_count(classes: &[Class]) -> u32 {
    classes.iter().filter(|&&class| class == Class::Frozen).count() as u32
}

#[test]
fn the_card_counts_frozen_replicas_and_leads_to_the_thickest_slice_of_the_most_frozen() {
    let (mut window, frozen) = (Window::at("side = 8"), Plan::new(cubic(8, 0.8, 3)).cull().unwrap());
    window.until_it_says(&format!("{} of 4,096 hold a cluster", grouped(frozen.replicas_with_frozen())));
    window.click("Show the most frozen");
    let shown = window.settle();
    assert_eq!(shown.scene.origin, InitialSample::Replica(frozen.most_frozen().unwrap()));
    assert_eq!(frozen_count(&shown.classes), *frozen.per_replica().iter().max().unwrap());
    let slices = shown.clusters.as_ref().unwrap().rank_of_site.chunks(64);
    let in_slice: Vec<usize> = slices.map(|ranks| ranks.iter().filter(|&&rank| rank == 1).count()).collect();
    assert_eq!(in_slice[window.app().explore.look.cut.depth], *in_slice.iter().max().unwrap());
    assert!(window.says("wraps") && window.app().explore.look.chosen.is_some());
}

#[test]
fn the_wall_has_the_most_frozen_first_and_a_click_opens_one() {
    let (mut window, frozen) =
        (Window::at("side = 8"), Plan::new(cubic(8, 0.8, 3)).with_replicas(512).unwrap().cull().unwrap());
    for (place, expected) in [(0.02, *frozen.per_replica().iter().max().unwrap()), (0.6, 0)] {
        window.click("Replicas");
        window.until_it_says(&format!("{} of 512 replicas hold a frozen cluster", frozen.replicas_with_frozen()));
        window.stroke(&[window.within("The wall of replicas", place, place)]);
        assert_eq!((frozen_count(&window.settle().classes), window.app().explore.view), (expected, View::Slice));
    }
}

#[test]
fn the_box_turns_and_shows_only_the_chosen_particles() {
    let mut window = Window::at("side = 6; rho = 0.6");
    let drawn = |window: &mut Window| {
        window.until(|window| window.app().work.renderer.answer().is_some());
        window.app().work.renderer.answer().unwrap().clone()
    };
    let colours = |image: &egui::ColorImage| image.pixels.iter().collect::<std::collections::HashSet<_>>().len();
    window.click("3D");
    let before = drawn(&mut window);
    window.stroke(&[0.3, 0.5, 0.7].map(|across| window.within("The box", across, 0.5)));
    assert!(drawn(&mut window) != before && colours(&before) > 10);
    // Nothing is frozen here, which leaves the background and the plane of the slice.
    window.click("Frozen");
    assert_eq!(colours(&drawn(&mut window)), 2);
}

#[test]
fn choosing_a_cluster_dims_every_other_particle() {
    let mut window = Window::at("graph = square; side = 12; rho = 0.6");
    window.click("Clusters");
    window.click("Never moved");
    let shown = window.settle();
    let largest = shown.clusters.as_ref().unwrap().ranked[0].size;
    egui_kittest::kittest::Queryable::get_by_label_contains(&window.0, &format!("#1  {largest} particles")).click();
    let (shown, look) = (window.settle(), window.app().explore.look);
    let (layout, bright) = (Layout::new(&shown, &look), look.theme.shades(Colouring::Mobility));
    let is_bright =
        |mark: &&Mark| matches!(mark, Mark::Rect { fill, .. } | Mark::Disc { fill, .. } if bright.contains(fill));
    assert_eq!(layout.particles(&shown, &look, layout.whole()).iter().filter(is_bright).count(), largest);
}

#[test]
fn the_chart_of_freezing_rises_and_a_click_on_it_sets_the_density() {
    let mut window = Window::at("side = 6; rho = 0.6");
    window.click("Freezing");
    window.until(|window| window.app().work.freezer.answer().is_some_and(|all| all.len() == 30));
    let all = window.app().work.freezer.answer().unwrap().clone();
    assert!(
        all.is_sorted_by_key(|shares| shares.of_replicas) && (all[0].of_replicas, all[29].of_replicas) == (0.0, 1.0)
    );
    window.stroke(&[window.within("How much is frozen at each density", 0.75, 0.5)]);
    assert!((0.85..0.92).contains(&window.settle().model.asked_density()));
}

#[test]
fn each_colouring_has_its_legend() {
    let mut window = Window::at("side = 6; rho = 0.7");
    window.slide("Time", 0.5);
    let classes = window.settle().classes.clone();
    let sites =
        |is_member: &dyn Fn(usize) -> bool| (0..classes.len()).filter(|&site| is_member(site)).collect::<Vec<_>>();
    window.click("Colour by");
    window.click("Cage depth");
    let shown = window.settle();
    assert!(window.says("Depth 1: "));
    assert_eq!(sites(&|site| shown.shades[site] == 1), sites(&|site| classes[site] == Class::Mobile));
    window.click("Colour by");
    window.click("Last hop");
    let shown = window.settle();
    assert!(window.says("Never: ") && shown.counts[1] > 0 && shown.counts[2] > 0 && shown.counts[3..6] == [0; 3]);
    assert_eq!(
        sites(&|site| shown.shades[site] == 6 && classes[site] != Class::Mobile),
        sites(&|site| classes[site] == Class::NeverMoved)
    );
}

#[test]
fn pointing_spells_out_the_rule_and_a_click_follows() {
    let mut window = Window::at("graph = square; side = 8; rho = 0.6");
    let shown = window.settle();
    for site in (0..64).filter(|&site| shown.classes[site] != Class::Hole) {
        window.0.hover_at(window.cell(site));
        window.0.run_steps(2);
        let crowd = shown.graph.neighbours(site).filter(|&next| shown.classes[next] != Class::Hole).count();
        assert!(window.says(&format!("{crowd} of its 4 neighbours")));
        assert_eq!(window.says("may hop"), shown.classes[site] == Class::Mobile);
        assert_eq!(window.says("3 > 2 neighbours here"), crowd == 3);
    }
    let mobile = shown.classes.iter().position(|&class| class == Class::Mobile).unwrap();
    window.stroke(&[window.cell(mobile)]);
    assert_eq!(window.settle().trail, [mobile]);
    window.click("Hop");
    assert_eq!(
        window.settle().occupied().iter().zip(shown.occupied()).filter(|(after, before)| *after != before).count(),
        2
    );
    window.slide("Time", 2.0);
    assert!(window.settle().trail.len() > 2);
}

#[test]
fn the_slice_goes_where_a_single_hop_lands() {
    let mut window = Window::at("side = 9; rho = 0.7");
    for _ in 0..4 {
        window.click("Hop");
        assert_eq!(window.settle().hop.unwrap()[1] / 81, window.app().explore.look.cut.depth);
    }
    window.click("y");
    window.slide("Depth", 2.0);
    let (shown, look) = (window.settle(), window.app().explore.look);
    assert_eq!(Layout::new(&shown, &look).site_at(egui::pos2(3.5, 0.5)), Some(3 + 9 * 2 + 81 * 8));
}

#[test]
fn two_drawn_rows_freeze_and_melt_and_leave_the_averages_alone() {
    let mut window = Window::at("graph = square; side = 6; rho = 0.4");
    window.until_it_says("Averaged 32,768 replicas");
    let plan = Plan::new(square(6, 0.4, 2)).with_time_average();
    let start = window.settle();
    let averages = window.app().work.averages(plan).unwrap().curves.clone();
    window.click("Edit");
    let hole = (12..24).find(|&site| start.classes[site] == Class::Hole).unwrap();
    let path = [window.cell(hole), window.cell(hole) + vec2(9.0, 0.0)]
        .into_iter()
        .chain((12..24).map(|site| window.cell(site)));
    window.stroke(&path.collect::<Vec<_>>());
    assert_eq!(frozen_count(&window.settle().classes[12..24]), 12);
    window.slide("Time", 2.0);
    assert!(window.settle().overlaps[39] > 0.2 && window.says("the edited sample"));
    window.stroke(&[window.cell(14)]);
    assert_eq!(frozen_count(&window.settle().classes), 0);
    assert_eq!(window.app().work.averages(plan).unwrap().curves, averages);

    window.slide("Density ρ", 0.5);
    window.click("File");
    window.click("Undo the edit Ctrl+Z");
    window.click("Undo");
    assert_eq!((frozen_count(&window.settle().classes[12..24]), window.settle().time.round()), (12, 100.0));
    window.click("Undo");
    assert_eq!((&window.settle().scene, &window.settle().classes), (&start.scene, &start.classes));
}

#[test]
fn a_tree_is_centred_by_a_click_or_by_keys() {
    let mut window = Window::at("graph = rrg; sites = 1000");
    let neighbours: Vec<usize> = window.settle().graph.neighbours(0).collect();
    window.stroke(&[window.within("Picture", 0.5, 0.5 + 3.8 / 24.0)]);
    assert_eq!(window.app().explore.look.centre, neighbours[1]);
    (0..2).for_each(|_| window.0.key_press_modifiers(Modifiers::SHIFT, Key::ArrowRight));
    window.press(Key::Enter);
    assert_eq!(window.settle().graph.neighbours(neighbours[1]).next(), Some(window.app().explore.look.centre));
}

#[test]
fn a_slice_zooms_and_pans_within_its_edges() {
    let mut window = Window::at("graph = square; side = 60");
    (0..2).for_each(|_| window.press(Key::Plus));
    window.stroke(&[0.05, 0.5, 0.95].map(|across| window.within("Picture", across, 0.5)));
    let lens = window.app().explore.lens;
    assert_eq!((lens.zoom, lens.centre), (2.25, egui::pos2(0.5 / 2.25, 0.5)));
    window.press(Key::Num0);
    assert_eq!(window.app().explore.lens, Default::default());
}

#[test]
fn a_texture_has_each_particle_in_its_own_cell() {
    let mut window = Window::at("graph = square; side = 50; rho = 0.7");
    let (shown, look) = (window.settle(), window.app().explore.look);
    let (layout, background) = (Layout::new(&shown, &look), look.theme.ink().background);
    let colours = [vec![background], look.theme.shades(Colouring::Mobility)].concat();
    for size in 1..=12 {
        let image = raster(&layout.particles(&shown, &look, layout.whole()), layout.whole(), size, background);
        for (site, &shade) in shown.shades.iter().enumerate() {
            let middle = (site % 50 * size + size / 2, (49 - site / 50) * size + size / 2);
            assert_eq!(image[middle], colour(colours[usize::from(shade)]), "{size} pixels a cell");
        }
    }
}
