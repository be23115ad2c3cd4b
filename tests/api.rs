//! The public Rust API, against brute force and under run control.

mod brute;

use std::ops::ControlFlow;
use std::time::Duration;

use brute::systems;
use inthull::{
    Algorithm, CancelToken, ErrorKind, Int, IntegerSet, Model, Options, PolyhedralSet, Rational,
    Result,
};
use proptest::prelude::*;

proptest! {
    #![proptest_config(brute::config(300))]

    #[test]
    fn every_algorithm_gives_the_hull_of_the_listed_points((dimension, rows) in systems()) {
        use Algorithm::{Auto, ContinuedFraction, CuttingPlane, Enumerate, FacetShift, OppositeVertex};

        let (set, points) = (PolyhedralSet::from_inequalities(dimension, &rows)?, brute::points(dimension, &rows));
        let expected = PolyhedralSet::from_vertices(dimension, &points)?;
        let all = [Auto, OppositeVertex, Enumerate, FacetShift, CuttingPlane, ContinuedFraction];
        for &algorithm in &all[..if dimension > 2 { 5 } else { 6 }] {
            let hull = set.integer_hull_by(algorithm)?;
            prop_assert_eq!(hull.vertices()?, expected.vertices()?);
            prop_assert_eq!(hull.inequalities()?, expected.inequalities()?);
        }
        prop_assert_eq!(set.count_integer_points()?, points.len().into());
        let exact: Vec<Vec<Int>> = points.iter().map(|p| p.iter().map(|&x| x.into()).collect()).collect();
        prop_assert_eq!(set.integer_points()?.collect::<Result<Vec<_>>>()?, exact);
    }

    #[test]
    fn a_displayed_set_reads_back((dimension, rows) in systems(), kept in 0..6_usize) {
        let set = PolyhedralSet::from_inequalities(dimension, &rows[..kept.min(rows.len())])?;
        let set = set.with_coords(&["z", "and", "a b", "e1"][..dimension])?;
        for shown in [set.integer_hull()?, set] {
            let read: PolyhedralSet = shown.to_string().parse()?;
            prop_assert!(read.equals(&shown)? && read.coords() == shown.coords());
        }
    }

    #[test]
    fn the_hull_follows_a_shift_across_the_word_boundaries(
        (dimension, rows) in systems(),
        bits in prop::sample::select(vec![31_u32, 63, 127]),
    ) {
        let set = PolyhedralSet::from_inequalities(dimension, &rows)?;
        let shift = vec![(1_u128 << bits) - 2; dimension];
        let moved = set.translate(&shift)?.integer_hull_by(Algorithm::OppositeVertex)?;
        prop_assert!(moved.equals(&set.integer_hull()?.translate(&shift)?)?);
        prop_assert!(moved.integer_hull()?.equals(&moved)?);
    }
}

#[test]
fn a_model_counts_only_the_points_of_its_lattice() -> Result<()> {
    let square = Model::new("0 <= x <= 9, 0 <= y <= 9".parse()?);
    let [even, odd] = [0, 1].map(|x| square.clone().on_lattice(&[[2, 0], [1, 1]], &[x, 0]));
    let (even, odd) = (even?, odd?);
    assert_eq!((even.count_integer_points()?, even.congruences().len()), (50.into(), 1));
    assert_eq!([even.contains(&[3, 5])?, odd.contains(&[3, 5])?], [true, false]);
    assert_eq!(odd.integer_maximum("x + y")?.value, 17.into());
    assert!(
        !square.is_covered_by(std::slice::from_ref(&even))?
            && square.is_covered_by(&[even, odd])?
    );
    Ok(())
}

#[test]
fn a_determined_coordinate_is_listed_as_a_fraction() -> Result<()> {
    let halves = Model::new("0 <= x <= 1, 2y = x".parse()?).with_continuous(&["y"])?;
    let points = halves.integer_points()?.rational().collect::<Result<Vec<_>>>()?;
    assert_eq!(points, [[0.into(), 0.into()], [1.into(), Rational::new(1, 2)?]]);
    assert_eq!(Vec::from_iter(halves.integer_points()?.map(|point| point.is_ok())), [true, false]);
    assert!(Model::new("0 <= y < 1".parse()?).with_continuous(&["y"]).is_err());
    Ok(())
}

