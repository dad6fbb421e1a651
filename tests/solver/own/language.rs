//! What each construct means. Every expected value is worked out by hand.

use ncp_explorer::{Merit, Outcome, OwnMethod, OwnPhi, Problem, Verdict, solve, solve_many};

use super::{one_pass, run_text, with_method};
use crate::common::{assert_near, builtin, test, text, uniform};

#[track_caller]
fn assert_iterates(cases: &[(&str, [f64; 3])]) {
    let mut wrong = Vec::new();
    for (body, expected) in cases {
        let run = one_pass(body);
        let is_near = run
            .x
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() <= 1e-12);
        if !is_near || run.iterations != 1 {
            wrong.push(format!("{body}: {:?}. {}", run.x, run.reason));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn operators_follow_matlab_and_numbers_apply_to_each_entry() {
    assert_iterates(&[
        ("x = 2x - 1", [1.0, 3.0, 5.0]),
        ("x = -x.^2", [-1.0, -4.0, -9.0]),
        ("x = x² + x^2", [2.0, 8.0, 18.0]),
        ("x = 6./x + 2.^x", [8.0, 7.0, 10.0]),
        ("x = 0.5.^x + 0.5.*x", [1.0, 1.25, 1.625]),
        ("x = x.*x./(x .+ 1)", [0.5, 4.0 / 3.0, 2.25]),
        ("x = (x'*x)*[1; 0; 0] + x'x - x.'*x", [14.0, 0.0, 0.0]),
        ("x = x*x'*[1; 1; 1]/2", [3.0, 6.0, 9.0]),
        ("x = J(x)*x", [3.0, 8.0, 2.0]),
        ("x = J(x)'*x", [-2.0, 9.0, 3.0]),
        ("x = -J(x)\\[3; 8; 2]", [-1.0, -2.0, -3.0]),
        (
            "x = inv(J(x))*[3; 8; 2] + J(x)^-1*[3; 8; 2]",
            [2.0, 4.0, 6.0],
        ),
        ("x = ([-2 9 3]/J(x))'", [1.0, 2.0, 3.0]),
        ("x = J(x)^2*[1; 0; 0]", [1.0, 0.0, -2.0]),
        ("x = (x.*J(x))*[1; 1; 1]", [2.0, 8.0, 0.0]),
        ("x = [[1 0; 1 1; 1 2]\\[1; 3; 8]; 0]", [0.5, 3.5, 0.0]),
        (
            "x = diag([1e-200; 1; 1e200])\\[1e-200; 1; 1e200]",
            [1.0, 1.0, 1.0],
        ),
        ("x += 1; x *= 2; x -= x/2; x /= 2", [1.0, 1.5, 2.0]),
        ("t = 2^-1; x = t x + (1 - t)(x + 2)", [2.0, 3.0, 4.0]),
        ("x = [|1 - 3|; ‖[3; 4]‖; √9]", [2.0, 5.0, 3.0]),
    ]);
}

#[test]
fn indices_count_from_one_in_either_bracket() {
    assert_iterates(&[
        ("x = [x[end]; x(end - 1); F(x)[1]]", [3.0, 2.0, -6.0]),
        ("x = [x(2:3); J(x)(3, 1)]", [2.0, 3.0, -1.0]),
        ("x = x(end:-1:1) + x[reverse(1..n)]", [6.0, 4.0, 2.0]),
        ("x(x > 1) = 0", [1.0, 0.0, 0.0]),
        (
            "I = x < 3; x(~I) = 7; x(I & x > 1 | x < 0) = 5",
            [1.0, 5.0, 7.0],
        ),
        ("A = J(x); x = A(:, 1) + A[2, :]'", [1.0, 4.0, -1.0]),
        ("A = J(x); I = x > 1; x(I) = A(I, I)\\x(I)", [1.0, 0.5, 3.0]),
        (
            "A = J(x); I = x > 9; x(I) = A(I, I)\\x(I); x = x + 1",
            [2.0, 3.0, 4.0],
        ),
        ("i = 2; x = [x([1:i-1, i+1:n]); 0]", [1.0, 3.0, 0.0]),
        ("y = x; y[1] = 9; x = x + y", [10.0, 4.0, 6.0]),
        ("x(:) = 4", [4.0, 4.0, 4.0]),
        ("for j = 1:3, a(j) = j^2; end; x = a", [1.0, 4.0, 9.0]),
        (
            "S = []; S(:, end + 1) = x; S = [S, 2x, 3x]; S(:, 1) = []; x = S(:, end) + size(S, 2)",
            [5.0, 8.0, 11.0],
        ),
        ("x1 = 5; x_2 = 6; x = [x1; x_2; x(1)]", [5.0, 6.0, 1.0]),
    ]);
}

#[test]
fn functions_and_givens_have_their_values() {
    assert_iterates(&[
        (
            "x = [norm(x)^2; norm(-x, 1); norm(-x, inf)]",
            [14.0, 6.0, 3.0],
        ),
        (
            "A = [0 2; -3 1]; x = [norm([0 2; -3 0]); norm(A, 1); norm(A, Inf)]",
            [3.0, 3.0, 4.0],
        ),
        (
            "x = [norm([3e200; 4e200])/1e200; norm([3e-200; 4e-200])/1e-200; norm(0x)]",
            [5.0, 5.0, 0.0],
        ),
        ("x = [length(x); dot(x, x); sum(x)]", [3.0, 14.0, 6.0]),
        (
            "x = [min(x); max(max(J(x))); max(1, 7, 2)]",
            [1.0, 4.0, 7.0],
        ),
        ("x = max(2, x) + min(x, F(x))", [-4.0, 4.0, 5.0]),
        (
            "[m, i] = max(abs(F(x))); [~, j] = min(-x); x = [m; i; j]",
            [6.0, 1.0, 3.0],
        ),
        (
            "[v, order] = sort([5; 9; 7]); x = v + order",
            [6.0, 10.0, 11.0],
        ),
        (
            "x = eye(n)*ones(n, 1) + zeros(size(x)) + zeros(n) + diag(diag(x))",
            [2.0, 3.0, 4.0],
        ),
        ("x = [eig([2 1; 1 2]); mean(x)]", [1.0, 3.0, 2.0]),
        (
            "A = [2 1; 1 2]; [V, D] = eig(A); x(1:2) = V*D*V'*[1; 0]",
            [2.0, 1.0, 3.0],
        ),
        (
            "x = tril(ones(3, 3))*x + triu(ones(3, 3), 1)*x",
            [6.0, 6.0, 6.0],
        ),
        ("x = sqrt.(x.^2) + mod(x, 2) + sign(-x)", [1.0, 1.0, 3.0]),
        ("x = project([-1; 9; 9])", [0.0, 9.0, 5.0]),
        (
            "room = upper - x; x = min(room, 9) + lower + k + α",
            [10.0, 10.0, 3.0],
        ),
        ("best = inf; x = x*min(best, 2)", [2.0, 4.0, 6.0]),
        (
            "i = 7; x = [sum(x[i]^2 for i in 1..n); prod(x[i] for i in 1..n if i > 1); i]",
            [14.0, 6.0, 7.0],
        ),
        ("J = J(x); F = F(x); x = J*F + F(x)", [-8.0, 20.0, 10.0]),
        ("alpha = 3; n = 2; x = α*x + n", [5.0, 8.0, 11.0]),
        (
            "x = [if(x[1] > 0, 4, 5); numel(find(x > 1)); any(x > 2) + all(x > 2)]",
            [4.0, 2.0, 1.0],
        ),
    ]);
}

#[test]
fn blocks_are_written_as_in_matlab_or_julia() {
    assert_iterates(&[
        (
            "if x(1) > 1\n x = 0x\nelseif x(1) ~= 1\n x = 2x\nelse\n x = 3x\nend",
            [3.0, 6.0, 9.0],
        ),
        (
            "if (k > 0 && s > 0) || !(n == 3), x = 0x; else x = 2x; end; s = 1",
            [2.0, 4.0, 6.0],
        ),
        ("if 0 < x[1] <= 1 x = 2x end", [2.0, 4.0, 6.0]),
        ("if x > 1, x = 0x; end; x = x + 1", [2.0, 3.0, 4.0]),
        (
            "t = 1\nwhile true\n t = t/2;% half\n if t < 0.2, break; end\nendwhile\nx = t*x",
            [0.125, 0.25, 0.375],
        ),
        (
            "for i in 1..n\n if i == 2 continue end\n x[i] = 0\nend",
            [0.0, 2.0, 0.0],
        ),
        (
            "for v = [10 20], x = x + v; end; for i = 3:2, x = 0x; end",
            [31.0, 32.0, 33.0],
        ),
        ("for i = 1:1e15, break, end; x = x + i", [2.0, 3.0, 4.0]),
        ("x = x ... % more\n + 1", [2.0, 3.0, 4.0]),
        (
            "x = x +\n 1\nA = [1 -1 0\n 0 1 - 1 1\n 0 0 1]\nx = A*x",
            [-1.0, 4.0, 4.0],
        ),
        ("a = 1; b = 2; a, b = b, a; x = [a; b; 0]", [2.0, 1.0, 0.0]),
        ("param t = 2\r\nt = t*t\r\nx ← t·x − 1", [3.0, 7.0, 11.0]),
    ]);
}

#[test]
fn the_prelude_runs_once_and_k_counts_unless_the_text_does() {
    let problem = text("F1 = x1 - 100");
    let x_after = |method: &str, iterations| {
        run_text(&problem, method, |options| {
            options.max_iterations = Some(iterations)
        })
        .x[0]
    };
    assert_eq!(x_after("x = 5\nrepeat\n x = x + k\nend", 0), 5.0);
    assert_eq!(x_after("x = 5\nrepeat\n x = x + k\nend", 4), 11.0);
    assert_eq!(x_after("k = 10\nrepeat\n k = k + 2\n x = k\nend", 3), 16.0);
    assert_eq!(x_after("repeat\n x = x + 1\nuntil x >= 3", 50), 3.0);
    assert_eq!(
        x_after("repeat\n x = x + 1\n if x >= 3 break end\nend", 50),
        3.0
    );
    assert_eq!(run_text(&problem, "repeat\nend", |_| {}).iterations, 10_000);
}

#[test]
fn parameters_can_be_given_in_either_spelling() {
    let method = OwnMethod::from_text("param γ = 1 in [0, 2]\nrepeat\n x = x + γ\nend").unwrap();
    let changed = method.with_parameters(&[("gamma", 0.25)]).unwrap();
    let options = with_method(changed, Merit::FischerBurmeister, |options| {
        options.max_iterations = Some(2)
    });
    assert_eq!(solve(&text("F1 = x1 - 9"), &options).unwrap().x, [0.5]);
    for (wrong, word) in [(("gama", 1.0), "It has γ"), (("γ", f64::NAN), "finite")] {
        assert!(
            method
                .with_parameters(&[wrong])
                .unwrap_err()
                .to_string()
                .contains(word)
        );
    }
}

#[test]
fn step_lengths_read_the_options_and_not_the_text() {
    // f = 5x², so from 1 along −10 the lowest point is at t = 0.1.
    let step = |method: &str, beta: f64| {
        let source = format!("β = 0.99; σ = 0.9\nrepeat\n x = x + {method}\nend");
        let run = run_text(
            &text("minimize 5x^2\nx free\nstart 1"),
            &source,
            |options| {
                (options.merit, options.beta, options.max_iterations) =
                    (Merit::Objective, beta, Some(1));
            },
        );
        run.x[0] - 1.0
    };
    assert_eq!(step("armijo(-10)", 0.5), 0.125);
    assert_eq!(step("armijo(-10)", 0.25), 0.0625);
    assert_near(
        &[step("wolfe(-10)", 0.5), step("exact(-10)", 0.5)],
        &[0.1, 0.1],
        1e-14,
    );
    assert_near(&[step("exact(0.01)", 0.5)], &[-100.0], 1e-10);
}

#[test]
fn a_search_that_is_written_out_reaches_the_trace_in_its_own_terms() {
    let method = "repeat\n g = grad(x)\n t = 4\n while merit(x - t*g) > merit(x)\n t = t/4\n end\n x = x - t*g\nend";
    let run = run_text(
        &text("minimize 2x^2 + 2y^2\nx, y free\nstart 1, 2"),
        method,
        |options| {
            (options.merit, options.trace) = (Merit::Objective, true);
        },
    );
    let trace = run.trace.unwrap();
    let search = trace.snapshots[0].search.as_ref().unwrap();
    let trials: Vec<(f64, Outcome)> = search
        .trials
        .iter()
        .map(|trial| (trial.step, trial.outcome))
        .collect();
    assert_eq!(
        trials,
        [
            (4.0, Outcome::NotTaken),
            (1.0, Outcome::NotTaken),
            (0.25, Outcome::Accepted)
        ]
    );
    assert_eq!(
        (&search.direction[..], trace.iterations[1].step),
        (&[-4.0, -8.0][..], 0.25)
    );
    // Each point is evaluated once: the start, and three trials.
    assert_eq!(run.evaluations, 4);
}

#[test]
fn the_hessian_is_the_derivative_of_the_gradient_for_every_merit_and_bound() {
    const DIFFERENCES: &str = "v = [0.3; -0.7; 0.5; 0.2]
        repeat
          x = hess(x)*v - (grad(x + 1e-6v) - grad(x - 1e-6v))/2e-6
        end";
    let formulas =
        text("F1 = x1*x2 - exp(x3/2)\nF2 = x2^3 + x4 - 1\nF3 = sin(x1) + x3*x4\nF4 = x1 - x4^2");
    let same = formulas.clone();
    let closure = Problem::with_dense_jacobian(
        4,
        move |x, f| f.copy_from_slice(&same.evaluate(x)),
        |x, jacobian| {
            let rows = [
                [x[1], x[0], -0.5 * (0.5 * x[2]).exp(), 0.0],
                [0.0, 3.0 * x[1] * x[1], 0.0, 1.0],
                [x[0].cos(), 0.0, x[3], x[2]],
                [1.0, 0.0, 0.0, -2.0 * x[3]],
            ];
            jacobian.copy_from_slice(rows.as_flattened());
        },
    );
    let none = f64::INFINITY;
    let mut rng = fastrand::Rng::with_seed(20);
    for problem in [formulas, closure.unwrap()] {
        let problem = problem
            .with_bounds(&[0.0, -none, -0.5, -none], &[none, 1.0, 0.5, none])
            .unwrap();
        for merit in [
            Merit::FischerBurmeister,
            Merit::MangasarianSolodov,
            Merit::NaturalResidual,
            Merit::PenalizedFischerBurmeister,
            Merit::Own,
        ] {
            for _ in 0..25 {
                let run = run_text(&problem, DIFFERENCES, |options| {
                    (options.merit, options.alpha, options.max_iterations) = (merit, 2.0, Some(1));
                    options.phi = OwnPhi::from_text("(a*b)^2 + min(0, a)^2 + α*min(0, b)^2").ok();
                    options.start = Some(uniform(&mut rng, 4, -1.5, 1.5));
                });
                assert_near(&run.x, &[0.0; 4], 1e-7);
            }
        }
    }
}

#[test]
fn the_judge_gives_the_verdict_whatever_the_text_says() {
    let verdict = |x: f64| {
        run_text(
            &text("F1 = x1 - 3"),
            &format!("repeat\n x = {x}\n stop\nend"),
            |_| {},
        )
        .verdict
    };
    assert_eq!(verdict(3.0), Verdict::Solved);
    assert_eq!(verdict(3.0001), Verdict::Approximate);
    assert_eq!([verdict(3.1), verdict(50.0)], [Verdict::Unfinished; 2]);
    // The residual vanishes out there, and yet there is no solution.
    let fading = run_text(&text("F1 = -exp(-x1)"), "repeat\n x = x + 1\nend", |_| {});
    assert!(fading.residual < 1e-10 && !fading.verdict.is_success());
}

#[test]
fn many_starts_give_what_each_gives_alone() {
    let (problem, starts) = (
        builtin("hs35"),
        uniform(&mut fastrand::Rng::with_seed(4), 80, 0.0, 30.0),
    );
    let bfgs = OwnMethod::from_shelf("bfgs").unwrap();
    let mut options = with_method(bfgs, Merit::MangasarianSolodov, |options| {
        options.max_iterations = Some(300)
    });
    let summaries = solve_many(&problem, &options, &starts).unwrap();
    for (summary, start) in summaries.iter().zip(starts.chunks(4)) {
        options.start = Some(start.to_vec());
        let run = solve(&problem, &options).unwrap();
        assert_eq!(
            (summary.verdict, summary.iterations),
            (run.verdict, run.iterations)
        );
    }
    let has = |verdict| summaries.iter().any(|summary| summary.verdict == verdict);
    assert!(has(Verdict::Solved) && has(Verdict::Stationary));
}
