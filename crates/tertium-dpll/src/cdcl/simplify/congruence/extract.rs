//! Recognises gates among the essential clauses of a clean store.

use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::smallvec;
use tertium_cnf::{Lit, Var};

use super::gate::{Function, Gate, Inputs, Kind};
use crate::cdcl::store::{ClauseRef, Meta, Store};

const WIDEST_AND: usize = 64;
const LONGEST_XOR_CLAUSE: usize = 5;
/// Bounds the pairs when many literals equal one output under the same condition.
const MOST_BRANCHES: usize = 4;

fn sorted<const N: usize>(mut literals: [Lit; N]) -> [Lit; N] {
    literals.sort_unstable();
    literals
}

fn rotations([first, second, third]: [Lit; 3]) -> [[Lit; 3]; 3] {
    [[first, second, third], [second, third, first], [third, first, second]]
}

pub(super) fn gates(store: &mut Store) -> Vec<Gate> {
    let mut binaries =
        FxHashSet::with_capacity_and_hasher(store.watches.all_binaries().count(), FxBuildHasher);
    binaries.extend(store.watches.all_binaries());
    let is_ternary =
        |clause: ClauseRef| <[Lit; 3]>::try_from(store.arena.literals(clause)).ok().map(sorted);
    let ternaries: Vec<[Lit; 3]> = store.arena.essential_clauses().filter_map(is_ternary).collect();
    add_resolvents(store, &ternaries, &mut binaries);
    let mut gates = Vec::with_capacity(store.essential_count());
    find_ands(store, &binaries, &mut gates);
    drop(binaries);
    find_xors(store, &mut gates);
    find_if_then_elses(&ternaries, &mut gates);
    store.stats.ticks += (store.essential_count() + 10 * ternaries.len() + gates.len()) as u64;
    gates
}

/// `a ∨ b ∨ c` and `¬a ∨ b` give `b ∨ c`, which may complete an AND.
fn add_resolvents(store: &mut Store, ternaries: &[[Lit; 3]], binaries: &mut FxHashSet<[Lit; 2]>) {
    for ternary in ternaries {
        for [pivot, first, second] in rotations(*ternary) {
            if !store.watches.binaries(!pivot).is_empty()
                && let Some(partner) = [[!pivot, first], [!pivot, second]]
                    .into_iter()
                    .find(|&pair| binaries.contains(&sorted(pair)))
                && binaries.insert(sorted([first, second]))
            {
                store.proof.cite(&partner);
                store.proof.cite(ternary);
                store.derive(&[first, second], Meta::ESSENTIAL);
            }
        }
    }
}

fn find_ands(store: &Store, binaries: &FxHashSet<[Lit; 2]>, gates: &mut Vec<Gate>) {
    for literals in store.arena.essential_clauses().map(|clause| store.arena.literals(clause)) {
        if literals.len() > WIDEST_AND + 1 {
            continue;
        }
        for &output in
            literals.iter().filter(|&&lit| store.watches.binaries(!lit).len() + 1 >= literals.len())
        {
            let inputs = literals.iter().filter(|&&lit| lit != output).map(|&lit| !lit);
            if inputs.clone().all(|input| binaries.contains(&sorted([!output, input]))) {
                gates.push(Gate {
                    output,
                    function: Function { kind: Kind::And, inputs: inputs.collect() },
                });
            }
        }
    }
}

fn find_xors(store: &Store, gates: &mut Vec<Gate>) {
    // Each clause as its variables in order, padded with the last, and a bit for each negative literal.
    let mut shapes: Vec<([Var; LONGEST_XOR_CLAUSE], u8, u8)> =
        Vec::with_capacity(store.essential_count());
    for literals in store.arena.essential_clauses().map(|clause| store.arena.literals(clause)) {
        if literals.len() <= LONGEST_XOR_CLAUSE {
            let mut literals = Inputs::from_slice(literals);
            literals.sort_unstable();
            let vars = std::array::from_fn(|index| literals[index.min(literals.len() - 1)].var());
            let signs =
                literals.iter().fold(0, |signs, lit| signs << 1 | u8::from(lit.is_negative()));
            shapes.push((vars, literals.len() as u8, signs));
        }
    }
    shapes.sort_unstable();
    shapes.dedup();
    for same_vars in shapes.chunk_by(|left, right| left.0 == right.0) {
        let vars = &same_vars[0].0[..same_vars[0].1.into()];
        for parity in 0..2 {
            if same_vars.iter().filter(|shape| shape.2.count_ones() % 2 == parity).count()
                < 1 << (vars.len() - 1)
            {
                continue;
            }
            // These clauses rule out every assignment whose number of true variables has that parity.
            for &output in vars {
                let inputs =
                    vars.iter().filter(|&&var| var != output).map(|var| var.positive()).collect();
                gates.push(Gate {
                    output: output.lit(parity == 1),
                    function: Function { kind: Kind::Xor, inputs },
                });
            }
        }
    }
}

fn find_if_then_elses(ternaries: &[[Lit; 3]], gates: &mut Vec<Gate>) {
    let known: FxHashSet<[Lit; 3]> = ternaries.iter().copied().collect();
    // An output, a condition, and the literal that the output equals under it.
    let mut branches: Vec<(Var, Lit, Lit)> = Vec::new();
    for [guard, first, second] in ternaries.iter().copied().flat_map(rotations) {
        if first.is_positive() && known.contains(&sorted([guard, !first, !second])) {
            branches.push((first.var(), !guard, !second));
            branches.push((second.var(), !guard, first ^ second.is_positive()));
        }
    }
    branches.sort_unstable();
    branches.dedup();
    for group in branches.chunk_by(|left, right| (left.0, left.1.var()) == (right.0, right.1.var()))
    {
        let (thens, otherwises) =
            group.split_at(group.partition_point(|branch| branch.1.is_positive()));
        for &(output, condition, then) in thens.iter().take(MOST_BRANCHES) {
            for &(_, _, otherwise) in
                otherwises.iter().take(MOST_BRANCHES).filter(|branch| branch.2 != !then)
            {
                let function = Function {
                    kind: Kind::IfThenElse,
                    inputs: smallvec![condition, then, otherwise],
                };
                gates.push(Gate { output: output.positive(), function });
            }
        }
    }
}
