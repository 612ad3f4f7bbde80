//! Answers as owned data with names in place of ids, which prints as text and serializes as JSON.

pub mod check;
mod dot;
mod fold;
pub mod ignored;
pub mod json;
mod layout;
pub mod models;
pub mod picture;
pub mod proof;
pub mod rank;
pub mod spaces;
pub mod statement;
mod svg;
mod tile;
mod tree;
