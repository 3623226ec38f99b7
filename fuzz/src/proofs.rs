//! The main engine's own proofs.

use std::io::{self, Write};
use std::sync::mpsc::{Sender, channel};

use tertium_cnf::Cnf;
use tertium_dpll::{Cdcl, CdclOptions, Effort, ProofFormat, Status};

use crate::FREE;

/// A refutation of `cnf`, or none if it has a model. Either answer has been checked.
pub fn refutation(cnf: &Cnf, options: CdclOptions, format: ProofFormat) -> Option<Vec<u8>> {
    let (sender, chunks) = channel::<Vec<u8>>();
    let mut search = Cdcl::certify(cnf, options, Box::new(Forward(sender)), format);
    let status: Status =
        search.solve_within(&FREE, Effort::unlimited()).expect("a proof in memory");
    if status == Status::Sat {
        assert!(cnf.is_satisfied_by(search.model()));
        return None;
    }
    assert_eq!(status, Status::Unsat);
    let proof: Vec<u8> = chunks.try_iter().flatten().collect();
    let checker = tertium_check::Checker::new().every_lemma(true);
    checker.check(cnf, &*proof, &FREE).expect("the engine's proof is accepted");
    Some(proof)
}

struct Forward(Sender<Vec<u8>>);

impl Write for Forward {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
