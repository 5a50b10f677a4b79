//! [`Bits`] in AVX2 and AVX-512 registers.
//!
//! These types are private to `x86`, and are named only by the functions that need their
//! instructions. Code that holds one is therefore running on a CPU that has them, which is all
//! that the intrinsics below ask for.

use std::arch::x86_64::*;

use crate::engine::Bits;
use crate::engine::bits::{Cache, bit_operators};

/// Calls an intrinsic that touches no memory.
macro_rules! intrinsic {
    ($call:expr) => {{
        // SAFETY: the CPU has the instruction, as the head of this module explains.
        unsafe { $call }
    }};
}

#[derive(Clone, Copy)]
pub struct HalfAvx2(__m128i);

bit_operators!(HalfAvx2, |a, b| and: intrinsic!(_mm_and_si128(a, b)), or: intrinsic!(_mm_or_si128(a, b)), xor: intrinsic!(_mm_xor_si128(a, b)));

impl Bits for HalfAvx2 {
    const PARTS: usize = 4;

    #[inline(always)]
    fn splat(bit: bool) -> Self {
        Self(intrinsic!(_mm_set1_epi64x(-i64::from(bit))))
    }

    #[inline(always)]
    fn load<const LANES: usize>(word: &[u64; LANES], part: usize) -> Self {
        Self(bytemuck::cast(word.as_chunks::<2>().0[part]))
    }

    #[inline(always)]
    fn store<const LANES: usize>(self, word: &mut [u64; LANES], part: usize) {
        word.as_chunks_mut::<2>().0[part] = bytemuck::cast(self.0);
    }

    #[inline(always)]
    fn any(self) -> bool {
        intrinsic!(_mm_testz_si128(self.0, self.0)) == 0
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(intrinsic!(_mm_add_epi64(self.0, other.0)))
    }

    #[inline(always)]
    fn shifted_left(self, bits: i32) -> Self {
        Self(intrinsic!(_mm_sll_epi64(self.0, _mm_cvtsi32_si128(bits))))
    }

    #[inline(always)]
    fn shifted_right(self, bits: i32) -> Self {
        Self(intrinsic!(_mm_srl_epi64(self.0, _mm_cvtsi32_si128(bits))))
    }

    #[inline(always)]
    fn prefetch<T>(address: *const T, into: Cache) {
        Avx2::prefetch(address, into);
    }
}

#[derive(Clone, Copy)]
pub struct Avx2(__m256i);

bit_operators!(Avx2, |a, b| and: intrinsic!(_mm256_and_si256(a, b)), or: intrinsic!(_mm256_or_si256(a, b)), xor: intrinsic!(_mm256_xor_si256(a, b)));

impl Bits for Avx2 {
    const PARTS: usize = 2;

    #[inline(always)]
    fn splat(bit: bool) -> Self {
        Self(intrinsic!(_mm256_set1_epi64x(-i64::from(bit))))
    }

    #[inline(always)]
    fn load<const LANES: usize>(word: &[u64; LANES], part: usize) -> Self {
        Self(bytemuck::cast(word.as_chunks::<4>().0[part]))
    }

    #[inline(always)]
    fn store<const LANES: usize>(self, word: &mut [u64; LANES], part: usize) {
        word.as_chunks_mut::<4>().0[part] = bytemuck::cast(self.0);
    }

    #[inline(always)]
    fn any(self) -> bool {
        intrinsic!(_mm256_testz_si256(self.0, self.0)) == 0
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(intrinsic!(_mm256_add_epi64(self.0, other.0)))
    }

    #[inline(always)]
    fn shifted_left(self, bits: i32) -> Self {
        Self(intrinsic!(_mm256_sll_epi64(self.0, _mm_cvtsi32_si128(bits))))
    }

    #[inline(always)]
    fn shifted_right(self, bits: i32) -> Self {
        Self(intrinsic!(_mm256_srl_epi64(self.0, _mm_cvtsi32_si128(bits))))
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
pub struct Avx512(__m512i);

bit_operators!(Avx512, |a, b| and: intrinsic!(_mm512_and_si512(a, b)), or: intrinsic!(_mm512_or_si512(a, b)), xor: intrinsic!(_mm512_xor_si512(a, b)));

impl Bits for Avx512 {
    const PARTS: usize = 1;

    #[inline(always)]
    fn splat(bit: bool) -> Self {
        Self(intrinsic!(_mm512_set1_epi64(-i64::from(bit))))
    }

    #[inline(always)]
    fn load<const LANES: usize>(word: &[u64; LANES], _part: usize) -> Self {
        Self(bytemuck::cast(word.as_chunks::<8>().0[0]))
    }

    #[inline(always)]
    fn store<const LANES: usize>(self, word: &mut [u64; LANES], _part: usize) {
        word.as_chunks_mut::<8>().0[0] = bytemuck::cast(self.0);
    }

    #[inline(always)]
    fn any(self) -> bool {
        intrinsic!(_mm512_test_epi64_mask(self.0, self.0)) != 0
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(intrinsic!(_mm512_add_epi64(self.0, other.0)))
    }

    #[inline(always)]
    fn shifted_left(self, bits: i32) -> Self {
        Self(intrinsic!(_mm512_sll_epi64(self.0, _mm_cvtsi32_si128(bits))))
    }

    #[inline(always)]
    fn shifted_right(self, bits: i32) -> Self {
        Self(intrinsic!(_mm512_srl_epi64(self.0, _mm_cvtsi32_si128(bits))))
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
