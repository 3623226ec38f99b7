//! The values of finished components. A hit compares the whole key.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// A moment in the life of the cache.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Time(u64);

struct Entry<V> {
    key_start: usize,
    key_len: u32,
    value_bytes: u32,
    hash: u64,
    added: Time,
    used: Time,
    value: V,
}

pub(super) struct Cache<V> {
    /// Oldest first.
    entries: Vec<Entry<V>>,
    keys: Vec<u8>,
    table: HashTable<u32>,
    value_bytes: usize,
    now: Time,
}

impl<V> Entry<V> {
    fn key_range(&self) -> std::ops::Range<usize> {
        self.key_start..self.key_start + self.key_len as usize
    }
}

impl<V> Cache<V> {
    pub(super) fn new() -> Self {
        Self {
            entries: Vec::new(),
            keys: Vec::new(),
            table: HashTable::new(),
            value_bytes: 0,
            now: Time(0),
        }
    }

    pub(super) fn now(&self) -> Time {
        self.now
    }

    pub(super) fn get(&mut self, key: &[u8]) -> Option<&V> {
        let is_match = |&index: &u32| self.keys[self.entries[index as usize].key_range()] == *key;
        let &index = self.table.find(FxBuildHasher.hash_one(key), is_match)?;
        let entry: &mut Entry<V> = &mut self.entries[index as usize];
        entry.used = self.now;
        Some(&entry.value)
    }

    pub(super) fn insert(&mut self, key: &[u8], value: V, value_bytes: usize) {
        self.entries.push(Entry {
            key_start: self.keys.len(),
            key_len: key.len() as u32,
            value_bytes: value_bytes as u32,
            hash: FxBuildHasher.hash_one(key),
            added: self.now,
            used: self.now,
            value,
        });
        self.keys.extend_from_slice(key);
        self.value_bytes += value_bytes;
        self.now.0 += 1;
        self.index(self.entries.len() - 1);
    }

    pub(super) fn has_entries_since(&self, time: Time) -> bool {
        self.entries.last().is_some_and(|entry| entry.added >= time)
    }

    pub(super) fn remove_entries_since(&mut self, time: Time) {
        while let Some(entry) = self.entries.pop_if(|entry| entry.added >= time) {
            if let Ok(slot) =
                self.table.find_entry(entry.hash, |&index| index as usize == self.entries.len())
            {
                slot.remove();
            }
            self.keys.truncate(entry.key_start);
            self.value_bytes -= entry.value_bytes as usize;
        }
    }

    /// Drops the less recently used half until the rest fits in `bytes`.
    pub(super) fn shrink_to(&mut self, bytes: usize) {
        while self.bytes() > bytes || self.entries.len() >= u32::MAX as usize {
            let mut times: Vec<Time> = self.entries.iter().map(|entry| entry.used).collect();
            let median: Time = *times.select_nth_unstable(self.entries.len() / 2).1;
            self.entries.retain(|entry| entry.used > median);
            self.table.clear();
            let mut key_end: usize = 0;
            self.value_bytes = 0;
            for index in 0..self.entries.len() {
                let entry: &mut Entry<V> = &mut self.entries[index];
                self.keys.copy_within(entry.key_range(), key_end);
                entry.key_start = key_end;
                key_end += entry.key_len as usize;
                self.value_bytes += entry.value_bytes as usize;
                self.index(index);
            }
            self.keys.truncate(key_end);
        }
    }

    fn bytes(&self) -> usize {
        const TABLE_BYTES_PER_ENTRY: usize = 12;
        self.keys.len()
            + self.value_bytes
            + self.entries.len() * (size_of::<Entry<V>>() + TABLE_BYTES_PER_ENTRY)
    }

    fn index(&mut self, index: usize) {
        let hash_of = |&index: &u32| self.entries[index as usize].hash;
        self.table.insert_unique(self.entries[index].hash, index as u32, hash_of);
    }
}
