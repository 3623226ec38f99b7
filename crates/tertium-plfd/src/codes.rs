//! The signals that stand for each variable.
//!
//! A variable of more than two values has several views, each made when a constraint first needs it.
//! The others are tied to the ladder, so all that exist agree. If the direct view exists along
//! with another, the ladder is complete.

use std::collections::BTreeMap;

use tertium_engine::numbers::Number;
use tertium_formula::{ValueSet, Variable};
use tertium_normal::Signal;

#[derive(Clone, Debug, Default)]
pub(crate) enum Code {
    #[default]
    Unused,
    /// For two values: whether it has the second.
    Switch(Signal),
    Views(Box<Views>),
}

#[derive(Clone, Debug)]
pub(crate) struct Views {
    pub(crate) variable: Variable,
    /// What the rules allowed when the variable was first used, and the bounds of that.
    pub(crate) possible: ValueSet,
    pub(crate) low: u64,
    pub(crate) high: u64,
    /// For some indices above `low`, whether it has that one or a later one.
    pub(crate) ladder: BTreeMap<u64, Signal>,
    /// For each index from `low` to `high`, whether it has that one.
    pub(crate) direct: Vec<Signal>,
    /// The binary digits of its index less `low`, from the lowest.
    pub(crate) bits: Vec<Signal>,
    /// Its value, for constraints that are kept whole. An encoder that keeps any makes no digits.
    pub(crate) integer: Option<Number>,
}

/// Something that was added to a variable's code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Addition {
    Code,
    Rung(u64),
    Direct,
    Bits,
    Integer,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Codes {
    by_index: Vec<Code>,
    /// What the current call has added, by variable index.
    journal: Vec<(usize, Addition)>,
}

impl Codes {
    #[inline]
    pub(crate) fn get(&self, index: usize) -> &Code {
        self.by_index.get(index).unwrap_or(&Code::Unused)
    }

    pub(crate) fn is_unused(&self, variable: &Variable) -> bool {
        matches!(self.get(variable.index()), Code::Unused)
    }

    /// The least and the greatest index that a variable can have.
    #[inline]
    pub(crate) fn bounds(&self, variable: &Variable) -> (u64, u64) {
        match self.get(variable.index()) {
            Code::Unused => (0, variable.domain().last_index()),
            Code::Switch(signal) => signal.constant().map_or((0, 1), |is| (is.into(), is.into())),
            Code::Views(views) => (views.low, views.high),
        }
    }

    /// How many indices lie above the least that a variable can have.
    pub(crate) fn span(&self, variable: &Variable) -> u64 {
        let (low, high): (u64, u64) = self.bounds(variable);
        high - low
    }

    #[inline]
    pub(crate) fn views(&self, index: usize) -> Option<&Views> {
        match self.get(index) {
            Code::Views(views) => Some(views),
            _ => None,
        }
    }

    /// The views of a variable that does not have two values, which start out empty.
    #[inline]
    pub(crate) fn open(&mut self, variable: &Variable) -> &mut Views {
        if self.is_unused(variable) {
            self.narrow(variable, ValueSet::full(variable.domain()));
        }
        match &mut self.by_index[variable.index()] {
            Code::Views(views) => views,
            _ => unreachable!("a variable of two values has a switch and no views"),
        }
    }

    /// As [`open`](Self::open), for making an addition.
    pub(crate) fn extend(&mut self, variable: &Variable, addition: Addition) -> &mut Views {
        self.open(variable);
        self.journal.push((variable.index(), addition));
        self.open(variable)
    }

    /// Starts an unused variable's code with the knowledge that its value is among `possible`.
    pub(crate) fn narrow(&mut self, variable: &Variable, possible: ValueSet) {
        let (Some(low), Some(high)) = (possible.first(), possible.last()) else { return };
        if variable.domain().last_index() != 1 {
            let (ladder, direct, bits, integer) = Default::default();
            let views: Views = Views {
                variable: variable.clone(),
                possible,
                low,
                high,
                ladder,
                direct,
                bits,
                integer,
            };
            self.start(variable, Code::Views(Box::new(views)));
        } else if low == high {
            self.start(variable, Code::Switch(Signal::from(low == 1)));
        }
    }

    pub(crate) fn start(&mut self, variable: &Variable, code: Code) {
        if self.by_index.len() <= variable.index() {
            self.by_index.resize_with((variable.index() + 1).max(8), Code::default);
        }
        self.by_index[variable.index()] = code;
        self.journal.reserve(16);
        self.journal.push((variable.index(), Addition::Code));
    }

    /// The variables with views that the current call was the first to use.
    pub(crate) fn newly_opened(&self) -> Vec<Variable> {
        let started =
            self.journal.iter().filter(|(_, addition)| matches!(addition, Addition::Code));
        started.filter_map(|&(index, _)| Some(self.views(index)?.variable.clone())).collect()
    }

    pub(crate) fn commit(&mut self) {
        self.journal.clear();
    }

    pub(crate) fn roll_back(&mut self) {
        while let Some((index, addition)) = self.journal.pop() {
            match (&mut self.by_index[index], addition) {
                (Code::Views(views), Addition::Rung(rung)) => drop(views.ladder.remove(&rung)),
                (Code::Views(views), Addition::Direct) => views.direct.clear(),
                (Code::Views(views), Addition::Bits) => views.bits.clear(),
                (Code::Views(views), Addition::Integer) => views.integer = None,
                (code, _) => *code = Code::Unused,
            }
        }
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.by_index.truncate(len);
    }

    /// The index of a variable's value, given the truth of the inputs.
    pub(crate) fn decode(&self, variable: &Variable, holds: impl Fn(Signal) -> bool) -> u64 {
        match self.get(variable.index()) {
            Code::Unused => 0,
            Code::Switch(signal) => holds(*signal).into(),
            Code::Views(views) => views.decode(holds),
        }
    }
}

impl Views {
    fn decode(&self, holds: impl Fn(Signal) -> bool) -> u64 {
        if !self.direct.is_empty() {
            self.low + self.direct.iter().position(|&signal| holds(signal)).unwrap_or(0) as u64
        } else if !self.bits.is_empty() {
            let offset: u64 =
                self.bits.iter().rfold(0, |higher, &bit| higher << 1 | u64::from(holds(bit)));
            self.low + offset.min(self.high - self.low)
        } else {
            // No rule tells apart the values between two rungs, so the lowest will do.
            let reached = self.ladder.iter().take_while(|&(_, &signal)| holds(signal));
            reached.last().map_or(self.low, |(&index, _)| index)
        }
    }
}
