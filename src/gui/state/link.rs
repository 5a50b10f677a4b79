//! A scene as the part of an address after its `#`, such as `lesson=3&step=2&rho=0.82`.
//!
//! A link is a lesson's step with no text, in the same words. It is laid over the step that it
//! names, or else over the defaults.

use std::sync::Arc;

use percent_encoding::percent_decode_str;

use super::State;
use super::choice::{Choice, Page, Start, Tab};
use super::compare::Compare;
use super::jobs::Answers;
use super::lesson::{LessonStep, OpenLesson, changed_plan};
use crate::error::{Error, Result};
use crate::formatting::{quoted, suggestion};
use crate::run::{Key, RunOptions, integer};

const MODEL_KEYS: [Key; 8] =
    [Key::Graph, Key::Side, Key::Layers, Key::Sites, Key::Degree, Key::Rho, Key::NeighbourLimit, Key::Seed];

impl State {
    /// No value in it needs escaping. It holds the time only while the picture is paused.
    pub fn link(&self) -> String {
        let mut pairs: Vec<(&str, String)> = Vec::new();
        let plan = self.experiment.plan();
        let plain = LessonStep::plain(plan);
        let open = self.lesson.as_ref().zip(self.open_lesson_index());
        let base = open.map_or(&plain, |(open, _)| &open.lesson.steps[open.step]);
        if let Some((open, index)) = open {
            pairs.extend([("lesson", (index + 1).to_string()), ("step", (open.step + 1).to_string())]);
        }
        if open.is_none() || base.plan != plan {
            let options = RunOptions::of(&[plan]);
            pairs.extend(MODEL_KEYS.into_iter().filter_map(|key| Some((key.name(), options.get(key).pop()?))));
        }
        let present = self.scene_over(base);
        let usual = scene_pairs(base);
        pairs.extend(scene_pairs(&present).into_iter().filter(|pair| !usual.contains(pair)));
        Vec::from_iter(pairs.iter().map(|(key, value)| format!("{key}={value}"))).join("&")
    }

    /// That step, with what the user has changed since.
    fn scene_over(&self, base: &LessonStep) -> LessonStep {
        let Self { experiment, explore, .. } = self;
        let mut step = LessonStep {
            page: self.page,
            view: explore.view,
            colouring: explore.colouring,
            arrows: explore.look.arrows,
            marks_moved: explore.look.marks_moved,
            run: experiment.run(),
            tab: explore.tab,
            shown: explore.shown,
            replica: experiment.replica().unwrap_or(base.replica),
            time: if experiment.paused { experiment.target_time() } else { base.time },
            ..base.clone()
        };
        if experiment.paused != base.start.is_paused() {
            step.start = if experiment.paused { Start::Paused } else { Start::Playing };
        }
        if self.page == Page::Compare {
            step.compare = self.compare.lists().clone();
            step.tab = if self.compare.shows_diffusion { Tab::Tracers } else { Tab::Curves };
        }
        step
    }

    /// A bad link gives the defaults, and its fault.
    pub(super) fn follow_link(&mut self, link: &str, answers: &Answers) -> Result<()> {
        let parsed = self.parse_link(link);
        let (step, lesson) = parsed.clone().or_else(|_| self.parse_link(""))?;
        self.close_dialog();
        self.set_scene(&step, answers);
        match lesson {
            Some(open) => self.lesson = Some(open),
            None => self.close_lesson(),
        }
        parsed.map_err(|error| error.at("the link cannot be followed, so this is the default scene"))?;
        self.notice = unused_parts(&pairs_of(link)?, step.page).map(Ok);
        Ok(())
    }

    pub(super) fn is_link_key(&self, name: &str) -> bool {
        let scene_keys = scene_pairs(&LessonStep::plain(self.experiment.plan())).map(|(key, _)| key);
        matches!(name, "lesson" | "step") || model_key(name).is_some() || scene_keys.contains(&name)
    }

