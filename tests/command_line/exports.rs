//! Files for other programs. `.ci/readers` opens them with ASE and VTK.

use std::io::Write;
use std::process::Stdio;

use crate::program::{Desk, Said};

/// The numbers of each particle of each frame: x, y, z, layer, class, cage depth and two clusters.
fn frames(text: &str) -> Vec<Vec<Vec<i32>>> {
    let (mut lines, mut frames) = (text.lines(), Vec::new());
    while let Some(count) = lines.next() {
        let particle = |line: &str| line.split(' ').skip(1).map(|cell| cell.parse().unwrap()).collect();
        frames.push(lines.by_ref().skip(1).take(count.parse().unwrap()).map(particle).collect());
    }
    frames
}

#[test]
fn a_configuration_that_is_read_back_is_written_the_same() {
    let desk = Desk::new();
    for model in ["-L 6 --rho 0.85", "-L 4 -M 3 -m 2", "--graph square -L 9 -M 2"] {
        desk.run(&format!("export {model} --seed 9 --times 0,50 --out first.xyz"));
        desk.run("export first.xyz --times 0,50 --out second.xyz");
        assert_eq!(desk.text("second.xyz"), desk.text("first.xyz"), "{model}");
    }
    desk.assert_refuses("frozen first.xyz --rho 0.5", 2, "--rho does not apply to first.xyz");
    desk.assert_refuses("run first.xyz", 2, "not a run file");
}

#[test]
fn the_frozen_particles_of_an_export_are_those_that_frozen_counts_and_stay_put() {
    let desk = Desk::new();
    let report = desk.run("frozen -L 8 --rho 0.8 --replicas 1024").out;
    let words: Vec<&str> = report.lines().find(|line| line.starts_with("Replica ")).unwrap().split(' ').collect();
    let (replica, count): (&str, usize) = (words[1], words[5].parse().unwrap());
    desk.run(&format!("export -L 8 --rho 0.8 --replica {replica} --times 0:1000:500 --out a.xyz"));
    let frames = frames(&desk.text("a.xyz"));
    let frozen = |frame: &Vec<Vec<i32>>| frame.iter().filter(|row| row[4] == 4).cloned().collect::<Vec<_>>();
    let places = |rows: &[Vec<i32>]| rows.iter().map(|row| row[..3].to_vec()).collect::<Vec<_>>();
    assert_eq!(frames.len(), 3);
    assert_ne!(places(&frames[0]), places(&frames[2]));
    for frame in &frames {
        assert_eq!((frame.len(), frozen(frame).len()), (410, count));
        assert_eq!(places(&frozen(frame)), places(&frozen(&frames[0])));
        assert!(frame.iter().all(|row| (row[4] == 4) == (row[5] == -1) && (row[4] == 4) == (row[6] > 0)));
        assert!(frame.iter().all(|row| (row[4] == 1) == (row[5] == 1)));
    }
    assert_eq!(desk.run("frozen a.xyz --json").json()["frozen_fraction"], count as f64 / 410.0);
}

#[test]
fn frames_for_paraview_are_listed_with_their_times() {
    let desk = Desk::new();
    assert!(desk.run("export -L 4 --times 0,2.5 --out a&b.vti").notes.contains("2 frames to a&b.pvd"));
    assert_eq!(Vec::from_iter(desk.files("").into_keys()), ["a&b.pvd", "a&b_0000.vti", "a&b_0001.vti"]);
    assert!(desk.text("a&b.pvd").contains(r#"<DataSet timestep="2.5" file="a&amp;b_0001.vti"/>"#));
}

#[test]
fn an_xyz_file_is_known_under_any_name_and_from_a_pipe() {
    let desk = Desk::new();
    desk.run("export -L 5 --rho 0.6 --times 0,10,20 --out a.xyz");
    desk.write("dump.0001", desk.text("a.xyz"));
    desk.run("export dump.0001 --frame 3 --out last.xyz");
    let positions = |frame: &Vec<Vec<i32>>| Vec::from_iter(frame.iter().map(|row| row[..3].to_vec()));
    assert_eq!(positions(&frames(&desk.text("last.xyz"))[0]), positions(&frames(&desk.text("a.xyz"))[2]));

    let mut piped = desk.command("frozen - --frame 3").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    piped.stdin.take().unwrap().write_all(desk.text("a.xyz").as_bytes()).unwrap();
    assert_eq!(Said::from(piped.wait_with_output().unwrap()).out, desk.run("frozen last.xyz").out);

    assert!(desk.run("frozen dump.0001").notes.contains("dump.0001: its first frame is read"));
    desk.assert_refuses("run dump.0001", 2, "not a run file");
    desk.assert_refuses("frozen a.xyz --frame 0", 2, "counted from 1");
    desk.assert_refuses("frozen --frame 2", 2, "--frame applies only to an XYZ file");
}
