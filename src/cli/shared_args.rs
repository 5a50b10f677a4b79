//! The groups of flags that several commands take.

use std::time::Duration;

use clap::Args;

use crate::engine::Kernel;
use crate::error::{Error, Result};
use crate::files::sample::Hints;
use crate::run::{Key, Machine, Plan, RunOptions, integer, number};
use crate::study::Campaign;

#[derive(Args)]
#[command(next_help_heading = "Model")]
pub struct ModelArgs {
    /// cubic, square or rrg, a random regular graph [default: cubic]
    #[arg(long)]
    graph: Option<String>,
    /// Sites along an edge of a lattice, from 3 [default: 20]
    #[arg(short = 'L', long, value_name = "L")]
    side: Option<String>,
    /// Randomly rewired copies of a lattice, 1 to 1024 [default: 1]
    #[arg(short = 'M', long, value_name = "M")]
    layers: Option<String>,
    /// Sites of a random graph [default: 10000]
    #[arg(long, value_name = "N")]
    sites: Option<String>,
    /// Neighbours of a site in a random graph, 3 to 8 [default: 6]
    #[arg(long, value_name = "Z")]
    degree: Option<String>,
    /// Density, between 0 and 1 [default: 0.8]
    #[arg(long)]
    rho: Option<String>,
    /// Most occupied neighbours before and after a hop [default: half the degree]
    #[arg(short = 'm', long, value_name = "LIMIT")]
    neighbour_limit: Option<String>,
    /// Decides the graph, the samples and the dynamics [default: 1]
    #[arg(long, value_name = "S")]
    seed: Option<String>,
}

impl ModelArgs {
    /// These flags, and the `others` of the command.
    pub fn options(&self, others: &[(Key, &Option<String>)]) -> Result<RunOptions> {
        let own = [
            (Key::Graph, &self.graph),
            (Key::Side, &self.side),
            (Key::Layers, &self.layers),
            (Key::Sites, &self.sites),
            (Key::Degree, &self.degree),
            (Key::Rho, &self.rho),
            (Key::NeighbourLimit, &self.neighbour_limit),
            (Key::Seed, &self.seed),
        ];
        let mut options = RunOptions::default();
        for (key, text) in own.iter().chain(others) {
            if let Some(text) = text {
                options.set(*key, text)?;
            }
        }
        Ok(options)
    }
}

#[derive(Args)]
#[command(next_help_heading = "An XYZ file")]
pub struct XyzArgs {
    /// Which frame to read, counted from 1 [default: 1]
    #[arg(long, value_name = "NUMBER")]
    frame: Option<String>,
    /// The species that are particles, such as Ar or Ar,Kr [default: all]
    #[arg(long, value_name = "NAMES")]
    species: Option<String>,
}

impl XyzArgs {
    pub fn hints(&self, flags: RunOptions) -> Result<Hints> {
        Hints::parse(flags, self.frame.as_deref(), self.species.as_deref())
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Machine")]
pub struct MachineArgs {
    /// Threads to work on [default: all that the process may use]
    #[arg(long, value_name = "COUNT")]
    pub threads: Option<String>,
    /// auto, avx512, avx2 or portable; all give the same bits [default: auto]
    #[arg(long)]
    pub kernel: Option<String>,
}

impl MachineArgs {
    pub fn machine(&self, plans: &[Plan]) -> Result<Machine> {
        let threads = self.threads()?;
        Machine::new(self.kernel()?, threads, plans)
    }

    pub fn threads(&self) -> Result<Option<usize>> {
        self.threads.as_deref().map(|text| integer("threads", text)).transpose()
    }

    pub fn kernel(&self) -> Result<Kernel> {
        Kernel::named(self.kernel.as_deref().unwrap_or("auto"))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Long runs")]
pub struct CheckpointArgs {
    /// The longest stretch of work that can be lost [default: 30]
    #[arg(long, value_name = "SECONDS", requires = "out")]
    pub checkpoint_every: Option<String>,
}

impl CheckpointArgs {
    pub fn interval(&self) -> Result<Duration> {
        let Some(text) = &self.checkpoint_every else { return Ok(Campaign::CHECKPOINT_INTERVAL) };
        match number("checkpoint-every", text)? {
            seconds if (0.001..=86_400.0).contains(&seconds) => Ok(Duration::from_secs_f64(seconds)),
            seconds => Err(Error::input(format!("checkpoint-every {seconds} is not between 0.001 and 86400 seconds"))),
        }
    }
}
