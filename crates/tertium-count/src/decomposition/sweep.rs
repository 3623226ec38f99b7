//! Orders that go from one end of a long, thin formula to the other, as arithmetic on binary digits needs.
//!
//! Long clauses keep such a formula from falling apart in the middle. But each of them is only true or not
//! yet true, so behind a narrow front there are few different components.

use tertium_cnf::{ClauseSink, Cnf, Var};
use tertium_limits::{Meter, Stop};

use super::elimination::{Elimination, Graph};
use super::tree::Tree;
use super::{MAX_BONUS, bonuses};

const LONGEST_CLIQUE: usize = 3;
const WIDEST: usize = 32;
/// How many times longer than wide a thin formula is.
const ASPECT: usize = 4;

/// Priorities for some sweeps; none if the formula, whose decomposition has `width`, is not thin.
pub(crate) fn sweeps(
    cnf: &Cnf,
    width: usize,
    meter: &mut Meter<'_>,
) -> Result<Vec<Vec<f32>>, Stop> {
    if width > 2 * WIDEST {
        return Ok(Vec::new());
    }
    let count: usize = cnf.var_count();
    let mut orders: Vec<Vec<f32>> = Vec::new();
    let Some(graph) = Graph::primal(&with_hubs(cnf, meter)?, meter)? else { return Ok(orders) };
    let Some(first) = (0..count).find(|&vertex| graph.neighbours(vertex).len() > 1) else {
        return Ok(orders);
    };
    // Generators tend to number the variables from one end.
    let opposite: usize = farthest(&graph, first, count);
    for start in [farthest(&graph, opposite, count), opposite] {
        let elimination: Elimination =
            graph.clone().eliminate_from(start, WIDEST.min(count / ASPECT), meter)?;
        if elimination.rest.is_empty() {
            orders.push(bonuses(&Tree::new(elimination).depths_from_last()[..count], MAX_BONUS));
        }
    }
    Ok(orders)
}

/// The shape of `cnf`, with each long clause as a further variable that is joined to its literals.
fn with_hubs(cnf: &Cnf, meter: &mut Meter<'_>) -> Result<Cnf, Stop> {
    let mut shape = Cnf::new();
    shape.ensure_vars(cnf.var_count());
    for clause in cnf.clauses() {
        meter.spend(1)?;
        if clause.len() <= LONGEST_CLIQUE {
            shape.add_clause(clause);
        } else {
            let hub: Var = shape.new_var();
            shape.extend(clause.iter().map(|&lit| [lit, hub.positive()]));
        }
    }
    Ok(shape)
}

/// Breadth first through the first `count` vertices, as a hub would be a short cut.
fn farthest(graph: &Graph, start: usize, count: usize) -> usize {
    let mut is_seen: Vec<bool> = vec![false; count];
    is_seen[start] = true;
    let (mut walk, mut place): (Vec<usize>, usize) = (vec![start], 0);
    while let Some(&vertex) = walk.get(place) {
        let next = graph.neighbours(vertex).iter().map(|&other| other as usize);
        walk.extend(
            next.filter(|&other| other < count && !std::mem::replace(&mut is_seen[other], true)),
        );
        place += 1;
    }
    walk[place - 1]
}
