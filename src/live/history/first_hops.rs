//! The distribution of the times at which the particles first hop.

const BINS_A_DECADE: f64 = 4.0;
/// The first bin begins at this power of ten. Under one particle in a thousand hops before it.
const FIRST_DECADE: f64 = -3.0;
/// The bins reach the last time of a run.
const BINS: usize = 49;

#[derive(Debug, Clone, PartialEq)]
pub struct FirstHops {
    particles: usize,
    moved: usize,
    counts: [u32; BINS],
}

/// The first hops between two times.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bin {
    pub from: f64,
    pub to: f64,
    /// The share of all particles, divided by the bin's width in decades.
    pub share_a_decade: f64,
}

impl FirstHops {
    pub(super) fn new(particles: usize) -> Self {
        Self { particles, moved: 0, counts: [0; BINS] }
    }

    pub(super) fn count(&mut self, time: f64) {
        self.moved += 1;
        let place = (time.log10() - FIRST_DECADE) * BINS_A_DECADE;
        if place >= 0.0 {
            self.counts[(place as usize).min(BINS - 1)] += 1;
        }
    }

    /// The share of the particles that has not hopped yet.
    pub fn unmoved_share(&self) -> f64 {
        (self.particles - self.moved) as f64 / self.particles as f64
    }

    /// The bins that end by the time which the record has `reached`. A later bin would be too low.
    pub fn whole_bins(&self, reached: f64) -> Vec<Bin> {
        let edge = |index: usize| 10f64.powf(FIRST_DECADE + index as f64 / BINS_A_DECADE);
        let bin = |(index, &count): (usize, &u32)| Bin {
            from: edge(index),
            to: edge(index + 1),
            share_a_decade: f64::from(count) * BINS_A_DECADE / self.particles as f64,
        };
        self.counts.iter().enumerate().map(bin).take_while(|bin| bin.to <= reached * (1.0 + 1e-12)).collect()
    }
}
