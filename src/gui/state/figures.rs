//! The plots of each page as data, for the screen and for files alike.

use super::choice::{Page, Plot, Tab};
use super::jobs::{Answers, CULLED_SITES};
use super::{State, freezing_figure};
use crate::engine::Tick;
use crate::error::Result;
use crate::figure::{Figure, Ink, Rule, Series, Style};
use crate::fit::{Estimate, Fit, Parameter};
use crate::formatting::{grouped, significant};
use crate::live::Theory;
use crate::observable::Observable;
use crate::observable::g4::G4;
use crate::observable::tracers::{MSD_PLOT, PERSISTENCE_PLOT, T_PERSISTENCE, TRACERS};
use crate::run::{Curves, Plan, Relaxation, charts};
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
    /// What follows its label.
    kind: &'static str,
    /// Whether it is a pinned run that has not reached its end.
    is_coming: bool,
}

/// A plot against time, which can show several runs.
#[derive(Clone, Copy)]
struct TimePlot {
    draw: fn(&[charts::Labelled]) -> Figure,
    /// The number that the legend gives for a run.
    number: fn(&Curves) -> Option<String>,
    /// What a run has to measure to have a curve in it.
    needs: Option<Observable>,
}

const OVERLAP: TimePlot = TimePlot {
    draw: charts::correlation,
    number: |curves| match curves.relaxation() {
        Relaxation::At(time) => Some(charts::t_star_in_words(time.value)),
        Relaxation::Never => Some("no t*".into()),
        Relaxation::After(_) | Relaxation::Unmeasured => None,
    },
    needs: None,
};
const CHI4: TimePlot = TimePlot { draw: charts::chi4, number: charts::peak_in_words, needs: None };
const PERSISTENCE: TimePlot = TimePlot {
    draw: |runs| TRACERS.figure(&PERSISTENCE_PLOT, &charts::labelled_estimates(runs)),
    number: |curves| Some(format!("τp = {}", significant(curves.estimates.number(T_PERSISTENCE)?.value, 3))),
    needs: Some(Observable::Tracers),
};
const DISPLACEMENT: TimePlot = TimePlot {
    draw: |runs| TRACERS.figure(&MSD_PLOT, &charts::labelled_estimates(runs)),
    number: |_| None,
    needs: Some(Observable::Tracers),
};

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
            Tab::Freezing => {
                let curves = answers.freezing.newest().map_or(&[][..], |(_, curves)| curves);
                return vec![("freezing", freezing_figure::figure(&self.freezing_plans(), curves))];
            }
            Tab::G4 => G4.figures(&[("measured", &live.estimates)]),
        };
        figures.into_iter().map(|(name, figure)| (name, charts::with_run_caption(figure, &plan, live))).collect()
    }

    /// A figure against time of the live curves first, and then of the pinned and stored ones.
    fn over_time(&self, live: &Curves, answers: &Answers, TimePlot { draw, number, needs }: TimePlot) -> Figure {
        let mut runs = vec![PlottedRun { plan: self.experiment.plan(), curves: live, kind: "", is_coming: false }];
        for pin in &self.averaging.pins {
            let is_coming = !pin.finished && needs.is_none_or(|observable| pin.plan.observables.contains(observable));
            runs.push(PlottedRun { plan: pin.plan, curves: &pin.curves, kind: " (pinned)", is_coming });
        }
        for stored in self.results(answers).iter().flat_map(|results| &results.runs) {
            let kind = if stored.finished { " (stored)" } else { " (growing)" };
            runs.push(PlottedRun { plan: stored.plan, curves: &stored.curves, kind, is_coming: false });
        }
        let labels = study::charts::distinguishing(&runs.iter().map(|run| run.plan).collect::<Vec<_>>(), true);
        let labelled: Vec<charts::Labelled> =
            labels.into_iter().zip(&runs).map(|(label, run)| (label + run.kind, run.curves)).collect();
        let mut figure = Figure { rules: draw(&labelled[..1]).rules, ..draw(&labelled) };
        for (series, run) in figure.series.iter_mut().zip(&runs) {
            let model = run.plan.model;
            // A particle beside a hole never has more neighbours than this.
            if model.neighbour_limit() as usize + 1 >= model.degree() {
                series.remarks.push("no constraint".into());
            }
            series.remarks.extend(number(run.curves));
            if run.is_coming {
                series.remarks.push(if self.averaging.is_stopped { "not finished" } else { "computing…" }.into());
                series.in_legend = true;
            }
        }
        figure.x.includes.push(10f64.powf(self.experiment.time().log10().ceil().max(3.0)));
        figure
    }

    /// P and ⟨Δr²⟩, each with a ring for the watched replica.
    fn motion_figures(&self, live: &Curves, answers: &Answers) -> Vec<NamedFigure> {
        let mut persistence = self.over_time(live, answers, PERSISTENCE);
        let mut msd = self.over_time(live, answers, DISPLACEMENT);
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
        let mut correlation = self.over_time(live, answers, OVERLAP);
        if let Some(own) = self.own_correlation(correlation.series.len()) {
            correlation.series[0].in_legend = true;
            correlation.series.push(own);
        }
        vec![("C", correlation), ("chi4", self.over_time(live, answers, CHI4))]
    }

    /// The mean over the sample's futures. An edited sample that is too large for those has the overlap of its one run.
    fn own_correlation(&self, colour: usize) -> Option<Series> {
        if self.runs_futures() {
            let curve = self.experiment.futures().into_iter().flat_map(|futures| &futures.curve);
            let points = curve.map(|(time, correlation)| (*time, correlation.estimate()));
            return Some(Series::new("this sample", Style::Patterned, colour, points));
        }
        let snapshot = self.experiment.snapshot().filter(|_| self.experiment.replica().is_none())?;
        let point = |(tick, &overlap): (usize, &f64)| (Tick::at(tick).time(), Estimate::bare(overlap));
        Some(Series::new(
            "one run of this sample",
            Style::Patterned,
            colour,
            snapshot.overlaps.iter().enumerate().map(point),
        ))
    }

    pub fn compare_figures(&self, answers: &Answers) -> Option<CompareFigures> {
        let analysis = self.analysis(answers)?;
        let family = self.compare.shown_family(analysis)?;
        let families: Vec<_> = analysis.families.iter().collect();
        let trends: Vec<_> = analysis.trends.iter().take(2).collect();
        let members = Vec::from_iter(&family.members);
        let curves = study::charts::labelled(&members);
        let with_paper = self.compare.with_paper;
        let plans: Vec<Plan> = analysis.outcomes().map(|outcome| outcome.plan).collect();
        let of_family = format!("{}, m = {}", family.model().shape(), family.model().neighbour_limit());
        let captioned = |(name, figure): NamedFigure| (name, charts::with_sweep_caption(figure, &plans));
        let over_time = |name, figure: Figure| {
            captioned((name, figure.with_pens(study::charts::pens(&members)).captioned(&of_family)))
        };
        let labels = study::charts::distinguishing(&Vec::from_iter(families.iter().map(|family| family.plan())), false);
        let whose = labels.get(self.compare.family).filter(|_| families.len() > 1);
        if self.compare.shows_diffusion {
            let [mut diffusion, product, persistence_time] = diffusion::figures(&families, None).map(captioned);
            diffusion.1.rules.extend(family.diffusion.as_ref().and_then(|fit| critical_density(&fit.power_law, whose)));
            return Some(CompareFigures {
                curves: over_time("msd", (DISPLACEMENT.draw)(&curves)),
                times: diffusion,
                trend: product,
                lower_curves: over_time("persistence", (PERSISTENCE.draw)(&curves)),
                lower_times: persistence_time,
            });
        }
        let [mut t_star, t4] = Time::BOTH.map(|time| {
            let mut figure = study::charts::times(&families, time, with_paper);
            figure.rules.extend(critical_density(&family.fits(time).power_law, whose));
            figure
        });
        let is_large = self.enlarges_compare() || self.sole_plot() == Some(Plot::TStar);
        if is_large && families.len() == 1 {
            continue_fits(&mut t_star, family);
        }
        Some(CompareFigures {
            curves: over_time("C", charts::correlation(&curves)),
            times: captioned(("t_star", t_star)),
            trend: captioned(("rho_c", study::charts::trends(&trends, with_paper))),
            lower_curves: over_time("chi4", charts::chi4(&curves)),
            lower_times: captioned(("t4", t4)),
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

/// Marks the ρc of a power law. Among several families, the label says `whose` it is.
fn critical_density(power_law: &Result<Fit>, whose: Option<&String>) -> Option<Rule> {
    let Estimate { value, error, .. } = power_law.as_ref().ok()?.parameter(Parameter::RhoC).estimate();
    let decimals = if error.is_some_and(|error| error < 0.005) { 3 } else { 2 };
    let of_family = whose.map(|label| format!(" for {label}")).unwrap_or_default();
    Some(Rule::vertical(format!("fitted ρc ≈ {value:.decimals$}{of_family}"), value))
}

/// Continues the two fits of t* past the last point, where they part.
fn continue_fits(figure: &mut Figure, family: &Family) {
    const HIGHEST: f64 = 1e6;
    let end = (family.members.last().map_or(0.0, Outcome::density) + 0.1).min(1.0);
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
