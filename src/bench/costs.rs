//! What everything round the kernel costs.

use std::sync::Arc;

use super::{Reading, cubic, plan, process, seconds, whole_run};
use crate::engine::{Batch, Kernel, Plane, Tick, Wiring};
use crate::error::{Cancel, Result};
use crate::measure::{Sums, cull};
use crate::model::{Model, Shape};
use crate::run::{Origin, Plan, Watched};

const ROUNDS: usize = 5;

pub fn costs(announce: impl Fn(&str)) -> Result<Vec<Reading>> {
    type Case = fn(&str) -> Result<Vec<Reading>>;
    // Memory comes first, while the process's peak is still its own.
    let cases: [(&str, Case); 4] = [
        ("memory of a whole run on one thread", memory),
        ("extras at cubic L = 20", extras),
        ("time per word loaded, random graphs of 8,000 sites", degrees),
        ("setting up and measuring, at ρ = 0.8", setting_up),
    ];
    let mut readings = Vec::new();
    for (case, measure) in cases {
        announce(case);
        readings.extend(measure(case)?);
    }
    Ok(readings)
}

fn memory(case: &str) -> Result<Vec<Reading>> {
    let mut peaks = Vec::new();
    for side in [110, 140] {
        whole_run(&plan(cubic(side), 0.1, 2)?, Kernel::best(), 1)?;
        peaks.extend(process::bytes("VmHWM"));
    }
    let [small, large] = peaks[..] else { return Ok(Vec::new()) };
    Ok(vec![Reading::new(
        case,
        "growth of the peak from L = 110 to 140",
        "bytes a site",
        [(large - small) / (140f64.powi(3) - 110f64.powi(3))],
    )])
}

fn watched(model: Model) -> Result<Watched> {
    let wiring = Arc::new(Wiring::build(&model, 1, &Cancel::default())?);
    Watched::new(model, 1, wiring, &Origin::Replica(0), Kernel::best(), &Cancel::default())
}

/// The time of so many more picks, with nobody watching.
fn plain_picks(batch: &mut Batch, picks: u64) -> Result<f64> {
    let target = batch.picks() + picks;
    seconds(|| {
        while batch.picks() < target {
            batch.stride_towards(target, Kernel::best(), None);
        }
        Ok(())
    })
}

/// What measuring g4 at every tick adds to a run of one batch. The difference of two whole runs
/// would drown in their noise, so the measuring is timed by itself.
fn g4_share(plan: &Plan) -> Result<f64> {
    let (cancel, kernel, lattice) = (Cancel::default(), Kernel::best(), plan.with_g4()?.g4);
    let (start, now) = (plan.key(0).fill(&plan.model, &cancel)?, plan.key(1).fill(&plan.model, &cancel)?);
    let measure = |_| Sums::of(kernel, &start, &now, lattice, &cancel);
    let ticks = 0..=plan.until.map_or(0, Tick::index);
    Ok(seconds(|| ticks.map(measure).collect::<Result<Vec<Sums>>>())? / whole_run(plan, kernel, 1)?)
}

fn extras(case: &str) -> Result<Vec<Reading>> {
    let (four, best) = (plan(cubic(20), 1e4, 4)?, Kernel::best());
    let dense = Plan::new(Model::new(cubic(20), 0.83, 3)?).until(1e4)?.with_replicas(512)?;
    let mut watched = watched(four.model)?;
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        let (mut tracked, mut plain) = (0.0, 0.0);
        for _ in 0..20 {
            let target = watched.batch.picks() + 1_000_000;
            tracked += seconds(|| watched.run_to(target, &Cancel::default()))?;
            plain += plain_picks(&mut watched.batch, 1_000_000)?;
        }
        rounds.push([plain / tracked, whole_run(&four, best, 1)? / whole_run(&four, best, 2)?, g4_share(&dense)?]);
    }
    let names = [
        ("the watched batch", "of the plain speed"),
        ("two threads", "× one thread"),
        ("--g4 at ρ = 0.83, to t = 10000", "more time"),
    ];
    Ok(names
        .into_iter()
        .enumerate()
        .map(|(index, (what, unit))| Reading::new(case, what, unit, rounds.iter().map(|round| round[index])))
        .collect())
}

fn degrees(case: &str) -> Result<Vec<Reading>> {
    let batch = |degree: u32, limit: u32| {
        Ok(watched(Model::new(Shape::RandomRegular { sites: 8000, degree }, 0.8, limit)?)?.batch)
    };
    let (mut usual, mut readings) = (batch(6, 3)?, Vec::new());
    for degree in 3..=8 {
        let mut by_limit = Vec::new();
        for limit in 0..degree {
            let mut other = batch(degree, limit)?;
            let mut ratio = || {
                Ok(plain_picks(&mut other, 2_000_000)?
                    / f64::from(degree)
                    / (plain_picks(&mut usual, 2_000_000)? / 6.0))
            };
            by_limit.push(
                Reading::new(case, "", "", (0..ROUNDS).map(|_| ratio()).collect::<Result<Vec<f64>>>()?).spread()[1],
            );
        }
        readings.push(Reading::new(case, format!("z = {degree}, over every m"), "× that at z = 6, m = 3", by_limit));
    }
    Ok(readings)
}

/// The times of building the graph, filling, measuring once and culling.
fn stages(shape: Shape) -> Result<[f64; 4]> {
    let (plan, cancel, kernel) = (plan(shape, 1e4, 1)?, Cancel::default(), Kernel::best());
    let (wiring, start) = (Wiring::build(&plan.model, 1, &cancel)?, plan.key(0).fill(&plan.model, &cancel)?);
    let mut words = Plane::copy_of(&start)?;
    Ok([
        seconds(|| Wiring::build(&plan.model, 1, &cancel))?,
        seconds(|| plan.key(0).fill(&plan.model, &cancel))?,
        seconds(|| Sums::of(kernel, &start, &words, None, &cancel))?,
        seconds(|| cull(kernel, wiring.graph(), 3, &mut words, &cancel))?,
    ])
}

fn setting_up(case: &str) -> Result<Vec<Reading>> {
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        let [graph, fill, measure, cull] = stages(cubic(20))?;
        let ticks = (Tick::decade(4).index() + 1) as f64;
        let share = (graph + fill + ticks * measure + cull) / whole_run(&plan(cubic(20), 1e4, 1)?, Kernel::best(), 1)?;
        let large = Model::new(Shape::RandomRegular { sites: 1_000_000, degree: 8 }, 0.8, 4)?;
        rounds.push((
            stages(cubic(26))?,
            stages(cubic(56))?,
            share,
            seconds(|| Wiring::build(&large, 1, &Cancel::default()))?,
        ));
    }
    let mut readings = Vec::new();
    for (index, stage) in ["building", "filling", "measuring", "culling"].into_iter().enumerate() {
        let growth = rounds.iter().map(|(small, large, ..)| large[index] / small[index]);
        readings.push(Reading::new(case, format!("{stage}, at ten times the sites"), "× the time at L = 26", growth));
    }
    readings.push(Reading::new(
        case,
        "all four, at L = 20",
        "of a run to t = 10000",
        rounds.iter().map(|round| round.2),
    ));
    readings.push(Reading::new(
        case,
        "building a degree-8 graph of 10⁶ sites",
        "s",
        rounds.iter().map(|round| round.3),
    ));
    Ok(readings)
}
