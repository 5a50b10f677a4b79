//! The figures of a sweep that has one density: its values against the size, M or m.

use super::analysis::Outcome;
use super::charts::distinguishing;
use crate::figure::{Axis, Figure, Pen, Ramp, Series, Style};
use crate::fit::Estimate;
use crate::formatting::significant;
use crate::run::{Curves, Plan};

/// A parameter that takes the place of ρ on the horizontal axis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Swept {
    /// L on a lattice, and N on a random graph.
    Size,
    Layers,
    NeighbourLimit,
}

impl Swept {
    const ALL: [Self; 3] = [Self::Size, Self::Layers, Self::NeighbourLimit];

    /// The first parameter in which the plans differ, if they have one density.
    pub fn of(plans: &[Plan]) -> Option<Self> {
        let first = plans.first()?;
        let has_one_density = plans.iter().all(|plan| plan.model.asked_density() == first.model.asked_density());
        let differs = |swept: &Self| plans.iter().any(|plan| swept.value(plan) != swept.value(first));
        Self::ALL.into_iter().find(differs).filter(|_| has_one_density)
    }

    fn value(self, plan: &Plan) -> usize {
        let lattice = plan.model.shape().lattice();
        match self {
            Self::Size => lattice.map_or(plan.model.sites(), |lattice| lattice.side),
            Self::Layers => lattice.map_or(1, |lattice| lattice.layers),
            Self::NeighbourLimit => plan.model.neighbour_limit() as usize,
        }
    }

    /// A series of dots for each combination of the other parameters.
    pub fn figure(self, y: Axis, outcomes: &[&Outcome], read: impl Fn(&Curves) -> Option<Estimate>) -> Figure {
        let is_lattice = outcomes.iter().all(|outcome| outcome.plan.model.shape().lattice().is_some());
        let x = match self {
            Self::Size if is_lattice => Axis::linear("L"),
            Self::Size => Axis::log("N"),
            Self::Layers => Axis::linear("M"),
            Self::NeighbourLimit => Axis::linear("m"),
        };
        let mut figure = Figure::new(format!("{} against {}", y.label, x.label), x, y);
        let others = |plan: &Plan| (Self::ALL.map(|other| (other != self).then(|| other.value(plan))), plan.seed);
        let mut ordered = outcomes.to_vec();
        ordered.sort_by_key(|outcome| (others(&outcome.plan), self.value(&outcome.plan)));
        let lines = Vec::from_iter(ordered.chunk_by(|a, b| others(&a.plan) == others(&b.plan)));
        figure.pens = Pen::ordered(Ramp::Cool, lines.len());
        // The name of a single line is the density, which is all that its points have in common.
        let labels = distinguishing(&Vec::from_iter(lines.iter().map(|line| line[0].plan)), true);
        for (colour, (line, label)) in lines.into_iter().zip(labels).enumerate() {
            let place = |outcome: &&Outcome| self.value(&outcome.plan) as f64;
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
