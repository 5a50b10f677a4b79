//! Frozen shares at every point of some lists, as a table and a chart.

use std::path::Path;

use crate::engine::BATCH_REPLICAS;
use crate::error::{Error, Result};
use crate::figure::{Axis, Figure, Ink, Pen, Ramp, Series, Style};
use crate::files::results::{Record, write_csv};
use crate::files::{Folder, check_ours, make_folder, replace};
use crate::fit::{Estimate, Resampled};
use crate::run::{Frozen, Plan, RunOptions};
use crate::study::charts::distinguishing;
use crate::study::single_density::Swept;

const TABLE: &str = "frozen.csv";
const CHART: &str = "frozen.svg";

/// What culling found at one point.
pub struct CulledPoint {
    pub plan: Plan,
    pub frozen: Frozen,
}

impl CulledPoint {
    /// Adds its model, seed and shares.
    pub fn added_to(&self, record: Record) -> Record {
        record
            .with_model(&self.plan.model)
            .with("seed", self.plan.seed)
            .with_frozen(&self.frozen)
            .with_box_and_pins(&self.plan.model)
            .with_reservoir(&self.plan.model)
    }

    /// Replicas are filled independently, so its error is the binomial one. With random pins, the replicas of a batch
    /// share those, and the error comes from whole batches.
    fn share(&self) -> Estimate {
        let share = self.frozen.share_with_frozen();
        let replicas = self.frozen.per_replica();
        if self.plan.model.particles_pinned_at_random() == 0 {
            return Estimate::new(share, (share * (1.0 - share) / replicas.len() as f64).sqrt());
        }
        let share_of = |batch: &[u32]| batch.iter().filter(|&&count| count > 0).count() as f64 / batch.len() as f64;
        let shares = Vec::from_iter(replicas.chunks(BATCH_REPLICAS).map(share_of));
        let batches = shares.len() as f64;
        let without = |batch: usize| (share * batches - shares[batch]) / (batches - 1.0);
        Resampled::jackknife(shares.len(), |left_out| left_out.map_or(share, without)).estimate()
    }
}

pub fn records(points: &[CulledPoint]) -> Vec<Record> {
    points.iter().map(|point| point.added_to(Record::default())).collect()
}

/// Refuses a folder that cannot be written, or in which a file of the user's would be replaced.
pub fn check_folder(folder: &Path) -> Result<()> {
    Folder::check_name(folder)?;
    Folder::check_place(folder)?;
    [TABLE, CHART].iter().try_for_each(|name| check_ours(&folder.join(name)))
}

pub fn write(folder: &Path, points: &[CulledPoint]) -> Result<()> {
    check_folder(folder)?;
    make_folder(folder).map_err(|cause| Error::io("make the folder", folder, cause))?;
    write_csv(&folder.join(TABLE), &Record::table(&records(points)))?;
    replace(&folder.join(CHART), chart(points).svg(&Ink::LIGHT))
}

/// The share of replicas with a frozen cluster against ρ or, if there is only one ρ, against the size or the pins.
fn chart(points: &[CulledPoint]) -> Figure {
    let plans = Vec::from_iter(points.iter().map(|point| point.plan));
    let options = RunOptions::of(&plans);
    let swept = Swept::of(&plans).filter(|swept| matches!(swept, Swept::Size | Swept::PinnedShare));
    let (x, swept_place) = swept.map(|swept| swept.axis(&plans)).unzip();
    let place = |plan: &Plan| swept_place.as_ref().map_or(plan.model.density(), |place| place(plan));
    let line_of = |plan: &Plan| {
        let size = (swept != Some(Swept::Size)).then(|| plan.model.shape().size_order());
        (size, swept.unwrap_or(Swept::Size).order_of_others(plan))
    };
    let mut ordered: Vec<&CulledPoint> = points.iter().collect();
    ordered.sort_by_key(|point| line_of(&point.plan));
    let lines: Vec<&[&CulledPoint]> = ordered.chunk_by(|a, b| line_of(&a.plan) == line_of(&b.plan)).collect();
    let labels = match &lines[..] {
        [_] => vec!["culled".into()],
        _ => distinguishing(&lines.iter().map(|line| line[0].plan).collect::<Vec<_>>(), false),
    };
    let x = x.unwrap_or_else(Axis::density);
    let mut figure =
        Figure::new("Share of replicas with a frozen cluster", x, Axis::linear("share").including([0.0, 1.0]));
    figure.pens = Pen::ordered(Ramp::Cool, lines.len());
    for (colour, (line, label)) in lines.into_iter().zip(labels).enumerate() {
        let shares = line.iter().map(|point| (place(&point.plan), point.share()));
        let guide = shares.clone().map(|(place, share)| (place, Estimate::bare(share.value)));
        figure.series.push(Series::new(format!("{label}, guide to the eye"), Style::Line, colour, guide).unlisted());
        figure.series.push(Series::new(label, Style::Dots, colour, shares));
    }
    let densities = if options.densities.len() == 1 { options.densities.clone() } else { Vec::new() };
    figure
        .captioned(format!("{}; errors are one standard error", RunOptions { densities, ..options }.flags().join(" ")))
}
