//! A graph with a layer for each choice of a network, whose paths are the states.
//!
//! A node stands for what the earlier choices leave of the rules: for each sum that has begun and is
//! still open, what the rest may add. All the ways to leave the same share a node.

mod frontier;
mod orders;
mod paths;
mod plan;
mod values;

pub(crate) use self::paths::Completions;

use self::frontier::Frontier;
use self::plan::Wiring;
use crate::effort::{Effort, Failure};
use crate::network::{Choice, Network};

/// The target of an alternative that breaks a rule.
const NOWHERE: u32 = u32::MAX;
/// A layer may be much wider than the later ones, so a forecast may overshoot by this factor.
const FORECAST_SLACK: u64 = 16;

/// It has a path, and no edge leads to a dead end.
#[derive(Clone, Debug)]
pub(crate) struct Layers {
    layers: Vec<Layer>,
    /// As in the network.
    bases: Vec<u64>,
}

#[derive(Clone, Debug)]
struct Layer {
    choice: Choice,
    /// For each node and each alternative, a node of the next layer. After the last there is one.
    targets: Vec<u32>,
}

impl Layer {
    fn nodes(&self) -> std::slice::ChunksExact<'_, u32> {
        self.targets.chunks_exact(self.choice.offsets.len())
    }

    fn targets_of(&self, node: u32) -> &[u32] {
        let width = self.choice.offsets.len();
        &self.targets[node as usize * width..][..width]
    }
}

impl Layers {
    /// There are none if no state meets the rules. Several orders of the choices race: the one that
    /// looks cheapest to finish gets the next layer.
    pub(crate) fn new(network: Network, effort: &mut Effort<'_>) -> Result<Option<Self>, Failure> {
        let Some(wiring) = Wiring::new(&network) else { return Ok(None) };
        let orders = orders::candidates(&network, &wiring, effort)?;
        let frontiers =
            orders.into_iter().map(|order| Frontier::new(&network, &wiring, order, effort));
        let mut frontiers = frontiers.collect::<Result<Vec<_>, _>>()?;
        loop {
            let best = (0..frontiers.len()).min_by_key(|&place| frontiers[place].forecast());
            let best =
                best.filter(|&best| frontiers[best].forecast() / FORECAST_SLACK <= effort.left());
            let best = best.ok_or(Failure::Unsuited)?;
            if frontiers[best].is_dead() {
                return Ok(None);
            } else if frontiers[best].is_finished() {
                let mut layers = frontiers.swap_remove(best).into_layers();
                trim(&mut layers);
                return Ok(Some(Self { layers, bases: network.bases.clone() }));
            }
            let bytes = frontiers.iter().map(Frontier::bytes).sum::<usize>();
            match frontiers[best].advance(bytes, effort) {
                Err(Failure::Unsuited) => drop(frontiers.swap_remove(best)),
                result => result?,
            }
        }
    }
}

/// Cuts the edges to dead ends.
fn trim(layers: &mut [Layer]) {
    let mut is_alive = vec![true];
    for layer in layers.iter_mut().rev() {
        let dead = layer
            .targets
            .iter_mut()
            .filter(|target| is_alive.get(**target as usize) != Some(&true));
        dead.for_each(|target| *target = NOWHERE);
        is_alive = layer.nodes().map(|targets| targets.iter().any(|&own| own != NOWHERE)).collect();
    }
}
