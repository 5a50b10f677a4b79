//! The commands and their flags. Values are kept as text here, and read by the code that reads run files too.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::shared_args::{CheckpointArgs, MachineArgs, ModelArgs, XyzArgs};
use super::source::over_file;
use crate::error::Result;
use crate::observable::Observable;
use crate::run::{Key, RunOptions};

/// See and measure the Kob-Andersen lattice glass. With no command, opens the window.
#[derive(Parser)]
#[command(name = "kascope", version, args_conflicts_with_subcommands = true, allow_negative_numbers = true)]
#[command(after_help = "Examples:
  kascope                                open the window
  kascope --rho 0.88                     open it where half of the samples freeze
  kascope run --rho 0.82 --out results   measure C(t) and χ4(t), and keep them
  kascope frozen --rho 0.87              look for frozen clusters before a long run
  kascope run --help                     more about one command")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A run file, a lesson, a sample or a results folder to open
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub xyz: XyzArgs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Measure C(t) and χ4(t)
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:
  kascope run --rho 0.82
  kascope run --rho 0.82 --time-average           much smaller errors in the same time
  kascope run --graph rrg --sites 20000 --vary-graph --until 1e4 --json
  kascope run --rho 0.83 --g4 --out results       the same command again resumes
  kascope run results/run.toml --replicas 65536 --dry-run"
    )]
    Run(RunArgs),
    /// Count the particles that can never move
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:
  kascope frozen --rho 0.88
  kascope frozen -L 14 -M 16 --rho 0.85 --replicas 512 --json
  kascope frozen -L 10,20 --rho 0.84:0.90:0.005 --out freezing      lists, as a sweep takes them
  kascope frozen sample.xyz
  kascope frozen trajectory.xyz.gz --frame 40 --species Ar"
    )]
    Frozen(FrozenArgs),
    /// Run one sample many times, and find each particle's chance of moving
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:
  kascope futures --rho 0.82 --replica 3                 until this sample's C has fallen to 1/e
  kascope futures --times 10,100,1000 --out map.xyz      the start, with a column of propensities
  kascope futures sample.xyz --times 500 --futures 16384 --json"
    )]
    Futures(FuturesArgs),
    /// Solve the model on an infinite tree
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:
  kascope bethe
  kascope bethe --degree 4 -m 2 --rho 0.9 --json"
    )]
    Bethe(BetheArgs),
    /// Run every combination of lists of ρ, M, m, size and seed, and fit the times
    #[command(
        allow_negative_numbers = true,
        after_help = "A list is 0.70,0.74 or first:last:step.

