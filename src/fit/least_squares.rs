//! Least-squares fits of the few forms that the model's literature uses.

use rmpfit::{MPFitter, MPResult, MPSuccess};

use super::Resampled;
use crate::error::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// t = t0 + A·(ρc − ρ)^(−η), with parameters t0, A, ρc, η.
    PowerLaw,
    /// t = t0 + A·exp(exp(c/(ρ0 − ρ))), with parameters t0, A, ρ0, c.
    DoubleExponential,
    /// g = A·r^(−λ)·exp(−r/ξ), with parameters A, λ, ξ.
    Decay,
    /// y = y∞ + a·M^(−p), with parameters y∞, a, p.
    Approach,
}

impl Form {
    pub fn at(self, p: &[f64], x: f64) -> f64 {
        match self {
            Self::PowerLaw => p[0] + p[1] * (p[2] - x).powf(-p[3]),
            Self::DoubleExponential => p[0] + p[1] * (p[3] / (p[2] - x)).exp().exp(),
            Self::Decay => p[0] * x.powf(-p[1]) * (-x / p[2]).exp(),
            Self::Approach => p[0] + p[1] * x.powf(-p[2]),
        }
    }

    fn parameters(self) -> usize {
        match self {
            Self::PowerLaw | Self::DoubleExponential => 4,
            Self::Decay | Self::Approach => 3,
        }
    }

    /// Times span decades, so their logarithms are fitted. The far values of g4 are small and
    /// noisy, so theirs must not be.
    fn misfit(self, fitted: f64, measured: f64) -> f64 {
        match self {
            Self::PowerLaw | Self::DoubleExponential => (fitted / measured).ln(),
            Self::Decay | Self::Approach => fitted - measured,
        }
    }

    /// The parameters from the variables that the search moves. These are logarithms of whatever
    /// must stay positive, the divergence's distance from the last point included, so no step can
    /// leave the form's domain.
    fn decode(self, v: &[f64], last_x: f64) -> Vec<f64> {
        match self {
            Self::PowerLaw | Self::DoubleExponential => vec![v[0], v[1].exp(), last_x + v[2].exp(), v[3].exp()],
            Self::Decay | Self::Approach => vec![v[0], v[1], v[2].exp()],
        }
    }

    /// Rough variables to search from, each passing near the first and the last point.
    fn guesses(self, xs: &[f64], ys: &[f64]) -> Vec<Vec<f64>> {
        let (span, first, last) = (xs[xs.len() - 1] - xs[0], ys[0], ys[ys.len() - 1]);
        let rise = (last / first).ln().max(0.1);
        let guess = |scale: f64| match self {
            Self::PowerLaw => {
                let (gap, exponent) = (0.2 * scale * span, rise / (1.0 + 5.0 / scale).ln());
                vec![0.1, last.ln() + exponent * gap.ln(), gap.ln(), exponent.ln()]
            }
            Self::DoubleExponential => {
                let (gap, top) = (scale * span, rise + 3.0);
                vec![0.1, last.ln() - top, gap.ln(), (gap * top.ln()).ln()]
            }
            Self::Decay => vec![first * (1.0 / scale).exp(), 0.3, scale.ln()],
            Self::Approach => vec![last, first - last, (0.6 * scale).ln()],
        };
        [1.1, 0.3, 3.0].map(guess).to_vec()
    }
}

/// A form fitted with equal weights: how well it suits the data matters more than the small
/// statistical errors do, and equal weights keep it from following the cheapest points alone.
#[derive(Debug, Clone, PartialEq)]
pub struct Fit {
    pub form: Form,
    pub parameters: Vec<Resampled>,
    /// The first and last x used.
    pub range: [f64; 2],
    pub points: usize,
    /// The root mean square of what was minimised; for times, a relative deviation.
    pub rms_misfit: f64,
    /// χ² per degree of freedom against the points' errors, where all have one.
    pub reduced_chi_squared: Option<f64>,
    /// How far each parameter moves when the densest point is left out of the data behind the fit;
    /// none if that has no meaning or no fit. This is mostly far more than the parameter's error.
    pub shifts: Option<Vec<f64>>,
}

