//! A reservoir in every command.

use kascope::{Control, Options, Sample};

use crate::program::Workspace;

const QUENCH: &str = "run -L 4x5x6 --walls x --pinned 0.1 --rho 0.6 --reservoir 0.9 --replicas 2048";
const RAMP: &str = "run -L 6x5 -M 2 --rho 0.5 --reservoir 0.5@0,0.95@150,0.5@300 --replicas 2048";

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap()
}

#[test]
fn a_quench_writes_its_tables_and_nothing_that_needs_equilibrium() {
    let workspace = Workspace::new();
    let printed = workspace.run(&format!("{QUENCH} --waits 5,31.6227766,2000 --until 1000 --out quench"));
    assert!(printed.out.contains("C after w = 31.62\n") && printed.notes.contains("2000"), "{printed:?}");
    let files = workspace.files("quench");
    let figures = files.keys().filter_map(|name| name.strip_suffix(".svg"));
    assert_eq!(Vec::from_iter(figures), ["ageing", "ageing_persistence", "density", "density_loop", "profile"]);
    assert!(!files.contains_key("curves.csv"));
    assert_eq!(first_line(&workspace.text("quench/density.csv")), "t,reservoir,density,density_err");
    assert_eq!(first_line(&workspace.text("quench/profile.csv")), "t,plane,density,density_err");
    assert_eq!(first_line(&workspace.text("quench/ageing.csv")), "t_wait,t,C,C_err,persistence,persistence_err");
    let summary = workspace.json("quench/summary.json");
    assert!(["t_star", "t4", "chi4_max", "C_floor", "verdict"].iter().all(|name| summary[name].is_null()), "{summary}");
    assert!(summary["t_star_reason"].as_str().unwrap().contains("equilibrium"));
    assert!(summary["density_reached"].as_f64().unwrap() > 0.7 && summary["reservoir"] == "0.9", "{summary}");
}

#[test]
fn threads_kernels_shards_and_a_later_end_give_the_same_bits() {
    // The first early end keeps its final states, and the second does not.
    for (run, early, end) in [(format!("{QUENCH} --waits 7,9000,11000"), "1e4", "2e4"), (RAMP.into(), "100", "400")] {
        let workspace = Workspace::new();
        workspace.run(&format!("{run} --until {end} --out whole"));
        workspace.run(&format!("{run} --until {end} --threads 7 --kernel portable --out portable"));
        workspace.assert_same_results("portable", "whole");
        for shard in 0..2 {
            workspace.run(&format!("{run} --until {end} --shard {shard}/2 --threads 1 --out shards"));
        }
        workspace.run("merge shards --out merged");
        workspace.assert_same_results("merged", "whole");
        workspace.run(&format!("{run} --until {early} --out extended"));
        assert_eq!(workspace.path("extended/states.bin").exists(), early == "1e4");
        workspace.run(&format!("run extended/run.toml --until {end} --out extended"));
        workspace.assert_same_results("extended", "whole");
    }
}

#[test]
fn a_ramp_ends_with_its_schedule_and_can_go_on_from_there() {
    let workspace = Workspace::new();
    assert_eq!(workspace.run(&format!("{RAMP} --dry-run --json")).json()["points"][0]["t_end"], 300.0);
    workspace.run(&format!("{RAMP} --out ramp"));
    assert_eq!(workspace.json("ramp/summary.json")["t_end"], 300.0);
    assert!(workspace.text("ramp/density.csv").lines().count() > 200);
    workspace.run(&format!("{RAMP} --until 1000 --out ramp"));
    workspace.run(&format!("{RAMP} --until 1000 --out fresh"));
    workspace.assert_same_results("ramp", "fresh");
}

#[cfg(unix)]
#[test]
fn a_run_that_is_killed_between_its_waiting_times_ends_as_an_unbroken_one() {
    use crate::interruptions::Running;

    /// Only a checkpoint that holds a batch beyond two waiting times has so many planes of 64 bytes a site.
    const PLANES: usize = 6;
    let workspace = Workspace::new();
    let line = "run -L 16 --rho 0.7 --reservoir 0.7@0,0.95@3000 --waits 1,200,700 --until 4000 --replicas 4096";
    let checkpoint = || std::fs::read(workspace.path("killed/checkpoint.bin")).unwrap_or_default();
    for _ in 0..6 {
        let seen = checkpoint();
        let command = workspace.command(&format!("{line} --threads 1 --checkpoint-every 0.001 --out killed"));
        Running::start(command).wait_until(|| {
            let now = checkpoint();
            now != seen && now.len() > PLANES * 64 * 4096
        });
    }
    assert!(workspace.run(&format!("{line} --out killed")).notes.contains("resuming"));
    workspace.run(&format!("{line} --out unbroken"));
    workspace.assert_same_results("killed", "unbroken");
}

