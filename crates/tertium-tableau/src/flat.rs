//! The flat view: a tableau as a sequence of lists of branches.

use rustc_hash::FxHashSet;
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use crate::{Next, Node, Rule, Signed, Tableau};

/// The branches of a tableau at one moment, without the closed ones and without the formulas that a rule has used up.
pub type FlatState = Vec<Vec<Signed>>;

/// A branch that ends in a node.
struct Leaf<'a> {
    /// Every formula by its place, and whether it is shown.
    formulas: Vec<(&'a Signed, bool)>,
    next: &'a Next,
}

impl<'a> Leaf<'a> {
    fn shown(&self) -> Vec<Signed> {
        self.formulas
            .iter()
            .filter(|(_, is_shown)| *is_shown)
            .map(|&(formula, _)| formula.clone())
            .collect()
    }

    fn extended(&self, node: &'a Node, rule: Rule, premises: &[usize]) -> Self {
        let mut formulas: Vec<(&'a Signed, bool)> = self.formulas.clone();
        for (place, (_, is_shown)) in formulas.iter_mut().enumerate() {
            *is_shown &= rule == Rule::Cut || !premises.contains(&place);
        }
        // A formula that comes a second time gets no rule of its own, but a computed set does.
        let is_computed: bool = !matches!(rule, Rule::Alpha | Rule::Beta);
        let mut present: FxHashSet<&Signed> = formulas
            .iter()
            .filter(|(_, is_shown)| *is_shown || !is_computed)
            .map(|&(formula, _)| formula)
            .collect();
        formulas.extend(node.formulas.iter().map(|formula| (formula, present.insert(formula))));
        Self { formulas, next: &node.next }
    }
}

impl Tableau {
    /// The most formulas in all the states of a flat view.
    pub const FLAT_LIMIT: SizeLimit = SizeLimit::new(
        1 << 20,
        "formulas in the flat view of a tableau",
        "the tree shows each formula once",
    );

    /// The state at the start and after each expansion or removal of a closed branch, from left to right.
    /// The last state of a closed tableau is empty.
    ///
    /// # Errors
    /// The end of the budget, or [`Tableau::FLAT_LIMIT`].
    pub fn flat_view(&self, budget: &Budget) -> Result<Vec<FlatState>, Stop> {
        let empty: Leaf<'_> = Leaf { formulas: Vec::new(), next: &Next::Unfinished };
        let mut leaves: Vec<Leaf<'_>> =
            self.nodes.first().iter().map(|root| empty.extended(root, Rule::Alpha, &[])).collect();
        let mut states: Vec<FlatState> = Vec::new();
        let mut meter: Meter<'_> = budget.meter();
        let mut size: u64 = 0;
        loop {
            let own_size: u64 = leaves.iter().map(|leaf| leaf.formulas.len() as u64 + 1).sum();
            size += own_size;
            Self::FLAT_LIMIT.admit(size)?;
            meter.spend(own_size)?;
            states.push(leaves.iter().map(Leaf::shown).collect());
            let is_active =
                |leaf: &Leaf<'_>| matches!(leaf.next, Next::Expanded { .. } | Next::Closed(_));
            let Some(place) = leaves.iter().position(is_active) else { return Ok(states) };
            let leaf: Leaf<'_> = leaves.remove(place);
            if let Next::Expanded { rule, premises, children } = leaf.next {
                Self::FLAT_LIMIT.admit(children.len() as u64 * leaf.formulas.len() as u64)?;
                let nodes = children.iter().filter_map(|&child| self.nodes.get(child));
                leaves.splice(place..place, nodes.map(|node| leaf.extended(node, *rule, premises)));
            }
        }
    }
}
