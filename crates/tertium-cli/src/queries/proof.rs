use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use tertium::{Error, Outcome, ProofFormat};

use super::question::Asked;
use crate::failure::Failure;
use crate::output::{Compressor, OutputFile, cannot_write};

#[derive(Args, Debug)]
#[command(next_help_heading = "Proof")]
pub(super) struct Proof {
    /// Write a proof here if there is no model, compressed if the name ends in .gz, .xz or .bz2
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
    /// Write the proof even over a file that is named like a problem
    #[arg(short, long)]
    force: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Kind {
    Drat,
    Lrat,
}

impl Proof {
    /// Solves, and leaves the files only if the proof is complete.
    pub(super) fn write(&self, path: &Path, asked: &mut Asked) -> Result<Outcome, Failure> {
        let is_input = asked.contents.is_plain_cnf && asked.assumptions.is_empty();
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
        protect(path, clauses_path.as_deref(), asked.path.as_deref(), self.force)?;
        let proof = OutputFile::create(path)?;
        let clauses = clauses_path.as_deref().map(OutputFile::create).transpose()?;
        let certificate = fill(&proof, path, |steps| {
            asked.solver.certify(asked.assumptions.clone(), steps, self.format())
        })?;
        if certificate.outcome().is_unsat() {
            if let (Some(clauses), Some(path)) = (clauses, clauses_path) {
                fill(&clauses, &path, |output| certificate.write_clauses(output))?;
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

/// Refuses to write over a problem, as `tertium a.cnf b.cnf` would. Not even `force` replaces the input.
fn protect(
    proof: &Path,
    clauses: Option<&Path>,
    input: Option<&Path>,
    force: bool,
) -> Result<(), Failure> {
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
    let endangered = Some(proof).filter(|&proof| is_input(proof) || is_problem(proof) && !force);
    match endangered.or(clauses.filter(|&clauses| is_input(clauses))) {
        Some(path) => Err(Failure::usage(format!(
            "{} holds a problem, so it is not replaced",
            path.display()
        ))),
        None => Ok(()),
    }
}

/// Lets `write` fill `file`, which is compressed if its `path` says so.
fn fill<T>(
    file: &OutputFile,
    path: &Path,
    write: impl FnOnce(&mut Compressor) -> Result<T, Error>,
) -> Result<T, Failure> {
    let failure = |error| cannot_write(path, &error);
    let mut output = Compressor::new(file.writer()?, path).map_err(failure)?;
    match write(&mut output) {
        Ok(result) => output.finish().map(|()| result).map_err(failure),
        Err(Error::Write(error)) => Err(failure(error)),
        Err(other) => Err(other.into()),
    }
}
