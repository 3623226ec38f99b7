//! Independent parts of a problem, for many machines.

use tertium_cnf::dimacs::Document;
use tertium_cnf::{Cnf, Lit};
use tertium_dpll::lookahead;
use tertium_limits::Budget;

use crate::{Error, Solver};

impl Solver {
    /// Splits the problem by look-ahead into `count` DIMACS documents that any SAT solver can take on its own.
    ///
    /// Each has the clauses of [`write_dimacs`](Self::write_dimacs), and then a few unit clauses, its *cube*.
    /// Every state that meets the rules is a model of exactly one. There is at least one document, and there
    /// are fewer than `count` only if the clauses have too few variables.
    ///
    /// ```
    /// use tertium::Solver;
    ///
    /// let solver = Solver::parse("var x, y, z: 1..=4; all_different(x, y, z)")?;
    /// let mut states = 0;
    /// for cube in solver.cubes(5)? {
    ///     states += Solver::builder().load(cube).models().count();
    /// }
    /// assert_eq!(states, 24);
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Stopped`] if a limit is met, such as that of 2^20 cubes.
    pub fn cubes(
        &self,
        count: usize,
    ) -> Result<impl ExactSizeIterator<Item = Document> + use<>, Error> {
        let budget: Budget = self.settings.budget();
        let whole: Document = self.document(&budget)?;
        let cubes: Vec<Vec<Lit>> = lookahead::cubes(whole.cnf(), count, &budget)?;
        Ok(cubes.into_iter().map(move |cube| {
            let mut cnf: Cnf = whole.cnf().clone();
            cnf.extend(cube.chunks(1));
            Document::from(cnf).with_names(whole.names().map(|(var, name)| (var, name.to_owned())))
        }))
    }
}