impl Fit {
    pub fn at(&self, x: f64) -> f64 {
        self.form.at(&self.parameters.iter().map(|parameter| parameter.value).collect::<Vec<_>>(), x)
    }

    /// Sets the shifts from the `remaining` points, which are what the data give without their densest.
    pub fn with_shifts(self, remaining: &[(f64, f64)]) -> Self {
        let shifts_to =
            |moved: Vec<f64>| moved.iter().zip(&self.parameters).map(|(new, old)| new - old.value).collect();
        Self { shifts: fit_values(self.form, remaining).map(shifts_to), ..self }
    }

    pub fn shift(&self, parameter: usize) -> Option<f64> {
        self.shifts.as_ref().map(|shifts| shifts[parameter])
    }
}

/// The parameters through points with no errors, which need be no more than they are.
fn fit_values(form: Form, points: &[(f64, f64)]) -> Option<Vec<f64>> {
    if points.len() < form.parameters() {
        return None;
    }
    let (xs, ys): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
    let (variables, _) = best_search(form, &xs, &ys)?;
    Some(form.decode(&variables, xs[xs.len() - 1]))
}

/// The variables at the lowest minimum that any guess leads to, and its sum of squares.
fn best_search(form: Form, xs: &[f64], ys: &[f64]) -> Option<(Vec<f64>, f64)> {
    let searches = form.guesses(xs, ys).into_iter().filter_map(|guess| Search { form, xs, ys }.minimise(guess));
    searches.min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Fits `points`, which are in rising order of x, and refits for every batch's pull on them.
pub fn fit(form: Form, points: &[(f64, &Resampled)]) -> Result<Fit> {
    if points.len() <= form.parameters() {
        return Err(Error::failed(format!(
            "too few points: {} parameters need at least {}, and there are {}",
            form.parameters(),
            form.parameters() + 1,
            points.len()
        )));
    }
    let (xs, measured): (Vec<f64>, Vec<&Resampled>) = points.iter().copied().unzip();
    let ys: Vec<f64> = measured.iter().map(|y| y.value).collect();
    let diverged = || Error::failed("the fit did not converge: the points do not fix its parameters");
    let (best, squares) = best_search(form, &xs, &ys).ok_or_else(diverged)?;
    let range = [xs[0], xs[xs.len() - 1]];
    let refit = |ys: &[f64]| Some(form.decode(&Search { form, xs: &xs, ys }.minimise(best.clone())?.0, range[1]));
    let parameters = Resampled::derive(&measured, refit).ok_or_else(diverged)?;
    // A minimum that runs off when one batch is left out is an accident of the noise.
    if parameters[0].pulls.is_empty() && measured.iter().all(|y| !y.pulls.is_empty()) {
        return Err(diverged());
    }
    let rms_misfit = (squares / xs.len() as f64).sqrt();
    let mut fit =
        Fit { form, parameters, range, points: xs.len(), rms_misfit, reduced_chi_squared: None, shifts: None };
    let score = |&(x, y): &(f64, &Resampled)| Some(((fit.at(x) - y.value) / y.estimate().error?).powi(2));
    let chi_squared: Option<f64> = points.iter().map(score).sum();
    fit.reduced_chi_squared =
        chi_squared.filter(|sum| sum.is_finite()).map(|sum| sum / (xs.len() - form.parameters()) as f64);
    Ok(fit)
}

struct Search<'a> {
    form: Form,
    xs: &'a [f64],
    ys: &'a [f64],
}

impl Search<'_> {
    /// The variables at a minimum and its sum of squares, unless the search ran off or gave up.
    fn minimise(mut self, mut variables: Vec<f64>) -> Option<(Vec<f64>, f64)> {
        let status = self.mpfit(&mut variables).ok()?;
        // The third variable is a logarithm in every form; beyond these bounds it is on its way
        // to a limit in which the form is another one.
        let bounded = (-9.0..4.0).contains(&variables[2]) && variables.iter().all(|v| v.is_finite());
        let converged = !matches!(status.success, MPSuccess::MaxIter | MPSuccess::NotDone);
        (converged && bounded && status.best_norm < OUT_OF_DOMAIN).then_some((variables, status.best_norm))
    }
}

