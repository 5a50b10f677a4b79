//! The card: what is frozen, how slow the setting is, and what a long run would cost.

use eframe::egui::{Frame, Label, RichText, Ui};

use crate::error::Result;
use crate::formatting::{density, grouped, percent, significant};
use crate::gui::paint::palette::Theme;
use crate::gui::state::action::Action;
use crate::gui::widgets::controls::{button, fault, on_click, remark, text_or_sentence};
use crate::gui::widgets::style::{FINGER, strong_font};
use crate::live::{Averages, Latest, Survey};
use crate::run::{FrozenShares, Plan, Relaxation, Remedies, Verdict};

const NONE_FOUND: &str = "A frozen particle provably never moves. That none was found does not prove that every \
                          particle can move, that no other sample freezes, or that a run will relax in your time.";
const SEARCHING: &str = "Looking for a setting nearby that does not freeze…";

pub struct Card<'a> {
    pub setting: Plan,
    pub survey: &'a Latest<Plan, Survey>,
    pub remedies: &'a Latest<Plan, Remedies>,
    pub averages: Option<&'a Averages>,
    /// That of the watched sample, if it has futures.
    pub own_relaxation: Option<Relaxation>,
    /// The cost of the long run and its command; none unless all controls are shown.
    pub long_run: Option<[Result<String>; 2]>,
}

pub fn show(ui: &mut Ui, card: &Card) -> Vec<Action> {
    ui.add_space(6.0);
    let frame = Frame::NONE.fill(Theme::of(ui.ctx()).card()).corner_radius(6).inner_margin(10);
    frame.show(ui, |ui| contents(ui, card)).inner
}

fn contents(ui: &mut Ui, card: &Card) -> Vec<Action> {
    let mut actions = Vec::new();
    ui.set_width(ui.available_width());
    // While ρ is dragged, the last survey stays up under its own density. One of another graph or rule does not.
    let Plan { model, seed, .. } = card.setting;
    let differs_only_in_density = |surveyed: &Plan| {
        surveyed.seed == seed && model.at_density(surveyed.model.asked_density()) == Ok(surveyed.model)
    };
    let newest = card.survey.newest().filter(|(surveyed, _)| differs_only_in_density(surveyed));
    let shown_density = newest.map_or(model, |(surveyed, _)| surveyed.model).asked_density();
    let heading = if card.long_run.is_some() { "Before a long run," } else { "At" };
    remark(ui, format!("{heading} ρ = {}", density(shown_density)));
    let frozen = newest.map(|(_, survey)| survey.frozen.shares());
    if let Some(error) = card.survey.failure() {
        fault(ui, error);
    } else if let Some(frozen) = &frozen {
        actions.extend(findings(ui, frozen, card.remedies));
    } else {
        ui.label(RichText::new("Looking for frozen particles…").font(strong_font(ui)));
    }
    let averages = card.averages.filter(|_| shown_density == model.asked_density());
    if frozen.is_none_or(|frozen| frozen.verdict() != Verdict::NeverRelaxes) {
        let tip = "The relaxation time t* is the time at which C has fallen to 1/e.";
        ui.label(relaxation(averages)).on_hover_text(tip);
    }
    if let Some(own) = card.own_relaxation {
        let tip = "The relaxation time of the sample in the picture, from 4,096 runs that all start from it.";
        // If the line is too long, it breaks after the colon.
        ui.label(format!("This sample: {}", own.to_string().replace(' ', "\u{a0}"))).on_hover_text(tip);
    }
    let Some([cost, command]) = &card.long_run else { return actions };
    ui.horizontal(|ui| {
        let copy = button(ui, "Copy the command", ui.available_width() - ui.spacing().item_spacing.x - FINGER, false);
        actions.extend(on_click(copy, Action::CopyCommand, "Copy the command line that makes this run."));
        let plan = button(ui, "…", FINGER, false).accessible_name("Plan a long run");
        let tip = "Choose the replicas and the end of a long run, and save it as a run file.";
        actions.extend(on_click(plan, Action::ShowLongRun, tip));
    });
    remark(ui, text_or_sentence(cost));
    ui.add(Label::new(RichText::new(text_or_sentence(command)).small()).wrap());
    actions
}

fn relaxation(averages: Option<&Averages>) -> String {
    let Some(averages) = averages else { return Relaxation::Unmeasured.to_string() };
    match averages.curves.relaxation() {
        // An error from a few batches is itself too rough to quote.
        Relaxation::At(time) if !averages.finished => format!("t* ≈ {}", significant(time.value, 3)),
        relaxation => relaxation.to_string(),
    }
}

fn findings(ui: &mut Ui, frozen: &FrozenShares, remedies: &Latest<Plan, Remedies>) -> Option<Action> {
    let found = frozen.replicas_with_frozen();
    let replicas = grouped(frozen.replicas);
    if found == 0 {
        ui.label(RichText::new("No frozen cluster found").font(strong_font(ui))).on_hover_text(NONE_FOUND);
        remark(ui, format!("in {replicas} replicas (random samples). That is no proof that all particles can move."))
            .on_hover_text(NONE_FOUND);
        return None;
    }
    let count = format!("{} of {replicas} replicas hold a frozen cluster.", grouped(found));
    if frozen.verdict().matters() {
        let title = format!("{} of replicas freeze", percent(frozen.share_with_frozen));
        ui.label(RichText::new(title).font(strong_font(ui))).on_hover_text(count);
        ui.label(frozen.verdict_in_words());
        if let Some(error) = remedies.failure() {
            fault(ui, error);
        } else {
            remark(ui, remedies.answer().map_or(SEARCHING.into(), Remedies::in_words));
        }
    } else {
        remark(ui, frozen.verdict_in_words()).on_hover_text(count);
    }
    let tip = "Go to the most frozen replica, and the slice through its largest cluster.";
    on_click(button(ui, "Show the most frozen", ui.available_width(), false), Action::ShowMostFrozen, tip)
}
