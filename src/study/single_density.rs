//! The figures of a sweep that has one density: its values against the size, M, m or the pinned share.

use super::analysis::Outcome;
use super::charts::distinguishing;
use crate::figure::{Axis, Figure, Pen, Ramp, Series, Style};
use crate::fit::Estimate;
use crate::formatting::significant;
use crate::model::AXIS_NAMES;
use crate::run::{Curves, Plan};

/// A parameter that takes the place of ρ on the horizontal axis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Swept {
    Size,
    Layers,
    NeighbourLimit,
    PinnedShare,
}

/// The number that stands for the size of each of some graphs.
#[derive(Debug, Clone, Copy)]
enum Size {
    /// The side along this axis. In each box, all sides that differ between the boxes have that length.
    Side(usize),
    Sites,
}

impl Size {
    fn of(plans: &[Plan]) -> (Self, Axis) {
        let sites = (Self::Sites, Axis::log("N"));
        let lattices = plans.iter().map(|plan| plan.model.shape().lattice());
        let Some(lattices) = lattices.collect::<Option<Vec<_>>>() else { return sites };
        let differs = |axis: &usize| lattices.iter().any(|lattice| lattice.sides[*axis] != lattices[0].sides[*axis]);
        let axes = Vec::from_iter((0..3).filter(differs));
        let Some(&first) = axes.first() else { return sites };
        if !lattices.iter().all(|lattice| axes.iter().all(|&axis| lattice.sides[axis] == lattice.sides[first])) {
            return sites;
        }
        let names = Vec::from_iter(axes.iter().map(|&axis| AXIS_NAMES[axis]));
        let label =
            if axes.len() == lattices[0].dimensions { "L".into() } else { format!("L along {}", names.join(" and ")) };
        (Self::Side(first), Axis::linear(&label))
    }
}

impl Swept {
    const ALL: [Self; 4] = [Self::Size, Self::Layers, Self::NeighbourLimit, Self::PinnedShare];

    /// The first parameter in which the plans differ, if they have one density.
    pub fn of(plans: &[Plan]) -> Option<Self> {
        let first = plans.first()?;
        let has_one_density = plans.iter().all(|plan| plan.model.asked_density() == first.model.asked_density());
        let differs = |swept: &Self| plans.iter().any(|plan| swept.order(plan) != swept.order(first));
        Self::ALL.into_iter().find(differs).filter(|_| has_one_density)
    }

    /// Tells the values of this parameter apart, and orders them.
    fn order(self, Plan { model, .. }: &Plan) -> (u128, [usize; 3]) {
        let number = match self {
            Self::Size => return model.shape().size_order(),
            Self::Layers => model.shape().lattice().map_or(1, |lattice| lattice.layers) as u64,
            Self::NeighbourLimit => model.neighbour_limit().into(),
            Self::PinnedShare => model.conditions().pinned_share.to_bits(),
        };
        (number.into(), [0; 3])
    }

    /// Tells apart and orders the plans that differ in anything else than this parameter and the density.
    pub fn order_of_others(self, plan: &Plan) -> impl Ord + use<> {
        (Self::ALL.map(|other| (other != self).then(|| other.order(plan))), plan.seed)
    }

    /// The horizontal axis for these plans, and the place of a plan on it.
    pub fn axis(self, plans: &[Plan]) -> (Axis, impl Fn(&Plan) -> f64 + use<>) {
        let (size, axis_of_size) = Size::of(plans);
        let axis = match self {
            Self::Size => axis_of_size,
            Self::Layers => Axis::linear("M"),
            Self::NeighbourLimit => Axis::linear("m"),
            Self::PinnedShare => Axis::linear("pinned share"),
        };
        let place = move |Plan { model, .. }: &Plan| match (self, size, model.shape().lattice()) {
            (Self::Size, Size::Side(axis), Some(lattice)) => lattice.sides[axis] as f64,
            (Self::Size, ..) => model.sites() as f64,
            (Self::Layers, _, lattice) => lattice.map_or(1, |lattice| lattice.layers) as f64,
            (Self::NeighbourLimit, ..) => model.neighbour_limit().into(),
            (Self::PinnedShare, ..) => model.conditions().pinned_share,
        };
        (axis, place)
    }

    /// A series of dots for each combination of the other parameters.
    pub fn figure(self, y: Axis, outcomes: &[&Outcome], read: impl Fn(&Curves) -> Option<Estimate>) -> Figure {
        let (x, place) = self.axis(&Vec::from_iter(outcomes.iter().map(|outcome| outcome.plan)));
        let mut figure = Figure::new(format!("{} against {}", y.label, x.label), x, y);
        let others = |plan: &Plan| self.order_of_others(plan);
        let mut ordered = outcomes.to_vec();
        ordered.sort_by_key(|outcome| (others(&outcome.plan), self.order(&outcome.plan)));
        let lines = Vec::from_iter(ordered.chunk_by(|a, b| others(&a.plan) == others(&b.plan)));
        figure.pens = Pen::ordered(Ramp::Cool, lines.len());
        // The name of a single line is the density, which is all that its points have in common.
        let labels = distinguishing(&Vec::from_iter(lines.iter().map(|line| line[0].plan)), true);
        for (colour, (line, label)) in lines.into_iter().zip(labels).enumerate() {
            let place = |outcome: &&Outcome| place(&outcome.plan);
            figure.x.includes.extend(line.iter().map(place));
            let finished = line.iter().filter(|outcome| outcome.finished);
            let points = finished.filter_map(|outcome| Some((place(outcome), read(&outcome.curves)?)));
            figure.series.push(Series::new(label, Style::Dots, colour, points));
        }
        let obtained = outcomes.iter().map(|outcome| outcome.density());
        let lowest = significant(obtained.clone().fold(1.0, f64::min), 4);
        let highest = significant(obtained.fold(0.0, f64::max), 4);
        if lowest == highest {
            return figure;
        }
        figure.captioned(format!(
            "ρN is rounded to whole particles, so the density obtained goes from {lowest} to {highest}."
        ))
    }
}
