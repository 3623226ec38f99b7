//! Equality and hashing of formulas by shape.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::numbers::Part;
use crate::{Formula, NodeId};

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        if self.is_small() {
            equals_small(self, other)
        } else {
            Part::Formula(self).equals(Part::Formula(other))
        }
    }
}

/// The size of `small` bounds the recursion.
fn equals_small(small: &Formula, other: &Formula) -> bool {
    let operands = || small.stated_operands().iter().zip(other.stated_operands());
    small.id() == other.id()
        || small.fingerprint() == other.fingerprint()
            && small.has_same_top(other)
            && operands().all(|(ours, theirs)| equals_small(ours, theirs))
}

impl Part<'_> {
    pub(crate) fn equals(self, other: Self) -> bool {
        let is_small = matches!(self, Self::Formula(formula) if formula.is_small());
        let mut classes = Classes::default();
        let mut pending: SmallVec<[(Self, Self); 16]> = smallvec![(self, other)];
        while let Some((left, right)) = pending.pop() {
            if left.id() == right.id() {
                continue;
            }
            let may_recur = !is_small && (left.is_shared() || right.is_shared());
            if may_recur && !classes.merge(left.id(), right.id()) {
                continue;
            }
            if !left.resembles(right) {
                return false;
            }
            pending.extend(left.each_child().zip(right.each_child()));
        }
        true
    }
}

impl Eq for Formula {}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

/// Nodes that are equal unless the comparison fails anyway, as in Hopcroft and Karp's test for automata.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<NodeId, NodeId>,
}

impl Classes {
    fn root(&mut self, mut node: NodeId) -> NodeId {
        while let Some(&parent) = self.parents.get(&node) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(node, grandparent);
            node = grandparent;
        }
        node
    }

    /// Returns whether the two were apart.
    fn merge(&mut self, left: NodeId, right: NodeId) -> bool {
        let (left, right): (NodeId, NodeId) = (self.root(left), self.root(right));
        if left != right {
            self.parents.insert(left, right);
        }
        left != right
    }
}
