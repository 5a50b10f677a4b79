//! Counting sites in each replica of a batch at once.

use crate::engine::{BATCH_REPLICAS, Bits, Job, Kernel, Word, full_adder, has_replica};

/// Binary digits of a count of up to 2²⁴ sites.
const DIGITS: usize = 25;

/// For each replica, the number of sites set in both planes.
pub fn count_shared(kernel: Kernel, a: &[Word], b: &[Word]) -> Vec<u32> {
    let digits = kernel.run(VerticalCount(a, b));
    let count =
        |replica| digits.iter().rev().fold(0, |count, digit| 2 * count + u32::from(has_replica(digit, replica)));
    (0..BATCH_REPLICAS).map(count).collect()
}

/// Keeps digit k of all 512 counts in word k. A tree of full adders folds eight sites into the
/// three lowest digits, so a carry has to ripple upwards only once in eight sites.
struct VerticalCount<'a>(&'a [Word], &'a [Word]);

impl Job for VerticalCount<'_> {
    type Output = [Word; DIGITS];

    #[inline(always)]
    fn run<B: Bits>(self) -> Self::Output {
        let mut counts = [Word::default(); DIGITS];
        for (a, b) in self.0.chunks(8).zip(self.1.chunks(8)) {
            for part in 0..B::PARTS {
                let mut inputs = [B::splat(false); 8];
                for (input, (a, b)) in inputs.iter_mut().zip(a.iter().zip(b)) {
                    *input = B::load(a, part) & B::load(b, part);
                }
                for (digit, pairs) in counts.iter_mut().zip([4, 2, 1]) {
                    let mut sum = B::load(digit, part);
                    for pair in 0..pairs {
                        (sum, inputs[pair]) = full_adder(sum, inputs[2 * pair], inputs[2 * pair + 1]);
                    }
                    sum.store(digit, part);
                }
                let mut carry = inputs[0];
                for digit in &mut counts[3..] {
                    let before = B::load(digit, part);
                    (before ^ carry).store(digit, part);
                    carry = carry & before;
                    if !carry.any() {
                        break;
                    }
                }
            }
        }
        counts
    }
}