/// The misfit where the form has no value, so large that the search turns back.
const OUT_OF_DOMAIN: f64 = 1e6;

impl MPFitter for Search<'_> {
    fn eval(&mut self, variables: &[f64], misfits: &mut [f64]) -> MPResult<()> {
        let parameters = self.form.decode(variables, self.xs[self.xs.len() - 1]);
        for (misfit, (&x, &y)) in misfits.iter_mut().zip(self.xs.iter().zip(self.ys)) {
            let found = self.form.misfit(self.form.at(&parameters, x), y);
            *misfit = if found.is_finite() { found } else { OUT_OF_DOMAIN };
        }
        Ok(())
    }

    fn number_of_points(&self) -> usize {
        self.xs.len()
    }
}

#[cfg(test)]
mod tests {
    use rand_distr::{Distribution, StandardNormal};

    use super::*;
    use crate::stream::{Purpose, stream};
    use crate::testing::assert_within;

    const DENSITIES: [f64; 9] = [0.70, 0.74, 0.78, 0.80, 0.82, 0.83, 0.84, 0.85, 0.86];

    /// Fits the mean of 16 batches, each with this much relative noise.
    fn fit_noisy(form: Form, truth: &[f64], xs: &[f64], noise: f64, seed: u64) -> Result<Fit> {
        let mut stream = stream(seed, Purpose::Graph { batch: 0 });
        let mut measure = |x: f64| {
            let normals = Distribution::<f64>::sample_iter(StandardNormal, &mut stream).take(16);
            let batches: Vec<f64> = normals.map(|normal| form.at(truth, x) * (1.0 + noise * normal)).collect();
            let total: f64 = batches.iter().sum();
            Resampled::jackknife(16, |left_out| left_out.map_or(total / 16.0, |b| (total - batches[b]) / 15.0))
        };
        let ys: Vec<Resampled> = xs.iter().map(|&x| measure(x)).collect();
        fit(form, &xs.iter().copied().zip(&ys).collect::<Vec<_>>())
    }

    #[test]
    fn fits_recover_known_parameters_within_their_errors() {
        let cases: [(Form, &[f64], &[f64], f64); 4] = [
            (Form::PowerLaw, &[7.9, 0.0023, 0.8796, 4.9], &DENSITIES, 0.03),
            (Form::DoubleExponential, &[-10.8, 0.56, 1.029, 0.442], &DENSITIES, 0.02),
            (Form::Decay, &[6.7, 0.43, 1.29], &[1.0, 2.0, 3.0, 4.0, 5.0], 0.02),
            (Form::Approach, &[0.8337, 0.0465, 0.625], &[1.0, 2.0, 4.0, 8.0, 16.0], 0.001),
        ];
        for (form, truth, xs, noise) in cases {
            let fits: Vec<Fit> = (0..150).map(|seed| fit_noisy(form, truth, xs, noise, seed).unwrap()).collect();
            for (index, truth) in truth.iter().enumerate() {
                let estimates = fits.iter().map(|fit| fit.parameters[index].estimate());
                let covered = estimates.filter(|found| (found.value - truth).abs() < found.error.unwrap()).count();
                let what = format!("{form:?}, parameter {index}: fits within one error");
                assert_within(covered as f64, 100.0, (150.0f64 * 2.0 / 9.0).sqrt(), 3.0, &what);
            }
        }
    }

    #[test]
    fn too_few_points_or_no_divergence_is_a_message() {
        let few = fit_noisy(Form::PowerLaw, &[7.9, 0.0023, 0.8796, 4.9], &DENSITIES[..4], 0.01, 1);
        assert!(few.unwrap_err().to_string().contains("at least 5, and there are 4"));
        let plain_exponential = DENSITIES.map(|x| Resampled::from(crate::Estimate::bare((30.0 * x).exp())));
        let outcome = fit(Form::PowerLaw, &DENSITIES.into_iter().zip(&plain_exponential).collect::<Vec<_>>());
        assert!(outcome.unwrap_err().to_string().contains("did not converge"));
    }
}
