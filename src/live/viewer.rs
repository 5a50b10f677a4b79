//! The thread that plays the watched replica, and the window's end of it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, unbounded};

use super::mailbox::{Mailbox, Wake, mailbox};
use super::player::Player;
use super::task::spawn;
use super::{Details, Pace, Scene, Snapshot, catch_panic, is_quick, unless_quick};
use crate::engine::Tick;
use crate::error::{Cancel, Error, ErrorKind, Result};
use crate::model::Graph;
use crate::run::Machine;

const FRAME: Duration = Duration::from_millis(33);
/// How long a small new scene may take to reach its time before a moment on the way is shown. A
/// large one gets a frame only, since its snapshot takes a good part of another.
const FIRST_PICTURE: Duration = Duration::from_millis(66);

/// How to go on when nothing else is ordered.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Steering {
    /// None is a pause.
    pub pace: Option<Pace>,
    pub details: Details,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Order {
    /// Go to this time, earlier or later.
    Seek(f64),
    /// Go on by so many measuring times, or back if negative.
    Step(i32),
    /// Give up going to a time, and stay where the picture has got to.
    Stay,
    /// Go on to the next hop of the watched replica.
    Hop,
    Follow(Option<usize>),
}

enum Command {
    /// Without a time, the scene is taken up at the present one.
    Show(Scene, Option<f64>, Cancel),
    Steer(Steering),
    Order(Order),
}

struct Report {
    snapshot: Result<Snapshot>,
    /// The number of commands that are carried out in full.
    obeyed: u64,
}

pub struct Viewer {
    commands: Sender<Command>,
    reports: Receiver<Report>,
    cancel: Cancel,
    steering: Steering,
    sent: u64,
    obeyed: u64,
    snapshot: Option<Arc<Snapshot>>,
    failure: Option<Error>,
}

impl Viewer {
    pub fn spawn(wake: &Wake) -> Result<Self> {
        let ((commands, inbox), (outbox, reports)) = (unbounded(), mailbox());
        let (steering, cancel) = (Steering { pace: None, details: Details::default() }, Cancel::default());
        let (wake, stage) = (Arc::clone(wake), Stage::new(steering));
        spawn(move || stage.serve(&inbox, &outbox, &wake))?;
        Ok(Self { commands, reports, cancel, steering, sent: 0, obeyed: 0, snapshot: None, failure: None })
    }

    /// Drops the present scene for this one, at `time` or else at the present time.
    pub fn show(&mut self, scene: Scene, time: Option<f64>) {
        std::mem::take(&mut self.cancel).cancel();
        self.failure = None;
        self.send(Command::Show(scene, time, self.cancel.clone()));
    }

    pub fn order(&mut self, order: Order) {
        self.send(Command::Order(order));
    }

    /// Passes on any change of steering, and takes in the newest snapshot.
    pub fn steer(&mut self, steering: Steering) {
        if std::mem::replace(&mut self.steering, steering) != steering {
            self.send(Command::Steer(steering));
        }
        let Ok(Report { snapshot, obeyed }) = self.reports.try_recv() else { return };
        self.obeyed = obeyed;
        match snapshot {
            Ok(snapshot) => (self.snapshot, self.failure) = (Some(Arc::new(snapshot)), None),
            Err(error) => self.failure = Some(error),
        }
    }

    /// The newest snapshot, which may be of an earlier scene.
    pub fn snapshot(&self) -> Option<&Arc<Snapshot>> {
        self.snapshot.as_ref()
    }

