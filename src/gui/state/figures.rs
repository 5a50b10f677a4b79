//! The plots of each page as data, for the screen and for files alike.

use super::State;
use super::choice::{Page, Plot, Tab};
use super::jobs::{Answers, CULLED_SITES};
use crate::engine::{BATCH_REPLICAS, Tick};
use crate::figure::{Axis, Figure, Ink, Series, Style};
use crate::fit::Estimate;
use crate::formatting::grouped;
use crate::live::{Shares, Theory};
use crate::observable::g4::G4;
use crate::observable::tracers::{MSD_PLOT, PERSISTENCE_PLOT, TRACERS};
use crate::run::{Curves, Plan, charts};
use crate::study::{self, Family, Outcome, Time, diffusion};

/// A figure, and a name for its file.
pub type NamedFigure = (&'static str, Figure);

/// The plots of the Compare page. In each comment, the second plot is shown while particles are followed.
pub struct CompareFigures {
    /// C or ⟨Δr²⟩, against time.
    pub curves: NamedFigure,
    /// t* or D, against density.
    pub times: NamedFigure,
    /// ρc against 1/M, or D·t* against density.
    pub trend: NamedFigure,
    /// χ4 or P, against time.
    pub lower_curves: NamedFigure,
    /// t4 or τp, against density.
    pub lower_times: NamedFigure,
}

impl CompareFigures {
    fn into_list(self) -> Vec<NamedFigure> {
        vec![self.curves, self.times, self.trend, self.lower_curves, self.lower_times]
    }
}

/// One run on the plots against time.
struct PlottedRun<'a> {
    plan: Plan,
    curves: &'a Curves,
    style: Style,
    /// What follows its label.
    kind: &'static str,
}

impl State {
    /// Those of the present page; on Explore, of its side panel.
    pub fn figures(&self, answers: &Answers) -> Vec<NamedFigure> {
        let mut figures = match self.page {
            Page::Explore => self.explore_figures(answers),
            Page::Compare => self.compare_figures(answers).map(CompareFigures::into_list).unwrap_or_default(),
            Page::Theory => self.theory_figures(answers).unwrap_or_default(),
        };
        let shown = self.plots();
        figures.retain(|(name, _)| shown.iter().any(|plot| plot.file_name() == *name));
        figures
    }

    fn explore_figures(&self, answers: &Answers) -> Vec<NamedFigure> {
        let plan = self.experiment.plan();
        let none = Curves::default();
        let live = self.averages(answers).map_or(&none, |averages| &averages.curves);
        let figures = match self.explore.tab {
            Tab::Curves | Tab::Clusters => self.relaxation_figures(live, answers),
            Tab::Tracers => self.motion_figures(live, answers),
            Tab::Freezing => return vec![("freezing", freezing(&self.freezing_plans(), answers))],
            Tab::G4 => G4.figures(&[("measured", &live.estimates)]),
        };
        figures.into_iter().map(|(name, figure)| (name, charts::with_run_caption(figure, &plan, live))).collect()
    }

    /// A figure against time of the live curves first, and then of the pinned and stored ones.
    fn over_time(&self, live: &Curves, answers: &Answers, draw: fn(&[charts::Labelled]) -> Figure) -> Figure {
        let mut runs = vec![PlottedRun { plan: self.experiment.plan(), curves: live, style: Style::Line, kind: "" }];
        for pin in &self.averaging.pins {
            runs.push(PlottedRun { plan: pin.plan, curves: &pin.curves, style: Style::Dashed, kind: " (pinned)" });
        }
        for stored in self.results(answers).iter().flat_map(|results| &results.runs) {
            let kind = if stored.finished { " (stored)" } else { " (growing)" };
            runs.push(PlottedRun { plan: stored.plan, curves: &stored.curves, style: Style::Dotted, kind });
        }
        let labels = study::charts::distinguishing(&runs.iter().map(|run| run.plan).collect::<Vec<_>>(), true);
        let labelled: Vec<charts::Labelled> =
            labels.into_iter().zip(&runs).map(|(label, run)| (label + run.kind, run.curves)).collect();
        let mut figure = Figure { rules: draw(&labelled[..1]).rules, ..draw(&labelled) };
        for (series, run) in figure.series.iter_mut().zip(&runs) {
            series.style = run.style;
        }
        figure.x.includes.push(10f64.powf(self.experiment.time().log10().ceil().max(3.0)));
        figure
    }

