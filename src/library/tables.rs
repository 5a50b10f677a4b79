//! The curves and numbers of all observables, by the names that they have in the files.

use super::Results;
use crate::fit::{Estimate, Resampled};
use crate::observable::{Estimates, Observable, Table};

/// One of the tables that a run writes besides curves.csv.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ResultTable {
    /// The name of its file without `.csv`, such as `g4`, `tracers` or `planes`.
    pub name: &'static str,
    /// The name and the values of each column. An empty cell is NaN.
    pub columns: Vec<(String, Vec<f64>)>,
}

impl Results {
    /// The tables of all that the run measures besides C and χ4.
    ///
    /// ```
    /// use kascope::{Control, Options};
    ///
    /// let plan = Options::default().with("side", "6x6x8")?.with("walls", "z")?.with("until", "10")?.plan()?;
    /// let tables = plan.run_with(None, &Control::default())?.tables();
    /// assert_eq!(tables[0].name, "planes");
    /// assert!(tables[0].columns.iter().map(|(name, _)| name).eq(["t", "plane", "C", "C_err"]));
    /// # Ok::<(), kascope::Error>(())
    /// ```
    pub fn tables(&self) -> Vec<ResultTable> {
        let tables = self.plan().measured().definitions().flat_map(|definition| definition.tables);
        tables.map(|table| ResultTable::of(table, &self.curves().estimates)).collect()
    }

    /// Every number that an observable can give, such as `xi4` or `diffusion`, with its value if this run has one.
    pub fn numbers(&self) -> Vec<(&'static str, Option<Estimate>)> {
        let numbers = Observable::ALL.iter().flat_map(|observable| observable.definition().numbers);
        numbers
            .map(|number| (number.name, self.curves().estimates.number(number.name).map(Resampled::estimate)))
            .collect()
    }
}

impl ResultTable {
    fn of(table: &Table, estimates: &Estimates) -> Self {
        let rows = estimates.curve(table.curves[0]);
        let mut columns: Vec<Vec<f64>> =
            table.variables.iter().map(|variable| rows.iter().map(|point| variable.at(point)).collect()).collect();
        for name in table.curves {
            let values = (0..rows.len()).map(|row| estimates.curve(name).get(row).and_then(|point| point.value));
            columns.push(values.clone().map(|found| found.map_or(f64::NAN, |found| found.value)).collect());
            columns.push(values.map(|found| found.and_then(|found| found.error).unwrap_or(f64::NAN)).collect());
        }
        Self {
            name: table.file_name.trim_end_matches(".csv"),
            columns: table.header().into_iter().zip(columns).collect(),
        }
    }
}
