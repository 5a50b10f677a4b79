//! Parameters as a user gave them, by flag, file or control, and the one way from there to plans.

use std::collections::{BTreeMap, BTreeSet};

use super::Plan;
use super::values::{density_list, density_range, end_list, integer, integer_list, number, replica_list, truth};
use crate::engine::{BATCH_REPLICAS, Tick};
use crate::error::{Error, Result};
use crate::formatting::{counted, grouped, quoted, significant, suggestion};
use crate::model::{GraphKind, Model, Shape};
use crate::observable::Observable;

const MAX_POINTS: u64 = 10_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Graph,
    Side,
    Layers,
    Sites,
    Degree,
    Rho,
    NeighbourLimit,
    Replicas,
    Until,
    StopBelow,
    Seed,
    Observable(Observable),
    TimeAverage,
    VaryGraph,
    FitRange,
}

impl Key {
    /// In the order of a run file.
    pub fn all() -> impl Iterator<Item = Self> {
        let model = [Self::Graph, Self::Side, Self::Layers, Self::Sites, Self::Degree, Self::Rho, Self::NeighbourLimit];
        let sampling = [Self::Replicas, Self::Until, Self::StopBelow, Self::Seed];
        let observables = Observable::ALL.iter().copied().map(Self::Observable);
        let method = [Self::TimeAverage, Self::VaryGraph, Self::FitRange];
        model.into_iter().chain(sampling).chain(observables).chain(method)
    }

    /// Its name in a run file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Graph => "graph",
            Self::Side => "side",
            Self::Layers => "layers",
            Self::Sites => "sites",
            Self::Degree => "degree",
            Self::Rho => "rho",
            Self::NeighbourLimit => "neighbour_limit",
            Self::Replicas => "replicas",
            Self::Until => "until",
            Self::StopBelow => "stop_below",
            Self::Seed => "seed",
            Self::Observable(observable) => observable.definition().name,
            Self::TimeAverage => "time_average",
            Self::VaryGraph => "vary_graph",
            Self::FitRange => "fit_range",
        }
    }

    /// The key with this name, or with this other spelling, in lower case.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "m" | "neighbor_limit" => Some(Self::NeighbourLimit),
            "l" => Some(Self::Side),
            "density" => Some(Self::Rho),
            _ => Self::all().find(|key| key.name() == name),
        }
    }

    pub fn flag(self) -> String {
        match self {
            Self::Side => "-L".into(),
            Self::Layers => "-M".into(),
            Self::NeighbourLimit => "-m".into(),
            _ => format!("--{}", self.name().replace('_', "-")),
        }
    }

    /// Whether it is true or false, and so a flag with no value.
    pub fn is_switch(self) -> bool {
        matches!(self, Self::Observable(_) | Self::TimeAverage | Self::VaryGraph)
    }
}

/// What was given; an empty list or `None` takes the default. Lists make a sweep.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RunOptions {
    pub graph: Option<GraphKind>,
    pub sides: Vec<u32>,
    pub layers: Vec<u32>,
    pub sites: Vec<u32>,
    pub degree: Option<u32>,
    pub densities: Vec<f64>,
    pub neighbour_limits: Vec<u32>,
    /// One value for all densities, or one for each in the order of `densities`.
    pub replicas: Vec<u64>,
    /// One value for all densities, or one for each in the order of `densities`.
    pub until: Vec<f64>,
    pub stop_below: Option<f64>,
    pub seeds: Vec<u64>,
    /// Those that were switched on or off.
    pub observables: BTreeMap<Observable, bool>,
    pub time_average: Option<bool>,
    pub vary_graph: Option<bool>,
    /// The lowest and highest density in a sweep's fits. It has no part in any plan.
    pub fit_range: Option<[f64; 2]>,
}

