//! Counting the paths, and drawing one.

use num_bigint::BigUint;
use rand::Rng;
use tertium_limits::{Budget, Stop};

use super::{Layer, Layers, NOWHERE};

/// For each node of a layer, how many paths lead from it to the end.
#[derive(Clone, Debug)]
struct Counts {
    /// Each count has equally many, from the lowest.
    digits: Vec<u32>,
    length: usize,
}

impl Counts {
    fn at_end() -> Self {
        Self { digits: vec![1], length: 1 }
    }

    fn of(&self, node: u32) -> &[u32] {
        &self.digits[node as usize * self.length..][..self.length]
    }

    fn before(&self, layer: &Layer, budget: &Budget) -> Result<Self, Stop> {
        let length = self.length + 1;
        budget.check()?;
        budget.check_memory(4 * length * layer.nodes().len())?;
        let mut digits = vec![0; length * layer.nodes().len()];
        for (sum, targets) in digits.chunks_exact_mut(length).zip(layer.nodes()) {
            for &target in targets.iter().filter(|&&target| target != NOWHERE) {
                let mut carry = false;
                for (digit, &add) in sum.iter_mut().zip(self.of(target)) {
                    (*digit, carry) = u32::carrying_add(*digit, add, carry);
                }
                sum[self.length] += u32::from(carry);
            }
        }
        if digits.chunks_exact(length).any(|sum| sum[self.length] > 0) {
            return Ok(Self { digits, length });
        }
        let shortened = digits.chunks_exact(length).flat_map(|sum| &sum[..self.length]);
        Ok(Self { digits: shortened.copied().collect(), length: self.length })
    }
}

impl Layers {
    pub(crate) fn count(&self, budget: &Budget) -> Result<BigUint, Stop> {
        let first =
            self.layers.iter().try_rfold(Counts::at_end(), |next, own| next.before(own, budget))?;
        Ok(BigUint::from_slice(first.of(0)))
    }
}

/// Layers with the counts of all their nodes.
#[derive(Clone, Debug)]
pub(crate) struct Completions {
    layers: Layers,
    /// From the end back to the first layer.
    counts: Vec<Counts>,
}

impl Completions {
    const LIMIT: tertium_limits::SizeLimit = tertium_limits::SizeLimit::new(
        1 << 29,
        "bytes of counts to sample from",
        "`scattered_samples` and `tertium sample --scattered` need none, but are not uniform",
    );

    pub(crate) fn new(layers: Layers, budget: &Budget) -> Result<Self, Stop> {
        let (mut counts, mut bytes) = (vec![Counts::at_end()], 0);
        for (done, layer) in layers.layers.iter().rev().enumerate() {
            let own = counts[done].before(layer, budget)?;
            bytes += size_of_val(&*own.digits);
            Self::LIMIT.admit(bytes as u64)?;
            budget.check_memory(bytes)?;
            counts.push(own);
        }
        Ok(Self { layers, counts })
    }

    /// The index of each variable's value, on the path with a random rank.
    pub(crate) fn draw(&self, rng: &mut impl Rng) -> Vec<u64> {
        let mut indices = self.layers.bases.clone();
        let total = BigUint::from_slice(self.counts[self.counts.len() - 1].of(0));
        let (mut node, mut rank) = (0, tertium_count::below(&total, rng));
        for (layer, next) in self.layers.layers.iter().zip(self.counts.iter().rev().skip(1)) {
            let edges = layer.targets_of(node).iter().zip(&layer.choice.offsets);
            for (&target, offset) in edges.filter(|&(&target, _)| target != NOWHERE) {
                let count = BigUint::from_slice(next.of(target));
                if rank < count {
                    indices[layer.choice.owner] += offset;
                    node = target;
                    break;
                }
                rank -= count;
            }
        }
        indices
    }
}