#[test]
fn a_slower_ramp_reaches_a_higher_density() {
    let workspace = Workspace::new();
    let line = "sweep -L 6 --rho 0.5 --reservoir 0.5@0,0.98@1 --duration 1e1,1e2,1e3 --replicas 2048 --out ramps";
    let sweep = workspace.run(&format!("{line} --json")).json();
    let column = |name: &str| [0, 1, 2].map(|point| sweep["points"][point][name].as_f64().unwrap());
    assert_eq!(column("duration"), [1e1, 1e2, 1e3]);
    assert!((column("rate")[1] - 0.0048).abs() < 1e-12);
    let [reached, errors] = ["density_reached", "density_reached_err"].map(column);
    assert!((0..2).all(|point| reached[point + 1] - reached[point] > 5.0 * errors[point].hypot(errors[point + 1])));
    assert!(workspace.text("ramps/density_reached.svg").contains("rate of the ramp"));
    assert!(workspace.run(line).out.contains("density reached"));
}

#[test]
fn an_export_keeps_its_reservoir_and_goes_on_with_new_ids_as_the_sample_does() {
    let workspace = Workspace::new();
    let export = "export -L 5 --rho 0.4 --reservoir 0.4@0,0.9@25 --replica 700";
    let control = &Control::default();
    let read = |time: u32| {
        workspace.run(&format!("{export} --times {time} --out {time}.xyz"));
        Sample::read(&workspace.path(&format!("{time}.xyz")), &Options::default(), control).unwrap()
    };
    let direct = read(30);
    assert!(direct.particles().len() > 50 && direct.particles().iter().any(|particle| particle.id > 125));
    for time in [0, 10] {
        let mut early = read(time);
        early.advance(f64::from(30 - time), control).unwrap();
        let motion = |sample: &Sample| {
            Vec::from_iter(
                sample.particles().iter().map(|particle| (particle.id, particle.site, particle.displacement)),
            )
        };
        assert_eq!(motion(&early), motion(&direct), "from t = {time}");
    }
}

#[test]
fn a_flag_changes_the_reservoir_of_a_sample_or_takes_it_away() {
    let workspace = Workspace::new();
    workspace.run("export -L 5 --rho 0.4 --reservoir 0.8 --times 300 --out glass.xyz");
    let particles = |name: &str| first_line(&workspace.text(name)).parse::<u32>().unwrap();
    workspace.assert_refuses("futures glass.xyz --times 1", 2, "needs equilibrium");
    let closed = workspace.run("futures glass.xyz --reservoir none --times 1 --futures 512 --json").json();
    assert_eq!(closed["particles"], particles("glass.xyz"));
    workspace.run("export glass.xyz --reservoir 0.1 --times 1000 --out melted.xyz");
    assert!(particles("glass.xyz") > 75 && particles("melted.xyz") < 30);
    let culled = workspace.run("frozen -L 5 --reservoir 0.7,0.8 --json").json();
    assert!(culled["points"][1]["reservoir"] == "0.8" && culled["points"][1]["C_floor"].is_null(), "{culled}");
}

#[test]
fn bad_schedules_and_whatever_needs_equilibrium_are_refused_with_their_cause() {
    let workspace = Workspace::new();
    for (flags, words) in [
        ("--reservoir 0.9", "a quench never ends by itself"),
        ("--reservoir 1.2 --until 1", "1.2"),
        ("--reservoir nan --until 1", "reservoir"),
        ("--reservoir 0.5@0,0.9", "DENSITY@TIME"),
        ("--reservoir 0.5@0,", "DENSITY@TIME"),
        ("--reservoir 0@0.5,1000@0.9", "point 2 of the schedule"),
        ("--reservoir 0.5@10,0.9@5", "the times must rise"),
        ("--reservoir 0.5@-1,0.9@5", "not between 0 and 1e9"),
        ("--reservoir 0.5@0,0.9@inf", "not between 0 and 1e9"),
        ("--reservoir 0.5@1,0.6@1,0.7@1", "three times"),
        ("--reservoir 0.9 --duration 10", "needs a reservoir with a schedule"),
        ("--reservoir 0.5@0,0.9@1 --duration 0", "duration"),
        ("--duration 10", "needs a reservoir"),
        ("--waits 10", "needs a reservoir"),
        ("--reservoir 0.9 --until 1 --waits -1", "-1"),
        ("--reservoir 0.9 --until 1 --waits 1:30:1", "the most is 20"),
        ("--reservoir 0.9 --until 1 --graph rrg", "no plane for a reservoir"),
        ("--reservoir 0.9 --until 1 --walls z", "another axis"),
        ("--reservoir 0.9 --until 1 --time-average", "needs equilibrium"),
        ("--reservoir 0.9 --until 1 --g4", "needs equilibrium"),
        ("--reservoir 0.9 --until 1 --tracers", "needs equilibrium"),
        ("--reservoir 0.9 --stop-below 0.3", "needs equilibrium"),
    ] {
        workspace.assert_refuses(&format!("run {flags} --out results"), 2, words);
    }
    for command in ["forecast", "futures"] {
        workspace.assert_refuses(&format!("{command} -L 6 --reservoir 0.9"), 2, "needs equilibrium");
    }
}
