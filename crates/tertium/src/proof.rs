//! Refutations that come with a proof.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tertium_auto::CertifiedAuto;
use tertium_cnf::dimacs;
use tertium_dpll::ProofFormat;
use tertium_engine::Step;
use tertium_formula::Formula;
use tertium_limits::{Budget, Stop};
use tertium_plfd::Options;

use crate::search::FALSE_REFUTATION;
use crate::translation::Translation;
use crate::{Engine, Error, Outcome, Solver, Statistics};

/// Some tens of milliseconds, after which the proof so far goes to the caller's writer.
const TICKS_BETWEEN_WRITES: u64 = 1 << 20;

/// The outcome of a search that wrote a proof, with the clauses that the proof speaks of.
#[derive(Clone, Debug)]
pub struct Certificate {
    outcome: Outcome,
    translation: Option<Translation>,
}

impl Certificate {
    /// What the search found. The proof is complete only if this is [`Outcome::Unsat`].
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// Writes, in DIMACS, the clauses that the proof refutes: the encoding of the rules and the
    /// assumptions, after the clauses of a DIMACS file.
    ///
    /// # Errors
    /// If a write fails, or the search stopped before the rules were encoded.
    pub fn write_clauses(&self, output: impl Write) -> Result<(), Error> {
        let reason: &str = "the search stopped before the rules were encoded";
        Ok(dimacs::write(
            self.translation.as_ref().ok_or(Error::NoProof { reason })?.cnf(),
            output,
        )?)
    }
}

impl Solver {
    /// As [`check_assuming`](Self::check_assuming), and streams a proof to `proof`. The search starts
    /// afresh, and uses only what it can certify.
    ///
    /// ```
    /// use tertium::{ProofFormat, Solver};
    ///
    /// let mut solver = Solver::parse("var x, y, z: 1..=2; all_different(x, y, z)")?;
    /// let (mut proof, mut clauses) = (Vec::new(), Vec::new());
    /// let certificate = solver.certify([], &mut proof, ProofFormat::Lrat)?;
    /// assert!(certificate.outcome().is_unsat());
    /// certificate.write_clauses(&mut clauses)?;
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a write fails, or a variable is not this solver's. [`Error::NoProof`] with threads, or with
    /// an engine other than [`Engine::Auto`] and [`Engine::Cdcl`].
    pub fn certify(
        &mut self,
        assumptions: impl IntoIterator<Item = Formula>,
        mut proof: impl Write,
        format: ProofFormat,
    ) -> Result<Certificate, Error> {
        let budget = self.check_budget();
        let assumptions: Vec<Formula> = self.admit(assumptions)?;
        if let Some(reason) = self.obstacle_to_proofs() {
            return Err(Error::NoProof { reason });
        }
        let mut certificate = self.search_with_proof(&assumptions, &mut proof, format, &budget)?;
        if certificate.outcome.is_unsat()
            && self.settings.check_refutations
            && let Err(stop) = self.confirm_refutation(&assumptions, &budget)
        {
            certificate.outcome = Outcome::Unknown(stop);
        }
        Ok(certificate)
    }

    fn obstacle_to_proofs(&self) -> Option<&'static str> {
        if !self.settings.engine.learns() {
            Some("only the engines `auto` and `cdcl` write one")
        } else if self.settings.helpers > 0 {
            Some("only a search on one thread writes one")
        } else if self.theory.file().is_some_and(|file| file.document().is_renumbered()) {
            Some("the file's variable numbers are too large and sparse; number them from 1")
        } else {
            None
        }
    }

    /// Refutes the rules and assumptions again, and has the checker read the proof.
    pub(crate) fn confirm_refutation(
        &mut self,
        assumptions: &[Formula],
        budget: &Budget,
    ) -> Result<(), Stop> {
        budget.ledger().inspect(|ledger| ledger.renew_conflicts());
        let mut proof: Vec<u8> = Vec::new();
        let certificate =
            self.search_with_proof(assumptions, &mut proof, ProofFormat::BinaryLrat, budget);
        let translation: Translation = match certificate.expect("a vector takes every write") {
            Certificate { outcome: Outcome::Unsat, translation: Some(translation) } => translation,
            Certificate { outcome: Outcome::Unknown(stop), .. } => return Err(stop),
            _ => return Err(FALSE_REFUTATION),
        };
        let checker = tertium_check::Checker::new().format(tertium_check::Format::BinaryLrat);
        match checker.check(translation.cnf(), &proof[..], budget) {
            Ok(_) => Ok(()),
            Err(tertium_check::Error::Stopped(stop)) => Err(stop),
            Err(_) => Err(Stop::Fault("the checker refuses its proof")),
        }
    }

    fn search_with_proof(
        &mut self,
        assumptions: &[Formula],
        proof: &mut dyn Write,
        format: ProofFormat,
        budget: &Budget,
    ) -> io::Result<Certificate> {
        let options: Options = Options::new().structure(false);
        let translation = match Translation::whole(&self.theory, assumptions, options, budget) {
            Ok(translation) => translation,
            Err(stop) => {
                return Ok(Certificate { outcome: Outcome::Unknown(stop), translation: None });
            }
        };
        let cnf = translation.cnf();
        let (variables, clauses) = (cnf.var_count(), cnf.len());
        let before = Statistics { variables, clauses, ..self.session.other_work };
        budget.ledger().inspect(|ledger| ledger.note_size(variables, clauses));
        let (relay, options) = (Relay::default(), self.settings.engines().main);
        let (writer, uses_specialists) =
            (Box::new(relay.clone()), self.settings.engine != Engine::Cdcl);
        let found = match CertifiedAuto::new(cnf, options, uses_specialists, writer, format, budget)
        {
            Err(stop) => Err(stop),
            Ok(mut search) => loop {
                let step = search.search(TICKS_BETWEEN_WRITES, budget)?;
                self.session.other_work = before.plus(search.work());
                relay.pass_on(proof)?;
                match step {
                    Ok(Step::Paused) => {}
                    Ok(Step::Sat) => {
                        break translation
                            .model(&self.theory, assumptions, search.model())
                            .map(Some);
                    }
                    Ok(Step::Unsat) => break Ok(None),
                    Err(stop) => break Err(stop),
                }
            },
        };
        let outcome = Outcome::from_search(found);
        proof.flush()?;
        Ok(Certificate { outcome, translation: Some(translation) })
    }
}

/// Holds one slice's proof steps. The engine must own its writer, and the caller's may be borrowed.
#[derive(Clone, Default)]
struct Relay(Arc<Mutex<Vec<u8>>>);

impl Relay {
    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn pass_on(&self, output: &mut dyn Write) -> io::Result<()> {
        let mut bytes = self.bytes();
        output.write_all(&bytes)?;
        bytes.clear();
        Ok(())
    }
}

impl Write for Relay {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