impl RunOptions {
    pub fn set(&mut self, key: Key, text: &str) -> Result<()> {
        let name = key.name();
        let word = text.trim().to_lowercase();
        match key {
            Key::Graph => {
                let names = GraphKind::ALL.map(GraphKind::name);
                let unknown =
                    || Error::input(format!("graph {} is unknown; {}", quoted(text), suggestion(&word, &names)));
                self.graph = Some(GraphKind::ALL.into_iter().find(|kind| kind.name() == word).ok_or_else(unknown)?);
            }
            Key::Side => self.sides = integer_list("side L", text)?,
            Key::Layers => self.layers = integer_list("layers M", text)?,
            Key::Sites => self.sites = integer_list(name, text)?,
            Key::Degree => self.degree = Some(integer(name, text)?),
            Key::Rho => self.densities = density_list("density", text)?,
            Key::NeighbourLimit => self.neighbour_limits = integer_list("neighbour limit m", text)?,
            Key::Replicas => self.replicas = replica_list(name, text)?,
            Key::Until => self.until = end_list(name, text)?,
            Key::StopBelow => self.stop_below = Some(number(name, text)?),
            Key::Seed => self.seeds = integer_list(name, text)?,
            Key::Observable(observable) => {
                self.observables.insert(observable, truth(name, text)?);
            }
            Key::TimeAverage => self.time_average = Some(truth(name, text)?),
            Key::VaryGraph => self.vary_graph = Some(truth(name, text)?),
            Key::FitRange => self.fit_range = Some(density_range("fit range", text)?),
        }
        Ok(())
    }

    /// The values given for a key, as text that [`Self::set`] reads back exactly.
    pub fn get(&self, key: Key) -> Vec<String> {
        fn texts(values: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
            values.into_iter().map(|value| value.to_string()).collect()
        }
        match key {
            Key::Graph => texts(self.graph.map(GraphKind::name)),
            Key::Side => texts(&self.sides),
            Key::Layers => texts(&self.layers),
            Key::Sites => texts(&self.sites),
            Key::Degree => texts(self.degree),
            Key::Rho => texts(&self.densities),
            Key::NeighbourLimit => texts(&self.neighbour_limits),
            Key::Replicas => texts(&self.replicas),
            // With exponents, two ends that a comma joins cannot be read as one number.
            Key::Until if self.until.len() > 1 => texts(self.until.iter().map(|time| format!("{time:e}"))),
            Key::Until => texts(&self.until),
            Key::StopBelow => texts(self.stop_below),
            Key::Seed => texts(&self.seeds),
            Key::Observable(observable) => texts(self.observables.get(&observable)),
            Key::TimeAverage => texts(self.time_average),
            Key::VaryGraph => texts(self.vary_graph),
            Key::FitRange => texts(self.fit_range.map(|[low, high]| format!("{low}:{high}"))),
        }
    }

    /// These settings with `newer` laid over them. Sizes that do not apply to a newly chosen graph are dropped,
    /// and a new end replaces the old one, whether that is a time or a level.
    pub fn overridden_by(mut self, newer: Self) -> Self {
        if !newer.until.is_empty() || newer.stop_below.is_some() {
            self.clear_end();
        }
        match newer.graph {
            Some(GraphKind::RandomRegular) => {
                self.sides = Vec::new();
                self.layers = Vec::new();
            }
            Some(_) => {
                self.sites = Vec::new();
                self.degree = None;
            }
            None => {}
        }
        fn or<T>(newer: Vec<T>, older: Vec<T>) -> Vec<T> {
            if newer.is_empty() { older } else { newer }
        }
        Self {
            graph: newer.graph.or(self.graph),
            sides: or(newer.sides, self.sides),
            layers: or(newer.layers, self.layers),
            sites: or(newer.sites, self.sites),
            degree: newer.degree.or(self.degree),
            densities: or(newer.densities, self.densities),
            neighbour_limits: or(newer.neighbour_limits, self.neighbour_limits),
            replicas: or(newer.replicas, self.replicas),
            until: or(newer.until, self.until),
            stop_below: newer.stop_below.or(self.stop_below),
            seeds: or(newer.seeds, self.seeds),
            observables: self.observables.into_iter().chain(newer.observables).collect(),
            time_average: newer.time_average.or(self.time_average),
            vary_graph: newer.vary_graph.or(self.vary_graph),
            fit_range: newer.fit_range.or(self.fit_range),
        }
    }

    pub fn clear_end(&mut self) {
        self.until = Vec::new();
        self.stop_below = None;
    }

