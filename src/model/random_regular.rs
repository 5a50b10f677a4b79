//! Random simple regular graphs.
//!
//! Pairing all bond ends at random is uniform once it happens to give no loop and no double bond,
//! but at degree 8 that takes millions of tries. So a large graph is paired once and its few
//! faults, about z²/4 at any size, are switched away, which is uniform as N grows. In a small
//! graph that repair would show, or never end; there a ring is scrambled by switchings instead,
//! a chain whose stationary law is exactly uniform.

use super::bonds::{HalfBond, Row, join};
use crate::error::{Cancel, Result};
use crate::stream::{Stream, below};

const SCRAMBLED_BELOW_SITES: usize = 1000;
const SWITCHINGS_PER_END: usize = 50;

pub fn wire(rows: &mut [Row], degree: usize, stream: &mut Stream, cancel: &Cancel) -> Result<()> {
    let sites = rows.len();
    let end = |index: usize| HalfBond::new(index / degree, index % degree);
    let ends = sites * degree;
    if sites < SCRAMBLED_BELOW_SITES {
        wire_ring(rows, degree);
        for step in 0..ends * SWITCHINGS_PER_END {
            cancel.check_at(step)?;
            switch(rows, degree, end(below(ends, stream)), end(below(ends, stream)));
        }
        return Ok(());
    }
    let mut loose = Vec::with_capacity(ends);
    for (site, row) in rows.iter_mut().enumerate() {
        cancel.check_at(site)?;
        // The first write to a page of memory is slow. The random joins would write to all pages between two checks.
        *row = Row::default();
        loose.extend((0..degree).map(|slot| HalfBond::new(site, slot)));
    }
    while let Some(first) = loose.pop() {
        cancel.check_at(loose.len() / 2)?;
        join(rows, first, loose.swap_remove(below(loose.len(), stream)));
    }
    for index in 0..ends {
        cancel.check_at(index)?;
        while is_faulty(rows, end(index)) {
            switch(rows, degree, end(index), end(below(ends, stream)));
        }
    }
    Ok(())
}

/// Joins each site to its nearest sites round a ring, and to the opposite one if the degree is odd.
fn wire_ring(rows: &mut [Row], degree: usize) {
    let sites = rows.len();
    let reach = degree / 2;
    for site in 0..sites {
        for step in 0..reach {
            join(rows, HalfBond::new(site, step), HalfBond::new((site + step + 1) % sites, reach + step));
        }
        if degree % 2 == 1 {
            join(rows, HalfBond::new(site, degree - 1), HalfBond::new((site + sites / 2) % sites, degree - 1));
        }
    }
}

/// Whether this end belongs to a loop, or repeats a bond in an earlier slot.
fn is_faulty(rows: &[Row], end: HalfBond) -> bool {
    let row = &rows[end.site()];
    let target = row[end.slot()].site();
    target == end.site() || row[..end.slot()].iter().any(|other| other.site() == target)
}

/// Turns the bonds a–b and c–d into a–c and b–d, unless that would make a loop or a double bond.
fn switch(rows: &mut [Row], degree: usize, a: HalfBond, c: HalfBond) {
    let b = rows[a.site()][a.slot()];
    let d = rows[c.site()][c.slot()];
    let apart = |x: HalfBond, y: HalfBond| {
        x.site() != y.site() && rows[x.site()][..degree].iter().all(|end| end.site() != y.site())
    };
    let both_loops = a.site() == b.site() && c.site() == d.site();
    if apart(a, c) && apart(b, d) && !both_loops {
        join(rows, a, c);
        join(rows, b, d);
    }
}
