//! Finished results stay until the work that extends them has finished too.

use crate::interruptions::Running;
use crate::program::Workspace;

/// Starts the command, and interrupts it once the `field` of this summary is above a value.
fn interrupt(workspace: &Workspace, line: &str, summary: &str, field: &str, above: f64) {
    let mut running = Running::start(workspace.command(&format!("{line} --checkpoint-every 0.01")));
    running.wait_until(|| workspace.path(summary).exists() && workspace.json(summary)[field].as_f64() > Some(above));
    assert_eq!(running.stop("INT").0, Some(130));
}

#[test]
fn an_interrupted_extension_leaves_the_results_and_the_first_command_gives_them_again() {
    for method in ["", "--time-average"] {
        let workspace = Workspace::new();
        let line = format!("run -L 6 --rho 0.74 --replicas 1536 {method}");
        let first = workspace.run(&format!("{line} --until 200 --out a")).out;
        workspace.copy(&workspace.path("a"), "before");
        interrupt(&workspace, &format!("{line} --until 2e8 --out a"), "a/extension-1/summary.json", "t_end", 1000.0);
        workspace.assert_same_results("a", "before");

        let again = workspace.run(&format!("{line} --until 200 --out a"));
        assert_eq!(again.out, first);
        assert!(again.notes.contains("all of this work already") && again.notes.contains("extension-1"), "{again:?}");

        // The end that was meant is shorter than what the mistyped one has reached.
        workspace.run(&format!("{line} --until 800 --out a"));
        workspace.run(&format!("{line} --until 800 --out fresh"));
        workspace.assert_same_results("a", "fresh");
        assert!(workspace.path("a/extension-1/checkpoint.bin").exists() && !workspace.path("a/extension-2").exists());
    }
}

#[test]
fn an_interrupted_extension_resumes_and_then_replaces_the_results() {
    let workspace = Workspace::new();
    let line = "run -L 6 --rho 0.74 --until 2000 --time-average";
    workspace.run(&format!("{line} --replicas 1024 --out a"));
    interrupt(
        &workspace,
        &format!("{line} --replicas 131072 --out a"),
        "a/extension-1/summary.json",
        "replicas",
        1024.0,
    );
    assert_eq!(workspace.json("a/summary.json")["replicas"], 1024);
    workspace.write("a/extension-1/notes.txt", "mine");
    let notes = workspace.run(&format!("{line} --replicas 131072 --out a")).notes;
    assert!(notes.contains("resuming") && !notes.contains("with 2 of"), "{notes}");
    workspace.run(&format!("{line} --replicas 131072 --out fresh"));
    workspace.assert_same_results("a", "fresh");
    assert_eq!(Vec::from_iter(workspace.files("a/extension-1").into_keys()), ["notes.txt"]);
}

#[test]
fn a_sweep_keeps_its_fits_while_a_further_point_is_unfinished_and_does_not_fit_that_point() {
    let workspace = Workspace::new();
    let line = "sweep -L 20 --replicas 1024 --out a --rho 0.60:0.76:0.04";
    let first = workspace.run(line).out;
    workspace.copy(&workspace.path("a"), "before");
    let fitted = workspace.json("a/fits.json")["over_density"][0]["power_law"].clone();
    assert!(fitted["rho_c"].is_number(), "{fitted}");
    let point = "a/extension-1/points/cubic-L20-layers1-m3-rho0.83/summary.json";
    interrupt(&workspace, &format!("{line},0.83"), point, "t_star", 0.0);
    workspace.assert_same_results("a", "before");
    assert_eq!(workspace.run(line).out, first);
    let growing = &workspace.json("a/extension-1/fits.json")["over_density"][0];
    assert_eq!(growing["left_out"].as_array().unwrap().last().unwrap(), 0.83);
    assert_eq!(growing["left_out_reasons"].as_array().unwrap().last().unwrap(), "unfinished");
    assert_eq!(growing["power_law"]["points"], 5);
}

#[test]
fn a_finished_extension_of_a_sweep_leaves_no_subfolder() {
    let workspace = Workspace::new();
    let line = "sweep -L 5 --rho 0.5,0.6 --replicas 1024 --checkpoint-every 0.001";
    workspace.run(&format!("{line} --until 10 --out a"));
    workspace.run(&format!("{line} --until 1e4 --out a"));
    workspace.run(&format!("{line} --until 1e4 --out fresh"));
    workspace.assert_same_results("a", "fresh");
    assert!(!workspace.path("a/extension-1").exists());
}
