use tertium_check::{Checker, Error, Format, Reason, Report};
use tertium_cnf::{Cnf, Lit};
use tertium_limits::Budget;

pub(crate) const FORMATS: [Format; 4] =
    [Format::Drat, Format::BinaryDrat, Format::Lrat, Format::BinaryLrat];

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Add { id: i64, lemma: Vec<i32>, hints: Vec<i64> },
    Delete { id: i64, clause: Vec<i32> },
}

pub(crate) fn cnf(clauses: &[Vec<i32>]) -> Cnf {
    let lits = |clause: &Vec<i32>| {
        clause.iter().map(|&n| Lit::from_dimacs(n).unwrap()).collect::<Vec<_>>()
    };
    clauses.iter().map(lits).collect()
}

pub(crate) fn write(steps: &[Step], format: Format) -> Vec<u8> {
    let binary = matches!(format, Format::BinaryDrat | Format::BinaryLrat);
    let lrat = matches!(format, Format::Lrat | Format::BinaryLrat);
    let wide = |clause: &[i32]| clause.iter().map(|&n| i64::from(n)).chain([0]).collect::<Vec<_>>();
    let mut bytes = Vec::new();
    for step in steps {
        let (tag, text_tag, numbers) = match step {
            Step::Add { id, lemma, hints } if lrat => {
                (b'a', "", [&[*id], &wide(lemma)[..], hints, &[0]].concat())
            }
            Step::Add { lemma, .. } => (b'a', "", wide(lemma)),
            Step::Delete { id, .. } if lrat => (b'd', "1 d ", vec![*id, 0]),
            Step::Delete { clause, .. } => (b'd', "d ", wide(clause)),
        };
        if binary {
            bytes.push(tag);
            for number in numbers {
                let mut code = 2 * number.unsigned_abs() + u64::from(number < 0);
                while code > 127 {
                    bytes.push(code as u8 | 128);
                    code >>= 7;
                }
                bytes.push(code as u8);
            }
        } else {
            let words: Vec<String> = numbers.iter().map(i64::to_string).collect();
            bytes.extend(format!("{text_tag}{}\n", words.join(" ")).bytes());
        }
    }
    bytes
}

pub(crate) fn verdict(
    checker: Checker,
    cnf: &Cnf,
    proof: impl AsRef<[u8]>,
) -> Result<Report, (u64, Reason)> {
    checker.check(cnf, proof.as_ref(), &Budget::unlimited()).map_err(|error| match error {
        Error::Refused { step, reason } => (step, reason),
        other => panic!("no verdict: {other}"),
    })
}
