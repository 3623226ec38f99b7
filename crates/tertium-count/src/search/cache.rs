//! The values of finished components. A hit compares the whole key.
//!
//! Entries are bytes in a log, which is cut into segments and indexed by many small tables. So making room,
//! growing and dropping the cache never take long at a stretch.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use tertium_limits::{Meter, Stop};

const TABLES: usize = 256;
const LARGEST_SEGMENT: usize = 1 << 20;
/// A table that has just grown is less than half full.
const TABLE_BYTES_PER_ENTRY: usize = 2 * (size_of::<Slot>() + 1);
/// An entry starts with the lengths of its key and its value.
const HEADER_BYTES: usize = 2 * size_of::<u32>();

/// A place in the log, and so a moment in the life of the cache.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Time {
    segment: u32,
    offset: u32,
}

#[derive(Clone, Copy)]
struct Slot {
    place: Time,
    hash: u32,
}

struct Entry<'a> {
    key: &'a [u8],
    value: &'a [u8],
}

pub(super) struct Cache {
    /// Oldest first. There is always one.
    segments: VecDeque<Vec<u8>>,
    /// The number of the oldest.
    first_segment: u32,
    segment_bytes: usize,
    tables: Vec<HashTable<Slot>>,
    bytes: usize,
}

impl Cache {
    /// `room` is the most that it will be allowed.
    pub(super) fn new(room: usize) -> Self {
        Self {
            segments: VecDeque::from([Vec::new()]),
            first_segment: 0,
            segment_bytes: LARGEST_SEGMENT.min(room / 16),
            tables: vec![HashTable::new(); TABLES],
            bytes: 0,
        }
    }

    pub(super) fn now(&self) -> Time {
        let last: usize = self.segments.len() - 1;
        Time { segment: self.first_segment + last as u32, offset: self.segments[last].len() as u32 }
    }

    /// Gives the value to `read`. An entry that is soon to be evicted moves to the end of the log.
    pub(super) fn get<V>(&mut self, key: &[u8], read: impl FnOnce(&[u8]) -> V) -> Option<V> {
        let (table, hash): (usize, u32) = table_and_hash(key);
        let is_match = |slot: &Slot| slot.hash == hash && self.entry(slot.place).key == key;
        let place: Time = self.tables[table].find(spread(hash), is_match)?.place;
        let bytes: &[u8] = self.entry(place).value;
        let value: V = read(bytes);
        let older_segments = (place.segment - self.first_segment) as usize;
        if self.first_segment > 0 && older_segments < self.segments.len() / 4 {
            let bytes: Vec<u8> = bytes.to_vec();
            unlink(&mut self.tables, key, place);
            self.insert(key, &bytes);
        }
        Some(value)
    }

    pub(super) fn insert(&mut self, key: &[u8], value: &[u8]) {
        let len: usize = Entry { key, value }.len();
        let used = self.now().offset as usize;
        if used > 0 && used + len > self.segment_bytes {
            self.segments.push_back(Vec::with_capacity(self.segment_bytes.max(len)));
        }
        let (place, (table, hash)) = (self.now(), table_and_hash(key));
        self.tables[table]
            .insert_unique(spread(hash), Slot { place, hash }, |slot| spread(slot.hash));
        let segment: &mut Vec<u8> = self.segments.back_mut().expect("there is a segment");
        segment.extend((key.len() as u32).to_le_bytes());
        segment.extend((value.len() as u32).to_le_bytes());
        segment.extend_from_slice(key);
        segment.extend_from_slice(value);
        self.bytes += len + TABLE_BYTES_PER_ENTRY;
    }

    pub(super) fn remove_entries_since(
        &mut self,
        time: Time,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let time: Time = time.max(Time { segment: self.first_segment, offset: 0 });
        while self.now().segment > time.segment {
            self.truncate(Time { segment: self.now().segment, offset: 0 }, meter)?;
            self.segments.pop_back();
        }
        self.truncate(time, meter)
    }

    /// Drops the oldest segments until the rest fits in `bytes`.
    pub(super) fn shrink_to(&mut self, bytes: usize, meter: &mut Meter<'_>) -> Result<(), Stop> {
        while self.bytes > bytes {
            self.truncate(Time { segment: self.first_segment, offset: 0 }, meter)?;
            if self.segments.len() == 1 {
                self.segments.push_back(Vec::new());
            }
            self.segments.pop_front();
            self.first_segment += 1;
        }
        Ok(())
    }

    fn entry(&self, place: Time) -> Entry<'_> {
        let segment: &[u8] = &self.segments[(place.segment - self.first_segment) as usize];
        Entry::at_start_of(&segment[place.offset as usize..])
    }

    /// Removes the entries of one segment from `start` on.
    fn truncate(&mut self, start: Time, meter: &mut Meter<'_>) -> Result<(), Stop> {
        let segment: &mut Vec<u8> =
            &mut self.segments[(start.segment - self.first_segment) as usize];
        let (mut place, mut count): (Time, u64) = (start, 0);
        while (place.offset as usize) < segment.len() {
            let entry = Entry::at_start_of(&segment[place.offset as usize..]);
            unlink(&mut self.tables, entry.key, place);
            self.bytes -= entry.len() + TABLE_BYTES_PER_ENTRY;
            place.offset += entry.len() as u32;
            count += 1;
        }
        segment.truncate(start.offset as usize);
        meter.spend(count)
    }
}

impl<'a> Entry<'a> {
    #[inline]
    fn at_start_of(bytes: &'a [u8]) -> Self {
        let (header, rest): (&[u8], &[u8]) = bytes.split_at(HEADER_BYTES);
        let length = |which: usize| u32::from_le_bytes(header.as_chunks().0[which]) as usize;
        let (key, rest): (&[u8], &[u8]) = rest.split_at(length(0));
        Self { key, value: &rest[..length(1)] }
    }

    fn len(&self) -> usize {
        HEADER_BYTES + self.key.len() + self.value.len()
    }
}

/// Takes the entry at `place` out of its table, unless it has moved on.
fn unlink(tables: &mut [HashTable<Slot>], key: &[u8], place: Time) {
    let (table, hash): (usize, u32) = table_and_hash(key);
    if let Ok(found) = tables[table].find_entry(spread(hash), |slot| slot.place == place) {
        found.remove();
    }
}

#[inline]
fn table_and_hash(key: &[u8]) -> (usize, u32) {
    let hash: u64 = FxBuildHasher.hash_one(key);
    ((hash >> 32) as usize % TABLES, hash as u32)
}

/// A table reads both ends of a hash.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
