//! Plots. A view turns a study into a [`figure::Figure`], which is plain data and can be made in a
//! worker; [`draw`] puts a figure on any plotters backend.

mod clip;
pub mod draw;
pub mod figure;
pub mod frame;
pub mod labels;
pub mod raster;
mod relief;
#[cfg(test)]
mod scenarios;
pub mod scene;
#[cfg(test)]
mod snapshots;
mod survey;
pub mod svg;
mod tabs;
pub mod theme;
mod ticks;
pub mod views;
