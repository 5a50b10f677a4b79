//! What several panels are made of.

pub mod canvas;
pub mod controls;
pub mod fit_table;
pub mod form;
pub mod parameter_slider;
pub mod plot;
pub mod plot_layout;
pub mod scrolling;
pub mod stamps;
pub mod style;
pub mod touch;
pub mod track_marks;
