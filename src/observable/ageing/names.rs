//! The names of the curves and numbers of a box with a reservoir.

pub const DENSITY: &str = "density";
pub const PROFILE: &str = "profile.density";
pub const CORRELATION: &str = "ageing.C";
pub const PERSISTENCE: &str = "ageing.persistence";
pub const DENSITY_REACHED: &str = "density_reached";
