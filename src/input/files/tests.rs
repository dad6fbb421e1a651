use super::*;

pub const CSV: &str = "2.5,-1,-0.001\n0.25,4,3\n";

macro_rules! sample {
    ($name:literal) => {
        include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/", $name)).as_slice()
    };
}
pub(super) use sample;

pub mod archives;
mod formats;
pub mod labels;
mod surroundings;

/// M with q as its last column.
fn rows_of(files: &[(&str, &[u8])]) -> Result<Vec<Vec<f64>>> {
    let files: Vec<File> = files
        .iter()
        .map(|(name, bytes)| File {
            name: name.to_string(),
            bytes: bytes.to_vec(),
        })
        .collect();
    let Contents::Linear(assembled) = read(&files)? else {
        panic!("not read as a matrix")
    };
    let affine = assembled.problem.function.affine().unwrap();
    let n = affine.offset.len();
    Ok((0..n)
        .map(|i| {
            (0..n)
                .map(|j| affine.matrix.get(i, j))
                .chain([affine.offset[i]])
                .collect()
        })
        .collect())
}

fn expected() -> Result<Vec<Vec<f64>>> {
    Ok(vec![vec![2.5, -1.0, -0.001], vec![0.25, 4.0, 3.0]])
}

pub const SAME_AS_CSV: [&str; 74] = [
    "2.5, -1 | -0.001\n0.25, 4 | 3\n",
    "Out[3]= {\n {2.5, -1, -0.001},\n {0.25, 4, 3}\n}",
    "2.5 -1 | -0.001\n0.25 4 | 3\n",
    "{{2.5, -1}, {0.25, 4}}, {-0.001, 3}",
    "\"good\n(name)\",\"x1\n2026\",x2,q\n\"steel,\nrolled\",2.5,-1,-0.001\ncorn,0.25,4,3\n",
    "size,x1,x2,q\n5\" pipe,2.5,-1,-0.001\n7\" pipe,0.25,4,3\n",
    "const,x1,x2\n-0.001,2.5,-1\n3,0.25,4\n",
    "q,,M,\n-0.001,,2.5,-1\n3,,0.25,4\n",
    ",1,2,q\n1,2.5,-1,-0.001\n2,0.25,4,3\n",
    "M = [2.5 -1; 0.25 4]; q = [-0.001; 3]; x0 = [7; 7];",
    "2×2 Matrix{Float64}:\n 2.5 -1\n 0.25 4\n\n2-element Vector{Float64}:\n -0.001\n 3\n",
    "x1,x2,q,name,remark\n2.5,-1,-0.001,steel,ok\n0.25,4,3,corn,\n",
    "2.5,-1,,-0.001\n0.25,4,,3\n",
    "```csv\n2.5,-1,-0.001\n0.25,4,3\n```",
    "2 goods\n2.5 -1 -0.001\n0.25 4 3\nCensus 2020",
    "\u{feff}2.5, -1, -1e-3\r\n.25, 4, +3\r\n\r\n",
    "2.5\t-1\t-1D-3\r0.25\t4\t3\u{1a}",
    "  2.5   −1   −0.001\n  1/4\u{a0}4  3  # second row\n",
    "sep=;\n2,5;-1;-0,001;\n;;\n0,25;4;3;\n",
    "2,5 -1 -0,001\n0,25 4 3\n",
    "\"2,5\",\"-1\",\"-0,001\"\n\"0,25\",\"4\",\"3\"\n",
    "Market model, 2026\n\n,x1,x2,q\nF1,2.5,-1,-0.001\nF2,0.25,4,3\nSource: our own\n",
    "Problem 7\n2.5 -1 -0.001\n\n0.25 4 3\n",
    "Minimize cost\n2.5,-1,-0.001\n0.25,4,3\n",
    ",0,1,2\n0,2.5,-1,-0.001\n1,0.25,4,3\n",
    "\"V1\",\"V2\",\"V3\"\n\"1\",2.5,-1,-0.001\n\"2\",0.25,4,3\n",
    ",,,\n,2.5,-1,-0.001\n,0.25,4,3\n",
    "q,x1,x2\n-0.001,2.5,-1\n3,0.25,4\n",
    "price [EUR],flow [t],q\n2.5,-1,-0.001\n0.25,4,3\n",
    "| a | b | q |\n|---|---|---|\n| 2.5 | -1 | -0.001 |\n| 0.25 | 4 | 3 |\n",
    "2.5 -1\n0.25 4\n\n-0.001 3\n",
    "q =\n\n   1.0e-03 *\n\n   -1\n   3000\n\nM =\n\n   2.5  -1\n   0.25  4\n",
    "2×3 Matrix{Float64}:\n 2.5   -1.0  -0.001\n 0.25   4.0   3.0\n",
    "[2.5 -1 -0.001; 0.25 4 3]",
    "% model\nM = [2.5, -1; ...\n 0.25, 4];\nq = [-0.001 3]';",
    "q = -[0.001; -3]\nM = [2.5 0.25\n -1 4]'",
    "M = [2.5 -1; 1//4 4], q = Float64[-0.001, 3]",
    "import numpy as np\nM = np.array([[2.5, -1.],\n  [0.25, 4]], dtype=float)\nq = np.array([-1e-3,\n 3])  # offsets\n",
    "[[ 2.5e+00 -1.0e+00 -1.0e-03]\n [ 2.5e-01  4.0e+00  3.0e+00]]",
    "array([[2.5, 0.25], [-1, 4], [-0.001, 3]]).T",
    "%%MatrixMarket matrix array real general\n% M and q\n2 3\n2.5\n0.25\n-1\n4\n-1D-3\n3\n",
    "%%MATRIXMARKET MATRIX COORDINATE REAL GENERAL\r\n\r\n2 3 7\r\n2 2 1\r\n1 1 2.5\r\n1 2 -1\r\n2 1 .25\r\n2 2 3\r\n1 3 -1e-3\r\n2 3 3",
    "2\n0\n2\n2\n2 2\n2.5 0.25\n-1 4\n-0.001 3\n\nany text, 12\n",
    "2 0 2 2 2 2 2.5 0.25 -1 4 -0.001 3",
    "2\n1\n2\n2\n2 1 2\n2\n1 2\n2 2\n0 2\n0 1\n0\n2.5 0.25\n1\n-1 4\n-0.001 3",
    "# q,x1,x2\n-0.001,2.5,-1\n3,0.25,4\n",
    "# market\n# q x1 x2\n# in tonnes\n-0.001,2.5,-1\n3,0.25,4\n",
    "# q, M\n-0.001 2.5 -1\n3 0.25 4\n",
    "#\tq\tx1\tx2\n-0.001\t2.5\t-1\n3\t0.25\t4\n",
    "# q is last\n2.5 -1 -0.001\n0.25 4 3\n",
    "2.5 & -1 & -0.001 \\\\\n0.25 & 4 & 3\n",
    "\\begin{bmatrix}\n2.5 & -1 & -0.001 \\\\ % steel\n0.25 & 4 & 3\n\\end{bmatrix}",
    r"\[ \mathbf{q} = -\begin{pmatrix} 0.001 & -3 \end{pmatrix}^\top, \quad M = \begin{pmatrix*}[r] \frac52 & -1 \\[2pt] \tfrac{1}{4} & \phantom{-}4 \\ \end{pmatrix*}. \]",
    r"$F(x) = \begin{bmatrix} 2{,}5 & -1 \\ 0{,}25 & 4 \end{bmatrix} x - \begin{bmatrix} 1 \times 10^{-3} \\ -3 \end{bmatrix}$",
    r"\left[\begin{array}{c|cc} q & x_1 & x_2 \\ \hline -0.001 & 2.5 & -1 \\ 3 & 0.25 & 4 \end{array}\right]",
    "     [,1] [,2]   [,3]\n[1,] 2.50   -1 -0.001\n[2,] 0.25    4  3.000\n",
    "> M\n     [,1] [,2]\n[1,] 2.50   -1\n[2,] 0.25    4\n> q\n[1] -0.001\n[2]  3.000\n",
    "     [,1] [,2]\n[1,] 2.50   -1\n[2,] 0.25    4\n       [,3]\n[1,] -0.001\n[2,]  3.000\n",
    "      0  1  \\\n0  2.50 -1   \n1  0.25  4   \n\n       2  \n0 -0.001  \n1  3.000  \n\n[2 rows x 3 columns]",
    "           q    x1  x2\ngood                  \nsteel -0.001  2.50  -1\ncorn   3.000  0.25   4",
    "      0  1\n0  2.50 -1\n1  0.25  4\n\n0   -0.001\n1    3.000\ndtype: float64",
    "Out[3]: array([[2.5, -1.],\n  [0.25, 4.]], dtype=float32)\nOut[4]: [np.float64(-0.001), np.int64(3)]",
    "# name: M\n# type: sparse matrix\n# nnz: 4\n# rows: 2\n# columns: 2\n1 1 2.5\n2 1 0.25\n1 2 -1\n2 2 4\n\n\n# name: q\n# type: matrix\n# rows: 2\n# columns: 1\n -0.001\n 3\n",
    "# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n# name: q\n# type: scalar\n7\n# name: both\n# type: matrix\n# ndims: 2\n 2 3\n2.5\n0.25\n-1\n4\n-0.001\n3\n",
    "Table 1\nsteel 2.5 -1 -0.001\ncorn 0.25 4 3\nCensus 2020",
    "          q        \n[1,] -0.001 2.50 -1\n[2,]  3.000 0.25  4\n",
    "\\begin{tabular}{lrrr}\n & q & a & b \\\\\ngood & & & \\\\\n\\midrule\na & -0.001 & 2.5 & -1 \\\\\nb & 3 & 0.25 & 4 \\\\\n\\end{tabular}",
    "# q,x1,x2\nEUR,t,t\n-0.001,2.5,-1\n3,0.25,4\n",
    "q,x1,x2\nEUR,t,t\n-0.001,2.5,-1\n3,0.25,4\n",
    "      0  1\n0  2.50 -1\n1  0.25  4\n0   -0.001\n1    3.000\nName: q, dtype: float64",
    "# q = offsets\n2.5,-1,-0.001\n0.25,4,3\n",
    "2 x 3\nsteel 2.5 -1 -0.001\ncorn 0.25 4 3\n",
    "10:30 23/12/2026\n2.5 -1 -0.001\n0.25 4 3\n",
    CSV,
];

