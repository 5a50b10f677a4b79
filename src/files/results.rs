//! A run's results, as people and their programs read them.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use serde_json::{Value, json};

use super::{FORMAT, check_ours, replace, replace_with};
use crate::error::{FilesInUse, Result};
use crate::figure::{Figure, Ink};
use crate::fit::{Estimate, Resampled};
use crate::forecast::Outlook;
use crate::model::{FreeSites, Lattice, Model};
use crate::observable::ageing::{DENSITY_TABLE, NO_EQUILIBRIUM};
use crate::observable::{Estimates, Observable, Table, Variable};
use crate::run::{Curves, Ending, Frozen, FrozenShares, Plan, Relaxation, Run, Share, charts};

pub const CURVES: &str = "curves.csv";
pub const SUMMARY: &str = "summary.json";
pub const CURVES_TABLE: Table = Table { file_name: CURVES, variables: &[Variable::Time], curves: &["C", "chi4"] };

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

    /// Gives a field that it has another value.
    pub fn replacing(mut self, name: &str, value: impl Serialize) -> Self {
        if let Some((_, old)) = self.0.iter_mut().find(|(field, _)| field == name) {
            *old = json!(value);
        }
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
            .with("side", lattice.and_then(Lattice::equal_side))
            .with("layers", lattice.map(|lattice| lattice.layers))
            .with("sites", model.sites())
            .with("degree", model.degree())
            .with("m", model.neighbour_limit())
            .with("rho", model.asked_density())
            .with("particles", model.particles())
    }

    /// Adds the rest of the model. A table may grow at its end only, so these come last in it.
    pub fn with_box_and_pins(self, model: &Model) -> Self {
        let sides =
            model.shape().lattice().map(|lattice| Vec::from_iter(lattice.own_sides().map(|side| side.to_string())));
        self.with("box", sides.map(|sides| sides.join("x")))
            .with("walls", model.walls().map(|walls| walls.axes()))
            .with("wall_kind", model.walls().map(|walls| walls.kind.name()))
            .with("pinned", model.conditions().pinned_share)
    }

    pub fn with_reservoir(self, model: &Model) -> Self {
        let reservoir = model.reservoir();
        let with_schedule = reservoir.filter(|reservoir| !reservoir.is_constant());
        self.with("reservoir", reservoir.map(|reservoir| reservoir.to_string()))
            .with("duration", with_schedule.map(|reservoir| reservoir.end()))
            .with("rate", reservoir.and_then(|reservoir| reservoir.laid_out().rate()))
    }

    pub fn with_free_sites(self, free: FreeSites) -> Self {
        self.with("free_sites", free.sites).with("free_particles", free.particles)
    }

    /// Adds what is read off a run's curves, and how they were averaged.
    pub fn with_results(self, plan: &Plan, curves: &Curves) -> Self {
        // A table may grow at its end only, so released numbers of observables keep their places.
        self.with_times(curves)
            .with_numbers(&["g4_amplitude", "lambda", "xi4"], &curves.estimates)
            .with("time_average", plan.time_average)
            .with("vary_graph", plan.vary_graph)
            .with("rough_errors", curves.has_rough_errors())
            .with_numbers(&["t_persistence", "diffusion"], &curves.estimates)
            .with("share_with_frozen", curves.frozen.map(|frozen| frozen.share_with_frozen))
            .with("frozen_fraction", curves.frozen.map(|frozen| frozen.frozen_fraction))
            .with_verdict(curves.frozen)
            .with("rho_obtained", plan.model.density())
            .with("t_star_reason", curves.why_no_t_star())
            .with("t4_reason", curves.why_no_t4())
            .with_rest_of_observables(&curves.estimates)
    }

    fn with_times(self, curves: &Curves) -> Self {
        let bound = if let Relaxation::After(time) = curves.relaxation() { Some(time) } else { None };
        self.with("replicas", curves.replicas)
            .with("t_end", curves.end_time())
            .with_estimate("t_star", curves.t_star())
            .with("t_star_above", bound)
            .with_estimate("t4", curves.t4())
            .with_estimate("chi4_max", curves.chi4_max())
    }

    /// Adds these numbers of observables, which are null unless they are measured.
    fn with_numbers(self, names: &[&str], estimates: &Estimates) -> Self {
        let add =
            |record: Self, name: &&str| record.with_estimate(name, estimates.number(name).map(Resampled::estimate));
        names.iter().fold(self, add)
    }

    /// Adds the numbers of all observables that are not there yet, and the reasons why numbers are absent.
    fn with_rest_of_observables(mut self, estimates: &Estimates) -> Self {
        for definition in Observable::ALL.iter().map(|observable| observable.definition()) {
            for number in definition.numbers {
                if self.0.iter().all(|(name, _)| name != number.name) {
                    self = self.with_numbers(&[number.name], estimates);
                }
                let reason = match estimates.numbers.get(number.name) {
                    Some(found) => found.as_ref().err().map(ToString::to_string),
                    None => Some(format!("not measured without --{}", definition.name)),
                };
                if number.has_reason {
                    self = self.with(&format!("{}_reason", number.name), reason);
                }
            }
        }
        self
    }

    pub fn with_frozen(self, frozen: &Frozen) -> Self {
        self.with("replicas", frozen.per_replica().len())
            .with("share_with_frozen", frozen.share_with_frozen())
            .with("frozen_fraction", frozen.frozen_fraction())
            .with("blocked_fraction", frozen.blocked_fraction())
            .with_verdict(Some(frozen.shares()))
    }

    /// For standard output only: a forecast never enters a file of results.
    pub fn with_forecast(self, outlook: &Outlook) -> Self {
        self.with_any_forecast(Some(outlook))
    }

    /// A box with a reservoir has none.
    pub fn with_any_forecast(self, outlook: Option<&Outlook>) -> Self {
        let expected = outlook.and_then(|outlook| outlook.t_star.ok());
        let reason = outlook
            .map_or(Some(NO_EQUILIBRIUM.into()), |outlook| outlook.t_star.err().map(|reason| reason.to_string()));
        self.with("t_star_forecast", expected.map(|expected| expected.t_star))
            .with("t_star_low", expected.map(|expected| expected.low))
            .with("t_star_high", expected.map(|expected| expected.high))
            .with("t_star_reason", reason)
    }

    pub fn with_verdict(self, frozen: Option<FrozenShares>) -> Self {
        // The floor and the verdict on it need equilibrium.
        let frozen = frozen.filter(|frozen| !frozen.is_open);
        self.with("C_floor", frozen.map(|frozen| frozen.floor))
            .with("chi4_from_frozen", frozen.map(|frozen| frozen.chi4_from_frozen))
            .with("verdict", frozen.map(|frozen| frozen.verdict().name()))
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
    let mut record = Record::versioned()
        .with_model(&plan.model)
        .with("seed", plan.seed)
        .with("until", plan.until.map(|tick| tick.time()));
    for observable in Observable::chosen_by_key() {
        record = record.with(observable.definition().name, plan.observables.contains(observable));
    }
    record
        .with("shard", (run.shard() != Share::WHOLE).then(|| run.shard().to_string()))
        .with("finished", run.is_finished())
        .with("ended", ending)
        .with("replicas_planned", plan.replicas())
        .with_results(plan, curves)
        .with("stop_below", plan.stop_below)
        .with_box_and_pins(&plan.model)
        .with_free_sites(plan.model.free())
        .with_reservoir(&plan.model)
}

