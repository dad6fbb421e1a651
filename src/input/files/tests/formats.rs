//! Bounds, notes and damage, in every format that has them.

use super::*;

const INFINITY: f64 = f64::INFINITY;

pub fn assembled(files: &[(&str, &[u8])]) -> Assembled {
    let files: Vec<File> = files
        .iter()
        .map(|(name, bytes)| File {
            name: name.to_string(),
            bytes: bytes.to_vec(),
        })
        .collect();
    let Contents::Linear(assembled) = read(&files).unwrap() else {
        panic!("not read as a matrix")
    };
    *assembled
}

pub fn assert_refused(bytes: &[u8], cause: &str) {
    let message = rows_of(&[("data", bytes)]).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_bound_may_be_infinite_or_one_number_for_all() {
    let octave = "# name: lb\n# type: scalar\n-1\n# name: ub\n# type: matrix\n# rows: 1\n# columns: 2\n Inf 7\n";
    let both = ("both.csv", CSV.as_bytes());
    let cases: [&[(&str, &[u8])]; 8] = [
        &[("a", sample!("v4.mat"))],
        &[("a", sample!("v6.mat"))],
        &[("a", sample!("sheets.xlsx"))],
        &[both, ("bounds.txt", octave.as_bytes())],
        &[both, ("lb.csv", b"-1"), ("ub.csv", b"inf\n7")],
        &[
            both,
            ("a", b"# lower\n-1"),
            (
                "ub.mtx",
                b"%%MatrixMarket matrix array real general\n2 1\nInfinity\n7",
            ),
        ],
        &[(
            "a",
            b"lb = -1\nM = [2.5 -1; 0.25 4]; q = [-0.001; 3]\nub = [float('inf'), 7]",
        )],
        &[both, ("a", b"$lb\n[1] -1\n\n$ub\n[1] Inf   7\n")],
    ];
    for files in cases {
        assert_eq!(rows_of(files), expected());
        assert_eq!(
            assembled(files).problem.bounds(),
            (&[-1.0; 2][..], &[INFINITY, 7.0][..])
        );
    }
    assert_eq!(
        assembled(&[("a", sample!("scalar-bounds.npz"))])
            .problem
            .bounds(),
        (&[-1.0; 2][..], &[INFINITY; 2][..])
    );
    assert_eq!(
        assembled(&[both, ("lb.csv", b"-Inf,-Inf")]).problem.lower,
        [-INFINITY; 2]
    );
}

#[test]
fn whatever_is_passed_over_is_noted() {
    let cases: [(&[u8], &str); 8] = [
        (b"1,2,3\n# 7,8,9\n4,5,6", "holds numbers: line 2"),
        (b"[1 2 3\n% 7 8 9\n4 5 6]", "holds numbers: line 2"),
        (b"1\n0\n1\n1\n1 1\n2\n-1\nsolution\n0.5", "from line 9 on"),
        (b"0,4,1\n1,-1,3", "looks like an index"),
        (
            sample!("scalar-bounds.npz"),
            "“title” was left out. It holds text",
        ),
        (
            sample!("v6.mat"),
            "“cube” was left out. The array has 3 dimensions",
        ),
        (sample!("v7-sparse.mat"), "“lb” was left out. It is empty"),
        (sample!("sheets.xlsx"), "“Results” was left out"),
    ];
    for (bytes, note) in cases {
        let notes = assembled(&[("data", bytes)]).notes.join("\n");
        assert!(notes.contains(note), "{notes}");
    }
}

#[test]
fn diagonal_and_unsigned_matrices_are_read() {
    for matrix in [
        "# name: M\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n2\n3\n",
        "%%MatrixMarket matrix coordinate unsigned-integer general\n2 2 2\n1 1 2\n2 2 3",
        "2 x 2 sparse Matrix of class \"dgCMatrix\"\n        \n[1,] 2 .\n[2,] . 3\n",
    ] {
        let rows = rows_of(&[("a", matrix.as_bytes()), ("q", b"7 8")]);
        assert_eq!(
            rows,
            Ok(vec![vec![2.0, 0.0, 7.0], vec![0.0, 3.0, 8.0]]),
            "{matrix}"
        );
    }
}

/// MATLAB stores whole doubles in the narrowest type, and old workstations wrote big-endian.
#[test]
fn narrow_big_endian_mat_files_are_read() {
    let words = |words: &[u32]| {
        words
            .iter()
            .flat_map(|word| word.to_be_bytes())
            .collect::<Vec<u8>>()
    };
    let entries = [2i16.to_be_bytes(), (-300i16).to_be_bytes()].concat();
    let header = format!("{:124}\x01\0MI", "MATLAB 5.0 MAT-file");
    let (flags, shape, name) = (
        words(&[6, 8, 6, 0]),
        words(&[5, 8, 1, 2]),
        b"\0\x01\0\x01A\0\0\0",
    );
    let modern = [
        header.as_bytes(),
        &words(&[14, 48]),
        &flags,
        &shape,
        name,
        &[0, 4, 0, 3],
        &entries,
    ]
    .concat();
    let old = [&words(&[1030, 1, 2, 0, 2])[..], b"A\0", &entries].concat();
    for bytes in [modern, old] {
        assert_eq!(rows_of(&[("a", &bytes)]), Ok(vec![vec![2.0, -300.0]]));
    }
}

#[test]
fn what_cannot_be_read_says_how_to_save_it() {
    assert_refused(sample!("pickled.npz"), "save_npz");
    assert_refused(b"\x80\x04\x95", "save_npz");
    assert_refused(
        sample!("complex.mat"),
        "“M”: It is not an array of real numbers",
    );
    assert_refused(
        sample!("uncalculated.xlsx"),
        "Line 1, column 2: this formula has no saved value",
    );
    assert_refused(
        format!("{:124}\0\x02IM", "MATLAB 7.3 MAT-file").as_bytes(),
        "'-v7'",
    );
    assert_refused(b"\xd0\xcf\x11\xe0", "plain .xlsx");
}

#[test]
fn a_file_that_is_cut_short_never_gives_another_matrix() {
    for bytes in BINARY {
        // Below that length, no format can be told.
        for length in 20..bytes.len() {
            let rows = rows_of(&[("data", &bytes[..length])]);
            assert!(rows.is_err() || rows == expected(), "{length}: {rows:?}");
        }
        assert_refused(&bytes[..bytes.len() - 9], "cut short");
    }
}

#[test]
fn a_mat_file_cannot_unpack_beyond_the_limit() {
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(&vec![0; 65 << 20], 1);
    let tag = [15, packed.len() as u32].map(u32::to_le_bytes).concat();
    assert_refused(
        &[&sample!("v6.mat")[..128], &tag, &packed].concat(),
        "64 MB",
    );
}

#[test]
fn infinity_is_replaced_only_outside_the_strings_of_json() {
    let standard = json::with_standard_infinity(r#"{"a \" Infinity\\": [-Infinity, "Infinity"]}"#);
    assert_eq!(standard, r#"{"a \" Infinity\\": [-1e999, "Infinity"]}"#);
}
