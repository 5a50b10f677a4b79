//! A results folder can be extended, and nothing good in it is ever overwritten.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::program::Workspace;

const RUN: &str = "run -L 6 --rho 0.7";

#[test]
fn the_run_file_of_a_folder_makes_it_again_and_flags_override_it() {
    let workspace = Workspace::new();
    workspace.run(
        "run --graph square -L 9 --rho 0.6 -m 1 --replicas 1000 --until 30 --seed 18446744073709551615 --g4 --out a",
    );
    workspace.run("run a/run.toml --out b");
    workspace.assert_same_results("b", "a");
    let changed = workspace.run("run a/run.toml --rho 0.5 --json").json();
    assert_eq!((changed["rho"].as_f64(), changed["side"].as_u64()), (Some(0.5), Some(9)));

    workspace.run("sweep -L 4,5 --rho 0.5,0.6 --replicas 512 --out c");
    workspace.run("sweep c/run.toml --out d");
    workspace.assert_same_results("d", "c");
}

#[test]
fn more_replicas_or_more_time_give_what_a_fresh_run_would() {
    let workspace = Workspace::new();
    workspace.run(&format!("{RUN} --g4 --replicas 1024 --until 1 --out grown"));
    let steps = [
        ("--replicas 1024 --until 1", "holds all of this work already"),
        ("--replicas 2048 --until 1", "resuming, with 2 of 4 batches finished"),
        ("--replicas 2048 --until 10", "4 finished batches must run again"),
        ("--replicas 2560", "4 finished batches must run again"),
        ("--replicas 3072 --until 1000", "must run again"),
    ];
    for (step, (flags, words)) in steps.into_iter().enumerate() {
        let printed = workspace.run(&format!("{RUN} --g4 {flags} --out grown"));
        assert!(printed.notes.contains(words), "{flags}: {}", printed.notes);
        assert_eq!(printed.out, workspace.run(&format!("{RUN} --g4 {flags} --out fresh-{step}")).out);
        workspace.assert_same_results("grown", &format!("fresh-{step}"));
    }
}

#[test]
fn an_extended_time_average_is_the_fresh_one() {
    for model in ["-L 6 --g4", "-L 4 -M 3 --vary-graph"] {
        let workspace = Workspace::new();
        let line = format!("run {model} --rho 0.74 --time-average");
        let steps = ["--replicas 1024 --until 40", "--replicas 1536 --until 100", "--replicas 2048", "--replicas 2560"];
        for (step, flags) in steps.into_iter().chain(["--replicas 2560 --until 1e4"]).enumerate() {
            workspace.run(&format!("{line} {flags} --out grown"));
            workspace.run(&format!("{line} {flags} --out fresh-{step}"));
            workspace.assert_same_results("grown", &format!("fresh-{step}"));
        }
    }
}

#[test]
fn a_sweep_can_gain_points_but_not_lose_them() {
    let workspace = Workspace::new();
    workspace.run("sweep -L 5 --rho 0.5,0.6 --replicas 1024 --out grown");
    workspace.run("sweep -L 5 --rho 0.5,0.55,0.6 --replicas 1536 --out grown");
    workspace.run("sweep -L 5 --rho 0.5,0.55,0.6 --replicas 1536 --out fresh");
    workspace.assert_same_results("grown", "fresh");
    workspace.assert_refuses("sweep -L 5 --rho 0.5,0.6 --replicas 1536 --out grown", 2, "rho is 0.5,0.55,0.6 there");
    workspace.assert_refuses("run -L 5 --rho 0.5 --out grown", 2, "already holds a sweep");
}

#[test]
fn a_different_or_smaller_run_is_refused_with_the_difference() {
    let workspace = Workspace::new();
    workspace.run(&format!("{RUN} --replicas 1024 --until 10 --out a"));
    let cases = [
        ("run a/run.toml --rho 0.71", "rho is 0.7 there and 0.71 here"),
        ("run a/run.toml --seed 2", "seed is 1 there and 2 here"),
        ("run a/run.toml --g4", "g4 is not set there and true here"),
        ("run a/run.toml --time-average", "time_average is not set there and true here"),
        ("run a/run.toml -m 2 --dry-run", "neighbour_limit is 3 there and 2 here"),
        ("run a/run.toml -L 7 --shard 0/2", "side is 6 there and 7 here"),
        ("run a/run.toml --replicas 512", "with 1,024 replicas"),
        ("run a/run.toml --until 1", "up to t = 10"),
        ("sweep a/run.toml", "already holds a single run"),
    ];
    for (line, words) in cases {
        workspace.assert_refuses(&format!("{line} --out a"), 2, words);
    }
    std::fs::remove_file(workspace.path("a/run.toml")).unwrap();
    workspace.assert_refuses("run -L 6 --rho 0.6 --out a", 2, "rho is 0.7 there and 0.6 here");
    std::fs::remove_file(workspace.path("a/checkpoint.bin")).unwrap();
    workspace.assert_refuses(&format!("{RUN} --out a"), 2, "results with no checkpoint.bin");
}

