//! The bonds of one replica that may swap now, so that a failed pick tests a single bit.

use super::Crowds;
use super::blocks::Pick;
use crate::error::{Cancel, Result};
use crate::model::{Graph, HalfBond};

/// Where more than this share of the bonds may swap, updating the masks costs more than they save.
const WORTHWHILE_BELOW: f64 = 0.04;

/// For each site, a bit for each slot whose bond may swap. The length is padded to a power of
/// two, so that an index can be kept in bounds with no branch.
#[derive(Debug)]
pub struct Masks(Vec<u8>);

impl Masks {
    /// None where hops are common. Their rate hardly changes along a run, and only speed depends on this.
    pub fn if_worthwhile(graph: &Graph, crowds: &Crowds, cancel: &Cancel) -> Result<Option<Self>> {
        let most_bits = (WORTHWHILE_BELOW * (graph.sites() * graph.degree()) as f64) as u32;
        let mut masks = vec![0; graph.sites().next_power_of_two()];
        let mut bits = 0;
        for (site, row) in graph.rows().iter().enumerate() {
            cancel.check_at(site)?;
            if crowds.is_uncrowded(site) {
                masks[site] = mask_of(crowds, site, &row[..graph.degree()]);
                bits += masks[site].count_ones();
                if bits > most_bits {
                    return Ok(None);
                }
            }
        }
        Ok(Some(Self(masks)))
    }

    /// How many of the picks fail before one succeeds, if one does.
    #[inline(always)]
    pub fn failures_before_a_hop(&self, picks: &[Pick]) -> Option<usize> {
        // Read as 32-bit words, the masks have the bit of a pick at the pick's own packed number.
        let words: &[[u8; 4]] = self.0.as_chunks().0;
        let last = words.len().checked_sub(1)?;
        let succeeds = |pick: &Pick| {
            let word = u32::from_le_bytes(words[(pick.packed() / 32) as usize & last]);
            word >> (pick.packed() % 32) & 1 == 1
        };
        // A loop of fixed length is unrolled.
        let (runs, rest) = picks.as_chunks::<8>();
        for (index, run) in runs.iter().enumerate() {
            if let Some(failures) = run.iter().position(succeeds) {
                return Some(8 * index + failures);
            }
        }
        rest.iter().position(succeeds).map(|failures| 8 * runs.len() + failures)
    }

    /// Sets the bits of all bonds of a site, at both of their ends.
    #[inline(always)]
    pub fn update(&mut self, crowds: &Crowds, site: usize, neighbours: &[HalfBond]) {
        let masks = &mut self.0[..];
        let mask = mask_of(crowds, site, neighbours);
        let changed = std::mem::replace(&mut masks[site], mask) ^ mask;
        for (slot, end) in neighbours.iter().enumerate() {
            masks[end.site()] ^= (changed >> slot & 1) << end.slot();
        }
    }
}

#[inline(always)]
fn mask_of(crowds: &Crowds, site: usize, neighbours: &[HalfBond]) -> u8 {
    let mut mask = 0;
    for (slot, end) in neighbours.iter().enumerate() {
        mask |= u8::from(crowds.may_swap(site, end.site())) << slot;
    }
    mask
}
