//! Reading from a checkpoint how far each batch has come, by the layout at the head of src/files/checkpoint.rs.

/// In the order in which a batch passes through them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    NotBegun,
    InFlight { picks: u64 },
    Finished,
}

/// The stage of each batch of a run on so many sites, which does not measure g4. With tracers, it
/// has so many `labelled` replicas.
pub fn stages(checkpoint: &[u8], sites: u64, labelled: Option<u64>) -> Vec<Stage> {
    const CHECKSUM_BYTES: usize = 4;
    let mut reader = Reader(&checkpoint[..checkpoint.len() - CHECKSUM_BYTES]);
    let _magic_and_format = reader.bytes(16);
    let run_file = reader.text();
    let time_average = run_file.contains("time_average = true");
    let replicas: usize = run_file.lines().find_map(|line| line.strip_prefix("replicas = ")).unwrap().parse().unwrap();
    let _shard = reader.text();
    let stages = Vec::from_iter((0..replicas / 512).map(|_| reader.batch(sites, time_average, labelled)));
    for _batch in &stages {
        let _frozen_sums = reader.skip_list(32);
    }
    assert!(reader.0.is_empty());
    stages
}

/// The bytes that are left.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn bytes(&mut self, count: u64) -> &'a [u8] {
        self.0.split_off(..count as usize).expect("the checkpoint is cut short")
    }

    fn number(&mut self) -> u64 {
        u64::from_le_bytes(self.bytes(8).try_into().unwrap())
    }

    fn text(&mut self) -> &'a str {
        let length = self.number();
        str::from_utf8(self.bytes(length)).unwrap()
    }

    /// Skips a count and so many items of this size, and returns the count.
    fn skip_list(&mut self, item_bytes: u64) -> u64 {
        let count = self.number();
        self.bytes(count * item_bytes);
        count
    }

    fn batch(&mut self, sites: u64, time_average: bool, labelled: Option<u64>) -> Stage {
        let bytes_a_time = if labelled.is_some() { 32 } else { 16 };
        let bytes_a_lag = bytes_a_time + 8;
        let plane_bytes = 64 * sites;
        let times_measured = self.skip_list(bytes_a_time);
        if time_average {
            for _period in 0..self.number() {
                let _first_and_last_tick = self.bytes(16);
                self.skip_list(bytes_a_lag);
            }
        }
        let is_in_flight = self.number() == 1;
        if !is_in_flight {
            return if times_measured == 0 { Stage::NotBegun } else { Stage::Finished };
        }
        let picks = self.number();
        self.bytes(plane_bytes);
        if time_average {
            let _steps_done = self.number();
            self.skip_list(bytes_a_lag);
            self.skip_list(plane_bytes);
        }
        if let Some(labelled) = labelled {
            self.bytes(plane_bytes + 8 * labelled * sites);
        }
        Stage::InFlight { picks }
    }
}
