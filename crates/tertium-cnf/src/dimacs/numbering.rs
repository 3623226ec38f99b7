use rustc_hash::FxHashSet;
use tertium_limits::{Meter, SizeLimit, Stop};

use crate::{Lit, Var};

const VARIABLE_LIMIT: SizeLimit =
    SizeLimit::new(Var::LIMIT as u64, "variables", "split the problem");
/// Up to so many variables are kept however few of them occur.
const ALWAYS_KEPT: usize = 1 << 20;

/// How a file's variable numbers become variables. Their order is kept.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Numbering {
    /// Each variable's number, where those are too sparse to serve as indices.
    sparse: Option<Vec<u32>>,
    pub(super) var_count: usize,
    /// How many of the file's variables occur nowhere and were left out.
    pub(super) omitted: u32,
}

impl Numbering {
    pub(super) fn dense(var_count: usize) -> Self {
        Self { sparse: None, var_count, omitted: 0 }
    }

    /// Numbers `total` variables, of which none above `highest` is among `literals` or `mentioned`,
    /// and rewrites `literals` to suit.
    pub(super) fn new(
        literals: &mut [Lit],
        mentioned: &[u32],
        highest: u32,
        total: u32,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stop> {
        let affordable = (ALWAYS_KEPT + 2 * (literals.len() + mentioned.len())).min(Var::LIMIT);
        if let Some(kept) = [total, highest].into_iter().find(|&kept| kept as usize <= affordable) {
            return Ok(Self { omitted: total - kept, ..Self::dense(kept as usize) });
        }
        let mut occurring: FxHashSet<u32> = mentioned.iter().copied().collect();
        for lit in literals.iter() {
            meter.spend(1)?;
            occurring.insert(lit.to_dimacs().unsigned_abs());
        }
        VARIABLE_LIMIT.admit(occurring.len() as u64)?;
        let mut numbers: Vec<u32> = occurring.into_iter().collect();
        numbers.sort_unstable();
        for lit in literals {
            meter.spend(1)?;
            let index = numbers.partition_point(|&number| number < lit.to_dimacs().unsigned_abs());
            *lit = Var::new(index).lit(lit.is_positive());
        }
        let var_count = numbers.len();
        Ok(Self { sparse: Some(numbers), var_count, omitted: total - var_count as u32 })
    }

    pub(super) fn is_sparse(&self) -> bool {
        self.sparse.is_some()
    }

    pub(super) fn total(&self) -> u32 {
        self.var_count as u32 + self.omitted
    }

    pub(super) fn number(&self, var: Var) -> u32 {
        self.sparse.as_ref().map_or(var.index() as u32 + 1, |numbers| numbers[var.index()])
    }

    pub(super) fn var(&self, number: u32) -> Option<Var> {
        let index = match &self.sparse {
            Some(numbers) => numbers.binary_search(&number).ok()?,
            None => (number as usize).checked_sub(1)?,
        };
        (index < self.var_count).then(|| Var::new(index))
    }
}
