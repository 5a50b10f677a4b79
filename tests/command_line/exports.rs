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
fn a_particle_keeps_its_id_and_its_row_and_lies_its_displacement_from_its_start() {
    let workspace = Workspace::new();
    workspace.run("export -L 4 -M 2 --rho 0.5 --times 0,300 --out a.xyz");
    let text = workspace.text("a.xyz");
    assert!(text.contains(":never_moved_cluster:I:1:id:I:1:displacement:R:3:radius:R:1 ") && text.ends_with(" 0.4\n"));
    let [start, later] = frames(&text).try_into().unwrap();
    assert!(later.iter().any(|row| row[9] > 4) && later.iter().any(|row| row[11] < -4), "none has wrapped round");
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

/// All of each particle's row but its class and the cluster that follows from the classes.
fn motion(frame: &[Vec<i32>]) -> Vec<Vec<i32>> {
    frame.iter().map(|row| [&row[..4], &row[5..7], &row[8..]].concat()).collect()
}

#[test]
fn a_run_in_pieces_is_the_unbroken_run() {
    for model in ["-L 6 --rho 0.4", "-L 5 --rho 0.6 --replica 700 --seed 3", "--graph square -L 6 -M 3 --rho 0.5"] {
        let workspace = Workspace::new();
        workspace.run(&format!("export {model} --times 0.7:7:0.7 --out unbroken.xyz"));
        workspace.run(&format!("export {model} --times 0,0.7 --out 1.xyz"));
        let unbroken = workspace.text("unbroken.xyz");
        let headers = |text: &str| Vec::from_iter(text.lines().filter(|line| line.contains('=')).map(String::from));
        for piece in 2..=10 {
            let printed = workspace.run(&format!("export {}.xyz --frame 2 --times 0,0.7 --out {piece}.xyz", piece - 1));
            assert!(printed.notes.contains("keep their ids and displacements"), "{printed:?}");
            let text = workspace.text(&format!("{piece}.xyz"));
            assert_eq!(headers(&text), headers(&unbroken)[piece - 2..piece]);
            assert_eq!(frames(&text)[0], frames(&workspace.text(&format!("{}.xyz", piece - 1)))[1]);
            assert_eq!(motion(&frames(&text)[1]), motion(&frames(&unbroken)[piece - 1]), "{model}: piece {piece}");
        }
        assert!(frames(&unbroken)[9].iter().any(|row| row[9].abs() > 1));
    }
}

#[test]
fn a_frame_that_has_lost_its_time_and_its_order_goes_on_from_the_time_that_is_given() {
    let workspace = Workspace::new();
    workspace.run("export -L 4 -M 2 --rho 0.5 --times 5,9 --out a.xyz");
    let text = workspace.text("a.xyz");
    let mut lines: Vec<&str> = text.lines().take(2 + 64).collect();
    lines[2..].reverse();
    workspace.write("saved.xyz", lines.join("\n").replace("Time=5.0", ""));
    workspace.run("export saved.xyz --from-time 5 --times 4 --out b.xyz");
    assert_eq!(motion(&frames(&workspace.text("b.xyz"))[0]), motion(&frames(&text)[1]));
    workspace.run("export a.xyz --times 0,4 --out c.vti");
    assert!(workspace.text("c.pvd").contains("timestep=\"9\""));
    workspace.assert_refuses("export a.xyz --times 1e9 --out d.xyz", 2, "would pass 1e9");
    workspace.assert_refuses("export a.xyz --seed 2 --out d.xyz", 2, "another --from-time");
    workspace.assert_refuses("export --from-time 5 --out d.xyz", 2, "applies only to a sample");
}

#[test]
fn a_table_is_a_sample_to_every_command() {
    let workspace = Workspace::new();
    workspace.write("table.txt", "111\n110\n100\n");
    workspace.run("export table.txt --out a.xyz");
    let positions = Vec::from_iter(frames(&workspace.text("a.xyz"))[0].iter().map(|row| [row[0], row[1]]));
    assert_eq!(positions, [[0, 0], [1, 0], [2, 0], [0, 1], [1, 1], [0, 2]]);
    assert_eq!(workspace.run("frozen table.txt").out, workspace.run("frozen a.xyz").out);
    workspace.assert_refuses("run table.txt", 2, "not a run file");
    workspace.run("export table.txt --out a.vti");
    workspace.assert_refuses("frozen a.vti", 2, "a.vti is a VTK file");
}

#[test]
fn a_second_export_to_one_name_is_refused_while_the_first_is_at_work() {
    for (out, draft) in [("a.xyz", ".a.xyz.part"), ("a.vti", ".a_0000.vti.part")] {
        let workspace = Workspace::new();
        let mut first = workspace.command(&format!("export --times 0,1e9 --out {out}")).spawn().unwrap();
        while !workspace.path(draft).metadata().is_ok_and(|found| found.len() > 0) {
            assert!(first.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        let line = format!("export -L 4 --times 0,1 --out {out}");
        let second = workspace.attempt(&line);
        first.kill().unwrap();
        first.wait().unwrap();
        assert!(second.code == Some(1) && second.notes.contains("another kascope process is writing"), "{second:?}");
        workspace.run(&line);
        assert!(!workspace.path(draft).exists());
    }
}

#[cfg(unix)]
#[test]
fn a_limit_on_the_size_of_files_is_named_and_leaves_no_draft() {
    let workspace = Workspace::new();
    let mut limited = std::process::Command::new("bash");
    limited.args(["-c", "ulimit -f 8 && exec \"$0\" export --out a.xyz", crate::program::PROGRAM]);
    let printed = Printed::from(limited.current_dir(workspace.path("")).output().unwrap());
    assert!(printed.code == Some(1) && printed.notes.contains("a.xyz: it is larger than `ulimit -f`"), "{printed:?}");
    assert_eq!(std::fs::read_dir(workspace.path("")).unwrap().count(), 0);
}

#[test]
fn a_file_with_no_time_has_picks_of_its_own_and_a_frame_at_time_zero_has_those_of_its_run() {
    let workspace = Workspace::new();
    workspace.run("export -L 6 --rho 0.5 --out start.xyz");
    workspace.write("timeless.xyz", workspace.text("start.xyz").replace("Time=0.0", ""));
    let motion_from = |source: &str| {
        workspace.run(&format!("export {source} --times 2 --out later.xyz"));
        frames(&workspace.text("later.xyz"))
    };
    let of_the_run = motion_from("-L 6 --rho 0.5");
    assert_eq!(motion_from("start.xyz"), of_the_run);
    assert_eq!(motion_from("timeless.xyz --from-time 0"), of_the_run);
    let own = motion_from("timeless.xyz");
    assert_ne!(own, of_the_run);
    workspace.run("export timeless.xyz --out again.xyz");
    assert_eq!([motion_from("timeless.xyz"), motion_from("again.xyz")], [own.clone(), own]);
}
