//! The names that the grammar uses.

/// Each is an ordinary name where it cannot have that use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    None,
    Minimize,
    Maximize,
    Over,
    All,
    Each,
    Start,
    Free,
    Unrestricted,
    Bounds,
    Let,
    Param,
    Set,
    For,
    In,
    If,
    Where,
    And,
    Or,
    Not,
    Sum,
    Product,
    Integer,
    /// A line of these says nothing, as in “subject to the constraints”.
    Filler,
}

impl Word {
    /// What it is right before a `[`: most words are then the stem of an entry.
    pub fn before_index(self) -> Self {
        match self {
            Self::In
            | Self::Start
            | Self::Sum
            | Self::Product
            | Self::Minimize
            | Self::Maximize => self,
            _ => Self::None,
        }
    }

    pub fn of(name: &str) -> Self {
        match name {
            "sum" | "Sum" | "Σ" => return Self::Sum,
            "prod" | "product" | "Π" => return Self::Product,
            _ => {}
        }
        match &name.to_ascii_lowercase()[..] {
            "minimize" | "minimise" | "min" => Self::Minimize,
            "maximize" | "maximise" | "max" => Self::Maximize,
            "over" => Self::Over,
            "all" => Self::All,
            "each" | "every" => Self::Each,
            "start" => Self::Start,
            "free" => Self::Free,
            "unrestricted" => Self::Unrestricted,
            "bounds" => Self::Bounds,
            "let" => Self::Let,
            "param" | "parameter" => Self::Param,
            "set" => Self::Set,
            "for" | "forall" => Self::For,
            "in" => Self::In,
            "if" | "ifelse" => Self::If,
            "where" | "with" => Self::Where,
            "and" => Self::And,
            "or" => Self::Or,
            "not" => Self::Not,
            "integer" | "integers" | "binary" => Self::Integer,
            "end" | "the" | "constraints" => Self::Filler,
            _ => Self::None,
        }
    }
}
