//! kascope replaces only what it wrote, and refuses before any work.

use std::fs;

use crate::program::Workspace;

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
        let workspace = Workspace::new();
        workspace.run(&format!("{quick} --out done"));
        for (name, ours) in workspace.files("done").iter().filter(|(name, _)| !name.ends_with("checkpoint.bin")) {
            let is_of_a_point = name.contains('/');
            if !is_of_a_point {
                workspace.write(&format!("new/{name}"), MINE);
                workspace.assert_refuses(&format!("{endless} --out new"), 2, name);
                fs::remove_dir_all(workspace.path("new")).unwrap();
            }
            workspace.write(&format!("done/{name}"), MINE);
            workspace.assert_refuses(&format!("{endless} --out done"), 2, name);
            workspace.write(&format!("done/{name}"), ours);
        }
    }
}

#[test]
fn a_page_of_the_user_s_stops_a_reproduction_and_other_files_stop_nothing() {
    let workspace = Workspace::new();
    for name in ["index.html", "table.csv", "times.csv", "drift.svg"] {
        workspace.write(&format!("{name}-folder/{name}"), MINE);
        workspace.assert_refuses(
            &format!("reproduce --effort full --out {name}-folder"),
            2,
            &format!("{name} would be"),
        );
    }
    for (number, (quick, _)) in COMMANDS.into_iter().enumerate() {
        let others = ["notes.txt", "index.html", "mine.csv"].map(|name| format!("{number}/{name}"));
        others.iter().for_each(|name| workspace.write(name, MINE));
        workspace.run(&format!("{quick} --out {number}"));
        workspace.run(&format!("{quick} --out {number}"));
        assert!(others.iter().all(|name| workspace.text(name) == MINE));
    }
}

#[test]
fn a_run_file_that_was_written_by_hand_is_never_replaced() {
    for (command, densities) in [("run", "0,5"), ("sweep", "[0.5, 0.6]")] {
        let workspace = Workspace::new();
        let own = format!("# For Tuesday\nL = 5\nrho = {densities}\nreplicas = 512\n");
        workspace.write("a/run.toml", &own);
        workspace.run(&format!("{command} a/run.toml --out a"));
        assert_eq!(workspace.text("a/run.toml"), own);
        workspace.assert_refuses(
            &format!("{command} a/run.toml --replicas 1024 --out a"),
            2,
            "run.toml was written by hand",
        );
        let changed = own.replace("512", "1024");
        workspace.write("a/run.toml", &changed);
        assert!(workspace.run(&format!("{command} a/run.toml --out a")).notes.contains("resuming"));
        assert_eq!(workspace.text("a/run.toml"), changed);
    }
}

#[test]
fn a_read_only_result_is_named_before_an_endless_run() {
    for name in ["curves.csv", "checkpoint.bin", "run.toml"] {
        let workspace = Workspace::new();
        workspace.run("run -L 4 --until 1 --out a");
        let path = workspace.path(&format!("a/{name}"));
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        workspace.assert_refuses("run -L 4 --until 1e9 --out a", 2, &format!("{name}: it is read-only"));
    }
}

#[test]
fn an_export_replaces_only_an_earlier_export() {
    let workspace = Workspace::new();
    for (out, times, written) in
        [("a.xyz", "0", "a.xyz"), ("b.vti", "0", "b.vti"), ("c.vti", "0,1", "c.pvd"), ("d.vti", "0,1", "d_0001.vti")]
    {
        let line = format!("export -L 4 --times {times} --out {out}");
        workspace.run(&line);
        workspace.run(&format!("{line} --seed 2"));
        workspace.write(written, MINE);
        workspace.assert_refuses(&line, 2, &format!("{written} would be replaced"));
    }
}

#[cfg(unix)]
#[test]
fn an_export_never_replaces_the_file_that_it_reads() {
    let workspace = Workspace::new();
    workspace.run("export -L 4 --times 0,1,2 --out in.xyz");
    workspace.write("folder/other", "");
    std::os::unix::fs::symlink("in.xyz", workspace.path("soft.xyz")).unwrap();
    fs::hard_link(workspace.path("in.xyz"), workspace.path("hard.xyz")).unwrap();
    for out in ["in.xyz", "./folder/../in.xyz", "soft.xyz", "hard.xyz", workspace.path("in.xyz").to_str().unwrap()] {
        workspace.assert_refuses(&format!("export in.xyz --out {out}"), 2, "is the file that is being read");
    }
    let redirected =
        workspace.command("export - --out in.xyz").stdin(fs::File::open(workspace.path("in.xyz")).unwrap()).output();
    assert_eq!(redirected.unwrap().status.code(), Some(2));
    assert_eq!(workspace.text("in.xyz").matches("Lattice").count(), 3);
}

#[test]
fn the_lock_of_an_earlier_release_is_respected_and_never_made() {
    let workspace = Workspace::new();
    let line = "run -L 4 --replicas 512 --until 1 --out a";
    workspace.run(line);
    assert!(!workspace.path("a/.lock").exists());
    let held = fs::File::create(workspace.path("a/.lock")).unwrap();
    held.lock().unwrap();
    workspace.assert_refuses(line, 1, "another kascope process is writing");
    held.unlock().unwrap();
    workspace.run(line);
}
