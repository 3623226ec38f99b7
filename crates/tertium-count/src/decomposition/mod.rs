//! Which variables to decide first, so that the formula falls apart (Korhonen and Järvisalo, 2021).

mod elimination;
mod sweep;
mod tree;

use tertium_cnf::Cnf;
use tertium_limits::{Meter, Stop};

use self::elimination::Graph;
pub(crate) use self::elimination::LONGEST_CLIQUE;
pub(crate) use self::sweep::sweeps;
use self::tree::Tree;

const WEIGHT: f32 = 100.0;
const MAX_BONUS: f32 = 1e7;

pub(crate) struct Decomposition {
    /// The size of the largest bag.
    pub(crate) width: usize,
    /// A bonus for each variable: the nearer to the middle of the tree and the narrower that is, the larger.
    pub(crate) priorities: Vec<f32>,
}

impl Decomposition {
    pub(crate) fn new(cnf: &Cnf, meter: &mut Meter<'_>) -> Result<Self, Stop> {
        let Some(graph) = Graph::primal(cnf, meter)? else {
            return Ok(Self { width: cnf.var_count(), priorities: vec![0.0; cnf.var_count()] });
        };
        let tree = Tree::new(graph.eliminate_all(meter)?);
        let (width, count): (usize, f32) = (tree.width(), cnf.var_count() as f32);
        let weight: f32 = (WEIGHT * (count / width.max(1) as f32).exp() / count).min(MAX_BONUS);
        Ok(Self { width, priorities: bonuses(&tree.depths(), weight) })
    }
}

/// From `weight` at depth 0 down to nothing.
fn bonuses(depths: &[u32], weight: f32) -> Vec<f32> {
    let deepest = depths.iter().copied().max().unwrap_or(0).max(1) as f32;
    depths.iter().map(|&depth| weight * (1.0 - depth as f32 / deepest)).collect()
}
