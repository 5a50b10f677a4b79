//! The figures of sweeps and of the Bethe theory.

use std::sync::OnceLock;

use super::analysis::{Family, Outcome, Time, Trend};
use super::paper;
use crate::figure::{Axis, Colour, Figure, Ink, Pen, Ramp, Rule, Series, Style};
use crate::fit::{Estimate, Form, Parameter};
use crate::formatting::density;
use crate::model::{MAX_DEGREE, Model};
use crate::run::charts::Labelled;
use crate::run::{Plan, Relaxation};
use crate::theory::{Bethe, FixedPoint};

/// The legend's words for where a fitted parameter moves to when the densest point is left out.
pub const WITHOUT_DENSEST: &str = "without the densest ρ";

/// Names each plan by the parameters in which they differ.
pub fn distinguishing(plans: &[Plan], with_density: bool) -> Vec<String> {
    const DENSITY: usize = 7;
    let are_all_random = plans.iter().all(|plan| plan.model.shape().lattice().is_none());
    let parts = |Plan { model, seed, .. }: &Plan| {
        let shape = model.shape();
        let (size, layers) = match shape.lattice() {
            Some(lattice) => (shape.size_in_words(), format!("M = {}", lattice.layers)),
            None if are_all_random => (shape.size_in_words(), String::new()),
            None => ("random graph".into(), String::new()),
        };
        let rho = if with_density { format!("ρ = {}", density(model.asked_density())) } else { String::new() };
        let kind = if shape.lattice().is_some() { shape.kind().name() } else { "cubic" };
        let walls = model.walls().map_or("no walls".into(), |walls| walls.to_string());
        let pinned = model.conditions().pinned_in_words();
        [
            kind.into(),
            size,
            layers,
            walls,
            pinned,
            model.reservoir().map_or("no reservoir".into(), |reservoir| reservoir.in_words()),
            format!("m = {}", model.neighbour_limit()),
            rho,
            format!("seed {seed}"),
        ]
    };
    let all: Vec<[String; 9]> = plans.iter().map(parts).collect();
    let differs = |index: usize| all.iter().any(|parts| parts[index] != all[0][index]);
    let name = |(plan, parts): (&Plan, &[String; 9])| {
        let first = usize::from(plan.model.shape().lattice().is_none());
        let shown: Vec<&str> = (first..parts.len())
            .filter(|&index| differs(index) && !parts[index].is_empty())
            .map(|index| parts[index].as_str())
            .collect();
        if !shown.is_empty() {
            shown.join(", ")
        } else if with_density {
            parts[DENSITY].clone()
        } else {
            plan.model.shape().to_string()
        }
    };
    plans.iter().zip(&all).map(name).collect()
}

/// The pens for the curves of these runs. Their colours follow the density, or at one density the order of the runs.
pub fn pens(outcomes: &[&Outcome]) -> Vec<Pen> {
    let density_of = |outcome: &&Outcome| outcome.plan.model.asked_density();
    let mut densities = Vec::from_iter(outcomes.iter().map(density_of));
    densities.sort_by(f64::total_cmp);
    densities.dedup();
    if densities.len() < 2 {
        return Pen::ordered(Ramp::Cool, outcomes.len());
    }
    let by_density = Pen::ordered(Ramp::Warm, densities.len());
    let family_of = |Outcome { plan: Plan { model, seed, .. }, .. }: &Outcome| {
        (model.shape(), model.neighbour_limit(), model.conditions().order_without_density(), *seed)
    };
    let families = Vec::from_iter(outcomes.chunk_by(|a, b| family_of(a) == family_of(b)));
    let mut pens = Vec::new();
    for (family, members) in families.iter().enumerate() {
        for member in *members {
            let pen = by_density[densities.partition_point(|&lower| lower < density_of(member))];
            // Where several runs have one density, their dashes tell them apart.
            pens.push(if families.len() > 1 { Pen { pattern: family, ..pen } } else { pen });
        }
    }
    pens
}

pub fn labelled<'a>(outcomes: &[&'a Outcome]) -> Vec<Labelled<'a>> {
    let labels = distinguishing(&outcomes.iter().map(|outcome| outcome.plan).collect::<Vec<_>>(), true);
    labels.into_iter().zip(outcomes.iter().map(|outcome| &outcome.curves)).collect()
}

