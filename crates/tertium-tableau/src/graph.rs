//! The subformulas of a tableau's root, numbered, with the rules of a calculus on those numbers.

use rustc_hash::FxHashMap;
use tertium_formula::{Formula, Top, ValueSet, Variable, all_of};
use tertium_limits::{Budget, Meter, Stop};

use crate::signed::is_boolean;
use crate::{Calculus, Signed};

/// A numbered subformula with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub(crate) number: usize,
    pub(crate) sign: bool,
}

impl Claim {
    pub(crate) fn denied(self) -> Self {
        Self { sign: !self.sign, ..self }
    }
}

pub(crate) struct Subformula {
    pub(crate) formula: Formula,
    pub(crate) operands: Vec<usize>,
    /// For an atom about one variable, that variable's number and the values for which the atom holds.
    pub(crate) membership: Option<(usize, ValueSet)>,
    /// The alternatives of its α or β rule, for the sign 0 and for the sign 1.
    rules: [Alternatives; 2],
}

impl Subformula {
    pub(crate) fn is_boolean(&self) -> bool {
        matches!(self.formula.top(), Top::Atom(atom) if is_boolean(atom))
    }
}

/// Alternatives of equal length, one after the other.
#[derive(Default)]
struct Alternatives {
    claims: Vec<Claim>,
    length: usize,
}

pub(crate) struct Graph {
    pub(crate) calculus: Calculus,
    pub(crate) subformulas: Vec<Subformula>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) roots: Vec<Claim>,
    variable_numbers: FxHashMap<Variable, usize>,
    implications: FxHashMap<[usize; 2], usize>,
}

impl Graph {
    pub(crate) fn new(roots: &[Signed], calculus: Calculus, budget: &Budget) -> Result<Self, Stop> {
        let mut meter: Meter<'_> = budget.meter();
        // The two constants keep this a conjunction, with the roots as its first operands, however few they are.
        let whole: Formula =
            all_of(roots.iter().map(|root| root.formula.clone()).chain([true.into(), true.into()]));
        let variables: Vec<Variable> = whole.variables();
        let variable_numbers: FxHashMap<Variable, usize> =
            variables.iter().cloned().zip(0..).collect();
        let (subformulas, implications) = Default::default();
        let mut graph: Self = Self {
            calculus,
            subformulas,
            variables,
            roots: Vec::new(),
            variable_numbers,
            implications,
        };
        for (formula, operands) in whole.try_subformulas(|steps| meter.spend(steps))?.iter() {
            meter.spend(1)?;
            graph.push(formula.clone(), operands.to_vec());
        }
        let tops: &[usize] = &graph.subformulas[graph.subformulas.len() - 1].operands;
        graph.roots =
            tops.iter().zip(roots).map(|(&number, root)| graph.claim(number, root.sign)).collect();
        let mut number: usize = 0;
        while number < graph.subformulas.len() {
            meter.spend(1)?;
            graph.subformulas[number].rules =
                [false, true].map(|sign| graph.rule(Claim { number, sign }));
            number += 1;
        }
        Ok(graph)
    }

    fn push(&mut self, formula: Formula, operands: Vec<usize>) -> usize {
        let number: usize = self.subformulas.len();
        let mut membership: Option<(usize, ValueSet)> = None;
        match formula.top() {
            Top::Atom(atom) => {
                membership = atom.as_membership().map(|(own, set)| (self.variable_number(own), set))
            }
            Top::Implies(..) => drop(self.implications.insert([operands[0], operands[1]], number)),
            _ => {}
        }
        self.subformulas.push(Subformula {
            formula,
            operands,
            membership,
            rules: Default::default(),
        });
        number
    }

    pub(crate) fn variable_number(&self, variable: &Variable) -> usize {
        self.variable_numbers[variable]
    }

    /// The claim as the calculus holds it.
    pub(crate) fn claim(&self, number: usize, sign: bool) -> Claim {
        let claim: Claim = Claim { number, sign };
        if sign && self.calculus == Calculus::Unsigned { self.unwrapped(claim) } else { claim }
    }

    /// The same claim, of the operand if the formula is a negation.
    #[inline]
    pub(crate) fn unwrapped(&self, claim: Claim) -> Claim {
        let subformula: &Subformula = &self.subformulas[claim.number];
        match subformula.formula.top() {
            Top::Not(_) => Claim { number: subformula.operands[0], sign: !claim.sign },
            _ => claim,
        }
    }

    /// The alternatives of a claim's α or β rule; none for a constant, an atom or a counting constraint.
    #[inline]
    pub(crate) fn alternatives(&self, claim: Claim) -> std::slice::ChunksExact<'_, Claim> {
        let rule: &Alternatives = &self.subformulas[claim.number].rules[usize::from(claim.sign)];
        rule.claims.chunks_exact(rule.length.max(1))
    }

    /// Roughly the steps that it takes to see what a claim needs.
    #[inline]
    pub(crate) fn cost(&self, claim: Claim) -> u64 {
        let subformula: &Subformula = &self.subformulas[claim.number];
        if subformula.formula.is_atom() {
            subformula.formula.cost()
        } else {
            subformula.operands.len() as u64
        }
    }

    fn implication(&mut self, premise: usize, conclusion: usize) -> usize {
        self.implications.get(&[premise, conclusion]).copied().unwrap_or_else(|| {
            let formula: Formula =
                self.subformulas[premise].formula.implies(&self.subformulas[conclusion].formula);
            self.push(formula, vec![premise, conclusion])
        })
    }

    fn rule(&mut self, Claim { number, sign }: Claim) -> Alternatives {
        let formula: Formula = self.subformulas[number].formula.clone();
        let operands: Vec<usize> = self.subformulas[number].operands.clone();
        let all = |sign: bool| {
            operands.iter().map(|&operand| (operand, sign)).collect::<Vec<(usize, bool)>>()
        };
        let (parts, length): (Vec<(usize, bool)>, usize) = match formula.top() {
            Top::Constant(_) | Top::Atom(_) | Top::Constraint(_) | Top::Count(..) => {
                (Vec::new(), 0)
            }
            Top::Not(_) => (all(!sign), 1),
            Top::And(_) => (all(sign), if sign { operands.len() } else { 1 }),
            Top::Or(_) => (all(sign), if sign { 1 } else { operands.len() }),
            Top::Implies(..) => {
                (vec![(operands[0], !sign), (operands[1], sign)], if sign { 1 } else { 2 })
            }
            top @ (Top::Iff(..) | Top::Xor(..)) => {
                let (left, right, agree) =
                    (operands[0], operands[1], sign == matches!(top, Top::Iff(..)));
                if self.calculus == Calculus::Signed {
                    (vec![(left, false), (right, !agree), (left, true), (right, agree)], 2)
                } else {
                    let both: [usize; 2] =
                        [self.implication(left, right), self.implication(right, left)];
                    (both.map(|implication| (implication, agree)).into(), if agree { 2 } else { 1 })
                }
            }
        };
        Alternatives {
            claims: parts.into_iter().map(|(number, sign)| self.claim(number, sign)).collect(),
            length,
        }
    }
}
