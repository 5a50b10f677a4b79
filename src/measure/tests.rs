use super::*;
use crate::engine::{BATCH_REPLICAS, BatchKey, Crowds, Kernel, PlainRule, Plane, RunningBatch};
use crate::error::Cancel;
use crate::model::{Realisation, Walls};
use crate::testing::{
    any_confined_model, any_model, batch_of, cubic, graph_of, overlaps, realisation_of, run_to, seeded, square,
    start_and_later, watched,
};

const KEY: BatchKey = BatchKey { seed: 3, batch: 0 };

#[test]
fn bitwise_sums_equal_a_plain_count() {
    for model in [cubic(7, 0.7, 3), square(9, 0.6, 2), cubic(4, 0.9, 5)] {
        let (start, later) = start_and_later(&model);
        let mut plain = Sums::zero(0);
        for q in (0..BATCH_REPLICAS).map(|replica| overlaps(&start, &later, replica)) {
            let shared = q.iter().filter(|&&both| both).count() as u64;
            plain.shared += shared;
            plain.shared_squared += u128::from(shared * shared);
        }
        for kernel in Kernel::available() {
            assert_eq!(Sums::of_overlap(kernel, start.words(), later.words()), plain);
        }
    }
}

fn crowds_of(realisation: &Realisation, occupied: &[bool]) -> Crowds {
    Crowds::count(realisation, occupied, &Cancel::default()).unwrap()
}

/// The floor of C for one replica, by giving each region the lowest number of any of its sites.
fn plain_floor(realisation: &Realisation, occupied: &[bool], frozen: &[bool]) -> f64 {
    if !frozen.contains(&true) && realisation.pins().is_none() {
        return 0.0;
    }
    let graph = realisation.graph();
    let is_stuck = |site: usize| frozen[site] || (realisation.is_pinned(site) && occupied[site]);
    let stuck_neighbours = |site: usize| graph.neighbours(site).filter(|&next| is_stuck(next)).count() as u32;
    let is_open = |site: usize| {
        !frozen[site] && !realisation.is_pinned(site) && stuck_neighbours(site) <= realisation.neighbour_limit()
    };
    let open = Vec::from_iter((0..frozen.len()).map(is_open));
    let mut regions = Vec::from_iter(0..frozen.len());
    let mut before = Vec::new();
    while before != regions {
        before.clone_from(&regions);
        for site in (0..frozen.len()).filter(|&site| open[site]) {
            for next in graph.neighbours(site).filter(|&next| open[next]) {
                regions[site] = regions[site].min(regions[next]);
            }
        }
    }
    let mut sites = vec![0.0; frozen.len()];
    let mut particles = vec![0.0; frozen.len()];
    for site in (0..frozen.len()).filter(|&site| !realisation.is_pinned(site)) {
        sites[regions[site]] += 1.0;
        particles[regions[site]] += f64::from(occupied[site]);
    }
    realisation
        .model()
        .free()
        .overlap(sites.iter().zip(particles).filter(|&(&n, _)| n > 0.0).map(|(n, k)| k * k / n).sum())
}

/// Whether the site holds a particle that the plain rule would move along one of its bonds.
fn plainly_mobile(realisation: &Realisation, occupied: &[bool], site: usize) -> bool {
    let graph = realisation.graph();
    let leaves_for = |next: usize| {
        let mut plain = PlainRule { occupied: occupied.to_vec(), neighbour_limit: realisation.neighbour_limit() };
        plain.attempt(graph, site, next);
        !plain.occupied[site]
    };
    let is_free_hole = |&next: &usize| !occupied[next] && !realisation.is_pinned(next);
    occupied[site] && !realisation.is_pinned(site) && graph.neighbours(site).filter(is_free_hole).any(leaves_for)
}

