//! The incremental engine, kept in step with a theory.
//!
//! Rules are encoded at the first query that needs them. Those of a scope hold under its *guard*, a
//! literal that each query assumes until the scope is closed. The clauses of closed scopes and of past
//! assumptions are garbage; when it outweighs the rest, the session starts again.

use smallvec::SmallVec;
use tertium_auto::Auto;
use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit};
use tertium_dpll::{Cdcl, Effort, Status};
use tertium_formula::Formula;
use tertium_limits::{Budget, Stop};
use tertium_plfd::{Encoder, Options};

use super::portfolio::{Ending, Portfolio};
use super::recent::RecentAssumptions;
use super::{Slices, decided};
use crate::ask::ValueMemory;
use crate::builder::Settings;
use crate::theory::{Scope, Statement, Theory};
use crate::translation::Translation;
use crate::{Engine, Model, Statistics};

/// The literals that one query assumes.
pub(crate) type Literals = SmallVec<[Lit; 8]>;

#[derive(Clone)]
pub(crate) struct Session {
    pub(crate) translation: Translation,
    /// What `options` has found out about the rules as they are.
    pub(crate) values: Option<Box<ValueMemory>>,
    /// The work that the main engine does not count: that of its forerunners and of other engines.
    pub(crate) other_work: Statistics,
    engine: Auto,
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

    pub(crate) fn new(theory: &Theory, settings: &Settings) -> Self {
        Self {
            translation: Translation::new(theory, Options::new()),
            values: None,
            other_work: Statistics::default(),
            engine: Auto::with_options(settings.cdcl_options()),
            recent: RecentAssumptions::default(),
            encoded_rules: 0,
            guards: Vec::new(),
            garbage: 0,
            last_query_size: 0,
        }
    }

    pub(crate) fn statistics(&self) -> Statistics {
        work(self.other_work, &self.engine, self.translation.cnf())
    }

    /// The conflict-driven engine with all the clauses so far, and their translation.
    pub(crate) fn engine(&mut self, budget: &Budget) -> Result<(&mut Cdcl, &Translation), Stop> {
        Ok((self.engine.cdcl(self.translation.cnf(), budget)?, &self.translation))
    }

    /// Takes back a scope, outside which `depth` scopes stay open.
    pub(crate) fn close(&mut self, scope: Scope, depth: usize) {
        self.values = None;
        self.recent = RecentAssumptions::default();
        self.garbage += self.encoded_rules.saturating_sub(scope.rules);
        self.encoded_rules = self.encoded_rules.min(scope.rules);
        let Some((encoder, cnf)) = self.translation.opened() else { return };
        encoder.forget_from(scope.variables);
        for guard in self.guards.drain(depth.min(self.guards.len())..) {
            cnf.add_clause(&[!guard.lit]);
            self.garbage += guard.size + 2;
        }
    }

    /// Encodes the new rules, and gives the literals that stand for the open scopes and the assumptions.
    pub(crate) fn prepare(
        &mut self,
        theory: &Theory,
        settings: &Settings,
        assumptions: &[Formula],
        budget: &Budget,
    ) -> Result<Literals, Stop> {
        if self.is_mostly_garbage() {
            *self = Self { other_work: self.statistics(), ..Self::new(theory, settings) };
        }
        if self.encoded_rules < theory.rules().len() {
            self.values = None;
            self.encode_rules(theory, budget)?;
        }
        let mut literals: Literals = self.guards.iter().map(|guard| guard.lit).collect();
        if !assumptions.is_empty() {
            let mut recent: RecentAssumptions = std::mem::take(&mut self.recent);
            self.encode_for_query(theory, |encoder, cnf| {
                for assumption in assumptions {
                    literals.push(
                        recent
                            .literal(assumption, || encoder.assumption(assumption, cnf, budget))?,
                    );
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
        let (encoder, cnf): (&mut Encoder, &mut Cnf) = self.translation.open(theory);
        let before: usize = size(cnf);
        let result: T = encode(encoder, cnf);
        if size(cnf) > before {
            self.garbage += std::mem::replace(&mut self.last_query_size, size(cnf) - before);
        }
        result
    }

    fn is_mostly_garbage(&self) -> bool {
        self.garbage > Self::TOLERATED_GARBAGE && {
            let excused =
                self.engine.statistics().conflicts().min(Self::MOST_EXCUSED_GARBAGE) as usize;
            2 * self.garbage > size(self.translation.cnf()) + 2 * excused
        }
    }

    fn encode_rules(&mut self, theory: &Theory, budget: &Budget) -> Result<(), Stop> {
        let (encoder, cnf): (&mut Encoder, &mut Cnf) = self.translation.open(theory);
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
                let before: usize = size(cnf);
                encoder.require_all_under(
                    rules.iter().map(|rule| (guard.lit, &rule.formula)),
                    cnf,
                    budget,
                )?;
                guard.size += size(cnf) - before;
                self.encoded_rules += rules.len();
            }
        }
        Ok(())
    }

    /// A state that meets the rules and the assumptions, if there is one.
    pub(crate) fn find(
        &mut self,
        theory: &Theory,
        settings: &Settings,
        assumptions: &[Formula],
        budget: &Budget,
    ) -> Result<Option<Model>, Stop> {
        budget.check()?;
        let mut literals: Literals = self.prepare(theory, settings, assumptions, budget)?;
        if !theory.rules().is_empty() {
            let ordering =
                self.encode_for_query(theory, |encoder, cnf| encoder.break_symmetry(cnf, budget));
            if let Some(ordering) = ordering? {
                literals.insert(0, ordering);
            }
        }

        let Self { translation, engine, other_work, .. } = self;
        let cnf: &Cnf = translation.cnf();
        let mut slices = Slices::new(settings, work(*other_work, engine, cnf).conflicts);
        let mut advance = |engine: &mut Auto, budget: &Budget| -> Option<Status> {
            let effort: Effort = slices.effort();
            let status: Status = match settings.engine {
                Engine::Cdcl => engine.cdcl(cnf, budget).map_or_else(Status::Unknown, |cdcl| {
                    cdcl.solve_within(&literals, budget, effort)
                }),
                _ => engine.solve_within(cnf, &literals, budget, effort),
            };
            (!slices.go_on(status, || work(*other_work, engine, cnf))).then_some(status)
        };
        // An easy query is over before a thread would have started.
        let ticks_before: u64 = engine.statistics().ticks();
        let (status, by_helper): Ending = match advance(engine, budget) {
            Some(status) => (status, None),
            None => {
                let searched: u64 = engine.statistics().ticks() - ticks_before;
                let portfolio = Portfolio { cnf, assumptions: &literals, settings, searched };
                portfolio.race(engine, budget, advance)
            }
        };
        let found = decided(status)?.then(|| {
            let values: &Assignment = match (&by_helper, settings.engine) {
                (Some(values), _) => values,
                (None, Engine::Cdcl) => engine.cdcl(cnf, budget)?.model(),
                (None, _) => engine.model(),
            };
            translation.model(theory, assumptions, values)
        });
        found.transpose()
    }
}

fn size(cnf: &Cnf) -> usize {
    cnf.var_count() + cnf.literal_count()
}

fn work(other_work: Statistics, engine: &Auto, cnf: &Cnf) -> Statistics {
    let work: Statistics = other_work.plus(engine.statistics());
    // Another engine has its own encoding, and leaves this one empty.
    if cnf.is_empty() {
        work
    } else {
        Statistics { variables: cnf.var_count(), clauses: cnf.len(), ..work }
    }
}
