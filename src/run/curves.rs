//! From the sums of batches to C, χ4 and g4, and the times read off them.
//!
//! The replicas of a batch share their picks, so only whole batches are independent. The variance
//! of q is therefore the variance within a batch plus that between the means of batches, and all
//! errors come from leaving out one batch at a time. A batch's time origins are not independent
//! either, and are pooled with its replicas.

use std::fmt;

use super::Plan;
use crate::engine::{BATCH_REPLICAS, Tick, later_origins};
use crate::error::{Error, Result};
use crate::fit::{Estimate, Fit, Form, Resampled, fine_peak, fit, is_rough, peak};
use crate::formatting::significant;
use crate::measure::{Sums, g4_reach};
use crate::model::{Lattice, Model};

/// The averages of a run.
///
/// For one replica, with q_i = n_i(t)·n_i(0), the overlap with its start is
/// q = ((1/N) Σ q_i − ρ²) / (ρ(1 − ρ)). Then C = ⟨q⟩ and χ4 = N·(⟨q²⟩ − ⟨q⟩²).
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Curves {
    pub(crate) replicas: usize,
    pub(crate) points: Vec<Point>,
    pub(crate) t_star: Option<Resampled>,
    pub(crate) t4: Option<Resampled>,
    pub(crate) chi4_max: Option<Resampled>,
    pub(crate) g4: Option<G4>,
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
}

/// What is read off g4(r, t).
#[derive(Debug, Clone, PartialEq)]
pub struct G4 {
    /// The maximum over time for r = 1, 2, …, where the run got past one.
    pub peaks: Vec<Option<Resampled>>,
    /// A·r^(−λ)·exp(−r/ξ4) through the peaks at r = 1 to 5.
    pub decay: Result<Fit>,
}

/// How long a run took to forget its start, as far as it can tell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Relaxation {
    At(Estimate),
    /// C was still above 1/e at this time.
    After(f64),
    Unmeasured,
}

impl fmt::Display for Relaxation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::At(time) => write!(f, "t* = {time}"),
            Self::After(time) => write!(f, "t* > {}", significant(*time, 3)),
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

    pub(crate) fn has_errors(&self) -> bool {
        self.replicas > BATCH_REPLICAS
    }

    pub(crate) fn has_rough_errors(&self) -> bool {
        is_rough(self.replicas / BATCH_REPLICAS)
    }

    pub(crate) fn relaxation(&self) -> Relaxation {
        match (self.t_star(), self.points.last()) {
            (Some(time), _) => Relaxation::At(time),
            (None, Some(last)) => Relaxation::After(last.time),
            (None, None) => Relaxation::Unmeasured,
        }
    }

    /// The statistics of batches that have all run to one end, from their sums at each lag.
    pub(crate) fn of(plan: &Plan, batches: &[&[Sums]]) -> Self {
        let replicas = batches.len() * BATCH_REPLICAS;
        let ticks = batches.first().map_or(0, |sums| sums.len());
        let later = if plan.time_average { later_origins(Tick::at(ticks.saturating_sub(1))) } else { vec![0; ticks] };
        let column = |lag: usize| Column {
            model: &plan.model,
            samples: BATCH_REPLICAS as u128 * u128::from(1 + later[lag]),
            batches: batches.iter().map(|sums| &sums[lag]).collect(),
        };
        let columns: Vec<Column> = (0..ticks).map(column).collect();
        let correlations: Vec<Resampled> = columns.iter().map(Column::correlation).collect();
        let chi4: Vec<Resampled> = columns.iter().map(Column::chi4).collect();
        let g4_at = |lattice, r| columns.iter().map(|column| column.g4(lattice, r)).collect();
        let g4: Vec<Vec<Resampled>> =
            plan.g4.iter().flat_map(|&lattice| (0..g4_reach(lattice)).map(move |r| g4_at(lattice, r))).collect();
        let point = |tick: usize| Point {
            time: Tick::at(tick).time(),
            correlation: correlations[tick].estimate(),
            chi4: chi4[tick].estimate(),
            g4: g4.iter().map(|curve| curve[tick].estimate()).collect(),
        };
        let (t4, chi4_max) = chi4_peak(plan, &chi4, batches.len()).unzip();
        Self {
            replicas,
            points: (0..ticks).map(point).collect(),
            t_star: crossing(&correlations),
            t4,
            chi4_max,
            g4: plan.g4.map(|_| G4::of(plan, &g4, batches.len())),
        }
    }
}

/// The time at a place between ticks.
fn time_at(place: &Resampled) -> Resampled {
    place.map(|place| Tick::at(0).time() * libm::pow(10.0, place / 10.0))
}

fn crossing(correlations: &[Resampled]) -> Option<Resampled> {
    let level = (-1f64).exp();
    let before = correlations.iter().position(|c| c.value < level)?.checked_sub(1)?;
    let ends = [&correlations[before], &correlations[before + 1]];
    Some(time_at(&Resampled::derive(&ends, |c| Some(vec![before as f64 + (c[0] - level) / (c[0] - c[1])]))?[0]))
}

