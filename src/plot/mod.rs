//! Plots. A view turns an exploration into a [`figure::Figure`], which is plain data and can be made in a
//! worker; [`draw`] puts a figure on any plotters backend.

mod clip;
pub mod draw;
#[cfg(test)]
mod exercises;
pub mod figure;
pub mod frame;
mod framing;
pub mod labels;
pub mod legend;
mod maps;
pub mod raster;
mod relief;
#[cfg(test)]
mod scenarios;
pub mod scene;
#[cfg(test)]
mod snapshots;
#[cfg(test)]
mod stepping;
mod survey;
pub mod svg;
pub mod tabs;
pub mod theme;
mod ticks;
pub mod views;
