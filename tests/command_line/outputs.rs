//! The fields and columns that other people's scripts rely on.

use serde_json::{Value, json};

use crate::program::Workspace;

#[track_caller]
fn assert_holds(found: &Value, expected: &Value) {
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(found.get(name), Some(value), "{name}");
    }
}

fn number(record: &Value, name: &str) -> f64 {
    record[name].as_f64().unwrap_or_else(|| panic!("{name} is no number in {record}"))
}

fn rows(table: &str) -> Vec<Vec<f64>> {
    table.lines().skip(1).map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect()
}

#[test]
fn a_run_writes_its_tables_and_prints_the_summary_that_it_stores() {
    let workspace = Workspace::new();
    let printed = workspace.run("run -L 10 --rho 0.74 --replicas 4000 --until 950 --seed 3 --g4 --json --out a");
    assert!(
        printed.notes.contains("from 4000 to 4096") && printed.notes.contains("from 950 to the measuring time 1,000")
    );
    assert_eq!(printed.out, workspace.text("a/summary.json"));
    let summary = printed.json();
    assert_holds(&summary, &json!({"format": 1, "version": env!("CARGO_PKG_VERSION"), "finished": true}));
    assert_holds(&summary, &json!({"graph": "cubic", "side": 10, "layers": 1, "sites": 1000, "degree": 6, "m": 3}));
    assert_holds(&summary, &json!({"rho": 0.74, "seed": 3, "until": 1000.0, "replicas": 4096, "ended": "until"}));
    for name in ["t_star", "t4", "chi4_max"] {
        let error = number(&summary, &format!("{name}_err"));
        assert!(0.0 < error && error < number(&summary, name), "{name}");
    }

    let curves = workspace.text("a/curves.csv");
    let g4 = workspace.text("a/g4.csv");
    assert!(curves.starts_with("t,C,C_err,chi4,chi4_err\n") && g4.starts_with("t,r,g4,g4_err\n"));
    let curves = rows(&curves);
    let g4 = rows(&g4);
    assert_eq!((curves.len(), curves[0][0], curves[50][0], g4.len()), (51, 0.01, 1000.0, 51 * 5));
    assert!(curves.iter().all(|row| (row[1] > (-1f64).exp()) == (row[0] < number(&summary, "t_star"))));
}

#[test]
fn what_is_unknown_is_null_or_empty() {
    let workspace = Workspace::new();
    let summary = workspace.run("run --graph rrg --sites 200 --replicas 1 --until 0.1 --json --out a").json();
    assert_holds(&summary, &json!({"side": null, "layers": null, "t_star": null, "t_star_err": null}));
    assert_holds(&summary, &json!({"t4": null, "t4_err": null, "chi4_max": null, "replicas": 512}));
    let empty_cells = |line: &str| line.split(',').map(str::is_empty).collect::<Vec<_>>();
    let found: Vec<_> = workspace.text("a/curves.csv").lines().skip(1).map(empty_cells).collect();
    assert_eq!(found, [[false, false, true, false, true]; 11]);
}

#[test]
fn a_run_says_why_it_ended_and_warns_of_frozen_replicas_first() {
    let workspace = Workspace::new();
    let liquid = workspace.run("run -L 6 --rho 0.5");
    assert!(liquid.out.contains("C had fallen below 0.05") && !liquid.notes.contains("level off"), "{liquid:?}");
    let solid = workspace.run("run --graph square -L 3 -m 0 --replicas 512");
    assert!(solid.out.contains("limit of t = 1,000,000") && solid.notes.contains("warning: C will never"), "{solid:?}");
}

