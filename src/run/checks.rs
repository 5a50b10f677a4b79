//! The checks of plans that are about to be run.

use super::{FrozenShares, FrozenSums, Plan, cull_batch};
use crate::engine::Kernel;
use crate::error::{Cancel, Error, Result};

/// C levels off somewhat above its floor, so a floor above this share of the level may prevent the end.
const HIGHEST_SAFE_FLOOR: f64 = 0.7;

/// Refuses a plan that asks for what has no meaning, or that may never end.
pub fn check_plans(plans: &[Plan], kernel: Kernel, cancel: &Cancel) -> Result<()> {
    plans.iter().try_for_each(|plan| plan.check_equilibrium().and_then(|()| plan.check_has_end()))?;
    check_levels(plans, kernel, cancel)
}

/// Refuses a plan that only its level of C can end, if the floor of its first batch may keep C above that level.
fn check_levels(plans: &[Plan], kernel: Kernel, cancel: &Cancel) -> Result<()> {
    for plan in plans.iter().filter(|plan| plan.until.is_none()) {
        let Some(level) = plan.stop_below else { continue };
        let census = cull_batch(&plan.realisation(0, cancel)?, plan.key(0), kernel, cancel)?;
        let frozen = FrozenShares::of_batches(&plan.model, &[FrozenSums::of(&census)]);
        if frozen.floor > HIGHEST_SAFE_FLOOR * level {
            return Err(Error::input(format!(
                "at {}, C {} never fall below {level}, because it levels off near {} or above. Add until (--until) as \
                 a latest end, or choose a lower density or a larger box",
                plan.model,
                if frozen.floor >= level { "will" } else { "may" },
                frozen.floor_in_words()
            )));
        }
    }
    Ok(())
}
