//! [`Bits`] in AVX2 and AVX-512 registers.
//!
//! The two register types are private, and are named only by the two functions that need their
//! instructions. Code that holds one is therefore running on a CPU that has them, which is all
//! that the intrinsics below ask for.
#![allow(unsafe_code)]

mod draw;

use std::arch::x86_64::*;

use super::bits::{Cache, bit_operators};
use super::blocks::{Block, GROUP_BLOCKS};
use super::{Bits, Routine, Word};
use crate::stream::{Dice, Purpose, first_states};

/// A set of vector instructions that this CPU was seen to have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Vectors {
    wide: bool,
}

impl Vectors {
    pub fn avx2() -> Option<Self> {
        let present =
            is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("popcnt");
        present.then_some(Self { wide: false })
    }

    pub fn avx512() -> Option<Self> {
        Self::avx2().and(is_x86_feature_detected!("avx512f").then_some(Self { wide: true }))
    }

    pub fn name(self) -> &'static str {
        if self.wide { "avx512" } else { "avx2" }
    }

    pub fn run<R: Routine>(self, routine: R) -> R::Output {
        // SAFETY: the constructors above saw every feature that the chosen function enables.
        unsafe { if self.wide { run_avx512(routine) } else { run_avx2(routine) } }
    }

    /// Draws a block of picks for each purpose, and returns which of them are right.
    pub(super) fn draw(
        self,
        seed: u64,
        purposes: [Purpose; GROUP_BLOCKS],
        dice: &Dice<4>,
        blocks: &mut [Block],
    ) -> [bool; GROUP_BLOCKS] {
        // SAFETY: both constructors saw AVX2.
        unsafe { draw::draw(first_states(seed, purposes), dice, blocks) }
    }
}

#[target_feature(enable = "avx2,bmi2,popcnt")]
fn run_avx2<R: Routine>(routine: R) -> R::Output {
    routine.run::<Avx2>()
}

#[target_feature(enable = "avx512f,avx2,bmi2,popcnt")]
fn run_avx512<R: Routine>(routine: R) -> R::Output {
    routine.run::<Avx512>()
}

/// Calls an intrinsic that touches no memory.
macro_rules! intrinsic {
    ($call:expr) => {{
        // SAFETY: the CPU has the instruction, as the head of this module explains.
        unsafe { $call }
    }};
}

#[derive(Clone, Copy)]
struct Avx2(__m256i);

bit_operators!(Avx2, |a, b| and: intrinsic!(_mm256_and_si256(a, b)), or: intrinsic!(_mm256_or_si256(a, b)), xor: intrinsic!(_mm256_xor_si256(a, b)));

impl Bits for Avx2 {
    const PARTS: usize = 2;

    #[inline(always)]
    fn splat(bit: bool) -> Self {
        Self(intrinsic!(_mm256_set1_epi64x(-i64::from(bit))))
    }

    #[inline(always)]
    fn load(word: &Word, part: usize) -> Self {
        Self(bytemuck::cast(word.as_chunks::<4>().0[part]))
    }

    #[inline(always)]
    fn store(self, word: &mut Word, part: usize) {
        word.as_chunks_mut::<4>().0[part] = bytemuck::cast(self.0);
    }

    #[inline(always)]
    fn any(self) -> bool {
        intrinsic!(_mm256_testz_si256(self.0, self.0)) == 0
    }

    #[inline(always)]
    fn prefetch<T>(address: *const T, into: Cache) {
        match into {
            Cache::First => intrinsic!(_mm_prefetch::<_MM_HINT_T0>(address.cast())),
            Cache::Second => intrinsic!(_mm_prefetch::<_MM_HINT_T1>(address.cast())),
        }
    }
}

#[derive(Clone, Copy)]
struct Avx512(__m512i);

bit_operators!(Avx512, |a, b| and: intrinsic!(_mm512_and_si512(a, b)), or: intrinsic!(_mm512_or_si512(a, b)), xor: intrinsic!(_mm512_xor_si512(a, b)));

impl Bits for Avx512 {
    const PARTS: usize = 1;

    #[inline(always)]
    fn splat(bit: bool) -> Self {
        Self(intrinsic!(_mm512_set1_epi64(-i64::from(bit))))
    }

    #[inline(always)]
    fn load(word: &Word, _part: usize) -> Self {
        Self(bytemuck::cast(*word))
    }

    #[inline(always)]
    fn store(self, word: &mut Word, _part: usize) {
        *word = bytemuck::cast(self.0);
    }

    #[inline(always)]
    fn any(self) -> bool {
        intrinsic!(_mm512_test_epi64_mask(self.0, self.0)) != 0
    }

    #[inline(always)]
    fn majority(a: Self, b: Self, c: Self) -> Self {
        const TRUTH_TABLE: i32 = 0b1110_1000;
        Self(intrinsic!(_mm512_ternarylogic_epi64::<TRUTH_TABLE>(a.0, b.0, c.0)))
    }

    #[inline(always)]
    fn prefetch<T>(address: *const T, into: Cache) {
        Avx2::prefetch(address, into);
    }
}