    /// The settings that give these plans, with every default written out. The plans are one, or
    /// those of one sweep.
    pub fn of(plans: &[Plan]) -> Self {
        let mut options = Self::default();
        for plan in plans {
            let shape = plan.model.shape();
            match shape {
                Shape::Cubic { side, layers } | Shape::Square { side, layers } => {
                    note(&mut options.sides, side);
                    note(&mut options.layers, layers);
                }
                Shape::RandomRegular { sites, degree } => {
                    note(&mut options.sites, sites);
                    options.degree = Some(degree);
                }
            }
            note(&mut options.densities, plan.model.asked_density());
            note(&mut options.neighbour_limits, plan.model.neighbour_limit());
            options.graph = Some(shape.kind());
            options.stop_below = plan.stop_below;
            note(&mut options.seeds, plan.seed);
            options.observables = plan.observables.iter().map(|observable| (observable, true)).collect();
            options.time_average = plan.time_average.then_some(true);
            options.vary_graph = options.vary_graph.or(plan.vary_graph.then_some(true));
        }
        options.replicas = by_density(plans, &options.densities, |plan| Some(plan.replicas() as u64));
        options.until =
            by_density(plans, &options.densities, |plan| format!("{:.3e}", plan.until?.time()).parse().ok());
        options
    }

    /// The one plan that these settings describe.
    pub fn plan(&self) -> Result<Plan> {
        if let Some(key) = Key::all().find(|&key| self.get(key).len() > 1) {
            let list = quoted(&self.get(key).join(","));
            return Err(Error::input(format!(
                "{} {list} is a list, which only `kascope sweep` takes, or `kascope frozen`",
                key.name()
            )));
        }
        Ok(self.plans()?[0])
    }

    /// A plan for every combination of the lists, in rising order of L or N, M, m, ρ and seed.
    pub fn plans(&self) -> Result<Vec<Plan>> {
        let kind = self.graph.unwrap_or(GraphKind::Cubic);
        let (foreign, cure) = match kind {
            GraphKind::RandomRegular => ([Key::Side, Key::Layers], "its size is set by sites and degree"),
            _ => ([Key::Sites, Key::Degree], "its size is set by side and layers; for a random graph add --graph rrg"),
        };
        if let Some(key) = foreign.into_iter().find(|&key| !self.get(key).is_empty()) {
            let name = key.name();
            let flag = key.flag();
            let graph = kind.name();
            return Err(Error::input(format!("{name} ({flag}) does not apply to the {graph} graph: {cure}")));
        }
        self.check_one_for_each_density(Key::Replicas)?;
        self.check_one_for_each_density(Key::Until)?;
        let mut densities = if self.densities.is_empty() { vec![0.8] } else { self.densities.clone() };
        densities.sort_by(f64::total_cmp);
        densities.dedup();
        let sizes =
            if kind == GraphKind::RandomRegular { sorted(&self.sites, 10_000) } else { sorted(&self.sides, 20) };
        let layers = sorted(&self.layers, 1);
        let seeds = sorted(&self.seeds, Plan::DEFAULT_SEED);
        let lengths =
            [sizes.len(), layers.len(), densities.len(), sorted(&self.neighbour_limits, 0).len(), seeds.len()];
        let points: u64 = lengths.iter().map(|&length| length as u64).product();
        if points > MAX_POINTS {
            let points = grouped(points);
            let most = grouped(MAX_POINTS);
            return Err(Error::input(format!("the lists make {points} points, and the most is {most}")));
        }
        let mut plans = Vec::new();
        for (size, layers) in sizes.iter().flat_map(|&size| layers.iter().map(move |&layers| (size, layers))) {
            let shape = match kind {
                GraphKind::Cubic => Shape::Cubic { side: size, layers },
                GraphKind::Square => Shape::Square { side: size, layers },
                GraphKind::RandomRegular => Shape::RandomRegular { sites: size, degree: self.degree.unwrap_or(6) },
            };
            for limit in sorted(&self.neighbour_limits, shape.degree() as u32 / 2) {
                for &density in &densities {
                    let model = Model::new(shape, density, limit)?;
                    for &seed in &seeds {
                        plans.push(self.plan_for(model, seed)?);
                    }
                }
            }
        }
        // In a list of M, the plain lattice has nothing to vary, and the flag is for the others.
        if self.vary_graph == Some(true) && !plans.iter().any(|plan| plan.vary_graph) {
            plans[0].with_varied_graph()?;
        }
        Ok(plans)
    }

    /// The same plans, with the values of each list in the order in which they were first given.
    pub fn plans_as_given(&self) -> Result<Vec<Plan>> {
        fn place<T: PartialEq>(list: &[T], value: T) -> Option<usize> {
            list.iter().position(|given| *given == value)
        }
        let mut plans = self.plans()?;
        plans.sort_by_cached_key(|Plan { model, seed, .. }| {
            let (size, layers) = match model.shape() {
                Shape::Cubic { side, layers } | Shape::Square { side, layers } => {
                    (place(&self.sides, side), place(&self.layers, layers))
                }
                Shape::RandomRegular { sites, .. } => (place(&self.sites, sites), None),
            };
            let limit = place(&self.neighbour_limits, model.neighbour_limit());
            [size, layers, limit, place(&self.densities, model.asked_density()), place(&self.seeds, *seed)]
        });
        Ok(plans)
    }

