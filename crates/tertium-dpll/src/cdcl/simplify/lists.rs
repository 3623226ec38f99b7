//! Many growing lists in one block, so that millions of them need no allocation each.

#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    len: u32,
    room: u32,
}

pub(super) struct Lists<T> {
    spans: Vec<Span>,
    pool: Vec<T>,
}

fn index(index: usize) -> u32 {
    u32::try_from(index).expect("the lists hold fewer items than the arena has words")
}

impl<T: Copy> Lists<T> {
    pub(super) fn new() -> Self {
        Self { spans: Vec::new(), pool: Vec::new() }
    }

    /// One empty list for each of `rooms`.
    pub(super) fn with_room(rooms: &[u32], filler: T) -> Self {
        let mut end = 0;
        let span = |&room: &u32| {
            end += room as usize;
            Span { start: index(end) - room, len: 0, room }
        };
        let spans = rooms.iter().map(span).collect();
        let mut pool = Vec::with_capacity(2 * end);
        pool.resize(end, filler);
        Self { spans, pool }
    }

    /// A list that nothing was pushed to is empty.
    #[inline]
    pub(super) fn get(&self, list: usize) -> &[T] {
        self.spans
            .get(list)
            .map_or(&[], |span| &self.pool[span.start as usize..][..span.len as usize])
    }

    #[inline]
    pub(super) fn push(&mut self, list: usize, item: T) {
        if list >= self.spans.len() {
            self.spans.resize(list + 1, Span::default());
        }
        let span = &mut self.spans[list];
        if span.len == span.room {
            let start = self.pool.len();
            self.pool.extend_from_within(span.start as usize..(span.start + span.len) as usize);
            (span.start, span.room) = (index(start), span.room + span.room / 2 + 2);
            self.pool.resize(start + span.room as usize, item);
        }
        self.pool[span.start as usize + span.len as usize] = item;
        span.len += 1;
    }

    /// Pushes to a list that may hold dead items, and takes their room before it asks for more.
    #[inline]
    pub(super) fn push_among(&mut self, list: usize, item: T, is_live: impl Fn(T) -> bool) {
        if self.spans.get(list).is_some_and(|span| span.len == span.room) {
            self.retain(list, is_live);
            // Sifting a long list again and again for a place or two would be quadratic.
            let span = &mut self.spans[list];
            if span.room - span.len < span.room / 64 {
                span.room = span.len;
            }
        }
        self.push(list, item);
    }

    pub(super) fn retain(&mut self, list: usize, keep: impl Fn(T) -> bool) {
        let Some(span) = self.spans.get_mut(list) else { return };
        let items = &mut self.pool[span.start as usize..][..span.len as usize];
        span.len = 0;
        for index in 0..items.len() {
            let item = items[index];
            items[span.len as usize] = item;
            span.len += u32::from(keep(item));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use tertium_common::Random;

    #[test]
    fn the_block_holds_what_separate_lists_would() {
        let is_live = |item: &u32| !item.is_multiple_of(100);
        let mut random = <Random>::seeded(0);
        let mut lists = Lists::with_room(&[0, 3, 200], 0);
        let mut expected: Vec<Vec<u32>> = vec![Vec::new(); 5];
        for item in 0..3000 {
            let list = random.below(5);
            if random.below(400) == 0 {
                lists.retain(list, |item| item % 2 == 0);
                expected[list].retain(|item| item % 2 == 0);
            }
            lists.push_among(list, item, |item| is_live(&item));
            expected[list].extend(Some(item).filter(is_live));
            let held = lists.get(list).iter().copied().filter(is_live);
            assert_eq!(held.collect::<Vec<u32>>(), expected[list]);
        }
    }
}
