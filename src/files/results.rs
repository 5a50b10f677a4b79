//! A run's results, as people and their programs read them.

use std::path::Path;

use serde::Serialize;
use serde_json::{Value, json};

use super::{FORMAT, check_ours, replace, replace_with};
use crate::error::Result;
use crate::figure::{Figure, Ink, charts};
use crate::fit::{Estimate, Parameter, Resampled};
use crate::model::Model;
use crate::run::{Curves, Ending, Frozen, Plan, Relaxation, Run, Shard};

pub const CURVES: &str = "curves.csv";
pub const SUMMARY: &str = "summary.json";
pub const CURVES_HEADER: [&str; 5] = ["t", "C", "C_err", "chi4", "chi4_err"];

/// Named values in a fixed order: a JSON object, or a row of a table.
#[derive(Debug, Clone, Default)]
pub struct Record(Vec<(String, Value)>);

impl Record {
    /// The head of every JSON document.
    pub fn versioned() -> Self {
        Self::default().with("format", FORMAT).with("version", env!("CARGO_PKG_VERSION"))
    }

    pub fn with(mut self, name: &str, value: impl Serialize) -> Self {
        self.0.push((name.into(), json!(value)));
        self
    }

    /// Adds `name` and `name_err`.
    pub fn with_estimate(self, name: &str, estimate: Option<Estimate>) -> Self {
        self.with(name, estimate.map(|found| found.value))
            .with(&format!("{name}_err"), estimate.and_then(|found| found.error))
    }

    pub fn with_model(self, model: &Model) -> Self {
        let lattice = model.shape().lattice();
        self.with("graph", model.shape().kind().name())
            .with("side", lattice.map(|lattice| lattice.side))
            .with("layers", lattice.map(|lattice| lattice.layers))
            .with("sites", model.sites())
            .with("degree", model.degree())
            .with("m", model.neighbour_limit())
            .with("rho", model.asked_density())
            .with("particles", model.particles())
    }

    /// Adds what is read off a run's curves.
    pub fn with_times(self, curves: &Curves) -> Self {
        let bound = if let Relaxation::After(time) = curves.relaxation() { Some(time) } else { None };
        let decay = curves.g4.as_ref().and_then(|g4| g4.decay.as_ref().ok());
        let parameter = |parameter| decay.map(|fit| fit.parameter(parameter).estimate());
        self.with("replicas", curves.replicas)
            .with("t_end", curves.points.last().map(|point| point.time))
            .with_estimate("t_star", curves.t_star())
            .with("t_star_above", bound)
            .with_estimate("t4", curves.t4())
            .with_estimate("chi4_max", curves.chi4_max())
            .with_estimate("g4_amplitude", parameter(Parameter::Amplitude))
            .with_estimate("lambda", parameter(Parameter::Lambda))
            .with_estimate("xi4", parameter(Parameter::Xi4))
    }

    /// Adds how a run was averaged, and whether its batches were too few for good errors.
    pub fn with_method(self, plan: &Plan, curves: &Curves) -> Self {
        self.with("time_average", plan.time_average)
            .with("vary_graph", plan.vary_graph)
            .with("rough_errors", curves.has_rough_errors())
    }