#[test]
fn results_are_the_same_for_any_kernel_and_threads() {
    let workspace = Workspace::new();
    let cases = [
        ("plain", "-L 7 --g4"),
        ("layered", "-L 4 -M 3"),
        ("random", "--graph rrg --sites 300"),
        ("plain-averaged", "-L 7 --g4 --time-average"),
        ("layered-averaged", "-L 4 -M 3 --time-average --vary-graph"),
        ("random-varied", "--graph rrg --sites 300 --vary-graph"),
    ];
    for (name, model) in cases {
        let line = format!("run {model} --rho 0.7 --replicas 2560");
        workspace.run(&format!("{line} --out {name}"));
        for (kernel, threads) in [("portable", 1), ("portable", 5), ("avx2", 2), ("avx512", 3)] {
            let out = format!("{name}-{kernel}-{threads}");
            let printed = workspace.attempt(&format!("{line} --kernel {kernel} --threads {threads} --out {out}"));
            if kernel != "portable" && printed.notes.contains("this CPU cannot run") {
                eprintln!("skipped: {}", printed.notes);
            } else {
                workspace.assert_same_results(&out, name);
            }
        }
    }
}

#[test]
fn a_sweep_has_a_row_for_each_point_with_the_times_of_its_own_run() {
    let workspace = Workspace::new();
    workspace.run("sweep -L 6 -M 1,2 --rho 0.60:0.70:0.05 --replicas 1024 --out a");
    let times = workspace.text("a/times.csv");
    let table: Vec<Vec<&str>> = times.lines().map(|line| line.split(',').collect()).collect();
    let column = |name: &str| {
        let place = table[0].iter().position(|&found| found == name).unwrap();
        table[1..].iter().map(|row| row[place].parse().ok()).collect::<Vec<Option<f64>>>()
    };
    assert_eq!(column("rho"), [0.6, 0.65, 0.7, 0.6, 0.65, 0.7].map(Some));
    assert_eq!(column("layers"), [1.0, 1.0, 1.0, 2.0, 2.0, 2.0].map(Some));
    let alone = workspace.run("run -L 6 -M 2 --rho 0.7 --replicas 1024 --json --out b").json();
    for name in ["t_star", "t_star_err", "t4", "t4_err", "chi4_max", "chi4_max_err"] {
        assert_eq!(column(name)[5], alone[name].as_f64(), "{name}");
    }
    workspace.assert_same_results("a/points/cubic-L6-layers2-m3-rho0.7", "b");
}

#[test]
fn a_run_records_how_it_averaged() {
    let workspace = Workspace::new();
    let line = "run -L 4 -M 2 --rho 0.7 --json";
    assert_holds(&workspace.run(line).json(), &json!({"time_average": false, "vary_graph": false}));
    let summary = workspace.run(&format!("{line} --time-average --vary-graph --out a")).json();
    assert_holds(&summary, &json!({"time_average": true, "vary_graph": true}));
    assert_eq!(workspace.run("run a/run.toml --json").json(), summary);
    workspace.assert_refuses("run -L 4 --vary-graph", 2, "in which nothing is random");
    workspace.run("sweep -L 4 -M 1,2 --rho 0.5 --vary-graph --out b");
    workspace.run("sweep b/run.toml --out c");
    workspace.assert_same_results("c", "b");
}

