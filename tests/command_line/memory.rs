//! A limit on the process's memory costs threads, or gets a refusal in words.

use std::process::Command;

use crate::program::{Desk, PROGRAM, Said};

/// `limit` is the flag of `ulimit` and its kilobytes.
fn under(limit: &str, line: &str) -> Said {
    let script = format!("ulimit {limit} && exec \"$0\" {line}");
    Command::new("bash").args(["-c", &script, PROGRAM]).output().unwrap().into()
}

#[test]
fn a_run_under_ulimit_takes_fewer_threads_and_gives_the_same_digits() {
    let line = "run -L 80 --rho 0.5 --until 0.01 --replicas 3072 --threads 6";
    let free = Desk::new().run(line);
    for limit in ["-v 500000", "-d 400000"] {
        let said = under(limit, line);
        assert!(said.code == Some(0) && said.notes.contains("of 6 threads, as memory allows no more"), "{said:?}");
        assert_eq!(said.out, free.out);
    }
    let said = under("-v 300000", "run -L 150");
    assert!(said.code == Some(2) && said.notes.contains("is available"), "{said:?}");
}
