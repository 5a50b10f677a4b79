//! How far a figure can be zoomed and panned.

use super::{Axis, Bounds, Figure, Scale};

/// The narrowest and the widest view, as shares of an axis with no zoom.
const WIDTHS: [f64; 2] = [1e-3, 4.0];

impl Figure {
    /// The view that is nearest to the `wanted` one, on the way there from the `present` one. It is neither too
    /// narrow nor too wide, and it has not left the data.
    pub fn allowed_bounds(&self, present: Bounds, wanted: Bounds) -> Bounds {
        if wanted == present {
            return present;
        }
        let whole = self.whole_bounds();
        [0, 1].map(|axis| allowed_range(present[axis], wanted[axis], whole[axis]))
    }
}

fn allowed_range(present: [f64; 2], wanted: [f64; 2], whole: [f64; 2]) -> [f64; 2] {
    let width = |[low, high]: [f64; 2]| high - low;
    if wanted == present || !width(wanted).is_finite() {
        return present;
    }
    // The data may have changed since the present view was chosen, so its own width is always allowed.
    let [narrowest, widest] = WIDTHS.map(|share| share * width(whole));
    let allowed_width = width(wanted).clamp(narrowest.min(width(present)), widest.max(width(present)));
    let share_of_way = if allowed_width == width(wanted) {
        1.0
    } else {
        (allowed_width - width(present)) / (width(wanted) - width(present))
    };
    let [low, high] = [0, 1].map(|end| present[end] + share_of_way * (wanted[end] - present[end]));
    let middle = (low + high) / 2.0;
    let shift = middle.clamp(whole[0], whole[1]) - middle;
    [low + shift, high + shift]
}

impl Axis {
    /// The values at the ends of a range of plot coordinates. They have only the digits that can be seen, which keeps
    /// a link short.
    pub fn rounded_values(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        let digits = (4.0 - (high - low).log10().floor()).clamp(0.0, 15.0) as usize;
        [low, high].map(|place| {
            let value = self.scale.value(place);
            let text =
                if self.scale == Scale::Log { format!("{value:.digits$e}") } else { format!("{value:.digits$}") };
            text.parse().unwrap_or(value)
        })
    }
}
