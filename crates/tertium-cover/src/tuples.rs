//! Numbers the combinations of values.

use std::ops::Range;

use tertium_limits::{Budget, Meter, Stop};

use crate::Cell;

/// A group is a set of as many parameters as the strength. Its combinations are numbered in mixed radix.
pub(crate) struct Tuples {
    pub(crate) sizes: Vec<u32>,
    strength: usize,
    /// The parameters of each group in turn, and where its numbers start.
    groups: Vec<u32>,
    starts: Vec<u32>,
    /// For each parameter and each of its groups, a [`Link`].
    links: Vec<Vec<[u32; 2]>>,
}

/// A group as one of its parameters sees it: the first number and that parameter's stride, then each other
/// parameter with its stride.
#[derive(Clone, Copy)]
pub(crate) struct Link<'a>(&'a [[u32; 2]]);

impl Link<'_> {
    /// The combination that `row` would have with `value` for the parameter.
    #[inline]
    pub(crate) fn tuple(self, row: &[u32], value: u32) -> usize {
        let [start, stride] = self.0[0];
        let others: u32 =
            self.0[1..].iter().map(|&[other, stride]| row[other as usize] * stride).sum();
        (start + others + value * stride) as usize
    }

    pub(crate) fn others(self) -> impl Iterator<Item = usize> {
        self.0[1..].iter().map(|&[other, _]| other as usize)
    }
}

impl Tuples {
    pub(crate) fn new(sizes: Vec<u32>, strength: usize, budget: &Budget) -> Result<Self, Stop> {
        let mut meter: Meter<'_> = budget.meter();
        let count: usize = sizes.len();
        let mut tuples = Self {
            sizes,
            strength,
            groups: Vec::new(),
            starts: vec![0],
            links: vec![Vec::new(); count],
        };
        let mut group: Vec<u32> = (0..strength as u32).collect();
        loop {
            meter.spend(1)?;
            budget.check_memory(tuples.bytes())?;
            tuples.push(&group);
            let Some(place) =
                (0..strength).rfind(|&place| (group[place] as usize) < count - strength + place)
            else {
                return Ok(tuples);
            };
            let next: u32 = group[place] + 1;
            group[place..].iter_mut().zip(next..).for_each(|(slot, parameter)| *slot = parameter);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    pub(crate) fn bytes(&self) -> usize {
        self.groups.len() * (size_of::<u32>() + self.strength * size_of::<[u32; 2]>())
    }

    /// The numbers of each group.
    pub(crate) fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        self.starts.windows(2).map(|ends| ends[0] as usize..ends[1] as usize)
    }

    #[inline]
    pub(crate) fn links(&self, parameter: usize) -> impl ExactSizeIterator<Item = Link<'_>> {
        self.links[parameter].chunks_exact(self.strength).map(Link)
    }

    pub(crate) fn of_row(&self, row: &[u32]) -> impl Iterator<Item = usize> {
        self.groups.chunks_exact(self.strength).zip(&self.starts).map(move |(group, &start)| {
            let digits = group
                .iter()
                .map(|&parameter| (self.sizes[parameter as usize], row[parameter as usize]));
            (start + digits.rfold(0, |higher, (size, value)| higher * size + value)) as usize
        })
    }

    pub(crate) fn cells(&self, tuple: usize) -> Vec<Cell> {
        let group: usize = self.starts.partition_point(|&start| start as usize <= tuple) - 1;
        let mut rest: u32 = tuple as u32 - self.starts[group];
        let cell = |&parameter: &u32| {
            let size: u32 = self.sizes[parameter as usize];
            let value: u32 = rest % size;
            rest /= size;
            Cell { parameter: parameter as usize, value }
        };
        self.groups[group * self.strength..][..self.strength].iter().map(cell).collect()
    }

    fn push(&mut self, group: &[u32]) {
        let (start, mut size): (u32, u32) = (self.len() as u32, 1);
        let with_stride = |&parameter: &u32| {
            let stride: u32 = size;
            size *= self.sizes[parameter as usize];
            [parameter, stride]
        };
        let strides: Vec<[u32; 2]> = group.iter().map(with_stride).collect();
        for &[parameter, stride] in &strides {
            let links: &mut Vec<[u32; 2]> = &mut self.links[parameter as usize];
            links.push([start, stride]);
            links.extend(strides.iter().filter(|&&[other, _]| other != parameter));
        }
        self.groups.extend(group);
        self.starts.push(start + size);
    }
}
