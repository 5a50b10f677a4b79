//! `--tracers`, in runs and sweeps.

use crate::program::Workspace;

#[test]
fn a_run_gives_d_only_once_it_has_settled_and_an_extended_one_is_a_fresh_one() {
    let workspace = Workspace::new();
    let line = "run -L 10 --rho 0.6 --tracers";
    let short = workspace.run(&format!("{line} --until 3 --out a")).out;
    assert!(short.contains("no τp: ") && short.contains("no D: ") && short.contains("a later --until"), "{short}");
    assert!(workspace.json("a/summary.json")["diffusion"].is_null());
    assert!(workspace.run(&format!("{line} --until 1000 --out a")).out.contains("\nD = 0.0"));
    workspace.run("run a/run.toml --out fresh");
    workspace.assert_same_results("a", "fresh");
    let summary = workspace.json("a/summary.json");
    assert!(
        ["t_persistence", "t_persistence_err", "diffusion", "diffusion_err"].iter().all(|name| summary[name].is_f64())
    );
    assert!(workspace.text("a/tracers.csv").starts_with("t,persistence,persistence_err,msd,msd_err\n0.01,0.99"));
}

#[test]
fn shards_merge_to_the_whole_run() {
    let workspace = Workspace::new();
    for (name, method) in [("plain", ""), ("averaged", " --time-average")] {
        let line = format!("run -L 5 -M 2 --rho 0.75 --until 300 --tracers{method}");
        for shard in 0..3 {
            workspace.run(&format!("{line} --shard {shard}/3 --out {name}-shards"));
        }
        workspace.run(&format!("merge {name}-shards --out {name}-merged"));
        workspace.run(&format!("{line} --out {name}"));
        workspace.assert_same_results(&format!("{name}-merged"), name);
    }
    assert_eq!(workspace.text("plain/tracers.csv"), workspace.text("averaged/tracers.csv"));
}

#[test]
fn a_random_graph_has_persistence_and_says_why_it_has_no_displacement() {
    let workspace = Workspace::new();
    let report = workspace.run("run --graph rrg --sites 200 --rho 0.6 --until 100 --tracers --out a").out;
    assert!(
        report.contains("\nτp = ") && report.contains("no D: a random graph's sites have no positions"),
        "{report}"
    );
    assert!(workspace.text("a/tracers.csv").lines().skip(1).all(|row| row.ends_with(",,") && !row.ends_with(",,,")));
}

#[test]
fn a_sweep_fits_d_and_draws_it_with_its_product_with_t_star() {
    let workspace = Workspace::new();
    let report = workspace.run("sweep -L 10 --rho 0.5:0.7:0.05 --until 2000 --tracers --out a").out;
    assert!(report.contains("D, as A·(ρc − ρ)^φ: ρc = "), "{report}");
    assert!(
        workspace
            .text("a/times.csv")
            .lines()
            .next()
            .unwrap()
            .contains(",rough_errors,t_persistence,t_persistence_err,diffusion,diffusion_err,")
    );
    assert_eq!(workspace.json("a/fits.json")["diffusion"][0]["power_law"]["points"], 5);
    assert!(workspace.text("a/diffusion.csv").contains("power law"));
    assert_eq!(workspace.text("a/stokes_einstein.csv").lines().count(), 6);
}

#[test]
fn a_flag_turns_off_each_switch_of_a_run_file() {
    let workspace = Workspace::new();
    let cases = [("g4", 1), ("tracers", 1), ("time_average", 1), ("vary_graph", 2)];
    for (switch, layers) in cases {
        workspace.write("a.toml", format!("side = 4\nlayers = {layers}\nreplicas = 512\nuntil = 1\n{switch} = true"));
        let flag = switch.replace('_', "-");
        for (flags, is_on) in [("", true), ("--no-X", false), ("--X --no-X", false), ("--no-X --X", true)] {
            let line = format!("run a.toml --json {}", flags.replace('X', &flag));
            assert_eq!(workspace.run(&line).json()[switch], is_on, "{line}");
        }
    }
}

#[test]
fn a_sweep_with_time_averages_names_them_only_under_the_figures_that_use_them() {
    let workspace = Workspace::new();
    workspace.run("sweep -L 5 --rho 0.5,0.6 --until 100 --tracers --time-average --out a");
    let names_them = |name: &str| workspace.text(&format!("a/{name}.svg")).contains("--time-average");
    assert_eq!(["C", "stokes_einstein"].map(names_them), [true; 2]);
    assert_eq!(["persistence", "msd", "diffusion", "t_persistence"].map(names_them), [false; 4]);
}

#[test]
fn a_summary_has_the_reason_for_each_absent_number_and_for_no_other() {
    let workspace = Workspace::new();
    for (until, absent) in [(3, 5), (1000, 1)] {
        workspace.run(&format!("run -L 12 --rho 0.74 --until {until} --g4 --tracers --out a"));
        let summary = workspace.json("a/summary.json");
        let names = ["t4", "xi4", "xi4_corrected", "t_persistence", "diffusion"];
        assert!(names.iter().all(|&name| summary[name].is_null() == summary[format!("{name}_reason")].is_string()));
        assert_eq!(names.iter().filter(|&&name| summary[name].is_null()).count(), absent, "{summary}");
    }
}
