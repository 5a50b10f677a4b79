//! The fitted values in R. Boccagna, "A Multispin Algorithm for the Kob-Andersen Stochastic
//! Dynamics on Regular Lattices", all for z = 6 and m = 3. They are only ever shown beside ours.

use super::Time;
use crate::fit::Form;
use crate::model::{Model, Shape};

/// The parameters of the paper's fit of this form, if it has one for the model's graph and rule.
pub fn time_fit(model: &Model, time: Time, form: Form) -> Option<[f64; 4]> {
    let is_cubic = match (model.shape(), model.neighbour_limit()) {
        (Shape::Cubic { side: 20, layers: 1 }, 3) => true,
        (Shape::RandomRegular { degree: 6, .. }, 3) => false,
        _ => return None,
    };
    match (is_cubic, time, form) {
        (true, Time::Star, Form::PowerLaw) => Some([7.88401, 0.00226649, 0.879591, 4.90319]),
        (true, Time::Four, Form::PowerLaw) => Some([32.1161, 0.000191616, 0.880972, 5.61267]),
        (true, Time::Star, Form::DoubleExponential) => Some([-10.8466, 0.561479, 1.02899, 0.442147]),
        (true, Time::Four, Form::DoubleExponential) => Some([22.3634, 0.267689, 1.02401, 0.437257]),
        (false, Time::Star, Form::PowerLaw) => Some([1.16674, 0.0438459, 0.834326, 2.81828]),
        (false, Time::Four, Form::PowerLaw) => Some([10.8562, 0.0139507, 0.833474, 3.23545]),
        _ => None,
    }
}

/// The densities over which the paper's fit for this model can be drawn.
pub fn density_range(model: &Model) -> [f64; 2] {
    [0.70, if model.shape().lattice().is_some() { 0.86 } else { 0.825 }]
}

/// The parameters of [`Form::Approach`] for ρc(M) or an exponent, on layered cubic lattices of L = 14.
pub fn trend(model: &Model, time: Time, of_exponent: bool) -> Option<[f64; 3]> {
    let applies = matches!(model.shape(), Shape::Cubic { .. }) && model.neighbour_limit() == 3;
    applies.then_some(match (time, of_exponent) {
        (Time::Star, false) => [0.833731, 0.0464829, 0.625044],
        (Time::Four, false) => [0.83327, 0.0480348, 0.504223],
        (Time::Star, true) => [2.76483, 2.25723, 0.450774],
        (Time::Four, true) => [3.22472, 2.41517, 0.332218],
    })
}

/// (ρ, the parameters of [`Form::Decay`]) for the peak of g4 on the cubic lattice.
pub const DECAYS: [(f64, [f64; 3]); 7] = [
    (0.70, [11.4297, 0.0907917, 0.635979]),
    (0.74, [10.3595, 0.22411, 0.725226]),
    (0.78, [9.33198, 0.305567, 0.850545]),
    (0.81, [7.90411, 0.390652, 1.0508]),
    (0.83, [6.70616, 0.428126, 1.28674]),
    (0.85, [5.036, 0.539591, 1.90972]),
    (0.86, [4.15805, 0.631764, 2.65307]),
];

/// ρc, Y, B and F at the critical point of the Bethe map.
pub const BETHE: [f64; 4] = [0.83477, 0.724917, 0.0283342, 0.486831];
