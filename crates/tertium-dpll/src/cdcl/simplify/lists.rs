//! Many growing lists in one block, so that millions of them need no allocation each.

#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    len: u32,
    room: u32,
}

pub(super) struct Lists<T> {
    spans: Vec<Span>,
    pool: Vec<T>,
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
            Span { start: end - room as usize, len: 0, room }
        };
        let spans = rooms.iter().map(span).collect();
        Self { spans, pool: vec![filler; end] }
    }

    /// A list that nothing was pushed to is empty.
    #[inline]
    pub(super) fn get(&self, list: usize) -> &[T] {
        self.spans.get(list).map_or(&[], |span| &self.pool[span.start..][..span.len as usize])
    }

    #[inline]
    pub(super) fn push(&mut self, list: usize, item: T) {
        if list >= self.spans.len() {
            self.spans.resize(list + 1, Span::default());
        }
        let span = &mut self.spans[list];
        if span.len == span.room {
            let start = self.pool.len();
            self.pool.extend_from_within(span.start..span.start + span.len as usize);
            (span.start, span.room) = (start, (2 * span.room).max(2));
            self.pool.resize(start + span.room as usize, item);
        }
        self.pool[span.start + span.len as usize] = item;
        span.len += 1;
    }

    pub(super) fn retain(&mut self, list: usize, keep: impl Fn(T) -> bool) {
        let Some(span) = self.spans.get_mut(list) else { return };
        let items = &mut self.pool[span.start..][..span.len as usize];
        span.len = 0;
        for index in 0..items.len() {
            let item = items[index];
            items[span.len as usize] = item;
            span.len += u32::from(keep(item));
        }
    }
}
