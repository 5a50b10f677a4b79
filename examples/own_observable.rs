//! An observable of your own, measured on all 512 replicas of a batch at once.
//!
//! Here it is the overlap with the start, so that it can be compared with kascope's own C(t).
//! Run it with `cargo run --release --example own_observable`.

use kascope::{Batch, Control, Error, Model, Plan, Shape};

const SEED: u64 = 1;
const BATCHES: u32 = 8;

/// The number of sites that hold a particle both at the start and now, summed over the replicas.
fn shared_sites(start: &[[u64; 8]], now: &[[u64; 8]]) -> u64 {
    let pairs = start.as_flattened().iter().zip(now.as_flattened());
    pairs.map(|(start, now)| u64::from((start & now).count_ones())).sum()
}

fn main() -> Result<(), Error> {
    let control = Control::default();
    let model = Model::new(Shape::Cubic { side: 10, layers: 1 }, 0.74, 3)?;
    let curves = Plan::new(model).with_seed(SEED).until(1000.0)?.run()?;

    let mut shared = vec![0; curves.points().len()];
    for number in 1..=BATCHES {
        let mut batch = Batch::new(model, SEED, number, &control)?;
        let start = batch.words().to_vec();
        for (point, total) in curves.points().iter().zip(&mut shared) {
            batch.advance(point.time - batch.time(), &control)?;
            *total += shared_sites(&start, batch.words());
        }
    }

    let density = model.density();
    let all_sites = f64::from(BATCHES) * (Batch::REPLICAS * model.sites()) as f64;
    for (point, total) in curves.points().iter().zip(shared) {
        let overlap = (total as f64 / all_sites - density * density) / (density * (1.0 - density));
        println!("t = {:8.2}   own overlap {overlap:.6}   C = {}", point.time, point.correlation);
        assert!((overlap - point.correlation.value).abs() < 1e-12);
    }
    Ok(())
}

#[test]
fn the_overlap_of_the_batches_is_that_of_the_run() -> Result<(), Error> {
    main()
}
