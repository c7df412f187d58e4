//! Picks the lesson that suits the kind of code.

use super::step::{Lesson, Secrecy};
use super::subject::Subject;
use super::{bars, grid};
use crate::explain::Region;

pub fn tell(subject: &Subject, secrecy: &Secrecy, region: Option<&Region>) -> Lesson {
    match (subject.grid(), subject.spoilt_grid) {
        (Some(grid), _) => grid::lesson(subject, grid, region),
        (None, Some(symbology)) => grid::lost(subject, symbology),
        (None, None) => bars::lesson(subject, secrecy, region),
    }
}
