//! Small random systems and their integer points by brute force. It shares no code with the crate.

#![allow(dead_code, reason = "each test crate uses only a part")]

pub(crate) mod programs;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const REACH: i64 = 4;

/// The rows, inside a box.
fn boxed(dimension: usize, rows: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let side = |i: usize| {
        let mut row = vec![0; dimension + 1];
        (row[i / 2], row[dimension]) = ([1, -1][i % 2], REACH);
        row
    };
    rows.iter().cloned().chain((0..2 * dimension).map(side)).collect()
}

/// The points of rows `a..., b` for `a . x <= b`, in lexicographic order.
pub(crate) fn points(dimension: usize, rows: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let mut points = vec![vec![]];
    for _ in 0..dimension {
        let longer = |point: Vec<i64>| (-REACH..=REACH).map(move |x| [&point[..], &[x]].concat());
        points = points.into_iter().flat_map(longer).collect();
    }
    let holds = |row: &Vec<i64>, point: &Vec<i64>| {
        row.iter().zip(point).map(|(a, x)| a * x).sum::<i64>() <= row[dimension]
    };
    points.retain(|point| rows.iter().all(|row| holds(row, point)));
    points
}

/// A dimension, and bounded rows.
pub(crate) fn systems() -> impl Strategy<Value = (usize, Vec<Vec<i64>>)> {
    let rows = |d: usize| prop::collection::vec(prop::collection::vec(-9..12_i64, d + 1), 0..5);
    (1..=4_usize).prop_flat_map(move |d| rows(d).prop_map(move |rows| (d, boxed(d, &rows))))
}

/// The same cases in every run.
pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}
