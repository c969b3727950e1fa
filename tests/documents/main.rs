//! Whole files: rules with parameters, settings, their queries, and the files of earlier versions.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "cli")]
mod command;
#[path = "../support/faults.rs"]
mod faults;
#[cfg(all(unix, feature = "cli"))]
mod pages;
mod parameters;
#[cfg(feature = "cli")]
mod released;
#[cfg(feature = "cli")]
mod searches;
mod settings;
