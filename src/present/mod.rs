//! Answers as people and programs read them: trees, tables, JSON and pictures.

pub mod check;
pub mod dot;
pub mod ignored;
mod json;
mod layout;
pub mod models;
pub mod picture;
pub mod proof;
pub mod rank;
pub mod spaces;
pub mod svg;

pub use json::{exact_number, json_text};
