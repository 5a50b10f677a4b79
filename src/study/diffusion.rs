//! The figures of D over density, and the breakdown of the Stokes-Einstein relation.

use super::analysis::{DiffusionFit, Family, Outcome};
use super::charts::distinguishing;
use super::single_density::Swept;
use crate::figure::{Axis, Figure, Ink, Pen, Ramp, Series, Style};
use crate::fit::Resampled;
use crate::observable::tracers::{DIFFUSION, T_PERSISTENCE};
use crate::run::Curves;

/// D·t*, which would not depend on ρ if the Stokes-Einstein relation held.
pub fn stokes_einstein_product(curves: &Curves) -> Option<Resampled> {
    Resampled::derive(&[curves.estimates.number(DIFFUSION)?, curves.t_star.as_ref()?], |both| {
        Some(vec![both[0] * both[1]])
    })?
    .pop()
}

/// D, D·t* and τp against density or, if given, what is `swept` in its place. Each has a name for its file.
pub fn figures(families: &[&Family], swept: Option<Swept>) -> [(&'static str, Figure); 3] {
    let outcomes = Vec::from_iter(families.iter().flat_map(|family| &family.members));
    let figure = |name: &str, y: Axis, read: fn(&Curves) -> Option<Resampled>| match swept {
        Some(swept) => swept.figure(y, &outcomes, |curves| Some(read(curves)?.estimate())),
        None => over_density(name, y, families, read),
    };
    let mut diffusion =
        figure("Diffusion constant", Axis::log("D"), |curves| curves.estimates.number(DIFFUSION).cloned());
    for (colour, family) in families.iter().enumerate() {
        if let Some(DiffusionFit { power_law: Ok(fit), .. }) = &family.diffusion {
            let label = format!("{}, power law", diffusion.series[colour].label);
            diffusion.series.push(Series::of_function(label, Style::Line, colour, fit.range, |x| fit.at(x)).unlisted());
        }
    }
    if diffusion.series.len() > families.len() {
        let colour = if families.len() == 1 { 0 } else { Ink::NEUTRAL };
        diffusion.series.push(Series::new("power law", Style::Line, colour, []));
    }
    let product = figure("Stokes-Einstein product", Axis::linear("D·t*").including([0.0]), stokes_einstein_product);
    let mut persistence =
        figure("Persistence time", Axis::log("τp"), |curves| curves.estimates.number(T_PERSISTENCE).cloned());
    diffusion.is_from_start_only = true;
    persistence.is_from_start_only = true;
    [("diffusion", diffusion), ("stokes_einstein", product), ("t_persistence", persistence)]
}

/// A series of dots for each family.
fn over_density(name: &str, y: Axis, families: &[&Family], read: fn(&Curves) -> Option<Resampled>) -> Figure {
    let heading = format!("{} against density", y.label);
    let pens = Pen::ordered(Ramp::Cool, families.len());
    let mut figure = Figure::new(format!("{name} {heading}"), Axis::density(), y).headed(heading).with_pens(pens);
    let labels = distinguishing(&Vec::from_iter(families.iter().map(|family| family.plan())), false);
    for (colour, (family, label)) in families.iter().zip(labels).enumerate() {
        figure.x.includes.extend(family.members.iter().map(Outcome::density));
        let points =
            family.members.iter().filter_map(|member| Some((member.density(), read(&member.curves)?.estimate())));
        figure.series.push(Series::new(label, Style::Dots, colour, points));
    }
    figure
}
