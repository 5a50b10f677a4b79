//! Frozen shares at every point of some lists, as a table and a chart.

use std::path::Path;

use crate::error::{Error, Result};
use crate::figure::{Axis, Figure, Ink, Pen, Ramp, Series, Style};
use crate::files::results::{Record, write_csv};
use crate::files::{Folder, check_ours, make_folder, replace};
use crate::fit::Estimate;
use crate::run::{Frozen, Plan, RunOptions};
use crate::study::charts::distinguishing;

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
        record.with_model(&self.plan.model).with("seed", self.plan.seed).with_frozen(&self.frozen)
    }

    /// Replicas are filled independently, so its error is the binomial one.
    fn share(&self) -> Estimate {
        let share = self.frozen.share_with_frozen();
        Estimate::new(share, (share * (1.0 - share) / self.frozen.per_replica().len() as f64).sqrt())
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

/// The share of replicas with a frozen cluster against ρ or, if there is only one ρ, against the size.
fn chart(points: &[CulledPoint]) -> Figure {
    let options = RunOptions::of(&points.iter().map(|point| point.plan).collect::<Vec<_>>());
    let is_over_size = options.densities.len() == 1 && options.sides.len().max(options.sites.len()) > 1;
    let size = |plan: &Plan| plan.model.shape().lattice().map_or(plan.model.sites(), |lattice| lattice.side);
    let place = |plan: &Plan| if is_over_size { size(plan) as f64 } else { plan.model.density() };
    let line_of = |plan: &Plan| {
        let layers = plan.model.shape().lattice().map(|lattice| lattice.layers);
        ((!is_over_size).then(|| size(plan)), layers, plan.model.neighbour_limit(), plan.seed)
    };
    let mut ordered: Vec<&CulledPoint> = points.iter().collect();
    ordered.sort_by_key(|point| line_of(&point.plan));
    let lines: Vec<&[&CulledPoint]> = ordered.chunk_by(|a, b| line_of(&a.plan) == line_of(&b.plan)).collect();
    let labels = match &lines[..] {
        [_] => vec!["culled".into()],
        _ => distinguishing(&lines.iter().map(|line| line[0].plan).collect::<Vec<_>>(), false),
    };
    let x = match (is_over_size, options.sides.is_empty()) {
        (false, _) => Axis::density(),
        (true, false) => Axis::linear("L"),
        (true, true) => Axis::log("N"),
    };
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
