//! Leaving out the picks of pinned bonds.
//!
//! A site is pinned in all replicas of a batch, so those picks are dropped before the kernel sees them. They still
//! count on the clock.

use super::blocks::Pick;
use super::picks::LOOK_AHEAD;
use crate::model::Pins;

/// Room for what is kept of one stretch: its picks, or a value that goes with each pick.
#[derive(Debug, Default)]
pub struct Kept<T>(Vec<T>);

impl<T: Copy + Default> Kept<T> {
    /// Takes the `values` that go with the picks of free bonds in a `stretch`, and drops the others.
    fn take(&mut self, pins: &Pins, stretch: &[Pick], values: &[T]) {
        self.0.resize(stretch.len(), T::default());
        let kept = &mut self.0[..];
        let mut count = 0;
        // Every value is written, and the next overwrites it if its bond is pinned. That needs no branch.
        for (&pick, &value) in stretch[..stretch.len() - LOOK_AHEAD].iter().zip(values) {
            kept[count] = value;
            count += usize::from(pins.leave_free(pick));
        }
        self.0.truncate(count);
    }

    /// Of `values` for the picks of a `stretch`, those whose picks [`Kept::free_picks`] keeps.
    pub fn of_free_picks<'a>(&'a mut self, pins: Option<&Pins>, stretch: &[Pick], values: &'a [T]) -> &'a [T] {
        let Some(pins) = pins else { return values };
        self.take(pins, stretch, values);
        &self.0
    }
}

impl Kept<Pick> {
    /// The picks of free bonds. Both stretches end in the same [`LOOK_AHEAD`].
    pub fn free_picks<'a>(&'a mut self, pins: Option<&Pins>, stretch: &'a [Pick]) -> &'a [Pick] {
        let Some(pins) = pins else { return stretch };
        self.take(pins, stretch, stretch);
        self.0.extend_from_slice(&stretch[stretch.len() - LOOK_AHEAD..]);
        &self.0
    }
}
