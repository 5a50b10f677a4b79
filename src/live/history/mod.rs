//! The job that records the history of the watched replica, hop by hop.
//!
//! It runs a copy of that replica from t = 0, so it can give any stretch of time, whatever the picture has shown.
//! All that it keeps has a fixed size, however long the run is: when the stretch doubles, each two columns become one.

mod first_hops;
mod line;
mod path;
mod stretch;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use self::first_hops::FirstHops;
use self::line::LineHistory;
pub use self::line::SiteState;
use self::path::ParticlePath;
pub use self::stretch::Stretch;
use super::backend::StepResult;
use super::job::{Job, Next, Step, StepContext};
use super::kept_graph::KeptGraph;
use super::scene::Scene;
use crate::engine::Hop;
use crate::error::{Cancel, Result};
use crate::model::Graph;
use crate::platform::{Instant, Priority};
use crate::run::Watched;

const BETWEEN_ANSWERS: Duration = Duration::from_millis(100);

#[derive(Debug, Clone, PartialEq)]
pub struct HistoryRequest {
    pub scene: Scene,
    /// The sites whose every hop is marked.
    pub sites: Vec<usize>,
    /// The site at t = 0 of the particle whose path is wanted.
    pub followed: Option<usize>,
    /// The line and the path are recorded in this stretch.
    pub stretch: Stretch,
    /// The first hops are counted up to this time, which is not before the end of the stretch.
    pub until: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct History {
    /// The time up to which it is recorded.
    pub reached: f64,
    pub line: LineHistory,
    pub path: Option<ParticlePath>,
    pub first_hops: FirstHops,
}

/// The copy of the replica, and what it has done so far.
struct Recording {
    request: HistoryRequest,
    watched: Watched,
    history: History,
    /// For each site, whether a particle has hopped in or out.
    has_seen_a_hop: Vec<bool>,
    /// The hops of one stride.
    hops: Vec<Hop>,
}

impl Recording {
    fn new(request: &HistoryRequest, graph: &Arc<Graph>, cancel: &Cancel) -> Result<Self> {
        let watched = request.scene.start(graph, cancel)?;
        let start = watched.replica.crowds();
        let history = History {
            reached: 0.0,
            line: LineHistory::new(&request.sites, start, request.stretch),
            path: request.followed.map(|site| ParticlePath::new(site, request.stretch)),
            first_hops: FirstHops::new(watched.free_sites().particles),
        };
        let has_seen_a_hop = vec![false; start.sites()];
        Ok(Self { request: request.clone(), has_seen_a_hop, hops: Vec::new(), history, watched })
    }

    /// Makes it the recording of a request that only goes on to a later time. Any other request needs a new one.
    fn continued_for(mut self, new: &HistoryRequest) -> Option<Self> {
        let old = &mut self.request;
        let is_of_same_things = old.scene == new.scene && old.sites == new.sites && old.followed == new.followed;
        if !is_of_same_things || new.until < old.until {
            return None;
        }
        while old.stretch == (Stretch { from: 0.0, to: old.until }) && 2.0 * old.until <= new.stretch.to {
            old.until *= 2.0;
            old.stretch.to = old.until;
            self.history.line.double_stretch();
            self.history.path.iter_mut().for_each(|path| path.stretch = old.stretch);
        }
        old.until = new.until;
        (old.stretch == new.stretch).then_some(self)
    }

    /// Records up to a time, or until the deadline. Returns whether it has reached that time.
    fn go_to(&mut self, time: f64, deadline: Instant, cancel: &Cancel) -> Result<bool> {
        let target = self.watched.clock().picks_by(time);
        while self.watched.picks() < target {
            cancel.check()?;
            self.record_stride(target);
            if self.watched.picks() < target && Instant::now() >= deadline {
                self.history.reached = self.watched.clock().time_after(self.watched.picks());
                return Ok(false);
            }
        }
        self.history.reached = time;
        Ok(true)
    }

    fn record_stride(&mut self, target: u64) {
        self.hops.clear();
        self.watched.stride_listing_hops(target, Some(&mut self.hops));
        let History { line, path, first_hops, .. } = &mut self.history;
        for hop in &self.hops {
            // Few hops need their time, and finding it takes longer than the hop did.
            let time = || self.watched.clock().time_after(hop.picks);
            // The first hop out of a site that has seen none is the first hop of its particle.
            if !self.has_seen_a_hop[hop.from] {
                first_hops.count(time());
            }
            self.has_seen_a_hop[hop.from] = true;
            self.has_seen_a_hop[hop.to] = true;
            line.record(hop, time);
            if let Some(path) = path {
                path.record(hop, time);
            }
        }
    }
}

#[derive(Default)]
pub struct HistoryJob {
    recording: Option<Recording>,
    graph: KeptGraph,
    /// The request of the last answer, and the time that it had reached.
    answered: Option<(HistoryRequest, f64)>,
}

impl Job for HistoryJob {
    type Request = HistoryRequest;
    type Answer = History;
    const PRIORITY: Priority = Priority::Prompt;

    fn begin(&mut self, request: &HistoryRequest) {
        self.recording = self.recording.take().and_then(|recording| recording.continued_for(request));
    }

    fn step(&mut self, request: &HistoryRequest, context: StepContext) -> StepResult<Step<History>> {
        let deadline = Instant::now() + context.longest.min(BETWEEN_ANSWERS);
        let cancel = context.cancel;
        let mut recording = match self.recording.take() {
            Some(recording) => recording,
            None => Recording::new(request, self.graph.of(&request.scene, cancel)?, cancel)?,
        };
        let is_done = recording.go_to(request.until, deadline, cancel)?;
        // The last answer about these sites stays on the screen until this one has got as far.
        let reached = recording.history.reached;
        let is_behind = self.answered.as_ref().is_some_and(|(answered, time)| {
            answered.scene == request.scene && answered.sites == request.sites && reached < *time
        });
        let step = if is_behind && !is_done {
            Step::without_answer(Next::AT_ONCE)
        } else {
            self.answered = Some((request.clone(), reached));
            Step::answering(recording.history.clone(), is_done)
        };
        self.recording = Some(recording);
        Ok(step)
    }

    fn outdates(new: &HistoryRequest, old: &HistoryRequest) -> bool {
        new.scene != old.scene
    }
}
