//! Results in words.

use super::ageing_report;
use crate::fit::{Estimate, Form, Resampled};
use crate::formatting::{columns, counted, grouped, percent, significant};
use crate::model::Model;
use crate::observable::tracers::{NO_DIFFUSION_BETWEEN_WALLS, NO_DISPLACEMENT};
use crate::observable::{Observable, g4};
use crate::run::{Curves, Ending, FrozenShares, Relaxation, Run, Share, Verdict};
use crate::study::{Analysis, Family, Outcome, Quantity, Time, Trend, charts, diffusion, sweep};

/// The last line under results from two or three batches.
const ROUGH_RESULTS: &str = "\nTwo or three batches give no error that can be trusted. For errors and more digits, use --replicas 2048 or more.";

/// The density obtained, where rounding to whole particles has changed it visibly.
fn density_obtained(model: &Model) -> Option<String> {
    ((model.density() - model.asked_density()).abs() > 5e-5).then(|| format!("{:.4}", model.density()))
}

/// A line for a model with random pins, and otherwise nothing.
fn free_sites_in_words(model: &Model) -> String {
    if model.particles_pinned_at_random() == 0 {
        return String::new();
    }
    let [sites, particles] = [model.free_sites(), model.free_particles()].map(grouped);
    format!("All results are over the {sites} free sites, with their {particles} particles.\n")
}

pub fn run(run: &Run, curves: &Curves) -> String {
    let plan = run.plan();
    let shard = if run.shard() == Share::WHOLE { String::new() } else { format!(" of shard {}", run.shard()) };
    let sites = grouped(plan.model.sites_outside_walls());
    let particles = counted(plan.model.particles(), "particle", "particles");
    let obtained = density_obtained(&plan.model).map(|rho| format!(" (so ρ = {rho})")).unwrap_or_default();
    let outside = if plan.model.walls().is_some() { " outside the walls" } else { "" };
    let free = free_sites_in_words(&plan.model);
    let mut text = format!(
        "{}\n{sites} sites{outside}, {particles}{obtained}, {} replicas{shard}{}, seed {}\n{free}\n",
        plan.model,
        grouped(curves.replicas),
        plan.method(),
        plan.seed
    );
    let Some(end_time) = curves.end_time() else { return text + "Nothing was measured." };
    text += &match plan.model.reservoir() {
        Some(reservoir) => ageing_report::tables(curves, reservoir.end()),
        None => table_and_times(curves),
    };
    for line in plan.measured().definitions().flat_map(|definition| curves.estimates.report(definition.name)) {
        text += &format!("{line}\n");
    }
    if let Some(frozen) = curves.frozen {
        text += &format!("Culling finds {}.\n", frozen.finding());
        if frozen.verdict() != Verdict::NothingFrozen {
            text += &format!("{}\n", frozen.verdict_in_words());
        }
    }
    let end = significant(end_time, 3);
    let level = plan.end_level();
    text += &match run.end().filter(|_| run.is_finished()) {
        Some((_, Ending::Until)) if plan.stop_below.is_some() => {
            format!("The run ended at t = {end}, as you asked, before C fell below {level}.")
        }
        Some((_, Ending::TimeLimit)) if plan.stop_below.is_some() => {
            format!("The run ended at t = {end}, which is the last measuring time, before C fell below {level}.")
        }
        Some((_, Ending::Until)) if plan.until.is_none() => format!("The run ended at t = {end}, with its schedule."),
        Some((_, Ending::Until)) => format!("The run ended at t = {end}, as you asked."),
        Some((_, Ending::Relaxed)) => {
            format!("The run ended at t = {end}, when the first batch's C had fallen below {level}.")
        }
        Some((_, Ending::TimeLimit)) if curves.frozen.is_some_and(|frozen| frozen.may_prevent_the_end()) => {
            format!("The run ended at the limit of t = {end}, since frozen particles keep C from falling below 0.05.")
        }
        Some((_, Ending::TimeLimit)) => {
            format!(
                "The run ended at the limit of t = {end}, before C fell below 0.05. To go further, use --until or --stop-below."
            )
        }
        None => format!("Unfinished: these replicas had reached t = {end}."),
    };
    if !curves.has_errors() && curves.is_open {
        text += "\nOne batch is too little to estimate errors. Use more --replicas.";
    } else if !curves.has_errors() {
        text +=
            "\nOne batch is too little to estimate errors, and its χ4 is too low at short times. Use more --replicas.";
    } else if curves.has_rough_errors() {
        text += ROUGH_RESULTS;
    }
    text
}

/// C and χ4 at each decade, and then t* and t4.
fn table_and_times(curves: &Curves) -> String {
    let mut rows = vec![["t", "C", "χ4"].map(String::from).to_vec()];
    let shown = curves.points.iter().enumerate().filter(|(tick, _)| tick % 10 == 0 || tick + 1 == curves.points.len());
    rows.extend(
        shown.map(|(_, point)| vec![significant(point.time, 3), point.correlation.to_string(), point.chi4.to_string()]),
    );
    let mut text = columns(&rows);
    text += &format!("\n{}", curves.relaxation());
    text += &curves.why_no_t_star().map_or(", where C = 1/e\n".into(), |reason| format!(": {reason}\n"));
    if let (Some(time), Some(height)) = (curves.t4(), curves.chi4_max()) {
        text += &format!("t4 = {time}, where χ4 peaks at {height}\n");
    }
    text.extend(curves.why_no_t4().map(|reason| format!("no t4: {reason}\n")));
    text
}

