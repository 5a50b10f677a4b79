//! The `bethe` command.

use super::args::BetheArgs;
use super::terminal::print;
use crate::error::Result;
use crate::files::results::Record;
use crate::formatting::columns;
use crate::run::{integer, number};
use crate::theory::{Bethe, FixedPoint};

pub fn solve(args: &BetheArgs) -> Result<()> {
    let degree: u32 = integer("degree", &args.degree)?;
    let limit = args.neighbour_limit.as_deref().map_or(Ok(degree / 2), |text| integer("neighbour limit m", text))?;
    let bethe = Bethe::new(degree, limit)?;
    let (stable, unstable) = match args.rho.as_deref().map(|text| number("density", text)).transpose()? {
        Some(density) => (bethe.stable(density)?, bethe.unstable(density)?),
        None => (bethe.critical(), None),
    };
    if args.json {
        let add = |record: Record, point: FixedPoint| {
            record
                .with("Y", point.y)
                .with("B", point.b)
                .with("F", point.f)
                .with("frozen_fraction", point.frozen_fraction)
        };
        let head = Record::versioned()
            .with("degree", degree)
            .with("m", limit)
            .with("rho_c", bethe.critical().density)
            .with("rho", stable.density);
        return print(&add(head, stable).with("unstable", unstable.map(|point| add(Record::default(), point))).json());
    }
    let row = |name: &str, point: FixedPoint| {
        [name.to_owned()]
            .into_iter()
            .chain([point.y, point.b, point.f, point.frozen_fraction].map(|value| format!("{value:.6}")))
            .collect()
    };
    let mut rows = vec![
        [&format!("at ρ = {:.6}", stable.density), "Y", "B", "F", "frozen share"].map(String::from).to_vec(),
        row("stable", stable),
    ];
    rows.extend(unstable.map(|point| row("unstable", point)));
    print(&format!("Bethe lattice, z = {degree}, m = {limit}\n{}\n\n{}", bethe.verdict(), columns(&rows)))
}
