use std::io::Cursor;
use std::path::Path;

use super::{mangled, savings};
use crate::error::{Cancel, Result};
use crate::files::Input;
use crate::files::sample::{self, Configuration, Hints, ReadSample};
use crate::run::GivenSites;
use crate::run::Past;
use crate::testing::{any_model, cubic, export, seeded, square, watched};

const CLEAN: &str = "3\nLattice=\"3.0 0.0 0.0 0.0 3.0 0.0 0.0 0.0 3.0\" Properties=species:S:1:pos:R:3 \
                     name=café neighbour_limit=2 seed=5\nX 0.000 0.000 0.000\nX 2.000 1.000 0.000\nX 1.000 0.000 2.000\n";

pub fn read_with(bytes: impl AsRef<[u8]>, hints: &Hints) -> Result<ReadSample> {
    let input = Input::new(Path::new("my.xyz"), Cursor::new(bytes.as_ref().to_vec()))?;
    sample::read(input, hints, &Cancel::default())
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Configuration> {
    read_with(bytes, &Hints::default()).map(|reading| reading.configuration)
}

fn expected() -> Configuration {
    let occupied: Vec<bool> = (0..27).map(|site| [0, 5, 19].contains(&site)).collect();
    Configuration { model: cubic(3, 3.0 / 27.0, 2), seed: 5, sites: GivenSites::from(occupied), past: None }
}

#[test]
fn a_configuration_is_the_same_however_it_is_saved() {
    assert_eq!(read(CLEAN), Ok(expected()));
    for (how, bytes) in savings(CLEAN) {
        assert_eq!(read(bytes), Ok(expected()), "{how}");
    }
}

#[test]
fn other_programs_may_reorder_columns_unwrap_positions_and_add_frames() {
    let text = "3\nseed=5 neighbor_limit=2 Properties=id:I:1:pos:R:3:species:S:1 Lattice='3 0 0 0 3 0 0 0 3'\n\
                1 3 -3 0.0000001 Ar\n2 -1 1e0 0 Ar\n3 1 0 1.9999999 Ar\n1\nLattice=\"3 0 0 0 3 0 0 0 3\"\nX 1 1 1\n";
    assert_eq!(read(text), Ok(expected()));
}

#[test]
fn a_fault_gets_its_file_its_line_and_a_cure() {
    let cases = [
        ("3\n", "4\n", "line 1 promises 4 particles, and the file ends after 3"),
        ("3\n", "2\n", "line 5: there are more particles than the 2 that line 1 counts"),
        ("Lattice", "Box", "line 2: the box is not given; the smallest that would fit is -L 3"),
        ("3.0\"", "4.37\"", "line 2: the positions do not show a lattice that fills the box of 3 × 3 × 4.37"),
        (
            "0.0 3.0\"",
            "1.5 3.0\"",
            "line 2: Lattice \"3.0 0.0 0.0 0.0 3.0 0.0 0.0 1.5 3.0\" is no box with edges along",
        ),
        ("3.0", "1000", "line 2: side L = 1000 with M = 1 makes 1,000,000,000 sites"),
        ("X 2.000", "X nan", "line 4: position \"nan\" is not a number"),
        ("X 2.000", "X\0 2", "line 4: this is not text"),
        ("seed=5", "layers=2", "line 2: with several layers, the graph is ambiguous"),
        ("seed=5", "seed=5 Seed=6", "line 2: \"seed\" is given twice"),
        ("seed=5", "kascope_format=3", "line 2: it is of format 3"),
        ("limit=2", "limit=9", "line 2: neighbour limit m = 9 is not between 0 and 5"),
        (":pos:R:3", "", "line 2: Properties has no positions"),
        ("X 2.000 1.000", "X 2.5 1", "line 4: (2.5, 1, 0) is off the lattice of L = 3 and spacing 1"),
        ("X 2.000 1.000", "X 0 0", "line 4: this site already holds a particle"),
        ("X 2.000 1.000", "X 2", "line 4: it has 3 columns, and Properties promises 4"),
    ];
    for (clean, faulty, expected) in cases {
        let message = read(CLEAN.replace(clean, faulty)).unwrap_err().to_string();
        assert!(message.starts_with(&format!("my.xyz: {expected}")), "{faulty:?}: {message}");
    }
}

#[test]
fn the_comment_line_is_read_by_the_specification() {
    let boxes = [
        "Lattice=[[3, 0, 0], [0, 3, 0], [0, 0, 3]]",
        "Lattice=[3,0,0,0,3,0,0,0,3]",
        "Lattice={3 0 0 0 3 0 0 0 3}",
        "Lattice=\"3.0d0 0 0 0 30D-1 0 0 0 +0.3e+1\"",
        "\"Lattice\" = \"3, 0, 0, 0, 3, 0, 0, 0, 3\"",
    ];
    let unused = [
        r#""total energy"=1 "free energy"=2"#,
        r#"comment="the \"old\" seed=6 run" path="C:\\""#,
        r#""seed=6"=1 names=["a]", "seed=6"] stress={1 2 3}"#,
        "step=1 step=2 relaxed M=7 m=39.95",
        "Ludwig's run, 'tis said = = note=",
        "note=\"unclosed",
        "list=[1, [2",
    ];
    let (_, particles) = CLEAN.split_once("seed=5").unwrap();
    for lattice in boxes {
        for others in unused {
            for comment in [format!("{others} {lattice} seed=5"), format!("{lattice} seed=5 {others}")] {
                assert_eq!(read(format!("3\nneighbour_limit=2 {comment}{particles}")), Ok(expected()), "{comment}");
            }
        }
    }
    assert_eq!(read(CLEAN.replace("neighbour_limit", "m").replace("2.000", "0.2d1")), Ok(expected()));
}

#[test]
fn the_box_may_be_given_by_the_vec_lines_of_ase() {
    let frame =
        |particles: &str| format!("3\nneighbour_limit=2 seed=5\n{particles}VEC1 3.0 0 0\nVEC2 0 3.0 0\nVEC3 0 0 3.0\n");
    let wanted = frame("Ar 0 0 0\nAr 2 1 0\nAr 1 0 2\n");
    assert_eq!(read(&wanted), Ok(expected()));
    assert_eq!(read(wanted.replacen('3', "6", 1)), Ok(expected()));
    let trajectory = frame("Ar 1 1 1\nAr 2 1 0\nAr 1 0 2\n") + &wanted;
    let second = read_with(trajectory, &Hints { frame: Some(2), ..Hints::default() });
    assert_eq!(second.unwrap().configuration, expected());
    let sheet = read("2\n\nAr 0 0 0\nAr 2 1 0\nVEC1 4 0 0\nVEC2 0 4 0\n").unwrap();
    assert_eq!(sheet.model, square(4, 2.0 / 16.0, 2));
    assert!(read(wanted.replace("VEC2 0", "VEC2 1")).unwrap_err().to_string().contains("the VEC lines give no box"));
}

#[test]
fn the_species_may_be_left_out_of_every_line_but_not_of_some() {
    let text = "3\nLattice=\"3 0 0 0 3 0 0 0 3\" neighbour_limit=2 seed=5\n0 0 0\n2 1 0\n1 0 2\n";
    assert_eq!(read(text), Ok(expected()));
    for (clean, faulty, words) in [
        ("2 1 0", "1 2 1 0", "line 4: write every particle as Ar x y z, or every one as x y z"),
        ("\n0 0 0", "\nAr 0 0 0", "line 4: write every particle as"),
        ("3\nL", "2\nL", "line 5: there are more particles"),
    ] {
        let message = read(text.replace(clean, faulty)).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_time_or_columns_that_another_program_has_spoilt_are_left_out_and_refuse_nothing() {
    let frame = |time: &str, cells: &str| {
        let columns = "Properties=id:I:1:Displacement:R:3:pos:R:3 Lattice=\"3 0 0 0 3 0 0 0 3\"";
        read_with(format!("2\n{columns} Time={time}\n4 -1.0 0 3 2 1 0\n{cells} 0 0 0\n"), &Hints::default()).unwrap()
    };
    let past = |time, cells| frame(time, cells).configuration.past.unwrap();
    let kept = past("2.5", "9 0 0 0");
    assert_eq!((kept.time, kept.ids, kept.displacements), (2.5, vec![9, 4], vec![[0; 3], [-1, 0, 3]]));
    assert_eq!(past("0.0", "9 0 0 0"), Past::default());
    assert!(past("2.5", "4 0 0 0").in_words().unwrap().contains("no distinct ids"));
    assert!(past("2.5", "9 0.3 0 0").in_words().unwrap().contains("no usable displacements"));
    for time in ["12:30", "-1", "1e12"] {
        let reading = frame(time, "9 0 0 0");
        assert!(reading.configuration.past.is_none() && reading.notes.concat().contains("so it is ignored"), "{time}");
    }
}

#[test]
fn an_exported_replica_is_read_back_site_for_site() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sample.xyz");
    seeded(40, (any_model(), 0..=u64::MAX, 0..2000usize), |(model, seed, replica)| {
        let mut watched = watched(model, seed, replica);
        let written = export(&path, &mut watched, &[3.0]);
        assert_eq!(written.is_ok(), model.shape().lattice().is_some());
        if written.is_ok() {
            let model = model.at_density(model.density()).unwrap();
            let found = read(std::fs::read(&path).unwrap()).unwrap();
            assert_eq!(
                (found.model, found.seed, found.sites.occupied),
                (model, seed, watched.replica.crowds().occupied())
            );
        }
    });
}

#[test]
fn any_bytes_give_a_whole_configuration_or_a_refusal() {
    const LAYERED: &str =
        "2\nLattice=\"3 0 0 0 3 0 0 0 1\" Properties=pos:R:3:layer:I:1 layers=2 seed=1\n0 1 0 1\n2 2 0 0\n";
    for clean in [CLEAN, LAYERED] {
        assert!(read(clean).is_ok());
        seeded(20_000, mangled(clean), |bytes| match read(bytes) {
            Ok(Configuration { model, sites: GivenSites { occupied, .. }, .. }) => {
                assert_eq!(occupied.len(), model.sites());
                assert_eq!(occupied.iter().filter(|&&here| here).count(), model.particles());
            }
            Err(error) => {
                let places = ["line ", "cannot read", "my.xyz is "];
                assert!(places.iter().any(|words| error.to_string().contains(words)), "{error}")
            }
        });
    }
}
