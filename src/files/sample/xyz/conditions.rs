//! What a frame says of its walls, its pinned holes and its reservoir. Its pinned particles have a column.

use super::header::Header;
use crate::error::{Error, Result};
use crate::model::{Model, Reservoir, WallKind, Walls};
use crate::run::integer;

/// Other programs have their own uses for the key `walls`, so it counts only in a frame that kascope wrote.
pub fn walls(header: &Header) -> Result<Option<Walls>> {
    let comment = &header.comment;
    if comment.get("kascope_format")?.is_none() {
        return Ok(None);
    }
    let Some(axes) = comment.get("walls")? else { return Ok(None) };
    let kind = comment.get("wall_kind")?.map(WallKind::named).transpose()?;
    Ok(Walls::across(Walls::parse_axes(axes)?, kind.unwrap_or_default()))
}

/// The key `reservoir` too counts only in a frame that kascope wrote.
pub fn reservoir(header: &Header) -> Result<Option<Reservoir>> {
    let is_export = header.comment.get("kascope_format")?.is_some();
    if is_export { header.comment.get("reservoir")?.map(str::parse).transpose() } else { Ok(None) }
}

/// The sites of the `pinned_particles`, of the model's walls and of the listed holes, in rising order.
pub fn all_pinned_sites(
    header: &Header,
    model: &Model,
    occupied: &[bool],
    pinned_particles: Vec<usize>,
) -> Result<Vec<usize>> {
    let mut pinned = pinned_particles;
    if let Some(walls) = model.walls() {
        let in_walls = Vec::from_iter((0..model.sites()).filter(|&site| model.is_in_wall(site)));
        if in_walls.iter().any(|&site| occupied[site] != walls.are_full()) {
            let fault = if walls.are_full() { "a site of a wall is empty" } else { "a particle lies in a wall" };
            return Err(Error::input(format!("it gives {walls}, and {fault}; correct the frame, or remove walls=…")));
        }
        pinned.extend(in_walls);
    }
    let listed = header.comment.get("kascope_pinned_holes")?.unwrap_or_default();
    for word in listed.split(|c: char| c.is_whitespace() || "[],".contains(c)).filter(|word| !word.is_empty()) {
        let site: usize = integer("the pinned hole", word)?;
        if occupied.get(site) != Some(&false) {
            return Err(Error::input(format!(
                "kascope_pinned_holes lists site {site}, which is no hole of this frame"
            )));
        }
        pinned.push(site);
    }
    pinned.sort_unstable();
    pinned.dedup();
    Ok(pinned)
}