#[test]
fn fewer_than_four_batches_give_no_error_in_words_and_keep_it_in_the_files() {
    for (batches, is_rough) in [(1, false), (2, true), (3, true), (4, false), (7, false)] {
        let workspace = Workspace::new();
        let replicas = 512 * batches;
        let run = workspace.run(&format!("run -L 6 --rho 0.7 --replicas {replicas} --out a"));
        let sweep = workspace.run(&format!("sweep -L 6 --rho 0.6:0.76:0.02 --replicas {replicas} --out b"));
        let futures = workspace.run(&format!("futures -L 6 --rho 0.7 --futures {replicas}"));
        for text in [&run.out, &sweep.out, &futures.out] {
            assert_eq!([text.contains("(rough)"), !text.contains('±')], [batches < 4; 2], "{batches} batches: {text}");
        }
        for figure in [workspace.text("a/chi4.svg"), workspace.text("b/t_star.svg")] {
            assert_eq!(figure.contains("Rough errors"), is_rough, "{batches} batches");
            assert!(batches >= 4 || !figure.contains('±'), "{batches} batches");
        }
        assert_eq!(workspace.json("a/summary.json")["t_star_err"].is_number(), batches > 1);
        assert_eq!(workspace.json("a/summary.json")["rough_errors"], is_rough);
        assert_eq!(workspace.text("b/fits.json").contains(r#""rough_errors": true"#), is_rough);
    }
}

#[test]
fn the_shift_of_a_fitted_value_is_its_move_when_the_densest_point_is_left_out() {
    let workspace = Workspace::new();
    let line = "sweep -L 10 --rho 0.66:0.78:0.02 --out a";
    let power_law = |line: &str| {
        let printed = workspace.run(line);
        (printed.out, workspace.json("a/fits.json")["over_density"][0]["power_law"].clone())
    };
    let (printed, whole) = power_law(line);
    let (_, shorter) = power_law(&format!("{line} --fit-range 0:0.77"));
    assert!(printed.contains("leaving out the densest ρ moves ρc by"), "{printed}");
    for name in ["rho_c", "exponent"] {
        let moved = number(&shorter, name) - number(&whole, name);
        let shift = number(&whole, &format!("{name}_shift"));
        assert!(moved.abs() > 1e-3 && (shift / moved - 1.0).abs() < 1e-3, "{name}: {shift} and {moved}");
    }
}

#[test]
fn frozen_counts_frozen_particles_among_the_blocked() {
    let workspace = Workspace::new();
    let free = workspace.run("frozen -L 6 --rho 0.5 -m 5 --replicas 600 --json").json();
    assert_holds(&free, &json!({"replicas": 1024, "share_with_frozen": 0.0, "frozen_fraction": 0.0}));
    let dense = workspace.run("frozen -L 10 --rho 0.85 --json").json();
    let [share, frozen, blocked] =
        ["share_with_frozen", "frozen_fraction", "blocked_fraction"].map(|name| number(&dense, name));
    assert!(0.0 < frozen && frozen < share && share < 1.0 && frozen < blocked && blocked < 1.0, "{dense}");
}

#[test]
fn bethe_gives_the_library_s_fixed_point_at_rho_or_else_at_the_transition() {
    let workspace = Workspace::new();
    let bethe = kascope::Bethe::new(4, 2).unwrap();
    for (flag, point) in [("", bethe.critical()), ("--rho 0.95", bethe.stable(0.95).unwrap())] {
        let found = workspace.run(&format!("bethe --degree 4 {flag} --json")).json();
        assert_holds(&found, &json!({"rho_c": bethe.critical().density, "frozen_fraction": point.frozen_fraction}));
        assert_holds(&found, &json!({"Y": point.y, "B": point.b, "F": point.f}));
    }
}

#[test]
fn a_dry_run_forecasts_each_point_and_writes_nothing() {
    let workspace = Workspace::new();
    let forecast = workspace.run("sweep -L 6 --rho 0.3,0.98 --until 1e8 --threads 1 --dry-run --json --out a").json();
    let shares: Vec<f64> = (0..2).map(|point| number(&forecast["points"][point], "share_with_frozen")).collect();
    assert_eq!(shares, [0.0, 1.0]);
    assert!(number(&forecast, "seconds") > 0.0 && number(&forecast, "memory_bytes") > 0.0);
    assert!(!workspace.path("a").exists());
}

#[test]
fn the_forecast_knows_that_time_origins_take_memory() {
    let workspace = Workspace::new();
    let line = "run -L 50 --rho 0.5 --until 1000 --threads 1 --dry-run --json";
    let bytes = |flag: &str| number(&workspace.run(&format!("{line} {flag}")).json(), "memory_bytes");
    let ratio = bytes("--time-average") / bytes("");
    assert!((2.0..=4.0).contains(&ratio), "{ratio}");
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Workspace::new().run(&format!("completions {shell}")).out;
        assert!(script.contains("frozen") && script.contains("checkpoint-every"), "{shell}");
    }
}
