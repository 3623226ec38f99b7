//! The one interface through which the engine reports each clause that it adds or deletes.
//!
//! A step first [cites](Proof::cite) clauses from which unit propagation derives the new one, by their
//! literals and in about the order of use; root units need no citing. So the engine needs no clause ids,
//! and without a proof each call is one test. The steps that are read off the trail, which are most, give
//! their [`Hints`] instead.

mod drat;
mod hints;
mod lrat;
mod numbers;
mod output;
mod recording;

use std::fmt;
use std::io::{self, Write};

use tertium_cnf::{ClauseSink, Cnf, Lit, Var};

use super::names::Names;
use super::table::{Renumbering, VarMap};
pub(super) use hints::Hints;
use hints::LastBinaries;
use lrat::Lrat;
use output::Output;
use recording::Recording;

/// How a refutation is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProofFormat {
    /// The clauses added and deleted, as text.
    #[default]
    Drat,
    /// The same in bytes, about half the size.
    BinaryDrat,
    /// Text in which each clause also lists those that it follows from, which makes checking quick.
    Lrat,
    /// The same in bytes.
    BinaryLrat,
}

/// Where the steps go. Its literals are [names](super::names).
enum Sink {
    Drat(Output),
    Lrat(Box<Lrat>),
    Recording(Recording),
}

impl Sink {
    /// `clause` follows from `cited` by unit propagation.
    fn add(&mut self, clause: &[Lit], cited: &Cnf) {
        match self {
            Self::Drat(output) => drat::add(output, clause),
            Self::Lrat(lrat) => lrat.add(clause, cited),
            Self::Recording(recording) => recording.add(clause, cited),
        }
    }

    fn delete(&mut self, clause: &[Lit]) {
        match self {
            Self::Drat(output) => drat::delete(output, clause),
            Self::Lrat(lrat) => lrat.delete(clause),
            Self::Recording(_) => {}
        }
    }

    fn output(&mut self) -> Option<&mut Output> {
        match self {
            Self::Drat(output) => Some(output),
            Self::Lrat(lrat) => Some(&mut lrat.output),
            Self::Recording(_) => None,
        }
    }
}

struct Log {
    sink: Sink,
    name_of_internal: VarMap<Var>,
    last_binaries: LastBinaries,
    cited: Cnf,
    named: Vec<Lit>,
    /// The empty clause is the last step.
    is_complete: bool,
}

impl Log {
    fn name(&mut self, clause: &[Lit]) {
        self.named.clear();
        self.named.extend(
            clause.iter().map(|lit| self.name_of_internal[lit.var()].lit(lit.is_positive())),
        );
    }

    /// The clause may come back with another id.
    fn forget_binary(&mut self, clause: &[Lit]) {
        if clause.len() == 2 {
            let last = self.last_binaries.items_mut();
            clause.iter().for_each(|lit| {
                last.get_mut(lit.index()).into_iter().for_each(|last| *last = None)
            });
        }
    }
}

#[derive(Default)]
pub(super) struct Proof {
    log: Option<Box<Log>>,
    wants_citations: bool,
    /// Whether no clause will follow a search, so that a removed one never comes back.
    is_single_run: bool,
}

impl Proof {
    /// A proof about `original_count` clauses. Its file is right only if every variable of the caller
    /// comes before the first search.
    pub(super) fn new(
        writer: Box<dyn Write + Send>,
        format: ProofFormat,
        original_count: usize,
    ) -> Self {
        let output = Output::new(
            writer,
            matches!(format, ProofFormat::BinaryDrat | ProofFormat::BinaryLrat),
        );
        match format {
            ProofFormat::Drat | ProofFormat::BinaryDrat => Self::to(Sink::Drat(output), false),
            ProofFormat::Lrat | ProofFormat::BinaryLrat => {
                Self::to(Sink::Lrat(Box::new(Lrat::new(output, original_count))), true)
            }
        }
    }

    fn to(sink: Sink, wants_citations: bool) -> Self {
        let (name_of_internal, last_binaries, cited, named) = Default::default();
        let log = Log { sink, name_of_internal, last_binaries, cited, named, is_complete: false };
        Self { log: Some(Box::new(log)), wants_citations, is_single_run: false }
    }

    /// A proof for a subsolver, which records what this one would need.
    pub(super) fn nested(&self) -> Self {
        if self.is_on() {
            Self::to(Sink::Recording(Recording::default()), self.wants_citations)
        } else {
            Self::default()
        }
    }

    /// Moves the steps of a nested proof to `outer`, and lists their clauses in `added`.
    pub(super) fn replay(&mut self, outer: &mut Self, outer_vars: &[Var], added: &mut Cnf) {
        let Some(Log { sink: Sink::Recording(recording), named, .. }) = self.log.as_deref_mut()
        else {
            return;
        };
        let Recording { clauses, steps } = std::mem::take(recording);
        let mut steps = steps.into_iter().peekable();
        for (index, clause) in clauses.clauses().enumerate() {
            named.clear();
            named.extend(
                clause.iter().map(|lit| outer_vars[lit.var().index()].lit(lit.is_positive())),
            );
            if steps.next_if_eq(&index).is_some() {
                outer.add(named);
                added.add_clause(named);
            } else {
                outer.cite(named);
            }
        }
    }

