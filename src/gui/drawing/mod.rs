//! Pictures of a snapshot as plain marks, which the screen, textures and files all draw from.

mod raster;
pub mod sheet;
mod slice;
pub mod solid;
mod tree;

use eframe::egui::{Pos2, Rect, Vec2};

pub use raster::raster;
pub use slice::{Cut, Slice};
use tree::Tree;

use super::theme::{Theme, mixed};
use crate::figure::{Ink, Rgb};
use crate::formatting::percent;
use crate::live::{Colouring, Snapshot};
use crate::measure::Class;

/// Lengths are in cells, from the top left.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mark {
    Rect { rect: Rect, radius: f32, fill: Rgb },
    Disc { centre: Pos2, radius: f32, fill: Rgb },
    Line { ends: [Pos2; 2], width: f32, colour: Rgb },
}

/// Everything but the snapshot that decides a picture.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Look {
    pub theme: Theme,
    pub cut: Cut,
    /// The site in the middle of a random graph's tree.
    pub centre: usize,
    /// A site whose cluster is picked out.
    pub chosen: Option<usize>,
}

/// The colours and shapes of a snapshot's shades.
pub struct Brush<'a> {
    snapshot: &'a Snapshot,
    ink: &'static Ink,
    colours: Vec<Rgb>,
    /// The rank of the cluster that is picked out, and that of every site.
    chosen: Option<(u32, &'a [u32])>,
}

impl<'a> Brush<'a> {
    pub fn new(snapshot: &'a Snapshot, look: &Look) -> Self {
        let ranks = snapshot.clusters.as_ref().map(|clusters| &clusters.rank_of_site[..]);
        let chosen = look.chosen.zip(ranks).and_then(|(site, ranks)| Some((*ranks.get(site)?, ranks)));
        Self {
            snapshot,
            ink: look.theme.ink(),
            colours: look.theme.shades(snapshot.details.colouring),
            chosen: chosen.filter(|&(rank, _)| rank > 0),
        }
    }

    /// Whether another cluster than this site's is picked out.
    pub fn is_dimmed(&self, site: usize) -> bool {
        self.chosen.is_some_and(|(rank, ranks)| ranks[site] != rank)
    }

    pub fn colour(&self, shade: u8, dimmed: bool) -> Rgb {
        let colour = self.colours[usize::from(shade) - 1];
        if dimmed { mixed(colour, self.ink.background, 0.8) } else { colour }
    }

    /// A particle of this shade in a cell: a disc if mobile, the whole cell if frozen.
    pub fn tile(&self, shade: u8, dimmed: bool, centre: Pos2, size: f32) -> Mark {
        let fill = self.colour(shade, dimmed);
        let square = |share: f32| Rect::from_center_size(centre, Vec2::splat(share * size));
        match usize::from(shade) {
            1 if self.snapshot.details.colouring != Colouring::LastHop => {
                Mark::Disc { centre, radius: 0.33 * size, fill }
            }
            shade if shade == self.colours.len() => Mark::Rect { rect: square(1.0), radius: 0.0, fill },
            _ => Mark::Rect { rect: square(0.86), radius: 0.13 * size, fill },
        }
    }

    fn particle(&self, site: usize, centre: Pos2, size: f32) -> Option<Mark> {
        let shade = self.snapshot.shades[site];
        (shade > 0).then(|| self.tile(shade, self.is_dimmed(site), centre, size))
    }

    /// Each shade, with its name and its share of all particles.
    pub fn legend(&self) -> impl Iterator<Item = (u8, String)> {
        let Snapshot { details, counts, model, .. } = self.snapshot;
        let share = |shade: u8| percent(counts[usize::from(shade)] as f64 / model.particles() as f64);
        let between = if details.colouring == Colouring::Mobility { "" } else { ":" };
        (1..)
            .zip(details.colouring.shade_names())
            .map(move |(shade, name)| (shade, format!("{name}{between} {}", share(shade))))
    }
}

/// Where the sites of a flat picture lie. It numbers its places, and each shows one site or stack.
pub enum Layout {
    Slice(Slice),
    Tree(Tree),
}