#[test]
fn a_formula_gives_the_count_of_each_slice() -> Result<()> {
    let formula =
        "x >= 0, y >= 0, 3x + 5y <= n".parse::<PolyhedralSet>()?.parametric_count(&["n"])?;
    for n in -2..40_i64 {
        let points =
            (0..14).flat_map(|x| (0..9).map(move |y| 3 * x + 5 * y)).filter(|&sum| sum <= n);
        assert_eq!(formula.evaluate(&[n])?, points.count().into());
    }
    Ok(())
}

#[test]
fn positions_and_images_of_a_square() -> Result<()> {
    let square: PolyhedralSet = "0 <= x <= 2, 0 <= y <= 2".parse()?;
    let (edge, centre) = (square.face_at(&[2, 1])?, PolyhedralSet::from_vertices(2, &[[1, 1]])?);
    assert_eq!(edge.vertices_as::<i64>()?, [[2, 0], [2, 2]]);
    assert!(edge.is_proper_face_of(&square)? && !edge.is_in_interior_of(&square)?);
    assert!(centre.is_in_interior_of(&square)? && !centre.is_proper_face_of(&square)?);
    assert_eq!(square.preimage(&[[1], [2]])?.vertices_as::<i64>()?, [[0], [1]]);
    let shadow = square.project_orthogonally(&"x + y = 6".parse()?)?;
    assert_eq!(shadow.vertices_as::<i64>()?, [[2, 4], [4, 2]]);
    Ok(())
}

/// A set whose hull would take hours.
fn endless() -> Result<PolyhedralSet> {
    let entry = |i: u64, j: u64| Rational::new((i * 7 + j + 3).pow(9) % 1_000_000_007, 3);
    let corners: Result<Vec<Vec<_>>> =
        (0..8).map(|i| (0..7).map(|j| entry(i, j)).collect()).collect();
    PolyhedralSet::from_vertices(7, &corners?)
}

#[test]
fn each_option_stops_a_run() -> Result<()> {
    let (set, token) = (endless()?, CancelToken::new());
    let failure = |options: Options| options.run(|| set.integer_hull()).err().map(|e| e.kind());
    assert_eq!(
        failure(Options::new().timeout(Duration::from_millis(30))),
        Some(ErrorKind::TimeLimit)
    );
    assert_eq!(failure(Options::new().memory(50_000).threads(1)), Some(ErrorKind::Limit));
    assert_eq!(
        failure(Options::new().progress(|_| ControlFlow::Break(()))),
        Some(ErrorKind::Cancelled)
    );
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(30));
            token.cancel();
        });
        assert_eq!(failure(Options::new().cancel_on(&token)), Some(ErrorKind::Cancelled));
    });
    assert_eq!(set.vertices()?.len(), 8);
    Ok(())
}

#[test]
fn errors_name_the_place() -> Result<()> {
    let ragged =
        PolyhedralSet::from_vertices(2, &[vec![0, 0], vec![1]]).err().map(|e| e.to_string());
    assert_eq!(ragged.as_deref(), Some("vertices[1]: expected 2 numbers, but found 1"));
    let sets = ["x >= 0".parse()?, "x + y + z >= 0".parse()?];
    let batch = inthull::integer_hulls(&sets, Algorithm::ContinuedFraction);
    assert!(batch.is_err_and(|error| error.to_string().starts_with("sets[1]: ")));
    assert!(Rational::try_from(f64::NAN).is_err());
    Ok(())
}

#[test]
fn floats_are_read_in_their_own_precision() -> Result<()> {
    assert_eq!(Rational::try_from(0.1_f32)?, Rational::new(1, 10)?);
    assert_eq!(Rational::try_from(-2.0_f32 / 3.0)?, Rational::new(-2, 3)?);
    Ok(())
}

#[test]
fn a_modellers_questions() -> Result<()> {
    let cycle: PolyhedralSet = "a, b, c >= 0, a + b <= 1, b + c <= 1, a + c <= 1".parse()?;
    assert_eq!(cycle.integer_affine_hull()?.dimension()?, Some(3));
    assert_eq!(cycle.missing_relations()?, ["a + b + c <= 1"]);
    assert!(cycle.tightened()?.relaxation().equals(&cycle.integer_hull()?)?);
    let mut facets = cycle.iter_facets()?.collect::<Result<Vec<_>>>()?;
    facets.sort();
    assert_eq!(facets, cycle.integer_hull()?.inequalities()?);
    let verdict = cycle.check_inequality(([1, 1, 1], 0))?;
    assert_eq!(
        (verdict.is_valid, verdict.slack, verdict.points.len()),
        (false, Some((-1).into()), 1)
    );
    let error = cycle.check_inequality("a = 1").unwrap_err();
    assert_eq!((error.kind(), error.best(), error.bound()), (ErrorKind::Input, None, None));
    Ok(())
}

