//! Culling the first replicas of a setting, while its density is still being dragged.

use std::sync::Arc;

use super::culler::Culler;
use super::culling::{Culled, thumbnail_sites};
use super::job::{Job, Step, Turn};
use crate::engine::Word;
use crate::error::Result;
use crate::measure::Census;
use crate::platform::Priority;
use crate::run::{Frozen, Plan};

const MOST_SITES_FOR_ALL_BATCHES: usize = 250_000;

#[derive(Debug, Clone)]
pub struct Survey {
    pub frozen: Frozen,
    pub thumbnail_side: usize,
    /// For each batch so far, as in [`Culled`].
    pub thumbnails: Vec<Arc<[Vec<Word>; 2]>>,
}

/// Culls one batch of the plan in each step. Of a very large graph it culls the first only.
#[derive(Default)]
pub struct SurveyJob {
    culler: Culler,
    censuses: Vec<Census>,
    thumbnails: Vec<Arc<[Vec<Word>; 2]>>,
}

impl Job for SurveyJob {
    type Request = Plan;
    type Answer = Survey;
    const PRIORITY: Priority = Priority::Prompt;

    fn step(&mut self, plan: &Plan, turn: Turn) -> Result<Step<Survey>> {
        let model = &plan.model;
        let batch = self.censuses.len() as u32;
        let cancel = &if batch == 0 { turn.cancel_unless_quick(model) } else { turn.cancel.clone() };
        let Some(Culled { census, thumbnail }) = self.culler.cull(plan, batch, cancel)? else {
            return Ok(Step::waiting_for_workers());
        };
        self.censuses.push(census);
        self.thumbnails.push(Arc::new(thumbnail));
        let is_last = batch + 1 == plan.batches || model.sites() > MOST_SITES_FOR_ALL_BATCHES;
        if is_last {
            self.culler = Culler::default();
        }
        let (thumbnail_side, _) = thumbnail_sites(model);
        let frozen = Frozen::of(plan, &self.censuses);
        Ok(Step::answering(Survey { frozen, thumbnail_side, thumbnails: self.thumbnails.clone() }, is_last))
    }
}
