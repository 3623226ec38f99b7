//! A family of problems for each specialist.

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use tertium::local::{ClauseModel, RandomCnf};
use tertium_cnf::{ClauseSink, Cnf, Lit, Var};

pub(crate) struct Family {
    pub(crate) name: &'static str,
    /// For the test and for the benchmark.
    pub(crate) sizes: [usize; 2],
    pub(crate) make: fn(usize, &mut ChaCha8Rng) -> Cnf,
}

pub(crate) const FAMILIES: &[Family] = &[
    Family {
        name: "random 3-SAT",
        sizes: [1500, 5000],
        make: |vars, rng| random(3, vars, 4.0 + vars as f64 / 35e3, rng),
    },
    Family {
        name: "random 5-SAT",
        sizes: [250, 1000],
        make: |vars, rng| random(5, vars, 17.0 + vars as f64 / 500.0, rng),
    },
    Family {
        name: "random 7-SAT",
        sizes: [70, 120],
        make: |vars, rng| random(7, vars, 45.0 + vars as f64 / 4.0, rng),
    },
    Family {
        name: "random, no model",
        sizes: [170, 320],
        make: |vars, rng| random(3, vars, 4.7, rng),
    },
    Family { name: "pigeons", sizes: [14, 40], make: |holes, _| pigeons(holes, pairwise) },
    Family { name: "pigeons on ladders", sizes: [14, 40], make: |holes, _| pigeons(holes, ladder) },
    Family { name: "Tseitin", sizes: [9, 25], make: |side, _| odd_torus(side) },
    Family { name: "XORs with products", sizes: [150, 400], make: xors_with_products },
    Family { name: "clique colouring", sizes: [8, 11], make: |size, _| clique_colouring(size) },
    Family { name: "short key", sizes: [16, 22], make: short_key },
    Family { name: "tight colouring", sizes: [90, 100], make: tight_colouring },
    Family {
        name: "van der Waerden",
        sizes: [120, 160],
        make: |length, _| van_der_waerden(length),
    },
    Family { name: "2-SAT", sizes: [5000, 500_000], make: |vars, rng| random(2, vars, 0.9, rng) },
];

fn random(width: usize, vars: usize, ratio: f64, rng: &mut ChaCha8Rng) -> Cnf {
    let clauses = (ratio * vars as f64) as usize;
    let generator = RandomCnf::new(ClauseModel::Distinct, width, vars, clauses);
    generator.expect("the sizes are sound").seed(rng.random()).generate()
}

pub(crate) fn distinct_vars(count: usize, among: usize, rng: &mut ChaCha8Rng) -> Vec<Var> {
    rand::seq::index::sample(rng, among, count).into_iter().map(Var::new).collect()
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later)))
}

/// New variables, of which each row has a true one.
fn choices(cnf: &mut Cnf, rows: usize, columns: usize) -> Vec<Vec<Lit>> {
    let rows: Vec<Vec<_>> =
        (0..rows).map(|_| (0..columns).map(|_| cnf.new_var().positive()).collect()).collect();
    cnf.extend(&rows);
    rows
}

fn pairwise(cnf: &mut Cnf, literals: &[Lit]) {
    cnf.extend(pairs(literals.len()).map(|(a, b)| [!literals[a], !literals[b]]));
}

fn ladder(cnf: &mut Cnf, literals: &[Lit]) {
    literals[1..].iter().fold(literals[0], |any_so_far, &lit| {
        let any = cnf.new_var().positive();
        cnf.extend([[!any_so_far, !lit], [!any_so_far, any], [!lit, any]]);
        any
    });
}

fn pigeons(holes: usize, at_most_one: fn(&mut Cnf, &[Lit])) -> Cnf {
    let mut cnf = Cnf::new();
    let sits = choices(&mut cnf, holes + 1, holes);
    (0..holes)
        .for_each(|hole| at_most_one(&mut cnf, &Vec::from_iter(sits.iter().map(|row| row[hole]))));
    cnf
}

/// Forbids the values of `vars`, the first in the lowest bit, for which `holds` is false.
fn table(cnf: &mut Cnf, vars: &[Var], holds: impl Fn(u32) -> bool) {
    let denial = |row: u32| {
        Vec::from_iter((0..).zip(vars).map(|(place, var)| var.lit(row >> place & 1 == 0)))
    };
    cnf.extend((0..1 << vars.len()).filter(|&row| !holds(row)).map(denial));
}

