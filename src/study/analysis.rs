//! Fits over density, and of their parameters over the number of layers.

use super::diffusion::DiffusionFit;
use crate::error::Result;
use crate::fit::{Fit, Form, Parameter, Resampled, fit};
use crate::model::Model;
use crate::run::{Curves, Plan, Run};

/// What a run has given so far.
#[derive(Debug, Clone, PartialEq)]
pub struct Outcome {
    pub plan: Plan,
    pub curves: Curves,
    pub finished: bool,
}

impl Outcome {
    pub fn of(run: &Run) -> Self {
        Self { plan: *run.plan(), curves: run.curves(), finished: run.is_finished() }
    }

    pub fn density(&self) -> f64 {
        self.plan.model.density()
    }
}

/// One of the two relaxation times.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Time {
    Star,
    Four,
}

impl Time {
    pub const BOTH: [Self; 2] = [Self::Star, Self::Four];

    pub fn of(self, curves: &Curves) -> Option<&Resampled> {
        if self == Self::Star { curves.t_star.as_ref() } else { curves.t4.as_ref() }
    }

    pub fn symbol(self) -> &'static str {
        if self == Self::Star { "t*" } else { "t₄" }
    }

    /// Its name in files.
    pub fn name(self) -> &'static str {
        if self == Self::Star { "t_star" } else { "t4" }
    }

    /// The symbol of a parameter in this time's fits. The exponent is η for t* and ν for t4.
    pub fn symbol_of(self, parameter: Parameter) -> &'static str {
        if self == Self::Four && parameter == Parameter::Exponent { "ν" } else { parameter.symbol() }
    }
}

/// Runs that differ in density alone.
#[derive(Debug, Clone, PartialEq)]
pub struct Family {
    /// In rising order of density; never empty.
    pub members: Vec<Outcome>,
    /// By [`Time`].
    fits: [TimeFits; 2],
    /// None unless its runs measure a displacement.
    pub diffusion: Option<DiffusionFit>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct TimeFits {
    pub power_law: Result<Fit>,
    pub double_exponential: Result<Fit>,
    /// The densities in the range that gave no such time.
    pub left_out: Vec<f64>,
}

impl Family {
    pub const EVERY_DENSITY: [f64; 2] = [0.0, 1.0];

    fn new(mut members: Vec<Outcome>, range: [f64; 2]) -> Self {
        members.sort_by(|a, b| a.density().total_cmp(&b.density()));
        Self {
            fits: Time::BOTH.map(|time| TimeFits::new(&members, time, range)),
            diffusion: DiffusionFit::new(&members, range),
            members,
        }
    }

    /// The model of its first member, which the others share but for the density.
    pub fn model(&self) -> Model {
        self.members[0].plan.model
    }

    pub fn plan(&self) -> Plan {
        self.members[0].plan
    }

    pub fn fits(&self, time: Time) -> &TimeFits {
        &self.fits[time as usize]
    }

