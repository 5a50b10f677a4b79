//! A limit on the process's memory costs threads, or gets a refusal in words.

use std::process::Command;

use crate::program::{PROGRAM, Printed, Workspace};

/// `limit` is the flag of `ulimit` and its kilobytes.
fn under(limit: &str, line: &str) -> Printed {
    let script = format!("ulimit {limit} && exec \"$0\" {line}");
    Command::new("bash").args(["-c", &script, PROGRAM]).output().unwrap().into()
}

#[test]
fn a_run_under_ulimit_takes_fewer_threads_and_gives_the_same_digits() {
    let line = "run -L 80 --rho 0.5 --until 0.01 --replicas 3072 --threads 6";
    let free = Workspace::new().run(line);
    for limit in ["-v 500000", "-d 400000"] {
        let printed = under(limit, line);
        assert!(
            printed.code == Some(0) && printed.notes.contains("of 6 threads, as memory allows no more"),
            "{printed:?}"
        );
        assert_eq!(printed.out, free.out);
    }
    let printed = under("-v 300000", "run -L 150");
    assert!(printed.code == Some(2) && printed.notes.contains("is available"), "{printed:?}");
}

/// The kernel's record of the most memory that the process has held, read until it ends.
#[cfg(target_os = "linux")]
#[test]
fn the_forecast_of_memory_grows_with_the_replicas_as_the_real_peak_does() {
    let workspace = Workspace::new();
    let forecast_and_peak = |replicas: u32| {
        let line = format!("run -L 3 --rho 0.5 --until 10 --g4 --tracers --threads 1 --replicas {replicas}");
        let forecast = workspace.run(&format!("{line} --dry-run --json")).json()["memory_bytes"].as_f64().unwrap();
        let mut process = workspace.command(&line).stdout(std::process::Stdio::null()).spawn().unwrap();
        let mut kilobytes = 0.0;
        while process.try_wait().unwrap().is_none() {
            let status = std::fs::read_to_string(format!("/proc/{}/status", process.id())).unwrap_or_default();
            let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
            kilobytes = peak.map_or(kilobytes, |peak| peak.parse().unwrap());
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        (forecast, 1024.0 * kilobytes)
    };
    let (few_forecast, few_peak) = forecast_and_peak(1 << 17);
    let (many_forecast, many_peak) = forecast_and_peak(1 << 21);
    let ratio = (many_forecast - few_forecast) / (many_peak - few_peak);
    assert!(many_peak < many_forecast && (0.8..2.0).contains(&ratio), "{many_forecast}, {many_peak}: {ratio}");
}
