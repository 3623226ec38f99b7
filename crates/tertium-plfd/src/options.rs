/// What an [`Encoder`](crate::Encoder)'s clauses must be good for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) is_exact: bool,
    pub(crate) uses_structure: bool,
    pub(crate) keeps_whole: bool,
    pub(crate) sizes: Sizes,
}

impl Options {
    /// The options for deciding satisfiability.
    pub const fn new() -> Self {
        Self { is_exact: false, uses_structure: true, keeps_whole: false, sizes: Sizes::USUAL }
    }

    /// Whether the values of the formulas' variables determine every variable of the clauses. Once all
    /// are [declared](crate::Encoder::declare), the clauses then have just as many models as the rules.
    /// Off by default.
    pub const fn exact(mut self, is_exact: bool) -> Self {
        self.is_exact = is_exact;
        self
    }

    /// Whether to reason with cliques, matchings and interchangeable values. A proof about the clauses
    /// does not cover that reasoning. On by default.
    pub const fn structure(mut self, uses_structure: bool) -> Self {
        self.uses_structure = uses_structure;
        self
    }

    /// Whether a constraint that suits clauses badly goes to the encoder's [problem](crate::Encoder::problem)
    /// instead, which the engine must then enforce too. Not for exact clauses. Off by default.
    #[doc(hidden)]
    pub const fn whole(mut self, keeps_whole: bool) -> Self {
        self.keeps_whole = keeps_whole;
        self
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

/// The sizes at which one encoding gives way to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sizes {
    /// The most values of a range that get a literal each as soon as one is named.
    pub(crate) small_range: u64,
    /// The most values of a range that get a literal each for a table or a comparison of variables.
    pub(crate) narrow_range: u64,
    /// The most combinations of values that an operation on numbers goes through one by one. At least 1.
    pub(crate) cases: u64,
    /// The most signals that are kept apart pair by pair. At least 3.
    pub(crate) pairwise: usize,
    /// The highest count that a sequential counter reaches.
    pub(crate) counter: usize,
    /// The most comparators in a sorting network.
    pub(crate) network: usize,
    /// The most edges in a sum's decision diagram, apart from some for each term.
    pub(crate) diagram: usize,
    /// The most edges in the diagram of a sum that could also be kept whole. The limits for the other
    /// constraints are shares of this.
    pub(crate) unwhole: u64,
    /// The fewest `!=` in which structure is sought.
    pub(crate) graph: usize,
    /// The most bytes of circuit.
    pub(crate) circuit: u64,
}

impl Sizes {
    const USUAL: Self = Self {
        small_range: 32,
        narrow_range: 1024,
        cases: 1024,
        pairwise: 12,
        counter: 8,
        network: 1 << 20,
        diagram: 1 << 15,
        unwhole: if cfg!(tertium_tiny) { 40 } else { 1000 },
        graph: 10,
        circuit: 400_000_000,
    };
}
