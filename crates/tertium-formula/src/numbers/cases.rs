//! Constraints in the terms of [`View`](crate::View): a choice between two cases, made when it is
//! first asked for.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;

use super::{Constraint, Orphans};
use crate::{Formula, PartialInterpretation, all_of};

/// A formula that is made once. The cell is behind a trait object because Clippy would otherwise
/// tell everyone who hashes formulas that their keys can change.
#[derive(Debug)]
pub(super) struct Memo(Box<dyn Cell>);

trait Cell: fmt::Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn get(&self) -> &OnceLock<Formula>;
    fn take(&mut self) -> Option<Formula>;
}

impl Cell for OnceLock<Formula> {
    fn get(&self) -> &Self {
        self
    }

    fn take(&mut self) -> Option<Formula> {
        OnceLock::take(self)
    }
}

impl Memo {
    pub(super) fn new() -> Self {
        Self(Box::new(OnceLock::new()))
    }

    fn get_or_init(&self, make: impl FnOnce() -> Formula) -> &Formula {
        self.0.get().get_or_init(make)
    }

    pub(super) fn take(&mut self) -> Option<Formula> {
        self.0.take()
    }
}

/// The conjunction of some literals, each about one variable, and of a constraint.
pub(crate) struct Case {
    known: PartialInterpretation,
    /// The literals, then the constraint.
    pub(crate) operands: Vec<Formula>,
    split: Memo,
}

impl Case {
    fn formula(known: PartialInterpretation, constraint: &Formula) -> Formula {
        let literals = known.literals().into_iter().map(Formula::from);
        let operands = literals.chain([constraint.clone()]).collect();
        Formula::case(Self { known, operands, split: Memo::new() })
    }

    pub(crate) fn split(&self) -> &Formula {
        self.split.get_or_init(|| split(&self.known, &self.operands[self.operands.len() - 1]))
    }

    pub(crate) fn surrender(&mut self, orphans: &mut Orphans) {
        orphans.formulas.extend(self.operands.drain(..).chain(self.split.take()));
    }
}

impl Constraint {
    pub(crate) fn split(&self) -> &Formula {
        // The cases get a copy, or else the constraint would own itself and never be dropped.
        let copy = || self.relation().of(self.operands().to_vec(), self.conditions().to_vec());
        self.split.get_or_init(|| split(&PartialInterpretation::new(), &copy()))
    }
}

/// An equivalent of `known & constraint` whose top is no case.
fn split(known: &PartialInterpretation, constraint: &Formula) -> Formula {
    let open = || {
        let mut sets = constraint.variables().into_iter().map(|own| (known.possible(&own), own));
        sets.find(|(set, _)| set.only().is_none())
    };
    match constraint.truth_within(|variable| known.possible(variable)) {
        Some(false) => Formula::from(false),
        Some(true) => all_of(known.literals()),
        None => {
            let (set, variable) = open().expect("single values settle a constraint");
            let lower = set.lower_half();
            let upper = set.intersection(&lower.complement(variable.domain()));
            let [lower, upper] = [lower, upper].map(|half| {
                let mut known = known.clone();
                known.insert(&variable, half);
                Case::formula(known, constraint)
            });
            lower | upper
        }
    }
}