#[test]
fn classes_under_a_group_with_a_checkpoint_and_an_executor() -> Result<()> {
    use inthull::{ClassSearch, Group, run_orbit_task};

    let cube: PolyhedralSet = "x, y, z >= 0, x, y, z <= 1".parse()?;
    let path = std::env::temp_dir().join(format!("inthull-classes-{}", std::process::id()));
    let search = ClassSearch::new().group(Group::Generated(vec![vec![1, 0, 2]])).checkpoint(&path);
    let failing = search.clone().executor(|_| Err("no worker is left"));
    assert!(cube.facet_classes_by(&failing).is_err_and(|x| x.to_string().contains("no worker")));
    let working = search.executor(|tasks| tasks.iter().map(|task| run_orbit_task(task)).collect());
    let sizes: Vec<_> = cube.facet_classes_by(&working)?.iter().map(|class| class.size).collect();
    assert!(std::fs::remove_file(path).is_ok());
    assert_eq!(sizes, [2, 1, 1, 2]);
    assert_eq!(run_orbit_task(b"no task").map_err(|x| x.kind()), Err(ErrorKind::Input));
    Ok(())
}

#[test]
fn a_lattice_polytope() -> Result<()> {
    let triangle: PolyhedralSet = "x >= 0, y >= 0, x + y <= 1".parse()?;
    let hexagon = triangle.minkowski_sum(&triangle.scale(-1)?)?;
    assert_eq!(hexagon.ehrhart_series()?.numerator, [1, 4, 1].map(Int::from));
    assert_eq!(hexagon.lattice_volume()?, 6.into());
    assert_eq!(hexagon.ehrhart_polynomial()?.evaluate(&[-1])?, hexagon.count_interior_points()?);
    assert_eq!(hexagon.interior_points()?.collect::<Result<Vec<_>>>()?, [[0.into(), 0.into()]]);
    assert_eq!(triangle.incidence()?[0], [true, false, true]);
    Ok(())
}

#[test]
fn a_compilers_sets() -> Result<()> {
    let even: IntegerSet = "[n] -> { A[i] : 0 <= i < n and i mod 2 = 0 }".parse()?;
    let all = IntegerSet::by_name("[n] -> { A[i] : 0 <= i < n; B[] }")?.remove(0).1;
    let odd = all.difference(&even)?;
    assert!(odd.union(&even)?.equals(&all)? && odd.intersection(&even)?.is_empty()?);
    assert!(odd.to_string().parse::<IntegerSet>()?.is_subset(&all)?);
    let [odd, even] = [odd.parametric_sum("i/2")?, even.parametric_sum("i/2")?];
    assert_eq!(odd.plus(&even)?.value(&[3])?, Rational::new(3, 2)?);
    assert!(odd.evaluate(&[3]).is_err() && odd.minus(&odd)?.pieces()?.is_empty());
    Ok(())
}

#[test]
fn models_are_read_and_written_as_lp_and_mps() -> inthull::Result<()> {
    let model = inthull::Model::new("0 <= e1 <= 5x/2, e1 <= 6, x <= 3".parse()?)
        .with_continuous(&["e1"])?
        .maximize("e1 - x + 1/2")?;
    let folder = std::env::temp_dir();
    for suffix in ["lp", "mps", "LP.gz", "mps.gz"] {
        let path = folder.join(format!("inthull-{}.{suffix}", std::process::id()));
        model.write(&path)?;
        let read = inthull::Model::read(&path)?;
        assert!(read.relaxation().equals(model.relaxation())?);
        assert_eq!((read.continuous(), read.optimum()?), (model.continuous(), model.optimum()?));
        std::fs::write(&path, "\u{feff}Maximize\r\n x\r\nSubject To\r\n 2 x <= y z\r\nEnd")
            .unwrap();
        let message = inthull::Model::read(&path).unwrap_err().to_string();
        assert!(message.ends_with("line 4: expected a number, but found 'y'"), "{message}");
        std::fs::remove_file(&path).unwrap();
        assert_eq!(inthull::Model::read(&path).unwrap_err().kind(), inthull::ErrorKind::Input);
    }
    assert!(model.write(folder.join("model.txt")).is_err());
    Ok(())
}
