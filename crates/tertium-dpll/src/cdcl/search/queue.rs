//! The decision order of focused mode: variable move-to-front, or VMTF (Biere and Fröhlich, 2015).
//!
//! Stamps rise toward the front, and every variable ahead of the cursor is assigned.

use tertium_cnf::Var;

use crate::cdcl::store::Trail;
use crate::cdcl::table::{Renumbering, VarMap};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Link {
    behind: u32,
    ahead: u32,
    stamp: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Queue {
    links: Vec<Link>,
    front: u32,
    cursor: u32,
    cursor_stamp: u32,
    last_stamp: u32,
    /// Scratch: a stamp above a variable's index.
    keys: Vec<u64>,
}

impl Default for Queue {
    fn default() -> Self {
        Self {
            links: Vec::new(),
            front: NONE,
            cursor: NONE,
            cursor_stamp: 0,
            last_stamp: 0,
            keys: Vec::new(),
        }
    }
}

impl Queue {
    /// New variables go to the front.
    pub(super) fn grow(&mut self, var_count: usize) {
        let known = self.links.len();
        self.make_room_for_stamps(var_count - known);
        self.links.resize(var_count, Link { behind: NONE, ahead: NONE, stamp: 0 });
        (known..var_count).for_each(|index| self.push_front(index as u32));
        self.rewind();
    }

    /// Puts the cursor at the front, which is always right.
    pub(super) fn rewind(&mut self) {
        (self.cursor, self.cursor_stamp) = (self.front, self.last_stamp);
    }

    pub(super) fn stamp(&self, var: Var) -> u32 {
        self.links[var.index()].stamp
    }

    fn push_front(&mut self, index: u32) {
        self.last_stamp += 1;
        self.links[index as usize] =
            Link { behind: self.front, ahead: NONE, stamp: self.last_stamp };
        if let Some(front) = self.links.get_mut(self.front as usize) {
            front.ahead = index;
        }
        self.front = index;
    }

    fn make_room_for_stamps(&mut self, count: usize) {
        if self.last_stamp as usize >= u32::MAX as usize - count {
            self.arrange(&self.front_to_back());
        }
    }

    /// Moves assigned variables to the front, keeping their order among themselves.
    pub(super) fn bump(&mut self, vars: &[Var]) {
        self.make_room_for_stamps(vars.len());
        let mut keys = std::mem::take(&mut self.keys);
        keys.extend(vars.iter().map(|&var| u64::from(self.stamp(var)) << 32 | var.index() as u64));
        keys.sort_unstable();
        for index in keys.drain(..).map(|key| key as u32) {
            let Link { behind, ahead, .. } = self.links[index as usize];
            if ahead == NONE {
                continue;
            }
            if self.cursor == index {
                (self.cursor, self.cursor_stamp) = (ahead, self.links[ahead as usize].stamp);
            }
            self.links[ahead as usize].behind = behind;
            if let Some(link) = self.links.get_mut(behind as usize) {
                link.ahead = ahead;
            }
            self.push_front(index);
        }
        self.keys = keys;
    }

    #[inline]
    pub(super) fn unassigned(&mut self, var: Var) {
        let stamp = self.stamp(var);
        if stamp > self.cursor_stamp {
            (self.cursor, self.cursor_stamp) = (var.index() as u32, stamp);
        }
    }

    /// The unassigned variable nearest to the front. There must be one.
    pub(super) fn best(&mut self, trail: &Trail) -> Var {
        let mut index = self.cursor as usize;
        while !trail.is_open(Var::new(index)) {
            index = self.links[index].behind as usize;
        }
        (self.cursor, self.cursor_stamp) = (index as u32, self.links[index].stamp);
        Var::new(index)
    }

    pub(super) fn front_to_back(&self) -> Vec<Var> {
        let linked = |index: u32| (index != NONE).then_some(index);
        let indices = std::iter::successors(linked(self.front), |&index| {
            linked(self.links[index as usize].behind)
        });
        indices.map(|index| Var::new(index as usize)).collect()
    }

    /// Takes this order of all the variables.
    pub(super) fn arrange(&mut self, front_to_back: &[Var]) {
        self.links.truncate(front_to_back.len());
        (self.front, self.last_stamp) = (NONE, 0);
        front_to_back.iter().rev().for_each(|var| self.push_front(var.index() as u32));
        self.rewind();
    }

    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        let kept: Vec<Var> =
            self.front_to_back().into_iter().filter_map(|var| renumbering.var(var)).collect();
        self.arrange(&kept);
    }

    /// Puts heavier variables first, and leaves equal ones in their order.
    pub(super) fn sort_by_weight(&mut self, weights: &VarMap<f32>) {
        let mut order = self.front_to_back();
        order.sort_by(|&left, &right| weights[right].total_cmp(&weights[left]));
        self.arrange(&order);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_survives_the_end_of_the_stamps() {
        let mut queue = Queue::default();
        queue.grow(4);
        queue.last_stamp = u32::MAX - 1;
        queue.bump(&[Var::new(2), Var::new(0)]);
        assert_eq!(queue.front_to_back(), [2, 0, 3, 1].map(Var::new));
        assert_eq!(queue.last_stamp, 6);
    }
}