#[test]
fn a_file_as_people_save_it_reads_like_a_clean_one() {
    for text in SAME_AS_CSV {
        let wide = |unit: fn(u16) -> [u8; 2], mark: &str| {
            mark.encode_utf16()
                .chain(text.encode_utf16())
                .flat_map(unit)
                .collect::<Vec<u8>>()
        };
        for bytes in [
            text.into(),
            wide(u16::to_le_bytes, "\u{feff}"),
            wide(u16::to_be_bytes, "\u{feff}"),
        ] {
            assert_eq!(rows_of(&[("DATA.TXT", &bytes)]), expected(), "{text}");
        }
    }
    assert_eq!(
        rows_of(&[(
            "a.csv",
            b"Gr\xf6\xdfe;\x80;q\n2,5;\x961;\x960,001\n0,25;4;3"
        )]),
        expected()
    );
    assert_eq!(
        rows_of(&[(
            "a.csv",
            &CSV.encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<u8>>()
        )]),
        expected()
    );
    assert_eq!(
        rows_of(&[("a.csv", b"1.234,5;-1 000")]),
        Ok(vec![vec![1234.5, -1000.0]])
    );
    assert_eq!(
        rows_of(&[("a.csv", b"\"1,234\",0.5")]),
        Ok(vec![vec![1234.0, 0.5]])
    );
}

