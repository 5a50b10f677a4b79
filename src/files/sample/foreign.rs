//! Files that kascope does not read: what each is, and the way from it to a form that is read.
//!
//! Each message follows the file's name.

use super::table::{is_row_of_numbers, words};

pub const FORMS: &str = "kascope reads a sample as extended XYZ, as NumPy's .npy, or as a table of 0 and 1";
const SAVE_ARRAY: &str = "save the sample's array of 0 and 1 with numpy.save(\"sample.npy\", array)";
const FROM_ASE: &str = "convert it to extended XYZ with OVITO, or with `ase convert FILE sample.extxyz`";
const FROM_OVITO: &str = "open it in OVITO, and export it as extended XYZ";
const FROM_VTK: &str = "if kascope wrote it, repeat that export with --out sample.xyz; otherwise save its array \
                        of 0 and 1, indexed [x, y, z], with numpy.save";
const FROM_PICTURE: &str = "make an array of 0 and 1 from its pixels, and save that with numpy.save";
const FROM_SHEET: &str = "save its table of 0 and 1 as CSV";
const FROM_RESULTS: &str = "give the run.toml of its folder, or open the folder in the window";

/// How a file begins, what it then is, and the cure.
const MAGIC_NUMBERS: [(&[u8], &str, &str); 21] = [
    (b"BZh", "compressed with bzip2", "unpack it, or pipe it in, as in `bzcat FILE | kascope frozen -`"),
    (b"\xfd7zXZ", "compressed with xz", "unpack it, or pipe it in, as in `xzcat FILE | kascope frozen -`"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", "unpack it, or pipe it in, as in `zstdcat FILE | kascope frozen -`"),
    (b"\x1f\x8b", "gzipped twice", "unpack it once with gunzip"),
    (b"7z\xbc\xaf", "a 7z archive", "unpack it, and give the sample's file"),
    (b"\x89HDF", "an HDF5 file", SAVE_ARRAY),
    (
        b"MATLAB ",
        "a MATLAB file",
        "write the sample's array A(x, y, z) of 0 and 1 with \
         writematrix(reshape(permute(A, ndims(A):-1:1), [], 1), \"sample.txt\")",
    ),
    (b"\x80\x02", "a Python pickle", SAVE_ARRAY),
    (b"\x80\x03", "a Python pickle", SAVE_ARRAY),
    (b"\x80\x04", "a Python pickle", SAVE_ARRAY),
    (b"\x80\x05", "a Python pickle", SAVE_ARRAY),
    (b"- of Ulm", "an ASE trajectory", FROM_ASE),
    (b"\xdf\x65\xdf\x65", "a GSD trajectory", FROM_OVITO),
    (b"\x54\0\0\0CORD", "a DCD trajectory", FROM_OVITO),
    (b"CDF\x02", "a NetCDF trajectory", FROM_OVITO),
    (b"\x89PNG", "a PNG picture", FROM_PICTURE),
    (b"\xff\xd8\xff", "a JPEG picture", FROM_PICTURE),
    (b"GIF8", "a GIF picture", FROM_PICTURE),
    (b"II*\0", "a TIFF picture", FROM_PICTURE),
    (b"\xd0\xcf\x11\xe0", "a Microsoft Office file", FROM_SHEET),
    (b"kascope\n", "the checkpoint of a run", FROM_RESULTS),
];

pub fn by_magic(head: &[u8]) -> Option<String> {
    let holds = |text: &str| head.windows(text.len()).any(|window| window == text.as_bytes());
    let is_zip = head.starts_with(b"PK\x03\x04");
    let (what, cure) = if is_zip && holds(".npy") {
        ("NumPy's archive of arrays (.npz)", SAVE_ARRAY)
    } else if is_zip && ["[Content_Types]", "docProps/", "xl/", "spreadsheet"].into_iter().any(holds) {
        ("a spreadsheet or another office document", FROM_SHEET)
    } else if is_zip {
        ("a zip archive", "unpack it, and give the sample's file")
    } else if head.get(257..262) == Some(b"ustar") && head.contains(&0) {
        ("a tar archive", "unpack it, and give the sample's file")
    } else {
        let &(_, what, cure) = MAGIC_NUMBERS.iter().find(|(magic, ..)| head.starts_with(magic))?;
        (what, cure)
    };
    Some(format!("is {what}; {cure}"))
}

/// `lines` are those of the `text` that are neither blank nor comments.
pub fn by_text(text: &str, lines: &[&str]) -> Option<String> {
    let first = *lines.first()?;
    let any_begins = |start: &str| lines.iter().any(|line| line.starts_with(start));
    // The text of a lesson may hold any of the words below.
    let is_toml = first.split_once('=').is_some_and(|(key, _)| !key.contains(['<', '{'])) || first.starts_with("[[");
    let (what, cure) = if is_toml {
        return None;
    } else if first.starts_with("ITEM:") {
        ("a LAMMPS dump", FROM_ASE)
    } else if text.contains("xlo xhi") {
        ("a LAMMPS data file", FROM_OVITO)
    } else if text.contains("<VTKFile") || text.starts_with("# vtk DataFile") {
        ("a VTK file, for ParaView", FROM_VTK)
    } else if text.contains("<svg") {
        ("an SVG picture", FORMS)
    } else if first.starts_with('<') {
        ("an XML or HTML document", FORMS)
    } else if first.starts_with('{') && text.contains("\"format\"") && text.contains("\"version\"") {
        ("a JSON file of results", FROM_RESULTS)
    } else if first.starts_with('{') {
        ("a JSON document", FORMS)
    } else if ["t,", "series,x,y", "graph,side,"].iter().any(|header| first.starts_with(header)) {
        ("a table of results", FROM_RESULTS)
    } else if ["CRYST1", "ATOM  ", "HETATM"].into_iter().any(any_begins) {
        ("a PDB file", FROM_ASE)
    } else if first.starts_with("data_") {
        ("a CIF file", FROM_ASE)
    } else if lines.iter().any(|line| ["direct", "cartesian"].contains(&line.to_lowercase().as_str())) {
        ("a VASP POSCAR file", FROM_ASE)
    } else if is_coordinates(lines) {
        let cure = "to make it extended XYZ, write x y z on each line (z = 0 on a square lattice), and put two lines \
                    above: the number of particles, then the box, such as Lattice=\"20 0 0 0 20 0 0 0 20\"";
        ("a list of coordinates, with no count and no box", cure)
    } else {
        return None;
    };
    Some(format!("is {what}; {cure}"))
}

/// Pairs of site numbers, perhaps under a header or the counts of sites and edges. Unlike the positions in a square
/// sample, no pair has one number twice.
pub fn edge_list(lines: &[&str]) -> Option<String> {
    const MOST_HEADER_LINES: usize = 2;
    let is_edge = |line: &&str| {
        // NetworkX writes the attributes of an edge after it, in braces.
        let pair = line.split('{').next().unwrap_or_default();
        let ends: Vec<Option<u32>> = words(pair).flat_map(|word| word.split(',')).map(|end| end.parse().ok()).collect();
        matches!(ends[..], [Some(first), Some(second)] if first != second)
    };
    let (header, edges) =
        lines.split_at(lines.iter().take(MOST_HEADER_LINES).take_while(|line| !is_edge(line)).count());
    let names_positions =
        header.iter().any(|line| line.contains('=') || line.trim_start_matches('"').starts_with(['x', 'X']));
    // The last line may be cut short.
    let is_list = edges.len() > 3 && edges[..edges.len() - 1].iter().all(is_edge) && !names_positions;
    is_list.then(|| {
        "looks like an edge list of a graph, and a sample's file holds a lattice; for a graph of your own, give the \
         neighbours of each site to kascope.Sample.from_graph in Python"
            .into()
    })
}

/// Lines of two to four numbers, perhaps after a species, and perhaps under a header.
fn is_coordinates(lines: &[&str]) -> bool {
    let is_position = |line: &&str| {
        let numbers = line.trim_start_matches(char::is_alphabetic);
        let count = words(numbers).flat_map(|word| word.split(',')).count();
        is_row_of_numbers(numbers) && (2..=4).contains(&count)
    };
    // The last line may be cut short.
    lines.len() >= 3 && lines[1..lines.len() - 1].iter().all(is_position)
}

pub fn is_binary(text: &str) -> bool {
    text.contains(|c: char| c.is_control() && !c.is_whitespace())
}

pub fn unknown_binary(head: &[u8]) -> String {
    if head.iter().all(|&byte| byte <= 1) && head.contains(&1) {
        return format!("is a raw array of 0 and 1, with no type and no shape; {SAVE_ARRAY}");
    }
    format!("is not a text file, nor of a kind that kascope knows; {FORMS}")
}

pub fn unknown_text() -> String {
    format!("is neither a run file, which has lines such as rho = 0.8, nor a sample; {FORMS}")
}
