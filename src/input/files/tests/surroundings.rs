//! What stands beside the numbers, and changes their meaning.

use super::*;

const MATLAB: &str = "M = [2.5 -1; 0.25 4]\nq = [-0.001; 3]\n";
const M: &str = r"\begin{pmatrix} 2.5 & -1 \\ 0.25 & 4 \end{pmatrix}";
const Q: &str = r"\begin{pmatrix} -0.001 \\ 3 \end{pmatrix}";

fn rows(text: &str) -> Result<Vec<Vec<f64>>> {
    rows_of(&[("a", text.as_bytes())])
}

#[test]
fn it_is_refused_by_name() {
    for (text, cause) in [
        ("H = [2 1; 1 2];\nf = [5; 6];\nH = H/2;".into(), "H = H/2"),
        ("K = [2 1; 1 2];\nf = [5; 6];\nK(1,2) = 7".into(), "K(1,2)"),
        (
            format!("{MATLAB}for i = 1:2, M(i,i) = 9; end"),
            "cannot be read",
        ),
        (format!("{MATLAB}q *= 2"), "q *= 2"),
        (format!("{MATLAB}upper: 1 1"), "like a bound"),
        (format!("{MATLAB}0 <= x <= 1"), "like a bound"),
        (
            format!("M = {M}, q = {Q},\n0 \\le x \\le 1"),
            "like a bound",
        ),
        (
            format!("M = {M}, q = {Q}, \\quad u = (1, 1)^T"),
            "like a bound",
        ),
        ("2 1 − 5\n1 2 − 6".into(), "If it is a sign"),
        ("2 1 >= 5\n1 2 >= 6".into(), "q = −b"),
        ("2 1 5 %\n1 2 6 %".into(), "0.05"),
        ("M = [2 1; 0 2]\n-q = [5 6]".into(), "“-q” beside"),
        ("M' = [2 1; 0 2]\nq = [5 6]".into(), "“M'” beside"),
        (format!("M^{{-1}} = {M}, q = {Q}"), "“M^-1” beside"),
        ("x1,x2,-q\n2,1,5\n1,2,6".into(), "headed −q"),
        (format!("{M} x \\ge {Q}"), "beside the array"),
        (format!("w - {M} z = {Q}"), "beside the array"),
        (format!("\\alpha {M} x + {Q}"), "beside the array"),
        (format!("{M} x^2 + {Q}"), "beside the array"),
        ("M = [2 1; 0 2]\nub = [5 6]".into(), "q is missing"),
    ] {
        let text: String = text;
        let message = rows(&text).expect_err(&text).to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn what_changes_nothing_is_passed_over() {
    for text in [
        format!("{MATLAB}x >= 0\nx = lcp(M=M, q=q)"),
        format!("{MATLAB}x0 = [1 1]\nx0 = 2*x0\nwhile error > 1e-6"),
        format!("0 \\le x \\perp {M} x + {Q} \\ge 0"),
        format!("0 \\le {M} x + {Q}, \\quad x_{{1}} \\ge 0"),
        "2.5 -1 -0.001 % first row\n0.25 4 3 % second row".into(),
        "M = [[2.5,-1],\n     [0.25,4]]\nq = [-0.001,3]".into(),
    ] {
        assert_eq!(rows(&text), expected(), "{text}");
    }
}

#[test]
fn other_numbers_get_a_note() {
    let file = File {
        name: "a".into(),
        bytes: format!("{MATLAB}np.fill_diagonal(M, 9)").into(),
    };
    let Ok(Contents::Linear(assembled)) = read(&[file]) else {
        panic!("not read")
    };
    assert!(
        assembled
            .notes
            .iter()
            .any(|note| note.contains("fill_diagonal")),
        "{:?}",
        assembled.notes
    );
}

#[test]
fn a_common_factor_holds_for_its_whole_matrix() {
    for text in [
        "1.0e+03 *\n2 1 3\n\n1 2 4",
        "M = 1e3 *\n2 1\n1 2\nq =\n3000\n4000",
    ] {
        assert_eq!(
            rows(text),
            Ok(vec![vec![2e3, 1e3, 3e3], vec![1e3, 2e3, 4e3]]),
            "{text}"
        );
    }
}
