//! Culling one replica, in whatever order is quickest.
//!
//! A mobile particle is an uncrowded one next to an uncrowded hole. A removed particle leaves such a hole, and
//! can make only its neighbours uncrowded. So the uncrowded holes spread like a flood, which reaches each site once.

use crate::engine::{Bits, Cache, Crowds, Kernel, Routine};
use crate::error::{Cancel, Result};
use crate::measure::SampleView;
use crate::measure::site_list::SiteList;
use crate::model::Graph;

impl SampleView<'_> {
    /// For each site, whether it has a free particle that survives culling. This is quicker than [`Self::cage_depths`].
    pub fn frozen(&self, cancel: &Cancel) -> Result<Vec<bool>> {
        let graph = self.graph();
        let mut crowds = self.crowds.clone();
        for site in self.realisation.free_sites_at_reservoir().filter(|&site| self.crowds.is_occupied(site)) {
            crowds.remove(site, &graph.row(site)[..graph.degree()]);
        }
        Kernel::best().run(Flood { graph, crowds, cancel })
    }
}

struct Flood<'a> {
    graph: &'a Graph,
    crowds: Crowds,
    cancel: &'a Cancel,
}

impl Routine for Flood<'_> {
    /// For each site, whether a free particle is left on it.
    type Output = Result<Vec<bool>>;

    #[inline(always)]
    fn run<B: Bits>(mut self) -> Result<Vec<bool>> {
        /// How many sites ahead of the present one the rows are fetched.
        const LEAD: usize = 24;
        let rows = self.graph.rows();
        let degree = self.graph.degree();
        let mut reached = SiteList::new(rows.len());
        for site in 0..rows.len() {
            reached.push_if(site, self.crowds.flood_if_uncrowded_hole(site));
        }
        for index in 0.. {
            let Some(site) = reached.get(index) else { break };
            self.cancel.check_at(index)?;
            if let Some(later) = reached.get(index + LEAD) {
                B::prefetch(&rows[later], Cache::First);
            }
            self.crowds.flood_from(site, &rows[site][..degree], |next, is_new| reached.push_if(next, is_new));
        }
        Ok((0..rows.len()).map(|site| self.crowds.has_free_particle(site)).collect())
    }
}
