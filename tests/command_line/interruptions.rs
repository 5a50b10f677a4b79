//! Signals, and a second process. Tests wait for what a run has done, never for a length of time.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::thread::sleep;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::checkpoint::{Stage, stages};
use crate::program::{PROGRAM, Workspace};

/// A process that does not outlive a failed test.
pub struct Running(pub Child);

impl Running {
    pub fn start(mut command: Command) -> Self {
        Self(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
    }

    pub fn wait_until(&mut self, mut has_happened: impl FnMut() -> bool) {
        while !has_happened() {
            assert_eq!(self.0.try_wait().unwrap(), None, "it ended by itself");
            sleep(Duration::from_micros(200));
        }
    }

    fn signal(&self, signal: &str) {
        let kill = format!("kill -s {signal} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Sends the signal, and returns the exit code and standard output.
    pub fn stop(&mut self, signal: &str) -> (Option<i32>, String) {
        self.signal(signal);
        let mut out = String::new();
        self.0.stdout.take().unwrap().read_to_string(&mut out).unwrap();
        (self.0.wait().unwrap().code(), out)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn a_run_killed_at_twenty_moments_ends_as_an_unbroken_one() {
    assert_survives_twenty_kills("run -L 8 --rho 0.78 --until 4000 --replicas 65536", 8 * 8 * 8, None);
}

#[test]
fn a_time_average_killed_at_twenty_moments_ends_as_an_unbroken_one() {
    let line = "run -L 6 -M 2 --rho 0.78 --until 4000 --replicas 65536 --time-average --vary-graph";
    assert_survives_twenty_kills(line, 6 * 6 * 6 * 2, None);
}

#[test]
fn tracers_killed_at_twenty_moments_end_as_unbroken_ones() {
    let line = "run -L 8 --rho 0.78 --until 4000 --replicas 65536 --tracers --time-average";
    assert_survives_twenty_kills(line, 8 * 8 * 8, Some(6));
}

/// A moment is so many checkpoints after the start, and then so many microseconds, which puts
/// some in the middle of a write. The run goes to t = 4000, and has work for about a thousand checkpoints.
///
/// The kills go on past twenty until a batch has finished, and until several have left a batch in
/// flight that the next process carried on. If that never happens, the run ends and the test fails.
fn assert_survives_twenty_kills(line: &str, sites: u64, labelled: Option<u64>) {
    const RESUMED_IN_FLIGHT: usize = 5;
    let workspace = Workspace::new();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(20);
    let checkpoint = || fs::read(workspace.path("killed/checkpoint.bin")).ok();
    let mut stored: Vec<Stage> = Vec::new();
    let mut resumed_in_flight = 0;
    let mut moment = 0;
    while moment < 20 || resumed_in_flight < RESUMED_IN_FLIGHT || !stored.contains(&Stage::Finished) {
        let machine = format!("--threads {} --kernel {}", random.random_range(1..4), ["auto", "portable"][moment % 2]);
        let mut run =
            Running::start(workspace.command(&format!("{line} {machine} --checkpoint-every 0.001 --out killed")));
        for _ in 0..random.random_range(0..6).min(moment) {
            let seen = checkpoint();
            run.wait_until(|| checkpoint() != seen);
        }
        sleep(Duration::from_micros(random.random_range(0..8000)));
        run.0.kill().unwrap();
        let progress = format!("moment {moment}, with {resumed_in_flight} resumed in flight");
        assert_eq!(run.0.wait().unwrap().signal(), Some(9), "{progress}");
        if workspace.path("killed/summary.json").exists() {
            assert_eq!(workspace.json("killed/summary.json")["finished"], false);
            assert!(workspace.text("killed/curves.csv").split_inclusive('\n').all(|row| row.ends_with('\n')));
        }
        let stored_now = checkpoint().map(|bytes| stages(&bytes, sites, labelled)).unwrap_or_default();
        resumed_in_flight += usize::from(went_on_from_mid_batch(&stored, &stored_now));
        stored = stored_now;
        moment += 1;
    }
    let notes = workspace.run(&format!("{line} --out killed")).notes;
    assert!(notes.contains("resuming") && !notes.contains("with 0 of"), "{notes}");
    workspace.run(&format!("{line} --out unbroken"));
    workspace.assert_same_results("killed", "unbroken");
}

/// Whether a batch that was in flight `before` has come further. Checks that no batch has gone
/// back, as one would that was begun again from t = 0.
fn went_on_from_mid_batch(before: &[Stage], after: &[Stage]) -> bool {
    let mut went_on = false;
    for (batch, &earlier) in before.iter().enumerate() {
        let later = after[batch];
        assert!(later >= earlier, "batch {batch} went back from {earlier:?} to {later:?}");
        went_on |= matches!(earlier, Stage::InFlight { picks: 1.. }) && later > earlier;
    }
    went_on
}

/// Resumes a run that had no end in reach up to a time just past its own, and compares.
fn assert_resumes(workspace: &Workspace, folder: &str) {
    let summary = workspace.json(&format!("{folder}/summary.json"));
    assert_eq!(summary["finished"], false);
    let line = format!("run {folder}/run.toml --until {}", 2.0 * summary["t_end"].as_f64().unwrap());
    assert!(workspace.run(&format!("{line} --out {folder}")).notes.contains("resuming"));
    workspace.run(&format!("{line} --out unbroken"));
    workspace.assert_same_results(folder, "unbroken");
}

#[test]
fn sigterm_stores_a_batch_in_flight_though_no_checkpoint_is_due() {
    let workspace = Workspace::new();
    let slow = "a/points/cubic-L20-layers1-m3-rho0.9";
    let line = "sweep --rho 0.3,0.9 --replicas 512 --threads 2 --checkpoint-every 86400 --out a";
    let mut sweep = Running::start(workspace.command(line));
    // By the time that one thread has finished the liquid, the other has begun the glass.
    let mut notes = BufReader::new(sweep.0.stderr.take().unwrap()).lines();
    assert!(notes.any(|note| note.unwrap().starts_with("[1/2]")));
    assert!(!workspace.path(slow).exists());
    assert_eq!(sweep.stop("TERM").0, Some(128 + 15));
    assert!(notes.any(|note| note.unwrap().contains("the same command resumes")));
    assert_eq!(workspace.text("a/times.csv").lines().count(), 3);
    assert_resumes(&workspace, slow);
}

#[test]
fn ctrl_c_prints_and_stores_what_there_is() {
    let workspace = Workspace::new();
    let mut run = Running::start(
        workspace.command("run -L 8 --until 1e9 --replicas 1024 --checkpoint-every 0.01 --json --out a"),
    );
    run.wait_until(|| workspace.path("a/summary.json").exists());
    assert_eq!(run.stop("INT"), (Some(128 + 2), workspace.text("a/summary.json")));
    assert_resumes(&workspace, "a");
}

#[test]
fn a_second_process_is_turned_away_for_as_long_as_the_first_lives() {
    let workspace = Workspace::new();
    let mut first =
        Running::start(workspace.command("run -L 4 --until 1e9 --threads 1 --checkpoint-every 86400 --out a"));
    first.wait_until(|| workspace.path("a/run.toml").exists());
    workspace.assert_refuses("run -L 4 --until 1 --out a", 1, "another kascope process is writing to a");
    drop(first);
    workspace.run("run -L 4 --until 1 --out a");
}

/// A run that never ends, started by a shell that has first done `trap` to SIGHUP.
fn endless_run(workspace: &Workspace, trap: &str) -> Running {
    let script =
        format!("trap {trap} HUP; exec \"$0\" run -L 8 --until 1e9 --replicas 1024 --checkpoint-every 0.01 --out a");
    let mut command = Command::new("sh");
    command.args(["-c", &script, PROGRAM]).current_dir(workspace.path(""));
    let mut run = Running::start(command);
    run.wait_until(|| workspace.path("a/summary.json").exists());
    run
}

#[test]
fn a_hang_up_stores_the_work() {
    // Under nohup the tests would hand down an ignored SIGHUP. One that is caught is not handed down.
    signal_hook::flag::register(signal_hook::consts::SIGHUP, Arc::new(AtomicBool::new(false))).unwrap();
    let workspace = Workspace::new();
    let (code, out) = endless_run(&workspace, "-").stop("HUP");
    assert!(code == Some(128 + 1) && out.contains("Unfinished"), "{code:?}, {out}");
    assert_resumes(&workspace, "a");
}

#[test]
fn a_hang_up_that_was_ignored_at_the_start_stays_ignored() {
    let workspace = Workspace::new();
    let mut run = endless_run(&workspace, "''");
    run.signal("HUP");
    for _ in 0..5 {
        let seen = fs::read(workspace.path("a/checkpoint.bin")).ok();
        run.wait_until(|| fs::read(workspace.path("a/checkpoint.bin")).ok() != seen);
    }
    assert_eq!(run.stop("TERM").0, Some(128 + 15));
}

#[test]
fn sigterm_ends_the_repeat_of_a_finished_sweep() {
    let workspace = Workspace::new();
    let line = "sweep -L 3 --rho 0.3:0.7:0.002 --replicas 512 --until 0.01 --out a";
    workspace.run(line);
    fs::remove_file(workspace.path("a/fits.json")).unwrap();
    let mut sweep = Running::start(workspace.command(line));
    let mut notes = BufReader::new(sweep.0.stderr.take().unwrap()).lines();
    assert!(notes.any(|note| note.unwrap().contains("holds all of this work already")));
    assert_eq!(sweep.stop("TERM"), (Some(128 + 15), String::new()));
    assert!(!workspace.path("a/fits.json").exists(), "it went on to the end");
}
