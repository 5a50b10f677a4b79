//! Single particles: how many have never moved, how far they get, and their diffusion constant.
//!
//! ```text
//! P(t)      the share of particles that have not hopped since t = 0; τp is where P = 1/e
//! ⟨Δr²⟩(t)  their mean-square displacement, in lattice spacings
//! D         the late slope of ⟨Δr²⟩, over z
//! ```
//!
//! A batch sums the unmoved particles of all its replicas, and Δr² over its labelled ones. Both
//! are measured from t = 0 alone, since every further origin would need a history of its own.

use super::{Comparison, Definition, Estimates, Lag, Measured, Table, time_of_fall};
use crate::engine::{BATCH_REPLICAS, History, Tick};
use crate::error::{Cancel, Error, Result};
use crate::figure::{Axis, Figure, Rule, Series, Style};
use crate::fit::{Estimate, Resampled};
use crate::formatting::{percent, significant};
use crate::measure::Sums;
use crate::model::Model;

/// The places of a batch's two sums.
const UNMOVED: usize = 0;
const SQUARES: usize = 1;

/// The slope has settled if it differs by at most this share between the last two half decades.
const SETTLED_WITHIN: f64 = 0.03;
/// The slope falls for as long as particles leave their first cages. Once P is below this, little
/// of that fall is still to come, and a larger difference will do.
const MOSTLY_MOVED: f64 = 0.25;
const SETTLED_WITHIN_ONCE_MOSTLY_MOVED: f64 = 0.1;
const HALF_DECADE: usize = 5;
/// The slope is taken over so many ticks, a factor of 2 in time.
const SLOPE_TICKS: usize = 3;

pub const NO_DISPLACEMENT: &str = "a random graph's sites have no positions, so its particles have no displacement";

pub struct Tracers;

#[derive(Debug, Clone, PartialEq)]
pub struct TracerEstimates {
    /// These two have a value for each tick, but for a random graph's displacement, which is empty.
    pub persistence: Vec<Estimate>,
    pub msd: Vec<Estimate>,
    pub t_persistence: Option<Resampled>,
    /// D, or why there is none.
    pub diffusion: Result<Diffusion>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Diffusion {
    pub constant: Resampled,
    /// By what share the slope changed between the last two half decades. D's error leaves this out.
    pub drift: f64,
}

impl Definition for Tracers {
    fn name(&self) -> &'static str {
        "tracers"
    }

    fn check(&self, _: &Model) -> Result<()> {
        Ok(())
    }

    fn needs_history(&self) -> bool {
        true
    }

    fn number_of_sums(&self, _: &Model) -> usize {
        2
    }

    /// A displacement has no bound.
    fn largest_sum(&self, _: &Model) -> u64 {
        u64::MAX
    }

    fn sum(&self, comparison: &Comparison, _: &Cancel) -> Result<Vec<u64>> {
        let mut sums = vec![0; 2];
        if let Some(history) = comparison.history {
            sums[UNMOVED] = Sums::of_overlap(comparison.kernel, &history.unmoved, comparison.now).shared;
            sums[SQUARES] = history.squared_displacements(comparison.now);
        }
        Ok(sums)
    }

    fn estimate(&self, measured: &Measured, estimates: &mut Estimates) {
        let model = measured.model;
        let over_time = |sum: usize, replicas: usize| -> Vec<Resampled> {
            let particles = (replicas * model.particles()) as f64;
            let mean = |lag: &Lag| {
                lag.resample(
                    |sums| [measured.own(sums)[sum].into()],
                    |batches, [total]| total as f64 / (batches as f64 * particles),
                )
            };
            measured.lags.iter().map(mean).collect()
        };
        let persistence = over_time(UNMOVED, BATCH_REPLICAS);
        let msd = model.shape().lattice().map(|_| over_time(SQUARES, History::labelled_replicas(model)));
        let unmoved = persistence.last().map_or(1.0, |last| last.value);
        estimates.tracers = Some(TracerEstimates {
            t_persistence: time_of_fall(&persistence),
            persistence: persistence.iter().map(Resampled::estimate).collect(),
            diffusion: msd
                .as_ref()
                .map_or(Err(Error::failed(NO_DISPLACEMENT)), |msd| diffusion(msd, unmoved, model.degree())),
            msd: msd.iter().flatten().map(Resampled::estimate).collect(),
        });
    }

