//! Signals, and a second process. Tests wait for what a run has done, never for a length of time.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::program::Desk;

/// A process that does not outlive a failed test.
pub struct Running(Child);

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

    /// Sends the signal, and returns the exit code and standard output.
    pub fn stop(&mut self, signal: &str) -> (Option<i32>, String) {
        let kill = format!("kill -s {signal} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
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
    assert_survives_twenty_kills("run -L 8 --rho 0.78 --until 4000 --replicas 65536");
}

#[test]
fn a_time_average_killed_at_twenty_moments_ends_as_an_unbroken_one() {
    assert_survives_twenty_kills("run -L 6 -M 2 --rho 0.78 --until 4000 --replicas 65536 --time-average --vary-graph");
}

/// A moment is so many checkpoints after the start, and then so many microseconds, which puts
/// some in the middle of a write. The run goes to t = 4000, and has work for about a thousand checkpoints.
fn assert_survives_twenty_kills(line: &str) {
    let desk = Desk::new();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(20);
    let checkpoint = || fs::read(desk.path("killed/checkpoint.bin")).ok();
    let has_finished_a_batch = || desk.json("killed/summary.json")["t_end"].as_f64() > Some(3900.0);
    for moment in 0.. {
        // On a busy machine, twenty moments may not add up to one batch.
        if moment >= 20 && has_finished_a_batch() {
            break;
        }
        let machine = format!("--threads {} --kernel {}", random.random_range(1..4), ["auto", "portable"][moment % 2]);
        let mut run = Running::start(desk.command(&format!("{line} {machine} --checkpoint-every 0.001 --out killed")));
        for _ in 0..random.random_range(0..6).min(moment) {
            let seen = checkpoint();
            run.wait_until(|| checkpoint() != seen);
        }
        sleep(Duration::from_micros(random.random_range(0..8000)));
        run.0.kill().unwrap();
        assert_eq!(run.0.wait().unwrap().signal(), Some(9), "moment {moment}");
        if desk.path("killed/summary.json").exists() {
            assert_eq!(desk.json("killed/summary.json")["finished"], false);
            assert!(desk.text("killed/curves.csv").split_inclusive('\n').all(|row| row.ends_with('\n')));
        }
    }
    let notes = desk.run(&format!("{line} --out killed")).notes;
    assert!(notes.contains("resuming") && !notes.contains("with 0 of"), "{notes}");
    desk.run(&format!("{line} --out unbroken"));
    desk.assert_same_results("killed", "unbroken");
}

/// Resumes a run that had no end in reach up to a time just past its own, and compares.
fn assert_resumes(desk: &Desk, folder: &str) {
    let summary = desk.json(&format!("{folder}/summary.json"));
    assert_eq!(summary["finished"], false);
    let line = format!("run {folder}/run.toml --until {}", 2.0 * summary["t_end"].as_f64().unwrap());
    assert!(desk.run(&format!("{line} --out {folder}")).notes.contains("resuming"));
    desk.run(&format!("{line} --out unbroken"));
    desk.assert_same_results(folder, "unbroken");
}

#[test]
fn sigterm_stores_a_batch_in_flight_though_no_checkpoint_is_due() {
    let (desk, slow) = (Desk::new(), "a/points/cubic-L20-layers1-m3-rho0.9");
    let line = "sweep --rho 0.3,0.9 --replicas 512 --threads 2 --checkpoint-every 86400 --out a";
    let mut sweep = Running::start(desk.command(line));
    // By the time that one thread has finished the liquid, the other has begun the glass.
    let mut notes = BufReader::new(sweep.0.stderr.take().unwrap()).lines();
    assert!(notes.any(|note| note.unwrap().starts_with("[1/2]")));
    assert!(!desk.path(slow).exists());
    assert_eq!(sweep.stop("TERM").0, Some(128 + 15));
    assert!(notes.any(|note| note.unwrap().contains("the same command resumes")));
    assert_eq!(desk.text("a/times.csv").lines().count(), 3);
    assert_resumes(&desk, slow);
}

#[test]
fn ctrl_c_prints_and_stores_what_there_is() {
    let desk = Desk::new();
    let mut run =
        Running::start(desk.command("run -L 8 --until 1e9 --replicas 1024 --checkpoint-every 0.01 --json --out a"));
    run.wait_until(|| desk.path("a/summary.json").exists());
    assert_eq!(run.stop("INT"), (Some(128 + 2), desk.text("a/summary.json")));
    assert_resumes(&desk, "a");
}

#[test]
fn a_second_process_is_turned_away_for_as_long_as_the_first_lives() {
    let desk = Desk::new();
    let mut first = Running::start(desk.command("run -L 4 --until 1e9 --threads 1 --checkpoint-every 86400 --out a"));
    first.wait_until(|| desk.path("a/run.toml").exists());
    desk.assert_refuses("run -L 4 --until 1 --out a", 1, "another kascope process is writing to a");
    drop(first);
    desk.run("run -L 4 --until 1 --out a");
}
