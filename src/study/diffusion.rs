//! D over density: its power law, and the breakdown of the Stokes-Einstein relation.

use super::charts::distinguishing;
use super::{Family, Outcome};
use crate::error::Result;
use crate::figure::{Axis, Figure, Ink, Series, Style};
use crate::fit::{Fit, Form, Resampled};
use crate::observable::Observable;
use crate::run::Curves;

/// D = A·(ρc − ρ)^φ through the runs of one family.
#[derive(Debug, Clone, PartialEq)]
pub struct DiffusionFit {
    pub power_law: Result<Fit>,
    /// The densities in the range whose D has not settled.
    pub left_out: Vec<f64>,
}

impl DiffusionFit {
    /// None unless the `members`, which are in rising order of density, measure a displacement.
    pub(super) fn new(members: &[Outcome], [low, high]: [f64; 2]) -> Option<Self> {
        let plan = members.first()?.plan;
        plan.model.shape().lattice().filter(|_| plan.observables.contains(Observable::Tracers))?;
        let mut points: Vec<(f64, &Resampled)> = Vec::new();
        let mut left_out = Vec::new();
        for member in members.iter().filter(|member| (low..=high).contains(&member.plan.model.asked_density())) {
            match member.curves.estimates.diffusion() {
                Some(diffusion) => points.push((member.density(), diffusion)),
                None => left_out.push(member.plan.model.asked_density()),
            }
        }
        Some(Self { power_law: super::analysis::fit_over_density(Form::Vanishing, points), left_out })
    }
}

/// D·t*, which would not depend on ρ if the Stokes-Einstein relation held.
pub fn stokes_einstein_product(curves: &Curves) -> Option<Resampled> {
    Resampled::derive(&[curves.estimates.diffusion()?, curves.t_star.as_ref()?], |both| Some(vec![both[0] * both[1]]))?
        .pop()
}

/// D, D·t* and τp against density, each with a name for its file.
pub fn figures(families: &[&Family]) -> [(&'static str, Figure); 3] {
    let mut diffusion =
        over_density("D against density", Axis::log("D"), families, |curves| curves.estimates.diffusion().cloned());
    for (colour, family) in families.iter().enumerate() {
        if let Some(DiffusionFit { power_law: Ok(fit), .. }) = &family.diffusion {
            let label = format!("{}, power law", diffusion.series[colour].label);
            diffusion.series.push(Series::of_function(label, Style::Line, colour, fit.range, |x| fit.at(x)).unlisted());
        }
    }
    if diffusion.series.len() > families.len() {
        let colour = if families.len() == 1 { 0 } else { Ink::NEUTRAL };
        diffusion.series.push(Series::new("A·(ρc − ρ)^φ", Style::Line, colour, []));
    }
    let product =
        over_density("D·t* against density", Axis::linear("D·t*").including([0.0]), families, stokes_einstein_product);
    let persistence = over_density("τp against density", Axis::log("τp"), families, |curves| {
        curves.estimates.t_persistence().cloned()
    });
    [("diffusion", diffusion), ("stokes_einstein", product), ("t_persistence", persistence)]
}

/// A series of dots for each family.
fn over_density(title: &str, y: Axis, families: &[&Family], read: fn(&Curves) -> Option<Resampled>) -> Figure {
    let mut figure = Figure::new(title, Axis::linear("ρ"), y);
    let labels = distinguishing(&Vec::from_iter(families.iter().map(|family| family.plan())), false);
    for (colour, (family, label)) in families.iter().zip(labels).enumerate() {
        figure.x.includes.extend(family.members.iter().map(Outcome::density));
        let points =
            family.members.iter().filter_map(|member| Some((member.density(), read(&member.curves)?.estimate())));
        figure.series.push(Series::new(label, Style::Dots, colour, points));
    }
    figure
}
