use super::names::{VARIABLES, usable};
use crate::input::files::tests::sample;
use crate::input::files::{self, Contents, File, Formulas};
use crate::input::foreign::tests::FOREIGN;
use crate::input::formula;

fn read(bytes: impl AsRef<[u8]>) -> Result<Formulas, String> {
    let file = File {
        name: "model".into(),
        bytes: bytes.as_ref().into(),
    };
    match files::read(&[file]).map_err(|error| error.to_string())? {
        Contents::Formulas(formulas) => Ok(formulas),
        _ => Err("It was not read as formulas.".into()),
    }
}

/// The text without its comments, once the formula reader has taken it.
fn statements(bytes: impl AsRef<[u8]>) -> Result<String, String> {
    let text = read(bytes)?.text;
    formula::read(&text).map_err(|error| format!("{error} in {text}"))?;
    let lines = text.split_inclusive('\n');
    Ok(lines.filter(|line| !line.starts_with('#')).collect())
}

const PROGRAM: &str = "maximize 3*x + 2*y - x^2 + x*y - 2*y^2 + 5
subject to
  room: x + y <= 4
  band: -1 <= x - 0.5*y <= 2
bounds
  0 <= x <= 3
  y free
";

pub const SAME_PROGRAM: [&str; 7] = [
    "\\ toy\nMaximize\n gain: 3 x + 2 y + [ - 2 x ^2 + 2 x * y - 4 y ^2 ] / 2 + 5\nSubject To\n room: x + y <= 4\n \
     band: -1 <= x - .5 y <= 2\nBounds\n x <= 3\n y Free\nEnd\n",
    "\\* toy *\\\nmax\ngain:\n+3 x\n+2 y\n+5\n- [\n+2 x^2\n-2 x*y\n+4 y ^ 2\n]/2\n\ns.t.\n\nroom:\n+1 x\n+1 y\n=< 4\n\n\
     band : 2 >= x - 5e-1y >= -1\n\nbounds\n -inf <= y <= +inf\n 3 >= x\nbin\ngen\nsemi\nend\n",
    "MAXIMUM 2x + 2y + x + 5 + [ -2x^2 + x * y + y * x - 4y^2 ]/2 \\ gain\nST room: x + y + 1 < 5 band: -1 < x - 0.5y < 2\n\
     BOUND\n0 <= x <= 3 y >= -Infinity\nEND",
    "NAME toy\nOBJSENSE\n    MAX\nROWS\n N gain\n L room\n G band\nCOLUMNS\n x gain 3 room 1\n x band 1\n y gain 2 room 1\n \
     y band -.5\nRHS\n rhs gain -5 room 4\n rhs band -1\nRANGES\n rng band 3\nBOUNDS\n UP bnd x 3\n FR bnd y\n\
     QUADOBJ\n x x -2\n x y 1\n y y -4\nENDATA\n",
    "* toy\r\nobjsense maximize\r\nobjname gain\r\nrows\r\nn other\r\nl room\r\ne band\r\nn gain\r\ncolumns\r\nx\tgain\t3\troom\t1\r\n\
     x band 1D0 $ remark\r\ny gain 2 room 1\r\ny band -0.5 other 9\r\nrhs\r\ngain -5 room 4\r\nband 2\r\nranges\r\nband -3\r\nbounds\r\n\
     up x 3\r\nmi y\r\nup y 1e30\r\nqmatrix\r\nx x -2\r\nx y 1\r\ny x 1\r\ny y -4\r\nendata",
    "*SENSE:Maximize\nNAME\nROWS\n N gain\n L room\n L band\nCOLUMNS\n M1 'MARKER' 'INTORG'\n M2 'MARKER' 'INTEND'\n x gain 3 room 1\n \
     x band 1\n y gain 2 room 1\n y band -.5\nRHS\n RHS gain -5 room 4\n RHS band 2\n other room 9\nRANGES\n RANGES band -3\nBOUNDS\n \
     UP BOUNDS x 3\n LO BOUNDS y -1e+30\n PL BOUNDS y\nENDATA\nNAME\nQSECTION gain\n x x -2\n y x 1\n y y -4\nENDATA\n",
    "NAME          TOY MODEL
OBJSENSE
    MAX
ROWS
 N  net gain
 L  room
 E  band
COLUMNS
    x         net gain             3   room                 1
              band                 1   $ a remark
    y         net gain             2   room                 1           00000120
    y         band               -.5
RHS
              net gain            -5   room                 4
              band                -1
RANGES
    set 1     band                 3
BOUNDS
 UP           x                    3
 FR           y
QUADOBJ
    x         x                   -2   y                    1
    y         y                   -4
ENDATA",
];

