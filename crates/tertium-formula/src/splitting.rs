//! Deciding satisfiability by splitting on atoms and simplifying.

use std::fmt;

use rustc_hash::FxHashSet;
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use crate::partial::literal_of;
use crate::rewrite::simplified_with;
use crate::{Formula, Literal, PartialInterpretation, Top, ValueSet, Variable};

type SelectAtom<'s> = dyn for<'a> FnMut(&Pair, &'a [Formula]) -> &'a Formula + 's;
type SelectPair<'s> = dyn for<'a> FnMut(&'a [Pair]) -> &'a Pair + 's;

/// The splitting algorithm. It takes a [`Pair`], makes one of its atoms false and then true, and simplifies,
/// until a formula becomes ⊤ or no pair is left.
///
/// By default it takes the newest pair and the leftmost atom, which is plain exhaustive search.
///
/// ```
/// use tertium_formula::{Formula, Splitting};
/// use tertium_limits::Budget;
///
/// let formula: Formula = "(p -> q) & (p | r)".parse()?;
/// let mut breadth_first = Splitting::new()
///     .select_pair(|pairs| &pairs[0])
///     .select_atom(|_, atoms| &atoms[atoms.len() - 1]);
/// let model = breadth_first.solve(&formula, &Budget::unlimited())?.expect("it is satisfiable");
/// assert_eq!(model.to_string(), "{q, r}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Splitting<'s> {
    select_atom: Option<Box<SelectAtom<'s>>>,
    select_pair: Option<Box<SelectPair<'s>>>,
}

/// A case that is still open: what has been assumed, and what is left of the formula.
#[derive(Clone, Debug)]
pub struct Pair {
    interpretation: PartialInterpretation,
    formula: Formula,
    /// Its place in the tree, if one is kept.
    node: usize,
    /// No less than the symbols that it keeps in memory.
    weight: u64,
}

impl Pair {
    /// What has been assumed.
    pub fn interpretation(&self) -> &PartialInterpretation {
        &self.interpretation
    }

    /// The formula, simplified under those assumptions. It is not a constant.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// What to split on for the sake of an atom: the atom itself if it is about one variable, and
    /// otherwise the lower half of the values of its first variable that has several left.
    fn split_for(&self, atom: &Formula) -> Option<Formula> {
        if matches!(atom.top(), Top::Atom(own) if own.as_membership().is_some()) {
            return Some(atom.clone());
        }
        let variables = atom.variables();
        let mut sets =
            variables.iter().map(|variable| (variable, self.interpretation.possible(variable)));
        let (variable, set): (&Variable, ValueSet) = sets.find(|(_, set)| set.only().is_none())?;
        Some(literal_of(variable, &set.lower_half()).atom().clone())
    }

    fn candidates(&self, most: usize) -> Vec<Formula> {
        let mut seen: FxHashSet<Formula> = FxHashSet::default();
        let mut atoms: Vec<Formula> = Vec::new();
        // The error only ends the walk.
        let _: Result<(), ()> = self.formula.try_for_each_atom(|atom| {
            atoms.extend(self.split_for(atom).filter(|split| seen.insert(split.clone())));
            if atoms.len() < most { Ok(()) } else { Err(()) }
        });
        atoms
    }
}

/// All the cases that a run of [`Splitting`] made.
#[derive(Clone, Debug, Default)]
pub struct SplitTree {
    nodes: Vec<SplitNode>,
    model: Option<PartialInterpretation>,
}

impl SplitTree {
    /// The cases in the order in which they were made; the first is the simplified input.
    pub fn nodes(&self) -> &[SplitNode] {
        &self.nodes
    }

    /// What [`Splitting::solve`] returns.
    pub fn model(&self) -> Option<&PartialInterpretation> {
        self.model.as_ref()
    }
}

/// One case of a [`SplitTree`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SplitNode {
    /// The place of the case that was split, and what this one assumes; `None` for the first.
    pub origin: Option<(usize, Literal)>,
    /// What is left of the formula.
    pub formula: Formula,
}

impl<'s> Splitting<'s> {
    /// The most splits of one run.
    pub const SPLIT_LIMIT: SizeLimit =
        SizeLimit::new(1 << 24, "splits", "the `cdcl` engine learns from its failures");
    /// The most that the open pairs, or the cases of a tree, may hold.
    pub const SIZE_LIMIT: SizeLimit = SizeLimit::new(
        1 << 23,
        "symbols in the cases of splitting",
        "the `cdcl` engine copies no formula",
    );

