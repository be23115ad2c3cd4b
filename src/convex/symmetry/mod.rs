//! Linear symmetries of a cone, and its facets with their help.

mod colours;
mod frame;
mod group;

