use std::io::Write;

use crate::{run_on, scratch};

#[test]
fn verify_accepts_a_proof_and_names_a_wrong_step() {
    let file = scratch("verify").join("square.cnf");
    std::fs::write(&file, "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n").unwrap();
    let verify = |proof| run_on(proof, &["verify", "-q", file.to_str().unwrap(), "-"]);
    for proof in ["1 0\n0\n", "\u{feff}1 0\r\n0\r\n", "a\x02\0a\0", "5 1 0 1 2 0\n6 0 5 3 4 0\n"] {
        verify(proof).prints(0, "s VERIFIED");
    }
    let refused = verify("5 1 0 1 2 0\n6 0 5 3 0\n");
    refused.prints(1, "s NOT VERIFIED");
    assert_eq!(refused.err, "error: standard input: step 2: the hints lead to no conflict\n");
}

#[test]
fn a_compressed_proof_cut_short_after_its_empty_clause_is_refused() {
    let file = scratch("cut-proof").join("clash.cnf");
    std::fs::write(&file, "p cnf 1 2\n1 0\n-1 0\n").unwrap();
    let verify = |proof| run_on(proof, &["verify", "-q", file.to_str().unwrap(), "-"]);
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(format!("0\n{}", "c\n".repeat(200_000)).as_bytes()).unwrap();
    let bytes = gzip.finish().unwrap();
    verify(&bytes[..]).prints(0, "s VERIFIED");
    let refused = verify(&bytes[..bytes.len() - 1]);
    refused.prints(1, "s NOT VERIFIED");
    assert!(refused.err.contains("cut short"), "{}", refused.err);
}