#[test]
fn two_files_come_in_either_order() {
    for q in [
        "-0.001\n3",
        "-0.001,3",
        "q\n-0,001\n3,0",
        "[-0.001; 3]",
        "%%MatrixMarket matrix array real general\n2 1\n-0.001\n3",
    ] {
        let (matrix, q) = (
            ("one.csv", &b"2.5,-1\n0.25,4"[..]),
            ("two.csv", q.as_bytes()),
        );
        assert_eq!(
            (rows_of(&[matrix, q]), rows_of(&[q, matrix])),
            (expected(), expected())
        );
    }
    assert_eq!(
        rows_of(&[("q.txt", b"-3"), ("M.txt", b"2")]),
        Ok(vec![vec![2.0, -3.0]])
    );
    assert!(
        rows_of(&[("x.txt", b"-3"), ("y.txt", b"2")])
            .unwrap_err()
            .to_string()
            .contains("either could be M")
    );
}

#[test]
fn symmetric_matrix_market_files_are_mirrored() {
    let with_q = |header: &str| {
        rows_of(&[
            (
                "M.mtx",
                format!("%%MatrixMarket matrix {header}").as_bytes(),
            ),
            ("q.txt", b"7 8"),
        ])
        .unwrap()
    };
    for symmetric in [
        "array integer symmetric\n2 2\n1\n2\n3",
        "coordinate real symmetric\n2 2 3\n1 1 1\n2 1 2\n2 2 3",
    ] {
        assert_eq!(with_q(symmetric), [[1.0, 2.0, 7.0], [2.0, 3.0, 8.0]]);
    }
    for skew in [
        "array real skew-symmetric\n2 2\n5",
        "coordinate integer skew-symmetric\n2 2 1\n2 1 5",
    ] {
        assert_eq!(with_q(skew), [[0.0, -5.0, 7.0], [5.0, 0.0, 8.0]]);
    }
}

