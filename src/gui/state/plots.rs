//! Which plots each page shows.

use super::State;
use super::choice::{Page, Plot, Tab};

impl Plot {
    /// The name of its figure, which is also the name of its file.
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Overlap => "C",
            Self::Chi4 => "chi4",
            Self::Persistence => "persistence",
            Self::Displacement => "msd",
            Self::G4 => "g4",
            Self::G4Peaks => "g4_peaks",
            Self::Freezing => "freezing",
            Self::TStar => "t_star",
            Self::T4 => "t4",
            Self::RhoC => "rho_c",
            Self::Diffusion => "diffusion",
            Self::StokesEinstein => "stokes_einstein",
            Self::PersistenceTime => "t_persistence",
            Self::FixedPoints => "bifurcation",
            Self::FrozenShare => "frozen_share",
        }
    }

    /// The tab that has to be open for its quantity to be measured.
    pub fn tab(self) -> Tab {
        match self {
            Self::Persistence | Self::Displacement => Tab::Tracers,
            Self::Diffusion | Self::StokesEinstein | Self::PersistenceTime => Tab::Tracers,
            Self::G4 | Self::G4Peaks => Tab::G4,
            Self::Freezing => Tab::Freezing,
            Self::Overlap | Self::Chi4 | Self::TStar | Self::T4 | Self::RhoC => Tab::Curves,
            Self::FixedPoints | Self::FrozenShare => Tab::Curves,
        }
    }
}

impl State {
    /// The plots of the present page; on Explore, of its side panel.
    pub fn plots(&self) -> Vec<Plot> {
        self.sole_plot().map_or_else(|| self.plots_of_page().to_vec(), |plot| vec![plot])
    }

    /// The plot that is shown alone. If the user has gone to a page or a tab without it, there is none.
    pub fn sole_plot(&self) -> Option<Plot> {
        let lists_clusters = self.page == Page::Explore && self.explore.tab == Tab::Clusters;
        self.presentation.plot().filter(|plot| !lists_clusters && self.plots_of_page().contains(plot))
    }

    fn plots_of_page(&self) -> &'static [Plot] {
        use Plot::*;
        match (self.page, self.explore.tab) {
            (Page::Explore, Tab::Curves | Tab::Clusters) => &[Overlap, Chi4],
            (Page::Explore, Tab::Freezing) => &[Freezing],
            (Page::Explore, Tab::G4) => &[G4, G4Peaks],
            (Page::Explore, Tab::Tracers) => &[Persistence, Displacement],
            (Page::Compare, _) if self.compare.shows_diffusion => {
                &[Displacement, Diffusion, StokesEinstein, Persistence, PersistenceTime]
            }
            (Page::Compare, _) => &[Overlap, TStar, RhoC, Chi4, T4],
            (Page::Theory, _) => &[FixedPoints, FrozenShare],
        }
    }
}
