//! The multispin update as R. Boccagna's paper gives it, for z = 6 and m = 3: 64 replicas a word,
//! one bond at a time, Karnaugh sums and a truth table. An oracle of the tests and the unit of the
//! benchmark.

use crate::model::Row;

/// 64 replicas, one `u64` a site.
pub struct PaperForm {
    pub words: Vec<u64>,
}

impl PaperForm {
    /// Updates site `i` and its neighbour `j`. The rows are those of a graph of degree 6.
    #[inline]
    pub fn attempt(&mut self, rows: &[Row], i: usize, j: usize) {
        let (under_four_i, under_five_i) = self.sparse(rows, i);
        let (under_four_j, under_five_j) = self.sparse(rows, j);
        // Whether a particle at that end may leave. It counts among the neighbours of its target.
        let s_i = under_four_i & under_five_j;
        let s_j = under_four_j & under_five_i;
        let n_i = self.words[i];
        let n_j = self.words[j];
        self.words[i] = (n_i & n_j) | (n_j & s_j) | (n_i & !s_i);
        self.words[j] = (n_i & n_j) | (n_i & s_i) | (n_j & !s_j);
    }

    /// Where fewer than four, and fewer than five, of the site's neighbours are occupied: the
    /// complements of the sums of products over all subsets of that size.
    #[inline(always)]
    #[rustfmt::skip]
    fn sparse(&self, rows: &[Row], site: usize) -> (u64, u64) {
        let row = &rows[site];
        let [a, b, c, d, e, f] = [0, 1, 2, 3, 4, 5].map(|slot| self.words[row[slot].site()]);
        let four = (a & b & c & d) | (a & b & c & e) | (a & b & c & f) | (a & b & d & e) | (a & b & d & f)
                 | (a & b & e & f) | (a & c & d & e) | (a & c & d & f) | (a & c & e & f) | (a & d & e & f)
                 | (b & c & d & e) | (b & c & d & f) | (b & c & e & f) | (b & d & e & f) | (c & d & e & f);
        let five = (a & b & c & d & e) | (a & b & c & d & f) | (a & b & c & e & f)
                 | (a & b & d & e & f) | (a & c & d & e & f) | (b & c & d & e & f);
        (!four, !five)
    }
}