    /// P and ⟨Δr²⟩, each with a ring for the watched replica.
    fn motion_figures(&self, live: &Curves, answers: &Answers) -> Vec<NamedFigure> {
        let mut persistence =
            self.over_time(live, answers, |runs| TRACERS.figure(&PERSISTENCE_PLOT, &charts::labelled_estimates(runs)));
        let mut msd =
            self.over_time(live, answers, |runs| TRACERS.figure(&MSD_PLOT, &charts::labelled_estimates(runs)));
        let motion = self.experiment.snapshot().and_then(|snapshot| snapshot.motion.as_ref());
        if let Some(motion) = motion.filter(|_| self.experiment.time() >= Tick::at(0).time()) {
            for (figure, value) in [(&mut persistence, motion.persistence), (&mut msd, motion.msd)] {
                let point = (self.experiment.time(), Estimate::bare(value));
                figure
                    .series
                    .push(Series::new("the sample in the picture", Style::Rings, Ink::NEUTRAL, [point]).unlisted());
            }
        }
        vec![("persistence", persistence), ("msd", msd)]
    }

    /// C, with that of the watched sample if it has its own, and χ4.
    fn relaxation_figures(&self, live: &Curves, answers: &Answers) -> Vec<NamedFigure> {
        let mut correlation = self.over_time(live, answers, charts::correlation);
        if let Some(own) = self.own_correlation(correlation.series.len()) {
            correlation.series[0].in_legend = true;
            correlation.series.push(own);
        }
        vec![("C", correlation), ("chi4", self.over_time(live, answers, charts::chi4))]
    }

    /// The mean over the sample's futures. An edited sample that is too large for those has the overlap of its one run.
    fn own_correlation(&self, colour: usize) -> Option<Series> {
        if self.runs_futures() {
            let curve = self.experiment.futures().into_iter().flat_map(|futures| &futures.curve);
            let points = curve.map(|(time, correlation)| (*time, correlation.estimate()));
            return Some(Series::new("this sample", Style::Line, colour, points));
        }
        let snapshot = self.experiment.snapshot().filter(|_| self.experiment.replica().is_none())?;
        let point = |(tick, &overlap): (usize, &f64)| (Tick::at(tick).time(), Estimate::bare(overlap));
        Some(Series::new(
            "one run of this sample",
            Style::Line,
            colour,
            snapshot.overlaps.iter().enumerate().map(point),
        ))
    }

    pub fn compare_figures(&self, answers: &Answers) -> Option<CompareFigures> {
        let analysis = self.analysis(answers)?;
        let family = self.compare.shown_family(analysis)?;
        let families: Vec<_> = analysis.families.iter().collect();
        let trends: Vec<_> = analysis.trends.iter().take(2).collect();
        let curves = study::charts::labelled(&family.members.iter().collect::<Vec<_>>());
        let with_paper = self.compare.with_paper;
        let plans: Vec<Plan> = analysis.outcomes().map(|outcome| outcome.plan).collect();
        let of_family = format!("{}, m = {}", family.model().shape(), family.model().neighbour_limit());
        let captioned = |(name, figure): NamedFigure| (name, charts::with_sweep_caption(figure, &plans));
        let over_time = |name, figure: Figure| captioned((name, figure.captioned(&of_family)));
        if self.compare.shows_diffusion {
            let runs = charts::labelled_estimates(&curves);
            let [diffusion, product, persistence_time] = diffusion::figures(&families, None).map(captioned);
            return Some(CompareFigures {
                curves: over_time("msd", TRACERS.figure(&MSD_PLOT, &runs)),
                times: diffusion,
                trend: product,
                lower_curves: over_time("persistence", TRACERS.figure(&PERSISTENCE_PLOT, &runs)),
                lower_times: persistence_time,
            });
        }
        let mut t_star = study::charts::times(&families, Time::Star, with_paper);
        let is_large = self.enlarges_compare() || self.sole_plot() == Some(Plot::TStar);
        if is_large && families.len() == 1 {
            continue_fits(&mut t_star, family);
        }
        Some(CompareFigures {
            curves: over_time("C", charts::correlation(&curves)),
            times: captioned(("t_star", t_star)),
            trend: captioned(("rho_c", study::charts::trends(&trends, with_paper))),
            lower_curves: over_time("chi4", charts::chi4(&curves)),
            lower_times: captioned(("t4", study::charts::times(&families, Time::Four, with_paper))),
        })
    }

