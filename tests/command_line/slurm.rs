//! The sbatch script, run by bash alone. `.ci/slurm` runs it on a real Slurm.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::interruptions::Running;
use crate::program::{Printed, Workspace};

/// Task `index` of the array in job.sh, which starts in another folder than the script was made in.
fn task(workspace: &Workspace, index: u32) -> Command {
    workspace.write("elsewhere/.keep", "");
    let mut command = Command::new("bash");
    command.arg(workspace.path("job.sh")).current_dir(workspace.path("elsewhere"));
    command.env("SLURM_ARRAY_JOB_ID", "77").env("SLURM_ARRAY_TASK_ID", index.to_string());
    command.env("SLURM_CPUS_PER_TASK", "1");
    command
}

#[test]
fn the_script_does_the_work_of_one_machine_whatever_the_folder_is_called() {
    let out = "it's \"a\" $(touch x) `touch y` $HOME;*\\\n#SBATCH é";
    for line in ["run -L 5 --rho 0.6 --g4 --until 30", "sweep -L 5 --rho 0,5:0,7:0,1 --fit-range 0,5:0,6 --seed 4"] {
        let workspace = Workspace::new();
        let script =
            Printed::from(workspace.command(&format!("{line} --slurm 2 --out")).arg(out).output().unwrap()).out;
        assert!(script.contains("#SBATCH --array=0-1\n") && script.contains("--dependency="), "{script}");
        workspace.write("job.sh", script);
        for mut job in [task(&workspace, 1), task(&workspace, 0)] {
            assert_eq!(Printed::from(job.output().unwrap()).code, Some(0));
        }
        assert_eq!(Printed::from(task(&workspace, 0).arg("merge").output().unwrap()).code, Some(0));
        workspace.run(&format!("{line} --out one"));
        workspace.assert_same_results(out, "one");
        assert!(workspace.files("elsewhere").is_empty());
    }
}

#[test]
fn a_task_takes_the_cpus_that_it_is_allotted() {
    let workspace = Workspace::new();
    let script = workspace.run("run -L 4 --until 1 --threads 3 --slurm 2 --out a").out;
    assert!(script.contains("#SBATCH --cpus-per-task=3\n"));
    workspace.write("job.sh", script);
    let printed = Printed::from(task(&workspace, 0).env("SLURM_CPUS_PER_TASK", "5000").output().unwrap());
    assert!(printed.code == Some(2) && printed.notes.contains("threads 5000"), "{printed:?}");
}

#[test]
fn a_task_stores_its_work_on_either_signal_and_requeues_itself_only_when_out_of_time() {
    for (signal, asked) in [("TERM", ""), ("USR1", "requeue 77_1\n")] {
        let workspace = Workspace::new();
        workspace.write("job.sh", workspace.run("run -L 4 --until 1e9 --checkpoint-every 0.01 --slurm 2 --out a").out);
        workspace.write("elsewhere/asked", "");
        workspace.write("bin/scontrol", "#!/bin/sh\necho \"$@\" >> asked\n");
        std::fs::set_permissions(workspace.path("bin/scontrol"), PermissionsExt::from_mode(0o755)).unwrap();
        let mut command = task(&workspace, 1);
        command.env("PATH", format!("{}:{}", workspace.path("bin").display(), std::env::var("PATH").unwrap()));
        let mut job = Running::start(command);
        job.wait_until(|| workspace.path("a/shard-1-of-2/checkpoint.bin").exists());
        let (code, out) = job.stop(signal);
        assert!(code == Some(128 + 15) && out.contains("Unfinished"), "{signal}: {code:?}, {out}");
        assert_eq!(workspace.text("elsewhere/asked"), asked);
    }
}

#[test]
fn an_array_that_slurm_rejects_by_default_comes_with_a_warning() {
    let notes = |shards: u32| {
        Workspace::new().run(&format!("run -L 4 --until 1 --replicas 1e6 --slurm {shards} --out a")).notes
    };
    assert!(notes(1002).contains("MaxArraySize") && !notes(1001).contains("MaxArraySize"));
}