    /// The power law for t*, fitted up to each density in turn: (that density, ρc).
    pub fn drift(&self) -> Vec<(f64, Resampled)> {
        let fitted = |last: &Outcome| {
            let density = last.plan.model.asked_density();
            last.curves.t_star.as_ref()?;
            let law = TimeFits::new(&self.members, Time::Star, [0.0, density]).power_law.ok()?;
            Some((density, law.parameter(Parameter::RhoC).clone()))
        };
        self.members.iter().filter_map(fitted).collect()
    }
}

impl TimeFits {
    fn new(members: &[Outcome], time: Time, [low, high]: [f64; 2]) -> Self {
        let within = members.iter().filter(|member| (low..=high).contains(&member.plan.model.asked_density()));
        let points: Vec<(f64, &Resampled)> =
            within.clone().filter_map(|member| Some((member.density(), time.of(&member.curves)?))).collect();
        let fitted = |form: Form| fit_over_density(form, points.clone());
        Self {
            power_law: fitted(Form::PowerLaw),
            double_exponential: fitted(Form::DoubleExponential),
            left_out: within
                .filter(|member| time.of(&member.curves).is_none())
                .map(|member| member.plan.model.asked_density())
                .collect(),
        }
    }
}

/// Fits points in rising order of density, and again without the densest for the shifts.
pub(super) fn fit_over_density(form: Form, mut points: Vec<(f64, &Resampled)>) -> Result<Fit> {
    // Densities that round to the same number of particles are the same run.
    points.dedup_by_key(|point| point.0);
    let but_densest = &points[..points.len().saturating_sub(1)];
    let but_densest: Vec<(f64, f64)> = but_densest.iter().map(|(density, y)| (*density, y.value)).collect();
    fit(form, &points).map(|fit| fit.with_shifts(&but_densest))
}

/// One parameter of the power law against the number of layers.
#[derive(Debug, Clone, PartialEq)]
pub struct Trend {
    /// A model that the families share but for their density and layers.
    pub model: Model,
    pub seed: u64,
    pub time: Time,
    /// ρc or the exponent.
    pub parameter: Parameter,
    /// (M, the parameter), for the families whose power law converged.
    pub points: Vec<(f64, Resampled)>,
    /// The same with each family's densest point left out, where that leaves a fit.
    pub shifted: Vec<(f64, f64)>,
    pub fit: Result<Fit>,
}

impl Trend {
    /// All four trends of families on lattices, given in rising order of M.
    pub fn all(families: &[&Family]) -> Vec<Self> {
        let Some(last) = families.last() else { return Vec::new() };
        let trend = |parameter: Parameter, time: Time| {
            let mut points = Vec::new();
            let mut shifted = Vec::new();
            for family in families {
                let Some(lattice) = family.model().shape().lattice() else { continue };
                let Ok(law) = &family.fits(time).power_law else { continue };
                let layers = lattice.layers as f64;
                let fitted = law.parameter(parameter);
                points.push((layers, fitted.clone()));
                shifted.extend(law.shift(parameter).map(|shift| (layers, fitted.value + shift)));
            }
            let fit = fit(Form::Approach, &points.iter().map(|(layers, value)| (*layers, value)).collect::<Vec<_>>());
            let fit = fit.map(|fit| if shifted.len() == points.len() { fit.with_shifts(&shifted) } else { fit });
            Self { model: last.model(), seed: last.plan().seed, time, parameter, points, shifted, fit }
        };
        [Parameter::RhoC, Parameter::Exponent]
            .into_iter()
            .flat_map(|parameter| Time::BOTH.map(|time| trend(parameter, time)))
            .collect()
    }

    pub fn symbol(&self) -> String {
        match self.parameter {
            Parameter::RhoC => format!("ρc from {}", self.time.symbol()),
            other => self.time.symbol_of(other).into(),
        }
    }
}

/// Everything that is fitted to a sweep.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Analysis {
    /// In rising order of size, m, seed and M.
    pub families: Vec<Family>,
    pub trends: Vec<Trend>,
}

impl Analysis {
    /// Only densities in `range` enter the fits.
    pub fn of(mut outcomes: Vec<Outcome>, range: [f64; 2]) -> Self {
        let order = |Plan { model, seed, .. }: Plan| {
            let (size, layers) =
                model.shape().lattice().map_or((model.sites(), 0), |lattice| (lattice.side, lattice.layers));
            ((model.shape().kind().name(), size, model.neighbour_limit(), seed), layers)
        };
        outcomes.sort_by_key(|outcome| order(outcome.plan));
        let groups = outcomes.chunk_by(|a, b| order(a.plan) == order(b.plan));
        let families: Vec<Family> = groups.map(|members| Family::new(members.to_vec(), range)).collect();
        let stacks = families.chunk_by(|a, b| order(a.plan()).0 == order(b.plan()).0).filter(|stack| stack.len() > 1);
        let trends = stacks.flat_map(|stack| Trend::all(&stack.iter().collect::<Vec<_>>())).collect();
        Self { families, trends }
    }

    pub fn has_several_seeds(&self) -> bool {
        self.families.iter().any(|family| family.plan().seed != self.families[0].plan().seed)
    }

    pub fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        self.families.iter().flat_map(|family| &family.members)
    }
}
