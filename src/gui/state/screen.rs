//! The size of the screen, and the layout and the zoom that follow from it.

use super::State;
use crate::error::{Error, Result};

/// The width and the height, in points, below which the controls of the wide layout would overlap.
const LEAST_ROOM: [f32; 2] = [940.0, 600.0];
/// The same for a presentation, which takes little more.
const PRESENTED_ROOM: [f32; 2] = [1000.0, 640.0];
/// Below this zoom the wide layout is too small to read.
const LEAST_ZOOM: f32 = 0.9;
/// The width that the one column of a small screen needs.
const LEAST_COLUMN: f32 = 320.0;

/// Whether a window of this size, in points at a zoom of 1, gets the layout of a phone.
pub fn is_small(size: [f32; 2]) -> bool {
    largest_zoom(size, LEAST_ROOM) < LEAST_ZOOM
}

/// In steps of 5%, so that dragging the window's edge does not rebuild the fonts in every frame.
fn largest_zoom([width, height]: [f32; 2], [least_width, least_height]: [f32; 2]) -> f32 {
    (((width / least_width).min(height / least_height) * 20.0).floor() / 20.0).max(0.4)
}

/// The largest zoom that leaves the layout the room that it needs.
fn zoom_limit(size: [f32; 2]) -> f32 {
    largest_zoom(size, if is_small(size) { [LEAST_COLUMN, 240.0] } else { LEAST_ROOM })
}

impl State {
    /// The zoom of type and controls in a window of this size, in points at a zoom of 1.
    pub fn zoom_within(&self, size: [f32; 2]) -> f32 {
        if self.presentation.is_on && !is_small(size) {
            largest_zoom(size, PRESENTED_ROOM)
        } else {
            self.type_zoom.min(zoom_limit(size))
        }
    }

    /// Larger, smaller, or with 0 back to the usual size.
    pub(super) fn zoom_type(&mut self, by: i32) -> Result<()> {
        let largest = zoom_limit(self.window_size.map(f32::from));
        let present = self.type_zoom.min(largest);
        if by > 0 && present == largest {
            return Err(Error::input("larger type needs a larger window; F5 presents"));
        }
        self.type_zoom = if by == 0 { 1.0 } else { (present + 0.1 * by as f32).max(0.5) };
        Ok(())
    }
}
