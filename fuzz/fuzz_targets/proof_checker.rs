//! A real proof, changed here and there, never refutes a formula that has been changed to have a model.

#![no_main]

use arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use tertium_check::{Checker, Format};
use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_dpll::{CdclOptions, ProofFormat};
use tertium_fuzz::FREE;
use tertium_fuzz::clauses::{clause_set, literals};
use tertium_fuzz::proofs::refutation;
use tertium_fuzz::rows::Rows;

/// An addition or a deletion, with the zeros that end its lists.
#[derive(Clone)]
struct Step {
    is_deletion: bool,
    numbers: Vec<i64>,
}

fuzz_target!(|bytes: &[u8]| run(&mut Unstructured::new(bytes)).unwrap_or_default());

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let (has_hints, seed): (bool, u8) = input.arbitrary()?;
    let cnf: Cnf = barely_unsatisfiable(input)?;
    let written: ProofFormat = if has_hints { ProofFormat::Lrat } else { ProofFormat::Drat };
    let proof: Vec<u8> =
        refutation(&cnf, CdclOptions::new().seed(seed.into()), written).expect("no model");
    let mut steps: Vec<Step> = String::from_utf8_lossy(&proof).lines().map(Step::parse).collect();
    let formats: [Format; 2] = if has_hints {
        [Format::Lrat, Format::BinaryLrat]
    } else {
        [Format::Drat, Format::BinaryDrat]
    };
    assert!(formats.iter().all(|&format| is_accepted(&cnf, &steps, format)));

    // Mostly the last clause, without which there is a model.
    let index: usize = cnf.len() - 1 - input.choose_index(cnf.len())? * input.choose_index(2)?;
    let weaker: Cnf = weaken(input, &cnf, index)?;
    let has_model: bool = Rows::of(&weaker).count() > 0;
    for _ in 0..12 {
        let opening: Vec<Step> = smuggle(input, &weaker, index, cnf.clause(index), has_hints)?;
        for proof in [&steps, &[opening, steps.clone()].concat()] {
            let is_refuted: bool =
                formats.iter().any(|&format| is_accepted(&weaker, proof, format));
            assert!(!(has_model && is_refuted));
        }
        if input.is_empty() {
            break;
        }
        mutate(input, &mut steps, &weaker, has_hints)?;
    }
    Ok(())
}

/// Rules out one model after another, so that the last clause is needed.
fn barely_unsatisfiable(input: &mut Unstructured<'_>) -> Result<Cnf> {
    let given: Cnf = clause_set(input, 12)?;
    let mut cnf: Cnf = Cnf::new();
    cnf.ensure_vars(given.var_count());
    let (mut rows, mut given) = (Rows::of(&cnf), given.clauses());
    while let Some(model) = rows.first() {
        let clause: Vec<Lit> = match given.next() {
            Some(clause) => clause.to_vec(),
            None => literals(input, cnf.var_count(), 3)?
                .into_iter()
                .map(|lit| lit ^ model.satisfies(lit))
                .collect(),
        };
        rows.require(&clause);
        cnf.add_clause(&clause);
    }
    Ok(cnf)
}

/// Every clause keeps its place, and so its id.
fn weaken(input: &mut Unstructured<'_>, cnf: &Cnf, index: usize) -> Result<Cnf> {
    let mut clauses: Vec<Vec<Lit>> = cnf.clauses().map(<[Lit]>::to_vec).collect();
    let clause: &mut Vec<Lit> = &mut clauses[index];
    if input.arbitrary()? {
        clause.pop();
    }
    clause.extend(literals(input, cnf.var_count() + 1, 1)?);
    Ok(clauses.into_iter().collect())
}

/// Steps that claim `lost` as a lemma, in the place of the clause at `index`. If a checker lets them
/// pass, the real proof does the rest.
fn smuggle(
    input: &mut Unstructured<'_>,
    cnf: &Cnf,
    index: usize,
    lost: &[Lit],
    has_hints: bool,
) -> Result<Vec<Step>> {
    let mut lemma: Vec<Lit> = lost.to_vec();
    lemma.rotate_left(input.choose_index(lost.len().max(1))?);
    let literals: Vec<i64> = lemma.iter().map(|lit| lit.to_dimacs().into()).chain([0]).collect();
    let add = |parts: &[&[i64]]| Step { is_deletion: false, numbers: parts.concat() };
    if !has_hints {
        return Ok(vec![add(&[&literals])]);
    }
    let mut hints: Vec<i64> = Vec::new();
    for (id, clause) in (1..).zip(cnf.clauses()) {
        let is_candidate: bool = lemma.first().is_some_and(|&pivot| clause.contains(&!pivot));
        match input.int_in_range(0..=15)? {
            0..8 if is_candidate => hints.push(-id),
            15 => hints.push(id),
            _ => {}
        }
    }
    let (id, spare): (i64, i64) = (index as i64 + 1, 1 << 40);
    Ok(vec![
        add(&[&[spare], &literals, &hints, &[0]]),
        Step { is_deletion: true, numbers: vec![id, 0] },
        add(&[&[id], &literals, &[spare, 0]]),
    ])
}

