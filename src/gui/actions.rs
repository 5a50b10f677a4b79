//! Everything that a key can do. Menus, buttons, tooltips and the sheet of keys all read this table.

use eframe::egui::{self, Key, KeyboardShortcut, Modifiers};

use super::choice::Page;
use crate::run;

/// A signed number is a direction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Pause,
    Step(i32),
    Hop,
    Restart,
    Pace(i32),
    AutomaticPace,
    Graph,
    Nudge(run::Key, i32),
    View,
    Colouring,
    Side,
    Axis(usize),
    Depth(i32),
    Replica(i32),
    Layer,
    Particles,
    Cluster(i32),
    Zoom(i32),
    Point(i32, i32),
    Click,
    Follow,
    Edit,
    Undo,
    MostFrozen,
    Pin,
    Unpin,
    Paper,
    Averaging,
    Page(Page),
    NextLesson,
    LessonStep(i32),
    Present,
    Theme,
    Keys,
    Back,
    Open,
    Save,
    LongRun,
    CopyCommand,
    Quit,
}

pub type Keys = &'static [(Modifiers, Key, Action)];

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const COMMAND: Modifiers = Modifiers::COMMAND;

macro_rules! up_and_down {
    ($key:ident, $action:ident $(, $first:expr)?) => {
        &[(PLAIN, Key::$key, Action::$action($($first,)? 1)), (SHIFT, Key::$key, Action::$action($($first,)? -1))]
    };
}

/// Groups of lines, each with what its keys do.
pub const SHEET: [(&str, &[(&str, Keys)]); 4] = [
    (
        "Model",
        &[
            (
                "Density down, up",
                &[
                    (PLAIN, Key::ArrowLeft, Action::Nudge(run::Key::Rho, -1)),
                    (PLAIN, Key::ArrowRight, Action::Nudge(run::Key::Rho, 1)),
                ],
            ),
            ("Layers up, down", up_and_down!(M, Nudge, run::Key::Layers)),
            ("Neighbour limit", up_and_down!(N, Nudge, run::Key::NeighbourLimit)),
            ("Side, or sites", up_and_down!(L, Nudge, run::Key::Side)),
            ("Degree", up_and_down!(D, Nudge, run::Key::Degree)),
            ("Seed", up_and_down!(W, Nudge, run::Key::Seed)),
            ("Next graph", &[(PLAIN, Key::G, Action::Graph)]),
            ("Edit particles", &[(PLAIN, Key::E, Action::Edit)]),
            ("Undo an edit", &[(COMMAND, Key::Z, Action::Undo)]),
        ],
    ),
    (
        "Run",
        &[
            ("Pause or play", &[(PLAIN, Key::Space, Action::Pause)]),
            ("Step on, back", up_and_down!(S, Step)),
            ("One hop", &[(PLAIN, Key::H, Action::Hop)]),
            ("Restart", &[(PLAIN, Key::R, Action::Restart)]),
            ("Faster, slower", up_and_down!(Q, Pace)),
            ("Automatic pace", &[(PLAIN, Key::A, Action::AutomaticPace)]),
            ("Pin, unpin curves", &[(PLAIN, Key::P, Action::Pin), (SHIFT, Key::P, Action::Unpin)]),
            ("Most frozen replica", &[(PLAIN, Key::I, Action::MostFrozen)]),
            ("Stop or resume averaging", &[(SHIFT, Key::A, Action::Averaging)]),
            ("The paper's curves", &[(PLAIN, Key::U, Action::Paper)]),
            ("Plan a long run", &[(COMMAND, Key::L, Action::LongRun)]),
            ("Copy the command", &[(SHIFT, Key::C, Action::CopyCommand)]),
        ],
    ),
    (
        "Picture",
        &[
            ("Next view, side panel", &[(PLAIN, Key::V, Action::View), (PLAIN, Key::B, Action::Side)]),
            ("Next colouring", &[(PLAIN, Key::C, Action::Colouring)]),
            (
                "Axis",
                &[(PLAIN, Key::X, Action::Axis(0)), (PLAIN, Key::Y, Action::Axis(1)), (PLAIN, Key::Z, Action::Axis(2))],
            ),
            ("Depth", &[(PLAIN, Key::ArrowUp, Action::Depth(1)), (PLAIN, Key::ArrowDown, Action::Depth(-1))]),
            ("Next, last replica", up_and_down!(J, Replica)),
            ("Next layer", &[(PLAIN, Key::O, Action::Layer)]),
            ("Next, last cluster", up_and_down!(K, Cluster)),
            ("Particles in 3D and clusters", &[(SHIFT, Key::V, Action::Particles)]),
            (
                "Zoom in, out, to fit",
                &[
                    (PLAIN, Key::Plus, Action::Zoom(1)),
                    (PLAIN, Key::Minus, Action::Zoom(-1)),
                    (PLAIN, Key::Num0, Action::Zoom(0)),
                ],
            ),
            (
                "Point, or turn",
                &[(SHIFT, Key::ArrowLeft, Action::Point(-1, 0)), (SHIFT, Key::ArrowRight, Action::Point(1, 0))],
            ),
            (
                "Point, or tilt",
                &[(SHIFT, Key::ArrowUp, Action::Point(0, -1)), (SHIFT, Key::ArrowDown, Action::Point(0, 1))],
            ),
            ("Click where pointed", &[(PLAIN, Key::Enter, Action::Click)]),
            ("Follow a particle", &[(PLAIN, Key::F, Action::Follow)]),
        ],
    ),
    (
        "Window",
        &[
            (
                "Explore, Compare, Theory",
                &[
                    (PLAIN, Key::Num1, Action::Page(Page::Explore)),
                    (PLAIN, Key::Num2, Action::Page(Page::Compare)),
                    (PLAIN, Key::Num3, Action::Page(Page::Theory)),
                ],
            ),
            ("Next lesson", &[(PLAIN, Key::F2, Action::NextLesson)]),
            (
                "Its next, last step",
                &[(PLAIN, Key::PageDown, Action::LessonStep(1)), (PLAIN, Key::PageUp, Action::LessonStep(-1))],
            ),
            ("Present", &[(PLAIN, Key::F5, Action::Present)]),
            ("Light or dark", &[(PLAIN, Key::T, Action::Theme)]),
            ("Open, save", &[(COMMAND, Key::O, Action::Open), (COMMAND, Key::S, Action::Save)]),
            ("These keys", &[(PLAIN, Key::F1, Action::Keys)]),
            ("Leave what is open", &[(PLAIN, Key::Escape, Action::Back)]),
            ("Quit", &[(COMMAND, Key::Q, Action::Quit)]),
        ],
    ),
];

