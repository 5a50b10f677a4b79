//! Merged shards are exactly the result of one machine.

use crate::program::Workspace;

const RUN: &str = "run -L 6 --rho 0.7 --g4 --replicas 3584 --until 100";
const AVERAGED: &str = "run -L 4 -M 2 --rho 0.74 --replicas 3584 --until 2000 --time-average --vary-graph";
const SWEEP: &str = "sweep -L 5 -M 1,2 --rho 0.5,0.6 --replicas 1024";

/// Does the work whole in `one`, and as three shards in `parts`.
fn sharded(line: &str) -> Workspace {
    let workspace = Workspace::new();
    workspace.run(&format!("{line} --out one"));
    (0..3).for_each(|shard| drop(workspace.run(&format!("{line} --shard {shard}/3 --out parts"))));
    workspace
}

fn merge(shards: &str, out: &str) -> String {
    let folders: String = shards.chars().map(|shard| format!("parts/shard-{shard}-of-3 ")).collect();
    format!("merge {folders} --out {out}")
}

#[test]
fn shards_merge_in_any_order_and_a_repeated_one_counts_once() {
    for line in [RUN, AVERAGED, SWEEP] {
        let workspace = sharded(line);
        let whole = workspace.run(&format!("{line} --out one")).out;
        for order in ["012", "021", "102", "120", "201", "210", "20112"] {
            let printed = workspace.run(&merge(order, order));
            assert_eq!((&printed.out, printed.notes.contains("count once")), (&whole, order.len() > 3));
            workspace.assert_same_results(order, "one");
        }
    }
}

#[test]
fn shards_merge_into_their_parent_and_can_then_be_extended() {
    let workspace = sharded(RUN);
    workspace.run("merge parts --out parts");
    workspace.assert_same_results("parts", "one");
    let longer = "run one/run.toml --replicas 5120 --until 200";
    workspace.run(&format!("{longer} --shard 0/3 --out parts"));
    workspace.assert_refuses("merge parts --out parts", 2, "replicas is 3584 there and 5120 here");
    (1..3).for_each(|shard| drop(workspace.run(&format!("{longer} --shard {shard}/3 --out parts"))));
    workspace.run("merge parts --out parts");
    workspace.run(&format!("{longer} --out longer"));
    workspace.assert_same_results("parts", "longer");
}

#[test]
fn renamed_shards_and_those_of_another_split_fill_the_gaps() {
    let workspace = sharded(RUN);
    workspace.copy(&workspace.path("parts/shard-1-of-3"), "from-the-laptop");
    workspace.assert_refuses("merge from-the-laptop --out a", 1, "missing or unfinished: shard 0/3, shard 2/3.");
    [0, 2, 3, 5].into_iter().for_each(|shard| drop(workspace.run(&format!("{RUN} --shard {shard}/6 --out sixths"))));
    workspace.run("merge sixths from-the-laptop parts/shard-0-of-3 --out a");
    workspace.assert_same_results("a", "one");
}

#[test]
fn missing_and_unfinished_shards_are_named() {
    for line in [RUN, SWEEP] {
        let workspace = sharded(line);
        workspace.assert_refuses(&merge("1", "a"), 1, "missing or unfinished: shard 0/3, shard 2/3.");
        workspace.assert_refuses(&merge("002", "a"), 1, "missing or unfinished: shard 1/3.");
        let stored = workspace.files("parts/shard-2-of-3").into_keys().find(|name| name.ends_with("checkpoint.bin"));
        std::fs::remove_file(workspace.path(&format!("parts/shard-2-of-3/{}", stored.unwrap()))).unwrap();
        workspace.assert_refuses("merge parts --out a", 1, "missing or unfinished: shard 2/3.");
    }
}