fn mutate(
    input: &mut Unstructured<'_>,
    steps: &mut Vec<Step>,
    cnf: &Cnf,
    has_hints: bool,
) -> Result<()> {
    let last_id: i64 = (cnf.len() + steps.len()) as i64;
    let at: usize = input.int_in_range(0..=steps.len())?;
    let kind: u8 = input.int_in_range(0..=7)?;
    if at == steps.len() || kind < 3 {
        let step: Step = Step::invent(input, cnf, has_hints.then_some(last_id), kind == 0)?;
        steps.insert(at, step);
        return Ok(());
    }
    let place: usize = input.choose_index(steps[at].numbers.len())?;
    match kind {
        3 => drop(steps.remove(at)),
        4 => steps.insert(input.choose_index(steps.len())?, steps[at].clone()),
        5 => steps[at].numbers[place] *= -1,
        6 if steps[at].numbers[place] != 0 => drop(steps[at].numbers.remove(place)),
        _ => steps[at].numbers.insert(place, input.int_in_range(-last_id..=last_id)?),
    }
    Ok(())
}

fn is_accepted(cnf: &Cnf, steps: &[Step], format: Format) -> bool {
    let proof: Vec<u8> = steps.iter().flat_map(|step| step.bytes(format)).collect();
    let checker: Checker = Checker::new().format(format);
    [false, true].iter().any(|&all| checker.every_lemma(all).check(cnf, &*proof, &FREE).is_ok())
}

impl Step {
    fn parse(line: &str) -> Self {
        let deleted: Option<&str> = line.split_once('d').map(|(_, deleted)| deleted);
        let numbers = deleted.unwrap_or(line).split_whitespace().map(str::parse::<i64>);
        Self {
            is_deletion: deleted.is_some(),
            numbers: numbers.map(|number| number.expect("a number")).collect(),
        }
    }

    /// The deletion of one of the formula's clauses, or a short lemma that may well be RAT. Only LRAT has a `last_id`.
    fn invent(
        input: &mut Unstructured<'_>,
        cnf: &Cnf,
        last_id: Option<i64>,
        is_deletion: bool,
    ) -> Result<Self> {
        let (index, width): (usize, usize) =
            (input.choose_index(cnf.len())?, input.int_in_range(0..=3)?);
        let clause: Vec<Lit> = if is_deletion {
            cnf.clause(index).to_vec()
        } else {
            literals(input, cnf.var_count() + 2, width)?
        };
        let mut numbers: Vec<i64> =
            clause.iter().map(|lit| lit.to_dimacs().into()).chain([0]).collect();
        match last_id {
            Some(_) if is_deletion => numbers = vec![index as i64 + 1, 0],
            Some(last_id) => {
                numbers.insert(0, last_id + 1 - input.int_in_range(0..=last_id)?);
                for _ in 0..input.int_in_range(0..=6)? {
                    numbers.push(input.int_in_range(1..=last_id)? * input.choose(&[1, 1, -1])?);
                }
                numbers.push(0);
            }
            None => {}
        }
        Ok(Self { is_deletion, numbers })
    }

    fn bytes(&self, format: Format) -> Vec<u8> {
        let opening: &str = match (format, self.is_deletion) {
            (Format::Drat | Format::Lrat, false) => "",
            (Format::Drat, true) => "d ",
            (Format::Lrat, true) => "1 d ",
            (_, is_deletion) => {
                let tag: u8 = if is_deletion { b'd' } else { b'a' };
                return [tag]
                    .into_iter()
                    .chain(self.numbers.iter().flat_map(groups_of_seven_bits))
                    .collect();
            }
        };
        let words: Vec<String> = self.numbers.iter().map(i64::to_string).collect();
        format!("{opening}{}\n", words.join(" ")).into_bytes()
    }
}

fn groups_of_seven_bits(number: &i64) -> impl Iterator<Item = u8> + use<> {
    let code: u64 = number.unsigned_abs() << 1 | u64::from(number.is_negative());
    std::iter::successors(Some(code), |&rest| (rest > 0x7f).then_some(rest >> 7))
        .map(|rest| rest as u8 & 0x7f | u8::from(rest > 0x7f) << 7)
}
