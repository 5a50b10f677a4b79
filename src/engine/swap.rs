//! The kernel. The plain algorithm is:
//!
//! ```text
//! for each picked bond (a, b):
//!     if a and b differ, and each has at most m occupied neighbours other than its partner:
//!         swap a and b
//! ```
//!
//! Here "differ" is an exclusive or, "at most m" a few full adders, and the swap two more
//! exclusive ors, each on 512 replicas at once. That logic costs less than fetching the 2z words,
//! so the rest is about memory: picks are drawn and resolved to addresses a block at a time, which
//! lets the CPU fetch for many picks at once, and planes beyond the second cache are prefetched.
#![allow(unsafe_code)]

use std::ops::Range;

use super::picks::{BLOCK_PICKS, Picks};
use super::wiring::Stencil;
use super::{BatchKey, Bits, Job, Kernel, Wiring, Word, full_adder};

/// How many picks ahead of its use a word is asked for.
const PREFETCH_PICKS: usize = 8;
/// Planes up to this size stay in the second cache, where prefetching only costs instructions.
const CACHED_SITES: usize = 12_000;

/// Sees every pick that the kernel makes, a block at a time.
pub trait Observer {
    /// Pick number `first + k` swapped the two `ends[k]` in the replicas set in `swapped[k]`.
    fn saw(&mut self, kernel: Kernel, first: u64, ends: &[[usize; 2]], swapped: &[Word]);
}

/// Some picks of one batch, to be applied to its words.
pub struct Swaps<'a> {
    pub words: &'a mut [Word],
    pub wiring: &'a Wiring,
    pub key: BatchKey,
    pub neighbour_limit: u32,
    pub picks: Range<u64>,
}

impl Swaps<'_> {
    pub fn apply(self, kernel: Kernel, mut observer: Option<&mut dyn Observer>) {
        let Self { words, wiring, key, neighbour_limit, picks } = self;
        let degree = wiring.graph().degree();
        assert_eq!(words.len(), wiring.graph().sites());
        let mut source = Picks::new(wiring.graph(), key);
        let mut stencils = [Stencil::default(); BLOCK_PICKS];
        // With nobody watching, every pick's swaps land on the same word, which costs nothing.
        let mut swapped = vec![Word::default(); if observer.is_some() { BLOCK_PICKS } else { 1 }];
        let mut ends = Vec::new();
        let mut next = picks.start;
        while next < picks.end {
            let picks = next..picks.end;
            let stencils = kernel.run(Draw { source: &mut source, wiring, picks, stencils: &mut stencils });
            let block = Block { words, stencils, swapped: &mut swapped };
            macro_rules! specialise {
                ($($z:literal: $($m:literal)*;)*) => {
                    match (degree, neighbour_limit) {
                        $($(($z, $m) => kernel.run(Specialised::<$z, $m>(block)),)*)*
                        _ => unreachable!("a checked model has 3 ≤ z ≤ 8 and m < z"),
                    }
                };
            }
            specialise! {
                3: 0 1 2;
                4: 0 1 2 3;
                5: 0 1 2 3 4;
                6: 0 1 2 3 4 5;
                7: 0 1 2 3 4 5 6;
                8: 0 1 2 3 4 5 6 7;
            }
            if let Some(observer) = &mut observer {
                ends.clear();
                ends.extend(
                    stencils.iter().map(|stencil| stencil.0.map(|half| (half[degree - 1] / Stencil::SCALE) as usize)),
                );
                observer.saw(kernel, next, &ends, &swapped[..ends.len()]);
            }
            next += stencils.len() as u64;
        }
    }
}

/// Draws the first of `picks` up to the end of their block, and returns their stencils.
struct Draw<'a, 'b> {
    source: &'a mut Picks,
    wiring: &'a Wiring,
    picks: Range<u64>,
    stencils: &'b mut [Stencil],
}

impl<'b> Job for Draw<'_, 'b> {
    type Output = &'b [Stencil];

    #[inline(always)]
    fn run<B: Bits>(self) -> Self::Output {
        let picks = self.source.stretch(self.picks.start, self.picks.end);
        let stencils = &mut self.stencils[..picks.len()];
        self.wiring.resolve::<B>(picks, stencils);
        stencils
    }
}

/// Stencils resolved on a graph with as many sites as there are words.
struct Block<'a> {
    words: &'a mut [Word],
    stencils: &'a [Stencil],
    /// A ring, whose length is a power of two.
    swapped: &'a mut [Word],
}

/// A block on a graph of degree `Z`, under the neighbour limit `M`.
struct Specialised<'a, const Z: usize, const M: usize>(Block<'a>);