    fn tables(&self, estimates: &Estimates) -> Vec<Table> {
        let mut table = Table::new("tracers.csv", &["t", "persistence", "persistence_err", "msd", "msd_err"]);
        if let Some(tracers) = &estimates.tracers {
            for (tick, persistence) in tracers.persistence.iter().enumerate() {
                let msd = tracers.msd.get(tick).map(|msd| msd.cells()).unwrap_or_default();
                table.rows.push([&[Tick::at(tick).time().to_string()][..], &persistence.cells(), &msd].concat());
            }
        }
        vec![table]
    }

    fn figures(&self, label: &str, estimates: &Estimates) -> Vec<(&'static str, Figure)> {
        self.sweep_figures(&[(label, estimates)])
    }

    fn sweep_figures(&self, runs: &[(&str, &Estimates)]) -> Vec<(&'static str, Figure)> {
        vec![("persistence", persistence_figure(runs)), ("msd", msd_figure(runs))]
    }

    fn numbers(&self, estimates: &Estimates) -> Vec<(&'static str, Option<Estimate>)> {
        vec![
            ("t_persistence", estimates.t_persistence().map(Resampled::estimate)),
            ("diffusion", estimates.diffusion().map(Resampled::estimate)),
        ]
    }

    fn report(&self, estimates: &Estimates) -> Vec<String> {
        estimates
            .tracers
            .iter()
            .flat_map(|tracers| [tracers.persistence_in_words(), tracers.diffusion_in_words()])
            .collect()
    }
}

impl Estimates {
    pub fn t_persistence(&self) -> Option<&Resampled> {
        self.tracers.as_ref()?.t_persistence.as_ref()
    }

    pub fn diffusion(&self) -> Option<&Resampled> {
        Some(&self.tracers.as_ref()?.diffusion.as_ref().ok()?.constant)
    }
}

impl TracerEstimates {
    pub fn persistence_in_words(&self) -> String {
        match (&self.t_persistence, self.persistence.last()) {
            (Some(time), _) => {
                format!("τp = {}, where the share of particles that have never moved is 1/e", time.estimate())
            }
            (None, Some(last)) => {
                let end = significant(Tick::at(self.persistence.len() - 1).time(), 3);
                format!("no τp: {} of the particles have never moved by t = {end}", percent(last.value))
            }
            (None, None) => "τp is not measured yet".into(),
        }
    }

    pub fn diffusion_in_words(&self) -> String {
        match &self.diffusion {
            Ok(Diffusion { constant, drift }) => format!(
                "D = {}, from the late slope of ⟨Δr²⟩, which changed by {:+.0}% over the last half decade",
                constant.estimate(),
                100.0 * drift
            ),
            Err(reason) => format!("no D: {reason}"),
        }
    }
}

/// D from ⟨Δr²⟩ at each tick, once its slope has settled. `unmoved` is P at the last tick.
///
/// Before the first hops the slope is steady too, at a value that knows nothing of cages. So the
/// particles must also have come a lattice spacing.
fn diffusion(msd: &[Resampled], unmoved: f64, degree: usize) -> Result<Diffusion> {
    let unsettled =
        |why: String| Error::failed(format!("{why}; unless the particles are frozen in, a later --until gives it"));
    let too_near = || unsettled("the particles have not come a lattice spacing yet".into());
    let last = msd
        .len()
        .checked_sub(1)
        .filter(|&last| last >= 2 * HALF_DECADE && msd[last].value >= 1.0)
        .ok_or_else(too_near)?;
    let slope = |from: usize, to: usize| {
        let duration = Tick::at(to).time() - Tick::at(from).time();
        Resampled::derive(&[&msd[from], &msd[to]], |ends| Some(vec![(ends[1] - ends[0]) / duration]))?.pop()
    };
    let earlier = slope(last - 2 * HALF_DECADE, last - HALF_DECADE).ok_or_else(too_near)?;
    let later = slope(last - HALF_DECADE, last).ok_or_else(too_near)?;
    let drift = later.value / earlier.value - 1.0;
    let allowed = if unmoved < MOSTLY_MOVED { SETTLED_WITHIN_ONCE_MOSTLY_MOVED } else { SETTLED_WITHIN };
    if later.value <= 0.0 || drift.abs() > allowed {
        let [earlier, later] = [earlier, later].map(|slope| significant(slope.value, 3));
        return Err(unsettled(format!("the slope of ⟨Δr²⟩ has not settled, and went from {earlier} to {later}")));
    }
    let last_slope = slope(last - SLOPE_TICKS, last).ok_or_else(too_near)?;
    Ok(Diffusion { constant: last_slope.map(|slope| slope / degree as f64), drift })
}

