//! What a sweep writes beside the folders of its points.

use std::ops::Range;
use std::path::Path;

use super::{Analysis, Family, Outcome, Time, charts};
use crate::error::Result;
use crate::figure::{self, Figure};
use crate::files::results::{Record, figure_names, write_csv, write_figure};
use crate::files::{check_ours, replace};
use crate::fit::{Fit, Form};
use crate::formatting::{signed, significant};
use crate::model::Model;
use crate::run::{Curves, Plan, Settings};

/// The names of a form's parameters in files, and their symbols.
pub fn parameter_names(form: Form, time: Time) -> Vec<(&'static str, &'static str)> {
    match form {
        Form::PowerLaw => vec![("t0", "t₀"), ("amplitude", "A"), ("rho_c", "ρc"), ("exponent", time.exponent())],
        Form::DoubleExponential => vec![("t0", "t₀"), ("amplitude", "A"), ("rho_0", "ρ₀"), ("c", "c")],
        Form::Decay => vec![("amplitude", "A"), ("lambda", "λ"), ("xi4", "ξ₄")],
        Form::Approach => vec![("limit", "limit"), ("amplitude", "a"), ("power", "p")],
    }
}

/// The places of the parameters that are worth quoting.
fn telling(form: Form) -> Range<usize> {
    match form {
        Form::PowerLaw | Form::DoubleExponential => 2..4,
        Form::Decay | Form::Approach => 0..3,
    }
}

/// A fit in one line: its telling parameters, its range and its quality, and how far it moves
/// without the densest point; or why there is none.
pub fn describe(fit: &Result<Fit>, time: Time) -> String {
    describe_in_parts(fit, time).join("; ")
}

/// The same in one or two lines.
pub fn describe_in_parts(fit: &Result<Fit>, time: Time) -> Vec<String> {
    match fit {
        Ok(fit) if fit.form == Form::Decay => vec![parameters_and_quality(fit, time)],
        Ok(fit) => vec![parameters_and_quality(fit, time), shifts(fit, time)],
        Err(error) => vec![error.to_string()],
    }
}

fn parameters_and_quality(fit: &Fit, time: Time) -> String {
    let names = parameter_names(fit.form, time);
    let parameters: Vec<String> =
        telling(fit.form).map(|index| format!("{} = {}", names[index].1, fit.parameters[index].estimate())).collect();
    let [low, high] = fit.range.map(|end| significant(end, 3));
    let over_density = matches!(fit.form, Form::PowerLaw | Form::DoubleExponential);
    let misfit = if over_density { format!(", misfit {:.1}%", 100.0 * fit.rms_misfit) } else { String::new() };
    let quality = fit.reduced_chi_squared.map(|value| format!(", χ²/dof {}", significant(value, 2)));
    format!(
        "{} ({} points from {low} to {high}{misfit}{})",
        parameters.join(", "),
        fit.points,
        quality.unwrap_or_default()
    )
}

fn shifts(fit: &Fit, time: Time) -> String {
    let Some(shifts) = &fit.shifts else { return "without the densest ρ there is no fit".into() };
    let names = parameter_names(fit.form, time);
    let moves: Vec<String> =
        telling(fit.form).map(|index| format!("{} by {}", names[index].1, signed(shifts[index]))).collect();
    format!("leaving out the densest ρ moves {}", moves.join(", "))
}

fn fit_record(form: Form, fit: &Result<Fit>, time: Time) -> Record {
    let found = fit.as_ref().ok();
    let mut record = Record::default().with("message", fit.as_ref().err().map(ToString::to_string));
    for (index, (name, _)) in parameter_names(form, time).into_iter().enumerate() {
        record = record.with_estimate(name, found.map(|fit| fit.parameters[index].estimate()));
    }
    record = record
        .with("range", found.map(|fit| fit.range))
        .with("points", found.map(|fit| fit.points))
        .with("rms_misfit", found.map(|fit| fit.rms_misfit))
        .with("reduced_chi_squared", found.and_then(|fit| fit.reduced_chi_squared));
    for (index, (name, _)) in parameter_names(form, time).into_iter().enumerate() {
        record = record.with(&format!("{name}_shift"), found.and_then(|fit| fit.shift(index)));
    }
    record.with("rough_errors", found.map(|fit| fit.parameters[0].estimate().is_rough()))
}

