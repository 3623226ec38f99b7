//! Traversals that keep their own stack and take time linear in the shared size.

use std::convert::Infallible;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::numbers::Part;
use crate::{Atom, Formula, NodeId, Top, Variable};

/// Folds formulas from the leaves up, and remembers the results of shared nodes from one formula to the next.
/// A constraint is a leaf, as in [`Formula::top`].
#[derive(Debug)]
#[doc(hidden)]
pub struct Folder<'a, T> {
    /// Each result with the number of references that may still ask for it. Dropping it after the last keeps
    /// the table small enough for the cache.
    shared: FxHashMap<NodeId, (T, usize)>,
    /// The nodes above the current one, each with the number of operands that were started.
    path: SmallVec<[(&'a Formula, usize); 16]>,
    results: SmallVec<[T; 16]>,
    /// Whether it goes into the cases of a constraint instead, as [`Formula::view`] does.
    follows_view: bool,
}

impl<T> Default for Folder<'_, T> {
    fn default() -> Self {
        Self {
            shared: FxHashMap::default(),
            path: SmallVec::new(),
            results: SmallVec::new(),
            follows_view: false,
        }
    }
}

impl<'a, T: Clone> Folder<'a, T> {
    /// A folder that has met no node.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn following_view() -> Self {
        Self { follows_view: true, ..Self::default() }
    }

    /// Calls `combine` once for each new node, in post-order, with the results of its operands.
    pub fn fold(
        &mut self,
        root: &'a Formula,
        mut combine: impl FnMut(&'a Formula, &[T]) -> T,
    ) -> T {
        let Ok(result) =
            self.try_fold::<Infallible>(root, |node, operands| Ok(combine(node, operands)));
        result
    }

    /// As [`Folder::fold`], for a `combine` that can fail.
    ///
    /// # Errors
    /// The first error of `combine`.
    pub fn try_fold<E>(
        &mut self,
        root: &'a Formula,
        mut combine: impl FnMut(&'a Formula, &[T]) -> Result<T, E>,
    ) -> Result<T, E> {
        self.path.clear();
        self.results.clear();
        self.enter(root);
        while let Some((node, started)) = self.path.last_mut() {
            let node: &'a Formula = node;
            let operands = if self.follows_view { node.operands() } else { node.stated_operands() };
            if let Some(operand) = operands.get(*started) {
                *started += 1;
                self.enter(operand);
                continue;
            }
            let first: usize = self.results.len() - *started;
            // Asked before `combine` has had the chance to clone the node.
            let other_references: usize = node.reference_count() - 1;
            let result: T = combine(node, &self.results[first..])?;
            if other_references > 0 {
                self.shared.insert(node.id(), (result.clone(), other_references));
            }
            self.results.truncate(first);
            self.results.push(result);
            self.path.pop();
        }
        Ok(self.results.swap_remove(0))
    }

    #[inline]
    fn enter(&mut self, node: &'a Formula) {
        if node.is_shared()
            && let Some((result, references)) = self.shared.get_mut(&node.id())
        {
            self.results.push(result.clone());
            *references -= 1;
            if *references == 0 {
                self.shared.remove(&node.id());
            }
        } else {
            self.path.push((node, 0));
        }
    }
}

impl Formula {
    /// Calls `combine` once for each node, in post-order, with the results of its operands.
    pub fn fold<'a, T: Clone>(&'a self, combine: impl FnMut(&'a Self, &[T]) -> T) -> T {
        Folder::following_view().fold(self, combine)
    }

    /// As [`Formula::fold`], for a `combine` that can fail.
    ///
    /// # Errors
    /// The first error of `combine`.
    pub fn try_fold<'a, T: Clone, E>(
        &'a self,
        combine: impl FnMut(&'a Self, &[T]) -> Result<T, E>,
    ) -> Result<T, E> {
        Folder::following_view().try_fold(self, combine)
    }

    /// Visits the atoms and constraints from left to right. A shared one is visited at least once.
    pub(crate) fn try_for_each_atom<'a, E>(
        &'a self,
        mut visit: impl FnMut(&'a Self) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut seen: FxHashSet<NodeId> = FxHashSet::default();
        let mut pending: SmallVec<[&'a Self; 16]> = smallvec![self];
        while let Some(node) = pending.pop() {
            match node.top() {
                Top::Atom(Atom::Is(..) | Atom::In(..)) => visit(node)?,
                _ if !self.is_small() && node.is_shared() && !seen.insert(node.id()) => {}
                Top::Atom(_) | Top::Constraint(_) => visit(node)?,
                _ => pending.extend(node.stated_operands().iter().rev()),
            }
        }
        Ok(())
    }

    /// The variables, each once, in the order of their first occurrence.
    pub fn variables(&self) -> Vec<Variable> {
        if self.has_constraints() {
            return Part::Formula(self).variables();
        }
        let mut seen: FxHashSet<&Variable> = FxHashSet::default();
        let mut variables: Vec<Variable> = Vec::new();
        let Ok(()) = self.try_for_each_atom::<Infallible>(|atom| {
            let own = Part::Formula(atom).own_variables();
            variables.extend(own.filter(|variable| seen.insert(variable)).cloned());
            Ok(())
        });
        variables
    }
}
