//! Criterion benchmarks of the crate alone: `cargo bench`.

use criterion::{Criterion, criterion_group, criterion_main};
use inthull::{Algorithm, Int, PolyhedralSet, Rational, Result};

/// `count` points in hundredths on a circle, which are all vertices if it is large enough.
fn circle(count: u32, radius: f64) -> Result<Vec<[Rational; 2]>> {
    let hundredths = |x: f64| Rational::new((100.0 * radius * x) as i64, 100);
    let angles =
        (0..count).map(|i| std::f64::consts::TAU * (f64::from(i) + 0.3) / f64::from(count));
    angles.map(|angle| Ok([hundredths(angle.cos())?, hundredths(angle.sin())?])).collect()
}

/// `x >= 0` and `weights . x <= bound`.
fn knapsack(weights: &[Int], bound: Int) -> Result<PolyhedralSet> {
    let dimension = weights.len();
    let axis = |i: usize| (0..=dimension).map(|j| Int::from(-i32::from(i == j))).collect();
    let rows: Vec<Vec<_>> =
        (0..dimension).map(axis).chain([[weights, &[bound]].concat()]).collect();
    PolyhedralSet::from_inequalities(dimension, &rows)
}

fn benchmarks(c: &mut Criterion) -> Result<()> {
    let (a, b) = (0..480).fold((Int::from(1), Int::from(1)), |(a, b), _| (b.clone(), a + b));
    let planar = [
        ("10-gon", PolyhedralSet::from_vertices(2, &circle(10, 3.2)?)?),
        ("1500-gon", PolyhedralSet::from_vertices(2, &circle(1500, 3e4)?)?),
        ("golden-480", knapsack(&[a.clone(), b.clone()], a * b - Int::from(1))?),
    ];
    for (name, set) in &planar {
        for algorithm in [Algorithm::ContinuedFraction, Algorithm::OppositeVertex] {
            c.bench_function(&format!("{algorithm}/{name}"), |b| {
                b.iter(|| set.integer_hull_by(algorithm))
            });
        }
    }

    let large = knapsack(&[311, 467, 599, 743, 877].map(Int::from), 700_007.into())?;
    let small = knapsack(&[3, 5, 8, 13].map(Int::from), 60.into())?;
    c.bench_function("opposite-vertex/knapsack-5d", |b| {
        b.iter(|| large.integer_hull_by(Algorithm::OppositeVertex))
    });
    c.bench_function("enumerate/knapsack-4d", |b| {
        b.iter(|| small.integer_hull_by(Algorithm::Enumerate))
    });
    c.bench_function("count/knapsack-5d", |b| b.iter(|| large.count_integer_points()));
    c.bench_function("maximum/knapsack-5d", |b| {
        b.iter(|| large.integer_maximum([310, 468, 601, 741, 880]))
    });

    let cube: Vec<[i32; 8]> = (0..256).map(|bits| std::array::from_fn(|i| bits >> i & 1)).collect();
    let bowl: Vec<[i64; 3]> = (0..100_000_i64)
        .map(|i| (i * 7919 % 10_007, i * 104_729 % 10_009))
        .map(|(x, y)| [x, y, x * x + y * y])
        .collect();
    c.bench_function("convert/cube-8d", |b| {
        b.iter(|| PolyhedralSet::from_vertices(8, &cube)?.inequalities())
    });
    c.bench_function("convert/100000-vertices-3d", |b| {
        b.iter(|| PolyhedralSet::from_vertices(3, &bowl)?.inequalities())
    });
    Ok(())
}

fn all(c: &mut Criterion) {
    benchmarks(c).expect("the inputs are valid");
}

criterion_group! { name = core; config = Criterion::default().sample_size(10); targets = all }
criterion_main!(core);
