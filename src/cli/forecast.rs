//! `kascope forecast`: its flags, and printing what the library finds.

use std::path::PathBuf;

use clap::Args;

use super::Signals;
use super::paths::path;
use super::progress::bar_of_shares;
use super::shared_args::{MachineArgs, ModelArgs};
use super::source::over_file;
use super::terminal::print;
use crate::error::Result;
use crate::library::{Control, Forecast};
use crate::observable::Observable;
use crate::run::{Key, integer, number};

pub const EXAMPLES: &str = "The flags --rho, -L, -M, -m, --sites and --seed take lists, as in a sweep.
The forecast comes from the cage depth of the setting, and from short runs at lower densities.

Examples:
  kascope forecast --rho 0.86
  kascope forecast -L 10,20,30 --rho 0.84:0.87:0.01
  kascope forecast --rho 0.84:0.88:0.01 --hours 10 --cores 16      plan a run for one night";

#[derive(Args)]
pub struct ForecastArgs {
    /// A run file with the settings. A flag overrides the same setting in the file
    #[arg(value_parser = path())]
    file: Option<PathBuf>,
    /// Plan a run that fits in so many hours. The plan chooses the replicas and the end for
    /// each density, and the size of the graph unless you give one
    #[arg(long, value_name = "H", verbatim_doc_comment)]
    hours: Option<String>,
    /// The number of cores that the run will have [default: those of this computer]
    #[arg(long, value_name = "COUNT")]
    cores: Option<String>,
    /// The number of replicas that the costs and the error are for [default: 4096]
    #[arg(long, value_name = "R", conflicts_with = "hours")]
    replicas: Option<String>,
    /// Count the cost of measuring g4(r, t)
    #[arg(long)]
    g4: bool,
    /// Count the cost of following single particles
    #[arg(long)]
    tracers: bool,
    /// Count the cost of many time origins
    #[arg(long)]
    time_average: bool,
    /// Give each batch its own random graph or wiring of layers
    #[arg(long)]
    vary_graph: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    machine: MachineArgs,
}

pub fn tell(args: &ForecastArgs, signals: &Signals) -> Result<()> {
    let mut flags = args.model.options(&[(Key::Replicas, &args.replicas)])?;
    let switches = [
        (Key::Observable(Observable::G4), args.g4),
        (Key::Observable(Observable::Tracers), args.tracers),
        (Key::TimeAverage, args.time_average),
        (Key::VaryGraph, args.vary_graph),
    ];
    for (key, _) in switches.into_iter().filter(|&(_, is_on)| is_on) {
        flags.set(key, "true")?;
    }
    let options = over_file(args.file.as_deref(), flags)?;
    let hours = args.hours.as_deref().map(|text| number("hours", text)).transpose()?;
    let cores = args.cores.as_deref().map(|text| integer("cores", text)).transpose()?;
    let control = Control::of_command(signals.catch()?, args.machine.kernel()?, args.machine.threads()?);
    let forecast = Forecast::of(&options, hours, cores, &control.on_progress(bar_of_shares()))?;
    print(&if args.json { forecast.json() } else { forecast.to_string() })
}
