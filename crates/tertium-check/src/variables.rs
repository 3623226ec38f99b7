//! Dense numbers for variables, so that tables grow with the input and not with its largest number.

use rustc_hash::FxHashMap;
use tertium_cnf::{Cnf, Lit, Var};
use tertium_limits::{SizeLimit, Stop};

const LIMIT: SizeLimit =
    SizeLimit::new(Var::LIMIT as u64, "variables in a proof", "use fewer extension variables");

pub(crate) struct Variables {
    /// Numbers up to this one stay as they are.
    kept: u32,
    renamed: FxHashMap<u32, Var>,
    original_numbers: Vec<u32>,
}

impl Variables {
    pub(crate) fn new(cnf: &Cnf) -> Self {
        let kept = cnf.var_count().min(cnf.literal_count()) as u32;
        Self { kept, renamed: FxHashMap::default(), original_numbers: Vec::new() }
    }

    pub(crate) fn count(&self) -> usize {
        self.kept as usize + self.original_numbers.len()
    }

    /// Replaces the content of `clause` by the literals with these DIMACS numbers.
    pub(crate) fn import(
        &mut self,
        numbers: impl IntoIterator<Item = i32>,
        clause: &mut Vec<Lit>,
    ) -> Result<(), Stop> {
        clause.clear();
        for number in numbers {
            let magnitude = number.unsigned_abs();
            let var = if magnitude <= self.kept {
                Var::new(magnitude as usize - 1)
            } else {
                self.rename(magnitude)?
            };
            clause.push(var.lit(number > 0));
        }
        Ok(())
    }

    fn rename(&mut self, magnitude: u32) -> Result<Var, Stop> {
        if let Some(&var) = self.renamed.get(&magnitude) {
            return Ok(var);
        }
        LIMIT.admit(self.count() as u64 + 1)?;
        let var = Var::new(self.count());
        self.renamed.insert(magnitude, var);
        self.original_numbers.push(magnitude);
        Ok(var)
    }

    /// The DIMACS number that `lit` was imported from.
    pub(crate) fn export(&self, lit: Lit) -> i32 {
        match lit.var().index().checked_sub(self.kept as usize) {
            Some(index) => self.original_numbers[index] as i32 * lit.to_dimacs().signum(),
            None => lit.to_dimacs(),
        }
    }
}
