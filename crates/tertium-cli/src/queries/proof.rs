use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use tertium::{Certificate, Error, Outcome, ProofFormat};

use super::question::Asked;
use crate::failure::Failure;
use crate::input::Format;
use crate::output::{OutputFile, cannot_write};

#[derive(Args, Debug)]
#[command(next_help_heading = "Proof")]
pub(super) struct Proof {
    /// Write a proof here if there is no model
    #[arg(long = "proof", value_name = "FILE")]
    pub(super) path: Option<PathBuf>,
    /// The proof's format
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t = Kind::Drat)]
    proof_format: Kind,
    /// Write the proof in the binary form of its format
    #[arg(long)]
    binary_proof: bool,
    /// Write the refuted clauses here [default: the proof's name with `.cnf` added, unless the input is those clauses]
    #[arg(long, value_name = "FILE")]
    proof_clauses: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Kind {
    Drat,
    Lrat,
}

impl Proof {
    /// Solves, and leaves the files only if the proof is complete.
    pub(super) fn write(&self, path: &Path, asked: &mut Asked) -> Result<Outcome, Failure> {
        let is_input: bool =
            matches!(asked.format, Format::Cnf | Format::Numbers) && asked.assumptions.is_empty();
        let clauses_path: Option<PathBuf> = match &self.proof_clauses {
            None if is_input => None,
            None if path.exists() && !path.is_file() => {
                return Err(Failure::usage(
                    "say with --proof-clauses where the refuted clauses go",
                ));
            }
            None => Some(path.with_added_extension("cnf")),
            given => given.clone(),
        };
        protect(path, clauses_path.as_deref(), asked.path.as_deref())?;
        let proof = OutputFile::create(path)?;
        let clauses: Option<OutputFile> =
            clauses_path.as_deref().map(OutputFile::create).transpose()?;
        let certificate: Certificate = (asked.solver)
            .certify(asked.assumptions.clone(), proof.writer()?, self.format())
            .map_err(|error| writing(path, error))?;
        if certificate.outcome().is_unsat() {
            if let (Some(clauses), Some(path)) = (clauses, clauses_path) {
                certificate
                    .write_clauses(clauses.writer()?)
                    .map_err(|error| writing(&path, error))?;
                clauses.commit()?;
            }
            proof.commit()?;
        }
        Ok(certificate.outcome().clone())
    }

    fn format(&self) -> ProofFormat {
        match (self.proof_format, self.binary_proof) {
            (Kind::Drat, false) => ProofFormat::Drat,
            (Kind::Drat, true) => ProofFormat::BinaryDrat,
            (Kind::Lrat, false) => ProofFormat::Lrat,
            (Kind::Lrat, true) => ProofFormat::BinaryLrat,
        }
    }
}

/// Refuses to write over a problem, as `tertium a.cnf b.cnf` would.
fn protect(proof: &Path, clauses: Option<&Path>, input: Option<&Path>) -> Result<(), Failure> {
    if proof == "-" {
        return Err(Failure::usage("a proof needs a file; standard output has the answer"));
    }
    let input: Option<PathBuf> = input.and_then(|input| input.canonicalize().ok());
    let is_input = |path: &Path| path.is_file() && path.canonicalize().ok() == input;
    let is_problem = |path: &Path| {
        let name: String = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let name: &str =
            [".gz", ".xz", ".bz2"].iter().fold(&name, |name, end| name.trim_end_matches(end));
        path.is_file()
            && [".cnf", ".dimacs", ".wcnf", ".plfd"].iter().any(|end| name.ends_with(end))
    };
    let endangered = Some(proof).filter(|&proof| is_input(proof) || is_problem(proof));
    match endangered.or(clauses.filter(|&clauses| is_input(clauses))) {
        Some(path) => Err(Failure::usage(format!(
            "{} holds a problem, so it is not replaced",
            path.display()
        ))),
        None => Ok(()),
    }
}

fn writing(path: &Path, error: Error) -> Failure {
    match error {
        Error::Write(error) => cannot_write(path, &error),
        other => other.into(),
    }
}
