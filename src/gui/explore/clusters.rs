//! The list of clusters in the watched replica.

use eframe::egui::{Button, ScrollArea, Ui, vec2};

use super::intent::choose;
use crate::formatting::{counted, percent};
use crate::gui::actions::Action;
use crate::gui::app::App;
use crate::gui::drawing::Cut;
use crate::gui::widgets::{remark, segments};
use crate::live::Stuck;

pub fn show(ui: &mut Ui, app: &mut App) {
    if ui.horizontal(|ui| segments(ui, &mut app.explore.stuck, 104.0, |_| Action::Particles)).inner {
        app.explore.look.chosen = None;
    }
    let snapshot =
        app.experiment.snapshot().filter(|snapshot| snapshot.details.clusters == Some(app.explore.stuck)).cloned();
    let Some((snapshot, clusters)) =
        snapshot.as_ref().and_then(|snapshot| Some((snapshot, snapshot.clusters.as_ref()?)))
    else {
        return;
    };
    ui.heading(format!("{} in this replica", counted(clusters.ranked.len(), "cluster", "clusters")));
    remark(
        ui,
        format!(
            "Clusters join across the periodic edges, and one wraps if it meets its own image. Choose one to pick it out ({}).",
            Action::Cluster(1).key()
        ),
    );
    let chosen = app.explore.look.chosen.and_then(|site| clusters.rank_of_site.get(site).copied());
    ScrollArea::vertical().show_rows(ui, 25.0, clusters.ranked.len(), |ui, rows| {
        for (rank, cluster) in (rows.start as u32 + 1..).zip(&clusters.ranked[rows]) {
            let axes: Vec<&str> =
                Cut::AXES.into_iter().zip(cluster.wraps).filter_map(|(name, wraps)| wraps.then_some(name)).collect();
            let wraps = match snapshot.model.shape().lattice() {
                None => String::new(),
                Some(_) if axes.is_empty() => "no wrap".into(),
                Some(_) => format!("wraps {}", axes.join(" ")),
            };
            let share = percent(cluster.size as f64 / snapshot.model.particles() as f64);
            let label = format!("#{rank}  {}, {share}", counted(cluster.size, "particle", "particles"));
            let is_chosen = chosen == Some(rank);
            if ui
                .add(
                    Button::new(label).right_text(wraps).selected(is_chosen).min_size(vec2(ui.available_width(), 25.0)),
                )
                .clicked()
            {
                choose(&mut app.explore, snapshot, if is_chosen { 0 } else { rank });
                // Such a cluster would melt before it could be looked at.
                app.experiment.paused |= app.explore.stuck == Stuck::NeverMoved;
            }
        }
    });
}
