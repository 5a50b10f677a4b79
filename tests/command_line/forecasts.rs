//! `kascope forecast`, and the forecast in a dry run.

use crate::program::Workspace;

#[test]
fn each_setting_of_the_lists_gets_a_number_or_a_reason() {
    let forecast = Workspace::new().run("forecast -L 10 --rho 0.95,0.84 --cores 16 --json").json();
    let [frozen, slow] = [0, 1].map(|index| &forecast["points"][index]);
    assert!(frozen["verdict"] == "never_relaxes" && frozen["t_star_forecast"].is_null(), "{frozen}");
    assert!(frozen["t_star_reason"].is_string() && frozen["seconds_to_t_star"].is_null(), "{frozen}");
    let number = |name: &str| slow[name].as_f64().unwrap();
    assert!(number("t_star_low") < 2e4 && 2e4 < number("t_star_high") && slow["t_star_reason"].is_null(), "{slow}");
    assert!(number("box_shift") > 0.05 && number("side_needed") > 10.0, "{slow}");
    assert!(number("t_star_high") < number("until_t_star") && number("until_t_star") < number("until_past_peak"));
    assert!(0.0 < number("seconds_to_t_star") && number("seconds_to_t_star") < number("seconds_past_peak"));
    assert!(forecast["plan"].is_null());
}

#[test]
fn the_command_of_a_plan_runs_as_it_stands_and_gives_every_t_star() {
    let workspace = Workspace::new();
    let text = workspace.run("forecast -L 8 --rho 0.7,0.76,0.95 --seed 3 --hours 0.0005 --cores 2").out;
    assert!(text.contains("ρ = 0.95 is out of reach") && text.contains("scaled to 2 such cores"), "{text}");
    let command = text.lines().last().unwrap().strip_prefix("kascope ").unwrap();
    let results = workspace.run(&format!("{command} --json")).json();
    let points = results["points"].as_array().unwrap();
    assert!(points.len() == 2 && points.iter().all(|point| point["t_star"].is_number() && point["seed"] == 3));
    let stored = workspace.files("night");
    assert!(stored.values().all(|contents| !String::from_utf8_lossy(contents).contains("forecast")));
}

#[test]
fn a_dry_run_says_when_the_run_would_end_before_t_star() {
    let workspace = Workspace::new();
    let line = "run -L 30 --rho 0.87 --dry-run";
    let text = workspace.run(line).out;
    assert!(text.contains("t = 1,000,000, which is before t*") && text.contains("--stop-below"), "{text}");
    let mended = workspace.run(&format!("{line} --stop-below 0.3 --json")).json();
    assert!(mended["points"][0]["t_end"].as_f64() > mended["t_star_forecast"].as_f64(), "{mended}");
    assert!(mended["t_star_low"].as_f64() > Some(1e6), "{mended}");
}

#[test]
fn a_dry_run_for_more_threads_than_there_are_cores_says_that_it_scales() {
    let text = Workspace::new().run("run -L 4 --rho 0.5 --replicas 1048576 --until 1 --threads 1500 --dry-run").out;
    assert!(text.contains("assumes a core for each thread"), "{text}");
}

#[test]
fn bad_hours_cores_and_lists_are_refused() {
    let workspace = Workspace::new();
    for (flags, words) in [
        ("--hours 0", "hours 0 is not above 0"),
        ("--hours -1", "hours -1 is not above 0"),
        ("--hours nan", "hours"),
        ("--cores 0", "cores 0 is not between 1"),
        ("--hours 1 -L 10,20", "side (-L) is a list too"),
        ("--hours 1 --replicas 512", "cannot be used with"),
        ("--rho 85", "for 85% write 0.85"),
    ] {
        workspace.assert_refuses(&format!("forecast {flags}"), 2, words);
    }
}
