//! The connected components of the columns of a matrix, where a row connects the columns that it
//! uses.
//!
//! It is a union-find with path halving, and takes about linear time in the number of nonzero
//! entries.

/// The components of `count` columns, each in rising order, and sorted by their first columns. Each
/// of the `rows` lists the columns that it uses.
pub(crate) fn components(
    count: usize,
    rows: impl Iterator<Item = impl Iterator<Item = usize>>,
) -> Vec<Vec<usize>> {
    // Each column points to a smaller one of its component, and the least points to itself.
    let mut parents = Vec::from_iter(0..count);
    for mut columns in rows {
        let Some(first) = columns.next() else { continue };
        for column in columns {
            let [a, b] = [first, column].map(|column| root(&mut parents, column));
            parents[a.max(b)] = a.min(b);
        }
    }
    let mut components: Vec<Vec<usize>> = Vec::new();
    let mut indices = vec![0; count];
    for column in 0..count {
        let root = root(&mut parents, column);
        if root == column {
            indices[root] = components.len();
            components.push(Vec::new());
        }
        components[indices[root]].push(column);
    }
    components
}

fn root(parents: &mut [usize], mut column: usize) -> usize {
    while parents[column] != column {
        parents[column] = parents[parents[column]];
        column = parents[column];
    }
    column
}
