//! g4(r, t): how far apart the particles that move together lie.
//!
//! With q_i = n_i(t)·n_i(0), and d a step of length r along an axis,
//!
//! ```text
//! g4(r, t) = Σ_axes (⟨q_i·q_(i+d)⟩ − ⟨q_i⟩²) / (ρ(1 − ρ))²
//! ```
//!
//! A batch sums q_i·q_(i+d) over its sites, replicas and axes, for r = 1, 2, …. At each r, g4 peaks
//! at some time, and the decay of those peaks with r gives the length ξ4.

use super::{Comparison, Definition, Estimates, Lag, Measured, Table};
use crate::engine::{BATCH_REPLICAS, Bits, Routine, Tick, Word};
use crate::error::{Cancel, Error, Result};
use crate::figure::{Axis, Figure, Series, Style};
use crate::fit::{Estimate, Fit, Form, Parameter, Resampled, fine_peak, fit, peak};
use crate::model::{Lattice, Model};

/// Further out g4 is lost in its noise.
const MEASURED_DISTANCES: usize = 10;
const FITTED_DISTANCES: usize = 5;
const DRAWN_DISTANCES: usize = 6;

pub struct G4;

#[derive(Debug, Clone, PartialEq)]
pub struct G4Estimates {
    /// For each tick, g4 at r = 1, 2, ….
    pub by_tick: Vec<Vec<Estimate>>,
    /// The maximum over time for r = 1, 2, …, where the run got past one.
    peaks: Vec<Option<Resampled>>,
    /// A·r^(−λ)·exp(−r/ξ4) through the nearest peaks.
    pub decay: Result<Fit>,
}

impl Definition for G4 {
    fn name(&self) -> &'static str {
        "g4"
    }

    fn check(&self, model: &Model) -> Result<()> {
        let shape = model.shape();
        let reason = match shape.lattice() {
            Some(lattice) if lattice.layers == 1 => return Ok(()),
            Some(_) => "a layer's number is only a label, so no one site lies r steps along an axis; use M = 1",
            None => "it has no axes to measure a distance along; use a cubic or square lattice",
        };
        Err(Error::input(format!("g4 has no meaning on the graph {shape}: {reason}")))
    }

    /// One for each distance, up to half of the box.
    fn number_of_sums(&self, model: &Model) -> usize {
        (lattice_of(model).side / 2).min(MEASURED_DISTANCES)
    }

    /// Each particle begins at most one pair along each of three axes.
    fn largest_sum(&self, model: &Model) -> u64 {
        (3 * BATCH_REPLICAS * model.particles()) as u64
    }

    fn sum(&self, comparison: &Comparison, cancel: &Cancel) -> Result<Vec<u64>> {
        let &Comparison { model, kernel, start, now, .. } = comparison;
        let lattice = lattice_of(model);
        let mut pairs = vec![0; self.number_of_sums(model)];
        let mut line = vec![Word::default(); lattice.side + pairs.len()];
        for axis in 0..lattice.dimensions {
            let stride = lattice.cell(Lattice::along(axis, 1));
            for first in lattice.face(axis) {
                cancel.check()?;
                kernel.run(PairsOnLine {
                    start: &start[first..],
                    now: &now[first..],
                    stride,
                    line: &mut line,
                    pairs: &mut pairs,
                });
            }
        }
        Ok(pairs)
    }

    fn estimate(&self, measured: &Measured, estimates: &mut Estimates) {
        let over_time = |distance| measured.lags.iter().map(|lag| g4_at(measured, lag, distance)).collect();
        let curves: Vec<Vec<Resampled>> = (1..=self.number_of_sums(measured.model)).map(over_time).collect();
        let at_tick = |tick: usize| curves.iter().map(|curve| curve[tick].estimate()).collect();
        let by_tick = (0..measured.lags.len()).map(at_tick).collect();
        let peaks: Vec<Option<Resampled>> = curves.iter().map(|curve| peak_height(measured, curve)).collect();
        estimates.g4 = Some(G4Estimates { by_tick, decay: fit_decay(&peaks), peaks });
    }

    fn tables(&self, estimates: &Estimates) -> Vec<Table> {
        let mut curves = Table::new("g4.csv", &["t", "r", "g4", "g4_err"]);
        let mut peaks = Table::new("g4_peaks.csv", &["r", "g4_max", "g4_max_err"]);
        if let Some(g4) = &estimates.g4 {
            for (time, by_distance) in g4.by_time() {
                for (r, estimate) in (1..).zip(by_distance) {
                    let [value, error] = estimate.cells();
                    curves.rows.push(vec![time.to_string(), r.to_string(), value, error]);
                }
            }
            for (r, peak) in (1..).zip(&g4.peaks) {
                let [value, error] = peak.as_ref().map(|peak| peak.estimate().cells()).unwrap_or_default();
                peaks.rows.push(vec![r.to_string(), value, error]);
            }
        }
        vec![curves, peaks]
    }

    fn figures(&self, label: &str, estimates: &Estimates) -> Vec<(&'static str, Figure)> {
        vec![("g4", curves_figure(estimates)), ("g4_peaks", peaks_figure(&[(label, estimates)]))]
    }

    fn sweep_figures(&self, runs: &[(&str, &Estimates)]) -> Vec<(&'static str, Figure)> {
        vec![("g4_peaks", peaks_figure(runs))]
    }

    fn numbers(&self, estimates: &Estimates) -> Vec<(&'static str, Option<Estimate>)> {
        let decay = estimates.g4.as_ref().and_then(|g4| g4.decay.as_ref().ok());
        let fitted = |parameter| decay.map(|fit| fit.parameter(parameter).estimate());
        vec![
            ("g4_amplitude", fitted(Parameter::Amplitude)),
            ("lambda", fitted(Parameter::Lambda)),
            ("xi4", fitted(Parameter::Xi4)),
        ]
    }

    fn report(&self, estimates: &Estimates) -> Vec<String> {
        estimates.g4.iter().map(|g4| format!("decay of g4's peak with r: {}", g4.decay_in_words())).collect()
    }
}

