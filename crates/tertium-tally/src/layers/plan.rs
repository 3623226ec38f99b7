//! When each node of a network is open, for one order of the choices.

use crate::effort::{Effort, Failure};
use crate::network::{Bound, Edge, Network, Node};

/// The most sums of the later terms of a bound that are listed.
const MOST_SUMS: usize = 1 << 20;
/// A bound with fewer terms has too few partial sums to be worth it.
const FEWEST_TERMS: usize = if cfg!(test) { 2 } else { 12 };

/// What the roots of a network depend on.
pub(super) struct Wiring {
    /// For each node, the truth value that it must have.
    pub(super) required: Vec<Option<bool>>,
    /// For each node, the conjunctions that need it, and whether negated.
    pub(super) parents: Vec<Vec<Edge>>,
}

impl Wiring {
    /// There is none if the roots contradict each other outright.
    pub(super) fn new(network: &Network) -> Option<Self> {
        let count = network.nodes.len();
        let mut wiring = Self { required: vec![None; count], parents: vec![Vec::new(); count] };
        let mut pending = network.roots.clone();
        let mut is_split = vec![false; count];
        while let Some(Edge { node, is_negated }) = pending.pop() {
            match &network.nodes[node] {
                Node::And(_) if !is_negated && is_split[node] => {}
                Node::And(operands) if !is_negated => {
                    is_split[node] = true;
                    pending.extend(operands);
                }
                _ if wiring.required[node].replace(!is_negated) == Some(is_negated) => return None,
                _ => {}
            }
        }
        for node in (0..count).rev() {
            if let (true, Node::And(operands)) = (wiring.is_used(node), &network.nodes[node]) {
                operands
                    .iter()
                    .for_each(|own| wiring.parents[own.node].push(Edge { node, ..*own }));
            }
        }
        (!network.is_false).then_some(wiring)
    }

    fn is_used(&self, node: usize) -> bool {
        self.required[node].is_some() || !self.parents[node].is_empty()
    }
}

/// What a choice does to a bound.
pub(super) struct Update<'n> {
    pub(super) node: usize,
    adds: &'n [i128],
    is_exact: bool,
    /// The least and the most that the later terms add.
    later: (i128, i128),
    /// All that they can add, rising, if that is sparse and not too much.
    later_sums: Vec<i128>,
}

impl Update<'_> {
    /// What the later terms may add, or the bound's truth value if they cannot change it. Limits that
    /// admit the same sums are made equal.
    #[inline]
    pub(super) fn apply(&self, limit: i128, alternative: usize) -> Result<i128, bool> {
        let (limit, (least, most)) = (limit - self.adds[alternative], self.later);
        if limit < least || self.is_exact && limit > most {
            return Err(false);
        } else if limit >= most && (!self.is_exact || least == most) {
            return Err(true);
        } else if self.later_sums.is_empty() {
            return Ok(limit);
        }
        let reached = self.later_sums[self.later_sums.partition_point(|&sum| sum <= limit) - 1];
        if self.is_exact && reached != limit { Err(false) } else { Ok(reached) }
    }
}

#[derive(Default)]
pub(super) struct Step<'n> {
    pub(super) choice: usize,
    /// The nodes whose first choice this is, each before its operands.
    pub(super) begun: Vec<usize>,
    pub(super) updates: Vec<Update<'n>>,
}

pub(super) struct Plan<'n> {
    pub(super) steps: Vec<Step<'n>>,
    /// For each node, the first and the last step that it depends on.
    pub(super) spans: Vec<(usize, usize)>,
    pub(super) bytes: usize,
}

impl<'n> Plan<'n> {
    pub(super) fn new(
        network: &'n Network,
        wiring: &Wiring,
        order: &[usize],
        effort: &mut Effort<'_>,
    ) -> Result<Self, Failure> {
        let steps = order.iter().map(|&choice| Step { choice, ..Step::default() }).collect();
        let mut plan = Self { steps, spans: vec![(0, 0); network.nodes.len()], bytes: 0 };
        let mut times = vec![0; order.len()];
        order.iter().enumerate().for_each(|(time, &choice)| times[choice] = time);
        for node in (0..network.nodes.len()).filter(|&node| wiring.is_used(node)) {
            let spans: Vec<_> = match &network.nodes[node] {
                Node::And(operands) => operands.iter().map(|own| plan.spans[own.node]).collect(),
                Node::Bound(bound) => {
                    let is_listed =
                        bound.terms.iter().all(|&(own, _)| !network.choices[own].is_digit);
                    plan.add_updates(node, bound, &times, is_listed, effort)?;
                    bound.terms.iter().map(|&(choice, _)| (times[choice], times[choice])).collect()
                }
            };
            let span =
                spans.into_iter().reduce(|one, other| (one.0.min(other.0), one.1.max(other.1)));
            plan.spans[node] = span.expect("no node in use is a constant");
            plan.steps[plan.spans[node].0].begun.push(node);
        }
        plan.steps.iter_mut().for_each(|step| step.begun.reverse());
        Ok(plan)
    }

    /// Listing the sums of the last half of the terms makes large coefficients meet in the middle.
    fn add_updates(
        &mut self,
        node: usize,
        bound: &'n Bound,
        times: &[usize],
        is_listed: bool,
        effort: &mut Effort<'_>,
    ) -> Result<(), Failure> {
        let mut terms: Vec<_> = bound.terms.iter().collect();
        terms.sort_unstable_by_key(|&&(choice, _)| times[choice]);
        let mut later = (0, 0);
        let mut sums = if is_listed && terms.len() >= FEWEST_TERMS { vec![0] } else { Vec::new() };
        let most_sums = MOST_SUMS.min(effort.left() as usize / 256);
        for (earlier, (choice, adds)) in terms.iter().enumerate().rev() {
            effort.spend(16 + 8 * adds.len() * sums.len())?;
            self.bytes += size_of_val(&*sums);
            effort.admit_bytes(self.bytes)?;
            let is_exact = bound.is_exact;
            self.steps[times[*choice]].updates.push(Update {
                node,
                adds,
                is_exact,
                later,
                later_sums: sums.clone(),
            });
            later.0 += adds.iter().min().unwrap_or(&0);
            later.1 += adds.iter().max().unwrap_or(&0);
            let is_dense = sums.len() > 8 && 4 * sums.len() as i128 > later.1 - later.0;
            if is_dense || sums.len() * adds.len() > most_sums || 2 * earlier < terms.len() {
                sums.clear();
            }
            sums = adds.iter().flat_map(|add| sums.iter().map(move |sum| sum + add)).collect();
            sums.sort();
            sums.dedup();
        }
        Ok(())
    }
}
