//! What fills the screen in front of a class.

use super::choice::{Choice, Named, Plot, named};

/// What gets most of the screen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    Picture,
    Both,
    Plot,
}

/// A control, or a few that belong together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WindowControl {
    Graph,
    Density,
    /// On a random graph, the degree.
    Layers,
    NeighbourLimit,
    /// On a random graph, the sites.
    Side,
    Run,
    /// The view, editing and the colouring.
    View,
    /// The slice, the layer and the replica.
    Sample,
    Card,
    /// The lists and the fit range of Compare.
    Sweep,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Presentation {
    pub is_on: bool,
    /// Whether there is nothing on the screen but the picture.
    pub is_picture_only: bool,
    /// These two are a lesson's step's, if one is open.
    pub focus: Focus,
    pub controls: Vec<WindowControl>,
    /// The plot that is shown alone. With None, a page shows all of its plots.
    pub plot: Option<Plot>,
}

impl Default for Presentation {
    fn default() -> Self {
        use WindowControl::*;
        let controls = vec![Density, Layers, NeighbourLimit, Side, Run, View, Sweep];
        Self { is_on: false, is_picture_only: false, focus: Focus::Picture, controls, plot: None }
    }
}

impl Presentation {
    /// Outside a presentation, every control is shown.
    pub fn shows(&self, control: WindowControl) -> bool {
        !self.is_on || self.controls.contains(&control)
    }

    pub(super) fn set_on(&mut self, is_on: bool) {
        self.is_on = is_on;
        self.is_picture_only = false;
    }

    pub(super) fn leave_lesson(&mut self) {
        *self = Self { is_on: self.is_on, is_picture_only: self.is_picture_only, ..Self::default() };
    }
}

impl Choice for Focus {
    const ALL: &'static [Named<Self>] = &[
        named(Self::Picture, "picture", "Picture", "The picture fills the height of the screen."),
        named(Self::Both, "both", "Both", "The picture and the plots, side by side."),
        named(Self::Plot, "plot", "Plots", "The plots fill the screen."),
    ];
}

impl Choice for WindowControl {
    const ALL: &'static [Named<Self>] = &[
        named(Self::Graph, "graph", "", ""),
        named(Self::Density, "rho", "", ""),
        named(Self::Layers, "layers", "", ""),
        named(Self::NeighbourLimit, "neighbour_limit", "", ""),
        named(Self::Side, "side", "", ""),
        named(Self::Run, "run", "", ""),
        named(Self::View, "view", "", ""),
        named(Self::Sample, "sample", "", ""),
        named(Self::Card, "card", "", ""),
        named(Self::Sweep, "sweep", "", ""),
    ];
}