impl G4Estimates {
    /// The fitted decay in one line, or why there is none.
    pub fn decay_in_words(&self) -> String {
        match &self.decay {
            Ok(fit) => fit.in_words(Parameter::symbol),
            Err(error) => error.to_string(),
        }
    }

    /// Each measuring time, with g4 at r = 1, 2, ….
    fn by_time(&self) -> impl Iterator<Item = (f64, &Vec<Estimate>)> {
        self.by_tick.iter().enumerate().map(|(tick, by_distance)| (Tick::at(tick).time(), by_distance))
    }
}

fn lattice_of(model: &Model) -> Lattice {
    model.shape().plain_lattice().expect("a plan measures g4 only on a lattice with one layer")
}

/// Adds Σ q_i·q_(i+r) over one periodic line of sites, and over all replicas, to `pairs[r − 1]`.
///
/// The line's q are gathered first, so that every r reads them from the fastest cache.
struct PairsOnLine<'a> {
    /// These two begin at the line's first site, and its others follow a `stride` apart.
    start: &'a [Word],
    now: &'a [Word],
    stride: usize,
    /// Room for the line, and then for its first sites again, one for each r.
    line: &'a mut [Word],
    pairs: &'a mut [u64],
}

impl Routine for PairsOnLine<'_> {
    type Output = ();

    #[inline(always)]
    fn run<B: Bits>(self) {
        let Self { start, now, stride, line, pairs } = self;
        let side = line.len() - pairs.len();
        for (step, q) in line[..side].iter_mut().enumerate() {
            for part in 0..B::PARTS {
                (B::load(&start[step * stride], part) & B::load(&now[step * stride], part)).store(q, part);
            }
        }
        line.copy_within(..pairs.len(), side);
        for (distance, total) in (1..).zip(pairs) {
            let near = line[..side].as_flattened();
            let far = line[distance..].as_flattened();
            let mut count = 0;
            for (near, far) in near.iter().zip(far) {
                count += u64::from((near & far).count_ones());
            }
            *total += count;
        }
    }
}

fn g4_at(measured: &Measured, lag: &Lag, distance: usize) -> Resampled {
    let model = measured.model;
    let axes = lattice_of(model).dimensions as f64;
    let scale = (model.density() * (1.0 - model.density())).powi(2);
    lag.resample(
        |sums| [sums.shared.into(), measured.own(sums)[distance - 1].into()],
        |batches, [shared, pairs]| {
            let samples = (batches * lag.samples) as f64 * model.sites() as f64;
            (pairs as f64 / samples - axes * (shared as f64 / samples).powi(2)) / scale
        },
    )
}

fn peak_height(measured: &Measured, curve: &[Resampled]) -> Option<Resampled> {
    let curve: Vec<&Resampled> = curve.iter().collect();
    let (_, height) = if measured.time_average { fine_peak(&curve, &curve, measured.batches)? } else { peak(&curve)? };
    Some(height)
}

/// Fits the peaks from r = 1 up to the first that is missing.
fn fit_decay(peaks: &[Option<Resampled>]) -> Result<Fit> {
    let near = (1..).zip(peaks).take(FITTED_DISTANCES);
    let points: Vec<(f64, &Resampled)> = near.map_while(|(r, peak)| Some((f64::from(r), peak.as_ref()?))).collect();
    let needed = Form::Decay.parameters().len() + 1;
    if points.len() < needed.min(peaks.len()) {
        return Err(Error::failed(format!("g4 shows no peak at r = {} so far", points.len() + 1)));
    }
    fit(Form::Decay, &points)
}

