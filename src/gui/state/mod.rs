//! All that the user has chosen. It has no egui and no threads in it.
//!
//! [`whole::State`] changes only when an [`action::Action`] is applied to it. From it follow the
//! requests to the jobs, and with their answers, all that the panels show.

pub mod action;
mod apply;
pub mod averaging;
pub mod choice;
pub mod compare;
mod deferred;
pub mod dialog;
pub mod experiment;
pub mod explore;
pub mod figures;
pub mod file_requests;
mod filing;
pub mod jobs;
pub mod lesson;
mod link;
pub mod long_run;
pub mod opened;
pub mod parameter;
pub mod preferences;
pub mod presentation;
mod save_form;
mod teaching;
mod typed;
pub mod whole;