/// Written by NumPy, SciPy and XlsxWriter; tests/files/make.py says how.
pub const BINARY: [&[u8]; 15] = [
    include_bytes!("../../../tests/files/by-rows.npy"),
    include_bytes!("../../../tests/files/by-columns-big-endian.npy"),
    include_bytes!("../../../tests/files/stored.npz"),
    include_bytes!("../../../tests/files/compressed.npz"),
    include_bytes!("../../../tests/files/sparse.npz"),
    include_bytes!("../../../tests/files/csr.npz"),
    include_bytes!("../../../tests/files/coo.npz"),
    include_bytes!("../../../tests/files/coords.npz"),
    include_bytes!("../../../tests/files/dia.npz"),
    include_bytes!("../../../tests/files/bsr.npz"),
    include_bytes!("../../../tests/files/v4-sparse.mat"),
    include_bytes!("../../../tests/files/v6.mat"),
    include_bytes!("../../../tests/files/v7-sparse.mat"),
    include_bytes!("../../../tests/files/shared-strings.xlsx"),
    include_bytes!("../../../tests/files/inline-strings.xlsx"),
];

#[test]
fn binary_files_are_read_and_damage_is_noticed() {
    for bytes in BINARY {
        assert_eq!(rows_of(&[("data", bytes)]), expected());
        assert!(rows_of(&[("data", &bytes[..bytes.len() - 20])]).is_err());
    }
    let mut flipped = BINARY[2].to_vec();
    flipped[200] ^= 1;
    assert!(
        rows_of(&[("data", &flipped)])
            .unwrap_err()
            .to_string()
            .contains("damaged")
    );
}