/// g4 against time, with a line for each r.
pub fn curves_figure(estimates: &Estimates) -> Figure {
    let x = Axis::log("t").including([0.01, 10.0]);
    let y = Axis::linear("g₄(r, t)").including([0.0, 0.5]);
    let mut figure = Figure::new("How far moving together reaches", x, y);
    let Some(g4) = &estimates.g4 else { return figure };
    for index in 0..g4.by_tick.first().map_or(0, Vec::len).min(DRAWN_DISTANCES) {
        let points = g4.by_time().map(|(time, by_distance)| (time, by_distance[index]));
        figure.series.push(Series::new(format!("r = {}", index + 1), Style::Line, index, points));
    }
    figure
}

/// The peak of g4 against r, where it stands clear of its noise, with the fitted decay.
pub fn peaks_figure(runs: &[(&str, &Estimates)]) -> Figure {
    let x = Axis::linear("r").including([1.0, DRAWN_DISTANCES as f64]);
    let mut figure = Figure::new("The peak of g₄ against distance", x, Axis::log("largest g₄(r, t)"));
    for (colour, &(label, estimates)) in runs.iter().enumerate() {
        let Some(g4) = &estimates.g4 else { continue };
        let drawn = (1..).zip(&g4.peaks).take(DRAWN_DISTANCES);
        let peaks = drawn.filter_map(|(r, peak)| Some((f64::from(r), peak.as_ref()?.estimate())));
        let clear = peaks.filter(|(_, peak)| peak.value > 2.0 * peak.error.unwrap_or(0.0));
        figure.series.push(Series::new(label, Style::Dots, colour, clear));
        if let Ok(fit) = &g4.decay {
            let line = Series::of_function(format!("{label}, fit"), Style::Line, colour, fit.range, |r| fit.at(r));
            figure.series.push(line.unlisted());
        }
    }
    figure.captioned("Lines are A·r^(−λ)·exp(−r/ξ₄) through r = 1 to 5. Peaks within two errors of zero are not drawn.")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Kernel;
    use crate::testing::{cubic, overlaps, square, start_and_later};

    /// Σ q_i·q_(i+shift) over the sites of one replica.
    fn plain_pairs(lattice: Lattice, q: &[bool], shift: [usize; 3]) -> u64 {
        (0..q.len()).filter(|&i| q[i] && q[lattice.shifted(i, shift)]).count() as u64
    }

    #[test]
    fn bitwise_pair_counts_equal_a_plain_count() {
        for model in [cubic(9, 0.7, 3), square(9, 0.6, 2), cubic(4, 0.9, 5), cubic(3, 0.5, 3), square(25, 0.6, 2)] {
            let (start, later) = start_and_later(&model);
            let lattice = lattice_of(&model);
            let mut plain = vec![0; (lattice.side / 2).min(MEASURED_DISTANCES)];
            for q in (0..BATCH_REPLICAS).map(|replica| overlaps(&start, &later, replica)) {
                for (distance, pairs) in (1..).zip(&mut plain) {
                    for shift in (0..lattice.dimensions).map(|axis| Lattice::along(axis, distance)) {
                        *pairs += plain_pairs(lattice, &q, shift);
                    }
                }
            }
            for kernel in Kernel::available() {
                let comparison =
                    Comparison { model: &model, kernel, start: start.words(), now: later.words(), history: None };
                assert_eq!(G4.sum(&comparison, &Cancel::default()).unwrap(), plain);
            }
        }
    }

    #[test]
    fn g_summed_over_all_displacements_is_chi4() {
        let model = cubic(5, 0.7, 3);
        let (start, later) = start_and_later(&model);
        let lattice = model.shape().lattice().unwrap();
        let sites = 125.0;
        let scale = (model.density() * (1.0 - model.density())).powi(2);
        let replicas: Vec<Vec<bool>> = (0..BATCH_REPLICAS).map(|replica| overlaps(&start, &later, replica)).collect();
        let q: Vec<f64> =
            replicas.iter().map(|q| model.overlap(q.iter().filter(|&&both| both).count() as f64)).collect();
        let chi4 = sites * (q.iter().map(|q| q * q).sum::<f64>() / 512.0 - (q.iter().sum::<f64>() / 512.0).powi(2));
        let mean_pairs = |cell| {
            let pairs: u64 = replicas.iter().map(|q| plain_pairs(lattice, q, lattice.position(cell))).sum();
            pairs as f64 / (512.0 * sites)
        };
        let total: f64 = (0..125).map(|cell| (mean_pairs(cell) - mean_pairs(0).powi(2)) / scale).sum();
        assert!(chi4 > 0.1 && (total - chi4).abs() < 1e-9, "{total} and {chi4}");
    }
}
