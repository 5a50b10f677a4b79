//! From the sums of batches to C and χ4, and the times read off them.
//!
//! The replicas of a batch share their picks, so only whole batches are independent. The variance
//! of q is therefore the variance within a batch plus that between the means of batches, and all
//! errors come from leaving out one batch at a time. A batch's time origins are not independent
//! either, and are pooled with its replicas.

use std::fmt;

use super::chi4_peak::{chi4_peak, why_no_peak};
use super::{FrozenShares, Plan, Verdict};
use crate::engine::{BATCH_REPLICAS, Tick};
use crate::fit::{Estimate, Resampled, is_rough};
use crate::formatting::significant;
use crate::measure::Sums;
use crate::model::FreeSites;
use crate::observable::{Estimates, Lag, Observables, Sampling, ageing, g4, time_of_fall, tracers};

/// The averages of a run.
///
/// For one replica, with q_i = n_i(t)·n_i(0), the overlap with its start is
/// q = ((1/N) Σ q_i − ρ²) / (ρ(1 − ρ)). Then C = ⟨q⟩ and χ4 = N·(⟨q²⟩ − ⟨q⟩²). With walls or pins, the sum,
/// N and ρ are those of the free sites.
///
/// All that needs equilibrium. A run with a [reservoir](crate::Reservoir) therefore has no points and no times here, and
/// its curves are in [`Results::tables`](crate::Results::tables).
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Curves {
    pub(crate) replicas: usize,
    pub(crate) points: Vec<Point>,
    pub(crate) t_star: Option<Resampled>,
    pub(crate) t4: Option<Resampled>,
    pub(crate) chi4_max: Option<Resampled>,
    /// None before any batch is culled, and in stored results that do not say.
    pub(crate) frozen: Option<FrozenShares>,
    /// Of whatever else the plan measures.
    pub(crate) estimates: Estimates,
    /// Whether the box has a reservoir.
    pub(crate) is_open: bool,
}

/// The averages at one measuring time.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// t, in attempted hops per particle.
    pub time: f64,
    /// C(t): how much of the start is remembered.
    pub correlation: Estimate,
    /// χ4(t): how many particles move together. From one batch alone it lacks the variance
    /// between batches, which matters at short times only.
    pub chi4: Estimate,
    /// g4(r, t) for r = 1, 2, …, summed over the axes; empty unless the plan asks for it.
    pub g4: Vec<Estimate>,
    /// P(t): the share of particles that have never moved; none unless the plan has tracers.
    pub persistence: Option<Estimate>,
    /// ⟨Δr²⟩, in lattice spacings; none unless the plan has tracers, and on a random graph.
    pub msd: Option<Estimate>,
}

impl Point {
    /// With C and χ4 alone.
    pub(crate) fn new(time: f64, correlation: Estimate, chi4: Estimate) -> Self {
        Self { time, correlation, chi4, g4: Vec::new(), persistence: None, msd: None }
    }

    /// With what the other observables have at its time.
    pub(crate) fn with(self, estimates: &Estimates) -> Self {
        Self {
            g4: estimates.at_time(g4::CURVE, self.time).collect(),
            persistence: estimates.at_time(tracers::PERSISTENCE, self.time).next(),
            msd: estimates.at_time(tracers::MSD, self.time).next(),
            ..self
        }
    }
}

/// How long a run took to forget its start, as far as it can tell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Relaxation {
    At(Estimate),
    /// C was still above 1/e at this time.
    After(f64),
    /// Frozen particles keep C above 1/e for ever.
    Never,
    /// The box has a reservoir.
    NoEquilibrium,
    Unmeasured,
}

impl fmt::Display for Relaxation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::At(time) => write!(f, "t* = {time}"),
            Self::After(time) => write!(f, "t* > {}", significant(*time, 3)),
            Self::Never | Self::NoEquilibrium => f.write_str("there is no t*"),
            Self::Unmeasured => f.write_str("t* is not measured yet"),
        }
    }
}

impl Curves {
    /// The number of replicas averaged.
    pub fn replicas(&self) -> usize {
        self.replicas
    }

