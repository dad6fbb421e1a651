//! Labels decide which array is which, wherever it stands.

use super::formats::{assembled, assert_refused};
use super::*;

pub const LABELLED: [&str; 38] = [
    "Vector q,x1,x2\n-0.001,2.5,-1\n3,0.25,4\n",
    "intercept,x1,x2\n-0.001,2.5,-1\n3,0.25,4\n",
    "-0.001,,2.5,-1\n3,,0.25,4\nq,,M,\n",
    "0,1,q\n2.5,-1,-0.001\n0.25,4,3\n",
    ",x1,x2,,q\nx1,2.5,-1,x1,-0.001\nx2,0.25,4,x2,3\n",
    "from,to,x1,x2,q\nA,B,2.5,-1,-0.001\nB,A,0.25,4,3\n",
    "b,A,\nin tonnes\n-0.001,2.5,-1\n3,0.25,4\n",
    "A = [2.5 -1; 0.25 4]; b = [-0.001; 3];\nf = @(x) A*x + b;",
    "A = [2.5 -1; 0.25 4]; b = [-0.001; 3]; C = [1 0; 0 1]",
    "good,A,,\n1,2.5,-1,-0.001\n2,0.25,4,3\n",
    ",A,,b\np,2.5,-1,-0.001\n\nq,0.25,4,3\n",
    "good,hi,lo,q\n1,2.5,-1,-0.001\n2,0.25,4,3\n",
    ",H,P,\nF1,2.5,-1,-0.001\nF2,0.25,4,3\n",
    ",q,x1,x2\nM,-0.001,2.5,-1\n,3,0.25,4\n",
    ",B,STEEL,CORN\nsteel,-0.001,2.5,-1\ncorn,3,0.25,4\n",
    ",b,steel,corn\n,-,t,t\nsteel,-0.001,2.5,-1\ncorn,3,0.25,4\n",
    "q =,-0.001,,M =,2.5,-1\n,3,,,0.25,4\n",
    "M:,2.5,-1,q:,-0.001\n,0.25,4,,3\n",
    "b,-0.001,,2.5,-1\n,3,,0.25,4\n",
    "b,A,\n-0.001,2.5,-1\n3,0.25,4\n",
    "b,A\n-0.001,2.5,-1\n3,0.25,4\n",
    "Vector q,Matrix M,\n-0.001,2.5,-1\n3,0.25,4\n",
    ",b,steel,corn\nsteel,-0.001,2.5,-1\ncorn,3,0.25,4\n",
    ",price,steel,corn\nsteel,-0.001,2.5,-1\ncorn,3,0.25,4\n",
    "b,steel,corn\n-0.001,2.5,-1\n3,0.25,4\n",
    "b,a,total\n2.5,-1,-0.001\n0.25,4,3\n",
    ",q,p,total\nq,2.5,-1,-0.001\np,0.25,4,3\n",
    "upper,lower,price\n2.5,-1,-0.001\n0.25,4,3\n",
    "q,-0.001,3\nM,2.5,-1\n,0.25,4\n",
    ",x1,x2\nq,-0.001,3\nF1,2.5,-1\nF2,0.25,4\n",
    "M,2.5,-1\n,0.25,4\nb,-0.001,3\n",
    "2.5\t-1\n0.25\t4\n-0.001\t3\n",
    "2.5\t-1\n0.25\t4\n-0.001\t\n3\t\n",
    " 2.50000000e+00 -1.00000000e+00\n 2.50000000e-01 4.00000000e+00\n -1.00000000e-03\n 3.00000000e+00\n",
    "-0.001\n3\n2.5 -1\n0.25 4\n",
    "# name: F\n# type: function handle\n@<anonymous>\n@(x) M * x + q\n# length: 2\n# name: M\n# type: scalar\n7\n\n\
     # name: q\n# type: scalar\n8\n\n# name: g\n# type: function handle\n# subtype: simple\nsin\n\n\
     # name: M\n# type: matrix\n# rows: 2\n# columns: 2\n 2.5 -1\n 0.25 4\n\n\
     # name: q\n# type: matrix\n# rows: 2\n# columns: 1\n -0.001\n 3\n",
    "A = [2.5 -1; 0.25 4]; b = [-0.001; 3]; c = 0.5;",
    "H = [1 0; 0 1]; f = [1 1]; A = [1 1]; b = [2]; M = [2.5 -1; 0.25 4]; q = [-0.001; 3];",
];

pub const WITH_ASIDES: [&[u8]; 4] = [
    sample!("names-beside.xlsx"),
    sample!("asides.xlsx"),
    sample!("calculated.xlsx"),
    sample!("workspace.mat"),
];

