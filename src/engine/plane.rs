//! One bit for every site of every replica of a batch.

use crate::error::Result;
use crate::huge_pages::HugePages;
use crate::model::Realisation;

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
    /// A copy of the `words` without the pinned particles.
    pub fn free_particles(words: &[Word], realisation: &Realisation) -> Result<Self> {
        let mut free = Self::copy_of(words)?;
        realisation.pinned_sites().for_each(|site| free[site] = Word::default());
        Ok(free)
    }

    /// The bit of every site in one replica.
    pub fn replica(&self, replica: usize) -> Vec<bool> {
        self.iter().map(|word| has_replica(word, replica)).collect()
    }

    /// Writes the bits of these sites into a `table`, which has a row for each replica and a column for each of them.
    pub fn read_table(&self, sites: &[usize], table: &mut [bool]) {
        for lane in 0..Word::default().len() {
            for (first, some) in (0..).step_by(64).zip(sites.chunks(64)) {
                let of_sites = std::array::from_fn(|index| some.get(index).map_or(0, |&site| self[site][lane]));
                for (replica, bits) in (64 * lane..).zip(transposed(of_sites)) {
                    let cells = bits.to_le_bytes().map(|byte| BITS_OF_BYTES[usize::from(byte)]);
                    table[replica * sites.len() + first..][..some.len()]
                        .copy_from_slice(&cells.as_flattened()[..some.len()]);
                }
            }
        }
    }

    /// The reverse of [`Self::read_table`]. A site that is named twice gets its last column.
    pub fn write_table(&mut self, sites: &[usize], table: &[bool]) {
        for lane in 0..Word::default().len() {
            for (first, some) in (0..).step_by(64).zip(sites.chunks(64)) {
                let of_replicas = std::array::from_fn(|bit| {
                    let cells = &table[(64 * lane + bit) * sites.len() + first..][..some.len()];
                    cells.iter().rev().fold(0, |bits, &cell| bits << 1 | u64::from(cell))
                });
                for (&site, bits) in some.iter().zip(transposed(of_replicas)) {
                    self[site][lane] = bits;
                }
            }
        }
    }
}

/// The bits of each byte, the lowest first.
static BITS_OF_BYTES: [[bool; 8]; 256] = {
    let mut table = [[false; 8]; 256];
    let mut place = 0;
    while place < 8 * 256 {
        table[place / 8][place % 8] = (place / 8) >> (place % 8) & 1 == 1;
        place += 1;
    }
    table
};

/// Transposes a 64 × 64 matrix of bits, by swapping the off-diagonal blocks at each scale.
pub(super) fn transposed(mut rows: [u64; 64]) -> [u64; 64] {
    for width in [32, 16, 8, 4, 2, 1] {
        let low_columns = u64::MAX / ((1 << width) + 1);
        for block in rows.chunks_mut(2 * width) {
            let (upper, lower) = block.split_at_mut(width);
            for (above, below) in upper.iter_mut().zip(lower) {
                let differ = ((*above >> width) ^ *below) & low_columns;
                *above ^= differ << width;
                *below ^= differ;
            }
        }
    }
    rows
}
