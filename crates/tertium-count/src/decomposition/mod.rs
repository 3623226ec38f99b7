//! Which variables to decide first, so that the formula falls apart (Korhonen and Järvisalo, 2021).

mod elimination;
mod tree;

use tertium_cnf::Cnf;
use tertium_limits::{Meter, Stop};

use self::elimination::Graph;
use self::tree::Tree;

const WEIGHT: f32 = 100.0;
const MAX_BONUS: f32 = 1e7;

/// A bonus for each variable: the nearer to the middle of a tree decomposition and the narrower that is,
/// the larger.
pub(crate) fn priorities(cnf: &Cnf, meter: &mut Meter<'_>) -> Result<Vec<f32>, Stop> {
    let Some(graph) = Graph::primal(cnf, meter)? else { return Ok(vec![0.0; cnf.var_count()]) };
    let tree = Tree::new(graph.eliminate_all(meter)?);
    let depths: Vec<u32> = tree.depths();
    let deepest = depths.iter().copied().max().unwrap_or(0).max(1) as f32;
    let count = cnf.var_count() as f32;
    let weight: f32 = (WEIGHT * (count / tree.width().max(1) as f32).exp() / count).min(MAX_BONUS);
    Ok(depths.into_iter().map(|depth| weight * (1.0 - depth as f32 / deepest)).collect())
}