impl<const Z: usize, const M: usize> Job for Specialised<'_, Z, M> {
    type Output = ();

    #[inline(always)]
    fn run<B: Bits>(self) {
        let Block { words, stencils, swapped } = self.0;
        let lead = if words.len() > CACHED_SITES { PREFETCH_PICKS } else { BLOCK_PICKS };
        for (index, stencil) in stencils.iter().enumerate() {
            if let Some(ahead) = stencils.get(index + lead) {
                prefetch::<B, Z>(words, ahead);
            }
            // SAFETY: the stencils of a block name its words, and Z is their graph's degree.
            unsafe { swap::<B, Z, M>(words, stencil, &mut swapped[index & (swapped.len() - 1)]) };
        }
    }
}

#[inline(always)]
fn address(words: *mut Word, entry: u32) -> *mut Word {
    words.cast::<u64>().wrapping_add(entry as usize).cast()
}

#[inline(always)]
fn prefetch<B: Bits, const Z: usize>(words: &mut [Word], stencil: &Stencil) {
    for half in &stencil.0 {
        for &entry in &half[..Z] {
            B::prefetch(address(words.as_mut_ptr(), entry));
        }
    }
}

/// Applies the rule to one bond, and sets in `swapped` the replicas in which its ends swapped.
///
/// # Safety
/// The first `Z` entries of each half of the stencil must name sites below `words.len()`.
#[inline(always)]
unsafe fn swap<B: Bits, const Z: usize, const M: usize>(words: &mut [Word], stencil: &Stencil, swapped: &mut Word) {
    let words = words.as_mut_ptr();
    for part in 0..B::PARTS {
        let mut sites = [[B::splat(false); Z]; 2];
        for (loaded, half) in sites.iter_mut().zip(&stencil.0) {
            for (bits, &entry) in loaded.iter_mut().zip(half) {
                // SAFETY: the caller vouches for this entry.
                *bits = B::load(unsafe { &*address(words, entry) }, part);
            }
        }
        let [a, b] = sites;
        let crowded = more_than::<B, M>(&a[..Z - 1]) | more_than::<B, M>(&b[..Z - 1]);
        let flips = (a[Z - 1] ^ b[Z - 1]) & !crowded;
        for (loaded, half) in sites.iter().zip(&stencil.0) {
            // SAFETY: as above, and no other reference to the word is alive.
            (loaded[Z - 1] ^ flips).store(unsafe { &mut *address(words, half[Z - 1]) }, part);
        }
        flips.store(swapped, part);
    }
}

/// Set where more than `M` of the two to seven `inputs` are.
///
/// A chain of adders writes their number as `ones + 2·(sum of three carries)`. The compiler drops
/// whatever `M` does not need: for z = 6 and m = 3, two adders and an and remain.
#[inline(always)]
fn more_than<B: Bits, const M: usize>(inputs: &[B]) -> B {
    let mut ones = inputs[0];
    let mut carries = [B::splat(false); 3];
    for (carry, pair) in carries.iter_mut().zip(inputs[1..].chunks(2)) {
        (ones, *carry) = match *pair {
            [x, y] => full_adder(ones, x, y),
            _ => (ones ^ pair[0], ones & pair[0]),
        };
    }
    let [x, y, z] = carries;
    let two = if inputs.len() > 5 { B::majority(x, y, z) } else { x & y };
    let at_least = [B::splat(true), x | y | z, two, x & y & z, B::splat(false)];
    if M % 2 == 1 { at_least[M / 2 + 1] } else { at_least[M / 2 + 1] | (ones & at_least[M / 2]) }
}

/// The memory limit of the benchmark: for each of `picks` it loads 12 words and stores 2, as a
/// pick at z = 6 does, but in address order and with no rule. It leaves nonsense in `words`.
pub fn memory_limit(kernel: Kernel, words: &mut [Word], picks: u64) -> u64 {
    struct Streaming<'a>(&'a mut [[Word; 12]], u64);

    impl Job for Streaming<'_> {
        type Output = u64;

        #[inline(always)]
        fn run<B: Bits>(self) -> u64 {
            let Self(groups, picks) = self;
            let passes = picks.div_ceil(groups.len().max(1) as u64);
            for _ in 0..passes {
                for group in std::hint::black_box(&mut *groups) {
                    for part in 0..B::PARTS {
                        let mut all = B::splat(false);
                        for word in &*group {
                            all = all ^ B::load(word, part);
                        }
                        all.store(&mut group[0], part);
                        all.store(&mut group[6], part);
                    }
                }
            }
            passes * groups.len() as u64
        }
    }

    kernel.run(Streaming(words.as_chunks_mut().0, picks))
}
