use std::iter::FusedIterator;

use tertium_count::Listing;
use tertium_limits::{Budget, Stop};

use super::POISONED;
use super::space::Space;
use crate::{Error, Model};

/// The legal states, each once. It is independent of its solver, and ends after an error.
#[derive(Clone, Debug)]
pub struct Models {
    /// None after the last item.
    listing: Option<Result<(Listing, Space), Stop>>,
    budget: Budget,
    /// Set during a step, and so left set by a panic.
    is_poisoned: bool,
}

impl Models {
    pub(super) fn new(space: Result<Space, Stop>, budget: Budget) -> Self {
        Self {
            listing: Some(space.map(|space| (space.counter().listing(), space))),
            budget,
            is_poisoned: false,
        }
    }
}

impl Iterator for Models {
    type Item = Result<Model, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next: Result<Option<Model>, Stop> = match self.listing.as_mut()? {
            _ if std::mem::replace(&mut self.is_poisoned, true) => Err(POISONED),
            Ok((listing, space)) => listing
                .next_model(&self.budget)
                .and_then(|found| found.map(|values| space.model(values)).transpose()),
            Err(stop) => Err(*stop),
        };
        self.is_poisoned = false;
        if !matches!(next, Ok(Some(_))) {
            self.listing = None;
        }
        next.map_err(Error::from).transpose()
    }
}

impl FusedIterator for Models {}
