//! The top of a flat, noisy peak.
//!
//! The largest point of such a peak is too high and could lie anywhere on it. Instead a cubic is
//! fitted round each place with Gaussian weights, and the peak is where that fit's slope vanishes.
//! A parabola would be pulled towards the gentler flank; a hard window would make the answer jump.

use super::Resampled;

/// The width of the weights, in points: 0.3 decades of time.
const WIDTH: f64 = 3.0;
/// A width at which the cubic follows a peak to about 0.01% of its height.
const NARROW_WIDTH: f64 = 1.2;
/// Points that must lie on either side of a peak.
const FLANK: usize = 3;

/// The place, counted in points, and the height of the highest peak inside evenly spaced values.
///
/// The smoothing lowers a peak of χ4 by up to 0.8% and moves it by a few percent in time, which is
/// within the noise of a run from one origin.
pub fn peak(curve: &[&Resampled]) -> Option<(Resampled, Resampled)> {
    peak_at_width(curve, WIDTH)
}

/// The same for a curve that is averaged over time, where that bias would exceed the noise.
///
/// The place is that of the peak of `guide`, which is the curve or a rising function of it that is
/// nearer to a cubic. The bias of a place goes as the fourth power of the width, and its noise as
/// one over the root of the `batches`, so the width shrinks as their eighth root. The noise of
/// neighbouring points is nearly the same, so the height is read with narrow weights at no cost.
pub fn fine_peak(curve: &[&Resampled], guide: &[&Resampled], batches: usize) -> Option<(Resampled, Resampled)> {
    const BATCHES_AT_FULL_WIDTH: f64 = 16.0;
    let width = WIDTH * libm::pow(BATCHES_AT_FULL_WIDTH / batches as f64, 1.0 / 8.0);
    let (place, _) = peak_at_width(guide, width.clamp(NARROW_WIDTH, WIDTH))?;
    let height_there = |inputs: &[f64]| {
        let (&place, values) = inputs.split_last()?;
        Some(vec![local_cubic(values, place, NARROW_WIDTH).0])
    };
    let height = Resampled::derive(&[curve, &[&place]].concat(), height_there)?.pop()?;
    Some((place, height))
}

fn peak_at_width(curve: &[&Resampled], width: f64) -> Option<(Resampled, Resampled)> {
    let values: Vec<f64> = curve.iter().map(|point| point.value).collect();
    if values.len() <= 2 * FLANK {
        return None;
    }
    let heights: Vec<f64> = (0..values.len()).map(|index| local_cubic(&values, index as f64, width).0).collect();
    let highest = (0..values.len()).max_by(|&a, &b| heights[a].total_cmp(&heights[b]))?;
    let [place, height] = Resampled::derive(curve, |values| climb(values, highest, width))?.try_into().ok()?;
    (FLANK as f64..=(values.len() - 1 - FLANK) as f64).contains(&place.value).then_some((place, height))
}

/// Walks uphill from point `from`, and returns the place and height where the slope turns.
fn climb(values: &[f64], from: usize, width: f64) -> Option<Vec<f64>> {
    let rises = |place: f64| local_cubic(values, place, width).1 > 0.0;
    let before = if rises(from as f64) {
        (from + 1..values.len()).find(|&index| !rises(index as f64))? - 1
    } else {
        (0..from).rfind(|&index| rises(index as f64))?
    };
    let mut place = before as f64 + 0.5;
    let mut step = 0.25;
    for _ in 0..16 {
        place += if rises(place) { step } else { -step };
        step /= 2.0;
    }
    Some(vec![place, local_cubic(values, place, width).0])
}

/// The value and slope at `centre` of the weighted cubic, from its normal equations.
fn local_cubic(values: &[f64], centre: f64, width: f64) -> (f64, f64) {
    let mut rows = [[0.0; 5]; 4];
    for (index, value) in values.iter().enumerate() {
        let x = (index as f64 - centre) / width;
        if x.abs() > 6.0 {
            continue;
        }
        // Highest power first, so that elimination ends on the slope and the value.
        let weight = libm::exp(-x * x / 2.0);
        let terms = [x * x * x, x * x, x, 1.0, *value];
        for (row, power) in rows.iter_mut().zip(terms) {
            row.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * power * term);
        }
    }
    for pivot in 0..3 {
        let above = rows[pivot];
        for row in &mut rows[pivot + 1..] {
            let factor = row[pivot] / above[pivot];
            row.iter_mut().zip(above).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    let value = rows[3][4] / rows[3][3];
    (value, (rows[2][4] - rows[2][3] * value) / rows[2][2])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn peak_of(shape: impl Fn(f64) -> f64) -> Option<(f64, f64)> {
        let curve: Vec<Resampled> =
            (0..60).map(|index| crate::Estimate::bare(shape(f64::from(index))).into()).collect();
        peak(&curve.iter().collect::<Vec<_>>()).map(|(place, height)| (place.value, height.value))
    }

    #[test]
    fn a_lopsided_peak_is_found_where_it_is() {
        // x·e^(−x) with x = t^0.4 falls much faster than it rises, and peaks at x = 1.
        let (place, height) = peak_of(|index| {
            let x = 10f64.powf(0.04 * (index - 41.3));
            x * (1.0 - x).exp()
        })
        .unwrap();
        assert!((place - 41.3).abs() < 0.1 && (height - 1.0).abs() < 0.005, "{place}, {height}");
    }

    #[test]
    fn a_fine_peak_has_no_bias_where_the_smoothed_one_has() {
        // Near the glass χ4 rises as a power of t, and falls exponentially.
        let shape = |index: u32| {
            let x = 10f64.powf(0.07 * (f64::from(index) - 41.3));
            Resampled::from(crate::Estimate::bare(x * (1.0 - x).exp()))
        };
        let curve: Vec<Resampled> = (0..50).map(shape).collect();
        let logarithms: Vec<Resampled> = curve.iter().map(|point| point.map(f64::ln)).collect();
        let curve: Vec<&Resampled> = curve.iter().collect();
        let guide: Vec<&Resampled> = logarithms.iter().collect();
        assert!(peak(&curve).unwrap().1.value < 0.996);
        for batches in [2, 16, 128, 1024] {
            let (place, height) = fine_peak(&curve, &guide, batches).unwrap();
            // A point is 23% in time. The noise of t4 is about 10% from one batch.
            let noise = 0.1 / 0.23 / (batches as f64).sqrt();
            assert!((place.value - 41.3).abs() < noise / 2.0, "{batches} batches: {}", place.value);
            assert!((height.value - 1.0).abs() < 4e-4, "{batches} batches: {}", height.value);
        }
    }

    #[test]
    fn a_curve_that_is_still_rising_has_no_peak() {
        assert_eq!(peak_of(|index| index.sqrt()), None);
        assert_eq!(peak_of(|index| -(index - 58.0).powi(2)), None);
    }
}
