//! Refutations that come with a proof.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tertium_auto::Auto;
use tertium_cnf::{Cnf, dimacs};
use tertium_dpll::{Cdcl, ProofFormat, Status};
use tertium_formula::Formula;
use tertium_limits::{Budget, Stop};
use tertium_plfd::Options;

use crate::search::{FALSE_REFUTATION, Slices, decided};
use crate::translation::Translation;
use crate::{Engine, Error, Outcome, Solver, Statistics};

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
        let budget: Budget = self.settings.budget();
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
        let cnf: &Cnf = translation.cnf();
        let before = Statistics {
            variables: cnf.var_count(),
            clauses: cnf.len(),
            ..self.session.other_work
        };
        let relay = Relay::default();
        let (options, writer) = (self.settings.cdcl_options(), Box::new(relay.clone()));
        let mut slices = Slices::new(&self.settings, before.conflicts);
        // The two kinds of search have the same methods, and no trait in common.
        macro_rules! run {
            ($search:expr) => {{
                let mut search = match $search {
                    Ok(search) => search,
                    Err(stop) => {
                        let outcome: Outcome = Outcome::Unknown(stop);
                        return Ok(Certificate { outcome, translation: Some(translation) });
                    }
                };
                let status: Status = loop {
                    let status: Status = search.solve_within(budget, slices.effort())?;
                    relay.pass_on(proof)?;
                    if !slices.go_on(status, || before.plus(search.statistics())) {
                        break status;
                    }
                };
                self.session.other_work = before.plus(search.statistics());
                let model = || translation.model(&self.theory, assumptions, search.model());
                decided(status).and_then(|has_model| has_model.then(model).transpose())
            }};
        }
        let outcome: Outcome = Outcome::from_search(match self.settings.engine {
            Engine::Cdcl => {
                run!(Cdcl::certify_by_parities(cnf, &Cnf::new(), options, writer, format, budget))
            }
            _ => run!(Auto::certify(cnf, options, writer, format, budget)),
        });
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