/// (t4, χ4 there). Noise on a plateau has maxima too, so the curve must have fallen from this one
/// by more than twice the error that a variance from so many replicas has.
fn chi4_peak(plan: &Plan, chi4: &[Resampled], batches: usize) -> Option<(Resampled, Resampled)> {
    let curve: Vec<&Resampled> = chi4.iter().collect();
    let (place, height) = if plan.time_average {
        // χ4 is 0 until the first hop. Where it is below this, it is far from any peak.
        const FLOOR: f64 = 1e-9;
        let logarithms: Vec<Resampled> =
            chi4.iter().map(|point| point.map(|chi4| libm::log(chi4.max(FLOOR)))).collect();
        fine_peak(&curve, &logarithms.iter().collect::<Vec<_>>(), batches)?
    } else {
        peak(&curve)?
    };
    let replicas = batches * BATCH_REPLICAS;
    let fall = 1.0 - chi4.last()?.value / height.value;
    (fall > 2.0 * (2.0 / replicas as f64).sqrt()).then(|| (time_at(&place), height))
}

impl G4 {
    const FITTED_DISTANCES: usize = 5;

    fn of(plan: &Plan, curves: &[Vec<Resampled>], batches: usize) -> Self {
        let height = |curve: &Vec<Resampled>| {
            let curve: Vec<&Resampled> = curve.iter().collect();
            let found = if plan.time_average { fine_peak(&curve, &curve, batches) } else { peak(&curve) };
            found.map(|(_, height)| height)
        };
        let peaks: Vec<Option<Resampled>> = curves.iter().map(height).collect();
        let near = (1..).zip(&peaks).take(Self::FITTED_DISTANCES);
        let points: Vec<(f64, &Resampled)> = near.map_while(|(r, peak)| Some((f64::from(r), peak.as_ref()?))).collect();
        let decay = fit(Form::Decay, &points).map_err(|error| match points.len() {
            found if found < peaks.len().min(4) => {
                Error::failed(format!("g4 shows no peak at r = {} so far", found + 1))
            }
            _ => error,
        });
        Self { peaks, decay }
    }
}

/// All batches at one lag. Sums stay integers until the last division, so no order of batches
/// and no cancellation can change a digit.
struct Column<'a> {
    model: &'a Model,
    /// The values of q in one batch: its replicas times its origins.
    samples: u128,
    batches: Vec<&'a Sums>,
}

impl Column<'_> {
    /// Resamples a function of the number of batches and of the totals of `terms` over them.
    fn resample<const K: usize>(
        &self,
        terms: impl Fn(&Sums) -> [u128; K],
        statistic: impl Fn(u128, [u128; K]) -> f64,
    ) -> Resampled {
        let add = |totals: [u128; K], terms: [u128; K]| std::array::from_fn(|k| totals[k] + terms[k]);
        let (count, totals) = (self.batches.len(), self.batches.iter().map(|sums| terms(sums)).fold([0; K], add));
        Resampled::jackknife(count, |left_out| match left_out.map(|batch| terms(self.batches[batch])) {
            Some(terms) => statistic(count as u128 - 1, std::array::from_fn(|k| totals[k] - terms[k])),
            None => statistic(count as u128, totals),
        })
    }

    /// (ρ(1 − ρ))².
    fn scale(&self) -> f64 {
        (self.model.density() * (1.0 - self.model.density())).powi(2)
    }

    fn correlation(&self) -> Resampled {
        self.resample(
            |sums| [sums.shared.into()],
            |count, [shared]| self.model.overlap(shared as f64 / (count * self.samples) as f64),
        )
    }

    fn chi4(&self) -> Resampled {
        let unit = (self.samples * self.samples) as f64 * self.model.sites() as f64 * self.scale();
        let terms = |sums: &Sums| [sums.shared.into(), u128::from(sums.shared).pow(2), sums.shared_squared];
        let mut chi4 = self.resample(terms, |count, [total, squared_totals, squares]| {
            let within = (self.samples * squares).saturating_sub(squared_totals) as f64 / count as f64;
            let between = (count * squared_totals - total * total) as f64 / (count * (count - 1)).max(1) as f64;
            (within + between) / unit
        });
        // Leaving out one of two batches leaves no variance between batches to resample. Such a
        // variance, from one degree of freedom, is uncertain by √2 times itself.
        if let [a, b] = self.batches[..] {
            chi4.pulls.push((a.shared.abs_diff(b.shared) as f64).powi(2) / 2.0 / unit * 2f64.sqrt());
        }
        chi4
    }

    /// G(d) = (⟨q_i q_(i+d)⟩ − ⟨q_i⟩²) / (ρ(1 − ρ))², summed over the axes at distance `index + 1`.
    fn g4(&self, lattice: Lattice, index: usize) -> Resampled {
        self.resample(
            |sums| [sums.shared.into(), sums.pairs[index].into()],
            |count, [shared, pairs]| {
                let samples = (count * self.samples) as f64 * self.model.sites() as f64;
                (pairs as f64 / samples - lattice.dimensions as f64 * (shared as f64 / samples).powi(2)) / self.scale()
            },
        )
    }
}
