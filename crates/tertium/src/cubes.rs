//! Independent parts of a problem, for many machines.

use tertium_cnf::dimacs::Document;
use tertium_dpll::lookahead;

use crate::{Error, Solver};

impl Solver {
    /// Splits the problem by look-ahead into `count` DIMACS documents that any SAT solver can take on its own.
    ///
    /// Each has the clauses of [`write_dimacs`](Self::write_dimacs), and then a few unit clauses, its *cube*.
    /// Every state that meets the rules is a model of exactly one. If a file has a `c p show` list, the cubes
    /// are over those variables, so the documents' counts add up, weighted ones too. There is at least one
    /// document, and there are fewer than `count` only if there are too few variables.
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
        let budget = self.budget();
        let whole = self.document(&budget)?;
        let cubes = match whole.shown() {
            Some(shown) => lookahead::cubes_over(whole.cnf(), shown, count, &budget)?,
            None => lookahead::cubes(whole.cnf(), count, &budget)?,
        };
        Ok(cubes.into_iter().map(move |cube| whole.clone().with_units(&cube)))
    }
}
