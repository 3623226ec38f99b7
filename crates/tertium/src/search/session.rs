//! The incremental engine, kept in step with a theory.
//!
//! Rules are encoded at the first query that needs them. Those of a scope hold under its *guard*, a
//! literal that each query assumes until the scope is closed. The clauses of closed scopes and of past
//! assumptions are garbage; when it outweighs the rest, the session starts again. So it does after a
//! panic, since a caller's progress report may be called in the middle of any change.

use smallvec::SmallVec;
use tertium_auto::{Portfolio, PortfolioOptions};
use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_engine::numbers::Problem;
use tertium_engine::{Engine, NumberEngine, Step};
use tertium_formula::Formula;
use tertium_limits::{Budget, Stop};
use tertium_plfd::{Encoder, Options};

use super::recent::RecentAssumptions;
use crate::ask::ValueMemory;
use crate::theory::{Scope, Statement, Theory};
use crate::translation::Encoding;
use crate::{Model, Statistics};

/// The literals that one query assumes.
pub(crate) type Literals = SmallVec<[Lit; 8]>;

#[derive(Clone)]
pub(crate) struct Session {
    /// What `options` has found out about the rules as they are.
    pub(crate) values: Option<Box<ValueMemory>>,
    /// The work that the main engine does not count: that of its forerunners and of other engines.
    pub(crate) other_work: Statistics,
    encoding: Encoding,
    engine: Portfolio,
    options: PortfolioOptions,
    /// Set during a change, and so left set by a panic.
    is_poisoned: bool,
    recent: RecentAssumptions,
    encoded_rules: usize,
    /// One for each scope that a query has seen, the outermost first.
    guards: Vec<Guard>,
    garbage: usize,
    /// The size of what was last encoded for a query alone. The next query may well use it again.
    last_query_size: usize,
}

#[derive(Clone, Copy)]
struct Guard {
    lit: Lit,
    size: usize,
}

impl Session {
    /// So little garbage is never worth a new start.
    const TOLERATED_GARBAGE: usize = 4000;

    /// Each conflict so far excuses one more unit of garbage, since a new start forgets what it taught.
    const MOST_EXCUSED_GARBAGE: u64 = 1 << 18;

    /// The relaxation is tried for at least so many linear rules, after and for at least so many ticks.
    const FEWEST_TO_RELAX: usize = 2;
    const TICKS_TO_RELAX: u64 = if cfg!(tertium_tiny) { 5 } else { 1_000_000 };

    pub(crate) fn new(theory: &Theory, options: PortfolioOptions) -> Self {
        Self {
            values: None,
            other_work: Statistics::default(),
            encoding: Encoding::new(Options::new().whole(true)),
            engine: Portfolio::new(theory.file_clauses(), options),
            options,
            is_poisoned: false,
            recent: RecentAssumptions::default(),
            encoded_rules: 0,
            guards: Vec::new(),
            garbage: 0,
            last_query_size: 0,
        }
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let (work, cnf) = (self.other_work.plus(self.engine.work()), self.engine.cnf());
        // Another engine has its own encoding, and leaves this one empty.
        if cnf.is_empty() {
            work
        } else {
            Statistics { variables: cnf.var_count(), clauses: cnf.len(), ..work }
        }
    }

    /// Puts a question to the engine, which has all the clauses so far. It may add none that do not follow.
    #[inline]
    pub(crate) fn ask<T>(&mut self, question: impl FnOnce(&mut dyn Engine, &Encoding) -> T) -> T {
        self.make_ready(true);
        self.change(|session| question(&mut session.engine, &session.encoding))
    }

    /// About how many variables, literals and terms have been encoded.
    pub(crate) fn size(&self) -> usize {
        size(self.engine.cnf(), self.encoding.problem())
    }

    /// Whether some constraint was kept whole.
    pub(crate) fn has_numbers(&self) -> bool {
        !self.encoding.problem().is_empty()
    }

