//! Refusing a fit that has converged to parameters that mean nothing.

use super::form::Parameter;
use super::least_squares::Fit;
use crate::error::{Error, Result};
use crate::formatting::{signed, significant};

/// With a higher power p, the term a·M^(−p) is lost at every M but the smallest, and any such p fits equally well.
const HIGHEST_POWER: f64 = 10.0;

impl Fit {
    /// The fit, which has its shifts, unless it is not to be trusted.
    pub fn trusted(self) -> Result<Self> {
        for &parameter in self.form().quoted_parameters() {
            let symbol = match parameter {
                Parameter::Exponent => "the exponent",
                Parameter::Limit => "the limit",
                other => other.symbol(),
            };
            let fitted = self.parameter(parameter).estimate();
            let value = significant(fitted.value, 3);
            let error = fitted.error.unwrap_or(0.0);
            if parameter == Parameter::RhoC && fitted.value - 2.0 * error > 1.0 {
                return Err(Error::failed(format!("no fit, as it would put ρc at {value}, and no density is above 1")));
            }
            if parameter == Parameter::Power && fitted.value > HIGHEST_POWER {
                return Err(Error::failed("no fit, as only the value at the smallest M differs from the others"));
            }
            let too_large = self.meaningless_change(parameter);
            if error > too_large {
                return Err(Error::failed(format!(
                    "no fit, as the noise leaves {symbol} open, at {fitted}; add replicas or denser points"
                )));
            }
            if let Some(shift) = self.shift(parameter).filter(|shift| shift.abs() > too_large) {
                return Err(Error::failed(format!(
                    "no fit, as the points do not fix {symbol}: leaving out the densest ρ moves it from {value} by {}; \
                     add denser points",
                    signed(shift)
                )));
            }
        }
        Ok(self)
    }

    /// A parameter whose error or shift is larger than this is not known even roughly.
    fn meaningless_change(&self, parameter: Parameter) -> f64 {
        let [first, last] = self.range;
        let value = self.parameter(parameter).value;
        match parameter {
            // These two are extrapolated from the points: the first in x, the second in y.
            Parameter::RhoC | Parameter::Rho0 => value - last,
            Parameter::Limit => (self.at(first) - value).abs(),
            _ => value.abs(),
        }
    }
}