    fn theory_figures(&self, answers: &Answers) -> Option<Vec<NamedFigure>> {
        let Theory { bifurcation, frozen_share, .. } = answers.theory.answer()?.clone();
        let model = self.experiment.model();
        let caption = format!("z = {}, m = {}", model.degree(), model.neighbour_limit());
        let culled = format!("{caption}; 512 samples on a random graph of {} sites", grouped(CULLED_SITES));
        Some(vec![("bifurcation", bifurcation.captioned(caption)), ("frozen_share", frozen_share.captioned(culled))])
    }
}

/// The first plan is the present setting, and the others are pinned.
fn freezing(plans: &[Plan], answers: &Answers) -> Figure {
    let Some(&Plan { model, seed, .. }) = plans.first() else {
        return Figure::new("", Axis::linear("ρ"), Axis::linear("share"));
    };
    // The axis depends on the rule alone, so that a change of size is seen to move the step along it.
    let from = if 2 * model.neighbour_limit() as usize >= model.degree() { 0.5 } else { 0.0 };
    let x = Axis::linear("ρ").including([from, 1.0]);
    let mut figure = Figure::new("How much is frozen at each density", x, Axis::linear("share").including([0.0, 1.0]));
    let points = |plan: &Plan, read: fn(&Shares) -> Estimate| {
        let curves = answers.freezing.newest().map_or(&[][..], |(_, curves)| curves);
        let all = curves.iter().find(|curve| curve.plan == *plan).map_or(&[][..], |curve| &curve.shares);
        let before = all.iter().rfind(|shares| shares.density < from).map(|shares| (from, read(shares)));
        let within = all.iter().filter(|shares| shares.density >= from).map(|shares| (shares.density, read(shares)));
        Vec::from_iter(before.into_iter().chain(within))
    };
    let of_replicas = |&Shares { of_replicas: share, .. }: &Shares| {
        Estimate::new(share, (share * (1.0 - share) / BATCH_REPLICAS as f64).sqrt())
    };
    let of_particles = points(&plans[0], |shares| Estimate::bare(shares.of_particles));
    figure.series.push(Series::new("replicas with a frozen cluster", Style::Line, 0, points(&plans[0], of_replicas)));
    figure.series.push(Series::new("particles that are frozen", Style::Dotted, 0, of_particles));
    for (colour, (plan, label)) in plans.iter().zip(study::charts::distinguishing(plans, false)).enumerate().skip(1) {
        figure.series.push(Series::new(
            format!("replicas at {label} (pinned)"),
            Style::Dashed,
            colour,
            points(plan, of_replicas),
        ));
    }
    figure.captioned(format!("{}, m = {}; 512 replicas, seed {seed}", model.shape(), model.neighbour_limit()))
}

/// Continues the two fits of t* past the last point, where they part.
fn continue_fits(figure: &mut Figure, family: &Family) {
    const HIGHEST: f64 = 1e6;
    let end = (family.members.last().map_or(0.0, Outcome::density) + 0.07).min(1.0);
    figure.x.includes.push(end);
    figure.y.includes.push(HIGHEST);
    let fits = family.fits(Time::Star);
    for (name, style, fit) in
        [("power law", Style::Line, &fits.power_law), ("double exponential", Style::Dashed, &fits.double_exponential)]
    {
        let Ok(fit) = fit else { continue };
        let mut series =
            Series::of_function(format!("{name}, continued"), style, 0, [fit.range[1], end], |x| fit.at(x));
        series.points.truncate(series.points.iter().take_while(|(_, time)| time.value <= HIGHEST).count());
        figure.series.push(series.unlisted());
    }
}