/// Each vertex of a torus with an odd number of them has an odd number of chosen edges.
fn odd_torus(side: usize) -> Cnf {
    let edge = |x: usize, y: usize, direction: usize| {
        Var::new(2 * (x % side * side + y % side) + direction)
    };
    let mut cnf = Cnf::new();
    for (x, y) in (0..side * side).map(|vertex| (vertex / side, vertex % side)) {
        let edges = [edge(x, y, 0), edge(x, y, 1), edge(x + 1, y, 0), edge(x, y + 1, 1)];
        table(&mut cnf, &edges, |row| row.count_ones() % 2 == 1);
    }
    cnf
}

fn xors_with_products(count: usize, rng: &mut ChaCha8Rng) -> Cnf {
    let hidden: Vec<bool> = (0..count).map(|_| rng.random()).collect();
    let mut cnf = Cnf::new();
    for index in 0..count {
        let vars = distinct_vars(5, count, rng);
        let sum = |row: u32| match index < count / 12 {
            true => (row & 7).count_ones() + u32::from(row >> 3 == 3),
            false => row.count_ones(),
        };
        let wanted = sum(vars.iter().rfold(0, |row, var| 2 * row + u32::from(hidden[var.index()])));
        table(&mut cnf, &vars, |row| sum(row) % 2 == wanted % 2);
    }
    cnf
}

/// Some graph has a clique of `size` vertices, and a colouring with one colour less.
fn clique_colouring(size: usize) -> Cnf {
    let (mut cnf, vertices) = (Cnf::new(), size + 3);
    let (member, colour) =
        (choices(&mut cnf, size, vertices), choices(&mut cnf, vertices, size - 1));
    (0..vertices).for_each(|vertex| {
        pairwise(&mut cnf, &Vec::from_iter(member.iter().map(|row| row[vertex])))
    });
    for (u, v) in pairs(vertices) {
        let edge = cnf.new_var().positive();
        let both_ways = pairs(size).flat_map(|(a, b)| [(a, b), (b, a)]);
        cnf.extend(both_ways.map(|(a, b)| [!member[a][u], !member[b][v], edge]));
        cnf.extend(colour[u].iter().zip(&colour[v]).map(|(&own, &other)| [!edge, !own, !other]));
    }
    cnf
}

/// A key for which a shift register with products ends in given bits. There are too many of those to have one.
fn short_key(bits: usize, rng: &mut ChaCha8Rng) -> Cnf {
    let mut cnf = Cnf::new();
    let mut state: Vec<_> = (0..bits).map(|_| cnf.new_var()).collect();
    for step in 0..14 * bits {
        let [a, b] = [1..bits / 2, bits / 2..bits]
            .map(|places| state[step + rng.random_range(places)].positive());
        let (both, next) = (cnf.new_var(), cnf.new_var());
        cnf.extend([&[both.negative(), a][..], &[both.negative(), b], &[both.positive(), !a, !b]]);
        let mut vars = vec![next, both, state[step]];
        vars.extend((step >= bits).then(|| state[step * 7 % bits]));
        table(&mut cnf, &vars, |row| row.count_ones() % 2 == 0);
        state.push(next);
    }
    cnf.extend(state.iter().rev().step_by(5).take(bits + 6).map(|var| [var.lit(rng.random())]));
    cnf
}

/// Half of all the edges between the classes of a hidden colouring.
fn tight_colouring(vertices: usize, rng: &mut ChaCha8Rng) -> Cnf {
    let (mut cnf, colours) = (Cnf::new(), 9 + vertices / 36);
    let has = choices(&mut cnf, vertices, colours);
    for (a, b) in
        pairs(vertices).filter(|(a, b)| a % colours != b % colours && rng.random_bool(0.5))
    {
        cnf.extend(has[a].iter().zip(&has[b]).map(|(&own, &other)| [!own, !other]));
    }
    cnf
}

/// Two colours for a row of places, with no five evenly spaced places of one colour.
fn van_der_waerden(length: usize) -> Cnf {
    let starts = (1..length)
        .flat_map(|gap| (0..length.saturating_sub(4 * gap)).map(move |start| (start, gap)));
    let places =
        starts.map(|(start, gap)| [0, 1, 2, 3, 4].map(|step| Var::new(start + step * gap)));
    places.flat_map(|places| [places.map(Var::positive), places.map(Var::negative)]).collect()
}