/// A relaxation time against density, with its fits and, if wanted, the paper's.
pub fn times(families: &[&Family], time: Time, with_paper: bool) -> Figure {
    let symbol = time.symbol();
    let name = if time == Time::Star { "Relaxation time t*" } else { "Time t₄ of the peak of χ₄" };
    let mut figure = Figure::new(format!("{name} against density"), Axis::density(), Axis::log(symbol))
        .headed(format!("{symbol} against density"))
        .with_pens(Pen::ordered(Ramp::Cool, families.len()));
    let labels = distinguishing(&families.iter().map(|family| family.plan()).collect::<Vec<_>>(), false);
    // Each kind of line is named once, in a neutral colour, however many families have one.
    let mut keys: Vec<(&str, Style)> = Vec::new();
    for (colour, (family, label)) in families.iter().zip(labels).enumerate() {
        figure.x.includes.extend(family.members.iter().map(Outcome::density));
        let quantity = time.quantity();
        let points = |is_fitted: bool| {
            let is_wanted =
                move |member: &&Outcome| quantity.to_fit(&member.curves, member.finished).is_ok() == is_fitted;
            let wanted = family.members.iter().filter(is_wanted);
            wanted.filter_map(|member| Some((member.density(), quantity.of(&member.curves)?.estimate())))
        };
        figure.series.push(Series::new(&label, Style::Dots, colour, points(true)));
        let bound = |member: &Outcome| match member.curves.relaxation() {
            Relaxation::After(end) if time == Time::Star => Some((member.density(), Estimate::bare(end))),
            _ => None,
        };
        let mut extras = vec![
            ("frozen or unfinished, not fitted", Series::new("", Style::Rings, colour, points(false))),
            ("lower bound", Series::new("", Style::LowerBounds, colour, family.members.iter().filter_map(bound))),
        ];
        let fits = family.fits(time);
        for (name, style, fit) in [
            ("power law", Style::Line, &fits.power_law),
            ("double exponential", Style::Dashed, &fits.double_exponential),
        ] {
            if let Ok(fit) = fit
                && (style == Style::Line || families.len() == 1)
            {
                extras.push((name, Series::of_function("", style, colour, fit.range, |x| fit.at(x))));
            }
        }
        if let Some(theirs) = paper::time_fit(&family.model(), time, Form::PowerLaw).filter(|_| with_paper) {
            let range = paper::density_range(&family.model());
            extras.push((
                "the paper's power law",
                Series::of_function("", Style::Dotted, Ink::NEUTRAL, range, |x| theirs.at(x)),
            ));
        }
        for (name, series) in extras.into_iter().filter(|(_, series)| !series.points.is_empty()) {
            if !keys.contains(&(name, series.style)) {
                keys.push((name, series.style));
            }
            figure.series.push(Series { label: format!("{label}, {name}"), ..series.unlisted() });
        }
    }
    let key_colour = |style| if families.len() == 1 && style != Style::Dotted { 0 } else { Ink::NEUTRAL };
    figure.series.extend(keys.into_iter().map(|(name, style)| Series::new(name, style, key_colour(style), [])));
    figure
}

/// ρc, or the exponents, against 1/M, with their fits and, if wanted, the paper's.
pub fn trends(trends: &[&Trend], with_paper: bool) -> Figure {
    let of_exponent = trends.first().is_some_and(|trend| trend.parameter == Parameter::Exponent);
    let (title, y) = if of_exponent {
        ("Exponent of the power law against 1/M", "exponent")
    } else {
        ("Fitted critical density ρc against 1/M", "ρc")
    };
    let mut figure = Figure::new(title, Axis::linear("1/M").including([0.0, 1.0]), Axis::linear(y));
    // Colours stand for ρ and M in the figures beside this one, so it has none. The last two pens draw the paper's fits.
    let greys = [Colour::Neutral, Colour::Faint, Colour::Neutral, Colour::Faint];
    figure.pens = Vec::from_iter(greys.into_iter().enumerate().map(|(pattern, colour)| Pen { colour, pattern }));
    for (colour, trend) in trends.iter().enumerate() {
        let label = trend.symbol();
        let style = if trend.time == Time::Star { Style::Dots } else { Style::Rings };
        let points = trend.points.iter().map(|(layers, value)| (1.0 / layers, value.estimate()));
        figure
            .series
            .push(Series { in_legend: !trend.points.is_empty(), ..Series::new(&label, style, colour, points) });
        let shifted = trend.shifted.iter().map(|&(layers, value)| (1.0 / layers, Estimate::bare(value)));
        figure
            .series
            .push(Series::new(format!("{label}, {WITHOUT_DENSEST}"), Style::Crosses, colour, shifted).unlisted());
        if let Ok(fit) = &trend.fit {
            figure.series.push(Series::of_function(
                format!("{label}, fit"),
                Style::Patterned,
                colour,
                [0.0, 1.0],
                |x| fit.at(1.0 / x),
            ));
        }
        if let Some(theirs) = paper::trend(&trend.model, trend.time, trend.parameter).filter(|_| with_paper) {
            let label = format!("{label}, the paper's");
            figure
                .series
                .push(Series::of_function(label, Style::Patterned, colour + 2, [0.0, 1.0], |x| theirs.at(1.0 / x)));
        }
    }
    if trends.iter().any(|trend| !trend.shifted.is_empty()) {
        figure.series.push(Series::new(WITHOUT_DENSEST, Style::Crosses, Ink::NEUTRAL, []));
    }
    if let Some(bethe) = trends.first().filter(|_| !of_exponent).and_then(|trend| bethe_of(&trend.model)) {
        figure.y.includes.push(bethe.critical().density);
        figure.rules.push(bethe_rule(&bethe));
    }
    figure
}

