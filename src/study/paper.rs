//! The fitted values in R. Boccagna, "A Multispin Algorithm for the Kob-Andersen Stochastic
//! Dynamics on Regular Lattices", all for z = 6 and m = 3. They are only ever shown beside ours.

use super::Time;
use crate::fit::{Form, Formula, Parameter};
use crate::model::{Model, Shape};

/// The paper's fit of this form, if it has one for the model's graph and rule.
pub fn time_fit(model: &Model, time: Time, form: Form) -> Option<Formula> {
    let is_cubic = match (model.shape(), model.neighbour_limit()) {
        _ if !model.is_bulk() => return None,
        (Shape::Cubic { side: 20, layers: 1 }, 3) => true,
        (Shape::RandomRegular { degree: 6, .. }, 3) => false,
        _ => return None,
    };
    match (is_cubic, time, form) {
        (true, Time::Star, Form::PowerLaw) => {
            Some(Formula::PowerLaw { t0: 7.88401, amplitude: 0.00226649, rho_c: 0.879591, exponent: 4.90319 })
        }
        (true, Time::Four, Form::PowerLaw) => {
            Some(Formula::PowerLaw { t0: 32.1161, amplitude: 0.000191616, rho_c: 0.880972, exponent: 5.61267 })
        }
        (true, Time::Star, Form::DoubleExponential) => {
            Some(Formula::DoubleExponential { t0: -10.8466, amplitude: 0.561479, rho_0: 1.02899, c: 0.442147 })
        }
        (true, Time::Four, Form::DoubleExponential) => {
            Some(Formula::DoubleExponential { t0: 22.3634, amplitude: 0.267689, rho_0: 1.02401, c: 0.437257 })
        }
        (false, Time::Star, Form::PowerLaw) => {
            Some(Formula::PowerLaw { t0: 1.16674, amplitude: 0.0438459, rho_c: 0.834326, exponent: 2.81828 })
        }
        (false, Time::Four, Form::PowerLaw) => {
            Some(Formula::PowerLaw { t0: 10.8562, amplitude: 0.0139507, rho_c: 0.833474, exponent: 3.23545 })
        }
        _ => None,
    }
}

/// The densities over which the paper's fit for this model can be drawn.
pub fn density_range(model: &Model) -> [f64; 2] {
    [0.70, if model.shape().lattice().is_some() { 0.86 } else { 0.825 }]
}

/// The paper's fit of ρc or the exponent against M, on layered cubic lattices of L = 14.
pub fn trend(model: &Model, time: Time, parameter: Parameter) -> Option<Formula> {
    if !matches!(model.shape(), Shape::Cubic { .. }) || !model.is_bulk() || model.neighbour_limit() != 3 {
        return None;
    }
    match (time, parameter) {
        (Time::Star, Parameter::RhoC) => {
            Some(Formula::Approach { limit: 0.833731, excess: 0.0464829, power: 0.625044 })
        }
        (Time::Four, Parameter::RhoC) => Some(Formula::Approach { limit: 0.83327, excess: 0.0480348, power: 0.504223 }),
        (Time::Star, Parameter::Exponent) => {
            Some(Formula::Approach { limit: 2.76483, excess: 2.25723, power: 0.450774 })
        }
        (Time::Four, Parameter::Exponent) => {
            Some(Formula::Approach { limit: 3.22472, excess: 2.41517, power: 0.332218 })
        }
        _ => None,
    }
}

/// (ρ, the decay of g4's peak with r) on the cubic lattice.
pub const DECAYS: [(f64, Formula); 7] = [
    (0.70, Formula::Decay { amplitude: 11.4297, lambda: 0.0907917, xi4: 0.635979 }),
    (0.74, Formula::Decay { amplitude: 10.3595, lambda: 0.22411, xi4: 0.725226 }),
    (0.78, Formula::Decay { amplitude: 9.33198, lambda: 0.305567, xi4: 0.850545 }),
    (0.81, Formula::Decay { amplitude: 7.90411, lambda: 0.390652, xi4: 1.0508 }),
    (0.83, Formula::Decay { amplitude: 6.70616, lambda: 0.428126, xi4: 1.28674 }),
    (0.85, Formula::Decay { amplitude: 5.036, lambda: 0.539591, xi4: 1.90972 }),
    (0.86, Formula::Decay { amplitude: 4.15805, lambda: 0.631764, xi4: 2.65307 }),
];

/// ρc, Y, B and F at the critical point of the Bethe map.
pub const BETHE: [f64; 4] = [0.83477, 0.724917, 0.0283342, 0.486831];
