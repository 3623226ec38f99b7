use tertium_local::LocalSearch;

/// The method that decides [`check`](crate::Solver::check) and [`prove`](crate::Solver::prove).
///
/// A local search, such as `Wsat::new()`, converts into an engine. Those from [`Engine::Dpll`] on
/// start afresh at each query, and a method on clauses works on the encoding of the rules.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Engine {
    /// Looks at the clauses and shares the work among the engines that suit them.
    #[default]
    Auto,
    /// Conflict-driven clause learning.
    Cdcl,
    /// The textbook DPLL procedure.
    Dpll,
    /// DPLL with look-ahead, which suits small, hard random instances.
    Lookahead,
    /// The linear-time method for clauses of at most two literals.
    TwoSat,
    /// Resolution to saturation.
    Resolution,
    /// Splitting on the atoms of the formula.
    Splitting,
    /// Evaluation in every state.
    TruthTable,
    /// Semantic tableaux.
    Tableau,
    /// A local search. It finds a model or gives up; it never shows that there is none.
    Local(LocalSearch),
}

impl Engine {
    /// Whether the engine learns clauses, and so can write proofs and use threads.
    pub(crate) fn learns(&self) -> bool {
        matches!(self, Self::Auto | Self::Cdcl)
    }
}

impl<Method: Into<LocalSearch>> From<Method> for Engine {
    fn from(method: Method) -> Self {
        Self::Local(method.into())
    }
}
