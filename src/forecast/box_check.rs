//! Whether a box is large enough: how much t* changes in a box twice as wide.

use super::culling::{MOST_SITES, SITES_CULLED};
use super::findings::both;
use super::pilots::Pilots;
use super::size::{resized, size_of, twice_as_wide, usual_sizes};
use super::{Derived, Findings};
use crate::model::{Model, Shape};
use crate::run::Plan;

/// The search for the smallest good box begins in a graph with at most so many sites.
const MOST_SITES_AT_FIRST: usize = 1 << 14;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BoxCheck {
    /// The relative change of t* in a box twice as wide. It is negative where the wider box is quicker, as it nearly
    /// always is. None if either box has no t* to compare, or if the wider one is too large to cull quickly.
    pub shift: Option<f64>,
    /// The smallest of the usual sizes at which the shift is harmless; none if no size that was tried is such.
    pub needed: Option<Shape>,
    /// None if it cannot be told.
    pub is_large_enough: Option<bool>,
}

/// How boxes are compared by their cage depths.
struct ByDepth {
    pilots: Pilots,
    sites_culled: usize,
}

impl BoxCheck {
    /// A box is large enough if t* shifts by less than this.
    pub const HARMLESS_SHIFT: f64 = 0.05;
}

impl Findings {
    pub fn box_check(&self, plan: &Plan) -> Derived<BoxCheck> {
        let by_depth = self.by_depth(plan)?;
        let (shift, needed) =
            both(self.shift(plan, by_depth.as_ref()), self.smallest_good_box(plan, by_depth.as_ref()))?;
        let own_size = size_of(&plan.model);
        let is_large_enough = shift.map(is_harmless).or(needed.map(|needed| size_of(&needed) <= own_size));
        // The setting's own size may lie between two usual ones, or be good by chance below a bad one.
        let needed = match is_large_enough {
            Some(true) if needed.is_none_or(|needed| size_of(&needed) > own_size) => Some(plan.model),
            Some(false) if needed.is_some_and(|needed| size_of(&needed) <= own_size) => {
                self.first_good_box_above(plan, own_size, by_depth.as_ref())?
            }
            _ => needed,
        };
        Ok(BoxCheck { shift, needed: needed.map(|needed| needed.shape()), is_large_enough })
    }

    /// The plan in the first good box that is no smaller than its own, or else in the largest that can be checked.
    pub(super) fn good_or_largest_box(&self, plan: &Plan) -> Derived<Plan> {
        let by_depth = self.by_depth(plan)?;
        let shape = plan.model.shape();
        let own_size = size_of(&plan.model);
        let good =
            self.first_good_box_above(plan, own_size.saturating_sub(1), by_depth.as_ref())?.map(|good| size_of(&good));
        let larger = usual_sizes(shape).filter(|&size| size > own_size && by_depth.is_some());
        let can_be_checked = |size: &u32| {
            resized(plan, *size).and_then(|plan| twice_as_wide(&plan)).is_some_and(|wider| is_small_enough(&wider))
        };
        let size = good.or_else(|| larger.take_while(can_be_checked).last());
        Ok(size.and_then(|size| resized(plan, size)).unwrap_or(*plan))
    }

    /// None where t* is so short, or the setting so unusual, that t* has to be measured in each box.
    fn by_depth(&self, plan: &Plan) -> Derived<Option<ByDepth>> {
        let (culled, pilots) = self.culled_with_pilots(plan)?;
        let depth = culled.typical_depth();
        let pilots = pilots.filter(|pilots| !depth.is_some_and(|depth| pilots.are_all_deeper_than(depth)));
        Ok(pilots.map(|pilots| {
            // The samples of a slow setting differ so much that their noise would pass for a shift.
            let is_slow = depth.is_none_or(|depth| pilots.t_star_at(depth) > 3.0 * pilots.longest_t_star());
            ByDepth { pilots, sites_culled: if is_slow { 4 * SITES_CULLED } else { SITES_CULLED } }
        }))
    }

    fn shift(&self, plan: &Plan, by_depth: Option<&ByDepth>) -> Derived<Option<f64>> {
        let Some(wider) = twice_as_wide(plan).filter(is_small_enough) else { return Ok(None) };
        let t_star = |plan: &Plan| match by_depth {
            Some(ByDepth { pilots, sites_culled }) => {
                Ok(self.culled_sites(plan, *sites_culled)?.typical_depth().map(|depth| pilots.t_star_at(depth)))
            }
            None => Ok(self.outlook(plan)?.t_star.ok().map(|expected| expected.t_star)),
        };
        let (own, in_wider) = both(t_star(plan), t_star(&wider))?;
        Ok(own.zip(in_wider).map(|(own, in_wider)| in_wider / own - 1.0))
    }

    /// Goes down from a size near the setting's own while the boxes are good, or else up until one is.
    fn smallest_good_box(&self, plan: &Plan, by_depth: Option<&ByDepth>) -> Derived<Option<Model>> {
        let own_size = size_of(&plan.model);
        let sizes = usual_sizes(plan.model.shape()).take_while(|&size| size <= own_size);
        let boxes = sizes.filter_map(|size| resized(plan, size));
        let boxes = Vec::from_iter(boxes.filter(|smaller| smaller.model.sites() <= MOST_SITES_AT_FIRST));
        let mut smallest_good = None;
        for smaller in boxes.iter().rev() {
            if !self.shift(smaller, by_depth)?.is_some_and(is_harmless) {
                break;
            }
            smallest_good = Some(smaller.model);
        }
        let first_tried = boxes.last().map_or(0, |first| size_of(&first.model));
        smallest_good.map_or_else(|| self.first_good_box_above(plan, first_tried, by_depth), |good| Ok(Some(good)))
    }

    fn first_good_box_above(&self, plan: &Plan, bad_size: u32, by_depth: Option<&ByDepth>) -> Derived<Option<Model>> {
        let sizes = usual_sizes(plan.model.shape()).filter(|&size| size > bad_size);
        for larger in sizes.filter_map(|size| resized(plan, size)) {
            let Some(wider) = twice_as_wide(&larger).filter(is_small_enough) else { break };
            if self.shift(&larger, by_depth)?.is_some_and(is_harmless) {
                return Ok(Some(larger.model));
            }
            // Where t* has to be measured and even the wider box has none, a still larger one would be slower to try.
            if by_depth.is_none() && self.outlook(&wider)?.t_star.is_err() {
                break;
            }
        }
        Ok(None)
    }
}

fn is_harmless(shift: f64) -> bool {
    shift.abs() < BoxCheck::HARMLESS_SHIFT
}

fn is_small_enough(plan: &Plan) -> bool {
    plan.model.sites() <= MOST_SITES
}