    pub fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }

    /// Whether the snapshot shows all that was asked for.
    pub fn has_caught_up(&self) -> bool {
        self.obeyed == self.sent
    }

    fn send(&mut self, command: Command) {
        self.sent += 1;
        if self.commands.send(command).is_err() {
            self.failure = Some(Error::failed("the simulation has stopped; start kascope again"));
        }
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

/// The thread's own state.
struct Stage {
    player: Option<Player>,
    /// The latest graph and its seed, which outlast a scene that is dropped half made.
    graph: Option<(Arc<Graph>, u64)>,
    steering: Steering,
    cancel: Cancel,
    /// What has been ordered and is not yet done, in the order in which it will be.
    next_scene: Option<Scene>,
    goal: Option<f64>,
    hops: u32,
    /// When the pace last moved the time.
    paced_at: Instant,
    /// How long to work before the next snapshot, so that large ones do not take all the time.
    stint: Duration,
    snapshots: u64,
}

impl Stage {
    fn new(steering: Steering) -> Self {
        let (cancel, paced_at) = (Cancel::default(), Instant::now());
        Self {
            player: None,
            graph: None,
            steering,
            cancel,
            next_scene: None,
            goal: None,
            hops: 0,
            paced_at,
            stint: FRAME,
            snapshots: 0,
        }
    }

    fn serve(mut self, inbox: &Receiver<Command>, outbox: &Mailbox<Report>, wake: &Wake) {
        let (mut received, mut obeyed) = (0, 0);
        loop {
            let first = match self.next_turn().map_or_else(|| Ok(inbox.recv()?), |turn| inbox.recv_deadline(turn)) {
                Err(RecvTimeoutError::Disconnected) => return,
                first => first.ok(),
            };
            let snapshot = catch_panic(|| {
                for command in first.into_iter().chain(inbox.try_iter()) {
                    received += 1;
                    self.take(command);
                }
                self.work()
            })
            .flatten();
            if snapshot.is_err() {
                self.player = None;
            }
            if snapshot.is_err() || (self.goal.is_none() && self.hops == 0) {
                obeyed = received;
            }
            let is_news = |snapshot: &Result<Snapshot>| {
                !snapshot.as_ref().is_err_and(|error| error.kind() == ErrorKind::Cancelled)
            };
            if let Some(snapshot) = snapshot.transpose().filter(is_news) {
                outbox.post(Report { snapshot, obeyed });
                wake();
            }
        }
    }

    /// When to go on without a command; never, if there is nothing to do.
    fn next_turn(&self) -> Option<Instant> {
        let player = self.player.as_ref()?;
        if self.goal.is_some() || self.hops > 0 {
            return Some(Instant::now());
        }
        let pace = self.steering.pace.filter(|_| player.time() < Tick::LAST.time())?;
        Some(self.paced_at + if pace == Pace::Hops { Duration::from_secs_f64(Pace::SECONDS_A_HOP) } else { FRAME })
    }

    fn take(&mut self, command: Command) {
        let time = self.goal.or(self.player.as_ref().map(Player::time)).unwrap_or(0.0);
        match command {
            Command::Show(scene, start, cancel) => {
                (self.next_scene, self.cancel) = (Some(scene), cancel);
                (self.goal, self.hops) = (start.or(Some(time)), 0);
            }
            Command::Steer(steering) => {
                if self.steering.pace.is_none() {
                    self.paced_at = Instant::now();
                }
                self.steering = steering;
            }
            Command::Order(Order::Seek(time)) => (self.goal, self.hops) = (Some(time), 0),
            Command::Order(Order::Step(ticks)) => self.goal = Some(stepped(time, ticks)),
            Command::Order(Order::Stay) => self.goal = None,
            Command::Order(Order::Hop) => self.hops += 1,
            Command::Order(Order::Follow(site)) => self.player.iter_mut().for_each(|player| player.follow(site)),
        }
    }

    fn work(&mut self) -> Result<Option<Snapshot>> {
        let mut deadline = Instant::now() + self.stint;
        if let Some(scene) = self.next_scene.take() {
            deadline = Instant::now() + if is_quick(&scene.model) { FIRST_PICTURE } else { FRAME };
            self.load(scene)?;
        }
        let is_due = self.next_turn().is_some_and(|turn| turn <= Instant::now());
        let Some(player) = &mut self.player else { return Ok(None) };
        let cancel = unless_quick(player.model(), &self.cancel);
        if is_due {
            let now = Instant::now();
            let seconds = (now - std::mem::replace(&mut self.paced_at, now)).as_secs_f64();
            match (self.goal, self.steering.pace) {
                (Some(goal), _) => self.goal = (!player.go_to(goal, deadline, &cancel)?).then_some(goal),
                _ if self.hops > 0 => self.hops -= u32::from(player.hop(deadline)),
                (_, Some(Pace::Hops)) => self.hops = u32::from(!player.hop(deadline)),
                (_, Some(pace)) => _ = player.go_to(player.time() + player.rate(pace) * seconds, deadline, &cancel)?,
                (None, None) => {}
            }
        }
        self.snapshots += 1;
        let began = Instant::now();
        let snapshot = player.snapshot(self.snapshots, self.steering.details, &cancel)?;
        self.stint = (2 * began.elapsed()).clamp(FRAME, 4 * FRAME);
        Ok(Some(Snapshot { heading_for: self.goal, ..snapshot }))
    }

    fn load(&mut self, scene: Scene) -> Result<()> {
        let cancel = unless_quick(&scene.model, &self.cancel);
        self.player = None;
        self.graph.take_if(|(graph, seed)| (graph.shape(), *seed) != (scene.model.shape(), scene.seed));
        let (graph, _) = match &mut self.graph {
            Some(kept) => kept,
            none => {
                Machine::check_room_for_one_replica(&scene.model)?;
                none.insert((Arc::new(Graph::build(&scene.model, scene.seed, &cancel)?), scene.seed))
            }
        };
        self.player = Some(Player::new(scene, graph, &cancel)?);
        Ok(())
    }
}

/// The measuring time so many after `time`, or before it; before the first comes t = 0.
fn stepped(time: f64, ticks: i32) -> f64 {
    let times: Vec<f64> = [0.0].into_iter().chain((0..=Tick::LAST.index()).map(|tick| Tick::at(tick).time())).collect();
    let from = match ticks {
        0.. => times.partition_point(|&mark| mark <= time).saturating_sub(1),
        _ => times.partition_point(|&mark| mark < time),
    };
    times[from.saturating_add_signed(ticks as isize).min(times.len() - 1)]
}
