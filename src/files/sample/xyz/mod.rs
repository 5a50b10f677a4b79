//! Extended XYZ, as kascope and other programs write it.

mod comment;
mod conditions;
mod frame;
mod grid;
mod header;
mod past;
mod placement;

use super::configuration::{Configuration, ReadSample, default_neighbour_limit};
use super::hints::Hints;
use crate::error::{Cancel, Error, Result};
use crate::files::lines::{Lines, at_line};
use crate::formatting::{grouped, quoted};
use crate::model::{Conditions, Model, Shape};
use crate::run::{GivenSites, Past, Plan, integer};
use frame::{ParsedFrame, ParticleLine};
use placement::Placement;

pub fn read(mut lines: Lines, hints: &Hints, cancel: &Cancel) -> Result<ReadSample> {
    let frame = ParsedFrame::read(&mut lines, hints, cancel)?;
    let mut notes = Vec::new();
    if hints.frame.is_none() && !frame.is_last {
        notes.push("its first frame is read; --frame picks another".into());
    }
    let remark_on_species = check_species(&frame, hints).map_err(|error| frame.blame_header(error))?;
    notes.extend(remark_on_species.clone());
    let placement = Placement::find(&frame, hints.flags.sides.first().copied(), &mut notes)?;
    let in_header = |error| frame.blame_header(error);
    let given_layers = layers(&frame, hints).map_err(in_header)?;
    let layers = given_layers.unwrap_or(1);
    let seed = seed(&frame, hints, layers).map_err(in_header)?;
    let shape = placement.shape(layers);
    let limit = neighbour_limit(&frame, hints, shape, &mut notes).map_err(in_header)?;
    let walls = conditions::walls(&frame.header).map_err(in_header)?;
    let reservoir = conditions::reservoir(&frame.header).map_err(in_header)?;
    let any_density =
        Model::under(shape, Conditions { walls, reservoir, ..Conditions::at(0.5) }, limit).map_err(in_header)?;
    let GivenSites { occupied, pinned } = fill(&frame, placement, any_density.sites(), given_layers)?;
    if given_layers.is_none() && frame.particles.iter().any(|particle| particle.layer > Some(0)) {
        notes.push("its layer column is ignored, as it gives no layers=…; for layers, give -M and --seed".into());
    }
    let particles = frame.particles.len();
    if particles == occupied.len() {
        let cure = remark_on_species.map(|remark| format!("; {remark}")).unwrap_or_default();
        let count = grouped(particles);
        return Err(in_header(Error::input(format!("{count} particles on {count} sites leave no hole{cure}"))));
    }
    let pinned = conditions::all_pinned_sites(&frame.header, &any_density, &occupied, pinned).map_err(in_header)?;
    let model = any_density.like_sample(&occupied, &pinned).map_err(in_header)?;
    let mut past = frame.time.map(|time| past_of(&frame, time, placement));
    if hints.time.is_none() {
        notes.extend(past::stated_time(&frame.header).err());
        past = past.map(|stated| past::at_start_of_map(&frame.header, stated, &mut notes));
    }
    Ok(ReadSample { configuration: Configuration { model, seed, sites: GivenSites { occupied, pinned }, past }, notes })
}

fn past_of(frame: &ParsedFrame, time: f64, placement: Placement) -> Past {
    let mut particles: Vec<_> = frame.particles.iter().zip(&frame.past_cells).collect();
    particles.sort_by_cached_key(|(particle, _)| (placement.cell(particle), particle.layer));
    let in_order_of_sites: Vec<_> = particles.into_iter().map(|(_, cells)| cells).collect();
    // Scaling the positions of an export leaves its displacements in lattice spacings.
    let is_export = frame.header.comment.get_exactly("kascope_format").is_some();
    let axes = (is_export || placement.has_unit_spacing()).then_some(placement.axes);
    past::past(&frame.header, time, &in_order_of_sites, axes)
}

/// Refuses a frame with no particle. Returns a note if it has several species and the user chose none.
fn check_species(frame: &ParsedFrame, hints: &Hints) -> Result<Option<String>> {
    let found = frame.species_in_words();
    let is_absent = |name: &&String| !frame.species.keys().any(|present| present.eq_ignore_ascii_case(name));
    match hints.species.iter().find(is_absent) {
        Some(name) if frame.particles.is_empty() && !found.is_empty() => {
            Err(Error::input(format!("no particle is of species {}; it has {found}", quoted(name))))
        }
        _ if frame.particles.is_empty() => Err(Error::input("the frame has no particle")),
        Some(name) => Ok(Some(format!("no particle is of species {}; it has {found}", quoted(name)))),
        None if hints.species.is_empty() && frame.species.len() > 1 => {
            Ok(Some(format!("all its species are taken as particles ({found}); --species chooses among them")))
        }
        None => Ok(None),
    }
}

