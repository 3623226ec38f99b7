//! Equality and hashing of formulas by shape.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::{Formula, NodeId};

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        let mut classes: Classes = Classes::default();
        let mut pending: SmallVec<[(&Self, &Self); 16]> = smallvec![(self, other)];
        while let Some((left, right)) = pending.pop() {
            if left.id() == right.id() {
                continue;
            }
            if left.fingerprint() != right.fingerprint() {
                return false;
            }
            let may_recur: bool = !self.is_small() && (left.is_shared() || right.is_shared());
            if may_recur && !classes.merge(left.id(), right.id()) {
                continue;
            }
            if !left.has_same_top(right) {
                return false;
            }
            pending.extend(left.operands().iter().zip(right.operands()));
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
