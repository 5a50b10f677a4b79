//! Joining shards into the result of one machine.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::campaign::{difference, run_folder};
use super::{Campaign, quick_first};
use crate::error::{Error, Result};
use crate::files::{Contents, checkpoint, run_file, subfolders};
use crate::run::{Plan, Shard, Slot};

/// Each of `given` is a shard's folder or the parent of some. Nothing is written unless every
/// batch is there; one that is there twice counts once. `accept` may refuse the kind of work
/// that they turn out to hold.
pub fn merge(given: &[PathBuf], out: &Path, accept: impl FnOnce(Contents) -> Result<()>) -> Result<Campaign> {
    let sources = sources(given)?;
    let plans = common_plans(&sources)?;
    let is_sweep = sources.iter().any(|source| Contents::of(source) == Some(Contents::Sweep));
    let contents = if is_sweep { Contents::Sweep } else { Contents::Run };
    accept(contents)?;
    let mut ordered = plans.clone();
    quick_first(&mut ordered);
    let mut split = sources.iter().find_map(|source| Shard::of_folder(source));
    let (mut gathered, mut missing, mut repeated) = (Vec::new(), BTreeSet::new(), 0);
    for (point, plan) in ordered.iter().enumerate() {
        let mut slots: BTreeMap<u32, Slot> = BTreeMap::new();
        for source in &sources {
            let path = run_folder(source, contents, &plan.model).join(checkpoint::NAME);
            let Some(run) = path.exists().then(|| checkpoint::read(&path)).transpose()? else { continue };
            if !run.plan().is_same_run(plan) {
                let (path, difference) = (path.display(), difference(&[*run.plan()], &[*plan], &[]));
                return Err(Error::input(format!(
                    "{path} is of a different run than its {}: {difference}",
                    run_file::NAME
                )));
            }
            // A shard that has been told to extend its run may not have stored anything since.
            let Some((end, _)) = run.end().filter(|_| run.plan() == plan) else { continue };
            split = split.or(Some(run.shard()).filter(|&shard| shard != Shard::WHOLE));
            for mut slot in run.into_slots().into_iter().filter(|slot| slot.tally.reaches(end)) {
                slot.tally.cut_at(end);
                if slots.get(&slot.batch).is_some_and(|twin| twin.tally != slot.tally) {
                    return Err(Error::failed(format!(
                        "{} and an earlier folder disagree about batch {}",
                        path.display(),
                        slot.batch
                    )));
                }
                repeated += usize::from(slots.insert(slot.batch, slot).is_some());
            }
        }
        let absent = (0..plan.batches).filter(|batch| !slots.contains_key(batch));
        missing.extend(absent.map(|batch| if is_sweep { point } else { batch as usize }));
        gathered.push(slots.into_values().collect());
    }
    if !missing.is_empty() {
        let name = |item: usize| if is_sweep { format!("({})", ordered[item].model) } else { format!("batch {item}") };
        return Err(incomplete(&missing, split, name));
    }
    let mut campaign = Campaign::open(out, contents, &plans, None)?;
    campaign.notes =
        Vec::from_iter((repeated > 0).then(|| format!("batches that were given twice count once: {repeated} of them")));
    ordered.iter().zip(gathered).for_each(|(plan, slots)| campaign.adopt(plan, slots));
    campaign.store()?;
    Ok(campaign)
}

fn sources(given: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut sources = Vec::new();
    for folder in given {
        fs::read_dir(folder).map_err(|cause| Error::io("read the folder", folder, cause).into_input())?;
        let shards: Vec<PathBuf> =
            subfolders(folder).into_iter().filter(|child| Shard::of_folder(child).is_some()).collect();
        if shards.is_empty() && !folder.join(run_file::NAME).exists() {
            return Err(Error::input(format!(
                "{} holds no shard: it has no {} and no shard-I-of-N folder",
                folder.display(),
                run_file::NAME
            )));
        }
        sources.extend(if shards.is_empty() { vec![folder.clone()] } else { shards });
    }
    // A shard that was killed before it wrote anything is simply missing.
    sources.retain(|source| source.join(run_file::NAME).exists());
    Ok(sources)
}

fn common_plans(sources: &[PathBuf]) -> Result<Vec<Plan>> {
    let read = |source: &PathBuf| run_file::read(&source.join(run_file::NAME))?.plans();
    let (first, others) = sources.split_first().ok_or_else(|| Error::failed("none of the shards has started yet"))?;
    let plans = read(first)?;
    for other in others {
        let found = read(other)?;
        if found != plans {
            let (other, first, difference) = (other.display(), first.display(), difference(&found, &plans, &[]));
            return Err(Error::input(format!("{other} is a shard of a different run than {first}: {difference}")));
        }
    }
    Ok(plans)
}

/// Names the shards that have the `missing` batches or points or, if the split is unknown, those.
fn incomplete(missing: &BTreeSet<usize>, split: Option<Shard>, name: impl Fn(usize) -> String) -> Error {
    let names: Vec<String> = match split {
        Some(split) => missing
            .iter()
            .map(|&item| split.holder_of(item))
            .collect::<BTreeSet<_>>()
            .iter()
            .map(|shard| format!("shard {shard}"))
            .collect(),
        None => missing.iter().copied().map(name).collect(),
    };
    let more = if names.len() > 20 { format!(" and {} more", names.len() - 20) } else { String::new() };
    Error::failed(format!(
        "missing or unfinished: {}{more}. Finish them and merge again; nothing was written",
        names[..names.len().min(20)].join(", ")
    ))
}
