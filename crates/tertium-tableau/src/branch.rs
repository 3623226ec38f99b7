//! One branch, which grows and is cut back, and the rules that apply to it.

use smallvec::{SmallVec, smallvec};
use tertium_formula::{CountBound, Formula, PartialInterpretation, Top, ValueSet};

use crate::expansion::{Conclusion, Expansion, Fact};
use crate::graph::{Claim, Graph, Subformula};
use crate::{Closure, Rule};

/// What a formula that may need a branching rule asks of the branch.
pub(crate) enum Demand {
    Nothing,
    Close(Closure),
    Expand(Expansion),
}

/// The state to which a branch can be cut back.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    facts: usize,
    changes: usize,
    next_alpha: usize,
    betas: usize,
    next_beta: usize,
}

enum Change {
    Range { variable: usize, before: Option<(usize, ValueSet)> },
    Retired { beta: usize },
}

pub(crate) struct Branch<'g> {
    pub(crate) graph: &'g Graph,
    facts: Vec<Fact>,
    /// For each subformula and sign, the first place that claims it.
    places: Vec<[Option<usize>; 2]>,
    /// For each variable, the place that says most about it, and the values that are left.
    ranges: Vec<Option<(usize, ValueSet)>>,
    /// The facts before this place have had their rule, or are in `betas`.
    next_alpha: usize,
    /// The facts that may need a branching rule: their places, and whether they are done with.
    betas: Vec<(usize, bool)>,
    next_beta: usize,
    changes: Vec<Change>,
    closes_on_any_formula: bool,
}