/// Culling as it is defined: whole rounds, with no bookkeeping.
fn plain_depths(realisation: &Realisation, occupied: &[bool]) -> Vec<u32> {
    let of_particle = |site: usize| if realisation.is_pinned(site) { PINNED_DEPTH } else { FROZEN_DEPTH };
    let mut depths = Vec::from_iter((0..occupied.len()).map(|site| if occupied[site] { of_particle(site) } else { 0 }));
    for round in 1.. {
        let left: Vec<bool> = depths.iter().map(|&depth| depth >= PINNED_DEPTH).collect();
        let mobile: Vec<usize> = (0..left.len()).filter(|&site| plainly_mobile(realisation, &left, site)).collect();
        if mobile.is_empty() {
            break;
        }
        mobile.into_iter().for_each(|site| depths[site] = round);
    }
    depths
}

#[test]
fn every_way_of_culling_follows_the_definition() {
    seeded(100, proptest::prop_oneof![any_model(), any_confined_model()], |model| {
        let cancel = Cancel::default();
        let batch = batch_of(&model, KEY);
        let realisation = batch.realisation();
        let checked_depths = |replica: usize| {
            let occupied = batch.words().replica(replica);
            let depths = plain_depths(realisation, &occupied);
            let sample = SampleView { realisation, crowds: &crowds_of(realisation, &occupied) };
            assert_eq!(sample.cage_depths(&cancel).unwrap(), depths);
            let frozen = sample.frozen(&cancel).unwrap();
            assert_eq!(frozen, depths.iter().map(|&depth| depth == FROZEN_DEPTH).collect::<Vec<_>>());
            let classes = sample.classes(&frozen, &HopLog::new(sample.crowds));
            assert!(classes.iter().zip(&depths).all(|(&class, &depth)| (class == Class::Mobile) == (depth == 1)));
            depths
        };
        let depths: Vec<Vec<u32>> = (0..BATCH_REPLICAS).map(checked_depths).collect();
        for kernel in Kernel::available() {
            let mut frozen = Plane::copy_of(batch.words()).unwrap();
            let census = cull(kernel, realisation, &mut frozen, || Plane::copy_of(batch.words()), &cancel).unwrap();
            assert_eq!(census.mobile, depths.iter().flatten().filter(|&&depth| depth == 1).count() as u64);
            for (replica, depths) in depths.iter().enumerate() {
                let expected: Vec<bool> = depths.iter().map(|&depth| depth == FROZEN_DEPTH).collect();
                assert_eq!(census.frozen[replica] as usize, expected.iter().filter(|&&here| here).count());
                assert_eq!(frozen.replica(replica), expected);
                let floor = plain_floor(realisation, &batch.words().replica(replica), &expected);
                assert!((f64::from(census.floors[replica]) * FLOOR_UNIT - floor).abs() < FLOOR_UNIT);
            }
        }
    });
}

#[test]
fn frozen_particles_never_move_and_the_frozen_set_stays() {
    let channel = square(9, 0.7, 2).with_walls(Walls::full("y").unwrap()).unwrap();
    let pinned = cubic(6, 0.7, 3).with_pinned(0.3).unwrap();
    for model in [cubic(6, 0.82, 3), square(12, 0.55, 1), channel, pinned] {
        let mut batch = batch_of(&model, KEY);
        let frozen_in = |batch: &RunningBatch| {
            let mut frozen = Plane::copy_of(batch.words()).unwrap();
            let refill = || Plane::copy_of(batch.words());
            cull(Kernel::best(), batch.realisation(), &mut frozen, refill, &Cancel::default()).unwrap();
            frozen.as_flattened().to_vec()
        };
        let frozen = frozen_in(&batch);
        let mut mixed_replicas = 0;
        for replica in (0..BATCH_REPLICAS).step_by(8) {
            let mut watched = watched(model, KEY.seed, replica);
            let frozen = watched.sample().frozen(&Cancel::default()).unwrap();
            watched.run_to(300_000, &Cancel::default()).unwrap();
            assert!(frozen.iter().zip(&watched.hops.last_hop).all(|(&frozen, &last_hop)| !frozen || last_hop == 0));
            mixed_replicas += usize::from(frozen.contains(&true) && watched.hops.latest.is_some());
        }
        assert!(mixed_replicas > 0);
        run_to(&mut batch, 300_000, Kernel::best());
        assert!(frozen_in(&batch) == frozen);
    }
}

