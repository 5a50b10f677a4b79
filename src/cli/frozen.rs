//! `kascope frozen`: culling one sample, one setting, or every point of some lists.

use super::Signals;
use super::args::FrozenArgs;
use super::report;
use super::runs::note_rounding;
use super::source::Source;
use super::terminal::{columns, note, print};
use crate::engine::Crowds;
use crate::error::{Cancel, Error, Result};
use crate::files::results::Record;
use crate::files::xyz::Configuration;
use crate::formatting::{counted, grouped, percent};
use crate::measure::Sample;
use crate::model::Graph;
use crate::run::{Frozen, Key, Plan, Settings};
use crate::study::charts::distinguishing;
use crate::study::frozen_table::{self, Culled};

pub fn cull(args: &FrozenArgs, signals: &Signals) -> Result<()> {
    let hints = args.xyz.hints(args.model.settings(&[(Key::Replicas, &args.replicas)])?)?;
    let source = Source::read(args.file.as_deref(), hints)?;
    let cancel = signals.catch()?;
    args.out.as_deref().map_or(Ok(()), frozen_table::check_folder)?;
    let points = match source {
        Source::Sample(sample) => vec![cull_sample(args, &sample, &cancel)?],
        Source::Settings(settings) => cull_settings(args, settings, &cancel)?,
    };
    print(&match (&points[..], args.json) {
        ([point], true) => point.added_to(Record::versioned()).json(),
        ([point], false) => in_words(point),
        (_, true) => Record::versioned().with("points", frozen_table::records(&points)).json(),
        (_, false) => in_rows(&points),
    })?;
    if let Some(out) = &args.out {
        frozen_table::write(out, &points)?;
        note(&format!("the table and the chart are in {}", out.display()));
    }
    Ok(())
}

fn cull_sample(args: &FrozenArgs, sample: &Configuration, cancel: &Cancel) -> Result<Culled> {
    if args.machine.threads.is_some() || args.machine.kernel.is_some() {
        return Err(Error::input("--threads and --kernel do not apply to an XYZ file, which is one sample"));
    }
    let Configuration { model, seed, occupied } = sample;
    let graph = Graph::build(model, *seed, cancel)?;
    let crowds = Crowds::count(&graph, model.neighbour_limit(), occupied, cancel)?;
    let depths = Sample { graph: &graph, crowds: &crowds }.cage_depths(cancel)?;
    Ok(Culled { plan: Plan::new(*model).with_seed(*seed), frozen: Frozen::of_depths(&depths) })
}

fn cull_settings(args: &FrozenArgs, given: Settings, cancel: &Cancel) -> Result<Vec<Culled>> {
    let settings = Settings { until: None, observables: Default::default(), time_average: None, ..given };
    let plans = settings.plans()?;
    let machine = args.machine.machine(&plans)?;
    note_rounding(&settings, &plans[0]);
    plans.into_iter().map(|plan| Ok(Culled { plan, frozen: Frozen::survey(&plan, &machine, cancel)? })).collect()
}

fn in_words(Culled { plan, frozen }: &Culled) -> String {
    let Plan { model, seed, .. } = plan;
    let of_all = |count: u32| format!("{} of {}", grouped(count), counted(model.particles(), "particle", "particles"));
    let counts = frozen.per_replica();
    let found = match (counts, frozen.most_frozen()) {
        (&[count], _) => format!("{} frozen", of_all(count)),
        (_, Some(replica)) => {
            format!("{}.\nReplica {} has the most: {}", report::frozen(frozen), replica + 1, of_all(counts[replica]))
        }
        (_, None) => report::frozen(frozen),
    };
    let meaning = match frozen.most_frozen() {
        Some(_) => "Frozen particles never move, so C will level off above zero.",
        None => "That does not prove that every particle can move, or that a run will relax in your time.",
    };
    let blocked = percent(frozen.blocked_fraction());
    format!(
        "{model}, seed {seed}\n\n{blocked} of the particles are blocked at the start.\nCulling finds {found}.\n{meaning}"
    )
}

fn in_rows(points: &[Culled]) -> String {
    let plans: Vec<Plan> = points.iter().map(|point| point.plan).collect();
    let header = ["", "replicas with a frozen cluster", "frozen particles", "blocked particles"];
    let mut rows = vec![header.map(String::from).to_vec()];
    for (label, Culled { frozen, .. }) in distinguishing(&plans, true).into_iter().zip(points) {
        let shares = [frozen.share_with_frozen(), frozen.frozen_fraction(), frozen.blocked_fraction()];
        rows.push([label].into_iter().chain(shares.map(percent)).collect());
    }
    format!(
        "{}\nEach row is of {}. Finding nothing frozen does not prove that a run will relax.",
        columns(&rows),
        counted(plans[0].replicas(), "replica", "replicas")
    )
}
