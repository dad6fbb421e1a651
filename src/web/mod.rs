//! The JavaScript interface. Nothing outside this folder knows of the browser.
//!
//! Exports that begin with an underscore serve the page alone, and may change with it.

mod api;
mod fields;
mod files;
mod request;
mod session;
mod surface;
mod surveys;
mod sweeps;
mod values;