Examples:
  kascope sweep --rho 0.70:0.82:0.02 --out sweep
  kascope sweep -L 10 -M 1,2,4,8 --rho 0.70:0.80:0.02 --out layers"
    )]
    Sweep(SweepArgs),
    /// Compute every results figure of the paper
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:
  kascope reproduce --out paper                  a few minutes; then open paper/index.html
  kascope reproduce --effort full --out paper-full"
    )]
    Reproduce(ReproduceArgs),
    /// Join the shards of a run or a sweep
    #[command(after_help = "Examples:
  kascope merge results --out results            the shards that share the parent results
  kascope merge from-a from-b --out joined")]
    Merge(MergeArgs),
    /// Write one replica for OVITO, ASE or ParaView
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:
  kascope export --rho 0.88 --replica 3 --out sample.xyz
  kascope export --times 0:1000:100 --out melting.vti
  kascope export walk.xyz --frame 11 --times 0:1000:100 --out further.xyz"
    )]
    Export(ExportArgs),
    /// Measure speeds, as ratios within one run
    #[command(after_help = "Examples:
  kascope bench
  kascope bench graphs costs --json")]
    Bench(BenchArgs),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(kascope completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct RunArgs {
    /// A run file, which flags override
    file: Option<PathBuf>,
    /// Replicas to average, rounded up to whole batches of 512 [default: 4096]
    #[arg(long, value_name = "R")]
    replicas: Option<String>,
    /// The last time, rounded to a measuring time [default: until C < 0.05, or 1e6]
    #[arg(long, value_name = "T")]
    until: Option<String>,
    /// Measure g4(r, t) too
    #[arg(long)]
    g4: bool,
    /// Follow single particles too: persistence, mean-square displacement and D
    #[arg(long)]
    tracers: bool,
    /// Measure from many time origins: far smaller errors, for up to 4 times the memory
    #[arg(long)]
    time_average: bool,
    /// Give each batch its own random graph or wiring of layers, so that errors include their scatter
    #[arg(long)]
    vary_graph: bool,
    /// Turn off a run file's g4
    #[arg(long, overrides_with = "g4")]
    no_g4: bool,
    /// Turn off a run file's tracers
    #[arg(long, overrides_with = "tracers")]
    no_tracers: bool,
    /// Turn off a run file's time_average
    #[arg(long, overrides_with = "time_average")]
    no_time_average: bool,
    /// Turn off a run file's vary_graph
    #[arg(long, overrides_with = "vary_graph")]
    no_vary_graph: bool,
    /// A folder for results, figures and checkpoints; a sweep needs one
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    pub machine: MachineArgs,
    #[command(flatten)]
    pub checkpoints: CheckpointArgs,
    /// Say what is frozen and what it would cost, and stop
    #[arg(long, conflicts_with = "slurm")]
    pub dry_run: bool,
    /// Do share I of N, counted from 0, into DIR/shard-I-of-N
    #[arg(long, value_name = "I/N", conflicts_with = "slurm")]
    pub shard: Option<String>,
    /// Print an sbatch script that does the work in N shards
    #[arg(long, value_name = "N", requires = "out", conflicts_with = "json")]
    pub slurm: Option<String>,
    /// What that script is to start, if not the file of this process.
    #[arg(skip)]
    pub program: Option<PathBuf>,
}

impl RunArgs {
    pub fn options(&self) -> Result<RunOptions> {
        let mut flags = self.model.options(&[(Key::Replicas, &self.replicas), (Key::Until, &self.until)])?;
        let switches = [
            (Key::Observable(Observable::G4), self.g4, self.no_g4),
            (Key::Observable(Observable::Tracers), self.tracers, self.no_tracers),
            (Key::TimeAverage, self.time_average, self.no_time_average),
            (Key::VaryGraph, self.vary_graph, self.no_vary_graph),
        ];
        for (key, is_on, is_off) in switches {
            if is_on || is_off {
                flags.set(key, &is_on.to_string())?;
            }
        }
        over_file(self.file.as_deref(), flags)
    }
}

#[derive(Args)]
pub struct SweepArgs {
    /// Fit only these densities [default: all]
    #[arg(long, value_name = "LOW:HIGH")]
    pub fit_range: Option<String>,
    #[command(flatten)]
    pub run: RunArgs,
}

impl SweepArgs {
    pub fn options(&self) -> Result<RunOptions> {
        let mut options = self.run.options()?;
        if let Some(text) = &self.fit_range {
            options.set(Key::FitRange, text)?;
        }
        Ok(options)
    }
}

#[derive(Args)]
pub struct FrozenArgs {
    /// A run file, which flags override, or a sample (XYZ, .npy, a table of 0 and 1); - is standard input
    pub file: Option<PathBuf>,
    /// Replicas to cull, rounded up to whole batches of 512 [default: 4096]
    #[arg(long, value_name = "R")]
    pub replicas: Option<String>,
    /// A folder for a table and a chart of the frozen shares
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub xyz: XyzArgs,
    #[command(flatten)]
    pub machine: MachineArgs,
}

#[derive(Args)]
pub struct FuturesArgs {
    /// A run file, which flags override, or the sample to start from (XYZ, .npy, a table of 0 and 1); - is standard input
    pub file: Option<PathBuf>,
    /// Which replica to start from, counted from 1 as in the window [default: 1]
    #[arg(long, value_name = "NUMBER")]
    pub replica: Option<String>,
    /// The times, counted from the start: 10,100 or first:last:step [default: until C has fallen to 1/e]
    #[arg(long, value_name = "LIST")]
    pub times: Option<String>,
    /// How many futures to run, rounded up to whole batches of 512 [default: 4096]
    #[arg(long, value_name = "N")]
    pub futures: Option<String>,
    /// A file for the propensities: NAME.xyz, NAME.vti, or NAME.csv for a table
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub xyz: XyzArgs,
    #[command(flatten)]
    pub machine: MachineArgs,
}

#[derive(Args)]
pub struct BetheArgs {
    /// Neighbours of a site, 3 to 8
    #[arg(long, value_name = "Z", default_value = "6")]
    pub degree: String,
    /// Most occupied neighbours before and after a hop [default: half the degree]
    #[arg(short = 'm', long, value_name = "LIMIT")]
    pub neighbour_limit: Option<String>,
    /// The density at which to give the fixed point [default: the critical one]
    #[arg(long)]
    pub rho: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum EffortArg {
    /// Smaller graphs and fewer replicas: minutes
    Quick,
    /// The paper's sizes: about an hour on two cores
    Full,
}

#[derive(Args)]
pub struct ReproduceArgs {
    /// How much to compute
    #[arg(long, default_value = "quick")]
    pub effort: EffortArg,
    /// A folder for the page, the figures and the runs
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    #[command(flatten)]
    pub machine: MachineArgs,
    #[command(flatten)]
    pub checkpoints: CheckpointArgs,
}

#[derive(Args)]
pub struct MergeArgs {
    /// Folders of shards, or their parents
    #[arg(required = true, value_name = "DIR")]
    pub folders: Vec<PathBuf>,
    /// The folder for the whole
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Of a sweep, fit only these densities [default: those that its shards were given]
    #[arg(long, value_name = "LOW:HIGH")]
    pub fit_range: Option<String>,
}

#[derive(Args)]
pub struct ExportArgs {
    /// A run file, which flags override, or a sample to start from (XYZ, .npy, a table of 0 and 1); - is standard input
    pub file: Option<PathBuf>,
    /// Which replica, counted from 1 as in the window [default: 1]
    #[arg(long, value_name = "NUMBER")]
    pub replica: Option<String>,
    /// The time of each frame, counted from the start: 0,10,100 or first:last:step
    #[arg(long, value_name = "LIST", default_value = "0")]
    pub times: String,
    /// The time of the sample in its run, from which the picks go on [default: its Time, or 0]
    #[arg(long, value_name = "T")]
    pub from_time: Option<String>,
    /// NAME.xyz for extended XYZ, or NAME.vti for VTK image data
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub xyz: XyzArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Suite {
    /// A pick of the picture's one replica, against that of a batch
    Replica,
    /// The time to a given error of χ4, with and without --time-average; takes a few minutes
    Errors,
    /// The plain rule, the paper's form, each kernel and the memory limit at L = 20
    Kernels,
    /// The same on layered, random and large graphs; takes minutes
    Graphs,
    /// Threads, g4, tracers, other degrees, setting up, and memory
    Costs,
    /// Advancing, pinning and reading the library's batch
    Library,
    /// The time to a map of propensities with a given error, against running futures one by one
    Futures,
    /// The window's frames, and its answer to a slider
    #[cfg(feature = "gui")]
    Window,
    /// The memory of the window over ten minutes of running and dragging
    #[cfg(feature = "gui")]
    Soak,
}

#[derive(Args)]
pub struct BenchArgs {
    /// What to measure
    #[arg(default_values = ["kernels", "replica", "errors"])]
    pub suites: Vec<Suite>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}
