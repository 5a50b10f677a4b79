//! Lists of sites and seeds, and lists for `frozen`.

use crate::program::Workspace;

#[test]
fn each_point_of_a_list_of_sites_and_seeds_is_what_run_gives() {
    let workspace = Workspace::new();
    let model = "--graph rrg --rho 0.6 --replicas 1024";
    let printed = workspace.run(&format!("sweep {model} --sites 100,200 --seed 1:2 --out a"));
    assert!(printed.out.contains("N = 200, seed 2"), "{}", printed.out);
    assert_eq!(workspace.text("a/times.csv").lines().count(), 5);
    for (sites, seed) in [(100, 1), (100, 2), (200, 1), (200, 2)] {
        let alone = format!("{sites}-{seed}");
        workspace.run(&format!("run {model} --sites {sites} --seed {seed} --out {alone}"));
        workspace.assert_same_results(&format!("a/points/rrg-N{sites}-z6-m3-rho0.6-seed{seed}"), &alone);
    }
    workspace.run("sweep a/run.toml --out b");
    workspace.assert_same_results("b", "a");
}

#[test]
fn a_sweep_gains_a_seed_without_doing_the_first_again_and_fits_each_apart() {
    let workspace = Workspace::new();
    let line = "sweep -L 5 --rho 0.4:0.7:0.05 --replicas 1024 --json";
    let first = workspace.run(&format!("{line} --out a")).json();
    let both = workspace.run(&format!("{line} --seed 1,2 --out a")).json();
    assert_eq!(std::fs::read_dir(workspace.path("a/points")).unwrap().count(), 14);
    assert_eq!(both["over_density"][0], first["over_density"][0]);
    assert_eq!(both["over_density"][2], workspace.run(&format!("{line} --seed 2 --out b")).json()["over_density"][0]);
}

#[test]
fn frozen_gives_a_row_for_each_point_of_its_lists() {
    let workspace = Workspace::new();
    let line = "frozen -L 6,8 --rho 0.7:0.9:0.1 --replicas 512";
    let rows = workspace.run(&format!("{line} --out a")).out;
    assert_eq!(rows.lines().filter(|row| row.starts_with("L = ")).count(), 6, "{rows}");
    assert_eq!(workspace.text("a/frozen.csv").lines().count(), 7);
    assert!(workspace.text("a/frozen.svg").contains("L = 8"));
    let listed = workspace.run(&format!("{line} --json")).json();
    let points = listed["points"].as_array().unwrap();
    assert!(points[0]["share_with_frozen"].as_f64() < points[2]["share_with_frozen"].as_f64());
    for point in points {
        let alone =
            workspace.run(&format!("frozen -L {} --rho {} --replicas 512 --json", point["side"], point["rho"])).json();
        assert!(point.as_object().unwrap().iter().all(|(name, value)| alone[name] == *value), "{point}");
    }
}