    /// A sentence for each value that the plans have rounded. It begins with the name of the key.
    pub fn rounding_notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for &asked in &self.replicas {
            let replicas = asked.next_multiple_of(BATCH_REPLICAS as u64);
            if asked != replicas {
                let text =
                    format!("replicas was rounded up from {asked} to {replicas}, a whole number of batches of 512");
                note(&mut notes, text);
            }
        }
        for &asked in &self.until {
            let time = Tick::nearest(asked).map_or(asked, Tick::time);
            if (asked / time - 1.0).abs() > 1e-3 {
                note(
                    &mut notes,
                    format!("until was rounded from {asked} to the measuring time {}", significant(time, 4)),
                );
            }
        }
        notes
    }

    /// Refuses a list that does not give each density one value.
    fn check_one_for_each_density(&self, key: Key) -> Result<()> {
        let values = self.get(key);
        if values.len() < 2 {
            return Ok(());
        }
        let name = key.name();
        if values.len() != self.densities.len() {
            let densities = counted(self.densities.len().max(1), "density", "densities");
            return Err(Error::input(format!(
                "{name} lists {} values for {densities}; give one value, or one for each density",
                values.len()
            )));
        }
        let is_in_conflict = |(density, value): &(&f64, &String)| self.value_at(&values, **density) != Some(*value);
        match self.densities.iter().zip(&values).find(is_in_conflict) {
            Some((density, _)) => {
                Err(Error::input(format!("density {density} is listed twice, with different values of {name}")))
            }
            None => Ok(()),
        }
    }

    /// The only value of a list, or else the one in the place of this density.
    fn value_at<'a, T>(&self, list: &'a [T], density: f64) -> Option<&'a T> {
        let place = self.densities.iter().position(|&given| given == density);
        place.and_then(|place| list.get(place)).or(list.first())
    }

    fn plan_for(&self, model: Model, seed: u64) -> Result<Plan> {
        let mut plan = Plan::new(model).with_seed(seed);
        if let Some(&replicas) = self.value_at(&self.replicas, model.asked_density()) {
            plan = plan.with_replicas(replicas)?;
        }
        if let Some(&time) = self.value_at(&self.until, model.asked_density()) {
            plan = plan.until(time).map_err(|error| error.at("until"))?;
        }
        if let Some(level) = self.stop_below {
            plan = plan.stop_below(level)?;
        }
        if self.time_average == Some(true) {
            plan = plan.with_time_average();
        }
        if self.vary_graph == Some(true) {
            plan = plan.with_varied_graph().unwrap_or(plan);
        }
        for (&observable, &is_on) in &self.observables {
            if is_on {
                plan = plan.with_observable(observable)?;
            }
        }
        Ok(plan)
    }

    /// The flags that say the same. None holds a character that a shell treats specially.
    pub fn flags(&self) -> Vec<String> {
        let flag = |key: Key| match (key, self.get(key).join(",")) {
            (_, value) if key.is_switch() && value == "true" => vec![key.flag()],
            (_, value) if key.is_switch() || value.is_empty() => vec![],
            (_, value) => vec![key.flag(), value],
        };
        Key::all().flat_map(flag).collect()
    }
}

/// Adds the value to the list, unless it is there.
fn note<T: PartialEq>(list: &mut Vec<T>, value: T) {
    if !list.contains(&value) {
        list.push(value);
    }
}

/// The value that the plans have at each density, or one value if all agree. It is empty if some plan has none.
fn by_density<T: PartialEq>(plans: &[Plan], densities: &[f64], value: impl Fn(&Plan) -> Option<T>) -> Vec<T> {
    let value_at = |&density: &f64| value(plans.iter().rfind(|plan| plan.model.asked_density() == density)?);
    let mut values = densities.iter().map(value_at).collect::<Option<Vec<T>>>().unwrap_or_default();
    if values.iter().all(|value| *value == values[0]) {
        values.truncate(1);
    }
    values
}

/// The different values of a list in rising order, or else the default.
fn sorted<T: Ord + Copy>(list: &[T], default: T) -> BTreeSet<T> {
    if list.is_empty() { BTreeSet::from([default]) } else { list.iter().copied().collect() }
}
