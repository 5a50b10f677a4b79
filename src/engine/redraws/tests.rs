use super::*;
use crate::engine::BATCH_REPLICAS;
use crate::engine::bits::Portable;
use crate::error::Cancel;
use crate::model::Walls;
use crate::testing::{batch_of, cubic, run_to, square, watched};

#[test]
fn streams_side_by_side_are_the_usual_streams() {
    let purposes = [0, 1, 4, 7].map(|lane| Purpose::Redraws { batch: 2, group: 5, lane });
    let mut streams = Streams::new(9, purposes);
    let mut usual = purposes.map(|purpose| stream(9, purpose));
    for _ in 0..100 {
        assert_eq!(streams.next::<Portable>(), usual.each_mut().map(Rng::next_u64));
    }
}

fn open(model: Model, reservoir: &str) -> Model {
    model.with_reservoir(reservoir.parse().unwrap()).unwrap()
}

#[test]
fn one_replica_equals_its_lane_of_the_batch_on_every_kernel_and_for_any_split_of_the_picks() {
    let layered = Model::new(crate::model::Shape::Square { side: 5, layers: 3 }, 0.6, 2).unwrap();
    let confined = cubic(5, 0.6, 3).with_walls(Walls::full("x").unwrap()).unwrap().with_pinned(0.1).unwrap();
    let models = [
        open(cubic(6, 0.7, 3), "0.9"),
        open(cubic(3, 0.5, 4), "0@0,1@20,0.3@20"),
        open(square(9, 0.5, 2), "0.5@0,0.95@40,0.5@80"),
        open(square(4, 0.5, 1), "0.2"),
        open(layered, "0.2@3,0.8@50"),
        open(confined, "0.8@0,0.1@100"),
    ];
    let key = BatchKey { seed: 4, batch: 1 };
    for model in models {
        let mut at_once = batch_of(&model, key);
        run_to(&mut at_once, 30_000, Kernel::Portable);
        for kernel in Kernel::available() {
            let mut batch = batch_of(&model, key);
            let mut replicas = [0, 63, 64, 300, 511].map(|place| (place, watched(model, 4, BATCH_REPLICAS + place)));
            for picks in [1, 2, 77, 1500, 1501, 9000, 30_000] {
                run_to(&mut batch, picks, kernel);
                for (place, replica) in &mut replicas {
                    replica.run_to(picks, &Cancel::default()).unwrap();
                    let lane = batch.words().iter().map(|word| word[*place / 64] >> (*place % 64) & 1 == 1);
                    assert!(lane.eq(replica.sites().occupied), "{model}: replica {place} after {picks} picks");
                }
            }
            assert!(batch.words()[..] == at_once.words()[..], "{model} on {}", kernel.name());
        }
    }
}

#[test]
fn a_reservoir_at_0_empties_its_plane_and_one_at_1_fills_it() {
    // With m = 0 and this density, no particle ever hops once the plane is full. With m = 3 the whole box drains.
    for (model, word) in [(open(square(4, 0.95, 0), "1"), u64::MAX), (open(square(4, 0.5, 3), "0"), 0)] {
        let mut batch = batch_of(&model, BatchKey { seed: 1, batch: 0 });
        run_to(&mut batch, 30_000, Kernel::best());
        assert!(batch.words()[..4].as_flattened().iter().all(|&found| found == word), "{model}");
    }
}
