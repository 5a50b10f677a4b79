//! Curves as the rows of a CSV file.

use super::estimates::{CurvePoint, Estimates};

/// A CSV file. It has a column for each variable, and then two for each curve: `NAME` and `NAME_err`.
pub struct Table {
    pub file_name: &'static str,
    pub variables: &'static [Variable],
    /// The first has a point in every row. The others have the same points, or none. A name such as `profile.density`
    /// gives the column `density`.
    pub curves: &'static [&'static str],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Variable {
    Time,
    Distance,
    /// The last coordinate of some sites.
    Plane,
    DistanceFromWall,
    /// The reservoir's density.
    Reservoir,
    Wait,
}

impl Variable {
    fn symbol(self) -> &'static str {
        match self {
            Self::Time => "t",
            Self::Distance => "r",
            Self::Plane => "plane",
            Self::DistanceFromWall => "distance",
            Self::Reservoir => "reservoir",
            Self::Wait => "t_wait",
        }
    }

    pub fn at(self, point: &CurvePoint) -> f64 {
        match self {
            Self::Time => point.time,
            Self::Distance | Self::Plane | Self::DistanceFromWall | Self::Reservoir | Self::Wait => point.distance,
        }
    }
}

impl Table {
    pub fn header(&self) -> Vec<String> {
        let variables = self.variables.iter().map(|variable| variable.symbol().into());
        let columns = self.curves.iter().map(|&name| name.rsplit_once('.').map_or(name, |(_, column)| column));
        variables.chain(columns.flat_map(|name| [name.into(), format!("{name}_err")])).collect()
    }

    /// The header, and then the numbers.
    pub fn rows(&self, estimates: &Estimates) -> Vec<Vec<String>> {
        let mut rows = vec![self.header()];
        for (index, point) in estimates.curve(self.curves[0]).iter().enumerate() {
            let mut row = Vec::from_iter(self.variables.iter().map(|variable| variable.at(point).to_string()));
            for name in self.curves {
                let value = estimates.curve(name).get(index).and_then(|point| point.value);
                row.extend(value.map(|value| value.cells()).unwrap_or_default());
            }
            rows.push(row);
        }
        rows
    }
}