    /// One for each measuring time t = 10^(k/10), from t = 0.01.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// t*, where C = 1/e, interpolated in log t; none if C never got there.
    pub fn t_star(&self) -> Option<Estimate> {
        self.t_star.as_ref().map(Resampled::estimate)
    }

    /// t4, where χ4 peaks, fitted over log t; none unless χ4 has clearly fallen again.
    pub fn t4(&self) -> Option<Estimate> {
        self.t4.as_ref().map(Resampled::estimate)
    }

    /// The height of that peak.
    pub fn chi4_max(&self) -> Option<Estimate> {
        self.chi4_max.as_ref().map(Resampled::estimate)
    }

    /// τp, where P = 1/e, interpolated in log t; none without tracers, or if P never got there.
    pub fn t_persistence(&self) -> Option<Estimate> {
        self.estimates.number(tracers::T_PERSISTENCE).map(Resampled::estimate)
    }

    /// D, the late slope of ⟨Δr²⟩ over twice the dimension; none without tracers, on a random graph, between walls, or if that
    /// slope has not settled, for which the plan needs a later end. A slope that is still falling a little
    /// is extrapolated, and the error includes the uncertainty of that.
    pub fn diffusion(&self) -> Option<Estimate> {
        self.estimates.number(tracers::DIFFUSION).map(Resampled::estimate)
    }

    /// With a reservoir: the density of the box at the last time at which the reservoir is at its densest. For a quench
    /// that is the end of the run, and for a ramp up and down it is the turning point.
    pub fn density_reached(&self) -> Option<Estimate> {
        self.estimates.number(ageing::DENSITY_REACHED).map(Resampled::estimate)
    }

    /// The last time at which anything is measured.
    pub(crate) fn end_time(&self) -> Option<f64> {
        let of_density = || self.estimates.curve(ageing::DENSITY).last().map(|point| point.time);
        self.points.last().map(|point| point.time).or_else(of_density)
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.replicas > BATCH_REPLICAS
    }

    pub(crate) fn has_rough_errors(&self) -> bool {
        is_rough(self.replicas / BATCH_REPLICAS)
    }

    pub(crate) fn relaxation(&self) -> Relaxation {
        match (self.t_star(), self.points.last()) {
            _ if self.is_open => Relaxation::NoEquilibrium,
            _ if never_relaxes(self.frozen) => Relaxation::Never,
            (Some(time), _) => Relaxation::At(time),
            (None, Some(last)) => Relaxation::After(last.time),
            (None, None) => Relaxation::Unmeasured,
        }
    }

    /// Why there is no t*, and what would give one.
    pub(crate) fn why_no_t_star(&self) -> Option<String> {
        let frozen = self.frozen.filter(|frozen| frozen.verdict().matters());
        let floor = frozen.map(|frozen| frozen.floor_in_words());
        match (self.relaxation(), floor) {
            (Relaxation::At(_), _) => None,
            (Relaxation::NoEquilibrium, _) => Some(ageing::NO_EQUILIBRIUM.into()),
            (Relaxation::Unmeasured, _) => Some("nothing is measured yet".into()),
            (Relaxation::Never, _) if frozen.is_some_and(|frozen| frozen.floor >= 1.0) => {
                Some("frozen particles keep C at 1, so it never falls to 1/e; lower the density".into())
            }
            (Relaxation::Never, Some(floor)) => {
                Some(format!("frozen particles keep C above {floor}, so it never falls to 1/e; lower the density"))
            }
            (_, Some(floor)) => Some(format!(
                "C has not fallen to 1/e, and frozen particles keep it above {floor}; a later --until may give t*"
            )),
            (_, None) => Some("C has not fallen to 1/e yet; a later --until goes further".into()),
        }
    }

