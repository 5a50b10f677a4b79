//! Counting sites in each replica of a batch at once.

use crate::engine::{BATCH_REPLICAS, Bits, Kernel, Routine, Word, full_adder, has_replica};

/// Binary digits of a count of up to 2²⁴ sites.
const DIGITS: usize = 25;

/// A count for each replica. Word k holds binary digit k of all 512.
pub struct Counts([Word; DIGITS]);

impl Counts {
    /// The number of sites set in both planes.
    pub fn of_shared(kernel: Kernel, a: &[Word], b: &[Word]) -> Self {
        Self(kernel.run(VerticalCount(a, b)))
    }

    pub fn per_replica(&self) -> Vec<u32> {
        let count =
            |replica| self.0.iter().rev().fold(0, |count, digit| 2 * count + u32::from(has_replica(digit, replica)));
        (0..BATCH_REPLICAS).map(count).collect()
    }

    /// The sum of the counts, and that of their squares.
    pub fn moments(&self, kernel: Kernel) -> (u64, u64) {
        let used = self.0.iter().rposition(|digit| *digit != Word::default()).map_or(0, |highest| highest + 1);
        kernel.run(Moments(&self.0[..used]))
    }
}

/// For each replica, the number of sites that are set.
pub fn count_in_each_replica(kernel: Kernel, words: &[Word]) -> Vec<u32> {
    Counts::of_shared(kernel, words, words).per_replica()
}

/// A count is Σ 2^j·d_j and its square Σ 2^(j+k)·d_j·d_k, so neither needs the counts themselves.
struct Moments<'a>(&'a [Word]);

impl Routine for Moments<'_> {
    type Output = (u64, u64);

    #[inline(always)]
    fn run<B: Bits>(self) -> (u64, u64) {
        let mut sum = 0;
        let mut squares = 0;
        for (j, digit) in self.0.iter().enumerate() {
            let set = count_both(digit, digit);
            sum += set << j;
            squares += set << (2 * j);
            for (k, lower) in self.0[..j].iter().enumerate() {
                squares += 2 * (count_both(digit, lower) << (j + k));
            }
        }
        (sum, squares)
    }
}

/// The number of bits set in both, as far as the shorter one goes. For two words, it is a number of replicas.
#[inline(always)]
pub fn count_both(a: &[u64], b: &[u64]) -> u64 {
    let mut count = 0;
    for (a, b) in a.iter().zip(b) {
        count += u64::from((a & b).count_ones());
    }
    count
}

/// Trees of full adders fold 64 sites into the six lowest digits, so a carry has to ripple upwards
/// only once in 64 sites.
struct VerticalCount<'a>(&'a [Word], &'a [Word]);

impl Routine for VerticalCount<'_> {
    type Output = [Word; DIGITS];

    #[inline(always)]
    fn run<B: Bits>(self) -> Self::Output {
        let mut counts = [Word::default(); DIGITS];
        let (blocks_a, rest_a) = self.0.as_chunks::<64>();
        let (blocks_b, rest_b) = self.1.as_chunks::<64>();
        for (a, b) in blocks_a.iter().zip(blocks_b) {
            for part in 0..B::PARTS {
                let mut carries = [B::splat(false); 8];
                for (group, carry) in carries.iter_mut().enumerate() {
                    let mut shared = [B::splat(false); 8];
                    for (site, bits) in (8 * group..).zip(&mut shared) {
                        *bits = B::load(&a[site], part) & B::load(&b[site], part);
                    }
                    *carry = add_eight(&mut counts[..3], part, shared);
                }
                let carry = add_eight(&mut counts[3..6], part, carries);
                add_one(&mut counts[6..], part, carry);
            }
        }
        for (a, b) in rest_a.iter().zip(rest_b) {
            for part in 0..B::PARTS {
                add_one(&mut counts, part, B::load(a, part) & B::load(b, part));
            }
        }
        counts
    }
}

/// Adds the `inputs` to one part of three `digits`, and returns what is carried out of the highest.
#[inline(always)]
fn add_eight<B: Bits>(digits: &mut [Word], part: usize, mut inputs: [B; 8]) -> B {
    for (digit, pairs) in digits.iter_mut().zip([4, 2, 1]) {
        let mut sum = B::load(digit, part);
        for pair in 0..pairs {
            (sum, inputs[pair]) = full_adder(sum, inputs[2 * pair], inputs[2 * pair + 1]);
        }
        sum.store(digit, part);
    }
    inputs[0]
}

/// Adds one input to one part of the `digits`, and lets its carry ripple upwards.
#[inline(always)]
fn add_one<B: Bits>(digits: &mut [Word], part: usize, mut carry: B) {
    for digit in digits {
        let before = B::load(digit, part);
        (before ^ carry).store(digit, part);
        carry = carry & before;
        if !carry.any() {
            break;
        }
    }
}