    pub fn with_frozen(self, frozen: &Frozen) -> Self {
        self.with("replicas", frozen.per_replica().len())
            .with("share_with_frozen", frozen.share_with_frozen())
            .with("frozen_fraction", frozen.frozen_fraction())
            .with("blocked_fraction", frozen.blocked_fraction())
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    /// A header and a row for each record; null is an empty cell.
    pub fn table(records: &[Self]) -> Vec<Vec<String>> {
        let cell = |value: &Value| match value {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        let header = records.iter().take(1).map(|record| record.0.iter().map(|(name, _)| name.clone()).collect());
        header.chain(records.iter().map(|record| record.0.iter().map(|(_, value)| cell(value)).collect())).collect()
    }
}

impl Serialize for Record {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

pub fn summary(run: &Run, curves: &Curves) -> Record {
    let plan = run.plan();
    let ending = run.end().filter(|_| run.is_finished()).map(|(_, ending)| match ending {
        Ending::Until => "until",
        Ending::Relaxed => "relaxed",
        Ending::TimeLimit => "time_limit",
    });
    Record::versioned()
        .with_model(&plan.model)
        .with("seed", plan.seed)
        .with("until", plan.until.map(|tick| tick.time()))
        .with("g4", plan.g4.is_some())
        .with("shard", (run.shard() != Shard::WHOLE).then(|| run.shard().to_string()))
        .with("finished", run.is_finished())
        .with("ended", ending)
        .with("replicas_planned", plan.replicas())
        .with_times(curves)
        .with_method(plan, curves)
}

pub fn write_csv(path: &Path, rows: &[Vec<String>]) -> Result<()> {
    replace_with(path, |file| {
        let mut writer = csv::Writer::from_writer(file);
        rows.iter().try_for_each(|row| writer.write_record(row))?;
        writer.flush()
    })
}

pub fn curve_rows(curves: &Curves) -> Vec<Vec<String>> {
    let rows = curves
        .points
        .iter()
        .map(|point| [&[point.time.to_string()][..], &point.correlation.cells(), &point.chi4.cells()].concat());
    [CURVES_HEADER.map(String::from).to_vec()].into_iter().chain(rows).collect()
}

/// Writes `NAME.svg`, and its numbers as `NAME.csv`.
pub fn write_figure(folder: &Path, name: &str, figure: &Figure) -> Result<()> {
    let [drawing, table] = figure_names(name).map(|name| folder.join(name));
    check_ours(&drawing)?;
    check_ours(&table)?;
    replace(&drawing, figure.svg(&Ink::LIGHT))?;
    write_csv(&table, &figure.rows())
}

/// The files that [`write`] makes.
pub fn names(plan: &Plan) -> Vec<&'static str> {
    let of_g4 = plan.g4.map(|_| ["g4.csv", "g4_peaks.csv", "g4.svg", "g4_peaks.svg"]);
    [CURVES, "C.svg", "chi4.svg", SUMMARY].into_iter().chain(of_g4.into_iter().flatten()).collect()
}

/// The files that [`write_figure`] makes.
pub fn figure_names(name: &str) -> [String; 2] {
    [format!("{name}.svg"), format!("{name}.csv")]
}

/// Writes the tables, the figures, and last the summary that describes them.
pub fn write(folder: &Path, run: &Run) -> Result<()> {
    names(run.plan()).into_iter().try_for_each(|name| check_ours(&folder.join(name)))?;
    let curves = run.curves();
    write_csv(&folder.join(CURVES), &curve_rows(&curves))?;
    let alone = [(format!("ρ = {}", crate::formatting::density(run.plan().model.asked_density())), &curves)];
    let mut figures = vec![("C.svg", charts::correlation(&alone)), ("chi4.svg", charts::chi4(&alone))];
    if let Some(g4) = &curves.g4 {
        let row = |first: &[String], estimate: Option<Estimate>| {
            [first, &estimate.map(Estimate::cells).unwrap_or_default()].concat()
        };
        let mut rows = vec![["t", "r", "g4", "g4_err"].map(String::from).to_vec()];
        for point in &curves.points {
            rows.extend((1..).zip(&point.g4).map(|(r, &g4)| row(&[point.time.to_string(), r.to_string()], Some(g4))));
        }
        write_csv(&folder.join("g4.csv"), &rows)?;
        let mut rows = vec![["r", "g4_max", "g4_max_err"].map(String::from).to_vec()];
        rows.extend(
            (1..).zip(&g4.peaks).map(|(r, peak)| row(&[r.to_string()], peak.as_ref().map(Resampled::estimate))),
        );
        write_csv(&folder.join("g4_peaks.csv"), &rows)?;
        figures.extend([("g4.svg", charts::g4(&curves)), ("g4_peaks.svg", charts::g4_peaks(&alone))]);
    }
    for (name, figure) in figures {
        replace(&folder.join(name), figure.captioned(charts::caption(run.plan(), &curves)).svg(&Ink::LIGHT))?;
    }
    replace(&folder.join(SUMMARY), summary(run, &curves).json())
}