#[test]
fn what_is_ambiguous_or_wrong_is_named() {
    let cases = [
        ("", "empty"),
        ("hello", "No rows of numbers"),
        ("1,2\n3,4", "q is missing"),
        ("0,1,2\n1,2,3\n4,5,6", "numbers the columns"),
        ("1,2,3\n4,5", "Line 2 has 2 cells"),
        ("1,1O,3\n4,5,6", "Line 1, column 2: “1O”"),
        ("1,2,3\n4,,6", "Line 2, column 2: the cell is empty"),
        ("1,2,3\nNaN,5,6", "Line 2, column 1: “NaN”"),
        ("#DIV/0!,2,3\n4,5,6", "“#DIV/0!”"),
        ("1,(2),(3)\n4,5,6", "“(2)”"),
        ("x1,x2,x3,q\n1,2,1,-5\n2,1,2,-6", "Is a row missing?"),
        ("x2,x1,q\n1,2,3\n4,5,6", "out of order"),
        ("Notes\nsize 1\na\nb\nc\nd\ncount 2", "scattered"),
        ("1,2,3\n4,5,1e999", "“1e999” is not a finite number"),
        ("1,250\t2\t3\n4\t5\t6", "could mean 1.250 or 1250"),
        ("1.250;2;3\n4;5;6", "could mean 1.250 or 1250"),
        ("1.5;2;3\n4;5,5;6", "Use one of them"),
        (",a,b,q\nb,1,2,3\na,4,5,6", "another order"),
        ("2 0 2 2\n2 2 1 0\n0 1 -1 -1", "two ways"),
        ("M = [1 2; 3 4]; q = [1 - 2; 3]", "“-” in row 1"),
        ("M = 2*[1 2; 3 4]; q = [1; 2]", "“2*” beside the array"),
        ("M = [1 2; 3 4]/2; q = [1; 2]", "“/2” beside the array"),
        ("M = [1 2; 3 4]; q = [1; 2]\nM(1,2) = 7", "cannot be read"),
        ("[[1, 2, ..., 3], [4, 5, ..., 6]]", "leaves entries out"),
        ("M = [1 2; 3 4", "never closed"),
        (
            "%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 0",
            "“complex”",
        ),
        (
            "%%MatrixMarket matrix coordinate real general\n2 3 1\n0 1 1",
            "a row from 1 to 2",
        ),
        (
            "%%MatrixMarket matrix coordinate real general\n2 3 1\n1 1 1\n2 2 1",
            "more entries",
        ),
        (
            "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1",
            "entries in both",
        ),
        (
            "%%MatrixMarket matrix coordinate real general\n2000000 2000000 99999999999",
            "1,000,000",
        ),
        (
            "%%MatrixMarket matrix array real general\n90000 90000",
            "at most 2,000",
        ),
        ("5000\n0\n5000\n5000\n5000 5000\n1", "2,000"),
        ("2\n0\n2\n2\n2 2\n1 2\n3 4\n5", "ends where an entry of q"),
        ("# x2,x1,q\n1,2,3\n4,5,6", "out of order"),
        ("1 & 2 & 3 \\\\\n4 & 5 & 6 \\\\\n7 & 8 & 9", "q is missing"),
        ("F1,1,2,3\nF2,4,5,6\nF3,7,8", "Line 3 has 3 cells"),
        ("steel,1,2,3\ncorn,4,5,6\ncoal,7", "Line 3 has 2 cells"),
        ("F1,7\nF2,1,2,3\nF3,4,5,6", "Line 1 has 2 cells"),
        ("1,2,3\n4,5,6\n7,x", "Line 3, column 2"),
        ("1,2,3\n4,5,6\n7 8 9", "Line 3 holds numbers"),
        ("[1 2 3; 4 5 6]\n7 8 9", "“7 8 9” belong to no array"),
        ("1,2,3\n4,inf,6", "Row 2, column 2 of “a” is not a finite"),
        (
            r"\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}",
            "q is missing",
        ),
        (
            r"\begin{bmatrix} 1 & 2 & 3 \\ 4 & 5 \end{bmatrix}",
            "Row 2 has 2 cells",
        ),
        (r"\begin{bmatrix} 1 & 2 & 3 \\ 4 & 5 & 6", "never ended"),
        (
            r"\begin{bmatrix} 1 2 & 3 \end{bmatrix}",
            "“1 2” is not a plain number",
        ),
        (
            r"\begin{bmatrix} a & b & c \\ 1 & 2 & 3 \\ 4 & 5 & 6 \end{bmatrix}",
            "“a” is not a plain number",
        ),
        (
            r"\begin{bmatrix} 1 & \cdots & 3 \end{bmatrix}",
            "leaves entries out",
        ),
        (
            r"\frac{1}{2}\begin{bmatrix} 1 & 2 \end{bmatrix}",
            "“1/2” beside the array",
        ),
        (
            r"\begin{bmatrix} 1 & 2 \end{bmatrix}^{-1}",
            "“^-1” beside the array",
        ),
        (
            "    0  1  2\n0   1  2  3\n..  .. .. ..\n99  4  5  6",
            "Line 3: this printout is shortened",
        ),
        ("   0  ...  9\n0  1  ...  3", "shortened"),
        (
            "  [,1] [,2]\n[1,] 1 2\n [ reached getOption(\"max.print\") -- omitted 1 row ]",
            "shortened",
        ),
        (
            "# name: M\n# type: matrix\n# rows: 2\n# columns: 2\n1 2\n3",
            "“M”: The file ends",
        ),
        (
            "# name: M\n# type: matrix\n# rows: 1\n# columns: 2\n1 2\n3 4",
            "Line 6: there are more entries",
        ),
        (
            "# name: M\n# type: complex matrix\n# rows: 1\n# columns: 1\n(1,2)",
            "not an array of real",
        ),
        (
            "# name: M\n# type: diagonal matrix\n# rows: 9999999999\n# columns: 2\n1",
            "1,000,000",
        ),
        ("q = [1 2]", "M is missing"),
        ("F1 = 2*x1 +", "Line 1, column 11"),
    ];
    for (text, message) in cases {
        let error = rows_of(&[("a.txt", text.as_bytes())])
            .map_or_else(|error| error.to_string(), |rows| format!("{rows:?}"));
        assert!(
            error.starts_with("“a.txt”: ") && error.contains(message),
            "{text}: {error}"
        );
    }
}