fn over_time(title: &str, y: Axis, runs: &[(&str, &Estimates)], read: fn(&TracerEstimates) -> &[Estimate]) -> Figure {
    let mut figure = Figure::new(title, Axis::log("t").including([0.01, 10.0]), y);
    for (colour, &(label, estimates)) in runs.iter().enumerate() {
        let values = estimates.tracers.as_ref().map_or(&[][..], read);
        let points = values.iter().enumerate().map(|(tick, &value)| (Tick::at(tick).time(), value));
        let in_legend = runs.len() > 1 && !values.is_empty();
        figure.series.push(Series { in_legend, ..Series::new(label, Style::line_for(colour), colour, points) });
    }
    figure
}

pub fn persistence_figure(runs: &[(&str, &Estimates)]) -> Figure {
    let y = Axis::linear("P(t)").including([0.0, 1.0]);
    let mut figure = over_time("How many particles have never moved", y, runs, |tracers| &tracers.persistence);
    figure.rules.push(Rule { label: "1/e".into(), at: (-1f64).exp(), vertical: false });
    if let [(_, estimates)] = runs
        && let Some(time) = estimates.t_persistence()
    {
        figure.rules.push(Rule { label: "τp".into(), at: time.value, vertical: true });
    }
    figure
}

pub fn msd_figure(runs: &[(&str, &Estimates)]) -> Figure {
    let y = Axis::log("mean Δr²").including([0.01, 1.0]);
    let figure = over_time("How far the particles get", y, runs, |tracers| &tracers.msd);
    let has_none = |tracers: &TracerEstimates| tracers.msd.is_empty() && !tracers.persistence.is_empty();
    if runs.iter().any(|(_, estimates)| estimates.tracers.as_ref().is_some_and(has_none)) {
        return figure.captioned(format!("Empty: {NO_DISPLACEMENT}."));
    }
    figure
}

#[cfg(test)]
mod tests {
    use super::*;

    fn diffusion_of(end: Tick, msd: impl Fn(f64) -> f64) -> Result<f64> {
        let curve: Vec<Resampled> = end.and_earlier().map(|tick| Estimate::bare(msd(tick.time())).into()).collect();
        diffusion(&curve, 0.0, 6).map(|found| found.constant.value)
    }

    #[test]
    fn d_is_the_late_slope_and_not_the_first_or_the_mean_one() {
        // Particles rattle in cages of size 3, and leave them with D = 0.001.
        let caged = |time: f64| 9.0 * (1.0 - (-time / 100.0).exp()) + 0.006 * time;
        assert!((diffusion_of(Tick::decade(4), caged).unwrap() - 0.001).abs() < 1e-9);
        assert!(diffusion_of(Tick::decade(0), caged).unwrap_err().to_string().contains("not come a lattice spacing"));
        assert!(diffusion_of(Tick::decade(3), caged).unwrap_err().to_string().contains("has not settled"));
    }

    #[test]
    fn particles_that_stay_in_their_cages_have_no_d() {
        assert!(diffusion_of(Tick::decade(6), |time| time.min(9.0)).is_err());
    }
}
