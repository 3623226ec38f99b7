//! A gate, the clauses that define it, and its normal form.

use smallvec::{SmallVec, smallvec};
use tertium_cnf::Lit;

use crate::cdcl::import::drop_repeats;

pub(super) type Inputs = SmallVec<[Lit; 4]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    And,
    Xor,
    /// The inputs are the condition and the two branches.
    IfThenElse,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Function {
    pub(super) kind: Kind,
    pub(super) inputs: Inputs,
}

pub(super) struct Gate {
    pub(super) output: Lit,
    pub(super) function: Function,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Signal {
    Constant(bool),
    Literal(Lit),
}

impl Signal {
    pub(super) fn negated_if(self, negate: bool) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(value != negate),
            Self::Literal(lit) => Self::Literal(lit ^ negate),
        }
    }
}

/// What a function comes to. Functions that differ only in the order and signs of their inputs come to the
/// same one.
pub(super) enum Form {
    Signal(Signal),
    Function { function: Function, is_negated: bool },
}

impl Form {
    fn negated(self) -> Self {
        match self {
            Self::Signal(signal) => Self::Signal(signal.negated_if(true)),
            Self::Function { function, is_negated } => {
                Self::Function { function, is_negated: !is_negated }
            }
        }
    }
}

impl Function {
    pub(super) fn normal_form(&self, signal: impl Fn(Lit) -> Signal) -> Form {
        let signals = self.inputs.iter().map(|&lit| signal(lit));
        match self.kind {
            Kind::And => and(signals),
            Kind::Xor => xor(signals),
            Kind::IfThenElse => if_then_else([0, 1, 2].map(|index| signal(self.inputs[index]))),
        }
    }
}

fn and(signals: impl IntoIterator<Item = Signal>) -> Form {
    let mut inputs = Inputs::new();
    for signal in signals {
        match signal {
            Signal::Constant(true) => {}
            Signal::Constant(false) => return Form::Signal(signal),
            Signal::Literal(lit) => inputs.push(lit),
        }
    }
    inputs.sort_unstable();
    inputs.dedup();
    match inputs[..] {
        [] => Form::Signal(Signal::Constant(true)),
        [only] => Form::Signal(Signal::Literal(only)),
        _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => {
            Form::Signal(Signal::Constant(false))
        }
        _ => Form::Function { function: Function { kind: Kind::And, inputs }, is_negated: false },
    }
}

fn xor(signals: impl IntoIterator<Item = Signal>) -> Form {
    let (mut inputs, mut is_negated) = (Inputs::new(), false);
    for signal in signals {
        match signal {
            Signal::Constant(value) => is_negated ^= value,
            Signal::Literal(lit) => {
                is_negated ^= lit.is_negative();
                match inputs.binary_search(&lit.var().positive()) {
                    Ok(repeat) => _ = inputs.remove(repeat),
                    Err(place) => inputs.insert(place, lit.var().positive()),
                }
            }
        }
    }
    match inputs[..] {
        [] => Form::Signal(Signal::Constant(is_negated)),
        [only] => Form::Signal(Signal::Literal(only ^ is_negated)),
        _ => Form::Function { function: Function { kind: Kind::Xor, inputs }, is_negated },
    }
}

