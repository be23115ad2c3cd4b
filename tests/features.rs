//! The optional features. `scripts/test` turns them all on.

#[cfg(feature = "serde")]
#[test]
fn the_json_of_python_is_read_and_written() -> Result<(), Box<dyn std::error::Error>> {
    use inthull::PolyhedralSet;
    use serde_json::{Value, from_str, to_value};

    let samples = [
        include_str!("data/v1-constraints.json"),
        include_str!("data/v1-generators.json"),
        include_str!("data/v1-empty.json"),
    ];
    for sample in samples {
        assert_eq!(to_value(from_str::<PolyhedralSet>(sample)?)?, from_str::<Value>(sample)?);
    }
    let read = |rest: &str| {
        let text = format!(r#"{{"format": "inthull", "ambient_dimension": 1, {rest}}}"#);
        from_str::<PolyhedralSet>(&text).map(|set| set.to_string()).map_err(|e| e.to_string())
    };
    assert_eq!(read(r#""version": 1, "vertices": [[-3], ["1/2"]]"#)?, "[[-3], [1/2]], [x1]");
    for (rest, cause) in [
        (r#""version": 3, "vertices": []"#, "upgrade"),
        (r#""version": 1, "ray": []"#, "unknown field"),
        (r#""version": 1, "vertices": [[100000000000000000001]]"#, "in quotes"),
        (r#""version": 1, "vertices": [], "equations": []"#, "either"),
    ] {
        assert!(read(rest).is_err_and(|message| message.contains(cause)), "{rest}");
    }
    Ok(())
}

#[cfg(feature = "num-bigint")]
#[test]
fn big_integers_go_both_ways() -> inthull::Result<()> {
    use inthull::{Int, PolyhedralSet};
    use num_bigint::BigInt;

    for bits in 0..260_u32 {
        for big in
            (-1..=1_i32).flat_map(|step| [1, -1].map(|sign| (BigInt::from(sign) << bits) + step))
        {
            let ours = Int::from(&big);
            assert_eq!((ours.to_string(), BigInt::from(ours)), (big.to_string(), big));
        }
    }
    let corners = [[BigInt::from(-7)], [BigInt::from(1) << 200]];
    assert_eq!(PolyhedralSet::from_vertices(1, &corners)?.vertices_as::<BigInt>()?, corners);
    Ok(())
}

#[cfg(feature = "ndarray")]
#[test]
fn arrays_go_both_ways() -> inthull::Result<()> {
    use inthull::PolyhedralSet;
    use ndarray::array;

    let columns = array![[-1, 0, 2], [0, -1, 2]];
    let set = PolyhedralSet::from_inequality_arrays(&columns.t(), &array![0, 0, 5])?;
    let vertices = set.integer_hull()?.vertex_array::<i64>()?;
    assert_eq!(vertices, array![[0, 0], [2, 0], [0, 2]]);
    assert!(PolyhedralSet::from_vertex_array(&vertices)?.equals(&set.integer_hull()?)?);
    assert_eq!(set.integer_maximum(&array![1, 3])?.value, 6.into());
    assert!(PolyhedralSet::from_inequality_arrays(&columns, &array![0]).is_err());
    Ok(())
}

#[cfg(feature = "serde")]
#[test]
fn the_json_of_a_model_is_read_and_written() -> Result<(), Box<dyn std::error::Error>> {
    use inthull::{Model, PolyhedralSet};
    use serde_json::{Value, from_str, to_value};

    let sample = include_str!("data/v2-model.json");
    let model: Model = from_str(sample)?;
    assert_eq!(to_value(&model)?, from_str::<Value>(sample)?);
    assert_eq!(model.congruences(), ["x + z = 1 mod 3"]);
    assert_eq!(model.optimum()?.value, "625/6".parse()?);
    assert!(from_str::<PolyhedralSet>(sample).is_err_and(|e| e.to_string().contains("Model")));
    assert!(from_str::<Model>(include_str!("data/v1-generators.json"))?.continuous().is_empty());
    Ok(())
}

#[cfg(feature = "serde")]
#[test]
fn formulas_and_integer_sets_are_stored() -> Result<(), Box<dyn std::error::Error>> {
    use inthull::{Formula, IntegerSet};
    use serde_json::{Value, from_str, to_value};

    let set: IntegerSet = "[n] -> { A[x] : exists i : x = 2i and 0 <= x <= n }".parse()?;
    let sample = include_str!("data/v1-integer-set.json");
    let stored: IntegerSet = from_str(sample)?;
    assert!(stored.equals(&set)?);
    assert_eq!((stored.name(), stored.coords()), (Some("A"), set.coords()));
    assert!(from_str::<IntegerSet>(&to_value(&set)?.to_string())?.equals(&set)?);

    let count = set.parametric_count(&[] as &[&str])?;
    let sample = include_str!("data/v1-formula.json");
    assert_eq!(from_str::<Formula>(sample)?, count);
    assert_eq!(from_str::<Formula>(sample)?.evaluate(&[9])?, 5.into());
    assert_eq!(to_value(&count)?, from_str::<Value>(sample)?);
    for (right, wrong) in [("[[1], ", "[[2], "), (r#""2"]"#, r#""0"]"#), (r#"n": 1"#, r#"n": 2"#)] {
        assert!(from_str::<Formula>(&sample.replace(right, wrong)).is_err(), "{wrong}");
    }
    Ok(())
}
