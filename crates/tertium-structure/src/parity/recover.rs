//! Finds equations among clauses that have the same variables.
//!
//! An XOR of k variables is the 2^(k-1) clauses over them whose signs have one parity. Other such clauses may
//! say `x ^ y ^ (a & b)`, which is linear too once each product has a variable of its own.

use rustc_hash::FxHashMap;
use tertium_cnf::{Cnf, Lit, Var};
use tertium_common::scramble;

use super::Equation;
use crate::work::{Halt, Work};

const WIDEST: usize = 16;
/// With products: wider than a gate, and with a small truth table.
const QUADRATIC_WIDTHS: std::ops::RangeInclusive<usize> = 4..=6;

/// A clause and its index.
type Entry<'a> = (&'a [Lit], usize);

pub(super) struct Recovered {
    pub(super) equations: Vec<Equation>,
    /// By clause: whether an equation says what it does.
    pub(super) is_part: Vec<bool>,
    /// The clauses that define the products' variables. It counts all the variables.
    pub(super) products: Cnf,
    product_vars: FxHashMap<[Var; 2], Var>,
}

impl Recovered {
    /// From sorted `clauses`.
    pub(super) fn new(clauses: &Cnf, work: &mut Work<'_>) -> Result<Self, Halt> {
        let mut likely: Vec<Entry<'_>> = likely_parts(clauses, work)?;
        let mut recovered = Self {
            equations: Vec::new(),
            is_part: vec![false; clauses.len()],
            products: Cnf::new(),
            product_vars: FxHashMap::default(),
        };
        recovered.products.ensure_vars(clauses.var_count());
        for bucket in likely.chunk_by_mut(|(a, _), (b, _)| a[0].var() == b[0].var()) {
            work.spend(60 * bucket.len())?;
            bucket.sort_unstable_by(|(a, _), (b, _)| vars(a).cmp(vars(b)).then_with(|| a.cmp(b)));
            for group in bucket.chunk_by(|(a, _), (b, _)| vars(a).eq(vars(b))) {
                if !(recovered.read_xor(group, false) | recovered.read_xor(group, true)) {
                    recovered.read_quadratic(group);
                }
            }
        }
        Ok(recovered)
    }

    /// Returns whether the group has all the clauses with an odd number of negations, or an even one.
    fn read_xor(&mut self, group: &[Entry<'_>], is_odd: bool) -> bool {
        let fits = |(clause, _): &Entry<'_>| {
            clause.iter().fold(!is_odd, |odd, lit| odd ^ lit.is_negative())
        };
        let mut distinct = group.chunk_by(|(a, _), (b, _)| a == b).map(|same| same[0]).filter(fits);
        let Some((first, _)) = distinct.next() else { return false };
        let is_complete: bool = 1 + distinct.count() == 1 << (first.len() - 1);
        if is_complete {
            // Each clause rules out its literals being all false, and together they rule out every even count.
            self.equations.push(Equation::odd_count_of(first));
            group
                .iter()
                .filter(|entry| fits(entry))
                .for_each(|&(_, index)| self.is_part[index] = true);
        }
        is_complete
    }

    /// Takes the group if it says that a sum of variables and of products of disjoint pairs is 0.
    fn read_quadratic(&mut self, group: &[Entry<'_>]) {
        let width: usize = group[0].0.len();
        if !QUADRATIC_WIDTHS.contains(&width) || self.products.var_count() + width > Var::LIMIT {
            return;
        }
        let terms: Vec<usize> = monomials(group, width);
        let products = || terms.iter().filter(|term| term.count_ones() > 1);
        let factors: usize = products().fold(0, |all, term| all | term);
        if products().any(|term| term.count_ones() > 2)
            || factors.count_ones() as usize != 2 * products().count()
        {
            return;
        }
        let mut equation = Equation { vars: Vec::new(), is_odd: false };
        for term in terms {
            let mut factors = vars(group[0].0).zip(0..).filter(|(_, place)| term >> place & 1 == 1);
            match (factors.next(), factors.next()) {
                (Some((a, _)), Some((b, _))) => equation.vars.push(self.product_var(a, b)),
                (Some((var, _)), None) => equation.vars.push(var),
                (None, _) => equation.is_odd = true,
            }
        }
        self.equations.push(equation);
        group.iter().for_each(|&(_, index)| self.is_part[index] = true);
    }

    fn product_var(&mut self, a: Var, b: Var) -> Var {
        *self.product_vars.entry([a, b]).or_insert_with(|| {
            let both: Var = Var::new(self.products.var_count());
            self.products.extend([a, b].map(|factor| [factor.positive(), both.negative()]));
            self.products.extend([[a.negative(), b.negative(), both.positive()]]);
            both
        })
    }
}

/// The clauses that may have enough others with their variables, in the order of their first variable.
fn likely_parts<'a>(clauses: &'a Cnf, work: &mut Work<'_>) -> Result<Vec<Entry<'a>>, Halt> {
    work.spend(clauses.literal_count() + 6 * clauses.len())?;
    let slots: usize = clauses.len().next_power_of_two() * 4;
    let slot = |clause: &[Lit]| {
        vars(clause).fold(0, |hash, var| scramble(hash).wrapping_add(var.index() as u64)) as usize
            % slots
    };
    let enough = |width: usize| -> u16 {
        if QUADRATIC_WIDTHS.contains(&width) { 3 << (width - 3) } else { 1 << (width - 1) }
    };
    let mut counts: Vec<u16> = vec![0; slots];
    let narrow = || clauses.clauses().zip(0..).filter(|(clause, _)| clause.len() <= WIDEST);
    narrow()
        .map(|(clause, _)| slot(clause))
        .for_each(|slot| counts[slot] = counts[slot].saturating_add(1));
    let mut likely: Vec<Entry<'a>> =
        narrow().filter(|(clause, _)| counts[slot(clause)] >= enough(clause.len())).collect();
    work.spend(20 * likely.len())?;
    likely.sort_by_cached_key(|(clause, _)| clause[0].var());
    Ok(likely)
}

/// The polynomial modulo 2 that is 1 just where a clause of the group is false. Each term is a set of places.
fn monomials(group: &[Entry<'_>], width: usize) -> Vec<usize> {
    let mut table: [bool; 64] = [false; 64];
    for (clause, _) in group {
        table[clause.iter().rfold(0, |row, lit| 2 * row + usize::from(lit.is_negative()))] = true;
    }
    for bit in (0..width).map(|place| 1 << place) {
        (0..1 << width)
            .filter(|row| row & bit != 0)
            .for_each(|row: usize| table[row] ^= table[row ^ bit]);
    }
    (0..1 << width).filter(|&term| table[term]).collect()
}

fn vars(clause: &[Lit]) -> impl Iterator<Item = Var> {
    clause.iter().map(|lit| lit.var())
}
