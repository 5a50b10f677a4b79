//! The commands that look at samples: `frozen` and `export`.

use std::path::Path;
use std::sync::Arc;

use super::args::{ExportArgs, FrozenArgs, over_file};
use super::report;
use super::runs::note_rounding;
use super::terminal::{note, print};
use crate::engine::{BATCH_REPLICAS, Crowds};
use crate::error::{Cancel, Error, Result};
use crate::files::results::Record;
use crate::files::xyz::{self, Configuration};
use crate::files::{check_writable, export};
use crate::measure::Sample;
use crate::model::Graph;
use crate::run::{Frozen, Key, Machine, Origin, Plan, Settings, Watched, time_list, whole};
use crate::wording::{counted, grouped, percent};

pub fn frozen(args: &FrozenArgs, cancel: &Cancel) -> Result<()> {
    let flags = args.model.settings(&[(Key::Replicas, &args.replicas)])?;
    let (model, seed, frozen) = match args.file.as_deref().filter(|path| xyz::is_xyz(path)) {
        Some(path) if args.machine.threads.is_some() || args.machine.kernel.is_some() => {
            return Err(Error::input(format!(
                "--threads and --kernel do not apply to {}, which is one sample",
                path.display()
            )));
        }
        Some(path) => {
            let Configuration { model, seed, occupied } = read_configuration(path, &flags)?;
            let graph = Graph::build(&model, seed, cancel)?;
            let crowds = Crowds::count(&graph, model.neighbour_limit(), &occupied, cancel)?;
            let sample = Sample { graph: &graph, crowds: &crowds };
            (model, seed, Frozen::of_depths(&sample.cage_depths(cancel)?))
        }
        None => {
            let given = over_file(args.file.as_deref(), flags)?;
            let settings = Settings { until: None, g4: None, time_average: None, ..given };
            let plan = settings.plan()?;
            let machine = args.machine.machine(&[plan])?;
            note_rounding(&settings, &plan);
            (plan.model, plan.seed, Frozen::survey(&plan, &machine, cancel)?)
        }
    };
    if args.json {
        return print(&Record::versioned().with_model(&model).with("seed", seed).with_frozen(&frozen).json());
    }
    let of_all = |count: u32| format!("{} of {} particles", grouped(count), grouped(model.particles()));
    let (mut found, counts) = (report::frozen(&frozen), frozen.per_replica());
    match (counts, frozen.most_frozen()) {
        (&[count], _) => found = format!("{} frozen", of_all(count)),
        (_, Some(replica)) => found += &format!(".\nReplica {} has the most: {}", replica + 1, of_all(counts[replica])),
        _ => {}
    }
    let meaning = match frozen.most_frozen() {
        Some(_) => "Frozen particles never move, so C will level off above zero.",
        None => "That does not prove that every particle can move, or that a run will relax in your time.",
    };
    let blocked = percent(frozen.blocked_fraction());
    print(&format!(
        "{model}, seed {seed}\n\n{blocked} of the particles are blocked at the start.\nCulling finds {found}.\n{meaning}"
    ))
}

/// A file fixes everything but the rule, which `-m` may change.
pub fn read_configuration(path: &Path, flags: &Settings) -> Result<Configuration> {
    if let Some(key) = Key::ALL.into_iter().find(|&key| key != Key::NeighbourLimit && !flags.get(key).is_empty()) {
        return Err(Error::input(format!(
            "{} does not apply to {}, which fixes the graph and the particles",
            key.flag(),
            path.display()
        )));
    }
    let read = xyz::read(path)?;
    let model = Settings::of(&[Plan::new(read.model)]).overridden_by(flags.clone()).plan()?.model;
    Ok(Configuration { model, ..read })
}

pub fn export(args: &ExportArgs, cancel: &Cancel) -> Result<()> {
    let (flags, times) = (args.model.settings(&[])?, time_list(&args.times)?);
    let replica = args.replica.as_deref().map_or(Ok(1), |text| whole::<usize>("replica", text))?;
    let (model, seed, origin) = match args.file.as_deref().filter(|path| xyz::is_xyz(path)) {
        Some(path) if args.replica.is_some() => {
            return Err(Error::input(format!("--replica does not apply to {}, which is one sample", path.display())));
        }
        Some(path) => read_configuration(path, &flags)
            .map(|read| (read.model, read.seed, Origin::Given(Arc::new(read.occupied))))?,
        None => {
            let plan = over_file(args.file.as_deref(), flags)?.plan()?;
            plan.with_replicas(replica as u64)
                .map_err(|_| Error::input(format!("replica {replica} is not between 1 and 2²⁴")))?;
            if plan.vary_graph && replica > BATCH_REPLICAS {
                return Err(Error::input(format!(
                    "with vary_graph, replica {replica} has a graph of its own, and an export can name only the \
                     seed's; choose one of the first {BATCH_REPLICAS}"
                )));
            }
            (plan.model, plan.seed, Origin::Replica(replica - 1))
        }
    };
    let format = export::Format::of(&args.out, &model)?;
    if args.out.is_dir() {
        return Err(Error::input(format!("{} is a folder, and an export needs a file", args.out.display())));
    }
    check_writable(args.out.parent().unwrap_or(Path::new(".")))?;
    Machine::check_room_for_one_replica(&model)?;
    let graph = Arc::new(Graph::build(&model, seed, cancel)?);
    export::write(&args.out, &mut Watched::new(model, seed, graph, &origin, cancel)?, &times, cancel)?;
    let opened = if format == export::Format::Vtk && times.len() > 1 {
        args.out.with_extension("pvd")
    } else {
        args.out.clone()
    };
    note(&format!("wrote {} to {}", counted(times.len(), "frame", "frames"), opened.display()));
    Ok(())
}