/// M, if the file or the user gives it.
fn layers(frame: &ParsedFrame, hints: &Hints) -> Result<Option<u32>> {
    let stated = frame.header.comment.get("layers")?.map(|text| integer::<u32>("layers", text));
    let has_column = frame.header.columns.layer.is_some();
    let layers = match (hints.flags.layers.first(), stated) {
        (Some(&asked), Some(Ok(stated))) if asked != stated && has_column => {
            return Err(Error::input(format!("-M {asked} does not apply: the file says layers={stated}")));
        }
        (Some(&asked), _) => Some(asked),
        (None, stated) => stated.transpose()?,
    };
    if layers > Some(1) && !has_column {
        return Err(Error::input(
            "with several layers, the graph is ambiguous without a layer:I:1 property; add one, or give -M 1",
        ));
    }
    Ok(layers)
}

fn seed(frame: &ParsedFrame, hints: &Hints, layers: u32) -> Result<u64> {
    let stated = frame.header.comment.get("seed")?.map(|text| integer::<u64>("seed", text));
    match (hints.flags.seeds.first(), stated) {
        (Some(&asked), Some(Ok(stated))) if asked != stated && layers > 1 => Err(Error::input(format!(
            "--seed {asked} does not apply: the file's layers are joined by seed={stated}; for other picks, give \
                 `kascope export` another --from-time"
        ))),
        (Some(&asked), _) => Ok(asked),
        (None, Some(stated)) => stated.map_err(|error| Error::input(format!("{error}; --seed gives another"))),
        (None, None) if layers > 1 => Err(Error::input(
            "with several layers, the graph is ambiguous without the seed that joins them; give it with --seed",
        )),
        (None, None) => Ok(Plan::DEFAULT_SEED),
    }
}

fn neighbour_limit(frame: &ParsedFrame, hints: &Hints, shape: Shape, notes: &mut Vec<String>) -> Result<u32> {
    if let Some(&asked) = hints.flags.neighbour_limits.first() {
        return Ok(asked);
    }
    if let Some(text) = frame.header.comment.get("neighbour_limit")? {
        return integer("neighbour_limit", text);
    }
    // Other programs have their own uses for `m`, such as a mass.
    let degree = shape.degree() as u32;
    let short_form = frame.header.comment.get_exactly("m").and_then(|text| text.parse::<u32>().ok());
    Ok(short_form.filter(|&limit| limit < degree).unwrap_or_else(|| default_neighbour_limit(shape, notes)))
}

/// The particles, and those of them that are pinned.
fn fill(frame: &ParsedFrame, placement: Placement, sites: usize, given_layers: Option<u32>) -> Result<GivenSites> {
    let layers = given_layers.unwrap_or(1);
    let mut occupied = vec![false; sites];
    let mut pinned = Vec::new();
    for particle in &frame.particles {
        let layer = if layers == 1 { Some(0) } else { particle.layer.filter(|&layer| layer < layers) };
        let no_layer = || Error::input(format!("its layer is not a whole number between 0 and {}", layers - 1));
        let layer = layer.ok_or_else(|| at_line(particle.line, no_layer()))?;
        let site = placement.cell(particle) * layers as usize + layer as usize;
        if std::mem::replace(&mut occupied[site], true) {
            return Err(at_line(particle.line, site_is_taken(frame, placement, particle, given_layers)));
        }
        pinned.extend(particle.is_pinned.then_some(site));
    }
    Ok(GivenSites { occupied, pinned })
}

fn site_is_taken(frame: &ParsedFrame, placement: Placement, second: &ParticleLine, given_layers: Option<u32>) -> Error {
    let first = frame.particles.iter().find(|other| placement.cell(other) == placement.cell(second));
    if given_layers.is_some() || first.is_none_or(|first| first.layer == second.layer) {
        return Error::input("this site already holds a particle; remove one of the two");
    }
    let least = frame.particles.iter().filter_map(|particle| particle.layer).max().map_or(1, |top| u64::from(top) + 1);
    Error::input(format!(
        "particles share a position in different layers, but the file gives no layers=…, which OVITO drops on saving, \
         with seed=…; give them with -M {least} and --seed"
    ))
}