#[test]
fn every_form_of_a_program_gives_one_text() {
    for text in SAME_PROGRAM {
        assert_eq!(statements(text).as_deref(), Ok(PROGRAM), "{text}");
    }
}

pub const EVERY_SECTION: &str = "NAME odd
ROWS
 N cost
 L 1
 G end
 E empty
 G never
 L disc
 N spare
COLUMNS
 e cost 1 1 2
 x_1 end 1 spare 1
 x1 disc 1
 idle cost 0
RHS
 rhs end 0.1 never 1
 rhs disc 9
RANGES
 rng end 0.2
BOUNDS
 UP bnd e -2
 FX bnd x_1 0.25
 LO bnd x1 2
 UP bnd x1 1
 LO bnd late -3
QCMATRIX disc
 e e 1
 e x1 0.5
 x1 e 0.5
ENDATA
";

#[test]
fn nothing_is_renamed_assumed_or_left_out_in_silence() {
    let text = "minimize e_var1
subject to
  c1: 2*e_var1 <= 0
  end_row1: 0.1 <= x1_var1 <= 0.3
  never: 0*e_var1 >= 1
  disc: x1 + e_var1^2 + e_var1*x1 <= 9
  c5: x1 <= 1
bounds
  -inf <= e_var1 <= -2
  0.25 <= x1_var1 <= 0.25
  x1 >= 2
  idle >= 0
  late >= -3
";
    assert_eq!(statements(EVERY_SECTION).as_deref(), Ok(text));
    let Formulas { text, notes } = read(EVERY_SECTION).unwrap();
    for remark in [
        "type N: “spare”",
        "not in COLUMNS: “late”",
        "lifts the lower bound of 0, as in CPLEX: “e”",
        "as a constraint: “x1”",
        "every point: “empty”",
        "“x_1” is x1_var1",
    ] {
        assert!(text.contains(remark), "{text}");
        assert!(notes.iter().any(|note| note.contains(remark)), "{notes:?}");
    }
}

#[test]
fn names_stay_apart_and_mean_only_themselves() {
    let cases = [
        ("x(1,2)", "x1_2"),
        ("ship[a, b]", "ship_a_b"),
        ("alpha", "alpha"),
        ("α", "α_var1"),
        ("y", "y_var1"),
        ("y_i", "y_i_var1"),
        ("y1", "y1"),
        ("y01", "y01_var1"),
        ("a.b", "a_b_var2"),
        ("a_b", "a_b"),
        ("a_b_var1", "a_b_var1"),
        ("Größe", "Größe"),
        ("GRÖßE", "GRÖßE_var1"),
        ("7", "x7"),
        ("%", "x15"),
        ("Inf", "Inf_var1"),
        ("log_10", "log10_var1"),
        ("π", "π_var1"),
    ];
    let names = usable(&cases.map(|case| case.0), &VARIABLES);
    assert_eq!(names, cases.map(|case| case.1));
    let bounds: String = names.iter().map(|name| format!("{name} free\n")).collect();
    let text = format!("minimize {}\nbounds\n{bounds}", names.join(" + "));
    assert_eq!(formula::read(&text).unwrap().n(), cases.len());
}

#[test]
fn a_heading_may_be_a_name_in_an_lp_file() {
    let file = "\\ names\nMinimize\n 2 gen + bin + x[1,-2]\nSubject To\n end: gen - bin >= 1\n gen + bin <= 3\nBounds\n gen free\n bin <= 2\nEnd";
    let text = "minimize 2*gen + bin + x1_2\nsubject to\n  end_row1: gen - bin >= 1\n  c2: gen + bin <= 3\n\
                bounds\n  gen free\n  0 <= bin <= 2\n  x1_2 >= 0\n";
    assert_eq!(statements(file).as_deref(), Ok(text));
}

#[test]
fn formulas_that_are_an_lp_file_too_stay_as_they_are() {
    for (limit, notes) in [("c: x + y >= 1", 0), ("c: x >= -1", 1)] {
        let text = format!("Minimize\n x + y\nSubject To\n {limit}\nEnd\n");
        let formulas = read(&text).unwrap();
        assert_eq!((formulas.text, formulas.notes.len()), (text, notes));
    }
}

