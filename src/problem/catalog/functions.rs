//! The problems on which a course first tries its methods.

use super::{Builtin, Source};

pub static PROBLEMS: [Builtin; 5] = [
    Builtin {
        id: "rosenbrock",
        title: "Rosenbrock's valley",
        story: "A narrow, curved valley with one minimum.",
        teaches: "The valley is easy to find and hard to follow. A method must learn how it bends.",
        monotonicity: "not monotone",
        credit: "Rosenbrock (1960)",
        axes: [0, 1],
        source: Source::Text {
            text: "minimize 100(x2 - x1^2)^2 + (1 - x1)^2\nx1, x2 free",
            starts: &[&[-1.2, 1.0], &[0.0, 0.0], &[2.0, 2.0]],
            solutions: &[&[1.0, 1.0]],
        },
    },
    Builtin {
        id: "himmelblau",
        title: "Himmelblau's four minima",
        story: "Four equally low minima, with saddles and a hill between them.",
        teaches: "The start decides which minimum is found. A method that only seeks a level point may end on the hill.",
        monotonicity: "not monotone",
        credit: "Himmelblau (1972)",
        axes: [0, 1],
        source: Source::Text {
            text: "minimize (x1^2 + x2 - 11)^2 + (x1 + x2^2 - 7)^2\nx1, x2 free",
            starts: &[&[0.0, 0.0], &[1.0, 1.0], &[-4.0, 4.0]],
            solutions: &[
                &[3.0, 2.0],
                &[-2.805118086952745, 3.131312518250573],
                &[-3.779310253377747, -3.2831859912861696],
                &[3.5844283403304917, -1.8481265269644036],
            ],
        },
    },
    Builtin {
        id: "beale",
        title: "Beale's function",
        story: "A flat floor between steep walls, with one minimum.",
        teaches: "Its Hessian is indefinite at the start, and other valleys lead off to infinity.",
        monotonicity: "not monotone",
        credit: "Beale (1958)",
        axes: [0, 1],
        source: Source::Text {
            text: "minimize (1.5 - x1 + x1*x2)^2 + (2.25 - x1 + x1*x2^2)^2 + (2.625 - x1 + x1*x2^3)^2\n\
                x1, x2 free",
            starts: &[&[1.0, 1.0], &[0.0, 0.0], &[-2.0, 2.0]],
            solutions: &[&[3.0, 0.5]],
        },
    },
    Builtin {
        id: "quadratic",
        title: "A narrow bowl",
        story: "A quadratic that curves κ times as much one way as the other.",
        teaches: "κ is its condition number. With exact steps, steepest descent can be as slow as (κ − 1)/(κ + 1) a step.",
        monotonicity: "strongly monotone",
        credit: "A standard example",
        axes: [0, 1],
        source: Source::Text {
            text: "param κ = 10 in [1, 100]\nminimize (x1^2 + κ*x2^2)/2\nx1, x2 free",
            starts: &[&[10.0, 1.0], &[1.0, 1.0]],
            solutions: &[&[0.0, 0.0]],
        },
    },
    Builtin {
        id: "rotation",
        title: "A rotation",
        story: "F turns about the solution, and nowhere points toward it.",
        teaches: "It is monotone, but only just. Steps against F spiral outward, however short they are.",
        monotonicity: "monotone, not strictly",
        credit: "After Korpelevich (1976)",
        axes: [0, 1],
        source: Source::Text {
            text: "F1 = x2 - 1\nF2 = 1 - x1",
            starts: &[&[1.5, 1.0], &[2.0, 1.0]],
            solutions: &[&[1.0, 1.0]],
        },
    },
];
