//! One bit for every site of every replica of a batch.

use crate::huge_pages::HugePages;

pub const BATCH_REPLICAS: usize = 512;

/// One site in all replicas of a batch: one cache line.
pub type Word = [u64; BATCH_REPLICAS / 64];

#[inline(always)]
pub fn has_replica(word: &Word, replica: usize) -> bool {
    word[replica / 64] >> (replica % 64) & 1 == 1
}

/// A word for each site.
pub type Plane = HugePages<Word>;

impl Plane {
    /// The bit of every site in one replica.
    pub fn replica(&self, replica: usize) -> Vec<bool> {
        self.iter().map(|word| has_replica(word, replica)).collect()
    }
}