#[test]
fn foreign_and_damaged_shards_are_refused() {
    let workspace = sharded(RUN);
    for (flag, words) in [("--seed 2", "seed is 2 there"), ("--until 10", "until is 10 there"), ("-m 2", "limit is 2")]
    {
        let out = flag.replace([' ', '-'], "");
        workspace.run(&format!("run one/run.toml {flag} --shard 2/3 --out {out}"));
        workspace.assert_refuses(&format!("{} {out}", merge("01", "a")), 2, words);
    }
    workspace.assert_refuses("run one/run.toml --seed 2 --shard 1/2 --out parts", 2, "seed is 1 there and 2 here");
    workspace.assert_refuses("merge parts --out seed2/shard-2-of-3", 2, "already holds a different run");
    workspace.assert_refuses("merge parts --fit-range 0.5:0.6 --out a", 2, "--fit-range does not apply");

    let own = "parts/shard-2-of-3/checkpoint.bin";
    workspace.write(own, &workspace.files("seed2")["shard-2-of-3/checkpoint.bin"]);
    workspace.assert_refuses("merge parts --out a", 2, "checkpoint.bin is of a different run");
    workspace.write(own, "kascope\n");
    workspace.assert_refuses("merge parts --out a", 1, "shard-2-of-3/checkpoint.bin is damaged");
}

/// The notes of all the shards of a split.
fn run_in_shards(workspace: &Workspace, line: &str, count: u32) -> String {
    (0..count).map(|shard| workspace.run(&format!("{line} --shard {shard}/{count} --out parts")).notes).collect()
}

#[test]
fn a_density_that_is_added_to_a_sharded_sweep_is_the_only_work() {
    let workspace = Workspace::new();
    let line = "sweep -L 5 --replicas 1024 --rho 0.5,0.55,0.6,0.65";
    // The progress has a line for each point that is worked on.
    assert_eq!(run_in_shards(&workspace, line, 2).matches(": t* = ").count(), 4);
    for (added, count) in [(",0.45", 2), (",0.45,0.4", 3), (",0.45,0.4,0.35", 2)] {
        let grown = format!("{line}{added}");
        workspace.run(&format!("{grown} --slurm {count} --out parts"));
        let notes = run_in_shards(&workspace, &grown, count);
        assert_eq!(notes.matches(": t* = ").count(), 1, "{notes}");
        workspace.run("merge parts --out parts");
        workspace.run(&format!("{grown} --out one{added}"));
        workspace.assert_same_results("parts", &format!("one{added}"));
    }
}

#[test]
fn another_number_of_shards_goes_on_from_what_is_stored() {
    let workspace = sharded(RUN);
    assert_eq!(run_in_shards(&workspace, RUN, 5).matches("holds all of this work already").count(), 5);
    workspace.run("merge parts --out parts");
    workspace.assert_same_results("parts", "one");
    let more = "run one/run.toml --replicas 4096";
    let notes = run_in_shards(&workspace, more, 4);
    assert_eq!(notes.matches("holds all of this work already").count(), 3, "{notes}");
    assert!(notes.contains("resuming, with 1 of 2 batches finished"), "{notes}");
    workspace.run("merge parts --out parts");
    workspace.run(&format!("{more} --out more"));
    workspace.assert_same_results("parts", "more");
}

#[test]
fn work_that_could_not_be_merged_is_refused_before_any_job_is_submitted() {
    for line in [RUN, &format!("{SWEEP} --until 100")] {
        let workspace = sharded(line);
        let command = line.split(' ').next().unwrap();
        for _ in ["before a merge", "after it"] {
            for way in ["--slurm 3", "--slurm 2", "--shard 0/3 --dry-run", "--shard 0/2"] {
                let less = format!("{command} one/run.toml --until 10 {way} --out parts");
                workspace.assert_refuses(&less, 2, "parts");
            }
            workspace.run("merge parts --out parts");
        }
        workspace.assert_refuses(&format!("{command} one/run.toml --until 10 --dry-run --out one"), 2, "up to t = 100");
    }
}
