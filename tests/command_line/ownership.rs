//! kascope replaces only what it wrote, and refuses before any work.

use std::fs;

use crate::program::Desk;

const MINE: &str = "my own, 1, 2\n";

/// Each command, and one that is like it but would never end.
const COMMANDS: [(&str, &str); 3] = [
    ("run -L 4 --rho 0.5 --g4 --replicas 512 --until 1", "run -L 4 --rho 0.5 --g4 --replicas 512 --until 1e9"),
    ("sweep -L 4 -M 1,2 --rho 0.5 --replicas 512 --until 1", "sweep -L 4 -M 1,2 --rho 0.5 --replicas 512 --until 1e9"),
    ("frozen -L 4 --rho 0.5,0.6", "frozen -L 100 --rho 0.5,0.6 --replicas 1e7"),
];

#[test]
fn a_file_of_the_user_s_is_named_in_place_of_any_that_would_be_written() {
    for (quick, endless) in COMMANDS {
        let desk = Desk::new();
        desk.run(&format!("{quick} --out done"));
        for (name, ours) in desk.files("done").iter().filter(|(name, _)| !name.ends_with("checkpoint.bin")) {
            let is_of_a_point = name.contains('/');
            if !is_of_a_point {
                desk.write(&format!("new/{name}"), MINE);
                desk.assert_refuses(&format!("{endless} --out new"), 2, name);
                fs::remove_dir_all(desk.path("new")).unwrap();
            }
            desk.write(&format!("done/{name}"), MINE);
            desk.assert_refuses(&format!("{endless} --out done"), 2, name);
            desk.write(&format!("done/{name}"), ours);
        }
    }
}

#[test]
fn a_page_of_the_user_s_stops_a_reproduction_and_other_files_stop_nothing() {
    let desk = Desk::new();
    for name in ["index.html", "table.csv", "times.csv", "drift.svg"] {
        desk.write(&format!("{name}-folder/{name}"), MINE);
        desk.assert_refuses(&format!("reproduce --effort full --out {name}-folder"), 2, &format!("{name} would be"));
    }
    for (number, (quick, _)) in COMMANDS.into_iter().enumerate() {
        let others = ["notes.txt", "index.html", "mine.csv"].map(|name| format!("{number}/{name}"));
        others.iter().for_each(|name| desk.write(name, MINE));
        desk.run(&format!("{quick} --out {number}"));
        desk.run(&format!("{quick} --out {number}"));
        assert!(others.iter().all(|name| desk.text(name) == MINE));
    }
}

#[test]
fn a_run_file_that_was_written_by_hand_is_never_replaced() {
    for (command, densities) in [("run", "0,5"), ("sweep", "[0.5, 0.6]")] {
        let desk = Desk::new();
        let own = format!("# For Tuesday\nL = 5\nrho = {densities}\nreplicas = 512\n");
        desk.write("a/run.toml", &own);
        desk.run(&format!("{command} a/run.toml --out a"));
        assert_eq!(desk.text("a/run.toml"), own);
        desk.assert_refuses(
            &format!("{command} a/run.toml --replicas 1024 --out a"),
            2,
            "run.toml was written by hand",
        );
        let changed = own.replace("512", "1024");
        desk.write("a/run.toml", &changed);
        assert!(desk.run(&format!("{command} a/run.toml --out a")).notes.contains("resuming"));
        assert_eq!(desk.text("a/run.toml"), changed);
    }
}

#[test]
fn a_read_only_result_is_named_before_an_endless_run() {
    for name in ["curves.csv", "checkpoint.bin", "run.toml"] {
        let desk = Desk::new();
        desk.run("run -L 4 --until 1 --out a");
        let path = desk.path(&format!("a/{name}"));
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        desk.assert_refuses("run -L 4 --until 1e9 --out a", 2, &format!("{name}: it is read-only"));
    }
}

#[test]
fn an_export_replaces_only_an_earlier_export() {
    let desk = Desk::new();
    for (out, times, written) in
        [("a.xyz", "0", "a.xyz"), ("b.vti", "0", "b.vti"), ("c.vti", "0,1", "c.pvd"), ("d.vti", "0,1", "d_0001.vti")]
    {
        let line = format!("export -L 4 --times {times} --out {out}");
        desk.run(&line);
        desk.run(&format!("{line} --seed 2"));
        desk.write(written, MINE);
        desk.assert_refuses(&line, 2, &format!("{written} would be replaced"));
    }
}

#[cfg(unix)]
#[test]
fn an_export_never_replaces_the_file_that_it_reads() {
    let desk = Desk::new();
    desk.run("export -L 4 --times 0,1,2 --out in.xyz");
    desk.write("folder/other", "");
    std::os::unix::fs::symlink("in.xyz", desk.path("soft.xyz")).unwrap();
    fs::hard_link(desk.path("in.xyz"), desk.path("hard.xyz")).unwrap();
    for out in ["in.xyz", "./folder/../in.xyz", "soft.xyz", "hard.xyz", desk.path("in.xyz").to_str().unwrap()] {
        desk.assert_refuses(&format!("export in.xyz --out {out}"), 2, "is the file that is being read");
    }
    let redirected = desk.command("export - --out in.xyz").stdin(fs::File::open(desk.path("in.xyz")).unwrap()).output();
    assert_eq!(redirected.unwrap().status.code(), Some(2));
    assert_eq!(desk.text("in.xyz").matches("Lattice").count(), 3);
}