fn if_then_else([condition, then, otherwise]: [Signal; 3]) -> Form {
    let (condition, then, otherwise) = match condition {
        Signal::Constant(value) => return Form::Signal(if value { then } else { otherwise }),
        Signal::Literal(lit) if lit.is_positive() => (lit, then, otherwise),
        Signal::Literal(lit) => (!lit, otherwise, then),
    };
    let given = |branch: Signal, holding: Lit| match branch {
        Signal::Literal(lit) if lit.var() == holding.var() => Signal::Constant(lit == holding),
        _ => branch,
    };
    // One branch is the constant `value`, and `other` is taken when `lit` holds.
    let one_sided = |value: bool, lit: Lit, other: Signal| {
        let form = and([Signal::Literal(lit), other.negated_if(value)]);
        if value { form.negated() } else { form }
    };
    match (given(then, condition), given(otherwise, !condition)) {
        (then, otherwise) if then == otherwise => Form::Signal(then),
        (Signal::Constant(value), otherwise) => one_sided(value, !condition, otherwise),
        (then, Signal::Constant(value)) => one_sided(value, condition, then),
        (Signal::Literal(then), Signal::Literal(otherwise)) if then == !otherwise => {
            xor([condition, otherwise].map(Signal::Literal))
        }
        (Signal::Literal(then), Signal::Literal(otherwise)) => {
            let is_negated = then.is_negative();
            let inputs = smallvec![condition, then ^ is_negated, otherwise ^ is_negated];
            Form::Function { function: Function { kind: Kind::IfThenElse, inputs }, is_negated }
        }
    }
}

impl Gate {
    /// The clauses that it was found in.
    pub(super) fn clauses(&self) -> Vec<Vec<Lit>> {
        let (output, inputs) = (self.output, &self.function.inputs);
        let mut clauses: Vec<Vec<Lit>> = match self.function.kind {
            Kind::And => {
                let long = inputs.iter().map(|&input| !input).chain([output]).collect();
                inputs.iter().map(|&input| vec![!output, input]).chain([long]).collect()
            }
            Kind::Xor => (0..1u32 << inputs.len())
                .map(|true_ones| {
                    let excluded = inputs
                        .iter()
                        .enumerate()
                        .map(|(bit, &input)| input ^ (true_ones >> bit & 1 == 1));
                    excluded.chain([output ^ (true_ones.count_ones() % 2 == 0)]).collect()
                })
                .collect(),
            Kind::IfThenElse => [(inputs[0], inputs[1]), (!inputs[0], inputs[2])]
                .into_iter()
                .flat_map(|(case, value)| {
                    [vec![!case, !value, output], vec![!case, value, !output]]
                })
                .collect(),
        };
        clauses.retain_mut(|clause| !drop_repeats(clause));
        clauses
    }
}

#[cfg(test)]
mod tests {
    use tertium_cnf::Var;

    use super::*;

    fn value(signal: Signal, row: u32) -> bool {
        match signal {
            Signal::Constant(value) => value,
            Signal::Literal(lit) => (row >> lit.var().index() & 1 == 1) == lit.is_positive(),
        }
    }

    fn apply(kind: Kind, inputs: &[bool]) -> bool {
        match kind {
            Kind::And => !inputs.contains(&false),
            Kind::Xor => inputs.iter().fold(false, |parity, input| parity ^ input),
            Kind::IfThenElse => inputs[if inputs[0] { 1 } else { 2 }],
        }
    }

    #[test]
    fn every_normal_form_of_three_inputs_has_the_same_truth_table() {
        let signal = |code: u32| match code {
            6 | 7 => Signal::Constant(code == 6),
            _ => Signal::Literal(Lit::from_code(code)),
        };
        for (kind, choice) in [Kind::And, Kind::Xor, Kind::IfThenElse]
            .into_iter()
            .flat_map(|kind| (0..512).map(move |n| (kind, n)))
        {
            let signals = [0, 3, 6].map(|shift| signal(choice >> shift & 7));
            let function = Function { kind, inputs: Var::first(3).map(Var::positive).collect() };
            let form = function.normal_form(|lit| signals[lit.var().index()]);
            for row in 0..8 {
                let found = match &form {
                    Form::Signal(signal) => value(*signal, row),
                    Form::Function { function, is_negated } => {
                        let inputs: Vec<bool> = function
                            .inputs
                            .iter()
                            .map(|&lit| value(Signal::Literal(lit), row))
                            .collect();
                        apply(function.kind, &inputs) != *is_negated
                    }
                };
                assert_eq!(found, apply(kind, &signals.map(|signal| value(signal, row))));
            }
        }
    }
}
