//! Orders of the choices that may keep the layers narrow.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::plan::Wiring;
use crate::effort::{Effort, Failure};
use crate::network::{Network, Node};

/// Variable by variable, a layer holds partial sums, which suits many terms. Digit by digit across
/// all variables it holds only carries, which suits wide ranges. In each order a variable's digits
/// come from the highest.
pub(super) fn candidates(
    network: &Network,
    wiring: &Wiring,
    effort: &mut Effort<'_>,
) -> Result<Vec<Vec<usize>>, Failure> {
    let rules = scopes(network, wiring, effort)?;
    let owners = closing_rules_early(network.bases.len(), &rules);
    let by_variable: Vec<_> =
        owners.into_iter().flat_map(|owner| network.choices_of(owner)).collect();
    let mut by_digit = by_variable.clone();
    by_digit.sort_by_key(|&choice| {
        let choice = &network.choices[choice];
        choice.is_digit.then(|| Reverse(choice.offsets[1]))
    });
    let mut orders = vec![by_variable];
    for order in [by_digit, (0..network.choices.len()).collect()] {
        if !orders.contains(&order) {
            orders.push(order);
        }
    }
    Ok(orders)
}

/// The variables of each rule.
fn scopes(
    network: &Network,
    wiring: &Wiring,
    effort: &mut Effort<'_>,
) -> Result<Vec<Vec<usize>>, Failure> {
    let mut scopes = Vec::new();
    for root in (0..network.nodes.len()).filter(|&node| wiring.required[node].is_some()) {
        let (mut owners, mut seen, mut pending) =
            (BTreeSet::new(), FxHashSet::default(), vec![root]);
        while let Some(node) = pending.pop() {
            effort.spend(16)?;
            match &network.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::And(operands) => pending.extend(operands.iter().map(|own| own.node)),
                Node::Bound(bound) => {
                    owners.extend(bound.terms.iter().map(|&(own, _)| network.choices[own].owner))
                }
            }
        }
        scopes.extend((owners.len() > 1).then(|| owners.into_iter().collect()));
    }
    Ok(scopes)
}

/// Takes, each time, the variable that opens the fewest rules less those that it closes.
fn closing_rules_early(count: usize, scopes: &[Vec<usize>]) -> Vec<usize> {
    let mut rules_of = vec![Vec::new(); count];
    for (rule, scope) in scopes.iter().enumerate() {
        scope.iter().for_each(|&owner| rules_of[owner].push(rule));
    }
    let mut scores: Vec<_> = rules_of.iter().map(|rules| rules.len() as isize).collect();
    let mut queue: BTreeSet<_> = scores.iter().copied().zip(0..count).collect();
    let mut left: Vec<_> = scopes.iter().map(Vec::len).collect();
    let mut order = Vec::with_capacity(count);
    while let Some((_, owner)) = queue.pop_first() {
        order.push(owner);
        for &rule in &rules_of[owner] {
            let was_unopened = left[rule] == scopes[rule].len();
            left[rule] -= 1;
            let gain = isize::from(was_unopened) + isize::from(left[rule] == 1);
            for &other in scopes[rule].iter().take_while(|_| gain > 0) {
                if queue.remove(&(scores[other], other)) {
                    scores[other] -= gain;
                    queue.insert((scores[other], other));
                }
            }
        }
    }
    order
}