impl Layout {
    pub fn new(snapshot: &Snapshot, look: &Look) -> Self {
        match snapshot.model.shape().lattice() {
            Some(lattice) => Self::Slice(Slice::new(lattice, look.cut)),
            None => Self::Tree(Tree::new(&snapshot.graph, look.centre % snapshot.model.sites())),
        }
    }

    /// The picture is a square of this side.
    pub fn extent(&self) -> f32 {
        match self {
            Self::Slice(slice) => slice.lattice.side as f32,
            Self::Tree(_) => Tree::EXTENT,
        }
    }

    pub fn whole(&self) -> Rect {
        Rect::from_min_size(Pos2::ZERO, Vec2::splat(self.extent()))
    }

    /// Whether each place is a whole stack of layers.
    pub fn shows_stacks(&self) -> bool {
        matches!(self, Self::Slice(slice) if slice.shows_stacks())
    }

    /// The site at a place; of a stack, its first. Places wrap round.
    pub fn site_of(&self, place: isize) -> usize {
        match self {
            Self::Slice(slice) => slice.site_of(place),
            Self::Tree(tree) => tree.site_of(place),
        }
    }

    pub fn site_at(&self, point: Pos2) -> Option<usize> {
        match self {
            Self::Slice(slice) => self.whole().contains(point).then(|| slice.site_at(point)),
            Self::Tree(tree) => tree.site_at(point),
        }
    }

    /// The cell of a site, if the picture has it.
    pub fn cell_of(&self, site: usize) -> Option<Rect> {
        match self {
            Self::Slice(slice) => {
                slice.holds(site).then(|| Rect::from_center_size(slice.shadow(site), Vec2::splat(1.0)))
            }
            Self::Tree(tree) => tree.cell_of(site),
        }
    }

    /// The particles within `visible`.
    pub fn particles(&self, snapshot: &Snapshot, look: &Look, visible: Rect) -> Vec<Mark> {
        match self {
            Self::Slice(slice) => slice.marks(&Brush::new(snapshot, look), visible),
            Self::Tree(tree) => tree.marks(&Brush::new(snapshot, look)),
        }
    }

    /// The trail of a followed particle, and a single hop. A slice shows the trail's shadow.
    pub fn paths(&self, snapshot: &Snapshot, look: &Look) -> Vec<Mark> {
        let point = |site: usize| match self {
            Self::Slice(slice) => Some(slice.shadow(site)),
            Self::Tree(tree) => tree.cell_of(site).map(|cell| cell.center()),
        };
        let (colour, mut marks) = (look.theme.pointer(), Vec::new());
        for path in [&snapshot.trail[..], snapshot.hop.as_ref().map_or(&[], |hop| &hop[..])] {
            for step in path.windows(2) {
                let (Some(from), Some(to)) = (point(step[0]), point(step[1])) else { continue };
                // A step across a periodic edge leaves on one side and comes in on the other.
                let out = (from - to).normalized() * 0.5;
                let is_wrapped = matches!(self, Self::Slice(_)) && from.distance(to) > 1.5;
                let pieces: &[[Pos2; 2]] =
                    if is_wrapped { &[[from, from + out], [to - out, to]] } else { &[[from, to]] };
                marks.extend(pieces.iter().map(|&ends| Mark::Line { ends, width: 0.11, colour }));
                marks.push(Mark::Disc { centre: from, radius: 0.1, fill: colour });
            }
            if let Some(cell) = path.last().and_then(|&site| self.cell_of(site)) {
                marks.extend(outline(cell, colour));
            }
        }
        marks
    }

    /// What the picture shows, in a few words.
    pub fn describe(&self) -> String {
        match self {
            Self::Slice(slice) => slice.to_string(),
            Self::Tree(tree) => format!("round site {}", tree.site_of(0)),
        }
    }
}

pub fn outline(cell: Rect, colour: Rgb) -> [Mark; 4] {
    let corners = [cell.left_top(), cell.right_top(), cell.right_bottom(), cell.left_bottom()];
    std::array::from_fn(|side| {
        let [from, to] = [corners[side], corners[(side + 1) % 4]];
        let overhang = (to - from).normalized() * 0.055;
        Mark::Line { ends: [from - overhang, to + overhang], width: 0.11, colour }
    })
}

pub fn class_name(class: Class) -> &'static str {
    (class as usize).checked_sub(1).map_or("Hole", |shade| Colouring::Mobility.shade_names()[shade])
}
