//! Which values are interchangeable.
//!
//! Variables over one domain that `=`, `!=` or `all_different` relate are in one class. A value is
//! distinguished in a class once any other atom singles it out for a member. Swapping two other values
//! in all the members changes the truth of no atom that the encoder has seen.

use tertium_formula::{Atom, ValueSet, Variable};

/// Larger domains are rarely short of values, and two values are left to the engine.
pub(crate) fn has_classes(variable: &Variable) -> bool {
    (2..1024).contains(&variable.domain().last_index())
}

#[derive(Clone, Debug)]
struct Member {
    /// Never a later variable, so the later ones can be dropped. The first of a class speaks for it.
    parent: usize,
    distinguished: ValueSet,
    is_watched: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Classes {
    members: Vec<Member>,
    has_watched_change: bool,
}

impl Classes {
    /// Notes the atom `variable = value`.
    #[inline]
    pub(crate) fn note_value(&mut self, variable: &Variable, index: u64) {
        if has_classes(variable) {
            self.distinguish(variable.index(), &ValueSet::single(index));
        }
    }

    /// Notes the atom `variable in set`. The values on its larger side stay interchangeable.
    pub(crate) fn note_set(&mut self, variable: &Variable, set: &ValueSet) {
        if !has_classes(variable) {
            return;
        }
        if 2 * set.len() <= variable.domain().size() {
            self.distinguish(variable.index(), set);
        } else {
            self.distinguish(variable.index(), &set.complement(variable.domain()));
        }
    }

    /// Notes an atom over several variables.
    pub(crate) fn note_relation(&mut self, atom: &Atom) {
        let Some(first) = atom.variables().next() else { return };
        if !matches!(atom, Atom::Same(..) | Atom::AllDifferent(_))
            || atom.variables().any(|variable| variable.domain() != first.domain())
        {
            atom.variables().for_each(|variable| self.distinguish_all(variable));
        } else if has_classes(first) {
            atom.variables().for_each(|variable| self.unite(first.index(), variable.index()));
        }
    }

    pub(crate) fn distinguish_all(&mut self, variable: &Variable) {
        if has_classes(variable) {
            self.distinguish(variable.index(), &ValueSet::full(variable.domain()));
        }
    }

    pub(crate) fn interchangeable(&mut self, variable: &Variable) -> ValueSet {
        if !has_classes(variable) {
            return ValueSet::new();
        }
        let root: usize = self.root(variable.index());
        self.members[root].distinguished.complement(variable.domain())
    }

    /// Asks to hear of changes to a variable's class, and identifies the class.
    pub(super) fn watch(&mut self, index: usize) -> usize {
        let root: usize = self.root(index);
        self.members[root].is_watched = true;
        root
    }

    pub(super) fn has_watched_change(&self) -> bool {
        self.has_watched_change
    }

    pub(super) fn clear_watched_change(&mut self) {
        self.has_watched_change = false;
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.members.truncate(len);
    }

    fn distinguish(&mut self, index: usize, values: &ValueSet) {
        let root: usize = self.root(index);
        let class: &mut Member = &mut self.members[root];
        if !values.is_subset(&class.distinguished) {
            class.distinguished = class.distinguished.union(values);
            self.has_watched_change |= class.is_watched;
        }
    }

    fn unite(&mut self, one: usize, other: usize) {
        let roots: [usize; 2] = [self.root(one), self.root(other)];
        let (first, later): (usize, usize) = (roots[0].min(roots[1]), roots[0].max(roots[1]));
        if first != later {
            self.members[later].parent = first;
            self.has_watched_change |= self.members[later].is_watched;
            let distinguished: ValueSet = std::mem::take(&mut self.members[later].distinguished);
            self.distinguish(first, &distinguished);
        }
    }

    fn root(&mut self, mut index: usize) -> usize {
        let alone =
            |parent: usize| Member { parent, distinguished: ValueSet::new(), is_watched: false };
        if index >= self.members.len() {
            self.members.extend((self.members.len()..=index).map(alone));
        }
        while self.members[index].parent != index {
            let grandparent: usize = self.members[self.members[index].parent].parent;
            self.members[index].parent = grandparent;
            index = grandparent;
        }
        index
    }
}