pub fn fits_record(analysis: &Analysis) -> Record {
    let named = |model: Model| {
        let side = model.shape().lattice().map(|lattice| lattice.side);
        Record::default()
            .with("graph", model.shape().kind().name())
            .with("side", side)
            .with("m", model.neighbour_limit())
    };
    let mut over_density = Vec::new();
    for (family, time) in analysis.families.iter().flat_map(|family| Time::BOTH.map(|time| (family, time))) {
        let fits = family.fits(time);
        over_density.push(
            named(family.model())
                .with("layers", family.model().shape().lattice().map(|lattice| lattice.layers))
                .with("sites", family.model().sites())
                .with("seed", family.plan().seed)
                .with("time", time.name())
                .with("left_out", &fits.left_out)
                .with("power_law", fit_record(Form::PowerLaw, &fits.power_law, time))
                .with("double_exponential", fit_record(Form::DoubleExponential, &fits.double_exponential, time)),
        );
    }
    let over_layers = analysis.trends.iter().map(|trend| {
        named(trend.model)
            .with("seed", trend.seed)
            .with("time", trend.time.name())
            .with("parameter", if trend.of_exponent { "exponent" } else { "rho_c" })
            .with("fit", fit_record(Form::Approach, &trend.fit, trend.time))
    });
    Record::versioned().with("over_density", over_density).with("over_layers", over_layers.collect::<Vec<_>>())
}

pub fn time_records(analysis: &Analysis) -> Vec<Record> {
    let record = |outcome: &Outcome| {
        let named = Record::default().with_model(&outcome.plan.model).with("seed", outcome.plan.seed);
        named.with("finished", outcome.finished).with_times(&outcome.curves).with_method(&outcome.plan, &outcome.curves)
    };
    analysis.outcomes().map(record).collect()
}

pub const TIMES: &str = "times.csv";
pub const FITS: &str = "fits.json";

/// The files that [`write`] makes for these plans.
pub(super) fn names(plans: &[Plan]) -> Vec<String> {
    let unmeasured = plans.iter().map(|&plan| Outcome { plan, curves: Curves::default(), finished: false });
    let figures = figures(&Analysis::of(unmeasured.collect(), Family::EVERY_DENSITY));
    figures.iter().flat_map(|(name, _)| figure_names(name)).chain([TIMES, FITS].map(String::from)).collect()
}

pub fn write_times(folder: &Path, analysis: &Analysis) -> Result<()> {
    check_ours(&folder.join(TIMES))?;
    write_csv(&folder.join(TIMES), &Record::table(&time_records(analysis)))
}

pub fn write_tables(folder: &Path, analysis: &Analysis) -> Result<()> {
    write_times(folder, analysis)?;
    check_ours(&folder.join(FITS))?;
    replace(&folder.join(FITS), fits_record(analysis).json())
}

pub fn write(folder: &Path, analysis: &Analysis) -> Result<()> {
    write_tables(folder, analysis)?;
    figures(analysis).iter().try_for_each(|(name, figure)| write_figure(folder, name, figure))
}

fn figures(analysis: &Analysis) -> Vec<(String, Figure)> {
    let outcomes: Vec<&Outcome> = analysis.outcomes().collect();
    let Some(first) = outcomes.first() else { return Vec::new() };
    let plans: Vec<Plan> = outcomes.iter().map(|outcome| outcome.plan).collect();
    let flags = Settings { densities: Vec::new(), ..Settings::of(&plans) }.flags();
    let caption = format!("{}; errors are one standard error", flags.join(" "));
    let curves = charts::labelled(&outcomes);
    let families: Vec<&Family> = analysis.families.iter().collect();
    let mut figures =
        vec![("C".to_owned(), figure::charts::correlation(&curves)), ("chi4".into(), figure::charts::chi4(&curves))];
    figures.extend(Time::BOTH.map(|time| (time.name().into(), charts::times(&families, time, false))));
    figures.extend(first.plan.g4.map(|_| ("g4_peaks".into(), figure::charts::g4_peaks(&curves))));
    for pair in analysis.trends.chunks(2) {
        let model = pair[0].model;
        let subject = if pair[0].of_exponent { "exponents" } else { "rho_c" };
        let side = model.shape().lattice().map_or(0, |lattice| lattice.side);
        let seed = if analysis.has_several_seeds() { format!("-seed{}", pair[0].seed) } else { String::new() };
        let name = format!("{subject}-L{side}-m{}{seed}", model.neighbour_limit());
        figures.push((name, charts::trends(&pair.iter().collect::<Vec<_>>(), false)));
    }
    figures.into_iter().map(|(name, figure)| (name, figure.captioned(&caption))).collect()
}
