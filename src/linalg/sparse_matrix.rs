//! A sparse matrix in compressed form: its rows, or its columns, are stored end to end as lists.

#[derive(Clone)]
pub(crate) struct SparseMatrix<T> {
    /// Each entry's index in its list, and its value.
    entries: Vec<(u32, T)>,
    /// Where each list starts, and then where the last one ends.
    starts: Vec<usize>,
}

impl<T> Default for SparseMatrix<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), starts: vec![0] }
    }
}

impl<T: Copy> SparseMatrix<T> {
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of entries in all the lists.
    pub(crate) fn entries(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub(crate) fn get(&self, list: usize) -> &[(u32, T)] {
        &self.entries[self.starts[list]..self.starts[list + 1]]
    }

    #[inline(always)]
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &[(u32, T)]> + ExactSizeIterator {
        self.starts.windows(2).map(|ends| &self.entries[ends[0]..ends[1]])
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = (u32, T)>) {
        self.entries.extend(list);
        self.starts.push(self.entries.len());
    }

    pub(crate) fn truncate(&mut self, lists: usize) {
        self.starts.truncate(lists + 1);
        self.entries.truncate(self.starts[self.len()]);
    }

    pub(crate) fn clear(&mut self) {
        self.truncate(0);
    }

    /// The transpose, which has `count` lists.
    pub(crate) fn transposed(&self, count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        self.entries.iter().for_each(|&(index, _)| starts[index as usize + 1] += 1);
        (0..count).for_each(|list| starts[list + 1] += starts[list]);
        let mut next = starts.clone();
        let mut entries = self.entries.clone();
        for (list, own) in (0..).zip(self.iter()) {
            for &(index, value) in own {
                entries[next[index as usize]] = (list, value);
                next[index as usize] += 1;
            }
        }
        Self { entries, starts }
    }
}
