//! A bad value is named before any work, with exit code 2.

use crate::program::Workspace;

#[test]
fn a_bad_model_is_named_by_every_command_that_takes_one() {
    let cases = [
        ("--rho 85", "density 85 is not between 0 and 1; for 85% write 0.85"),
        ("--rho NaN", "density NaN"),
        ("--rho -0.5", "density -0.5"),
        ("--rho dense", "density \"dense\" is not a number"),
        ("--rho 0.99999", "8,000 particles on 8,000 sites"),
        ("-m 9", "m = 9 is not between 0 and 5"),
        ("-m -1", "m \"-1\" is not a whole number"),
        ("-L 2", "L = 2 is too small"),
        ("-L 100000", "L = 100000"),
        ("-L 99999999999", "\"99999999999\" is too large"),
        ("-M 1025", "M = 1025 is not between 1 and 1024"),
        ("--graph rrg --sites 1001 --degree 3", "1001 sites of degree 3"),
        ("--graph rrg --degree 9", "z = 9"),
        ("--graph rrg -L 10", "side (-L) does not apply"),
        ("--sites 1000", "sites (--sites) does not apply"),
        ("--graph cubik", "did you mean cubic?"),
        ("--seed 1.5", "seed \"1.5\""),
        ("absent.toml", "cannot read absent.toml"),
    ];
    let workspace = Workspace::new();
    for command in ["run --out results", "sweep --out results", "frozen", "export --out sample.xyz"] {
        for (flags, words) in cases {
            workspace.assert_refuses(&format!("{command} {flags}"), 2, words);
        }
    }
    assert!(!workspace.path("results").exists());
}

#[test]
fn a_bad_way_to_run_is_named() {
    let cases = [
        ("run --replicas 0", "replicas 0"),
        ("run --until 0", "time 0 is not between 0.01 and 1e9"),
        ("run --until inf", "time inf"),
        ("run --threads 0", "threads 0"),
        ("run --kernel sse", "kernel \"sse\" is unknown"),
        ("run --rho 0.7,0.8", "only `kascope sweep` takes"),
        ("run -M 2 --g4", "g4 has no meaning"),
        ("run --out a --checkpoint-every 0", "checkpoint-every 0"),
        ("run --checkpoint-every 5", "--out"),
        ("run --out a --shard 0/2", "need --until"),
        ("run --out a --until 1 --shard 2/2", "shard 2/2 does not exist"),
        ("run --out a --until 1 --shard 1", "shard \"1\" is not I/N"),
        ("run --out a --until 1 --shard 0/9", "9 shards are too many"),
        ("run --out a --until 1 --slurm 0", "0 shards"),
        ("run --out a --until 1 --slurm 2 --threads 0", "threads 0"),
        ("sweep --rho 0.7,0.8", "add --out"),
        ("sweep --out a --rho 0.8:0.7:0.1", "must rise"),
        ("sweep --out a --rho 0.7,0.8,85", "density 85"),
        ("sweep --out a --fit-range 0.8", "fit range \"0.8\""),
        ("merge absent --out a", "absent"),
        ("merge . --out a", "holds no shard"),
        ("bethe --degree 2", "z = 2"),
        ("bethe -m 9", "m = 9"),
        ("bethe --rho NaN", "density NaN"),
        ("export --out a.pdb", "a.pdb names no format"),
        ("export --out a.xyz --graph rrg", "no positions"),
        ("export --out a.xyz --replica 0", "replica 0"),
        ("export --out a.xyz --times 5,1", "must rise"),
        ("frozn", "did you mean frozen?"),
    ];
    let workspace = Workspace::new();
    for (line, words) in cases {
        workspace.assert_refuses(line, 2, words);
    }
    assert!(!workspace.path("a").exists());
}

/// Permissions do not stop root, but nobody can make a folder inside a file.
#[test]
fn a_folder_that_cannot_be_written_is_named_before_an_endless_run() {
    let workspace = Workspace::new();
    workspace.write("file", "mine");
    for command in ["run", "run --shard 0/2", "run --dry-run", "run --slurm 2", "sweep"] {
        workspace.assert_refuses(&format!("{command} --until 1e9 --out file/results"), 2, "folder file/results");
        workspace.assert_refuses(&format!("{command} --until 1e9 --out file"), 2, "file is a file");
    }
    workspace.assert_refuses("export --times 1e9 --out absent/sample.xyz", 2, "folder absent");
    workspace.write("folder.xyz/file", "mine");
    workspace.assert_refuses("export --times 1e9 --out folder.xyz", 2, "folder.xyz");
}