pub const AS_ARRAYS: [&str; 6] = [
    "H = [2 1; 1 4];\nf = [-1; 2];\nA = [1 1; 1 0; 0 3]; b = [4 5 6]';\nAeq = []; beq = [];\n[x, fval] = quadprog(H, f, A, b, [], [])",
    "H = [2 2; 0 4]; f = [-1 2]; A = [1 1; 1 0; 0 3]; b = [4 5 6]; x0 = [1 1]",
    "H\n2,1\n1,4\nf\n-1,2\nA\n1,1\n1,0\n0,3\nb\n4\n5\n6",
    "P = [2 1; 1 4]\nq = [-1 2]\nA = [1 1; 1 0; 0 3]\nl = [-inf -inf -inf]\nu = [4 5 6]",
    "import numpy as np\nP = np.array([[2, 1], [1, 4]])\nq = np.array([-1, 2])\nG = np.array([[1, 1],\n [1, 0], [0, 3]])\nh = [4, 5, 6]",
    "f = [-1 2]; H = [2 1; 1 4]; Aineq = [1 1; 1 0; 0 3]; bineq = [4 5 6]; lb = [-Inf -Inf]",
];
pub const SAVED_ARRAYS: [&[u8]; 2] = [sample!("program.mat"), sample!("program.xlsx")];

#[test]
fn arrays_with_a_solvers_names_are_its_program() {
    let text = "minimize -x1 + 2*x2 + x1^2 + x1*x2 + 2*x2^2\nsubject to\n  A1: x1 + x2 <= 4\n  A2: x1 <= 5\n  A3: 3*x2 <= 6\n\
                bounds\n  x1 free\n  x2 free\n";
    for bytes in AS_ARRAYS.map(str::as_bytes).into_iter().chain(SAVED_ARRAYS) {
        let found = statements(bytes).map(|text| text.replace("Aineq", "A").replace('G', "A"));
        assert_eq!(found.as_deref(), Ok(text), "{}", bytes.escape_ascii());
    }
    let scipy = "c = [1, 2]\nA_eq = [[1, 1]]\nb_eq = 3\nres = linprog(c, A_eq=A_eq, b_eq=b_eq, method='highs')";
    let text =
        "minimize x1 + 2*x2\nsubject to\n  Aeq1: x1 + x2 = 3\nbounds\n  x1 >= 0\n  x2 >= 0\n";
    assert_eq!(statements(scipy).as_deref(), Ok(text));
    let bounded = "c = [1, 2]\nA_eq = [[1, 1]]\nb_eq = 3\nbounds = [(0, None),\n (None, 4)]";
    let text = text.replace("x2 >= 0", "-inf <= x2 <= 4");
    assert_eq!(statements(bounded), Ok(text));
}

fn assert_refused(bytes: impl AsRef<[u8]>, causes: &[&str]) {
    let message = read(&bytes).map_or_else(|message| message, |formulas| formulas.text);
    let text = String::from_utf8_lossy(bytes.as_ref());
    assert!(
        message.starts_with("“model”") && causes.iter().all(|cause| message.contains(cause)),
        "{text}: {message}"
    );
}

#[test]
fn arrays_of_no_certain_convention_are_refused_as_a_program() {
    let system = "A = [1 1; 1 0]; b = [4 5];";
    for (rest, cause) in [
        ("c = [1 2]", "do not settle"),
        ("P = [2 0; 0 2]; q = [1 2]", "do not settle"),
        ("f = [1 2]; C = [1 1]; d = [3]", "do not settle"),
        ("f = [1 2]; Aeq = [1 1]", "do not settle"),
        ("f = [1 2 3]", "3 columns"),
        ("f = [1 2]; intcon = [1]", "Integer variables"),
        ("f = [1 2]; x = linprog(-f, A, b)", "linprog(-f"),
        (
            "f = [1 2]; x = linprog(f, [], [], A, b)",
            "linprog(f, [], [], A, b)",
        ),
        ("f = [1 2]; lb = zeros(n, 1)", "zeros"),
        ("P = [2 1; 0 2]; q = [1 2]; G = [1 1]; h = 1", "symmetric"),
    ] {
        assert_refused(format!("{system}\n{rest}"), &["quadratic program", cause]);
    }
    assert_refused(sample!("complex-program.mat"), &["“H” cannot be read"]);
}

