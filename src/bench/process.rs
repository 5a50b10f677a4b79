//! The memory of this process, where the system tells.

/// `VmRSS` is what it holds now, and `VmHWM` the most that it has held.
pub fn bytes(field: &str) -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix(field))?.split_whitespace().nth(1)?;
    Some(1024.0 * kilobytes.parse::<f64>().ok()?)
}
