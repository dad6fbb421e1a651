//! The iteration counts printed in Tables 1–6 of Geiger and Kanzow (1994).

/// Tables 1 and 2: Algorithm 4.2 from 0.
pub struct DescentTable {
    pub problem: &'static str,
    /// For each of [`SIZES`], the count with Ψ and with M.
    pub counts: [[usize; 2]; 6],
}

pub const SIZES: [usize; 6] = [8, 16, 32, 64, 128, 256];

pub const DESCENT_TABLES: [DescentTable; 2] = [
    DescentTable {
        problem: "tridiagonal",
        counts: [[35, 10], [42, 11], [43, 12], [43, 13], [43, 13], [43, 14]],
    },
    DescentTable {
        problem: "diagonal",
        counts: [
            [36, 173],
            [79, 347],
            [165, 696],
            [337, 1395],
            [682, 2791],
            [1374, 5584],
        ],
    },
];

/// Tables 3 to 6: Algorithm 6.1 from each of the problem's five starts in the catalogue.
pub struct LbfgsTable {
    pub problem: &'static str,
    /// The columns are Ψ and M with the first of [`MEMORIES`], then with the second.
    pub counts: [[usize; 4]; 5],
    /// The row and column of each run that ended at a stationary point that is no solution.
    pub failures: &'static [(usize, usize)],
}

pub const MEMORIES: [usize; 2] = [5, 7];

pub const LBFGS_TABLES: [LbfgsTable; 4] = [
    LbfgsTable {
        problem: "hs34",
        counts: [
            [114, 101, 112, 99],
            [107, 106, 105, 94],
            [101, 100, 102, 99],
            [110, 98, 104, 89],
            [114, 112, 113, 95],
        ],
        failures: &[],
    },
    LbfgsTable {
        problem: "hs35",
        counts: [
            [30, 30, 27, 29],
            [43, 9, 34, 9],
            [44, 10, 42, 10],
            [43, 14, 40, 14],
            [53, 17, 48, 19],
        ],
        failures: &[
            (1, 1),
            (1, 3),
            (2, 1),
            (2, 3),
            (3, 1),
            (3, 3),
            (4, 1),
            (4, 3),
        ],
    },
    LbfgsTable {
        problem: "hs66",
        counts: [
            [39, 35, 29, 32],
            [64, 44, 45, 29],
            [43, 45, 46, 32],
            [61, 62, 45, 41],
            [62, 41, 52, 37],
        ],
        failures: &[],
    },
    LbfgsTable {
        problem: "hs76",
        counts: [
            [47, 42, 33, 33],
            [48, 33, 36, 32],
            [102, 27, 73, 36],
            [41, 40, 34, 31],
            [50, 42, 39, 30],
        ],
        failures: &[(2, 1)],
    },
];
