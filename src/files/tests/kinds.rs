//! Telling samples from run files, and naming whatever is neither.

use std::io::Cursor;
use std::path::Path;

use crate::error::Result;
use crate::files::{Input, sample};

fn is_sample(bytes: &[u8]) -> Result<bool> {
    sample::is_sample(&Input::new(Path::new("mine.dat"), Cursor::new(bytes.to_vec()))?)
}

#[test]
fn a_file_that_is_not_read_is_named_with_the_way_to_one_that_is() {
    let cases: [(&[u8], &str, &str); 17] = [
        (b"ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n1\n", "a LAMMPS dump", "ase convert"),
        (b"LAMMPS data\n\n2 atoms\n0 5 xlo xhi\n", "a LAMMPS data file", "OVITO"),
        (b"0 0 0\n0 0 1\n0 0 2\n0 0 3\n0 1 0\n0 1 4\n0 2 2\n", "a list of coordinates", "Lattice="),
        (b"x,y,z\n0.5,0.5,1.5\n0.5,2.5,0.5\n1.5,0.5,0.5\n", "a list of coordinates", "Lattice="),
        (b"Ar 0 0 0\nAr 0 0 1\nAr 0 3 2\n", "a list of coordinates", "the number of particles"),
        (b"<?xml version=\"1.0\"?>\n<VTKFile type=\"ImageData\">\n", "a VTK file", "--out sample.xyz"),
        (b"Ar\n1.0\n5 0 0\n0 5 0\n0 0 5\nAr\n1\nCartesian\n0 0 0\n", "a VASP POSCAR file", "ase convert"),
        (b"CRYST1    5.000    5.000    5.000\nMODEL 1\n", "a PDB file", "ase convert"),
        (b"data_image0\n_cell_length_a 5\n", "a CIF file", "ase convert"),
        (b"{\n  \"format\": 1,\n  \"version\": \"0.1.0\"\n}", "a JSON file of results", "run.toml"),
        (b"t,C,C_err,chi4,chi4_err\n0.01,1,0,0,0\n", "a table of results", "run.toml"),
        (b"BZh91AY&SY\0\x01", "compressed with bzip2", "bzcat"),
        (b"PK\x03\x04\x2d\0\0\0arr_0.npy", "NumPy's archive", "numpy.save"),
        (b"PK\x03\x04\x2d\0\0\0[Content_Types].xml", "a spreadsheet", "CSV"),
        (&[1, 0, 1, 1, 0, 1, 1, 1, 0], "a raw array", "numpy.save"),
        (b"\x7fELF\x02\x01\x01\0", "not a text file", "extended XYZ"),
        (b"Dear colleague,\nhere is the sample.\n", "neither a run file", "a table of 0 and 1"),
    ];
    for (bytes, kind, cure) in cases {
        let message = is_sample(bytes).expect_err(kind).to_string();
        assert!(message.starts_with(&format!("mine.dat is {kind}")) && message.contains(cure), "{message}");
    }
}

#[test]
fn an_edge_list_is_named_and_is_told_from_positions_in_a_square() {
    let edges = "0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n";
    let forms = [
        edges.into(),
        format!("4\n6\n{edges}"),
        format!("4 6\n{edges}"),
        format!("source,target\n{}", edges.replace(' ', ",")),
        edges.replace('\n', " {}\n"),
    ];
    for text in forms {
        let message = is_sample(text.as_bytes()).unwrap_err().to_string();
        assert!(message.contains("an edge list") && message.contains("from_graph"), "{text}: {message}");
    }
    for text in [format!("x y\n{edges}"), edges.replace("1 2", "1 1")] {
        assert!(is_sample(text.as_bytes()).unwrap_err().to_string().contains("a list of coordinates"), "{text}");
    }
}

#[test]
fn a_run_file_or_a_lesson_is_known_whatever_it_speaks_of() {
    let texts = [
        "",
        "# 1 0 1\nrho = 0.8",
        "rho: 0.8",
        "m = [\n0,\n1\n]",
        "title = \"Files\"\n[[step]]\ntext = \"\"\"\nATOM  or <svg>, or xlo xhi\n\"\"\"",
    ];
    for text in texts {
        assert_eq!(is_sample(text.as_bytes()), Ok(false), "{text}");
    }
}