    fn parse_link(&self, link: &str) -> Result<(LessonStep, Option<OpenLesson>)> {
        let pairs = pairs_of(link)?;
        let value_of = |wanted: &str| pairs.iter().rfind(|(key, _)| key == wanted).map(|(_, value)| value.as_str());
        let lesson = self.named_step(value_of("lesson"), value_of("step"))?;
        let mut step = match &lesson {
            Some(open) => open.lesson.steps[open.step].clone(),
            None => LessonStep::plain(RunOptions::default().plan()?),
        };
        let scene_keys = scene_pairs(&step).map(|(key, _)| key);
        let mut changes = RunOptions::default();
        for (key, value) in pairs.iter().filter(|(key, _)| !matches!(key.as_str(), "lesson" | "step")) {
            match model_key(key) {
                Some(key) => changes.set(key, value)?,
                None if scene_keys.contains(&key.as_str()) => step.set(key, value)?,
                None => {
                    let known = [&["lesson", "step"][..], &MODEL_KEYS.map(Key::name), &scene_keys].concat();
                    return Err(Error::input(format!("{} is unknown; {}", quoted(key), suggestion(key, &known))));
                }
            }
        }
        step.plan = changed_plan(&mut RunOptions::of(&[step.plan]), changes)?;
        if step.page == Page::Compare {
            Compare::of_step(&step.compare, false).plans(step.plan)?;
        }
        Ok((step, lesson))
    }

    /// Both are counted from 1.
    fn named_step(&self, lesson: Option<&str>, step: Option<&str>) -> Result<Option<OpenLesson>> {
        let index = |name: &str, text: &str, count: usize| match integer::<u32>(name, text)? as usize {
            number if (1..=count).contains(&number) => Ok(number - 1),
            number => Err(Error::input(format!("{name} {number} is not between 1 and {count}"))),
        };
        let Some(lesson) = lesson else {
            return if step.is_some() { Err(Error::input("a step needs a lesson")) } else { Ok(None) };
        };
        let lesson = Arc::clone(&self.lessons[index("lesson", lesson, self.lessons.len())?]);
        let step = index("step", step.unwrap_or("1"), lesson.steps.len())?;
        Ok(Some(OpenLesson::at(lesson, step)))
    }
}

/// The keys and the values of a link, with their escapes undone.
fn pairs_of(link: &str) -> Result<Vec<(String, String)>> {
    let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let mut pairs = Vec::new();
    for pair in link.split('&').filter(|pair| !pair.is_empty()) {
        let not_a_pair = || Error::input(format!("{} is not of the form key=value", quoted(&decoded(pair))));
        let (key, value) = pair.split_once('=').ok_or_else(not_a_pair)?;
        pairs.push((decoded(key), decoded(value)));
    }
    Ok(pairs)
}

/// Says which parts of a link that opens this page have no effect, if there are any.
fn unused_parts(pairs: &[(String, String)], page: Page) -> Option<String> {
    let is_same_key = |a: &str, b: &str| a == b || model_key(a).is_some_and(|key| model_key(b) == Some(key));
    let mut remarks = Vec::new();
    for (index, (key, value)) in pairs.iter().enumerate() {
        let part = quoted(&format!("{key}={value}"));
        if pairs[index + 1..].iter().any(|(later, _)| is_same_key(key, later)) {
            remarks.push(format!("The link's {part} is not used, because a later value replaces it."));
        } else if key.starts_with("compare_") && page != Page::Compare {
            remarks.push(format!("The link's {part} is not used, because it needs page=compare."));
        }
    }
    (!remarks.is_empty()).then(|| remarks.join(" "))
}

/// The key of the model with this name or symbol. A link tells M from m, as the command line does.
fn model_key(name: &str) -> Option<Key> {
    let key = if name == "M" { Key::Layers } else { Key::named(&name.to_lowercase())? };
    MODEL_KEYS.contains(&key).then_some(key)
}

/// The keys of a step that a link can hold, with their values.
fn scene_pairs(step: &LessonStep) -> [(&'static str, String); 13] {
    let compare = Compare::of_step(&step.compare, false);
    [
        ("page", step.page.named().word.into()),
        ("view", step.view.named().word.into()),
        ("colour", step.colouring.named().word.into()),
        ("arrows", step.arrows.to_string()),
        ("mark_moved", step.marks_moved.to_string()),
        ("side_panel", step.tab.named().word.into()),
        ("show", step.shown.named().word.into()),
        ("replica", (step.replica + 1).to_string()),
        ("run", (step.run + 1).to_string()),
        ("start", step.start.named().word.into()),
        ("time", step.time.to_string()),
        ("compare_rho", compare.lists().get(Key::Rho).join(",")),
        ("compare_layers", compare.lists().get(Key::Layers).join(",")),
    ]
}
