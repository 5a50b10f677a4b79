//! A panel or a dialog a file. Each takes the values that it shows and returns actions.
//!
//! A panel keeps only passing things, such as a half-typed number or a stroke, and those in egui's
//! memory. Panels do not import one another; what they share is in `widgets`.

pub mod about;
pub mod card;
pub mod catching_up;
pub mod clusters;
pub mod compare;
pub mod compare_controls;
pub mod curves;
pub mod freezing;
pub mod g4;
pub mod glossary;
pub mod history;
pub mod key_sheet;
pub mod legend;
pub mod lesson;
pub mod long_run;
pub mod menu;
pub mod model;
pub mod motion;
pub mod open;
pub mod propensity;
pub mod quench;
pub mod quit;
pub mod run;
pub mod sample_strip;
pub mod save;
pub mod slice;
pub mod solid;
pub mod status;
pub mod theory;
pub mod time_strip;
pub mod view_strip;
pub mod wall;
pub mod welcome;
