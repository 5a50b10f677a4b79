//! Four blocks of picks at once, in the four 64-bit lanes of AVX2 registers.
//!
//! Each lane does what [`Dice::roll`] does to one [`Stream`](crate::stream::Stream), except that
//! it cannot roll again. It notes where that may have been due, and the caller draws such a block
//! by itself. Below a million sites that is fewer than one block in a thousand.

use std::arch::x86_64::*;

use crate::engine::blocks::{BLOCK_PICKS, Block, GROUP_BLOCKS};
use crate::model::MAX_DEGREE;
use crate::stream::Dice;

/// Fills the blocks from streams in these `states`, and returns which of them are right.
#[target_feature(enable = "avx2")]
pub fn draw(states: [[u64; 4]; GROUP_BLOCKS], dice: &Dice<4>, blocks: &mut [Block]) -> [bool; GROUP_BLOCKS] {
    let mut state = transposed(bytemuck::cast(states));
    let bounds = dice.bounds().map(|bound| _mm256_set1_epi64x(bound.into()));
    let mut least_rest = _mm256_set1_epi32(-1);
    let blocks = &mut blocks[..GROUP_BLOCKS];
    for eighth in 0..BLOCK_PICKS / 8 {
        let mut pairs = [_mm256_setzero_si256(); 4];
        for pair in &mut pairs {
            let (digits, rest) = roll(next_word(&mut state), bounds);
            least_rest = _mm256_min_epu32(least_rest, rest);
            *pair = two_picks(digits);
        }
        for (block, picks) in blocks.iter_mut().zip(transposed(pairs)) {
            block.as_chunks_mut::<8>().0[eighth] = bytemuck::cast(picks);
        }
    }
    let least_rest: [u64; GROUP_BLOCKS] = bytemuck::cast(least_rest);
    least_rest.map(|rest| u64::from(rest as u32) > dice.uneven_below() >> 32)
}

/// One step of xoshiro256++.
#[inline]
#[target_feature(enable = "avx2")]
fn next_word([s0, s1, s2, s3]: &mut [__m256i; 4]) -> __m256i {
    let sum = _mm256_add_epi64(*s0, *s3);
    let word = _mm256_add_epi64(rotated::<23, 41>(sum), *s0);
    let shifted = _mm256_slli_epi64::<17>(*s1);
    *s2 = _mm256_xor_si256(*s2, *s0);
    *s3 = _mm256_xor_si256(*s3, *s1);
    *s1 = _mm256_xor_si256(*s1, *s2);
    *s0 = _mm256_xor_si256(*s0, *s3);
    *s2 = _mm256_xor_si256(*s2, shifted);
    *s3 = rotated::<45, 19>(*s3);
    word
}

/// `LEFT` and `RIGHT` add up to 64.
#[inline]
#[target_feature(enable = "avx2")]
fn rotated<const LEFT: i32, const RIGHT: i32>(lanes: __m256i) -> __m256i {
    _mm256_or_si256(_mm256_slli_epi64::<LEFT>(lanes), _mm256_srli_epi64::<RIGHT>(lanes))
}

/// The four digits, each in the upper halves of its lanes, and in the lower halves the upper 32
/// bits of what is left of the word.
///
/// AVX2 multiplies only the lower halves of lanes, so the word is carried as two such halves.
#[inline]
#[target_feature(enable = "avx2")]
fn roll(word: __m256i, bounds: [__m256i; 4]) -> ([__m256i; 4], __m256i) {
    let mut lower = word;
    let mut upper = _mm256_srli_epi64::<32>(word);
    let mut digits = bounds;
    for (digit, bound) in digits.iter_mut().zip(bounds) {
        lower = _mm256_mul_epu32(lower, bound);
        upper = _mm256_add_epi64(_mm256_mul_epu32(upper, bound), _mm256_srli_epi64::<32>(lower));
        *digit = upper;
    }
    (digits, upper)
}

/// Two picks in each lane, packed as a `HalfBond` is.
#[inline]
#[target_feature(enable = "avx2")]
fn two_picks([site, slot, next_site, next_slot]: [__m256i; 4]) -> __m256i {
    const UPPER_HALVES: i32 = 0b1010_1010;
    let sites = _mm256_blend_epi32::<UPPER_HALVES>(_mm256_srli_epi64::<32>(site), next_site);
    let slots = _mm256_blend_epi32::<UPPER_HALVES>(_mm256_srli_epi64::<32>(slot), next_slot);
    _mm256_or_si256(_mm256_slli_epi32::<{ MAX_DEGREE.ilog2() as i32 }>(sites), slots)
}

/// Transposes a 4 × 4 matrix of lanes.
#[inline]
#[target_feature(enable = "avx2")]
fn transposed([a, b, c, d]: [__m256i; 4]) -> [__m256i; 4] {
    let even_ab = _mm256_unpacklo_epi64(a, b);
    let odd_ab = _mm256_unpackhi_epi64(a, b);
    let even_cd = _mm256_unpacklo_epi64(c, d);
    let odd_cd = _mm256_unpackhi_epi64(c, d);
    [
        _mm256_permute2x128_si256::<0x20>(even_ab, even_cd),
        _mm256_permute2x128_si256::<0x20>(odd_ab, odd_cd),
        _mm256_permute2x128_si256::<0x31>(even_ab, even_cd),
        _mm256_permute2x128_si256::<0x31>(odd_ab, odd_cd),
    ]
}
