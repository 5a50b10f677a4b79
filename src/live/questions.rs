//! The window's smaller questions.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::{Priority, Task, Wake};
use crate::engine::Kernel;
use crate::error::{Cancel, Result};
use crate::figure::Figure;
use crate::files::stored::{self, Stored};
use crate::fit::Estimate;
use crate::run::{Forecast, Machine, Plan};
use crate::study::charts;
use crate::study::freezing::Freezing;
use crate::theory::Bethe;

fn wait(time: Duration, cancel: &Cancel) -> Result<()> {
    let end = Instant::now() + time;
    while Instant::now() < end {
        cancel.check()?;
        std::thread::sleep(Duration::from_millis(50));
    }
    cancel.check()
}

/// What a run costs here.
#[derive(Debug, Clone, Copy)]
pub enum Trial {
    /// Other work had better rest, or the answer will be too slow.
    Running,
    Done {
        forecast: Forecast,
        threads: usize,
    },
}

/// Waits until the sliders have come to rest, and times a short trial.
pub fn forecaster(wake: &Wake) -> Result<Task<Plan, Trial>> {
    Task::spawn(Priority::Prompt, wake, |plan: &Plan, cancel, answer| {
        wait(Duration::from_millis(700), cancel)?;
        let machine = Machine::new(Kernel::best(), None, &[*plan])?;
        answer(Trial::Running);
        let forecast = Forecast::measure(plan, &machine, Duration::from_millis(250), cancel)?;
        answer(Trial::Done { forecast, threads: machine.threads() });
        Ok(())
    })
}

/// What culling one batch finds at one density.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shares {
    pub density: f64,
    pub of_replicas: f64,
    pub of_particles: f64,
}

/// Frozen shares against density, rising, for the plan's graph and rule. Points go where the
/// curves are least known.
pub fn freezer(wake: &Wake) -> Result<Task<Plan, Vec<Shares>>> {
    Task::spawn(Priority::Spare, wake, |plan: &Plan, cancel, answer| {
        let freezing = Freezing::new(*plan, Kernel::best(), cancel)?;
        let shares = |density: f64| {
            let frozen = freezing.at(density, cancel)?;
            Ok(Shares { density, of_replicas: frozen.share_with_frozen(), of_particles: frozen.frozen_fraction() })
        };
        let mut known = vec![shares(0.3)?, shares(0.99)?];
        if known[0].of_replicas > 0.0 {
            known.insert(0, shares(0.01)?);
        }
        while known.len() < 30 {
            let doubt = |above: &usize| {
                let [low, high] = [known[above - 1], known[*above]];
                let rise = high.of_replicas - low.of_replicas + high.of_particles - low.of_particles;
                (high.density - low.density) * (rise + 0.001)
            };
            let above = (1..known.len()).max_by(|a, b| doubt(a).total_cmp(&doubt(b))).unwrap_or(1);
            known.insert(above, shares((known[above - 1].density + known[above].density) / 2.0)?);
            answer(known.clone());
        }
        Ok(())
    })
}

/// The Bethe theory of one degree and rule, which takes too long to solve in a frame.
#[derive(Debug, Clone)]
pub struct Theory {
    pub bethe: Bethe,
    pub bifurcation: Figure,
    /// With the densities that have been culled so far.
    pub frozen_share: Figure,
}

/// The theory for the plan's random graph, and then what culling that graph finds.
pub fn theorist(wake: &Wake) -> Result<Task<Plan, Theory>> {
    Task::spawn(Priority::Spare, wake, |plan: &Plan, cancel, answer| {
        let bethe = Bethe::new(plan.model.degree() as u32, plan.model.neighbour_limit())?;
        let mut theory =
            Theory { bifurcation: charts::bifurcation(&bethe), frozen_share: charts::frozen_share(&bethe, &[]), bethe };
        answer(theory.clone());
        let freezing = Freezing::new(*plan, Kernel::best(), cancel)?;
        for density in charts::culling_densities(&bethe) {
            let share = Estimate::bare(freezing.at(density, cancel)?.frozen_fraction());
            theory.frozen_share.series.last_mut().into_iter().for_each(|culled| culled.points.push((density, share)));
            answer(theory.clone());
        }
        Ok(())
    })
}

/// Reads a results folder, and again every two seconds until all its runs are finished.
pub fn folder_reader(wake: &Wake) -> Result<Task<PathBuf, Result<Vec<Stored>>>> {
    Task::spawn(Priority::Prompt, wake, |folder: &PathBuf, cancel, answer| {
        let mut last = None;
        loop {
            let read = stored::read(folder);
            let is_over = read.as_ref().is_ok_and(|runs| !runs.is_empty() && runs.iter().all(|run| run.finished));
            if last.replace(read.clone()).as_ref() != Some(&read) {
                answer(read);
            }
            if is_over {
                return Ok(());
            }
            wait(Duration::from_secs(2), cancel)?;
        }
    })
}
