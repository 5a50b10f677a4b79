//! Results in words.

use super::terminal::columns;
use crate::fit::Estimate;
use crate::formatting::{counted, density, grouped, percent, significant};
use crate::observable::Observable;
use crate::observable::tracers::NO_DISPLACEMENT;
use crate::run::{Curves, Ending, Frozen, Relaxation, Run, Shard};
use crate::study::{Analysis, Time, charts, diffusion, sweep};

pub fn run(run: &Run, curves: &Curves) -> String {
    let plan = run.plan();
    let shard = if run.shard() == Shard::WHOLE { String::new() } else { format!(" of shard {}", run.shard()) };
    let sites = grouped(plan.model.sites());
    let particles = counted(plan.model.particles(), "particle", "particles");
    let mut text = format!(
        "{}\n{sites} sites, {particles}, {} replicas{shard}{}, seed {}\n\n",
        plan.model,
        grouped(curves.replicas),
        plan.method(),
        plan.seed
    );
    let Some(last) = curves.points.last() else { return text + "Nothing was measured." };
    let mut rows = vec![["t", "C", "χ4"].map(String::from).to_vec()];
    let shown = curves.points.iter().enumerate().filter(|(tick, point)| tick % 10 == 0 || *point == last);
    rows.extend(
        shown.map(|(_, point)| vec![significant(point.time, 3), point.correlation.to_string(), point.chi4.to_string()]),
    );
    text += &columns(&rows);
    text += &format!("\n{}", curves.relaxation());
    text += if curves.t_star.is_some() { ", where C = 1/e\n" } else { ": C never fell to 1/e\n" };
    text += &match (curves.t4(), curves.chi4_max()) {
        (Some(time), Some(height)) => format!("t4 = {time}, where χ4 peaks at {height}\n"),
        _ => "no t4: χ4 shows no clear peak within this run\n".into(),
    };
    for line in plan.observables.definitions().flat_map(|definition| definition.report(&curves.estimates)) {
        text += &format!("{line}\n");
    }
    let end = significant(last.time, 3);
    text += &match run.end().filter(|_| run.is_finished()) {
        Some((_, Ending::Until)) => format!("Ended at t = {end}, as asked."),
        Some((_, Ending::Relaxed)) => format!("Ended at t = {end}, when the first batch's C had fallen below 0.05."),
        Some((_, Ending::TimeLimit)) => {
            format!("Ended at the limit of t = {end}, before C fell below 0.05; --until goes further.")
        }
        None => format!("Unfinished: these replicas had reached t = {end}."),
    };
    text + match curves.replicas / crate::engine::BATCH_REPLICAS {
        1 => "\nOne batch gives no errors, and its χ4 is the variance within the batch, too low at short times.",
        2..8 => "\nErrors from fewer than 8 batches (4096 replicas) are themselves rough.",
        _ => "",
    }
}

pub fn sweep(analysis: &Analysis) -> String {
    let outcomes: Vec<_> = analysis.outcomes().collect();
    let or_none = |estimate: Option<Estimate>| estimate.map_or("none".into(), |found| found.to_string());
    let mut rows = vec![["", "t*", "t4", "χ4 at t4"].map(String::from).to_vec()];
    let has_tracers = outcomes.iter().any(|outcome| outcome.plan.observables.contains(Observable::Tracers));
    if has_tracers {
        rows[0].extend(["τp", "D", "D·t*"].map(String::from));
    }
    for (label, curves) in charts::labelled(&outcomes) {
        let t_star = match curves.relaxation() {
            Relaxation::After(end) => format!("above {}", significant(end, 3)),
            _ => or_none(curves.t_star()),
        };
        let mut row = vec![label, t_star, or_none(curves.t4()), or_none(curves.chi4_max())];
        if has_tracers {
            let product = diffusion::stokes_einstein_product(curves).map(|product| product.estimate());
            row.extend([curves.t_persistence(), curves.diffusion(), product].map(or_none));
        }
        rows.push(row);
    }
    let mut text = columns(&rows);
    let of_seed = |seed: u64| if analysis.has_several_seeds() { format!(", seed {seed}") } else { String::new() };
    for family in &analysis.families {
        let model = family.model();
        text += &format!("\n{}, m = {}{}\n", model.shape(), model.neighbour_limit(), of_seed(family.plan().seed));
        for (time, fits) in Time::BOTH.map(|time| (time, family.fits(time))) {
            let symbol = time.symbol();
            text += &format!("  {symbol}, power law: {}\n", sweep::describe(&fits.power_law, time));
            text += &format!("  {symbol}, double exponential: {}\n", sweep::describe(&fits.double_exponential, time));
            if !fits.left_out.is_empty() {
                let densities: Vec<String> = fits.left_out.iter().map(|&rho| density(rho)).collect();
                text += &format!("  left out for want of a {symbol}: ρ = {}\n", densities.join(", "));
            }
        }
        if let Some(fit) = &family.diffusion {
            text += &format!("  D, as A·(ρc − ρ)^φ: {}\n", sweep::describe_diffusion(&fit.power_law));
            if !fit.left_out.is_empty() {
                let densities: Vec<String> = fit.left_out.iter().map(|&rho| density(rho)).collect();
                text += &format!("  left out, since D needs a later --until: ρ = {}\n", densities.join(", "));
            }
        } else if has_tracers {
            text += &format!("  no D: {NO_DISPLACEMENT}\n");
        }
    }
    for trends in analysis.trends.chunks(4) {
        let side = trends[0].model.shape().lattice().map_or(0, |lattice| lattice.side);
        let limit = trends[0].model.neighbour_limit();
        text += &format!("\nL = {side}, m = {limit}{}, against M, as limit + a·M^(−p)\n", of_seed(trends[0].seed));
        text.extend(
            trends.iter().map(|trend| format!("  {}: {}\n", trend.symbol(), sweep::describe(&trend.fit, trend.time))),
        );
    }
    text
}

/// What is frozen, in one clause.
pub fn frozen(frozen: &Frozen) -> String {
    let replicas = counted(frozen.per_replica().len(), "replica", "replicas");
    match frozen.replicas_with_frozen() {
        0 => format!("no frozen cluster in {replicas}"),
        found => format!(
            "a frozen cluster in {} of {replicas} ({}), with {} of all particles",
            grouped(found),
            percent(frozen.share_with_frozen()),
            percent(frozen.frozen_fraction())
        ),
    }
}
