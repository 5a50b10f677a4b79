//! Samples as NumPy's .npy, and as tables of 0 and 1.

use std::io::{self, Cursor, Read};
use std::path::Path;

use proptest::prelude::*;

use super::lattices::{gzipped, hints};
use super::{mangled, savings};
use crate::error::{Cancel, Result};
use crate::files::Input;
use crate::files::sample::{self, Configuration, Hints, ReadSample};
use crate::model::Shape;
use crate::run::GivenSites;
use crate::run::Key;
use crate::testing::seeded;

/// A pattern that no swap of the axes leaves the same.
fn is_occupied([x, y, z]: [usize; 3]) -> bool {
    (x + 2 * y * y + 3 * z + x * z) % 5 != 1
}

/// The pattern with the last index running fastest.
fn pattern(side: usize, dimensions: usize) -> Vec<bool> {
    let depth = if dimensions == 3 { side } else { 1 };
    let position = |index: usize| [index / depth / side, index / depth % side, index % depth];
    (0..side * side * depth).map(|index| is_occupied(position(index))).collect()
}

/// The pattern for a .npy file of this shape. An array of one axis has x running fastest.
fn pattern_for(side: usize, dimensions: usize, shape: &[usize]) -> Vec<bool> {
    let &[sites] = shape else { return pattern(side, dimensions) };
    (0..sites).map(|site| is_occupied([site % side, site / side % side, site / side / side])).collect()
}

fn table(values: &[bool], width: usize, [hole, particle]: [&str; 2], separator: &str) -> String {
    let row = |row: &[bool]| Vec::from_iter(row.iter().map(|&here| if here { particle } else { hole })).join(separator);
    values.chunks(width).map(|values| row(values) + "\n").collect()
}

fn plain_table(side: usize, dimensions: usize, width: usize) -> String {
    table(&pattern(side, dimensions), width, ["0", "1"], " ")
}

/// `one` is the bytes of 1.
fn npy(dtype: &str, order: &str, shape: &str, values: &[bool], one: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{dtype}', 'fortran_order': {order}, 'shape': {shape}, }}   \n");
    let mut bytes = [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes()].concat();
    bytes.extend(values.iter().flat_map(|&here| one.iter().map(move |byte| byte * u8::from(here))));
    bytes
}

fn read_with(bytes: impl AsRef<[u8]>, hints: &Hints) -> Result<ReadSample> {
    sample::read(Input::new(Path::new("mine"), Cursor::new(bytes.as_ref().to_vec()))?, hints, &Cancel::default())
}

