//! A sweep gives a fit only where its parameters mean something.

use serde_json::Value;

use crate::program::Workspace;

#[track_caller]
fn assert_no_fits(fits: &Value, words: &str) {
    for form in ["power_law", "double_exponential"] {
        assert!(fits[form]["amplitude"].is_null(), "{fits}");
        assert!(fits[form]["message"].as_str().unwrap().contains(words), "{fits}");
    }
}

#[test]
fn a_floor_that_nears_one_over_e_is_not_taken_for_a_divergence() {
    let workspace = Workspace::new();
    let out = workspace.run("sweep -L 8 -m 2 --rho 0.40:0.60:0.025 --until 1e3 --replicas 1024 --out a").out;
    assert!(out.contains("left out, as frozen particles change t*: ρ = 0.40, 0.425"), "{out}");
    let fits = &workspace.json("a/fits.json")["over_density"][0];
    assert_no_fits(fits, "too few points");
    assert_eq!(fits["left_out_reasons"], serde_json::json!(vec!["frozen"; 9]));
    assert!(workspace.text("a/t_star.svg").contains("not fitted"));
}

#[test]
fn the_free_gas_has_no_divergence() {
    let workspace = Workspace::new();
    for seed in 1..4 {
        let line = format!("sweep -L 8 -m 5 --rho 0.5:0.9:0.08 --time-average --seed {seed} --json --out {seed}");
        let fits = workspace.run(&line).json();
        assert_no_fits(&fits["over_density"][0], "t* does not rise");
        assert_no_fits(&fits["over_density"][1], "");
    }
}

#[test]
fn reduced_chi_squared_is_near_one_over_seeds_where_the_form_holds() {
    let workspace = Workspace::new();
    let fits = workspace.run("sweep -L 10 --rho 0.66:0.76:0.02 --until 100 --seed 1:40 --json --out a").json();
    let of_t_star = fits["over_density"].as_array().unwrap().iter().filter(|fits| fits["time"] == "t_star");
    let found = Vec::from_iter(of_t_star.map(|fits| fits["power_law"]["reduced_chi_squared"].as_f64().unwrap()));
    // Each value has only two degrees of freedom, and scatters by about 1.5.
    let mean = found.iter().sum::<f64>() / 40.0;
    assert!(found.len() == 40 && (mean - 1.0).abs() < 2.0 * 1.5 / 40f64.sqrt(), "{found:?}");
}

#[test]
fn a_sweep_over_sizes_shows_the_densities_obtained_and_is_drawn_against_the_size() {
    let workspace = Workspace::new();
    let out = workspace.run("sweep -L 6,7,8,9 --rho 0.7 --replicas 1024 --out a").out;
    assert!(out.contains("ρ obtained") && out.contains("0.6991") && !out.contains("too few"), "{out}");
    assert!(workspace.text("a/t_star.svg").contains("against L"));
    let table = workspace.text("a/t_star.csv");
    let places = Vec::from_iter(table.lines().skip(1).map(|row| row.split(',').nth(1).unwrap()));
    assert_eq!(places, ["6", "7", "8", "9"]);
    assert_eq!(workspace.json("a/points/cubic-L6-layers1-m3-rho0.7/summary.json")["rho_obtained"], 151.0 / 216.0);
    assert!(workspace.run("run -L 6 --rho 0.7 --until 1").out.contains("151 particles (so ρ = 0.6991)"));
}