pub fn write_csv(path: &Path, rows: &[Vec<String>]) -> Result<()> {
    replace_with(path, |file| write_rows(file, rows))
}

pub fn write_rows(file: &mut dyn Write, rows: &[Vec<String>]) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(file);
    rows.iter().try_for_each(|row| writer.write_record(row))?;
    writer.flush()
}

/// The rows of curves.csv or, for a box with a reservoir, of density.csv.
pub fn curve_rows(curves: &Curves) -> Vec<Vec<String>> {
    if curves.is_open {
        return DENSITY_TABLE.rows(&curves.estimates);
    }
    let rows = curves
        .points
        .iter()
        .map(|point| [&[point.time.to_string()][..], &point.correlation.cells(), &point.chi4.cells()].concat());
    [CURVES_TABLE.header()].into_iter().chain(rows).collect()
}

/// Writes `NAME.svg`, and its numbers as `NAME.csv`.
pub fn write_figure(folder: &Path, name: &str, figure: &Figure) -> Result<()> {
    let [drawing, table] = figure_names(name).map(|name| folder.join(name));
    check_ours(&drawing)?;
    check_ours(&table)?;
    let mut in_use = FilesInUse::default();
    in_use.put_off(replace(&drawing, figure.svg(&Ink::LIGHT)))?;
    write_csv(&table, &figure.rows()).and(in_use.into_outcome())
}

/// The files that [`write`] makes.
pub fn names(plan: &Plan) -> Vec<String> {
    let of_equilibrium = [CURVES, "C.svg", "chi4.svg"].into_iter().filter(|_| !plan.model.is_open());
    let mut names = Vec::from_iter(of_equilibrium.chain([SUMMARY]).map(String::from));
    for definition in plan.measured().definitions() {
        names.extend(definition.tables.iter().map(|table| table.file_name.into()));
        names.extend(definition.plots.iter().map(|plot| format!("{}.svg", plot.name)));
    }
    names
}

/// The files that [`write_figure`] makes.
pub fn figure_names(name: &str) -> [String; 2] {
    [format!("{name}.svg"), format!("{name}.csv")]
}

/// Writes the tables, the figures, and last the summary that describes them.
pub fn write(folder: &Path, run: &Run) -> Result<()> {
    names(run.plan()).into_iter().try_for_each(|name| check_ours(&folder.join(name)))?;
    let curves = run.curves();
    let mut in_use = FilesInUse::default();
    let density = crate::formatting::density(run.plan().model.asked_density());
    let label = if curves.is_open { "the box".into() } else { format!("ρ = {density}") };
    let mut figures = Vec::new();
    if !curves.is_open {
        in_use.put_off(write_csv(&folder.join(CURVES), &curve_rows(&curves)))?;
        let alone = [(label.clone(), &curves)];
        figures.extend([("C", charts::correlation(&alone)), ("chi4", charts::chi4(&alone))]);
    }
    for definition in run.plan().measured().definitions() {
        for table in definition.tables {
            in_use.put_off(write_csv(&folder.join(table.file_name), &table.rows(&curves.estimates)))?;
        }
        figures.extend(definition.figures(&[(&label, &curves.estimates)]));
    }
    for (name, figure) in figures {
        let figure = charts::with_run_caption(figure, run.plan(), &curves);
        in_use.put_off(replace(&folder.join(format!("{name}.svg")), figure.svg(&Ink::LIGHT)))?;
    }
    // A summary must not describe tables that are out of date.
    in_use.into_outcome()?;
    replace(&folder.join(SUMMARY), summary(run, &curves).json())
}
