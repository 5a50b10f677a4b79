//! Finding the sample in an XYZ file of another program, and saying what was assumed.

use std::io::{self, Cursor, Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::configurations::read_with;
use crate::error::Cancel;
use crate::files::Input;
use crate::files::sample::{self, Hints, ReadSample};
use crate::model::{Model, Shape};
use crate::run::{Key, RunOptions};
use crate::testing::{cubic, seeded, square, watched};

/// A sample that a test knows, to write in some way and read back.
struct Known {
    model: Model,
    occupied: Vec<bool>,
}

impl Known {
    fn of(model: Model) -> Self {
        Self { model, occupied: watched(model, 1, 0).replica.crowds().occupied() }
    }

    /// `line` writes a particle from its position and its layer.
    fn text(&self, comment: &str, line: impl Fn([f64; 3], usize) -> String) -> String {
        let lattice = self.model.shape().lattice().unwrap();
        let sites = (0..self.occupied.len()).filter(|&site| self.occupied[site]);
        let lines =
            sites.map(|site| line(lattice.site_position(site).map(|index| index as f64), site % lattice.layers));
        format!("{}\n{comment}\n{}\n", self.model.particles(), lines.collect::<Vec<_>>().join("\n"))
    }

    fn moved(&self, comment: &str, to: impl Fn([f64; 3]) -> [f64; 3]) -> String {
        self.text(comment, |position, _| {
            let [x, y, z] = to(position);
            format!("Ar {x:.5} {y:.5} {z:.5}")
        })
    }

    /// Checks that the text gives this sample, and returns the notes.
    #[track_caller]
    fn is_read_from(&self, text: impl AsRef<[u8]>, hints: &Hints) -> String {
        let ReadSample { configuration, notes } = read_with(text, hints).unwrap();
        assert_eq!(configuration.model.shape(), self.model.shape());
        assert!(configuration.sites.occupied == self.occupied);
        notes.join("\n")
    }
}

fn sample() -> Known {
    Known::of(cubic(6, 0.8, 3))
}

fn box_of([x, y, z]: [f64; 3]) -> String {
    format!("Lattice=\"{x} 0 0 0 {y} 0 0 0 {z}\"")
}

pub fn hints(flags: &[(Key, &str)]) -> Hints {
    let mut options = RunOptions::default();
    flags.iter().for_each(|&(key, text)| options.set(key, text).unwrap());
    Hints { flags: options, ..Hints::default() }
}

#[track_caller]
fn assert_refused(text: &str, hints: &Hints, words: &str) {
    let message = read_with(text, hints).unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn any_spacing_and_offset_give_the_same_sample() {
    let offsets = [0.0..0.95, 0.0..0.95, 0.0..0.95];
    seeded(
        300,
        (3..14u32, 0.3..0.95, -1.5..2.0, offsets),
        |(side, density, decades, offset): (_, _, f64, [f64; 3])| {
            let spacing = 10f64.powf(decades);
            let place = |position: [f64; 3]| [0, 1, 2].map(|axis| (position[axis] + offset[axis]) * spacing);
            let length = f64::from(side) * spacing;
            for (model, depth) in [(cubic(side, density, 3), length), (square(side + 3, density, 2), 0.0)] {
                let known = Known::of(model);
                let width = model.shape().lattice().unwrap().sides[0] as f64 * spacing;
                known.is_read_from(known.moved(&box_of([width, width, depth]), place), &Hints::default());
            }
        },
    );
    let notes =
        sample().is_read_from(sample().moved(&box_of([21.69; 3]), |at| at.map(|x| 3.615 * x)), &Hints::default());
    assert!(notes.contains("my.xyz: it is read as L = 6 at spacing 3.615\n"), "{notes}");
    let notes = sample().is_read_from(sample().moved(&box_of([6.0; 3]), |at| at.map(|x| x + 0.5)), &Hints::default());
    assert!(notes.contains("at spacing 1, from (0.5, 0.5, 0.5)"), "{notes}");
}

#[test]
fn whole_numbers_in_a_whole_box_are_one_apart_unless_the_side_is_given() {
    let text = sample().moved(&box_of([12.0; 3]), |at| at.map(|x| 2.0 * x));
    let ReadSample { configuration, notes } = read_with(&text, &Hints::default()).unwrap();
    assert_eq!(configuration.model.shape(), Shape::Cubic { side: 12, layers: 1 });
    assert!(notes[0].contains("-L 6 would read it at spacing 2"), "{notes:?}");
    sample().is_read_from(&text, &hints(&[(Key::Side, "6")]));
    assert_refused(&text, &hints(&[(Key::Side, "5")]), "-L 5 puts sites 2.4 apart in the box of side 12");
    assert_refused(&text, &hints(&[(Key::Side, "6,12")]), "-L takes one value");
}

#[test]
fn a_stray_particle_or_a_liquid_is_not_taken_for_a_finer_lattice() {
    let stray = sample().moved(&box_of([6.0; 3]), |at| at).replacen("1.00000", "1.50000", 1);
    assert_refused(&stray, &Hints::default(), "is off the lattice of L = 6");
    let shaken = sample().moved(&box_of([6.0; 3]), |[x, y, z]| [x + 0.3 * (7.0 * y + z).sin(), y + 0.3 * x.sin(), z]);
    assert_refused(&shaken, &Hints::default(), "the positions do not show a lattice");
}

#[test]
fn one_plane_with_vacuum_is_the_square_lattice() {
    let sheet = Known::of(square(8, 0.8, 2));
    let in_xy = |comment: String| sheet.moved(&comment, |[x, y, _]| [x, y, 4.0]);
    let texts = [
        in_xy(box_of([8.0, 8.0, 20.0])),
        in_xy(box_of([8.0; 3]) + " pbc=\"T T F\""),
        sheet.moved(&(box_of([8.0; 3]) + " pbc=[F, T, T]"), |[x, y, _]| [2.5, x, y]),
    ];
    for text in texts {
        let notes = sheet.is_read_from(text, &Hints::default());
        assert!(notes.contains("on the square lattice") && !notes.contains("open"), "{notes}");
    }
    let in_a_periodic_cube = read_with(in_xy(box_of([8.0; 3])), &Hints::default()).unwrap();
    assert_eq!(in_a_periodic_cube.configuration.model.shape(), Shape::Cubic { side: 8, layers: 1 });
}

#[test]
fn a_file_with_no_box_or_an_open_one_takes_its_side_from_the_user() {
    let side = hints(&[(Key::Side, "6")]);
    for (comment, spacing) in [("", 1.0), ("generated by hand", 2.0), ("", 3.615)] {
        let text = sample().moved(comment, |at| at.map(|x| spacing * x));
        assert_refused(&text, &Hints::default(), &format!("would fit is -L 6, at spacing {spacing}."));
        assert_refused(&text, &hints(&[(Key::Side, "5")]), "span 6 sites");
        assert!(sample().is_read_from(text, &side).contains("taken as periodic"));
    }
    let open = box_of([6.0; 3]) + " pbc=\"F F F\"";
    assert!(sample().is_read_from(sample().moved(&open, |at| at), &Hints::default()).contains("box is open"));
    let in_vacuum = box_of([17.0; 3]) + " pbc=F";
    sample().is_read_from(sample().moved(&in_vacuum, |at| at.map(|x| x + 6.0)), &side);
}

#[test]
fn a_default_rule_is_noted_and_a_given_one_is_not() {
    let text = sample().moved(&box_of([6.0; 3]), |at| at);
    let notes = sample().is_read_from(&text, &Hints::default());
    assert_eq!(notes, "my.xyz: it gives no neighbour_limit, so m = 3, the default; -m sets it");
    let given = read_with(&text, &hints(&[(Key::NeighbourLimit, "4")])).unwrap();
    assert_eq!((given.configuration.model.neighbour_limit(), given.notes), (4, vec![]));
}

#[test]
fn layers_whose_keys_were_dropped_take_them_from_the_user() {
    let comment = |side| box_of([side; 3]) + " Properties=species:S:1:pos:R:3:layer:I:1";
    let layered = Known::of(Model::new(Shape::Cubic { side: 4, layers: 3 }, 0.85, 3).unwrap());
    let text = layered.text(&comment(4.0), |[x, y, z], layer| format!("X {x} {y} {z} {layer}"));
    assert_refused(&text, &Hints::default(), "give them with -M 3 and --seed");
    assert_refused(&text, &hints(&[(Key::Layers, "3")]), "give it with --seed");
    assert_refused(&text, &hints(&[(Key::Layers, "2"), (Key::Seed, "9")]), "between 0 and 1");
    let settled = hints(&[(Key::Layers, "3"), (Key::Seed, "9")]);
    layered.is_read_from(&text, &settled);
    assert_eq!(read_with(&text, &settled).unwrap().configuration.seed, 9);
    assert_refused(&text.replace("Lattice", "seed=2 Lattice"), &settled, "--seed 9 does not apply");
    assert_refused(&text.replace("Lattice", "layers=4 Lattice"), &settled, "-M 3 does not apply");

    let atomic_planes = sample().text(&comment(6.0), |[x, y, z], _| format!("Ar {x} {y} {z} {z}"));
    assert!(sample().is_read_from(atomic_planes, &Hints::default()).contains("layer column is ignored"));
}

#[test]
fn holes_that_are_written_as_a_species_count_until_the_particles_are_named() {
    let known = sample();
    let lattice = known.model.shape().lattice().unwrap();
    let with_markers = |markers: usize| {
        let holes = (0..216).filter(|&site| !known.occupied[site]).take(markers);
        let lines: String =
            holes.map(|site| lattice.position(site)).map(|[x, y, z]| format!("X {x} {y} {z}\n")).collect();
        known.moved(&box_of([6.0; 3]), |at| at).replacen("173", &(173 + markers).to_string(), 1) + &lines
    };
    let species = |name| Hints::parse(RunOptions::default(), None, Some(name)).unwrap();
    let some = read_with(with_markers(10), &Hints::default()).unwrap();
    assert_eq!(some.configuration.model.particles(), 183);
    assert!(some.notes[0].contains("(173 of \"Ar\", 10 of \"X\"); --species"), "{:?}", some.notes);
    assert_refused(&with_markers(43), &Hints::default(), "leave no hole; all its species");
    assert_refused(&with_markers(43), &species("Kr"), "no particle is of species \"Kr\"; it has 173 of \"Ar\"");
    for markers in [10, 43] {
        known.is_read_from(with_markers(markers), &species("Ar"));
    }
}

pub fn gzipped(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn any_frame_can_be_picked_from_a_plain_or_a_gzipped_file() {
    let frames = [cubic(4, 0.5, 3), cubic(5, 0.7, 3), cubic(6, 0.8, 3)].map(Known::of);
    let texts = [0, 1, 2].map(|index| frames[index].moved(&box_of([4.0 + index as f64; 3]), |at| at));
    let frame = |number| Hints { frame: Some(number), ..Hints::default() };
    let appended: Vec<u8> = texts.iter().flat_map(gzipped).collect();
    for bytes in [texts.concat().into_bytes(), gzipped(texts.concat()), appended] {
        assert!(frames[0].is_read_from(&bytes, &Hints::default()).contains("--frame picks another"));
        for (number, known) in (1..).zip(&frames) {
            known.is_read_from(&bytes, &frame(number));
        }
    }
    assert_refused(&texts.concat(), &frame(4), "there is no frame 4: it has 3 frames");
    let whole = gzipped(&texts[2]);
    assert!(
        read_with(&whole[..whole.len() - 40], &Hints::default()).unwrap_err().to_string().contains("cannot be read")
    );
}

#[test]
fn a_trajectory_is_read_no_further_than_its_frame() {
    struct Forbidden;
    impl Read for Forbidden {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("it read on")
        }
    }
    let frame = sample().moved(&box_of([6.0; 3]), |at| at);
    let input = Input::new(Path::new("long"), Cursor::new(frame.repeat(8)).chain(Forbidden)).unwrap();
    assert!(sample::is_sample(&input).unwrap());
    let reading = sample::read(input, &Hints { frame: Some(3), ..Hints::default() }, &Cancel::default()).unwrap();
    assert!(reading.configuration.sites.occupied == sample().occupied);
}

#[test]
fn a_line_without_an_end_is_refused() {
    let input = Input::new(Path::new("endless"), Cursor::new("3\n").chain(io::repeat(b'x'))).unwrap();
    let refusal = sample::read(input, &Hints::default(), &Cancel::default()).unwrap_err();
    assert!(refusal.to_string().contains("line 2: it is longer than 16 MB"), "{refusal}");
}
