//! VTK image data: a cell for each cell of the lattice, and a component for each layer.

use std::fmt::Display;
use std::io::{self, Write};

use super::frame::Frame;
use crate::figure::escaped;
use crate::files::FORMAT;
use crate::model::Lattice;

pub(super) fn write(file: &mut dyn Write, frame: &Frame) -> io::Result<()> {
    let [x, y, z] = frame.lattice.sides;
    let extent = format!("0 {x} 0 {y} 0 {z}");
    writeln!(file, "<?xml version=\"1.0\"?>\n<!-- kascope, format {FORMAT}: {}, seed {} -->", frame.model, frame.seed)?;
    writeln!(file, "<VTKFile type=\"ImageData\" version=\"1.0\">")?;
    // Cell centres fall on whole numbers, where the XYZ file has its particles.
    writeln!(file, "<ImageData WholeExtent=\"{extent}\" Origin=\"-0.5 -0.5 -0.5\" Spacing=\"1 1 1\">")?;
    let time = format!(
        "<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" format=\"ascii\">{}</DataArray>",
        frame.time
    );
    writeln!(file, "<FieldData>{time}</FieldData>\n<Piece Extent=\"{extent}\">\n<CellData Scalars=\"class\">")?;
    for (name, values) in &frame.columns {
        write_array(file, frame, name, "Int32", values)?;
    }
    if let Some(pinned) = &frame.pinned {
        write_array(file, frame, "pinned", "Int32", pinned)?;
    }
    if let Some(propensities) = &frame.propensities {
        write_array(file, frame, "propensity", "Float64", propensities)?;
    }
    writeln!(file, "</CellData>\n</Piece>\n</ImageData>\n</VTKFile>")
}

fn write_array(file: &mut dyn Write, frame: &Frame, name: &str, kind: &str, values: &[impl Display]) -> io::Result<()> {
    let Lattice { sides, layers, .. } = frame.lattice;
    writeln!(file, "<DataArray type=\"{kind}\" Name=\"{name}\" NumberOfComponents=\"{layers}\" format=\"ascii\">")?;
    for row in values.chunks(sides[0] * layers) {
        row.iter().try_for_each(|value| write!(file, "{value} "))?;
        writeln!(file)?;
    }
    writeln!(file, "</DataArray>")
}

/// The `.pvd` file that gives ParaView each frame's time.
pub(super) fn collection(frames: &[(f64, String)]) -> String {
    let entries: String = frames
        .iter()
        .map(|(time, name)| format!("<DataSet timestep=\"{time}\" file=\"{}\"/>\n", escaped(name)))
        .collect();
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n{entries}</Collection>\n</VTKFile>\n"
    )
}