/// Checks that the bytes give the pattern on this lattice, and returns the notes.
#[track_caller]
fn assert_pattern(bytes: impl AsRef<[u8]>, hints: &Hints, side: usize, dimensions: usize) -> String {
    let shown = String::from_utf8_lossy(bytes.as_ref());
    let reading = read_with(&bytes, hints).unwrap_or_else(|error| panic!("{error}: {shown:.300}"));
    let lattice = reading.configuration.model.shape().lattice().unwrap();
    assert_eq!((lattice.equal_side(), lattice.dimensions), (Some(side), dimensions));
    let expected: Vec<bool> = (0..lattice.cells()).map(|cell| is_occupied(lattice.position(cell))).collect();
    assert!(reading.configuration.sites.occupied == expected, "{shown:.300}");
    reading.notes.join("\n")
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, hints: &Hints, words: &str) {
    let message = read_with(bytes, hints).unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn an_npy_file_of_any_type_and_byte_order_is_indexed_x_y_z() {
    let types: [(&str, &[u8]); 8] = [
        ("b1", &[1]),
        ("u1", &[1]),
        ("i2", &1i16.to_le_bytes()),
        ("u4", &1u32.to_le_bytes()),
        ("i8", &1i64.to_le_bytes()),
        ("f2", &[0, 0x3c]),
        ("f4", &1f32.to_le_bytes()),
        ("f8", &1f64.to_le_bytes()),
    ];
    for (name, one) in types {
        let reversed: Vec<u8> = one.iter().rev().copied().collect();
        for (order, one) in [('<', one), ('>', &reversed)] {
            let bytes = npy(&format!("{order}{name}"), "False", "(5, 5, 5)", &pattern(5, 3), one);
            assert_pattern(gzipped(&bytes), &Hints::default(), 5, 3);
            assert_pattern(bytes, &Hints::default(), 5, 3);
        }
    }
}

#[test]
fn an_npy_file_may_have_any_shape_of_a_lattice_in_either_order() {
    let shapes: [(&[usize], usize, usize); 7] = [
        (&[5, 5, 5], 5, 3),
        (&[25, 5], 5, 3),
        (&[5, 25], 5, 3),
        (&[125], 5, 3),
        (&[8, 8], 8, 2),
        (&[7, 7, 1], 7, 2),
        (&[49], 7, 2),
    ];
    for (shape, side, dimensions) in shapes {
        let values = pattern_for(side, dimensions, shape);
        let text = format!("({})", String::from_iter(shape.iter().map(|length| format!("{length}, "))));
        assert_pattern(npy("|b1", "False", &text, &values, &[1]), &Hints::default(), side, dimensions);
        let [a, b, c] = [0, 1, 2].map(|axis| shape.get(axis).copied().unwrap_or(1));
        let in_fortran_order: Vec<bool> =
            (0..values.len()).map(|index| values[(index % a * b + index / a % b) * c + index / a / b]).collect();
        assert_pattern(npy("|b1", "True", &text, &in_fortran_order, &[1]), &Hints::default(), side, dimensions);
    }
}

#[test]
fn a_faulty_npy_file_gets_its_cause_and_a_cure() {
    let values = pattern(4, 3);
    let cases = [
        (npy("|u1", "False", "(4, 4, 4)", &values, &[2]), "value 1 of 64 is neither 0 nor 1"),
        (npy("|u1", "False", "(4, 4, 4)", &values[1..], &[1]), "it is cut short"),
        (npy("|u1", "False", "(2, 4, 8)", &values, &[1]), "its 2 × 4 × 8 values are no lattice"),
        (npy("|u1", "False", "(4, 4, 4)", &[true; 64], &[1]), "needs a particle (1) and a hole (0)"),
        (npy("|u1", "False", "(0,)", &[], &[1]), "its 0 values are no lattice"),
        (npy("|u1", "False", "(257, 257, 257)", &values, &[1]), "no lattice has more than 16,777,216 sites"),
        (npy("|u1", "False", "(4294967296, 4294967296)", &values, &[1]), "mine: it "),
        (npy("|O", "False", "(4, 4, 4)", &values, &[1]), "save array.astype(\"uint8\")"),
    ];
    for (bytes, words) in cases {
        assert_refused(bytes, &Hints::default(), words);
    }
    let frames = npy("|u1", "False", "(3, 3, 3, 3)", &pattern(9, 2), &[1]);
    assert_refused(frames, &Hints::default(), "so save one frame");
}

#[test]
fn a_table_is_the_same_whatever_stands_between_its_values() {
    let floats = ["0.000000000000000000e+00", "1.000000000000000000e+00"];
    let spellings = [
        (["0", "1"], ""),
        (["0", "1"], " "),
        (["0", "1"], ","),
        (["0", "1"], ", "),
        (["\"0\"", "\"1\""], ","),
        (["0,0", "1,0"], ";"),
        (["False", "TRUE"], "\t"),
        (floats, " "),
    ];
    for (side, dimensions) in [(3, 2), (3, 3), (5, 3), (7, 2), (201, 2)] {
        let values = pattern(side, dimensions);
        for width in [1, side, values.len()] {
            for (digits, separator) in spellings {
                assert_pattern(table(&values, width, digits, separator), &Hints::default(), side, dimensions);
            }
        }
    }
}

#[test]
fn a_table_is_the_same_however_it_is_saved() {
    let text = format!("# café\n{}", table(&pattern(7, 2), 7, ["0.0", "1.0"], " "));
    for (_, bytes) in savings(&text) {
        assert_pattern(gzipped(&bytes), &Hints::default(), 7, 2);
        assert_pattern(bytes, &Hints::default(), 7, 2);
    }
    for title in ["L = 7", "My sample", "0 1 2 3 4 5 6", "7"] {
        let notes = assert_pattern(format!("{title}\n{}", plain_table(7, 2, 7)), &Hints::default(), 7, 2);
        assert!(notes.contains("begin at line 2"), "{notes}");
    }
}

#[test]
fn a_saved_array_over_the_sites_comes_back_as_its_sample_and_the_same_values_as_text_get_a_warning() {
    let sample = read_with(plain_table(5, 3, 5), &Hints::default()).unwrap().configuration;
    let saved = read_with(npy("|b1", "False", "(125,)", &sample.sites.occupied, &[1]), &Hints::default()).unwrap();
    assert_eq!(saved.configuration, sample);
    assert!(saved.notes[0].contains("with x running fastest"), "{:?}", saved.notes);
    let as_text = read_with(table(&sample.sites.occupied, 1, ["0", "1"], ""), &Hints::default()).unwrap();
    assert!(as_text.notes[0].contains("Text from sample.occupied or from MATLAB has another order"));
}

#[test]
fn the_advice_for_matlab_keeps_the_axes() {
    const ADVICE: &str = "writematrix(reshape(permute(A, ndims(A):-1:1), [], 1), ";
    assert_refused("MATLAB 5.0 MAT-file", &Hints::default(), ADVICE);
    for (depth, dimensions) in [(1, 2), (5, 3)] {
        // `permute` makes B(z, y, x) of A(x, y, z), and `reshape` lists B with its first index running fastest.
        let mut column = Vec::new();
        for x in 0..5 {
            for y in 0..5 {
                column.extend((0..depth).map(|z| is_occupied([x, y, z])));
            }
        }
        assert!(assert_pattern(table(&column, 1, ["0", "1"], ","), &Hints::default(), 5, dimensions).contains(ADVICE));
    }
}

#[test]
fn a_size_that_looks_like_a_row_is_a_title() {
    for (size, side, dimensions, width) in [(10, 10, 2, 10), (11, 11, 2, 11), (101, 101, 2, 101), (1000, 10, 3, 1)] {
        let text = format!("{size}\n{}", plain_table(side, dimensions, width));
        assert!(assert_pattern(text, &Hints::default(), side, dimensions).contains("begin at line 2"));
    }
    let short_first_row = "10\n101\n011\n";
    assert_refused(short_first_row, &Hints::default(), "line 2: it has 3 values, and line 1 has 2");
}

#[test]
fn the_row_numbers_and_headers_of_r_and_pandas_are_left_out() {
    // The header, the first number, what stands round a number, the separator, and the width of a row.
    let forms = [
        ("\"\",\"V1\",\"V2\",\"V3\",\"V4\",\"V5\"", 1, "\"", ",", 5),
        ("\"\";\"V1\";\"V2\";\"V3\";\"V4\";\"V5\"", 1, "\"", ";", 5),
        ("\"V1\" \"V2\" \"V3\" \"V4\" \"V5\"", 1, "\"", " ", 5),
        ("\"\",\"x\"", 1, "\"", ",", 1),
        (",0,1,2,3,4", 0, "", ",", 5),
        (",0", 0, "", ",", 1),
        ("", 0, "", "\t", 5),
    ];
    for (header, first, quote, separator, width) in forms {
        for dimensions in [2, 3] {
            let rows = table(&pattern(5, dimensions), width, ["0", "1"], separator);
            let numbered = |(row, number)| format!("{quote}{number}{quote}{separator}{row}\n");
            let mut lines = Vec::from_iter(rows.lines().zip(first..).map(numbered));
            let notes = assert_pattern(format!("{header}\n{}", lines.concat()), &Hints::default(), 5, dimensions);
            assert!(notes.contains("the numbers of the rows"), "{notes}");
            let last = lines.len() - 1;
            lines.swap(last - 1, last);
            assert!(read_with(format!("{header}\n{}", lines.concat()), &Hints::default()).is_err());
        }
    }
    let series = format!("0\n{}", plain_table(5, 2, 1));
    assert!(assert_pattern(series, &Hints::default(), 5, 2).contains("the 0 in line 1 is taken for a header"));
    let as_floats =
        String::from_iter(plain_table(5, 2, 5).lines().zip(0..).map(|(row, number)| format!("{number}.0 {row}\n")));
    assert_pattern(as_floats, &Hints::default(), 5, 2);
    assert_refused(format!("1\n{}", plain_table(5, 2, 1)), &Hints::default(), "its 26 values are no lattice");
}

#[test]
fn the_error_of_a_spreadsheet_is_named_and_is_no_comment() {
    for error in ["#DIV/0!", "#N/A", "#NAME?", "#WERT!", "#¡VALOR!"] {
        for (separator, width) in [(",", 5), (";", 5), ("\t", 5), (",", 1)] {
            for (line, column) in [(1, 1), (3, 1), (3, width)] {
                let mut cells = Vec::from_iter(pattern(5, 2).iter().map(|&here| if here { "1" } else { "0" }));
                cells[(line - 1) * width + column - 1] = error;
                let text = String::from_iter(cells.chunks(width).map(|row| row.join(separator) + "\n"));
                assert_refused(text, &Hints::default(), &format!("line {line}: value {column} is \"{error}\""));
            }
        }
    }
    for comment in ["#1 0 1 1 0", "#NOTE! my sample", "# N/A", "#L 5", "#####"] {
        assert_pattern(format!("{}{comment}\n", plain_table(5, 2, 5)), &Hints::default(), 5, 2);
    }
}

#[test]
fn values_that_make_both_a_square_and_a_cube_need_a_flag() {
    let cube = plain_table(4, 3, 1);
    assert_refused(&cube, &Hints::default(), "may be square L = 8 or cubic L = 4; say which with -L or --graph");
    for flag in [(Key::Side, "4"), (Key::Graph, "cubic")] {
        assert!(assert_pattern(&cube, &hints(&[flag]), 4, 3).contains("its 64 values are read as cubic L = 4"));
    }
    let square = read_with(&cube, &hints(&[(Key::Side, "8")])).unwrap();
    assert_eq!(square.configuration.model.shape(), Shape::Square { side: 8, layers: 1 });
    assert_refused(&cube, &hints(&[(Key::Side, "5")]), "-L or --graph says otherwise");
    assert_refused(&cube, &hints(&[(Key::Layers, "2")]), "-M does not apply");
    assert_refused(&cube, &Hints { frame: Some(2), ..Hints::default() }, "--frame does not apply");
}

#[test]
fn a_faulty_table_gets_its_line() {
    let text = plain_table(7, 2, 7);
    let cases = [
        (text.replacen('1', "2", 1), "line 1: \"2\" is neither 0 nor 1"),
        (text.replacen('1', "NA", 1), "line 1: \"NA\" is neither 0 nor 1"),
        (format!("{text}1 1 x 1 1 1 1\n"), "line 8: \"x\" is neither 0 nor 1"),
        (format!("{text}1 0\n"), "line 8: it has 2 values, and line 1 has 7"),
        (text.replace('0', "-1"), "\"-1\" is neither 0 nor 1"),
        (text[5 * 14..].into(), "its 2 × 7 values are no lattice"),
    ];
    for (text, words) in cases {
        assert_refused(text, &Hints::default(), words);
    }
}

#[test]
fn a_table_without_an_end_is_refused() {
    struct Rows(Cursor<String>);
    impl Read for Rows {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.set_position(self.0.position() % self.0.get_ref().len() as u64);
            self.0.read(buffer)
        }
    }
    let input = Input::new(Path::new("endless"), Rows(Cursor::new("10".repeat(500) + "\n"))).unwrap();
    let refusal = sample::read(input, &Hints::default(), &Cancel::default()).unwrap_err();
    assert!(refusal.to_string().contains("line 16778: it has too many values"), "{refusal}");
}

