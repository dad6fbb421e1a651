//! What the page shows about runs: numbers and sentences, no pixels.

pub mod contour;
pub mod curves;
pub mod description;
pub mod diagnosis;
pub mod entries;
pub mod exploration;
pub mod findings;
pub mod floor;
pub mod forces;
pub mod kkt;
pub mod logbook;
pub mod lowest;
pub mod member;
pub mod pairs;
pub mod plane;
pub mod properties;
pub mod range;
pub mod sampling;
pub mod slice;
pub mod smoothness;
pub mod snapping;
pub mod tableau;
pub mod terrain;
mod theorems;
pub mod valley;
pub mod walk;