fn bindings() -> impl Iterator<Item = &'static (Modifiers, Key, Action)> {
    SHEET.iter().flat_map(|(_, lines)| *lines).flat_map(|(_, keys)| *keys)
}

pub fn key_name(modifiers: Modifiers, key: Key) -> String {
    let name = KeyboardShortcut::new(modifiers, key).format(&egui::ModifierNames::NAMES, cfg!(target_os = "macos"));
    let symbols = [
        ("PageDown", "PgDn"),
        ("PageUp", "PgUp"),
        ("Left", "←"),
        ("Right", "→"),
        ("Up", "↑"),
        ("Down", "↓"),
        ("Plus", "+"),
        ("Minus", "−"),
    ];
    symbols
        .iter()
        .find(|(word, _)| *word == key.name())
        .map_or(name.clone(), |(word, symbol)| name.replace(word, symbol))
}

impl Action {
    pub fn key(self) -> String {
        bindings()
            .find(|binding| binding.2 == self)
            .map(|&(modifiers, key, _)| key_name(modifiers, key))
            .unwrap_or_default()
    }

    /// A tooltip, with this action's key after it.
    pub fn after(self, tip: &str) -> String {
        format!("{tip}  ({})", self.key())
    }

    /// Those whose keys went down in this frame. A field takes all keys, and a control that was
    /// reached by Tab those that work it.
    pub fn pressed(context: &egui::Context) -> Vec<Self> {
        if context.text_edit_focused() {
            return Vec::new();
        }
        let has_focus = context.memory(|memory| memory.focused().is_some());
        let action = |event: &egui::Event| {
            let &egui::Event::Key { key, modifiers, pressed: true, .. } = event else { return None };
            let works_control = matches!(
                key,
                Key::Space | Key::Enter | Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown
            );
            // Where a sign or a digit lies, and whether it takes Shift, depends on the keyboard.
            let key = if key == Key::Equals { Key::Plus } else { key };
            let exact = bindings().find(|binding| binding.1 == key && modifiers.matches_exact(binding.0));
            let shifted =
                || bindings().find(|binding| binding.1 == key && binding.0 == PLAIN && modifiers.shift_only());
            exact.or_else(shifted).filter(|_| !(has_focus && works_control)).map(|binding| binding.2)
        };
        context.input(|input| input.events.iter().filter_map(action).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_does_two_things() {
        let mut seen = std::collections::HashSet::new();
        assert!(bindings().all(|&(modifiers, key, _)| seen.insert(key_name(modifiers, key))));
    }
}
