//! Files for other programs. `.ci/readers` opens them with ASE and VTK.

use std::io::Write;
use std::process::Stdio;

use crate::program::{Printed, Workspace};

/// The numbers of each particle of each frame: x, y, z, layer, class, cage depth, two clusters,
/// the id and the displacement.
fn frames(text: &str) -> Vec<Vec<Vec<i32>>> {
    let mut lines = text.lines();
    let mut frames = Vec::new();
    while let Some(count) = lines.next() {
        let particle = |line: &str| line.split(' ').skip(1).take(12).map(|cell| cell.parse().unwrap()).collect();
        frames.push(lines.by_ref().skip(1).take(count.parse().unwrap()).map(particle).collect());
    }
    frames
}

#[test]
fn a_configuration_that_is_read_back_is_written_the_same() {
    let workspace = Workspace::new();
    for model in ["-L 6 --rho 0.85", "-L 4 -M 3 -m 2", "--graph square -L 9 -M 2"] {
        workspace.run(&format!("export {model} --seed 9 --times 0,50 --out first.xyz"));
        workspace.run("export first.xyz --times 0,50 --out second.xyz");
        assert_eq!(workspace.text("second.xyz"), workspace.text("first.xyz"), "{model}");
    }
    workspace.assert_refuses("frozen first.xyz --rho 0.5", 2, "--rho does not apply to first.xyz");
    workspace.assert_refuses("run first.xyz", 2, "not a run file");
}

#[test]
fn the_frozen_particles_of_an_export_are_those_that_frozen_counts_and_stay_put() {
    let workspace = Workspace::new();
    let report = workspace.run("frozen -L 8 --rho 0.8 --replicas 1024").out;
    let words: Vec<&str> = report.lines().find(|line| line.starts_with("Replica ")).unwrap().split(' ').collect();
    let replica: &str = words[1];
    let count: usize = words[5].parse().unwrap();
    workspace.run(&format!("export -L 8 --rho 0.8 --replica {replica} --times 0:1000:500 --out a.xyz"));
    let frames = frames(&workspace.text("a.xyz"));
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
    assert_eq!(workspace.run("frozen a.xyz --json").json()["frozen_fraction"], count as f64 / 410.0);
}

#[test]
fn a_particle_keeps_its_id_and_lies_its_displacement_from_its_start() {
    let workspace = Workspace::new();
    workspace.run("export -L 4 -M 2 --rho 0.5 --times 0,300 --out a.xyz");
    let text = workspace.text("a.xyz");
    assert!(text.contains(":never_moved_cluster:I:1:id:I:1:displacement:R:3:radius:R:1 ") && text.ends_with(" 0.4\n"));
    let [start, mut later] = frames(&text).try_into().unwrap();
    assert!(later.iter().any(|row| row[9] > 4) && later.iter().any(|row| row[11] < -4), "none has wrapped round");
    later.sort_by_key(|row| row[8]);
    for (id, (start, later)) in (1..).zip(start.iter().zip(&later)) {
        assert_eq!([start[8], later[8]], [id; 2]);
        assert!((0..3).all(|axis| (start[axis] + later[9 + axis]).rem_euclid(4) == later[axis]));
    }
}

#[test]
fn frames_for_paraview_are_listed_with_their_times() {
    let workspace = Workspace::new();
    assert!(workspace.run("export -L 4 --times 0,2.5 --out a&b.vti").notes.contains("2 frames to a&b.pvd"));
    assert_eq!(Vec::from_iter(workspace.files("").into_keys()), ["a&b.pvd", "a&b_0000.vti", "a&b_0001.vti"]);
    assert!(workspace.text("a&b.pvd").contains(r#"<DataSet timestep="2.5" file="a&amp;b_0001.vti"/>"#));
}

#[test]
fn an_xyz_file_is_known_under_any_name_and_from_a_pipe() {
    let workspace = Workspace::new();
    workspace.run("export -L 5 --rho 0.6 --times 0,10,20 --out a.xyz");
    workspace.write("dump.0001", workspace.text("a.xyz"));
    workspace.run("export dump.0001 --frame 3 --out last.xyz");
    let positions = |frame: &Vec<Vec<i32>>| Vec::from_iter(frame.iter().map(|row| row[..3].to_vec()));
    assert_eq!(positions(&frames(&workspace.text("last.xyz"))[0]), positions(&frames(&workspace.text("a.xyz"))[2]));

    let mut piped =
        workspace.command("frozen - --frame 3").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    piped.stdin.take().unwrap().write_all(workspace.text("a.xyz").as_bytes()).unwrap();
    assert_eq!(Printed::from(piped.wait_with_output().unwrap()).out, workspace.run("frozen last.xyz").out);

    assert!(workspace.run("frozen dump.0001").notes.contains("dump.0001: its first frame is read"));
    workspace.assert_refuses("run dump.0001", 2, "not a run file");
    workspace.assert_refuses("frozen a.xyz --frame 0", 2, "counted from 1");
    workspace.assert_refuses("frozen --frame 2", 2, "--frame applies only to an XYZ file");
}
