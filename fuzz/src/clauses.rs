//! Clauses with the structure that simplification and the specialists look for.

use arbitrary::{Result, Unstructured};
use tertium_cnf::{Cnf, Lit, Var};

/// A clause set with up to `most_vars` variables, and a few constraints for each.
pub fn clause_set(input: &mut Unstructured<'_>, most_vars: usize) -> Result<Cnf> {
    let mut cnf: Cnf = Cnf::new();
    cnf.ensure_vars(input.int_in_range(1..=most_vars)?);
    for _ in 0..input.int_in_range(0..=5 * cnf.var_count())? {
        if !input.is_empty() {
            cnf.extend(constraint(input, cnf.var_count())?);
        }
    }
    Ok(cnf)
}

/// Literals that may repeat and clash.
pub fn literals(input: &mut Unstructured<'_>, var_count: usize, count: usize) -> Result<Vec<Lit>> {
    (0..count).map(|_| Ok(Lit::from_code(input.choose_index(2 * var_count)? as u32))).collect()
}

/// The clauses of one constraint.
pub fn constraint(input: &mut Unstructured<'_>, var_count: usize) -> Result<Vec<Vec<Lit>>> {
    let kind: u8 = input.arbitrary()?;
    let width: usize = match kind {
        0..160 => 3,
        160..176 => 2,
        254 => input.int_in_range(0..=1)?,
        _ => input.int_in_range(2..=5)?,
    };
    let own: Vec<Lit> = literals(input, var_count, width)?;
    Ok(match kind {
        200..216 => conjunction(own[0], &own[1..]),
        216..228 => odd_parity(&own),
        228..236 => at_most_one(&own),
        236..246 => {
            let [then, otherwise] = [own[width - 1], literals(input, var_count, 1)?[0]];
            choice(own[0], own[1], then, otherwise)
        }
        246..=253 => {
            let others: Vec<Lit> = literals(input, var_count, 3)?;
            let products =
                own.iter().flat_map(|&lit| others.windows(2).map(move |w| vec![lit, w[0], w[1]]));
            products.collect()
        }
        255 => placement(own[0].var(), width, input.int_in_range(width - 1..=width)?, var_count),
        _ => vec![own],
    })
}

fn conjunction(output: Lit, inputs: &[Lit]) -> Vec<Vec<Lit>> {
    let if_all: Vec<Lit> = inputs.iter().map(|&lit| !lit).chain([output]).collect();
    inputs.iter().map(|&lit| vec![lit, !output]).chain([if_all]).collect()
}

fn odd_parity(literals: &[Lit]) -> Vec<Vec<Lit>> {
    let rule_out =
        |row: u32| (0..).zip(literals).map(|(bit, &lit)| lit ^ (row >> bit & 1 == 1)).collect();
    (0..1_u32 << literals.len()).filter(|row| row.count_ones() % 2 == 0).map(rule_out).collect()
}

fn at_most_one(literals: &[Lit]) -> Vec<Vec<Lit>> {
    let with_earlier =
        |(at, &lit): (usize, &Lit)| literals[..at].iter().map(move |&other| vec![!lit, !other]);
    literals.iter().enumerate().flat_map(with_earlier).collect()
}

fn choice(output: Lit, condition: Lit, then: Lit, otherwise: Lit) -> Vec<Vec<Lit>> {
    let copy =
        |unless: Lit, value: Lit| [vec![unless, value, !output], vec![unless, !value, output]];
    [copy(!condition, then), copy(condition, otherwise)].concat()
}

/// Each item has a slot to itself. The variables run on from `first`, and wrap around.
fn placement(first: Var, items: usize, slots: usize, var_count: usize) -> Vec<Vec<Lit>> {
    let is_in = |item: usize, slot: usize| {
        Var::new((first.index() + item * slots + slot) % var_count).positive()
    };
    let somewhere = (0..items).map(|item| (0..slots).map(|slot| is_in(item, slot)).collect());
    let alone = (0..slots).flat_map(|slot| {
        at_most_one(&(0..items).map(|item| is_in(item, slot)).collect::<Vec<Lit>>())
    });
    somewhere.chain(alone).collect()
}