    /// Depth-first splitting on the leftmost atom.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets `select` pick the atom to split a pair on, out of at least one, listed from left to right.
    /// An atom about several variables is listed as an `x in D` that halves the values of one of them.
    #[must_use]
    pub fn select_atom(
        mut self,
        select: impl for<'a> FnMut(&Pair, &'a [Formula]) -> &'a Formula + 's,
    ) -> Self {
        self.select_atom = Some(Box::new(select));
        self
    }

    /// Lets `select` pick the next pair, out of at least one, listed from the oldest to the newest.
    #[must_use]
    pub fn select_pair(mut self, select: impl for<'a> FnMut(&'a [Pair]) -> &'a Pair + 's) -> Self {
        self.select_pair = Some(Box::new(select));
        self
    }

    /// A partial interpretation in all of whose extensions the formula holds, unless it is unsatisfiable.
    ///
    /// # Errors
    /// The end of the budget, [`Splitting::SPLIT_LIMIT`] or [`Splitting::SIZE_LIMIT`].
    pub fn solve(
        &mut self,
        formula: &Formula,
        budget: &Budget,
    ) -> Result<Option<PartialInterpretation>, Stop> {
        self.solve_in(&PartialInterpretation::new(), formula, budget)
    }

    /// As [`Splitting::solve`], among the extensions of `start`.
    ///
    /// # Errors
    /// As [`Splitting::solve`].
    pub(crate) fn solve_in(
        &mut self,
        start: &PartialInterpretation,
        formula: &Formula,
        budget: &Budget,
    ) -> Result<Option<PartialInterpretation>, Stop> {
        self.run(&mut Cases::new(budget, None), start.clone(), formula)
    }

    /// As [`Splitting::solve`], and keeps every case.
    ///
    /// # Errors
    /// As [`Splitting::solve`].
    pub fn trace(&mut self, formula: &Formula, budget: &Budget) -> Result<SplitTree, Stop> {
        let mut cases: Cases<'_> = Cases::new(budget, Some(Vec::new()));
        let model: Option<PartialInterpretation> =
            self.run(&mut cases, PartialInterpretation::new(), formula)?;
        Ok(SplitTree { nodes: cases.tree.unwrap_or_default(), model })
    }

    fn run(
        &mut self,
        cases: &mut Cases<'_>,
        start: PartialInterpretation,
        formula: &Formula,
    ) -> Result<Option<PartialInterpretation>, Stop> {
        if let Some(model) = cases.add(start, formula, None)? {
            return Ok(Some(model));
        }
        let mut splits: u64 = 0;
        while !cases.open.is_empty() {
            splits += 1;
            Self::SPLIT_LIMIT.admit(splits)?;
            let pair: Pair = cases.take(self.next_pair(&cases.open));
            let atom: Formula = self.next_atom(&pair);
            for is_positive in [false, true] {
                let literal: Literal = Literal::new(atom.clone(), is_positive);
                let mut interpretation: PartialInterpretation = pair.interpretation.clone();
                if interpretation.assume(&literal).is_ok()
                    && let Some(model) =
                        cases.add(interpretation, &pair.formula, Some((pair.node, literal)))?
                {
                    return Ok(Some(model));
                }
            }
        }
        Ok(None)
    }

    fn next_pair(&mut self, pairs: &[Pair]) -> usize {
        let chosen: Option<usize> =
            self.select_pair.as_mut().and_then(|select| pairs.element_offset(select(pairs)));
        chosen.unwrap_or(pairs.len() - 1)
    }

    fn next_atom(&mut self, pair: &Pair) -> Formula {
        let atoms: Vec<Formula> =
            pair.candidates(if self.select_atom.is_some() { usize::MAX } else { 1 });
        let chosen =
            self.select_atom.as_mut().and_then(|select| atoms.element_offset(select(pair, &atoms)));
        atoms[chosen.unwrap_or(0)].clone()
    }
}

impl fmt::Debug for Splitting<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Splitting").finish_non_exhaustive()
    }
}

/// The state of one run.
struct Cases<'b> {
    open: Vec<Pair>,
    tree: Option<Vec<SplitNode>>,
    weight: u64,
    budget: &'b Budget,
    meter: Meter<'b>,
}

impl<'b> Cases<'b> {
    const BYTES_A_SYMBOL: usize = 80;

    fn new(budget: &'b Budget, tree: Option<Vec<SplitNode>>) -> Self {
        Self { open: Vec::new(), tree, weight: 0, budget, meter: budget.meter() }
    }

    fn take(&mut self, place: usize) -> Pair {
        let pair: Pair = self.open.remove(place);
        self.release(pair.weight);
        pair
    }

    fn release(&mut self, weight: u64) {
        if self.tree.is_none() {
            self.weight -= weight;
        }
    }

    /// Simplifies a case and files it. Returns its interpretation if that is a model.
    fn add(
        &mut self,
        interpretation: PartialInterpretation,
        formula: &Formula,
        origin: Option<(usize, Literal)>,
    ) -> Result<Option<PartialInterpretation>, Stop> {
        let mut weight: u64 = interpretation.len() as u64;
        let truth =
            |atom: &Formula| atom.truth_within(|variable| interpretation.possible(variable));
        let formula: Formula = simplified_with(formula, truth, |node| {
            weight += 1;
            self.meter.spend(node.cost())
        })?;
        self.weight += weight;
        Splitting::SIZE_LIMIT.admit(self.weight)?;
        self.budget.check_memory(self.weight as usize * Self::BYTES_A_SYMBOL)?;
        let node: usize = self.tree.as_mut().map_or(0, |tree| {
            tree.push(SplitNode { origin, formula: formula.clone() });
            tree.len() - 1
        });
        match formula.top() {
            Top::Constant(true) => return Ok(Some(interpretation)),
            Top::Constant(false) => self.release(weight),
            _ => self.open.push(Pair { interpretation, formula, node, weight }),
        }
        Ok(None)
    }
}