#[test]
fn a_faulty_or_discrete_mps_file_is_refused_by_name() {
    let mps =
        |rest: &str| format!("NAME\nROWS\n N cost\n L room\nCOLUMNS\n x cost 1 room 1\n{rest}\n");
    for (rest, cause) in [
        (" M 'MARKER' 'INTORG'\n y cost 1", "Integer variables (“y”)"),
        ("BOUNDS\n BV b x", "Binary"),
        ("BOUNDS\n UI b x 3", "Integer variables (“x”)"),
        ("BOUNDS\n SC b x 3", "Semi-continuous"),
        ("SOS", "Special ordered sets"),
        ("CSECTION k 0 QUAD", "Cones"),
        ("RHS\n r room 4", "without ENDATA"),
        ("RHS\n r room 4,5", "Line 8 of the MPS file"),
        ("RHS\n r rom 4", "no row “rom”"),
        (" x room 2", "given twice"),
        ("BOUNDS\n LO b x 1e30\nENDATA", "infinite limit"),
        ("QUADOBJ\n x y 1\n y x 1\nENDATA", "both triangles"),
        ("QMATRIX\n x y 1\nENDATA", "one triangle only"),
        ("ENDATA\n x cost 2", "nothing after ENDATA"),
    ] {
        assert_refused(mps(rest), &[cause]);
    }
}

#[test]
fn a_faulty_or_discrete_lp_file_is_refused_by_name() {
    for (rest, cause) in [
        ("st\n x > 1\nGenerals\n x\nEnd", "Integer variables (“x”)"),
        ("st\n x > 1\nBinaries\n x\nEnd", "Binary"),
        ("st\n x > 1\nSemi-Continuous\n x\nEnd", "Semi-continuous"),
        ("st\n x > 1\nSOS\n s: S1:: x:1\nEnd", "ordered sets"),
        ("st\n c: y = 1 -> x > 1\nEnd", "Indicators"),
        ("st\n x > 1", "cut short"),
        ("st\n x > 2 y\nEnd", "only a number on the right"),
        ("st\n 1,5 x > 2\nEnd", "Line 5 of the LP file: “1,5”"),
        ("st\n 2 (x + y) > 2\nEnd", "no brackets"),
        ("st\n 1 < x > 2\nEnd", "no range"),
        ("+ [ x ^2 ]\nEnd", "/ 2"),
        ("+ [ x ^3 ] / 2\nEnd", "x ^2 or x * y"),
        ("End\n x > 1", "nothing after End"),
    ] {
        assert_refused(format!("\\ toy\nMinimize\n x\n{rest}"), &[cause]);
    }
}

#[test]
fn a_file_of_another_language_is_refused_by_name() {
    for (text, name) in FOREIGN {
        assert_refused(text, &[name]);
    }
    assert_refused(b"b3 1 1 0\n 2 1 1\t# vars\nb\0\0\x01", &["AMPL .nl"]);
}

#[test]
fn a_program_beyond_the_limit_of_formulas_is_refused() {
    let columns: String = (0..60_000).map(|i| format!(" x{i} cost 2\n")).collect();
    let file = format!("ROWS\n N cost\nCOLUMNS\n{columns}ENDATA");
    assert!(read(file).is_err_and(|message| message.contains("limit of 1 MB")));
}

#[test]
fn a_faulty_lp_file_that_passes_as_formulas_gets_a_note() {
    let named = |text: &str| {
        let (name, bytes) = ("model.lp".into(), text.into());
        match files::read(&[File { name, bytes }]) {
            Ok(Contents::Formulas(formulas)) => Ok(formulas.notes.join(" ")),
            other => Err(other.err().map(|error| error.to_string())),
        }
    };
    let whole = "Maximize\n obj: 3 x + 2 y\nSubject To\n c1: x + y <= 6\nEnd";
    assert_eq!(named(whole), Ok(String::new()));
    assert!(
        named(&whole.replace("x + y", "x y"))
            .unwrap()
            .contains("Expected a sign")
    );
    assert!(
        named(&whole.replace("End", ""))
            .unwrap()
            .contains("cut short")
    );
}

#[test]
fn nothing_that_changes_a_program_is_passed_over() {
    let glpk = "\\* toy *\\\nMaximize\n z: + 3 x\n\\* constant term = 5 *\\\nSubject To\n c: + x <= 4\nEnd";
    assert!(statements(glpk).unwrap().starts_with("maximize 3*x + 5\n"));
    let script =
        "f = [-1 -2];\nA = [1 1];\nb = [4];\nlb = zeros(2, 1);\nlinprog(f, A, b, [], [], lb)";
    assert!(statements(script).unwrap().contains("x2 >= 0"));
    let table = "f\n1,2\n\nA\n1,1\n2,1\n\nb\n4,5";
    assert!(statements(table).unwrap().starts_with("minimize"));
    let message = statements(format!("Maximize profit\n{table}")).unwrap_err();
    assert!(message.contains("speaks of maximising"), "{message}");
}