    pub(super) fn of_a_single_run(self) -> Self {
        Self { is_single_run: true, ..self }
    }

    #[inline]
    pub(super) fn is_on(&self) -> bool {
        self.log.is_some()
    }

    #[inline]
    pub(super) fn wants_citations(&self) -> bool {
        self.wants_citations
    }

    #[inline]
    fn open_log(&mut self) -> Option<&mut Log> {
        self.log.as_deref_mut().filter(|log| !log.is_complete)
    }

    pub(super) fn learn_names(&mut self, names: &Names) {
        if let Some(log) = &mut self.log {
            let new = Var::first(names.internal_count()).skip(log.name_of_internal.var_count());
            log.name_of_internal.extend(new.map(|var| names.of_internal(var.positive()).var()));
        }
    }

    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        if let Some(log) = &mut self.log {
            log.name_of_internal.renumber(renumbering);
            log.last_binaries = LastBinaries::default();
        }
    }

    /// Counts one of the caller's clauses, given in names and with each literal once.
    #[inline]
    pub(super) fn original(&mut self, named: &[Lit], had_repeats: bool) {
        if let Some(Log { sink: Sink::Lrat(lrat), .. }) = self.open_log() {
            lrat.original(named, had_repeats);
        }
    }

    /// Where to give all the hints of the next step, if it takes hints and nothing has been cited.
    pub(super) fn hints(&mut self) -> Option<Hints<'_>> {
        let Log { sink: Sink::Lrat(lrat), name_of_internal, last_binaries, cited, .. } =
            self.open_log()?
        else {
            return None;
        };
        last_binaries.resize(name_of_internal.var_count(), None);
        cited.is_empty().then_some(Hints { lrat, name_of_internal, last_binaries })
    }

    /// The id of the clause that was added last, or counted as an original one, if clauses have ids.
    #[inline]
    pub(super) fn last_id(&mut self) -> Option<i64> {
        match &self.open_log()?.sink {
            Sink::Lrat(lrat) => Some(lrat.last_held),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn cite(&mut self, clause: &[Lit]) {
        if self.wants_citations
            && let Some(log) = self.open_log()
        {
            log.name(clause);
            log.cited.add_clause(&log.named);
        }
    }

    #[inline]
    pub(super) fn add(&mut self, clause: &[Lit]) {
        if let Some(log) = self.open_log() {
            log.name(clause);
            log.sink.add(&log.named, &log.cited);
            log.cited.truncate(0);
            log.is_complete = clause.is_empty();
        }
    }

    /// Adds `clause`, which is the clause `named` without its literals that are false at the root.
    pub(super) fn add_shortened(&mut self, named: &[Lit], clause: &[Lit]) {
        if let Some(log) = self.open_log() {
            log.cited.add_clause(named);
            self.add(clause);
        }
        if let Some(log) = self.open_log() {
            log.sink.delete(named);
        }
    }

    /// Adds a clause whose first literal is of a new helper variable. For each clause with that literal's
    /// complement, cite it and then their resolvent.
    pub(super) fn add_blocked(&mut self, clause: &[Lit]) {
        if let Some(log) = self.open_log() {
            log.name(clause);
            match &mut log.sink {
                Sink::Lrat(lrat) => lrat.add_blocked(&log.named, &log.cited),
                sink => sink.add(&log.named, &log.cited),
            }
            log.cited.truncate(0);
        }
    }

    /// For [`Self::add_blocked`], cites a clause whose resolvent is always true.
    pub(super) fn cite_tautology(&mut self, clause: &[Lit]) {
        self.cite(clause);
        self.cite(&[]);
    }

    #[inline]
    pub(super) fn delete(&mut self, clause: &[Lit]) {
        if let Some(log) = self.open_log() {
            log.name(clause);
            log.sink.delete(&log.named);
            log.forget_binary(clause);
        }
    }

    /// Deletes the clause of a removed variable, unless it might be restored.
    pub(super) fn shelve(&mut self, clause: &[Lit]) {
        if self.is_single_run {
            self.delete(clause);
        }
    }

    pub(super) fn has_failed(&mut self) -> bool {
        self.log
            .as_mut()
            .and_then(|log| log.sink.output())
            .is_some_and(|output| output.has_failed())
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.log.as_mut().and_then(|log| log.sink.output()).map_or(Ok(()), Output::flush)
    }
}

/// A copy of an engine writes no proof: there is only one writer.
impl Clone for Proof {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl fmt::Debug for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Proof").field("is_on", &self.is_on()).finish_non_exhaustive()
    }
}
