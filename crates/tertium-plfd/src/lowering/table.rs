//! Tables of allowed tuples, through a decision diagram in which rows with equal endings share them.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tertium_formula::{Table, ValueSet, Variable};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Lowering;

/// Values of one column, each with the node of the next column that it leads to, sorted by that node.
type Node = Vec<(usize, u64)>;

/// The edges of a node: the sets of values that lead to one target.
fn edges(node: &Node) -> impl Iterator<Item = (usize, ValueSet)> {
    let groups = node.chunk_by(|one, other| one.0 == other.0);
    groups.map(|group| (group[0].0, group.iter().map(|&(_, value)| value).collect()))
}

impl Lowering<'_> {
    pub(super) fn table(&mut self, table: &Table) -> Result<Signal, Stop> {
        let layers: Vec<Vec<Node>> = self.layers(table)?;
        // For each node, whether the columns from its own on complete a row.
        let mut completes: Vec<Signal> = vec![Signal::TRUE];
        for (variable, layer) in table.columns().iter().zip(&layers).rev() {
            let mut earlier: Vec<Signal> = Vec::with_capacity(layer.len());
            for node in layer {
                let mut ways: Vec<Signal> = Vec::new();
                for (target, values) in edges(node) {
                    let is_in: Signal = self.is_in(variable, &values)?;
                    ways.push(self.circuit.and([is_in, completes[target]]));
                }
                earlier.push(self.circuit.or(ways));
            }
            completes = earlier;
        }
        Ok(self.circuit.or(completes))
    }

    /// Unit propagation on these clauses removes every value that no remaining row has.
    pub(super) fn require_table(&mut self, condition: Signal, table: &Table) -> Result<(), Stop> {
        if let [left, right] = table.columns() {
            self.prepare_columns(table)?;
            let rows = || table.rows().map(|row| (row[0], row[1]));
            self.require_supports(condition, left, right, rows().collect())?;
            return self.require_supports(
                condition,
                right,
                left,
                rows().map(|(a, b)| (b, a)).collect(),
            );
        }
        let layers: Vec<Vec<Node>> = self.layers(table)?;
        // For each node, whether the columns before its own lead to it.
        let mut reached: Vec<Signal> = vec![Signal::TRUE];
        for (column, variable) in table.columns().iter().enumerate() {
            let target_count: usize = layers.get(column + 1).map_or(1, Vec::len);
            let mut ways_in: Vec<Vec<Signal>> = vec![Vec::new(); target_count];
            let mut supports: BTreeMap<u64, Vec<Signal>> = BTreeMap::new();
            for (node, &is_reached) in layers[column].iter().zip(&reached) {
                let mut ways_on: Vec<Signal> = vec![!condition, !is_reached];
                for (target, values) in edges(node) {
                    let is_in: Signal = self.is_among(variable, &values)?;
                    let is_taken: Signal = self.circuit.and([is_reached, is_in]);
                    values
                        .iter()
                        .for_each(|value| supports.entry(value).or_default().push(is_taken));
                    ways_in[target].push(is_taken);
                    ways_on.push(is_taken);
                }
                self.circuit.require(ways_on);
            }
            self.require_supported(condition, variable, supports)?;
            reached = ways_in.into_iter().map(|ways| self.circuit.or(ways)).collect();
        }
        Ok(())
    }

    /// Each value of `variable` needs one of the values of `other` that it is paired with.
    fn require_supports(
        &mut self,
        condition: Signal,
        variable: &Variable,
        other: &Variable,
        mut pairs: Vec<(u64, u64)>,
    ) -> Result<(), Stop> {
        pairs.sort_unstable();
        let mut supports: BTreeMap<u64, Vec<Signal>> = BTreeMap::new();
        for group in pairs.chunk_by(|one, other| one.0 == other.0) {
            let partners: ValueSet = group.iter().map(|&(_, partner)| partner).collect();
            supports.insert(group[0].0, vec![self.is_among(other, &partners)?]);
        }
        self.require_supported(condition, variable, supports)
    }

    /// The variable has one of the listed values, and one of the signals listed with it is true.
    fn require_supported(
        &mut self,
        condition: Signal,
        variable: &Variable,
        supports: BTreeMap<u64, Vec<Signal>>,
    ) -> Result<(), Stop> {
        let listed: ValueSet = supports.keys().copied().collect();
        let is_unlisted: Signal = self.is_among(variable, &listed.complement(variable.domain()))?;
        self.circuit.require([!condition, !is_unlisted]);
        for (value, signals) in supports {
            self.spend(signals.len())?;
            let is: Signal = self.is(variable, value)?;
            if !signals.contains(&is) {
                self.circuit.require([!condition, !is].into_iter().chain(signals));
            }
        }
        Ok(())
    }

    fn prepare_columns(&mut self, table: &Table) -> Result<(), Stop> {
        self.spend(table.rows().len())?;
        for variable in table.columns() {
            if self.codes.span(variable) < self.options.sizes.narrow_range {
                self.prefer_direct(variable)?;
            }
        }
        Ok(())
    }

    /// The nodes of each column. The first column has one, or none if no row is possible.
    fn layers(&mut self, table: &Table) -> Result<Vec<Vec<Node>>, Stop> {
        self.prepare_columns(table)?;
        let bounds: Vec<(u64, u64)> =
            table.columns().iter().map(|variable| self.codes.bounds(variable)).collect();
        let is_possible = |row: &&[u64]| {
            row.iter().zip(&bounds).all(|(value, (low, high))| (low..=high).contains(&value))
        };
        let mut rows: Vec<&[u64]> = table.rows().filter(is_possible).collect();
        rows.sort_unstable();
        rows.dedup();

        // One for each distinct beginning of a row: the length that it shares with the one before it,
        // a row that has it, and the node that it leads to.
        let shared_length = |place: usize| match place.checked_sub(1) {
            Some(before) => {
                rows[before].iter().zip(rows[place]).take_while(|(a, b)| a == b).count()
            }
            None => 0,
        };
        let mut beginnings: Vec<(usize, &[u64], usize)> =
            (0..rows.len()).map(|place| (shared_length(place), rows[place], 0)).collect();
        let mut layers: Vec<Vec<Node>> = vec![Vec::new(); bounds.len()];
        for (column, layer) in layers.iter_mut().enumerate().rev() {
            let mut numbers: FxHashMap<Node, usize> = FxHashMap::default();
            let mut shorter: Vec<(usize, &[u64], usize)> = Vec::new();
            let mut node: Node = Vec::new();
            for group in beginnings.chunk_by(|_, &(shared, ..)| shared >= column) {
                self.spend(group.len())?;
                node.clear();
                node.extend(group.iter().map(|&(_, row, target)| (target, row[column])));
                node.sort_unstable();
                let number: usize = numbers.get(&node).copied().unwrap_or_else(|| {
                    numbers.insert(node.clone(), layer.len());
                    layer.push(node.clone());
                    layer.len() - 1
                });
                shorter.push((group[0].0, group[0].1, number));
            }
            beginnings = shorter;
        }
        Ok(layers)
    }
}
