use super::*;
use crate::engine::{BATCH_REPLICAS, Kernel};
use crate::error::Cancel;
use crate::run::Plan;
use crate::testing::{cubic, random_regular, square};

#[test]
fn a_batch_culled_in_rounds_has_the_depths_of_its_replicas_culled_one_by_one() {
    for model in [cubic(6, 0.82, 3), square(9, 0.6, 1), random_regular(100, 7, 0.7, 3), cubic(3, 0.9, 5)] {
        let plan = Plan::new(model).with_seed(5);
        let cull = |replicas: usize, kernel: Kernel| {
            Probe { task: Task::Cull { batch: 2, replicas }, plan }.perform(kernel, &Cancel::default()).unwrap()
        };
        let one_by_one = probe::cull_one_by_one(&plan, 2, BATCH_REPLICAS, &Cancel::default()).unwrap();
        for kernel in Kernel::available() {
            let together = cull(BATCH_REPLICAS, kernel);
            assert_eq!(together.removed_by_round, one_by_one.removed_by_round, "{model}");
            let frozen = |finding: &Finding| crate::run::Frozen::of(&plan, &finding.censuses);
            assert_eq!(frozen(&together), frozen(&one_by_one), "{model}");
        }
    }
}