#[test]
fn every_hop_is_seen_even_when_the_particle_returns() {
    // Hops are common in the first of these, and rare in the second.
    for (model, last_pick) in [(square(6, 0.6, 2), 400), (square(12, 0.8, 2), 8000)] {
        let replica = 300;
        let sites = 0..model.sites();
        let mut batch = batch_of(&model, KEY);
        let mut watched = watched(model, KEY.seed, replica);
        let start = batch.words().replica(replica);
        let mut followed = sites.clone().find(|&site| watched.sample().is_mobile(site)).unwrap();
        watched.hops.trail.push_back(followed);
        let mut before = start.clone();
        let mut last_hop = vec![0; model.sites()];
        for picks in 1..=last_pick {
            run_to(&mut batch, picks, Kernel::best());
            let after = batch.words().replica(replica);
            let changed: Vec<usize> = sites.clone().filter(|&site| before[site] != after[site]).collect();
            changed.iter().for_each(|&site| last_hop[site] = picks);
            if changed.contains(&followed) {
                followed = changed[0] + changed[1] - followed;
            }
            before = after;
        }
        watched.run_to(last_pick, &Cancel::default()).unwrap();
        assert_eq!(watched.hops.last_hop, last_hop);
        assert!(sites.clone().any(|site| last_hop[site] > 0 && start[site] == before[site]));
        assert!(watched.hops.trail.len() > 1 && watched.hops.trail.back() == Some(&followed));
    }
}

#[test]
fn a_full_cube_is_frozen_up_to_m_2_and_melts_at_m_3() {
    let model = cubic(6, 0.5, 2);
    let lattice = model.shape().lattice().unwrap();
    let occupied: Vec<bool> = (0..216).map(|site| lattice.position(site).iter().all(|&x| x < 2)).collect();
    for (neighbour_limit, depth) in [(2, FROZEN_DEPTH), (3, 1)] {
        let realisation = &realisation_of(&cubic(6, 0.5, neighbour_limit), KEY);
        let crowds = &crowds_of(realisation, &occupied);
        let depths = SampleView { realisation, crowds }.cage_depths(&Cancel::default());
        assert_eq!(depths.unwrap().iter().filter(|&&found| found == depth).count(), 8);
    }
}

/// The (size, wraps) of the clusters of `#` in a picture of a square lattice.
fn clusters_in(picture: [&str; 5]) -> Vec<(usize, [bool; 3])> {
    let cells = picture.concat().into_bytes();
    let clusters =
        Clusters::find(&graph_of(&square(5, 0.5, 2), 1), |site| cells[site] == b'#', &Cancel::default()).unwrap();
    for (rank, cluster) in (1..).zip(&clusters.ranked) {
        assert_eq!(clusters.rank_of_site.iter().filter(|&&found| found == rank).count(), cluster.size);
    }
    clusters.ranked.iter().map(|cluster| (cluster.size, cluster.wraps)).collect()
}

#[test]
fn a_cluster_that_crosses_an_edge_is_one_and_does_not_wrap() {
    assert_eq!(clusters_in(["#...#", ".....", ".....", ".....", "#..##"]), [(5, [false; 3])]);
    // It has a site in every column, yet never meets its own image.
    assert_eq!(clusters_in([".....", "###..", "..###", ".....", "....."]), [(6, [false; 3])]);
}

#[test]
fn a_cluster_that_meets_its_own_image_wraps() {
    assert_eq!(
        clusters_in(["..#..", ".....", "###.#", "..###", "....."]),
        [(7, [true, false, false]), (1, [false; 3])]
    );
    assert_eq!(clusters_in(["##...", ".##..", "..##.", "...##", "#...#"]), [(10, [true, true, false])]);
}

#[test]
fn clusters_that_touch_at_a_corner_are_two() {
    assert_eq!(clusters_in([".#...", "##...", "..##.", "..##.", "....."]), [(4, [false; 3]), (3, [false; 3])]);
}
