//! Wishes that have to wait for a snapshot or a survey.

use super::{Explore, picture};
use crate::error::Error;
use crate::gui::app::App;
use crate::gui::choice::{Shown, Side, View};
use crate::gui::drawing::Layout;
use crate::live::{Order, Snapshot, Stuck};
use crate::measure::Class;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Intent {
    MostFrozen,
    /// Pick out the cluster so many places down the list from the chosen one.
    Cluster(i32),
    /// Follow a particle that can move, or stop following.
    Follow,
    /// Click where the keyboard points.
    Click,
}

pub fn carry_out(app: &mut App) {
    let Some(snapshot) = app.experiment.snapshot().cloned() else { return };
    track(&mut app.explore, &snapshot);
    let is_current = app.experiment.viewer.has_caught_up() && snapshot.details == app.explore.details();
    let is_surveying = app.explore.intent == Some(Intent::MostFrozen) && app.work.surveyor.is_busy();
    let Some(intent) = app.explore.intent.take_if(|_| is_current && !is_surveying) else { return };
    let (layout, explore) = (Layout::new(&snapshot, &app.explore.look), &mut app.explore);
    match intent {
        Intent::MostFrozen => match app.work.surveyor.answer().and_then(|survey| survey.frozen.most_frozen()) {
            Some(replica) => {
                app.experiment.watch_from_start(replica);
                (explore.side, explore.stuck, explore.look.chosen) = (Side::Clusters, Stuck::Frozen, None);
                explore.view = if explore.view == View::Solid { View::Solid } else { View::Slice };
                explore.intent = Some(Intent::Cluster(1));
            }
            None => {
                let nothing = || Error::input("no replica holds a frozen cluster at this density");
                app.refuse(app.work.surveyor.failure().cloned().unwrap_or_else(nothing));
            }
        },
        Intent::Cluster(by) => {
            let Some(clusters) = &snapshot.clusters else { return };
            let rank = explore.look.chosen.and_then(|site| clusters.rank_of_site.get(site)).map_or(0, |&rank| rank);
            choose(explore, &snapshot, rank.saturating_add_signed(by).min(clusters.ranked.len() as u32));
        }
        Intent::Follow if !snapshot.trail.is_empty() => app.experiment.viewer.order(Order::Follow(None)),
        Intent::Follow => {
            let nearby = (0..layout.extent().powi(2) as isize).map(|place| layout.site_of(place));
            match nearby.chain(0..snapshot.classes.len()).find(|&site| snapshot.classes[site] == Class::Mobile) {
                Some(site) => app.experiment.viewer.order(Order::Follow(Some(site))),
                None => app.refuse(Error::input("no particle of this sample can move")),
            }
        }
        Intent::Click => {
            if let Some(place) = explore.pointed {
                picture::click(app, &snapshot, &layout, layout.site_of(place), false);
            }
        }
    }
    app.context.request_repaint();
}

/// Picks out the cluster of this rank, and turns the picture to where it is thickest. Rank 0 is none.
pub fn choose(explore: &mut Explore, snapshot: &Snapshot, rank: u32) {
    let Some(clusters) = &snapshot.clusters else { return };
    let cluster = (rank as usize).checked_sub(1).and_then(|index| clusters.ranked.get(index));
    explore.look.chosen = cluster.map(|cluster| cluster.first_site);
    let Some(site) = explore.look.chosen else { return };
    explore.shown = if explore.stuck == Stuck::Frozen { Shown::Frozen } else { Shown::NeverMoved };
    explore.look.centre = site;
    if let Some(lattice) = snapshot.model.shape().lattice().filter(|lattice| lattice.dimensions == 3) {
        let mut in_slice = vec![0u32; lattice.side];
        for (site, _) in clusters.rank_of_site.iter().enumerate().filter(|&(_, &found)| found == rank) {
            in_slice[lattice.site_position(site)[explore.look.cut.axis]] += 1;
        }
        explore.look.cut.depth = (0..lattice.side).max_by_key(|&depth| in_slice[depth]).unwrap_or(0);
    }
}

/// Keeps a followed particle, or else a single hop, in the picture.
fn track(explore: &mut Explore, snapshot: &Snapshot) {
    let target = snapshot.trail.last().copied().or(snapshot.hop.map(|[_, to]| to));
    let is_new = std::mem::replace(&mut explore.tracked, snapshot.serial) != snapshot.serial;
    let Some(site) = target.filter(|&site| is_new && Layout::new(snapshot, &explore.look).cell_of(site).is_none())
    else {
        return;
    };
    let look = &mut explore.look;
    look.centre = site;
    if let Some(lattice) = snapshot.model.shape().lattice() {
        look.cut.depth = lattice.site_position(site)[look.cut.axis];
        look.cut.layer = look.cut.layer.map(|_| site % lattice.layers);
    }
}
