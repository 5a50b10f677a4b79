use super::remedy::LargerGraph;
use super::*;
use crate::model::Shape;
use crate::run::Relaxation;
use crate::testing::{assert_within, cubic, random_regular, square};

fn shares_of(model: Model) -> FrozenShares {
    Plan::new(model).cull().unwrap().shares()
}

fn remedies_of(model: Model) -> Remedies {
    let plan = Plan::new(model);
    Remedies::find(&plan, &Machine::new(Kernel::best(), Some(1), &[plan]).unwrap(), &Cancel::default()).unwrap()
}

#[test]
fn the_floor_is_that_of_an_independent_program() {
    // A separate program found these, with their standard errors, by culling one sample at a time.
    let cases = [
        (cubic(8, 0.55, 2), 0.06674, 0.00063),
        (cubic(8, 0.60, 2), 0.23522, 0.00160),
        (cubic(8, 0.66, 2), 0.66678, 0.00110),
        (cubic(8, 0.86, 3), 0.55758, 0.00457),
        (cubic(8, 0.90, 3), 0.95985, 0.00077),
        (square(20, 0.40, 1), 0.16330, 0.00070),
        (cubic(6, 0.10, 0), 0.44797, 0.00055),
    ];
    for (model, expected, error) in cases {
        let shares = shares_of(model);
        let own_error = (shares.chi4_from_frozen / (model.sites() * shares.replicas) as f64).sqrt();
        assert_within(shares.floor, expected, own_error.hypot(error), 3.0, &model.to_string());
    }
}

#[test]
fn c_levels_off_just_above_its_floor() {
    for model in [cubic(8, 0.66, 2), square(20, 0.40, 1), cubic(8, 0.90, 3)] {
        let curves = Plan::new(model).with_replicas(2048).unwrap().until(1e4).unwrap().run().unwrap();
        let floor = curves.frozen.unwrap().floor;
        for point in curves.points() {
            assert!(point.correlation.value > floor - 4.0 * point.correlation.error.unwrap(), "{model}: {point:?}");
        }
        let last = curves.points().last().unwrap().correlation.value;
        assert!(last < floor + 0.03, "{model}: C ends at {last}, and its floor is {floor}");
    }
}

#[test]
fn each_verdict_is_given_where_it_holds() {
    let cases = [
        (cubic(20, 0.80, 3), Verdict::NothingFrozen),
        (cubic(6, 0.99, 5), Verdict::NothingFrozen),
        (cubic(20, 0.20, 2), Verdict::Trace),
        (cubic(8, 0.60, 2), Verdict::LevelsOff),
        (cubic(8, 0.66, 2), Verdict::NeverRelaxes),
        (cubic(3, 0.90, 0), Verdict::NeverRelaxes),
    ];
    for (model, expected) in cases {
        let shares = shares_of(model);
        assert_eq!(shares.verdict(), expected, "{model}: {shares:?}");
        assert_eq!(shares.floor == 0.0, expected == Verdict::NothingFrozen, "{model}");
    }
    assert_eq!(shares_of(cubic(3, 0.90, 0)).floor, 1.0);
}

#[test]
fn a_floor_below_one_never_reads_as_one() {
    let words = |floor| FrozenShares { floor, ..shares_of(cubic(3, 0.5, 5)) }.floor_in_words();
    assert_eq!(
        [0.00123, 0.2352, 0.9598, 0.9982, 0.99996, 1.0].map(words),
        ["0.0012", "0.24", "0.96", "0.998", "0.99996", "1"]
    );
}

#[test]
fn c_is_never_said_to_stay_above_one() {
    let plan = Plan::new(cubic(8, 0.95, 0)).with_replicas(512).unwrap().until(1.0).unwrap();
    assert!(plan.cull().unwrap().to_string().ends_with("C stays at 1."));
    assert!(plan.run().unwrap().why_no_t_star().unwrap().contains("keep C at 1,"));
}

#[test]
fn only_a_run_that_would_not_end_is_given_an_end() {
    assert_eq!(shares_of(cubic(8, 0.45, 2)).useful_end(Some(6.5)), None);
    assert_eq!(shares_of(cubic(8, 0.95, 3)).useful_end(None), Some(1e4));
    let levelling = shares_of(cubic(8, 0.6, 2));
    assert_eq!([None, Some(20.0), Some(1040.0)].map(|t_star| levelling.useful_end(t_star)), [1e6, 1e4, 1e5].map(Some));
}

#[test]
fn a_few_wholly_frozen_replicas_matter_by_what_they_add_to_chi4() {
    let plan = Plan::new(random_regular(500, 6, 0.80, 3)).with_time_average().until(3e4).unwrap();
    let curves = plan.run().unwrap();
    let shares = curves.frozen.unwrap();
    assert!(shares.share_with_frozen < 0.05 && shares.chi4_from_frozen > 0.1, "{shares:?}");
    assert_eq!(shares.verdict(), Verdict::LevelsOff);
    // The replicas that relax give χ4 = 1. The frozen ones end a little above their floors.
    let late = curves.points().last().unwrap().chi4;
    assert_within(late.value, 1.0 + shares.chi4_from_frozen, late.error.unwrap(), 3.0, "χ4 at the end");
}

#[test]
fn a_run_whose_floor_is_above_one_over_e_has_no_t_star_no_bound_on_it_and_no_t4() {
    let curves = Plan::new(cubic(8, 0.95, 3)).until(100.0).unwrap().run().unwrap();
    assert_eq!((curves.relaxation(), curves.t_star()), (Relaxation::Never, None));
    let plan = Plan::new(cubic(20, 0.95, 3)).with_replicas(1024).unwrap().with_time_average().until(500.0).unwrap();
    assert_eq!(plan.run().unwrap().t4(), None);
}

#[test]
fn a_run_culls_every_batch_on_its_own_graph() {
    let plan = Plan::new(random_regular(100, 6, 0.76, 3)).until(0.01).unwrap();
    let [one_graph, many_graphs] = [plan, plan.with_varied_graph().unwrap()].map(|plan| {
        let shares = plan.run().unwrap().frozen.unwrap();
        assert_eq!(shares, plan.cull().unwrap().shares());
        shares
    });
    assert!(one_graph.replicas == 4096 && one_graph != many_graphs);
}

#[test]
fn the_remedies_are_nearby_settings_at_which_freezing_does_not_matter() {
    let Remedies { lower_density, larger_graph } = remedies_of(cubic(8, 0.82, 3));
    let lower = lower_density.unwrap();
    assert!(!shares_of(cubic(8, lower, 3)).verdict().matters());
    assert!(shares_of(cubic(8, lower + 0.03, 3)).verdict().matters());
    let LargerGraph::Found(Shape::Cubic { side, layers: 1 }) = larger_graph else { panic!("{larger_graph:?}") };
    assert!(side > 8 && !shares_of(cubic(side, 0.82, 3)).verdict().matters());
}

#[test]
fn no_remedy_is_named_where_there_is_none() {
    assert_eq!(remedies_of(cubic(8, 0.6, 2)).larger_graph, LargerGraph::NeverHelps);
    assert_eq!(remedies_of(random_regular(200, 6, 0.87, 3)).larger_graph, LargerGraph::NeverHelps);
    assert_eq!(
        remedies_of(cubic(8, 0.97, 3)).larger_graph,
        LargerGraph::NoneUpTo(Shape::Cubic { side: 50, layers: 1 })
    );
    assert_eq!(remedies_of(cubic(10, 0.3, 0)).lower_density, None);
}
