//! The window. It draws from state and sends commands; it never simulates, waits or touches the disk.

mod actions;
mod app;
mod bars;
mod bench;
mod card;
mod choice;
mod compare;
mod controls;
mod dialogs;
mod drawing;
mod errands;
mod experiment;
mod explore;
mod launch;
mod lesson;
mod opening;
mod perform;
mod plot;
mod preferences;
mod saving;
mod teaching;
#[cfg(test)]
mod tests;
mod theme;
mod theory;
mod typed;
mod widgets;
mod work;

pub use bench::{bench, soak};
pub use launch::{has_display, launch};
pub use opening::Opened;
