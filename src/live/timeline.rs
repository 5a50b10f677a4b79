//! Going back. The picks can be drawn again from any count, so a few stored states are enough.

use crate::measure::Tracer;
use crate::run::Watched;

const MOST_BYTES: usize = 48 << 20;
const MOST_KEYFRAMES: usize = 64;

/// The watched replica at one moment. The others of its batch have no part in its future.
struct Keyframe {
    picks: u64,
    occupied: Vec<bool>,
    touched: Vec<bool>,
    tracer: Tracer,
}

/// Evenly spaced keyframes. When there are too many, every other one goes.
pub struct Timeline {
    keyframes: Vec<Keyframe>,
    spacing: u64,
    room: usize,
}

impl Timeline {
    pub fn new(sites: usize) -> Self {
        let room = (MOST_BYTES / (sites * (2 + size_of::<u64>()))).clamp(2, MOST_KEYFRAMES);
        Self { keyframes: Vec::new(), spacing: (4 * sites as u64).max(1 << 18), room }
    }

    /// Keeps this moment, if it is far enough past the last one kept.
    pub fn note(&mut self, watched: &Watched) {
        let picks = watched.batch.picks();
        if self.keyframes.last().is_some_and(|last| picks < last.picks + self.spacing) {
            return;
        }
        let (touched, mut tracer) = (watched.touched.replica(watched.tracer.replica), watched.tracer.clone());
        tracer.trail.clear();
        self.keyframes.push(Keyframe { picks, occupied: watched.occupied(), touched, tracer });
        if self.keyframes.len() > self.room {
            self.keyframes = std::mem::take(&mut self.keyframes).into_iter().step_by(2).collect();
            self.spacing *= 2;
        }
    }

    /// Jumps to the last keyframe up to `picks`, unless the present is a better start. Returns
    /// whether it did; the other replicas of the batch are then out of step.
    pub fn jump_towards(&self, picks: u64, watched: &mut Watched) -> bool {
        let now = watched.batch.picks();
        let keyframe = self.keyframes.iter().rfind(|keyframe| keyframe.picks <= picks);
        // A followed particle would be lost in a jump forward.
        let is_better = |keyframe: &&Keyframe| picks < now || (keyframe.picks > now && watched.tracer.trail.is_empty());
        let Some(keyframe) = keyframe.filter(is_better) else { return false };
        watched.batch.restore(keyframe.tracer.replica, &keyframe.occupied, keyframe.picks);
        watched.touched.set_replica(keyframe.tracer.replica, &keyframe.touched);
        watched.tracer.clone_from(&keyframe.tracer);
        true
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::engine::{Kernel, Wiring};
    use crate::error::Cancel;
    use crate::run::Origin;
    use crate::testing::square;

    #[test]
    fn a_long_run_keeps_few_keyframes_and_they_stay_spread_over_it() {
        let (model, cancel) = (square(6, 0.5, 2), Cancel::default());
        let wiring = Arc::new(Wiring::build(&model, 1, &cancel).unwrap());
        let mut watched = Watched::new(model, 1, wiring, &Origin::Replica(0), Kernel::best(), &cancel).unwrap();
        let mut timeline = Timeline { spacing: 10, ..Timeline::new(model.sites()) };
        for picks in (0..50_000).step_by(10) {
            watched.run_to(picks, &cancel).unwrap();
            timeline.note(&watched);
            assert!(timeline.keyframes.len() <= MOST_KEYFRAMES);
        }
        assert!(timeline.keyframes.windows(2).all(|pair| pair[1].picks - pair[0].picks <= 50_000 / 30));
        assert_eq!(timeline.keyframes[0].picks, 0);
    }
}
