use rand::Rng;
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{ClauseSink, Cnf, Lit, Var};

fn cell(row: usize, column: usize, columns: usize) -> Lit {
    Var::new(row * columns + column).positive()
}

/// An odd number of `literals` are true.
pub(crate) fn xor(cnf: &mut Cnf, literals: &[Lit]) {
    for flips in (0..1_u32 << literals.len()).filter(|flips| flips.count_ones() % 2 == 0) {
        cnf.add_clause(
            &literals
                .iter()
                .zip(0..)
                .map(|(&lit, bit)| lit ^ (flips >> bit & 1 == 1))
                .collect::<Vec<_>>(),
        );
    }
}

pub(crate) fn at_least(cnf: &mut Cnf, literals: &[Lit], bound: usize) {
    for subset in (0..1_u32 << literals.len())
        .filter(|subset| subset.count_ones() as usize == literals.len() + 1 - bound)
    {
        cnf.add_clause(
            &literals
                .iter()
                .zip(0..)
                .filter(|(_, bit)| subset >> bit & 1 == 1)
                .map(|(&lit, _)| lit)
                .collect::<Vec<_>>(),
        );
    }
}

/// At most one of `literals`, by a clause for each pair.
pub(crate) fn pairwise(cnf: &mut Cnf, literals: &[Lit]) {
    cnf.extend(
        complete_graph(literals.len()).into_iter().map(|(a, b)| [!literals[a], !literals[b]]),
    );
}

/// At most one of `literals`, with a helper variable for "one so far".
pub(crate) fn ladder(cnf: &mut Cnf, literals: &[Lit]) {
    let mut so_far = literals[0];
    for &lit in &literals[1..] {
        let next = cnf.new_var().positive();
        cnf.extend([[!so_far, !lit], [!so_far, next], [!lit, next]]);
        so_far = next;
    }
}

pub(crate) fn complete_graph(vertices: usize) -> Vec<(usize, usize)> {
    (0..vertices).flat_map(|a| (0..a).map(move |b| (a, b))).collect()
}

fn one_in_each_row(rows: usize, columns: usize) -> Cnf {
    (0..rows)
        .map(|row| (0..columns).map(|column| cell(row, column, columns)).collect::<Vec<_>>())
        .collect()
}

pub(crate) fn pigeonhole(pigeons: usize, holes: usize, at_most_one: fn(&mut Cnf, &[Lit])) -> Cnf {
    let mut cnf = one_in_each_row(pigeons, holes);
    for hole in 0..holes {
        at_most_one(
            &mut cnf,
            &(0..pigeons).map(|pigeon| cell(pigeon, hole, holes)).collect::<Vec<_>>(),
        );
    }
    cnf
}

pub(crate) fn colouring(vertices: usize, edges: &[(usize, usize)], colours: usize) -> Cnf {
    let mut cnf = one_in_each_row(vertices, colours);
    for row in one_in_each_row(vertices, colours).clauses() {
        pairwise(&mut cnf, row);
    }
    for &(a, b) in edges {
        cnf.extend(
            (0..colours).map(|colour| [!cell(a, colour, colours), !cell(b, colour, colours)]),
        );
    }
    cnf
}

/// The parity principle: the elements fall into pairs.
pub(crate) fn perfect_matching(elements: usize) -> Cnf {
    let pairs = complete_graph(elements);
    let mut cnf = Cnf::new();
    for element in 0..elements {
        let own = Var::first(pairs.len())
            .zip(&pairs)
            .filter(|&(_, &(a, b))| a == element || b == element);
        let literals: Vec<Lit> = own.map(|(var, _)| var.positive()).collect();
        cnf.add_clause(&literals);
        pairwise(&mut cnf, &literals);
    }
    cnf
}

/// Tseitin's formula: every vertex of a square torus has an odd number of chosen edges.
pub(crate) fn odd_torus(side: usize) -> Cnf {
    let edge =
        |x: usize, y: usize, direction: usize| cell(x % side * side + y % side, direction, 2);
    let mut cnf = Cnf::new();
    for (x, y) in (0..side * side).map(|vertex| (vertex / side, vertex % side)) {
        xor(&mut cnf, &[edge(x, y, 0), edge(x, y, 1), edge(x + 1, y, 0), edge(x, y + 1, 1)]);
    }
    cnf
}

/// Rows of four cells with at least two marks, and twelve columns with at most two.
pub(crate) fn two_in_each_row_and_column(rows: usize) -> Cnf {
    let mut cnf = Cnf::new();
    let mut columns = vec![Vec::new(); 12];
    for row in 0..rows {
        let cells: Vec<Lit> = (0..4).map(|place| cell(row, place, 4)).collect();
        at_least(&mut cnf, &cells, 2);
        cells
            .iter()
            .zip([0, 1, 3, 7])
            .for_each(|(&lit, shift)| columns[(row + shift) % 12].push(!lit));
    }
    columns.iter().for_each(|unmarked| at_least(&mut cnf, unmarked, unmarked.len() - 2));
    cnf
}

/// Each sample is the parity of a mask's bits of a secret, as a chain of XORs. The first variables say which
/// samples are wrong. Returns the masks and the parities too.
pub(crate) fn noisy_parities(
    bits: usize,
    count: usize,
    rng: &mut ChaCha8Rng,
) -> (Cnf, Vec<(u32, bool)>) {
    let mut cnf = Cnf::new();
    cnf.ensure_vars(count + bits);
    let samples: Vec<(u32, bool)> =
        (0..count).map(|_| (rng.random_range(1..1 << bits), rng.random())).collect();
    for (error, &(mask, parity)) in Var::first(count).zip(&samples) {
        let mut sum = error.lit(!parity);
        for bit in (0..bits).filter(|bit| mask >> bit & 1 == 1) {
            let next = cnf.new_var().positive();
            xor(&mut cnf, &[sum, Var::new(count + bit).positive(), !next]);
            sum = next;
        }
        cnf.add_clause(&[!sum]);
    }
    (cnf, samples)
}

/// An odd number of terms are true. The first terms are `products` of two literals each.
pub(crate) fn xor_with_products(cnf: &mut Cnf, literals: &[Lit], products: usize) {
    for row in 0..1_u32 << literals.len() {
        let true_products = (0..products).filter(|pair| row >> (2 * pair) & 3 == 3).count() as u32;
        if (true_products + (row >> (2 * products)).count_ones()).is_multiple_of(2) {
            cnf.add_clause(
                &literals
                    .iter()
                    .zip(0..)
                    .map(|(&lit, bit)| lit ^ (row >> bit & 1 == 1))
                    .collect::<Vec<_>>(),
            );
        }
    }
}

/// Lines of given slopes, each in at most one place, go through all the points of a torus.
pub(crate) fn lines_cover_plane(side: usize, lines: usize) -> Cnf {
    let through = |point: usize| -> Vec<Lit> {
        (0..lines).map(|line| cell(line, (point / side + line * point) % side, side)).collect()
    };
    let mut cnf: Cnf = (0..side * side).map(through).collect();
    one_in_each_row(lines, side).clauses().for_each(|places| pairwise(&mut cnf, places));
    cnf
}
