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