pub fn sweep(analysis: &Analysis) -> String {
    if analysis.outcomes().any(|outcome| outcome.plan.model.is_open()) {
        return ageing_report::sweep(&Vec::from_iter(analysis.outcomes()));
    }
    let mut text = table_of_points(&Vec::from_iter(analysis.outcomes()));
    let of_seed = |seed: u64| if analysis.has_several_seeds() { format!(", seed {seed}") } else { String::new() };
    let densities = analysis.families.iter().map(|family| family.members.len()).max().unwrap_or(0);
    let densities_needed = Form::PowerLaw.parameters().len() + 1;
    if densities < densities_needed {
        text +=
            &format!("\nt* and t4 are not fitted over ρ, since that needs at least {densities_needed} densities.\n");
    }
    for family in &analysis.families {
        let lines = fits_over_density(family);
        if !lines.is_empty() {
            let model = family.model();
            text += &format!("\n{}{}\n", model.family_in_words(), of_seed(family.plan().seed));
            text.extend(lines.iter().map(|line| format!("  {line}\n")));
        }
    }
    for trends in analysis.trends.chunks(4).filter(|_| densities >= densities_needed) {
        let model = trends[0].model;
        let size = model.shape().size_in_words();
        let pins = if model.conditions().pinned_share > 0.0 {
            format!(", {}", model.conditions().pinned_in_words())
        } else {
            String::new()
        };
        let limit = model.neighbour_limit();
        text += &format!("\n{size}{pins}, m = {limit}{}, against M, as limit + a·M^(−p)\n", of_seed(trends[0].seed));
        let line = |trend: &Trend| format!("  {}: {}\n", trend.symbol(), sweep::describe(&trend.fit, trend.time));
        text.extend(trends.iter().map(line));
    }
    if analysis.outcomes().any(|outcome| outcome.curves.has_rough_errors()) {
        text += ROUGH_RESULTS;
    }
    text
}

/// A row for each point. A column is shown only if some point needs it.
fn table_of_points(outcomes: &[&Outcome]) -> String {
    let or_none = |estimate: Option<Estimate>| estimate.map_or("none".into(), |found| found.to_string());
    let t_star = |outcome: &Outcome| match outcome.curves.relaxation() {
        Relaxation::After(end) => format!("above {}", significant(end, 3)),
        _ => or_none(outcome.curves.t_star()),
    };
    let mut rows = vec![vec![String::new()]];
    rows.extend(charts::labelled(outcomes).into_iter().map(|(label, _)| vec![label]));
    let mut add_column = |header: &str, cell: &dyn Fn(&Outcome) -> String| {
        rows[0].push(header.into());
        rows[1..].iter_mut().zip(outcomes).for_each(|(row, outcome)| row.push(cell(outcome)));
    };
    if outcomes.iter().any(|outcome| density_obtained(&outcome.plan.model).is_some()) {
        add_column("ρ obtained", &|outcome| format!("{:.4}", outcome.density()));
    }
    add_column("t*", &t_star);
    add_column("t4", &|outcome| or_none(outcome.curves.t4()));
    add_column("χ4 at t4", &|outcome| or_none(outcome.curves.chi4_max()));
    if outcomes.iter().any(|outcome| outcome.plan.observables.contains(Observable::G4)) {
        for (header, name) in [("ξ4", g4::AS_IN_THE_PAPER.xi4), ("ξ4 corrected", g4::CORRECTED.xi4)] {
            add_column(header, &|outcome| or_none(outcome.curves.estimates.number(name).map(Resampled::estimate)));
        }
    }
    if outcomes.iter().any(|outcome| outcome.plan.observables.contains(Observable::Tracers)) {
        add_column("τp", &|outcome| or_none(outcome.curves.t_persistence()));
        add_column("D", &|outcome| or_none(outcome.curves.diffusion()));
        add_column("D·t*", &|outcome| {
            or_none(diffusion::stokes_einstein_product(&outcome.curves).map(|product| product.estimate()))
        });
    }
    if outcomes.iter().any(|outcome| outcome.curves.frozen.is_some_and(|frozen| frozen.share_with_frozen > 0.0)) {
        let mut add_frozen = |header: &str, cell: fn(FrozenShares) -> String| {
            add_column(header, &|outcome| outcome.curves.frozen.map(cell).unwrap_or_default());
        };
        add_frozen("replicas with frozen", |frozen| percent(frozen.share_with_frozen));
        add_frozen("frozen particles", |frozen| percent(frozen.frozen_fraction));
        add_frozen("floor of C", |frozen| frozen.floor_in_words());
    }
    columns(&rows)
}

/// A line for each fit that the family has densities enough for, and for what is left out of it.
fn fits_over_density(family: &Family) -> Vec<String> {
    let can_have = |form: Form| family.members.len() > form.parameters().len();
    let mut lines = Vec::new();
    for time in Time::BOTH.into_iter().filter(|_| can_have(Form::PowerLaw)) {
        let fits = family.fits(time);
        let symbol = time.symbol();
        lines.push(format!("{symbol}, power law: {}", sweep::describe(&fits.power_law, time)));
        lines.push(format!("{symbol}, double exponential: {}", sweep::describe(&fits.double_exponential, time)));
        lines.extend(fits.left_out.in_words(time.quantity()).iter().map(|line| line.join(": ")));
    }
    match &family.diffusion {
        Some(fit) if can_have(Form::Vanishing) => {
            lines.push(format!("D, as A·(ρc − ρ)^φ: {}", sweep::describe_diffusion(&fit.power_law)));
            lines.extend(fit.left_out.in_words(Quantity::Diffusion).iter().map(|line| line.join(": ")));
        }
        None if family.plan().observables.contains(Observable::Tracers) => {
            let has_walls = family.model().walls().is_some();
            lines.push(format!("no D: {}", if has_walls { NO_DIFFUSION_BETWEEN_WALLS } else { NO_DISPLACEMENT }));
        }
        _ => {}
    }
    lines
}
