//! The setting that the window is at, and the ways to change it.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::formatting::grouped;
use crate::live::{Order, Pace, Scene, Snapshot, Viewer};
use crate::model::Model;
use crate::run::{InitialSample, Key, Plan, Settings};

/// The window holds a watched replica and its snapshots on top of the runs.
const MOST_SITES: usize = 1 << 22;
const MOST_UNDO_BYTES: usize = 64 << 20;

pub fn check_size(model: &Model) -> Result<()> {
    if model.sites() <= MOST_SITES {
        return Ok(());
    }
    let (sites, most) = (grouped(model.sites()), grouped(MOST_SITES));
    Err(Error::input(format!(
        "{} has {sites} sites, and the window shows at most {most}; `kascope run` takes more",
        model.shape()
    )))
}

pub struct Experiment {
    scene: Scene,
    pub viewer: Viewer,
    pub paused: bool,
    pub pace: Pace,
    /// Why the last change was refused, for beside its control.
    pub fault: Option<(Key, Error)>,
    /// Whether the sample has an edit that no file holds.
    is_unsaved: bool,
    /// How things were before each edit, and before each loss of an edited sample.
    undo: Vec<Earlier>,
}

struct Earlier {
    scene: Scene,
    time: f64,
    is_unsaved: bool,
}

impl Experiment {
    pub fn new(scene: Scene, mut viewer: Viewer) -> Self {
        viewer.show(scene.clone(), Some(0.0));
        Self { scene, viewer, paused: false, pace: Pace::Auto, fault: None, is_unsaved: false, undo: Vec::new() }
    }

    pub fn model(&self) -> Model {
        self.scene.model
    }

    /// What `kascope run --time-average` would do at this setting. An edited sample has no part in it.
    pub fn plan(&self) -> Plan {
        Plan::new(self.scene.model).with_seed(self.scene.seed).with_time_average()
    }

    /// The newest snapshot, if it is of the present scene.
    pub fn snapshot(&self) -> Option<&Arc<Snapshot>> {
        self.viewer.snapshot().filter(|snapshot| snapshot.scene == self.scene)
    }

    /// The time of the picture on the screen, which a change of setting keeps.
    pub fn time(&self) -> f64 {
        self.viewer.snapshot().map_or(0.0, |snapshot| snapshot.time)
    }

    /// None for an edited sample.
    pub fn replica(&self) -> Option<usize> {
        if let InitialSample::Replica(replica) = self.scene.origin { Some(replica) } else { None }
    }

    /// Changes one parameter and keeps the time or, if that cannot be, keeps the run and notes why.
    pub fn set(&mut self, key: Key, text: &str) {
        match self.changed(key, text) {
            Ok(plan) if plan == self.plan() => self.fault = None,
            // An edited sample can be tried under another rule; anything else needs a new sample.
            Ok(plan) if key == Key::NeighbourLimit => {
                self.open(Scene { model: plan.model, ..self.scene.clone() }, None)
            }
            Ok(plan) => self.open(self.scene_of(plan), None),
            Err(error) => self.fault = Some((key, error)),
        }
    }

    fn changed(&self, key: Key, text: &str) -> Result<Plan> {
        let mut change = Settings::default();
        change.set(key, text)?;
        let mut settings = Settings::of(&[self.plan()]).overridden_by(change);
        let checked = |settings: &Settings| settings.plan().and_then(|plan| check_size(&plan.model).map(|()| plan));
        if !matches!(key, Key::Graph | Key::Degree) {
            return checked(&settings);
        }
        // A rule belongs to a degree, and sizes that suit one graph may not suit the next.
        settings.neighbour_limits.clear();
        let plan =
            checked(&settings).or_else(|_| checked(&Settings { sides: Vec::new(), sites: Vec::new(), ..settings }))?;
        Ok(if plan.model.shape() == self.model().shape() { self.plan() } else { plan })
    }

    /// Restarts with the plan's model and seed, at the same replica.
    pub fn take(&mut self, plan: Plan) {
        self.open(self.scene_of(plan), Some(0.0));
    }

    fn scene_of(&self, plan: Plan) -> Scene {
        Scene { model: plan.model, seed: plan.seed, origin: InitialSample::Replica(self.replica().unwrap_or(0)) }
    }

    /// Whether the present setting has been neither drawn nor refused yet.
    pub fn awaits_first_picture(&self) -> bool {
        let setting = |scene: &Scene| (scene.model, scene.seed);
        self.viewer.failure().is_none()
            && self.viewer.snapshot().is_none_or(|snapshot| setting(&snapshot.scene) != setting(&self.scene))
    }

    /// Turns to this replica at the present time, or from an edited sample at t = 0.
    pub fn watch(&mut self, replica: usize) {
        match self.replica() {
            None => self.watch_from_start(replica),
            Some(now) if now != replica => {
                self.show(Scene { origin: InitialSample::Replica(replica), ..self.scene.clone() }, None)
            }
            Some(_) => {}
        }
    }

    /// Turns to this replica at t = 0, which needs no replay.
    pub fn watch_from_start(&mut self, replica: usize) {
        self.open(Scene { origin: InitialSample::Replica(replica), ..self.scene.clone() }, Some(0.0));
    }

    /// Shows a scene, at `time` or else at the present one, and keeps an edited sample that this would lose.
    pub fn open(&mut self, scene: Scene, time: Option<f64>) {
        if self.replica().is_none() && scene.origin != self.scene.origin {
            self.remember();
        }
        self.show(scene, time);
    }

    fn show(&mut self, scene: Scene, time: Option<f64>) {
        self.is_unsaved &= scene.origin == self.scene.origin;
        self.viewer.show(scene.clone(), time);
        (self.scene, self.fault) = (scene, None);
    }

    pub fn restart(&mut self) {
        self.show(self.scene.clone(), Some(0.0));
    }

    pub fn step(&mut self, order: Order) {
        self.paused = true;
        self.viewer.order(order);
    }

    /// Puts a particle on a site of the sample as it is now, or takes it off. The result starts at
    /// t = 0, paused. The edits of one stroke are undone together.
    pub fn edit(&mut self, site: usize, occupy: bool, begins_stroke: bool) -> Result<()> {
        let mut occupied = match (self.snapshot(), &self.scene.origin) {
            (Some(snapshot), _) => snapshot.occupied(),
            (None, InitialSample::Given(occupied)) => occupied.to_vec(),
            (None, InitialSample::Replica(_)) => return Ok(()),
        };
        match occupied.get_mut(site) {
            Some(here) if *here != occupy => *here = occupy,
            _ => return Ok(()),
        }
        let scene = Scene { origin: InitialSample::Given(Arc::new(occupied)), ..self.scene.clone() };
        scene.own_model().map_err(|_| Error::input("a sample needs at least one particle and one hole"))?;
        if begins_stroke {
            self.remember();
        }
        self.paused = true;
        self.show(scene, Some(0.0));
        self.is_unsaved = true;
        Ok(())
    }

    pub fn has_unsaved_edit(&self) -> bool {
        self.is_unsaved
    }

    pub fn mark_saved(&mut self) {
        self.is_unsaved = false;
    }

    fn remember(&mut self) {
        self.undo.push(Earlier { scene: self.scene.clone(), time: self.time(), is_unsaved: self.is_unsaved });
        while self.undo.iter().map(|earlier| earlier.scene.model.sites()).sum::<usize>() > MOST_UNDO_BYTES {
            self.undo.remove(0);
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(Earlier { scene, time, is_unsaved }) = self.undo.pop() {
            self.show(scene, Some(time));
            self.is_unsaved = is_unsaved;
        }
    }
}
