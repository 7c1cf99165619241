//! Indexes over the fixed rows of tables.

use foldhash::HashMap;

/// The rows of a table by up to two of their columns.
#[derive(Debug)]
pub(crate) struct Index {
    ranges: HashMap<u64, (u32, u32)>,
    /// The other columns of each distinct row, grouped by key.
    values: Vec<u32>,
    pub value_width: usize,
    /// The most rows that one key has.
    pub fan_out: u32,
}

impl Index {
    pub fn new(rows: &[u32], width: usize, key_columns: &[usize]) -> Self {
        let key = |row: &[u32]| {
            let word = |n: usize| key_columns.get(n).map_or(0, |&column| row[column]);
            pack([word(0), word(1)])
        };
        let mut rows: Vec<(u64, &[u32])> = rows.chunks(width).map(|row| (key(row), row)).collect();
        rows.sort_unstable();
        rows.dedup();
        let others: Vec<usize> = (0..width).filter(|c| !key_columns.contains(c)).collect();
        let (mut ranges, mut values, mut fan_out) = (HashMap::default(), Vec::new(), 0);
        for group in rows.chunk_by(|a, b| a.0 == b.0) {
            let start = values.len() as u32;
            values.extend(group.iter().flat_map(|(_, row)| others.iter().map(|&c| row[c])));
            ranges.insert(group[0].0, (start, values.len() as u32));
            fan_out = fan_out.max(group.len() as u32);
        }
        Self { ranges, values, value_width: others.len(), fan_out }
    }

    pub fn key_count(&self) -> usize {
        self.ranges.len()
    }

    /// The first words of the keys whose second word is 0, as it is in an index on one column.
    pub fn single_keys(&self) -> impl Iterator<Item = u32> {
        self.ranges.keys().filter_map(|&key| u32::try_from(key).ok())
    }

    /// The other columns of the rows with this key, one row after the other.
    #[inline]
    pub fn get(&self, key: [u32; 2]) -> Option<&[u32]> {
        let &(start, end) = self.ranges.get(&pack(key))?;
        Some(&self.values[start as usize..end as usize])
    }
}

#[inline]
fn pack([first, second]: [u32; 2]) -> u64 {
    u64::from(second) << 32 | u64::from(first)
}
