//! Engines that work on one question together, each on a thread of its own.
//!
//! Only the *leader* simplifies. After each simplification its *followers* take a copy of its store and
//! keep their own heuristics. So the passes run once for all, and all have the same variables, helpers
//! included. In between, each engine passes its units and its best learned clauses to the others.
//!
//! A shared clause follows from one of the leader's stores. The passes keep these equivalent on the
//! variables that they have in common, so it follows from every store that has all its variables.

mod board;
mod channel;

use std::sync::Arc;

use tertium_cnf::{Assignment, Lit};
use tertium_common::scramble;
use tertium_limits::Budget;

use board::{Board, Parcel};
pub(super) use channel::Channel;

use super::import::{Located, locate_name};
use super::store::{Store, Value};
use super::{Cdcl, Effort, Statistics, Status};

const LEADER: usize = 0;
/// A larger team shares only its best clauses, or each engine would spend its time on those of the others.
const SMALL_TEAM: usize = 4;

/// A portfolio worker that helps a [`Cdcl`] with one question. Made by [`Cdcl::followers`].
#[derive(Debug)]
#[doc(hidden)]
pub struct Follower {
    engine: Cdcl,
    assumptions: Vec<Lit>,
    _board: Arc<Board>,
}

impl Follower {
    /// Searches, or goes on searching. An answer holds for the clauses and the assumptions that the
    /// leader had when it made this follower.
    pub fn solve_within(&mut self, budget: &Budget, effort: Effort) -> Status {
        // The first exchange brings the clauses.
        if self.engine.store.var_count() == 0 {
            self.engine.exchange();
        }
        self.engine.solve_within(&self.assumptions, budget, effort)
    }

    /// The model behind [`Status::Sat`].
    pub fn model(&self) -> &Assignment {
        self.engine.model()
    }

    /// The assumptions behind [`Status::Unsat`].
    pub fn failed_assumptions(&self) -> &[Lit] {
        self.engine.failed_assumptions()
    }

    /// The work that it has done itself.
    pub fn statistics(&self) -> Statistics {
        self.engine.statistics()
    }
}

impl Cdcl {
    /// Makes `count` differing searches for a model in which `assumptions` are true, to run on other
    /// threads while this engine works on the same question. They and this engine share what they
    /// learn, until they are dropped or it gets more clauses.
    ///
    /// ```
    /// use tertium_cnf::Cnf;
    /// use tertium_dpll::{Cdcl, Effort, Status};
    /// use tertium_limits::Budget;
    ///
    /// let (mut leader, budget) = (Cdcl::new(), Budget::unlimited());
    /// leader.add_cnf(&Cnf::from_numbers(&[&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]]).unwrap());
    /// let mut follower = leader.followers(&[], 1).remove(0);
    /// std::thread::scope(|scope| {
    ///     let helper = scope.spawn(|| follower.solve_within(&budget, Effort::unlimited()));
    ///     assert_eq!(leader.solve(&[], &budget), Status::Unsat);
    ///     assert_eq!(helper.join().unwrap(), Status::Unsat);
    /// });
    /// ```
    #[doc(hidden)]
    pub fn followers(&mut self, assumptions: &[Lit], count: usize) -> Vec<Follower> {
        self.ask(assumptions);
        self.search.return_to_root(&mut self.store);
        let board = Arc::new(Board::new(count + 1));
        self.search.channel = Channel::new(&board, LEADER);
        self.publish(&board);
        (1..=count).map(|place| self.follower(assumptions, &board, place)).collect()
    }

    fn follower(&self, assumptions: &[Lit], board: &Arc<Board>, place: usize) -> Follower {
        let seed = scramble(self.options.seed ^ self.store.stats.ticks).wrapping_add(place as u64);
        let mut engine = Self::with_options(self.options.seed(seed).simplify(false));
        engine.search.channel = Channel::new(board, place);
        engine.question.is_guided = true;
        Follower { engine, assumptions: assumptions.to_vec(), _board: board.clone() }
    }

    /// Gives to the team and takes from it. The trail may be left with literals to propagate.
    #[cold]
    pub(super) fn exchange(&mut self) {
        let Some(board) = self.search.channel.board() else { return self.leave_team() };
        let (tiers, channel) = (self.search.tiers(), &mut self.search.channel);
        let highest_glue = if board.places <= SMALL_TEAM { tiers.middle } else { tiers.core };
        let parcel = channel.pack(&self.store, highest_glue);
        let has_news = channel.place == LEADER
            && channel.compactions_published != self.store.stats.compactions;
        // Clauses with new helpers must not arrive before the store, which has them anyway.
        let inbox = board.trade(channel.place, if has_news { Parcel::default() } else { parcel });
        if let Some(snapshot) = inbox.snapshot {
            self.follow(snapshot.into_store());
        }
        inbox.parcels.iter().for_each(|parcel| self.unpack(parcel));
        if has_news {
            self.search.return_to_root(&mut self.store);
            self.publish(&board);
        }
    }

    pub(super) fn leave_team(&mut self) {
        self.search.channel = Channel::default();
    }

    fn publish(&mut self, board: &Board) {
        self.search.channel.note_common(&self.store);
        board.publish(&self.store);
    }

    /// Goes on with the leader's store in place of its own.
    fn follow(&mut self, mut store: Store) {
        store.stats = self.store.stats;
        self.search.move_to(&mut self.store, &store);
        self.store = store;
        self.search.channel.note_common(&self.store);
        self.ensure_vars(self.store.names.callers_count());
        self.pose_question();
    }

    fn unpack(&mut self, parcel: &Parcel) {
        let mut open = Vec::new();
        for (named, glue) in parcel.clauses() {
            if !self.store.is_refuted() && translate(&self.store, named, &mut open) {
                self.search.adopt_clause(&mut self.store, &mut open, glue);
            }
        }
    }
}

/// Puts the internal literals of a clause in `open`, but for those that are false for good. Returns
/// whether the clause is of use: not if it is true for good, or names a variable that was removed.
fn translate(store: &Store, named: &[Lit], open: &mut Vec<Lit>) -> bool {
    open.clear();
    named.iter().all(|&lit| match locate_name(store, lit) {
        Located::Internal(lit) => {
            let value = store.trail.root_value(lit);
            open.extend((value == Value::Open).then_some(lit));
            value != Value::True
        }
        Located::Constant(value) => !value,
        Located::Removed => false,
    })
}
