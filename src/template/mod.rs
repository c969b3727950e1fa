//! Rules with parameters.