/// A horizontal line at the critical density of the tree.
pub fn bethe_rule(bethe: &Bethe) -> Rule {
    let critical = bethe.critical().density;
    Rule::horizontal(format!("Bethe ρc = {critical:.3}"), critical)
}

/// Solved once for each degree and rule, since a window draws its figures in every frame. The theory has no pins.
pub fn bethe_of(model: &Model) -> Option<Bethe> {
    if model.particles_pinned_at_random() > 0 {
        return None;
    }
    static SOLVED: [[OnceLock<Option<Bethe>>; MAX_DEGREE]; MAX_DEGREE] =
        [const { [const { OnceLock::new() }; MAX_DEGREE] }; MAX_DEGREE];
    let degree = model.degree();
    let limit = model.neighbour_limit();
    *SOLVED[degree - 1][limit as usize].get_or_init(|| Bethe::new(degree as u32, limit).ok())
}

/// The densities worth drawing: from a little below the transition.
pub fn bethe_range(bethe: &Bethe) -> [f64; 2] {
    [((bethe.critical().density - 0.03) * 20.0).floor().clamp(0.0, 16.0) / 20.0, 1.0]
}

/// The stable and the unstable branch from ρc up, in steps that shrink towards the square root there.
fn branches(bethe: &Bethe) -> [Vec<FixedPoint>; 2] {
    let critical = bethe.critical().density;
    let densities = (0..=80).map(|step| critical + (1.0 - 1e-9 - critical) * (f64::from(step) / 80.0).powi(2));
    [
        densities.clone().filter_map(|rho| bethe.stable(rho).ok()).collect(),
        densities.filter_map(|rho| bethe.unstable(rho).ok().flatten()).collect(),
    ]
}

fn over_density(title: &str, y: &str, bethe: &Bethe) -> Figure {
    let mut figure =
        Figure::new(title, Axis::density().including(bethe_range(bethe)), Axis::linear(y).including([0.0, 1.0]));
    let critical = bethe.critical().density;
    figure.rules.push(Rule::vertical(format!("ρc = {critical:.3}"), critical));
    figure
}

pub fn bifurcation(bethe: &Bethe) -> Figure {
    let mut figure = over_density("Fixed points of the Bethe map", "probability", bethe);
    let [stable, unstable] = branches(bethe);
    let zero =
        Series::of_function("zero, where nothing is frozen", Style::Line, Ink::NEUTRAL, bethe_range(bethe), |_| 0.0);
    figure.series.push(zero.unlisted());
    for (colour, name) in ["Y", "B", "F"].into_iter().enumerate() {
        let read = |point: &FixedPoint| (point.density, Estimate::bare([point.y, point.b, point.f][colour]));
        let branch = Series::new(name, Style::Line, colour, stable.iter().map(read));
        figure.series.push(Series { is_named_on_plot: true, remarks: vec!["stable".into()], ..branch });
        figure.series.push(
            Series::new(format!("{name}, unstable"), Style::Dashed, colour, unstable.iter().map(read)).unlisted(),
        );
    }
    figure.series.extend((!unstable.is_empty()).then(|| Series::new("unstable", Style::Dashed, Ink::NEUTRAL, [])));
    figure
}

/// The theory's frozen share, under the (ρ, share) found by culling a random graph, which are its last series.
pub fn frozen_share(bethe: &Bethe, culled: &[(f64, f64)]) -> Figure {
    // The first three colours are those of Y, B and F.
    const COLOUR: usize = 4;
    let mut figure = over_density("Share of frozen particles on a tree", "frozen share", bethe);
    let below = [bethe_range(bethe)[0], bethe.critical().density];
    let [stable, _] = branches(bethe);
    let above = stable.iter().map(|point| (point.density, Estimate::bare(point.frozen_fraction)));
    figure.series.push(Series::new("Bethe theory", Style::Line, COLOUR, above));
    figure.series.push(Series::of_function("Bethe theory, below ρc", Style::Line, COLOUR, below, |_| 0.0).unlisted());
    figure.series.push(Series::new(
        "culling a random graph",
        Style::Rings,
        Ink::NEUTRAL,
        culled.iter().map(|&(rho, share)| (rho, Estimate::bare(share))),
    ));
    figure
}

/// Where to cull for [`frozen_share`].
pub fn culling_densities(bethe: &Bethe) -> Vec<f64> {
    let [low, high] = bethe_range(bethe);
    (0..20).map(|step| low + (high - low) * f64::from(step).max(0.2) / 20.0).collect()
}