impl<'g> Branch<'g> {
    pub(crate) fn new(graph: &'g Graph, closes_on_any_formula: bool) -> Self {
        Self {
            graph,
            facts: Vec::new(),
            places: vec![[None; 2]; graph.subformulas.len()],
            ranges: vec![None; graph.variables.len()],
            next_alpha: 0,
            betas: Vec::new(),
            next_beta: 0,
            changes: Vec::new(),
            closes_on_any_formula,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.facts.len()
    }

    pub(crate) fn mark(&self) -> Mark {
        let (next_alpha, next_beta): (usize, usize) = (self.next_alpha, self.next_beta);
        Mark {
            facts: self.len(),
            changes: self.changes.len(),
            next_alpha,
            betas: self.betas.len(),
            next_beta,
        }
    }

    pub(crate) fn cut_back(&mut self, mark: Mark) {
        for change in self.changes.drain(mark.changes..).rev() {
            match change {
                Change::Range { variable, before } => self.ranges[variable] = before,
                Change::Retired { beta } => self.betas[beta].1 = false,
            }
        }
        for fact in self.facts.drain(mark.facts..) {
            if let Fact::Claim(claim) = fact {
                self.places[claim.number][usize::from(claim.sign)]
                    .take_if(|place| *place >= mark.facts);
            }
        }
        self.betas.truncate(mark.betas);
        (self.next_alpha, self.next_beta) = (mark.next_alpha, mark.next_beta);
    }

    #[inline]
    pub(crate) fn place_of(&self, claim: Claim) -> Option<usize> {
        self.places[claim.number][usize::from(claim.sign)]
    }

    /// Adds a fact, and tells if that closes the branch.
    pub(crate) fn add(&mut self, fact: Fact) -> Option<Closure> {
        let place: usize = self.len();
        let closure: Option<Closure> = match &fact {
            Fact::Within { set, sign, .. } => {
                (*sign && set.is_empty()).then_some(Closure::EmptySet(place))
            }
            Fact::Narrowed { set, .. } => set.is_empty().then_some(Closure::EmptySet(place)),
            &Fact::Claim(claim) => {
                self.places[claim.number][usize::from(claim.sign)].get_or_insert(place);
                let subformula: &Subformula = &self.graph.subformulas[claim.number];
                match (subformula.formula.top(), &subformula.membership) {
                    (Top::Constant(truth), _) => {
                        (truth != claim.sign).then_some(Closure::Constant(place))
                    }
                    (_, Some((_, set))) if claim.sign && set.is_empty() => {
                        Some(Closure::EmptySet(place))
                    }
                    (_, membership) => {
                        let is_atomic = subformula.formula.is_atom() && membership.is_none()
                            || subformula.is_boolean();
                        let opposite = self
                            .place_of(claim.denied())
                            .filter(|_| is_atomic || self.closes_on_any_formula);
                        opposite.map(|other| Closure::Complementary(other, place))
                    }
                }
            }
        };
        self.facts.push(fact);
        closure
    }

    /// The next rule that does not branch. Facts that need another kind are set aside on the way.
    pub(crate) fn next_alpha(&mut self) -> Option<Expansion> {
        while let Some(fact) = self.facts.get(self.next_alpha).cloned() {
            let place: usize = self.next_alpha;
            self.next_alpha += 1;
            let expansion: Option<Expansion> = match fact {
                Fact::Within { variable, set, sign } => self.narrow(place, variable, set, sign),
                Fact::Claim(claim) if self.place_of(claim) == Some(place) => {
                    self.examine(place, claim)
                }
                Fact::Claim(_) | Fact::Narrowed { .. } => None,
            };
            if expansion.is_some() {
                return expansion;
            }
        }
        None
    }

    fn examine(&mut self, place: usize, claim: Claim) -> Option<Expansion> {
        let subformula: &Subformula = &self.graph.subformulas[claim.number];
        match &subformula.membership {
            Some((variable, _)) if subformula.is_boolean() => {
                self.narrow(place, *variable, ValueSet::single(claim.sign.into()), true)
            }
            Some((variable, set)) => self.narrow(place, *variable, set.clone(), claim.sign),
            None if self.graph.alternatives(claim).len() == 1 => {
                Some(Expansion::of(Rule::Alpha, place, claim))
            }
            None if matches!(subformula.formula.top(), Top::Constant(_)) => None,
            None => {
                self.betas.push((place, false));
                None
            }
        }
    }

    /// The rules for `x ∈ D` and `x ∉ D`.
    fn narrow(
        &mut self,
        place: usize,
        variable: usize,
        set: ValueSet,
        sign: bool,
    ) -> Option<Expansion> {
        let concluding = |rule: Rule, premises: SmallVec<[usize; 2]>, fact: Fact| {
            Some(Expansion { rule, premises, conclusion: Conclusion::Fact(fact) })
        };
        if !sign {
            let rest: ValueSet = set.complement(self.graph.variables[variable].domain());
            return concluding(
                Rule::Complement,
                smallvec![place],
                Fact::Within { variable, set: rest, sign: true },
            );
        }
        let (range, expansion): ((usize, ValueSet), Option<Expansion>) =
            match &self.ranges[variable] {
                None => ((place, set), None),
                Some((_, left)) if *left == set => return None,
                Some((other, left)) => {
                    let common: ValueSet = left.intersection(&set);
                    let conclusion: Fact = Fact::Narrowed { variable, set: common.clone() };
                    // The conclusion is added next, so that is the place which says the most.
                    (
                        (self.len(), common),
                        concluding(Rule::Intersection, smallvec![*other, place], conclusion),
                    )
                }
            };
        self.changes.push(Change::Range { variable, before: self.ranges[variable].replace(range) });
        expansion
    }

    /// The numbers of the claims that were set aside, from the oldest that is not done with.
    pub(crate) fn waiting_betas(&mut self) -> std::ops::Range<usize> {
        self.next_beta +=
            self.betas[self.next_beta..].iter().take_while(|(_, is_done)| *is_done).count();
        self.next_beta..self.betas.len()
    }

    /// The claim that was set aside under a number, unless it is done with.
    #[inline]
    pub(crate) fn beta(&self, beta: usize) -> Option<Claim> {
        match self.betas[beta] {
            (place, false) if let Fact::Claim(claim) = self.facts[place] => Some(claim),
            _ => None,
        }
    }

    pub(crate) fn retire(&mut self, beta: usize) {
        self.betas[beta].1 = true;
        self.changes.push(Change::Retired { beta });
    }

    /// What a claim that was set aside needs now.
    pub(crate) fn demand(&self, beta: usize, claim: Claim) -> Demand {
        let place: usize = self.betas[beta].0;
        let subformula: &Subformula = &self.graph.subformulas[claim.number];
        let state: Result<(bool, Vec<usize>), Fact> = match subformula.formula.top() {
            Top::Atom(_) | Top::Constraint(_) => self.settle_atom(&subformula.formula),
            Top::Count(bound, _) => self.settle_count(bound, &subformula.operands),
            _ => return Demand::Expand(Expansion::of(Rule::Beta, place, claim)),
        };
        match state {
            Ok((truth, _)) if truth == claim.sign => Demand::Nothing,
            Ok((_, reasons)) => Demand::Close(Closure::Contradicted(place, reasons)),
            Err(fact) => Demand::Expand(Expansion {
                rule: Rule::Cut,
                premises: smallvec![place],
                conclusion: Conclusion::EitherWay(fact),
            }),
        }
    }

    /// The values left to a variable, if the branch says anything of it.
    pub(crate) fn range(&self, variable: usize) -> Option<&ValueSet> {
        self.ranges[variable].as_ref().map(|(_, left)| left)
    }

    fn possible(&self, variable: usize) -> ValueSet {
        self.range(variable)
            .cloned()
            .unwrap_or_else(|| ValueSet::full(self.graph.variables[variable].domain()))
    }

    /// The atom's truth value with the places that give it, or else what to cut on.
    fn settle_atom(&self, atom: &Formula) -> Result<(bool, Vec<usize>), Fact> {
        let variables = atom.variables();
        let numbers = variables.iter().map(|variable| self.graph.variable_number(variable));
        if let Some(truth) =
            atom.truth_within(|variable| self.possible(self.graph.variable_number(variable)))
        {
            return Ok((
                truth,
                numbers
                    .filter_map(|own| self.ranges[own].as_ref().map(|(place, _)| *place))
                    .collect(),
            ));
        }
        let open =
            numbers.map(|own| (own, self.possible(own))).find(|(_, left)| left.only().is_none());
        let (variable, left): (usize, ValueSet) =
            open.expect("an atom is settled when each variable has one value");
        Err(Fact::Within { variable, set: left.lower_half(), sign: true })
    }

    /// As `settle_atom`.
    fn settle_count(
        &self,
        bound: CountBound,
        operands: &[usize],
    ) -> Result<(bool, Vec<usize>), Fact> {
        let (mut holding, mut reasons, mut first_open): (usize, Vec<usize>, Option<usize>) =
            (0, Vec::new(), None);
        for &number in operands {
            let [denied, affirmed] =
                [false, true].map(|sign| self.place_of(self.graph.claim(number, sign)));
            holding += usize::from(affirmed.is_some());
            match affirmed.or(denied) {
                Some(place) => reasons.push(place),
                None => first_open = first_open.or(Some(number)),
            }
        }
        match (bound.truth_within(holding, operands.len() - reasons.len()), first_open) {
            (None, Some(number)) => Err(Fact::Claim(Claim { number, sign: true })),
            (truth, _) => Ok((truth == Some(true), reasons)),
        }
    }

    /// What the branch says of the variables.
    pub(crate) fn interpretation(&self) -> PartialInterpretation {
        let mut partial: PartialInterpretation = PartialInterpretation::new();
        for change in &self.changes {
            if let &Change::Range { variable, before: None } = change {
                let left: ValueSet = self.possible(variable);
                partial
                    .restrict(&self.graph.variables[variable], &left)
                    .expect("an open branch leaves some value");
            }
        }
        partial
    }
}