    /// Copies of the engine and the encoding, for a question that adds to them.
    pub(crate) fn fork(&mut self) -> (Portfolio, Encoding) {
        self.make_ready(true);
        (self.engine.clone(), self.encoding.clone())
    }

    #[inline]
    fn make_ready(&mut self, uses_specialists: bool) {
        self.engine.load_numbers(self.encoding.problem());
        self.engine.use_specialists(uses_specialists);
    }

    #[inline]
    fn change<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let was_poisoned = std::mem::replace(&mut self.is_poisoned, true);
        let result = change(self);
        self.is_poisoned = was_poisoned;
        result
    }

    /// Takes back a scope, outside which `depth` scopes stay open.
    pub(crate) fn close(&mut self, scope: Scope, depth: usize) {
        self.values = None;
        self.recent = RecentAssumptions::default();
        self.garbage += self.encoded_rules.saturating_sub(scope.rules);
        self.encoded_rules = self.encoded_rules.min(scope.rules);
        let Some(encoder) = self.encoding.opened().filter(|_| !self.is_poisoned) else { return };
        encoder.forget_from(scope.variables);
        for guard in self.guards.drain(depth.min(self.guards.len())..) {
            self.engine.add_clause(&[!guard.lit]);
            self.garbage += guard.size + 2;
        }
    }

    /// Encodes the new rules, and gives the literals that stand for the open scopes and the assumptions.
    pub(crate) fn prepare(
        &mut self,
        theory: &Theory,
        assumptions: &[Formula],
        budget: &Budget,
    ) -> Result<Literals, Stop> {
        if self.is_poisoned || self.is_mostly_garbage() {
            *self = Self { other_work: self.statistics(), ..Self::new(theory, self.options) };
        }
        if self.encoded_rules < theory.rules().len() {
            self.values = None;
            self.change(|session| session.encode_rules(theory, budget))?;
        }
        let mut literals: Literals = self.guards.iter().map(|guard| guard.lit).collect();
        let first = literals.len();
        literals.extend(assumptions.iter().map_while(|assumption| self.recent.get(assumption)));
        if let rest @ [_, ..] = &assumptions[literals.len() - first..] {
            let mut recent = std::mem::take(&mut self.recent);
            self.encode_for_query(theory, |encoder, cnf| {
                for assumption in rest {
                    let known = recent.get(assumption);
                    let lit =
                        known.map_or_else(|| encoder.assumption(assumption, cnf, budget), Ok)?;
                    if known.is_none() {
                        recent.insert(assumption, lit);
                    }
                    literals.push(lit);
                }
                Ok::<(), Stop>(())
            })?;
            self.recent = recent;
        }
        Ok(literals)
    }

    /// Lets `encode` add definitions that the rules do not need.
    pub(crate) fn encode_for_query<T>(
        &mut self,
        theory: &Theory,
        encode: impl FnOnce(&mut Encoder, &mut Cnf) -> T,
    ) -> T {
        self.change(|session| {
            let (encoder, cnf) = (session.encoding.open(theory), session.engine.cnf_mut());
            let before = size(cnf, encoder.problem());
            let result = encode(encoder, cnf);
            let added = size(cnf, encoder.problem()) - before;
            if added > 0 {
                session.garbage += std::mem::replace(&mut session.last_query_size, added);
            }
            result
        })
    }

    fn is_mostly_garbage(&self) -> bool {
        self.garbage > Self::TOLERATED_GARBAGE && {
            let excused = self.engine.work().conflicts.min(Self::MOST_EXCUSED_GARBAGE) as usize;
            2 * self.garbage > self.size() + 2 * excused
        }
    }

    fn encode_rules(&mut self, theory: &Theory, budget: &Budget) -> Result<(), Stop> {
        let (encoder, cnf) = (self.encoding.open(theory), self.engine.cnf_mut());
        // The scope at a depth has the rules from its own start to the next scope's.
        let start =
            |depth: usize| theory.scopes().get(depth).map_or(theory.rules().len(), |s| s.rules);
        if self.encoded_rules < start(0) {
            let lasting: &[Statement] = &theory.rules()[self.encoded_rules..start(0)];
            encoder.require_all(lasting.iter().map(|rule| &rule.formula), cnf, budget)?;
            self.encoded_rules = start(0);
        }
        for depth in 0..theory.scopes().len() {
            if depth == self.guards.len() {
                self.guards.push(Guard { lit: cnf.new_var().positive(), size: 0 });
            }
            let guard: &mut Guard = &mut self.guards[depth];
            if self.encoded_rules < start(depth + 1) {
                let rules: &[Statement] = &theory.rules()[self.encoded_rules..start(depth + 1)];
                let before = size(cnf, encoder.problem());
                encoder.require_all_under(
                    rules.iter().map(|rule| (guard.lit, &rule.formula)),
                    cnf,
                    budget,
                )?;
                guard.size += size(cnf, encoder.problem()) - before;
                self.encoded_rules += rules.len();
            }
        }
        Ok(())
    }

    /// Counts and small sums are clauses, which cannot be added up. If they make a query hard, a copy of the session
    /// has a short try with their linear relaxation, and takes over if that settles the query.
    ///
    /// Returns whether there is a model, if that has become known.
    #[inline]
    pub(crate) fn consult_relaxation(
        &mut self,
        theory: &Theory,
        literals: &[Lit],
        budget: &Budget,
    ) -> Result<Option<bool>, Stop> {
        if self
            .encoding
            .opened()
            .is_none_or(|encoder| encoder.linear_rule_count() < Self::FEWEST_TO_RELAX)
        {
            return Ok(None);
        }
        let ticks = Self::TICKS_TO_RELAX
            + Self::TICKS_TO_RELAX / 50_000 * self.engine.cnf().literal_count() as u64;
        let mut step = self.change(|session| session.engine.search(literals, ticks, budget))?;
        if step == Step::Paused {
            let mut copy = self.clone();
            copy.encode_for_query(theory, |encoder, cnf| encoder.relax(cnf, budget))?;
            step = copy.ask(|engine, _| engine.search(literals, ticks, budget))?;
            if step != Step::Paused {
                *self = copy;
            }
        }
        Ok((step != Step::Paused).then_some(step == Step::Sat))
    }

    /// A state that meets the rules and the assumptions, if there is one.
    pub(crate) fn find(
        &mut self,
        theory: &Theory,
        assumptions: &[Formula],
        budget: &Budget,
    ) -> Result<Option<Model>, Stop> {
        self.find_with(true, theory, assumptions, budget)
    }

    /// The same, with or without the specialists.
    pub(crate) fn find_with(
        &mut self,
        uses_specialists: bool,
        theory: &Theory,
        assumptions: &[Formula],
        budget: &Budget,
    ) -> Result<Option<Model>, Stop> {
        budget.check()?;
        let mut literals = self.prepare(theory, assumptions, budget)?;
        let mut breaker = None;
        if self.encoding.opened().is_some_and(|encoder| encoder.may_have_symmetry())
            && !theory.rules().is_empty()
        {
            breaker =
                self.encode_for_query(theory, |encoder, cnf| encoder.break_symmetry(cnf, budget))?;
            literals.insert_many(0, breaker);
        }
        self.make_ready(uses_specialists);
        let has_model = match self.consult_relaxation(theory, &literals, budget)? {
            Some(has_model) => has_model,
            None => self.change(|session| {
                session.engine.has_model_breaking_symmetry(&literals, breaker, budget)
            })?,
        };
        let (values, numbers) = (self.engine.model(), self.engine.values());
        has_model.then(|| self.encoding.model(theory, assumptions, values, numbers)).transpose()
    }
}

fn size(cnf: &Cnf, problem: &Problem) -> usize {
    cnf.var_count() + cnf.literal_count() + problem.size()
}
