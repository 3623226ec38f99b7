//! Tables with an entry for each variable or each literal.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use tertium_cnf::{Lit, Var};

pub(super) type VarMap<T> = Table<Var, T>;
pub(super) type LitMap<T> = Table<Lit, T>;

pub(super) trait Key: Copy {
    const PER_VAR: usize;
    fn slot(self) -> usize;
}

impl Key for Var {
    const PER_VAR: usize = 1;

    #[inline(always)]
    fn slot(self) -> usize {
        self.index()
    }
}

impl Key for Lit {
    const PER_VAR: usize = 2;

    #[inline(always)]
    fn slot(self) -> usize {
        self.index()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Table<K, T> {
    items: Vec<T>,
    key: PhantomData<K>,
}

impl<K, T> Default for Table<K, T> {
    fn default() -> Self {
        Self { items: Vec::new(), key: PhantomData }
    }
}

impl<K: Key, T: Clone> Table<K, T> {
    pub(super) fn filled(var_count: usize, item: T) -> Self {
        Self { items: vec![item; var_count * K::PER_VAR], key: PhantomData }
    }

    pub(super) fn var_count(&self) -> usize {
        self.items.len() / K::PER_VAR
    }

    pub(super) fn resize(&mut self, var_count: usize, item: T) {
        self.items.resize(var_count * K::PER_VAR, item);
    }

    pub(super) fn items(&self) -> &[T] {
        &self.items
    }

    pub(super) fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<T: Clone> VarMap<T> {
    pub(super) fn push(&mut self, item: T) {
        self.items.push(item);
    }

    pub(super) fn extend(&mut self, items: impl Iterator<Item = T>) {
        self.items.extend(items);
    }

    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        self.items = renumbering.kept.iter().map(|&old| self[old].clone()).collect();
    }
}

impl<K: Key, T> Index<K> for Table<K, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, key: K) -> &T {
        &self.items[key.slot()]
    }
}

impl<K: Key, T> IndexMut<K> for Table<K, T> {
    #[inline(always)]
    fn index_mut(&mut self, key: K) -> &mut T {
        &mut self.items[key.slot()]
    }
}

/// Both literals of each of the first `var_count` variables.
pub(super) fn all_literals(var_count: usize) -> impl DoubleEndedIterator<Item = Lit> + Clone {
    (0..2 * var_count as u32).map(Lit::from_code)
}

/// New, dense numbers for some of the variables.
pub(super) struct Renumbering {
    /// The old numbers, in their new order.
    kept: Vec<Var>,
    new_of: VarMap<Option<Var>>,
}

impl Renumbering {
    pub(super) fn keeping(kept: Vec<Var>, var_count: usize) -> Self {
        let mut new_of = VarMap::filled(var_count, None);
        for (new, &old) in Var::first(kept.len()).zip(&kept) {
            new_of[old] = Some(new);
        }
        Self { kept, new_of }
    }

    pub(super) fn var_count(&self) -> usize {
        self.kept.len()
    }

    pub(super) fn var(&self, old: Var) -> Option<Var> {
        self.new_of[old]
    }

    pub(super) fn kept_lit(&self, old: Lit) -> Lit {
        self.new_of[old.var()].expect("clauses name kept variables only").lit(old.is_positive())
    }
}
