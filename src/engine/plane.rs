//! One bit for every site of every replica of a batch.

use std::ops::{Deref, DerefMut, Range};

use memmap2::MmapMut;

use crate::error::{Error, Result};
use crate::wording;

pub const BATCH_REPLICAS: usize = 512;

/// One site in all replicas of a batch: one cache line.
pub type Word = [u64; BATCH_REPLICAS / 64];

#[inline(always)]
pub fn has_replica(word: &Word, replica: usize) -> bool {
    word[replica / 64] >> (replica % 64) & 1 == 1
}

const HUGE_PAGE_BYTES: usize = 2 << 20;

/// A word for each site, aligned to cache lines.
///
/// Picks land anywhere, so with 4 kB pages most loads would miss the TLB too. All but small planes
/// therefore start on a huge-page boundary and, on Linux, ask for huge pages.
#[derive(Debug)]
pub struct Plane {
    map: MmapMut,
    bytes: Range<usize>,
}

impl Plane {
    pub fn zeroed(sites: usize) -> Result<Self> {
        let length = sites * size_of::<Word>();
        let page = if length >= HUGE_PAGE_BYTES / 8 { HUGE_PAGE_BYTES } else { size_of::<Word>() };
        let map = MmapMut::map_anon(length.next_multiple_of(page) + page).map_err(|cause| {
            Error::failed(format!("cannot get {} of memory: {cause}", wording::bytes(length as u64)))
        })?;
        // Only a wish: without huge pages the plane works all the same.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        let start = map.as_ptr().addr().wrapping_neg() % page;
        Ok(Self { map, bytes: start..start + length })
    }

    pub fn copy_of(words: &[Word]) -> Result<Self> {
        let mut plane = Self::zeroed(words.len())?;
        plane.copy_from_slice(words);
        Ok(plane)
    }

    /// The bit of every site in one replica.
    pub fn replica(&self, replica: usize) -> Vec<bool> {
        self.iter().map(|word| has_replica(word, replica)).collect()
    }

    pub fn set_replica(&mut self, replica: usize, bits: &[bool]) {
        let (lane, place) = (replica / 64, replica % 64);
        for (word, &bit) in self.iter_mut().zip(bits) {
            word[lane] = word[lane] & !(1 << place) | u64::from(bit) << place;
        }
    }
}

impl Deref for Plane {
    type Target = [Word];

    #[inline]
    fn deref(&self) -> &[Word] {
        bytemuck::cast_slice(&self.map[self.bytes.clone()])
    }
}

impl DerefMut for Plane {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Word] {
        bytemuck::cast_slice_mut(&mut self.map[self.bytes.clone()])
    }
}