    /// Why there is no t4, and what would give one.
    pub(crate) fn why_no_t4(&self) -> Option<&'static str> {
        match (&self.t4, self.points.last()) {
            (Some(_), _) => None,
            _ if self.is_open => Some(ageing::NO_EQUILIBRIUM),
            (None, Some(last)) => Some(why_no_peak(last.correlation.value, self.frozen)),
            (None, None) => Some("nothing is measured yet"),
        }
    }

    /// The statistics of batches that have all run to one end, from their sums at each lag.
    pub(crate) fn of(plan: &Plan, batches: &[&[Sums]], frozen: Option<FrozenShares>) -> Self {
        Self::with_observables(plan, plan.measured(), batches, frozen)
    }

    /// C and χ4 alone, from sums that need have nothing else.
    pub(crate) fn of_overlap(plan: &Plan, batches: &[&[Sums]]) -> Self {
        Self::with_observables(plan, Observables::default(), batches, None)
    }

    fn with_observables(
        plan: &Plan,
        observables: Observables,
        batches: &[&[Sums]],
        frozen: Option<FrozenShares>,
    ) -> Self {
        let replicas = batches.len() * BATCH_REPLICAS;
        let ticks = batches.first().map_or(0, |sums| sums.len());
        let samples = plan.samples_at_each_lag(ticks);
        let lag = |tick: usize| Lag {
            samples: samples[tick].into(),
            batches: batches.iter().map(|sums| &sums[tick]).collect(),
        };
        let lags: Vec<Lag> = (0..ticks).map(lag).collect();
        let frozen_fraction = frozen.map_or(0.0, |frozen| frozen.frozen_fraction);
        let sampling = Sampling { time_average: plan.time_average, waits: plan.waits, end_time: plan.end_time() };
        let estimates = observables.estimate(&plan.model, sampling, frozen_fraction, &lags);
        if plan.model.is_open() {
            return Self { replicas, frozen, estimates, is_open: true, ..Self::default() };
        }
        let correlations: Vec<Resampled> = lags.iter().map(|lag| correlation_at(plan.model.free(), lag)).collect();
        let chi4: Vec<Resampled> = lags.iter().map(|lag| chi4_at(plan.model.free(), lag)).collect();
        let point = |tick: usize| {
            Point::new(Tick::at(tick).time(), correlations[tick].estimate(), chi4[tick].estimate()).with(&estimates)
        };
        // In a sample that never relaxes, a peak of χ4 belongs to a few loose particles and is no relaxation time.
        let (t4, chi4_max) = chi4_peak(plan, &chi4, batches.len()).filter(|_| !never_relaxes(frozen)).unzip();
        Self {
            replicas,
            points: (0..ticks).map(point).collect(),
            // In a tiny box, noise can take C below a floor that lies just above 1/e.
            t_star: time_of_fall(&correlations).filter(|_| !never_relaxes(frozen)),
            t4,
            chi4_max,
            frozen,
            estimates,
            is_open: false,
        }
    }
}

fn never_relaxes(frozen: Option<FrozenShares>) -> bool {
    frozen.is_some_and(|frozen| frozen.verdict() == Verdict::NeverRelaxes)
}

fn correlation_at(free: FreeSites, lag: &Lag) -> Resampled {
    lag.resample(
        |sums| [sums.shared.into()],
        |count, [shared]| free.overlap(shared as f64 / (count * lag.samples) as f64),
    )
}

fn chi4_at(free: FreeSites, lag: &Lag) -> Resampled {
    let scale = (free.density() * (1.0 - free.density())).powi(2);
    let unit = (lag.samples * lag.samples) as f64 * free.sites as f64 * scale;
    let terms = |sums: &Sums| [sums.shared.into(), u128::from(sums.shared).pow(2), sums.shared_squared];
    let mut chi4 = lag.resample(terms, |count, [total, squared_totals, squares]| {
        let within = (lag.samples * squares).saturating_sub(squared_totals) as f64 / count as f64;
        let between = (count * squared_totals - total * total) as f64 / (count * (count - 1)).max(1) as f64;
        (within + between) / unit
    });
    // Leaving out one of two batches leaves no variance between batches to resample. Such a
    // variance, from one degree of freedom, is uncertain by √2 times itself.
    if let [a, b] = lag.batches[..] {
        chi4.deviations.push((a.shared.abs_diff(b.shared) as f64).powi(2) / 2.0 / unit * 2f64.sqrt());
    }
    chi4
}