#[test]
fn an_array_is_found_by_its_label() {
    for bytes in LABELLED.map(str::as_bytes).into_iter().chain(WITH_ASIDES) {
        let text = String::from_utf8_lossy(bytes);
        assert_eq!(rows_of(&[("data", bytes)]), expected(), "{text}");
        assert!(
            assembled(&[("data", bytes)]).problem.is_standard(),
            "{text}"
        );
    }
}

#[test]
fn bounds_may_be_labelled_columns_or_rows() {
    for text in [
        "x1,x2,q,lb,ub\n2.5,-1,-0.001,-1,6\n0.25,4,3,-2,7",
        "upper,q,x1,x2,lower\n6,-0.001,2.5,-1,-1\n7,3,0.25,4,-2",
        "lb,M,,q,ub\n-1,2.5,-1,-0.001,6\n-2,0.25,4,3,7",
        "x1,x2,q,Lower bound,upper_bounds\n2.5,-1,-0.001,-1,6\n0.25,4,3,-2,7",
        ",x1,x2,q\nx1,2.5,-1,-0.001\nx2,0.25,4,3\nlower,-1,-2,\nupper,6,7,",
        "ub,6,7\nF1,2.5,-1\nF2,0.25,4\nq,-0.001,3\nlb,-1,-2",
    ] {
        let files = [("data", text.as_bytes())];
        assert_eq!(rows_of(&files), expected(), "{text}");
        let bounds = (&[-1.0, -2.0][..], &[6.0, 7.0][..]);
        assert_eq!(assembled(&files).problem.bounds(), bounds, "{text}");
    }
}

#[test]
fn what_was_chosen_is_noted() {
    let cases: [(&[u8], &str); 8] = [
        (b"-5 -6\n\n2 1\n1 2", "line 1, was taken as q"),
        (b"M = [2]; q = [1]; u = [4]", "“u” was taken as the upper"),
        (b"M = [2]; q = [1]; l = [4]; lb = [1]", "“l” was left out"),
        (b"H = [2]; f = [1]", "x ≥ 0"),
        (b"2 1\n1 2\n-5 -6", "line 3, was taken as q"),
        (b"-5\n-6\n2 1\n1 2", "Lines 1 to 2 were taken as q"),
        (sample!("asides.xlsx"), "“Sheet3” was left out"),
        (sample!("workspace.mat"), "“U” was left out"),
    ];
    for (bytes, note) in cases {
        let notes = assembled(&[("data", bytes)]).notes.join("\n");
        assert!(notes.contains(note), "{notes}");
    }
}

#[test]
fn a_label_is_never_overruled_by_a_shape() {
    for (text, cause) in [
        ("x1,x2,ub\n2,1,5\n1,2,6", "q is missing"),
        ("corn,steel,b,\n7,2,5,steel\n2,1,6,corn", "another order"),
        ("x1,x2,Upper bound\n2,1,5\n1,2,6", "q is missing"),
        ("price,x1,x2\n5,2,1\n6,1,2", "“price” is, head it q"),
        (",a1,a2\nr1,2,1\nr2,1,2\n\n,q\nr2,5\nr1,6", "another order"),
        (",x1,x2,,q\nx1,2,1,x2,5\nx2,1,2,x1,6", "another order"),
        (
            ",x1,x2,x3\nx1,1,0,0\nx2,0,1,0\nx3,0,0,1\n\n,x3,x1,x2\nq,2,5,7",
            "another order",
        ),
        ("7,8,9\n4,1,0\n1,4,1\n0,1,4", "which row is q"),
        (
            ",x1,x2,Limit\nObjective,3,2,0\nroom,1,1,4",
            "is an objective",
        ),
        (
            ",x1,x2,Available\nroom,1,1,4\nUnit cost,3,2,0",
            "is an objective",
        ),
        ("x1,q\n2,1\n1,2\n3,3", "3 × 2 table"),
        ("F1,2,1\nF2,1,2\ntotal,3,3", "3 × 2 table"),
        ("0,1\n2,1\n1,2", "3 × 2 table"),
        (",x1,x2,rhs\nmax,3,2,0\nroom,1,1,4", "“max” is an objective"),
        (",x1,x2,b\nroom,1,1,4\ncost,3,2,0", "“cost” is an objective"),
    ] {
        assert_refused(text.as_bytes(), cause);
    }
    assert_refused(sample!("placeholders.xlsx"), "has not been calculated");
}

#[test]
fn files_must_agree_in_the_order_of_their_labels() {
    let matrix = ("M.csv", &b",x1,x2\nF1,2.5,-1\nF2,0.25,4"[..]);
    let with = |q: &str| rows_of(&[matrix, ("q.csv", q.as_bytes())]);
    assert_eq!(with(",q\nx1,-0.001\nx2,3"), expected());
    for swapped in [",q\nx2,3\nx1,-0.001", "F2,3\nF1,-0.001", "x2,x1\n3,-0.001"] {
        let message = with(swapped).unwrap_err().to_string();
        assert!(message.contains("another order"), "{swapped}: {message}");
    }
}
