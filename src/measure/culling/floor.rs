//! The floor of C: the value below which C(t) never falls, because of frozen particles, pins or a graph in
//! separate pieces.
//!
//! A site is *open* if it holds no frozen particle and has at most m frozen neighbours. Only a bond
//! between two open sites can ever swap. So each connected set of open sites keeps its particles for
//! ever, and so does every other site by itself. These are the *regions*. If a region has n sites and
//! k particles, then on average at least Σ k²/n sites hold a particle both at the start and at any
//! later time. The floor is the overlap q that belongs to this number.
//!
//! A pinned site is not open and belongs to no region. If it is full, it counts as a frozen neighbour.
//!
//! The code works on 64 replicas at once, with one integer a site. Most open sites of a replica lie
//! in one large region, so a few regions are found in all replicas together. The small regions that
//! are left are then found one by one.

use crate::error::{Cancel, Result};
use crate::model::{FreeSites, Graph, MAX_DEGREE, Realisation};

/// Floors are whole multiples of this, so that their sums are exact in any order.
pub const FLOOR_UNIT: f64 = 1.0 / (1 << 26) as f64;

/// So many regions of each replica are found in all replicas together.
const REGIONS_FOUND_TOGETHER: usize = 3;

/// The floor of each of 64 replicas, as a multiple of [`FLOOR_UNIT`]. Bit b of an entry is that site in replica b.
/// `occupied` has all particles, and `stuck` the frozen and the pinned ones.
pub(super) fn floors(
    realisation: &Realisation,
    mut occupied: Vec<u64>,
    stuck: Vec<u64>,
    cancel: &Cancel,
) -> Result<[u32; 64]> {
    let graph = realisation.graph();
    let with_stuck = stuck.iter().fold(0, |replicas, bits| replicas | bits);
    let with_regions = if realisation.may_have_separate_regions() { u64::MAX } else { with_stuck };
    if with_regions == 0 {
        return Ok([0; 64]);
    }
    let mut open = open_sites(graph, realisation.neighbour_limit(), stuck, with_regions, cancel)?;
    for site in realisation.pinned_sites() {
        open[site] = 0;
        occupied[site] = 0;
    }
    let occupied = &occupied[..];
    // An open site with no open neighbour is a region of one site, like those that are not open.
    let has_open_neighbour = |site: usize| graph.neighbours(site).fold(0, |bits, next| bits | open[next]);
    let mut unassigned = Vec::from_iter((0..open.len()).map(|site| open[site] & has_open_neighbour(site)));
    drop(open);
    let alone = count_each_bit(occupied.iter().zip(&unassigned).map(|(occupied, joined)| occupied & !joined));
    let mut shared = alone.map(f64::from);
    for _ in 0..REGIONS_FOUND_TOGETHER {
        let region = take_first_regions(graph, &mut unassigned, cancel)?;
        let sites = count_each_bit(region.iter().copied());
        let particles = count_each_bit(region.iter().zip(occupied).map(|(inside, occupied)| inside & occupied));
        for replica in (0..64).filter(|&replica| sites[replica] > 0) {
            shared[replica] += f64::from(particles[replica]).powi(2) / f64::from(sites[replica]);
        }
    }
    let mut to_visit = Vec::new();
    for first in 0..unassigned.len() {
        while unassigned[first] != 0 {
            let replica = unassigned[first].trailing_zeros() as usize;
            let mut sites = 0;
            let mut particles = 0;
            unassigned[first] ^= 1 << replica;
            to_visit.push(first);
            while let Some(site) = to_visit.pop() {
                cancel.check_at(sites)?;
                sites += 1;
                particles += occupied[site] >> replica & 1;
                for next in graph.neighbours(site) {
                    if unassigned[next] >> replica & 1 == 1 {
                        unassigned[next] ^= 1 << replica;
                        to_visit.push(next);
                    }
                }
            }
            shared[replica] += (particles * particles) as f64 / sites as f64;
        }
    }
    let sites = graph.sites() - realisation.pinned_sites().count();
    let particles = count_each_bit(occupied.iter().copied());
    let floor = |replica: usize| {
        let free = FreeSites { sites, particles: particles[replica] as usize };
        if with_regions >> replica & 1 == 1 && free.can_change() { free.overlap(shared[replica]) } else { 0.0 }
    };
    Ok(std::array::from_fn(|replica| (floor(replica) / FLOOR_UNIT).round() as u32))
}

/// The open sites of these `replicas`.
fn open_sites(
    graph: &Graph,
    neighbour_limit: u32,
    frozen: Vec<u64>,
    replicas: u64,
    cancel: &Cancel,
) -> Result<Vec<u64>> {
    let limit = neighbour_limit as usize;
    let open_at = |site: usize| {
        cancel.check_at(site)?;
        // Entry j has the replicas in which more than j of the neighbours seen so far are frozen.
        let mut more_than = [0; MAX_DEGREE];
        for next in graph.neighbours(site) {
            for count in (1..=limit).rev() {
                more_than[count] |= more_than[count - 1] & frozen[next];
            }
            more_than[0] |= frozen[next];
        }
        Ok(replicas & !frozen[site] & !more_than[limit])
    };
    (0..frozen.len()).map(open_at).collect()
}

/// In each replica, takes the region of the first `unassigned` site out of those sites, and returns it.
fn take_first_regions(graph: &Graph, unassigned: &mut [u64], cancel: &Cancel) -> Result<Vec<u64>> {
    let mut region = vec![0; unassigned.len()];
    let mut has_grown = vec![false; unassigned.len()];
    let mut begun = 0;
    for (site, bits) in unassigned.iter_mut().enumerate() {
        region[site] = *bits & !begun;
        has_grown[site] = region[site] != 0;
        begun |= *bits;
        *bits ^= region[site];
    }
    while has_grown.contains(&true) {
        for site in 0..region.len() {
            cancel.check_at(site)?;
            if !std::mem::take(&mut has_grown[site]) {
                continue;
            }
            for next in graph.neighbours(site) {
                let reached = region[site] & unassigned[next];
                region[next] |= reached;
                unassigned[next] ^= reached;
                has_grown[next] |= reached != 0;
            }
        }
    }
    Ok(region)
}

/// For each replica, the number of sites in which its bit is set.
fn count_each_bit(sites: impl Iterator<Item = u64>) -> [u32; 64] {
    // Entry k holds binary digit k of all 64 counts.
    let mut digits = [0u64; 32];
    for mut carry in sites {
        for digit in &mut digits {
            if carry == 0 {
                break;
            }
            (*digit, carry) = (*digit ^ carry, *digit & carry);
        }
    }
    std::array::from_fn(|replica| digits.iter().rev().fold(0, |count, digit| 2 * count + (digit >> replica & 1) as u32))
}