#[test]
fn the_run_file_of_a_sweep_makes_the_same_fits() {
    let workspace = Workspace::new();
    let line = "sweep -L 5 --rho 0.4:0.7:0.05 --replicas 1024";
    workspace.run(&format!("{line} --fit-range 0.45:0.7 --out a"));
    workspace.run("sweep a/run.toml --out b");
    workspace.assert_same_results("b", "a");
    workspace.run(&format!("{line} --out b"));
    assert_ne!(workspace.text("b/fits.json"), workspace.text("a/fits.json"));
    assert!(!workspace.text("b/run.toml").contains("fit_range"));
}

#[test]
fn a_cut_or_flipped_file_is_made_again_or_named() {
    let workspace = Workspace::new();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let line = "sweep -L 4 --rho 0.6 --g4 --replicas 1024 --until 10 --out";
    workspace.run(&format!("{line} whole"));
    for (name, whole) in workspace.files("whole") {
        let place = random.random_range(0..whole.len());
        let mut flipped = whole.clone();
        flipped[place] ^= 1 << random.random_range(0..8);
        for bytes in [&whole[..place], &flipped] {
            workspace.copy(&workspace.path("whole"), "a");
            workspace.write(&format!("a/{name}"), bytes);
            if name.ends_with("checkpoint.bin") {
                workspace.assert_refuses(&format!("{line} a"), 1, "checkpoint.bin is damaged");
                continue;
            }
            let printed = workspace.attempt(&format!("{line} a"));
            if name.ends_with("run.toml") {
                // It is refused, or still says the same, or is written anew.
                assert!(
                    printed.code == Some(0)
                        || ["run.toml", "different run"].iter().any(|words| printed.notes.contains(words)),
                    "{printed:?}"
                );
                workspace.write(&format!("a/{name}"), &whole);
            } else if printed.code != Some(0) {
                // With its beginning changed, it cannot be told from a file of the user's.
                assert!(printed.notes.contains(&format!("{name} would be replaced")), "{printed:?}");
                std::fs::remove_file(workspace.path(&format!("a/{name}"))).unwrap();
                workspace.run(&format!("{line} a"));
            }
            workspace.assert_same_results("a", "whole");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named_and_costs_no_stored_work() {
    let workspace = Workspace::new();
    workspace.run(&format!("{RUN} --replicas 1536 --out fresh"));
    for name in ["run.toml", "checkpoint.bin", "curves.csv", "C.svg", "summary.json"] {
        let out = format!("no-room-for-{name}");
        let stored = format!("no-room-for-{name}/{name}");
        workspace.run(&format!("{RUN} --replicas 1024 --out {out}"));
        let before = std::fs::read(workspace.path(&stored)).unwrap();
        std::os::unix::fs::symlink("/dev/full", workspace.path(&format!("{out}/.{name}.part"))).unwrap();
        let printed = workspace.attempt(&format!("{RUN} --replicas 1536 --out {out}"));
        assert!(printed.code == Some(1) && printed.notes.contains(&format!("{stored}: No space left")), "{printed:?}");
        assert!(std::fs::read(workspace.path(&stored)).unwrap() == before, "{name}");
        workspace.run(&format!("{RUN} --replicas 1536 --out {out}"));
        workspace.assert_same_results(&out, "fresh");
    }
}

#[cfg(unix)]
#[test]
fn a_tilde_is_the_home_folder_unless_it_follows_a_dot() {
    let workspace = Workspace::new();
    let notes = |line: &str| {
        let output = workspace.command(line).env("HOME", workspace.path("home")).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    };
    notes("run -L 4 --until 1 --out=~/x");
    notes("export ~/x/run.toml --out=~/a.xyz");
    assert!(workspace.path("home/a.xyz").exists() && !workspace.path("~").exists());
    notes("run ~/x/run.toml --out ./~/x");
    workspace.assert_same_results("~/x", "home/x");
    assert!(notes("run ~/x/run.toml --out=~/x").contains("for the one in this folder, write ./~/x"));
    workspace.assert_refuses("run -L 4 --until 1 --out=~ann/x", 2, "write the whole path");
}
