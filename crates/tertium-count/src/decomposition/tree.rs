//! The tree of bags, and how far from its middle each variable first appears.

use super::elimination::Elimination;

/// Below this width and past this depth, the tree is cut in the middle again. That doubles the width at
/// most, and keeps a long chain from costing the square of its length.
const NARROW: usize = 8;
const DEEP: u32 = 128;

pub(super) struct Tree {
    bags: Vec<Vec<u32>>,
    neighbours: Vec<Vec<usize>>,
    var_count: usize,
}

/// A bag, as a walk from some root meets it.
struct Visit {
    bag: usize,
    /// The place of its parent in the walk.
    parent: usize,
    depth: u32,
}

impl Tree {
    pub(super) fn new(Elimination { steps, rest }: Elimination) -> Self {
        let var_count: usize = steps.len() + rest.len();
        let mut tree = Self { bags: vec![rest], neighbours: vec![Vec::new()], var_count };
        // For each variable: how many were eliminated after it, and its bag.
        let mut homes: Vec<(usize, usize)> = vec![(0, 0); var_count];
        for (later, (vertex, mut bag)) in (1..).zip(steps.into_iter().rev()) {
            let parent: Option<usize> =
                bag.iter().map(|&other| homes[other as usize]).max().map(|(_, bag)| bag);
            if let Some(parent) = parent.filter(|&parent| tree.bags[parent].len() == bag.len()) {
                tree.bags[parent].push(vertex);
                homes[vertex as usize] = (later, parent);
                continue;
            }
            let index: usize = tree.bags.len();
            homes[vertex as usize] = (later, index);
            bag.push(vertex);
            tree.bags.push(bag);
            tree.neighbours.push(parent.into_iter().collect());
            parent.into_iter().for_each(|parent| tree.neighbours[parent].push(index));
        }
        tree
    }

    /// The size of the largest bag.
    pub(super) fn width(&self) -> usize {
        self.bags.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub(super) fn depths(&self) -> Vec<u32> {
        let is_narrow: bool = self.width() <= NARROW;
        let mut depths: Vec<u32> = vec![u32::MAX; self.var_count];
        let mut is_done: Vec<bool> = vec![false; self.bags.len()];
        let mut pieces: Vec<(usize, u32)> =
            (0..self.bags.len()).rev().map(|bag| (bag, 0)).collect();
        while let Some((start, offset)) = pieces.pop() {
            if is_done[start] {
                continue;
            }
            let middle: usize = centroid(&self.walk(start, &is_done));
            let mut walk: Vec<Visit> = self.walk(middle, &is_done);
            if is_narrow && walk.last().is_some_and(|deepest| deepest.depth > DEEP) {
                walk.truncate(1);
                pieces.extend(self.neighbours[middle].iter().map(|&bag| (bag, offset + 1)));
            }
            self.note_depths(&walk, offset, &mut depths, &mut is_done);
        }
        depths
    }

    /// As [`depths`](Self::depths), from the variables that were eliminated last.
    pub(super) fn depths_from_last(&self) -> Vec<u32> {
        let mut depths: Vec<u32> = vec![u32::MAX; self.var_count];
        let mut is_done: Vec<bool> = vec![false; self.bags.len()];
        for root in 0..self.bags.len() {
            if !is_done[root] {
                self.note_depths(&self.walk(root, &is_done), 0, &mut depths, &mut is_done);
            }
        }
        depths
    }

    fn note_depths(&self, walk: &[Visit], offset: u32, depths: &mut [u32], is_done: &mut [bool]) {
        for &Visit { bag, depth, .. } in walk {
            is_done[bag] = true;
            for &var in &self.bags[bag] {
                depths[var as usize] = depths[var as usize].min(offset + depth);
            }
        }
    }

    /// Breadth first, through the bags that are not done.
    fn walk(&self, root: usize, is_done: &[bool]) -> Vec<Visit> {
        let mut walk: Vec<Visit> = vec![Visit { bag: root, parent: 0, depth: 0 }];
        let mut place: usize = 0;
        while let Some(&Visit { bag, parent, depth }) = walk.get(place) {
            let came_from: usize = walk[parent].bag;
            let children =
                self.neighbours[bag].iter().filter(|&&next| next != came_from && !is_done[next]);
            walk.extend(children.map(|&bag| Visit { bag, parent: place, depth: depth + 1 }));
            place += 1;
        }
        walk
    }
}

/// The bag whose removal leaves no piece with more than half of the bags.
fn centroid(walk: &[Visit]) -> usize {
    let mut sizes: Vec<usize> = vec![1; walk.len()];
    for (place, visit) in walk.iter().enumerate().skip(1).rev() {
        if 2 * sizes[place] > walk.len() {
            return visit.bag;
        }
        sizes[visit.parent] += sizes[place];
    }
    walk[0].bag
}