#[test]
fn any_bytes_give_a_whole_lattice_or_a_refusal() {
    const HEADER: &str = "{'descr': '<u2', 'fortran_order': True, 'shape': (3, 3), }";
    let as_npy = |header: Vec<u8>| {
        let values = pattern(3, 2).into_iter().flat_map(|here| [u8::from(here), 0]);
        b"\x93NUMPY\x01\x00".iter().copied().chain([header.len() as u8, 0]).chain(header).chain(values).collect()
    };
    assert_pattern(npy("<u2", "False", "(3, 3)", &pattern(3, 2), &[1, 0]), &Hints::default(), 3, 2);
    let files = prop_oneof![mangled("title\n1 0 1\n1,1,0\n011\n"), mangled(HEADER).prop_map(as_npy)];
    let accepted = std::cell::Cell::new(0);
    seeded(20_000, files, |bytes| match read_with(bytes, &Hints::default()) {
        Ok(ReadSample { configuration: Configuration { model, sites: GivenSites { occupied, .. }, .. }, .. }) => {
            assert_eq!(occupied.len(), model.sites());
            assert_eq!(occupied.iter().filter(|&&here| here).count(), model.particles());
            accepted.set(accepted.get() + 1);
        }
        Err(error) => assert!(error.to_string().contains("mine"), "{error}"),
    });
    assert!(accepted.get() > 100);
}
