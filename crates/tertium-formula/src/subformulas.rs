use std::convert::Infallible;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Folder, Formula};

/// The different subformulas of a formula, numbered so that each comes after its operands.
/// Equal subformulas have one number, whether or not they are shared. The formula itself is the last.
#[derive(Clone, Debug)]
pub struct Subformulas<'a> {
    entries: Vec<Entry<'a>>,
}

#[derive(Clone, Debug)]
struct Entry<'a> {
    formula: &'a Formula,
    operands: SmallVec<[usize; 2]>,
}

impl PartialEq for Entry<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.operands == other.operands && self.formula.has_same_top(other.formula)
    }
}

impl Eq for Entry<'_> {}

impl Hash for Entry<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.formula.hash(state);
    }
}

impl<'a> Subformulas<'a> {
    /// Each subformula with the numbers of its operands, in the order of their numbers.
    pub fn iter(
        &self,
    ) -> impl ExactSizeIterator<Item = (&'a Formula, &[usize])> + DoubleEndedIterator {
        self.entries.iter().map(|entry| (entry.formula, &entry.operands[..]))
    }

    #[inline]
    pub(crate) fn get(&self, number: usize) -> (&'a Formula, &[usize]) {
        (self.entries[number].formula, &self.entries[number].operands)
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }
}

impl Formula {
    /// The different subformulas.
    pub fn subformulas(&self) -> Subformulas<'_> {
        let Ok(subformulas) = self.number::<Infallible>(Folder::following_view(), |_| Ok(()));
        subformulas
    }

    /// The same, with each constraint as an atom.
    pub(crate) fn stated_subformulas(&self) -> Subformulas<'_> {
        let Ok(subformulas) = self.try_subformulas::<Infallible>(|_| Ok(()));
        subformulas
    }

    /// The different subformulas, with each constraint as an atom. It tells `spend` of the steps that it takes.
    ///
    /// # Errors
    /// The first error of `spend`.
    #[doc(hidden)]
    pub fn try_subformulas<E>(
        &self,
        spend: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<Subformulas<'_>, E> {
        self.number(Folder::new(), spend)
    }

    fn number<'a, E>(
        &'a self,
        mut folder: Folder<'a, usize>,
        mut spend: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<Subformulas<'a>, E> {
        let mut numbers: FxHashMap<Entry<'_>, usize> = FxHashMap::default();
        let mut entries: Vec<Entry<'_>> = Vec::new();
        folder.try_fold(self, |formula, operands| {
            spend(1 + operands.len() as u64)?;
            let entry = numbers.entry(Entry { formula, operands: operands.into() });
            Ok(*entry.or_insert_with_key(|entry| {
                entries.push(entry.clone());
                entries.len() - 1
            }))
        })?;
        Ok(Subformulas { entries })
    }
}
